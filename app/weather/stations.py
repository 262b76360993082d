"""Stations as a source of weather for estimates."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import bindparam, select

from app.errors import InputError
from app.extensions import db
from app.geo.distance import KM_PER_DEGREE, distance_km
from app.lookups import look_up
from app.models.stations import TYPICAL_YEAR, Station, StationMonth, StationYear
from app.physics.calendar import REFERENCE_YEAR, Array, monthly_means, monthly_sums
from app.physics.sun import Site
from app.weather.origin import GHI_ORIGIN, Origin
from app.weather.packing import pack_weather, unpack, unpack_weather
from app.weather.year import Provenance, WeatherYear

_OFFERED = select(Station.id, Station.name, Station.latitude, Station.longitude, Station.revision).where(
    Station.usable, ~Station.hidden
)
_IN_BAND = _OFFERED.where(Station.latitude.between(bindparam("south"), bindparam("north")))
_BY_ID = _OFFERED.where(Station.id == bindparam("id"))
_YEAR = (
    select(Station.__table__, StationYear.sample_minute, StationYear.hours)
    .join(StationYear)
    .where(Station.id == bindparam("id"), StationYear.year == bindparam("year"))
)


@dataclass(frozen=True, eq=False)
class StationHistory:
    """What a station measured, over all its years."""

    dates: NDArray[np.datetime64]  # consecutive days, from the first measured one to the last
    ghi_kwh_m2: Array  # of each day; NaN where it was not measured
    typical: bool  # it has only a typical year, dated in REFERENCE_YEAR
    # Of the hourly means. A typical year, or a few real ones, can miss the extremes by several kelvin.
    coldest_c: float
    hottest_c: float


@dataclass(frozen=True)
class OfferedStation:
    """A station that visitors may use."""

    id: int
    name: str
    latitude: float
    longitude: float
    revision: str

    def distance_km(self, latitude: float, longitude: float) -> float:
        return distance_km(latitude, longitude, self.latitude, self.longitude)

    def weather(self) -> WeatherYear:
        return load_typical_year(self.id, self.revision)

    def history(self) -> StationHistory:
        return load_history(self.id, self.revision)


def offered_stations() -> list[OfferedStation]:
    return [OfferedStation(*row) for row in db.session.execute(_OFFERED.order_by(Station.name))]


def offered_station(station_id: int) -> OfferedStation | None:
    rows = look_up(_BY_ID, id=station_id)
    return OfferedStation(*rows[0]) if rows else None


def nearest_station(latitude: float, longitude: float, within_km: float) -> OfferedStation | None:
    reach = within_km / KM_PER_DEGREE
    rows = look_up(_IN_BAND, south=latitude - reach, north=latitude + reach)
    stations = (OfferedStation(*row) for row in rows)
    # Of two at one place, the one added later wins.
    nearest = min(stations, key=lambda one: (one.distance_km(latitude, longitude), -one.id), default=None)
    return nearest if nearest and nearest.distance_km(latitude, longitude) <= within_km else None


@lru_cache(maxsize=32)
def load_typical_year(station_id: int, revision: str) -> WeatherYear:
    """`revision` only keys the cache."""
    row = next(iter(look_up(_YEAR, id=station_id, year=TYPICAL_YEAR)), None)
    if row is None:
        raise InputError("station", "This weather station has just been removed. Please try again.")
    provenance = Provenance(
        source="station",
        name=row.name,
        uncertainty_percent=row.uncertainty_percent,
        credit=row.credit,
        station_id=row.id,
        year_spread_percent=row.year_spread_percent,
        includes_horizon=bool(row.includes_horizon),
    )
    site = Site(row.latitude, row.longitude, row.utc_offset_hours, row.altitude_m)
    return WeatherYear(site, provenance, sample_minute=row.sample_minute, **unpack_weather(row.hours))


@lru_cache(maxsize=32)
def load_history(station_id: int, revision: str) -> StationHistory:
    """`revision` only keys the cache."""
    rows = db.session.execute(select(StationYear.year, StationYear.hours).where(StationYear.station_id == station_id))
    years = {year: unpack(hours) for year, hours in rows}
    air_temp_c = np.concatenate([series["air_temp_c"] for series in years.values()])
    days = {year: _measured_days_kwh_m2(series) for year, series in years.items()}
    dated = {year: sums for year, sums in days.items() if year != TYPICAL_YEAR and np.isfinite(sums).any()}
    shown = dated or {REFERENCE_YEAR: days[TYPICAL_YEAR]}
    dates = np.arange(f"{min(shown)}-01-01", f"{max(shown) + 1}-01-01", dtype="datetime64[D]")
    ghi_kwh_m2 = np.full(len(dates), np.nan)
    for year, sums in shown.items():
        ghi_kwh_m2[dates.astype("datetime64[Y]") == np.datetime64(str(year))] = sums
    measured = np.flatnonzero(np.isfinite(ghi_kwh_m2))
    span = slice(measured[0], measured[-1] + 1)
    coldest_c, hottest_c = float(np.nanmin(air_temp_c)), float(np.nanmax(air_temp_c))
    return StationHistory(dates[span], ghi_kwh_m2[span], not dated, coldest_c, hottest_c)


def _measured_days_kwh_m2(series: dict[str, Array]) -> Array:
    hours = series["ghi_w_m2"].reshape(-1, 24)
    origins = series.get(GHI_ORIGIN, np.zeros(hours.size)).reshape(-1, 24)
    sums = np.nansum(hours, axis=1)
    drawn = np.nansum(hours * (origins == Origin.AR_MODEL), axis=1)
    # A record may begin or end in the night of a day that is whole, but not in its light.
    cut_short = np.isnan(hours[:, 6:18]).any(axis=1)
    return np.where(cut_short | (drawn > sums / 2), np.nan, sums / 1000)


def typical_year_row(weather: WeatherYear) -> StationYear:
    totals = zip(monthly_sums(weather.ghi_w_m2) / 1000, monthly_means(weather.air_temp_c), strict=True)
    months = [
        StationMonth(month=month, ghi_kwh_m2=float(ghi_kwh_m2), air_temp_c=float(air_temp_c))
        for month, (ghi_kwh_m2, air_temp_c) in enumerate(totals, start=1)
    ]
    return StationYear(
        year=TYPICAL_YEAR, sample_minute=weather.sample_minute, hours=pack_weather(weather), months=months
    )
