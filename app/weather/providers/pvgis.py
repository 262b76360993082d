"""The typical year of PVGIS 5.3."""

from typing import Any

from app.extensions import current_settings
from app.online.fetch import Service, ServiceError, fetch_json, understanding
from app.weather.providers.hours import Report, hour_of_year, local_year, whole_year
from app.weather.year import Provenance, WeatherYear

PVGIS = Service("PVGIS", deadline_seconds=40, attempts=3, max_bytes=4_000_000)  # a reply is about 1.3 MB
CREDIT = "PVGIS, © European Union, European Commission's Joint Research Centre"
CREDIT_URL = "https://joint-research-centre.ec.europa.eu/photovoltaic-geographical-information-system-pvgis_en"
COLUMNS = {"ghi_w_m2": "G(h)", "dni_w_m2": "Gb(n)", "dhi_w_m2": "Gd(h)", "air_temp_c": "T2m", "wind_m_s": "WS10m"}
# Assumed, not measured here. Outside the satellites' view PVGIS uses ERA5, a weather model.
SATELLITE_UNCERTAINTY_PERCENT = 6.0
ERA5_UNCERTAINTY_PERCENT = 9.0
# For replies that state no offset: ERA5 gives the hour's mean, and a satellite scans about ten minutes in.
ERA5_CENTRE_HOURS = 0.5
SATELLITE_CENTRE_HOURS = 1 / 6


def download_year(latitude: float, longitude: float, report: Report) -> WeatherYear:
    # Without the terrain's shade, because an estimate applies the visitor's own skyline.
    query = {"lat": latitude, "lon": longitude, "usehorizon": 0, "outputformat": "json"}
    url = f"{current_settings().pvgis_url.rstrip('/')}/tmy"
    reply = fetch_json(PVGIS, url, query, lambda: report("Asking PVGIS for a typical year…", 0))
    with understanding(PVGIS):
        return _read(reply, latitude, longitude)


def _read(reply: dict[str, Any], latitude: float, longitude: float) -> WeatherYear:
    place, source = reply["inputs"]["location"], reply["inputs"]["meteo_data"]
    rows = reply["outputs"]["tmy_hourly"]
    stamps = [row["time(UTC)"] for row in rows]  # YYYYMMDD:HHMM, each month from another year
    hours = [hour_of_year(int(stamp[4:6]), int(stamp[6:8]), int(stamp[9:11])) for stamp in stamps]
    series = {
        name: values
        for name, column in COLUMNS.items()
        if (values := whole_year(name, hours, [row.get(column) for row in rows])) is not None
    }
    if not {"ghi_w_m2", "air_temp_c"} <= series.keys():
        raise ServiceError("PVGIS sent a year with too many gaps.")
    data_set = source["radiation_db"][:40].removeprefix("PVGIS-")
    modelled = "ERA5" in data_set
    centre_hours = place.get("irradiance_time_offset", ERA5_CENTRE_HOURS if modelled else SATELLITE_CENTRE_HOURS)
    if abs(centre_hours) > 1:
        raise ValueError("the offset leaves the hour")
    provenance = Provenance(
        "satellite",
        f"PVGIS {data_set}, {source['year_min']:d}–{source['year_max']:d}",
        ERA5_UNCERTAINTY_PERCENT if modelled else SATELLITE_UNCERTAINTY_PERCENT,
        CREDIT,
        CREDIT_URL,
        includes_horizon=bool(source["use_horizon"]),
    )
    return local_year(latitude, longitude, float(place["elevation"]), provenance, series, centre_hours)
