"""A station's weather as CSV and as EPW. Olmo PV reads both back."""

import itertools
from collections.abc import Iterator
from datetime import timedelta

import numpy as np
import pandas as pd

from app.errors import InputError
from app.models.stations import Station
from app.stations.measurements import AIR, DHI, DNI, GHI, WIND
from app.stations.record import Year, dated
from app.stations.store import load_years
from app.stations.timeline import Grid, new_year
from app.tables.writing import csv_line, csv_text
from app.weather.epw import epw_text
from app.weather.origin import AIR_ORIGIN, GHI_ORIGIN, Origin
from app.weather.stations import load_typical_year

CSV_COLUMNS = {
    GHI: "GHI (W/m2)",
    AIR: "Air temperature (C)",
    DNI: "DNI (W/m2)",
    DHI: "DHI (W/m2)",
    WIND: "Wind speed (m/s)",
}
ORIGIN_COLUMNS = {GHI_ORIGIN: "GHI origin", AIR_ORIGIN: "Temperature origin"}


def as_csv(station: Station, typical: bool = False) -> Iterator[str]:
    """The calendar years, or the typical year if asked for or if there are none. One piece of text a year."""
    if typical:
        _require_typical_year(station)
    grid, years = load_years(station)
    years = years[:1] if typical else dated(years) or years
    site = grid.site
    notes = [f"Name: {station.name}", f"Latitude: {site.latitude}", f"Longitude: {site.longitude}"]
    notes += [f"Altitude: {site.altitude_m}", "Stamp: middle", *(["Typical year"] if not dated(years) else [])]
    names = [name for name in CSV_COLUMNS if any(name in year.series for year in years)]
    header = ["time (UTC)", *(CSV_COLUMNS[name] for name in names), *ORIGIN_COLUMNS.values()]
    # Spreadsheets split at semicolons too, which would let the rest of a name start a cell of its own.
    head = csv_text([f"# {note.replace(';', ',')}"] for note in notes) + csv_line(header)
    return itertools.chain([head], (_csv_rows(year, grid, names) for year in years))


def as_epw(station: Station) -> str:
    _require_typical_year(station)
    return epw_text(load_typical_year(station.id, station.revision))


def _require_typical_year(station: Station) -> None:
    if not station.usable:
        raise InputError("station", f"{station.name} has no typical year yet. {station.shortfall}")


def _csv_rows(year: Year, grid: Grid, names: list[str]) -> str:
    first = new_year(year.year) + timedelta(minutes=grid.sample_minute, hours=-grid.site.utc_offset_hours)
    stamps = pd.date_range(first, periods=len(year.series[GHI]), freq="h")
    rows = pd.DataFrame({name: year.series.get(name, np.nan) for name in names}, index=stamps).round(2)
    for name in ORIGIN_COLUMNS:
        rows[name] = pd.Series(year.origin(name), stamps).map({origin: origin.name.lower() for origin in Origin})
    within = rows[[GHI, AIR]].notna().any(axis=1)
    return str(rows[within].to_csv(header=False, date_format="%Y-%m-%d %H:%M", lineterminator="\r\n"))
