"""PVGIS's PVcalc, seriescalc and tmy: their envelopes, file formats and error bodies."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from flask import Blueprint, Response, request

from app.estimate.simulation import Simulation
from app.extensions import limiter
from app.physics.calendar import REFERENCE_YEAR
from app.schema import Fault
from app.weather.epw import epw_text
from app.weather.select import choose_weather
from app.weather.year import WeatherYear
from app.web.access import public
from app.web.api.endpoint import json_response
from app.web.compat import pvgis_outputs as outputs
from app.web.compat.pvgis_design import TECHNOLOGIES, PlaceQuery, PvcalcQuery, SeriesQuery, SystemQuery, TmyQuery
from app.web.compat.shared import answer_errors_with, weather_origin

blueprint = Blueprint("pvgis", __name__)

OVER_THE_SEA = "Location over the sea. Please, select another location"  # callers match on these words
_RANGES = {"lat": "-90 and 90", "lon": "-180 and 180"}
_LOCATION_VARIABLES = {
    "latitude": {"description": "Latitude", "units": "decimal degree"},
    "longitude": {"description": "Longitude", "units": "decimal degree"},
    "elevation": {"description": "Elevation", "units": "m"},
}


@dataclass(frozen=True)
class Reply:
    query: PlaceQuery
    weather: WeatherYear
    years: range = range(REFERENCE_YEAR, REFERENCE_YEAR + 1)

    @property
    def notes(self) -> list[str]:
        about = self.weather.provenance
        origin = f"Computed by Olmo PV, not by PVGIS. Weather from {weather_origin(self.weather)}. {about.credit}"
        return [" ".join(origin.split()), *self.query.warnings(self.weather)]

    @property
    def inputs(self) -> dict[str, Any]:
        query, origin = self.query, weather_origin(self.weather)
        has_terrain = self.weather.provenance.includes_horizon
        return {
            "location": {"latitude": query.lat, "longitude": query.lon, "elevation": self.weather.site.altitude_m},
            "meteo_data": {
                "radiation_db": origin,
                "meteo_db": origin,
                "year_min": self.years[0],
                "year_max": self.years[-1],
                "use_horizon": bool(query.horizon or has_terrain),
                "horizon_db": "user-defined" if query.horizon else "in the weather" if has_terrain else None,
            },
        }

    def as_json(self, inputs: dict[str, Any], values: dict[str, Any], columns: dict[str, Iterable[str]]) -> Response:
        described = {part: {"variables": _variables(names)} for part, names in columns.items()}
        location = {"description": "The point asked for", "variables": _LOCATION_VARIABLES}
        meta = {"inputs": {"location": location}, "outputs": described, "warnings": self.notes}
        return self.sent(json_response({"inputs": inputs, "outputs": values, "meta": meta}), "json")

    def as_csv(
        self, heading: dict[str, Any], body: str, columns: Iterable[str], bare_body: str | None = None
    ) -> Response:
        text = bare_body or body
        if self.query.outputformat == "csv":
            place = {
                "Latitude (decimal degrees)": f"{self.query.lat:.3f}",
                "Longitude (decimal degrees)": f"{self.query.lon:.3f}",
                "Elevation (m)": f"{self.weather.site.altitude_m:.0f}",
            }
            above = [f"{name}: {' '.join(str(value).split())}" for name, value in (place | heading).items()]
            legend = [
                f"{name}: {about['description']} ({about['units']})" for name, about in _variables(columns).items()
            ]
            text = "\n".join([*above, body, *legend, "", *(f"Note: {note}" for note in self.notes), ""])
        return self.sent(Response(text.replace("\n", "\r\n"), mimetype="text/csv"), "csv")

    def sent(self, response: Response, extension: str) -> Response:
        """Bare formats have no room for warnings, so they travel in a header too."""
        response.headers["X-Olmo-Warnings"] = " | ".join(self.notes).encode("unicode_escape").decode("ascii")
        if self.query.browser:
            name = f"{request.path.rpartition('/')[2]}_{self.query.lat:.3f}_{self.query.lon:.3f}.{extension}"
            response.headers["Content-Disposition"] = f"attachment; filename={name}"
        return response


def _variables(names: Iterable[str]) -> dict[str, dict[str, str]]:
    known = (name for name in names if name in outputs.VARIABLES)
    return {name: dict(zip(("description", "units"), outputs.VARIABLES[name], strict=True)) for name in known}


def _module_inputs(query: SystemQuery, peak_power_kw: float | None) -> dict[str, Any]:
    return {"technology": TECHNOLOGIES[query.pvtechchoice], "peak_power": peak_power_kw, "system_loss": query.loss}


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    names = [table.index.name, *table.columns]
    return [dict(zip(names, row, strict=True)) for row in table.itertuples(name=None)]


def _csv(table: pd.DataFrame) -> str:
    text: str = table.to_csv(na_rep="nan", lineterminator="\n")
    return text


@blueprint.before_request
def answer_head() -> Response | None:
    return Response(status=204) if request.method == "HEAD" else None


@blueprint.get("/PVcalc")
@public
@limiter.limit("1800/minute")
def pvcalc() -> Response:
    query = PvcalcQuery.of_request()
    reply = Reply(query, choose_weather(query.location))
    mountings, monthly, totals = {}, {}, {}
    for name, (face, is_searched) in query.mountings(reply.weather).items():
        mountings[name] = outputs.mounting_inputs(query, face, is_searched)
        monthly[name], totals[name] = outputs.monthly_and_totals(query, Simulation(query.design(face), reply.weather))
    if query.outputformat != "json":
        heading = {"Radiation database": weather_origin(reply.weather), "Nominal power (kWp)": query.peakpower}
        body = "\n".join(_pvcalc_text(name, mountings[name], monthly[name], totals[name]) for name in mountings)
        return reply.as_csv(heading | {"System losses (%)": query.loss}, body, totals[name])
    economics = {"system_cost": query.systemcost, "interest": query.interest, "lifetime": query.lifetime}
    inputs = reply.inputs | {
        "mounting_system": mountings,
        "pv_module": _module_inputs(query, query.peakpower),
        "economic_data": economics if query.pvprice else dict.fromkeys(economics),
    }
    columns: dict[str, Iterable[str]] = {"monthly": monthly[name][0], "totals": totals[name]}
    return reply.as_json(inputs, {"monthly": monthly, "totals": totals}, columns)


def _pvcalc_text(name: str, mounting: dict[str, Any], months: list[dict[str, Any]], totals: dict[str, Any]) -> str:
    plane = f"{name}: slope {mounting['slope']['value']}, azimuth {mounting['azimuth']['value']}"
    table = pd.DataFrame([*months, totals | {"month": "Year"}], columns=list(months[0])).set_index("month")
    return "\n".join([plane, _csv(table), _csv(pd.DataFrame([totals], pd.Index([name], name="system")))])


@blueprint.get("/seriescalc")
@public
@limiter.limit("60/minute")
def seriescalc() -> Response:
    query = SeriesQuery.of_request()
    reply = Reply(query, choose_weather(query.location), query.years)
    name, face, is_searched = query.mounting(reply.weather)
    table = outputs.hourly_table(query, Simulation(query.design(face), reply.weather))
    mounting = outputs.mounting_inputs(query, face, is_searched)
    if query.outputformat != "json":
        plane = {"Slope": f"{mounting['slope']['value']} deg.", "Azimuth": f"{mounting['azimuth']['value']} deg."}
        return reply.as_csv({"Radiation database": weather_origin(reply.weather), **plane}, _csv(table), table.columns)
    inputs = reply.inputs | {"mounting_system": {name: mounting}, "pv_module": _module_inputs(query, query.peakpower)}
    return reply.as_json(inputs, {"hourly": _records(table)}, {"hourly": table.columns})


@blueprint.get("/tmy")
@public
@limiter.limit("120/minute")
def tmy() -> Response:
    query = TmyQuery.of_request()
    reply = Reply(query, choose_weather(query.location))
    if query.outputformat == "epw":
        return reply.sent(Response(epw_text(reply.weather, reply.notes), mimetype="text/plain"), "epw")
    table = outputs.typical_year_table(reply.weather)
    offset_hours = round(outputs.utc_sample_minute(reply.weather) / 60, 4)
    months = pd.DataFrame({"year": REFERENCE_YEAR}, pd.RangeIndex(1, 13, name="month"))
    if query.outputformat != "json":
        hours = _csv(table)
        return reply.as_csv({"Irradiance Time Offset (h)": offset_hours}, _csv(months) + hours, table.columns, hours)
    inputs = reply.inputs
    inputs["location"]["irradiance_time_offset"] = offset_hours
    values = {"months_selected": _records(months), "tmy_hourly": _records(table)}
    return reply.as_json(inputs, values, {"months_selected": (), "tmy_hourly": table.columns})


def _refuse(faults: list[Fault]) -> Response:
    field, message = faults[0]["field"].partition(".")[0], faults[0]["message"]
    if field == "location":
        return _fail(400, OVER_THE_SEA)
    if field in _RANGES:
        message = f"Please, enter a float between {_RANGES[field]}."
    return _fail(400, f"{field}: Incorrect value. {message}")


def _fail(status: int, message: str) -> Response:
    return json_response({"message": message, "status": status}, status)


answer_errors_with(blueprint, _refuse, _fail)
