"""PVWatts v8's endpoint: its envelope, outputs and error bodies."""

import re
from importlib.metadata import version
from typing import Any
from xml.etree import ElementTree

import numpy as np
from flask import Blueprint, Response, request

from app.errors import InputError
from app.estimate.pipeline import describe_weather
from app.estimate.simulation import Simulation
from app.extensions import limiter
from app.physics.calendar import DAYS_IN_MONTH, HOURS, monthly_sums
from app.schema import Fault, Location
from app.weather.select import choose_weather
from app.weather.stations import offered_station
from app.weather.year import WeatherYear
from app.web.access import public
from app.web.api.endpoint import json_response
from app.web.compat.pvwatts_design import PvwattsQuery
from app.web.compat.shared import answer_errors_with, weather_origin

blueprint = Blueprint("pvwatts", __name__, url_prefix="/api/pvwatts")

NO_WEATHER = "No climate data found with dataset"  # callers match on these words
_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,99}", re.ASCII)
_STATION_FILE = re.compile(r"station-([0-9]{1,9})")
_GATEWAY_CODES = {404: "NOT_FOUND", 429: "OVER_RATE_LIMIT", 503: "SERVICE_UNAVAILABLE"}
_ENGINE = {"version": 0, "build": f"Olmo PV {version('olmo-pv')}, not SSC", "module": "pvwattsv8"}


@blueprint.get("/<any(v8, v6):api_version>.<any(json, xml):file_type>")
@public
def pvwatts(api_version: str, file_type: str) -> Response:
    query = PvwattsQuery.of_request()
    if request.args.get("callback") and not _CALLBACK.fullmatch(request.args["callback"]):
        raise InputError("callback", "Must be the name of a JavaScript function.")
    location, weather = _place(query)
    simulation = Simulation(query.design(location), weather)
    outputs, warnings = _monthly_outputs(simulation, query.system_capacity), query.warnings()
    if query.timeframe == "hourly":
        outputs |= _hourly_outputs(simulation, query.system_capacity)
    if weather.wind_m_s is None:
        warnings.append("This weather has no wind: cells are not cooled by it, and 'wspd' is left out.")
    if api_version == "v6":
        warnings.append("Version 6 is answered as version 8.")
    return _envelope(200, warnings=warnings, station_info=_station_info(query, location, weather), outputs=outputs)


def _place(query: PvwattsQuery) -> tuple[Location, WeatherYear]:
    if query.file_id:
        match = _STATION_FILE.fullmatch(query.file_id)
        station = offered_station(int(match[1])) if match else None
        if station is None:
            raise InputError("file_id", "Names no weather file here. Use station-ID, from /api/v1/stations.")
        return Location(latitude=station.latitude, longitude=station.longitude), station.weather()
    if query.lat is None or query.lon is None:
        raise InputError("lat" if query.lat is None else "lon", "This is needed, unless file_id is given.")
    location = Location(latitude=query.lat, longitude=query.lon)
    try:
        return location, choose_weather(location)
    except InputError as error:
        raise InputError("", f"{NO_WEATHER}={query.dataset} for this location. {error.message}") from None


def _monthly_outputs(simulation: Simulation, capacity_kw: float) -> dict[str, Any]:
    production, spread = simulation.production, simulation.scene.sky.spread
    poa_kwh_m2 = monthly_sums(spread(production.poa_w_m2)) / 1000
    return {
        "ac_monthly": monthly_sums(production.hourly_kwh) * capacity_kw,
        "poa_monthly": poa_kwh_m2,
        "solrad_monthly": poa_kwh_m2 / DAYS_IN_MONTH,
        "dc_monthly": monthly_sums(spread(production.dc_w)) * capacity_kw / 1000,
        "ac_annual": production.energy_kwh * capacity_kw,
        "solrad_annual": float(np.mean(poa_kwh_m2 / DAYS_IN_MONTH)),
        "capacity_factor": 100 * production.energy_kwh / HOURS,
    }


@limiter.limit("120/minute")
def _hourly_outputs(simulation: Simulation, capacity_kw: float) -> dict[str, Any]:
    production, weather, sky = simulation.production, simulation.scene.weather, simulation.scene.sky
    series = {
        "ac": sky.spread(production.ac_w) * capacity_kw,
        "poa": sky.spread(production.poa_w_m2),
        "dn": sky.spread(sky.parts.dni),
        "dc": sky.spread(production.dc_w) * capacity_kw,
        "df": sky.spread(sky.parts.dhi),
        "tamb": weather.air_temp_c,
        "tcell": production.hourly_cell_temp_c,
        "wspd": weather.wind_m_s,
        "alb": np.full(HOURS, simulation.scene.albedo),
    }
    return {name: values.round(3) for name, values in series.items() if values is not None}


def _station_info(query: PvwattsQuery, location: Location, weather: WeatherYear) -> dict[str, Any]:
    about = describe_weather(weather, location)
    file = f"station-{about['station']}" if about["station"] else about["source"]
    info = {
        "lat": about["latitude"],
        "lon": about["longitude"],
        "elev": about["altitude_m"],
        "tz": about["utc_offset_hours"],
        "location": file,
        "city": about["name"] if about["station"] else "",
        "state": "",
        "solar_resource_file": file,
        "weather_data_source": weather_origin(weather),
    }
    return info if query.radius == 0 else info | {"distance": round(about["distance_km"] * 1000)}


def _echoed_inputs() -> dict[str, Any]:
    inputs: dict[str, Any] = request.args.to_dict()
    if re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?(\|[0-9]{1,3}(\.[0-9]+)?)*", inputs.get("soiling", "")):
        inputs["soiling"] = [float(percent) for percent in inputs["soiling"].split("|")]
    return inputs


def _envelope(status: int, **parts: Any) -> Response:
    empty = {"errors": [], "warnings": [], "version": "8.0.0", "ssc_info": _ENGINE, "station_info": {}, "outputs": {}}
    return _written({"inputs": _echoed_inputs(), **empty, **parts}, status)


def _written(body: dict[str, Any], status: int) -> Response:
    if request.path.endswith(".xml"):
        xml = ElementTree.tostring(_element("response", body), encoding="utf-8", xml_declaration=True)
        return Response(xml, status, mimetype="application/xml")
    response, callback = json_response(body, status), request.args.get("callback", "")
    if _CALLBACK.fullmatch(callback):
        return Response(b"/**/%s(%s);" % (callback.encode(), response.data), status, mimetype="text/javascript")
    return response


def _element(name: str, value: Any) -> ElementTree.Element:
    element = ElementTree.Element(name.replace("_", "-"))
    if isinstance(value, dict):
        # An echoed parameter's name need not be a valid XML name.
        element.extend(_element(key, part) for key, part in value.items() if key.isascii() and key.isidentifier())
    elif isinstance(value, list | np.ndarray):
        element.set("type", "array")
        element.extend(_element(name.removesuffix("s"), part) for part in value)
    else:
        element.text = "".join(filter(str.isprintable, str(value)))
    return element


def _refuse(faults: list[Fault]) -> Response:
    named = (f"'{fault['field']}': {fault['message']}" if fault["field"] else fault["message"] for fault in faults)
    return _envelope(422, errors=list(named))


def _fail(status: int, message: str) -> Response:
    return _written(
        {"error": {"code": _GATEWAY_CODES.get(status, "INTERNAL_SERVER_ERROR"), "message": message}}, status
    )


answer_errors_with(blueprint, _refuse, _fail)
