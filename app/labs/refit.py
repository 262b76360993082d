"""Fitting the Fourier clearness model to a set of stations: this server's, or those of a monthly table."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pvlib import atmosphere
from pydantic import Field

from app.errors import InputError
from app.labs.clearness import Area, RegionalModel
from app.labs.tables import LAB_TABLE, checked_row
from app.physics.calendar import DAYS_IN_MONTH, MONTH_START_DAY, Array, monthly_means, monthly_sums
from app.physics.fourier_clearness import DAYS, FourierModel, Samples, Skill, above_air_kwh_m2, skill
from app.schema import Latitude, Longitude, Schema
from app.tables import read_rows
from app.tables.document import Source
from app.tables.questions import quoted, refusal
from app.weather.stations import OfferedStation

MID_MONTH_DAYS = MONTH_START_DAY + 15
# Three latitudes fix a parabola, and one more must be left out to test it.
LEAST_LATITUDES = 4
LEAST_LATITUDE_GAP = 0.25
MAX_STATIONS = 200
# Nearer to a pole, a winter month has too little sun for a clearness index.
MAX_LATITUDE = 65
LONGITUDE_MARGIN = 1.0

Name = Annotated[str, Field(min_length=1, max_length=140)]
Clearness = Annotated[float, Field(ge=0.01, le=1)]
WaterCm = Annotated[float, Field(ge=0, le=10)]


class StationMonths(Schema):
    name: Name
    latitude: Latitude
    longitude: Longitude | None = None
    clearness: Annotated[list[Clearness], Field(min_length=12, max_length=12)]
    water_cm: Annotated[list[WaterCm], Field(min_length=12, max_length=12)]


class _TableRow(Schema):
    station: Name
    latitude: Latitude
    longitude: Longitude | None = None
    month: Annotated[float, Field(ge=1, le=12, multiple_of=1)]
    clearness_index: Clearness
    water_vapour_cm: WaterCm


_COLUMNS = {
    "station": ["station", "name", "city", "site"],
    "latitude": ["latitude", "lat"],
    "longitude": ["longitude", "lon", "long"],
    "month": ["month"],
    "clearness_index": ["clearness_index", "clearness", "Kt"],
    "water_vapour_cm": ["water_vapour_cm", "water vapour", "water vapor", "water_vapour_g_cm2", "precipitable water"],
}


def months_of_station(station: OfferedStation) -> StationMonths:
    """Stations keep no humidity, so each day's lowest temperature stands for its dew point (as in FAO-56)."""
    _check_latitude(station.name, station.latitude, "stations")
    weather = station.weather()
    above_air = np.add.reduceat(above_air_kwh_m2(station.latitude, DAYS), MONTH_START_DAY)
    dew_point_c = np.add.reduceat(weather.air_temp_c.reshape(-1, 24).min(axis=1), MONTH_START_DAY) / DAYS_IN_MONTH
    air_temp_c = monthly_means(weather.air_temp_c)
    water_cm = atmosphere.gueymard94_pw(air_temp_c, atmosphere.rh_from_tdew(air_temp_c, dew_point_c))
    return StationMonths(
        name=station.name,
        latitude=station.latitude,
        longitude=station.longitude,
        clearness=np.clip(monthly_sums(weather.ghi_w_m2) / 1000 / above_air, 0.01, 1).round(4).tolist(),
        water_cm=np.clip(water_cm, 0, 10).round(3).tolist(),
    )


def months_of_table(source: Source) -> list[StationMonths]:
    """A row for each station and month, with measured water vapour."""
    table = read_rows(source, _COLUMNS, required=[key for key in _COLUMNS if key != "longitude"], limits=LAB_TABLE)
    by_station: dict[str, list[_TableRow]] = defaultdict(list)
    for row in table.rows:
        values = {key: row.text(key) if key == "station" else row.number(key) for key in table.headers}
        by_station[unicodedata.normalize("NFKC", row.text("station")).casefold()].append(
            checked_row(_TableRow, row, values)
        )
    stations = []
    for rows in by_station.values():
        name = rows[0].station
        rows.sort(key=lambda row: row.month)
        if [row.month for row in rows] != list(range(1, 13)) or len({row.latitude for row in rows}) > 1:
            raise refusal(f"{quoted(name)} needs one row for each of the twelve months, all with the same latitude.")
        _check_latitude(name, rows[0].latitude, "file")
        stations.append(
            StationMonths(
                name=name,
                latitude=rows[0].latitude,
                longitude=rows[0].longitude,
                clearness=[row.clearness_index for row in rows],
                water_cm=[row.water_vapour_cm for row in rows],
            )
        )
    return stations


def _check_latitude(name: str, latitude: float, field: str) -> None:
    if abs(latitude) > MAX_LATITUDE:
        raise InputError(field, f"{quoted(name)} lies beyond {MAX_LATITUDE}°, where winter has no clearness index.")


def check_count(count: int) -> None:
    if count > MAX_STATIONS:
        raise InputError("stations", f"A fit takes at most {MAX_STATIONS} stations, and this is {count}.")


def refit(
    name: str, stations: Sequence[StationMonths], west: float | None = None, east: float | None = None
) -> tuple[RegionalModel, Skill]:
    """The model holds between its stations' latitudes. `west` and `east` default to just beyond their longitudes."""
    check_count(len(stations))
    latitudes = np.array([station.latitude for station in stations])
    if _distinct(latitudes) < LEAST_LATITUDES:
        raise InputError(
            "stations",
            f"A fit needs stations at {LEAST_LATITUDES} or more latitudes, {LEAST_LATITUDE_GAP}° or more apart.",
        )
    samples = Samples(
        station=np.repeat(np.arange(len(stations), dtype=float), 12),
        latitude=np.repeat(latitudes, 12),
        day=np.tile(MID_MONTH_DAYS, len(stations)),
        water_cm=np.concatenate([station.water_cm for station in stations]),
        clearness=np.concatenate([station.clearness for station in stations]),
    )
    if west is None or east is None:
        own_west, own_east = _longitude_span(stations)
        west, east = own_west if west is None else west, own_east if east is None else east
    area, errors = Area(float(latitudes.min()), float(latitudes.max()), west, east), skill(samples)
    series = FourierModel.fit(samples)
    return RegionalModel(name, area, series, len(stations), errors.left_out_percent, errors.others_mean_percent), errors


def _distinct(latitudes: Array) -> int:
    count, last = 0, -np.inf
    for latitude in np.sort(latitudes):
        if latitude - last >= LEAST_LATITUDE_GAP:
            count, last = count + 1, latitude
    return count


def _longitude_span(stations: Sequence[StationMonths]) -> tuple[float, float]:
    """The shortest arc that holds them all, which may cross the date line."""
    longitudes = sorted(station.longitude for station in stations if station.longitude is not None)
    if len(longitudes) < len(stations):
        raise InputError("west", "The table does not give every longitude. Enter the region's two edges.")
    gaps = np.diff(longitudes, prepend=longitudes[-1] - 360)
    first, margin = int(gaps.argmax()), min(LONGITUDE_MARGIN, gaps.max() / 3)
    west, east = longitudes[first] - margin, longitudes[first - 1] + margin
    return float((west + 180) % 360 - 180), float((east + 180) % 360 - 180)
