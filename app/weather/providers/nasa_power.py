"""A typical year made from NASA POWER's last finished years, as it offers none of its own."""

from functools import partial
from typing import Any

import numpy as np

from app.extensions import current_settings
from app.models.base import utc_now
from app.online.fetch import Service, ServiceError, fetch_json, understanding
from app.physics.calendar import HOURS, MONTH_OF_HOUR, Array, monthly_sums
from app.weather.providers.hours import Report, hour_of_year, local_year, whole_year
from app.weather.year import Provenance, WeatherYear

NASA_POWER = Service("NASA POWER", deadline_seconds=40, attempts=3, max_bytes=3_000_000)  # a reply is about 0.5 MB
CREDIT_URL = "https://power.larc.nasa.gov/"
YEARS = 5
# Each series' code, and the factor from each unit that the reply may state.
PARAMETERS: dict[str, tuple[str, dict[str, float]]] = {
    "ghi_w_m2": ("ALLSKY_SFC_SW_DWN", {"Wh/m^2": 1, "W/m^2": 1, "MJ/hr": 1e6 / 3600, "MJ/m^2/hr": 1e6 / 3600}),
    "air_temp_c": ("T2M", {"C": 1}),
    "wind_m_s": ("WS10M", {"m/s": 1}),
}
CENTRE_HOURS = 0.5  # hourly means, stamped at the start
# Assumed, not measured here: the error of a 1° cell, and how far one year strays from the long-term mean.
CELL_UNCERTAINTY_PERCENT = 9.0
ONE_YEAR_UNCERTAINTY_PERCENT = 7.0

Series = dict[str, Array]


def download_year(latitude: float, longitude: float, report: Report) -> WeatherYear:
    """One request a year, because a longer range is refused. Radiation lags by months, so the last may be short."""
    url = f"{current_settings().nasa_power_url.rstrip('/')}/hourly/point"
    years: dict[int, Series] = {}
    for done in range(YEARS):
        year = utc_now().year - 1 - done
        progress = partial(report, f"Asking NASA POWER for {year} ({done + 1} of {YEARS})…", done / YEARS)
        try:
            reply = fetch_json(NASA_POWER, url, _query(latitude, longitude, year), progress)
            with understanding(NASA_POWER):
                if series := _read(reply, year):
                    years[year] = series
                    altitude_m, api_version = float(reply["geometry"]["coordinates"][2]), _version(reply)
        except ServiceError:
            if not years:
                raise
            break  # fewer years will do; the uncertainty says so
    if not years:
        raise ServiceError("NASA POWER has no complete year for this point.")
    provenance = _provenance(sorted(years), api_version)
    with understanding(NASA_POWER):
        return local_year(latitude, longitude, altitude_m, provenance, _typical(list(years.values())), CENTRE_HOURS)


def _query(latitude: float, longitude: float, year: int) -> dict[str, Any]:
    return {
        "parameters": ",".join(code for code, _units in PARAMETERS.values()),
        "community": "RE",
        "latitude": latitude,
        "longitude": longitude,
        "start": f"{year}0101",
        "end": f"{year}1231",
        "format": "JSON",
        "time-standard": "UTC",
    }


def _version(reply: dict[str, Any]) -> str:
    return str(reply["header"]["api"]["version"])[:20]


def _read(reply: dict[str, Any], year: int) -> Series | None:
    """None for a year with too many gaps."""
    if reply["header"]["time_standard"] != "UTC":
        raise ValueError("not the clock that was asked for")
    series = {}
    for name, (code, factors) in PARAMETERS.items():
        factor = factors[reply["parameters"][code]["units"]]
        known = {
            stamp: value * factor  # YYYYMMDDHH
            for stamp, value in reply["properties"]["parameter"][code].items()
            if stamp.startswith(str(year)) and value not in (None, reply["header"]["fill_value"])
        }
        hours = [hour_of_year(int(stamp[4:6]), int(stamp[6:8]), int(stamp[8:])) for stamp in known]
        values = whole_year(name, hours, list(known.values()))
        if values is None:
            return None
        series[name] = values
    return series


def _typical(years: list[Series]) -> Series:
    """Each month from the year whose radiation is nearest the mean, scaled to that mean."""
    sums = np.array([monthly_sums(year["ghi_w_m2"]) for year in years])
    mean = sums.mean(axis=0)
    chosen = np.abs(sums - mean).argmin(axis=0)
    typical = {
        name: np.array([year[name] for year in years])[chosen[MONTH_OF_HOUR], np.arange(HOURS)] for name in PARAMETERS
    }
    typical["ghi_w_m2"] *= (mean / np.maximum(sums[chosen, np.arange(12)], 1))[MONTH_OF_HOUR]
    return typical


def _provenance(years: list[int], api_version: str) -> Provenance:
    span = str(years[0]) if len(years) == 1 else f"{years[0]}–{years[-1]}"
    uncertainty = np.hypot(CELL_UNCERTAINTY_PERCENT, ONE_YEAR_UNCERTAINTY_PERCENT / np.sqrt(len(years)))
    credit = f"NASA Langley Research Center POWER project, Hourly API {api_version}, accessed {utc_now():%Y-%m-%d}"
    return Provenance("satellite", f"NASA POWER, {span}", round(float(uncertainty), 1), credit, CREDIT_URL)
