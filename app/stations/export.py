"""A station's weather as CSV and as EPW. Olmo PV reads both back."""

import calendar
import itertools
import re
from collections.abc import Iterator
from datetime import timedelta

import numpy as np
import pandas as pd

from app.errors import InputError
from app.models.stations import Station
from app.physics.calendar import HOURS, REFERENCE_YEAR
from app.stations.measurements import AIR, DHI, DNI, GHI, WIND
from app.stations.record import Year, dated
from app.stations.store import load_years
from app.stations.timeline import Grid, delayed, new_year
from app.tables.writing import csv_line, csv_text
from app.weather.origin import AIR_ORIGIN, GHI_ORIGIN, Origin
from app.weather.packing import WEATHER_SERIES
from app.weather.year import Provenance, WeatherYear

CSV_COLUMNS = {
    GHI: "GHI (W/m2)",
    AIR: "Air temperature (C)",
    DNI: "DNI (W/m2)",
    DHI: "DHI (W/m2)",
    WIND: "Wind speed (m/s)",
}
ORIGIN_COLUMNS = {GHI_ORIGIN: "GHI origin", AIR_ORIGIN: "Temperature origin"}
# The fields that we do not have hold EnergyPlus's codes for missing data.
_EPW_ROW = (
    "{0.year},{0.month},{0.day},{1},60,?,{2:.1f},99.9,999,999999,9999,9999,9999,{3:.0f},{4:.0f},{5:.0f},"
    "999999,999999,999999,9999,999,{6:.1f},99,99,9999,99999,9,999999999,999,0.999,999,99,999,999,99\r\n"
)


def as_csv(station: Station, typical: bool = False) -> Iterator[str]:
    """The calendar years, or the typical year if asked for or if there are none. One piece of text a year."""
    grid, years = load_years(station)
    years = [_typical_of(station, years)] if typical else dated(years) or years
    site = grid.site
    notes = [f"Name: {station.name}", f"Latitude: {site.latitude}", f"Longitude: {site.longitude}"]
    notes += [f"Altitude: {site.altitude_m}", "Stamp: middle", *(["Typical year"] if not dated(years) else [])]
    names = [name for name in CSV_COLUMNS if any(name in year.series for year in years)]
    header = ["time (UTC)", *(CSV_COLUMNS[name] for name in names), *ORIGIN_COLUMNS.values()]
    # Spreadsheets split at semicolons too, which would let the rest of a name start a cell of its own.
    head = csv_text([f"# {note.replace(';', ',')}"] for note in notes) + csv_line(header)
    return itertools.chain([head], (_csv_rows(year, grid, names) for year in years))


def as_epw(station: Station) -> str:
    """The typical year, with beam and diffuse split from global radiation where the station has none."""
    grid, years = load_years(station)
    site, stored = grid.site, _typical_of(station, years).series
    # EPW has no room for a sample minute: its values are those of the full hours.
    series = {name: delayed(stored[name], (grid.sample_minute - 30) / 60) for name in WEATHER_SERIES if name in stored}
    sky = WeatherYear(site, Provenance("station", station.name, 0), sample_minute=30, **series).sky()
    name, credit = (re.sub(r'[,;"]+', "", text).lstrip("=+-@ ") for text in (station.name, station.credit))
    place = f"{site.latitude},{site.longitude},{site.utc_offset_hours},{site.altitude_m}"
    first_weekday = calendar.day_name[new_year(REFERENCE_YEAR).weekday()]
    head = [
        f"LOCATION,{name},-,-,Olmo PV,999999,{place}",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        "COMMENTS 1,Typical year exported from Olmo PV. It has radiation and air temperature and perhaps wind.",
        f"COMMENTS 2,{credit}",
        f"DATA PERIODS,1,1,Data,{first_weekday}, 1/ 1,12/31",
    ]
    hours = pd.date_range(new_year(REFERENCE_YEAR), periods=HOURS, freq="h")
    beam, diffuse = sky.spread(sky.parts.dni), sky.spread(sky.parts.dhi)
    columns = (hours, hours.hour + 1, series[AIR], series[GHI], beam, diffuse, series.get(WIND, np.full(HOURS, 999)))
    return "".join(line + "\r\n" for line in head) + "".join(map(_EPW_ROW.format, *columns))


def _typical_of(station: Station, years: list[Year]) -> Year:
    if not station.usable:
        raise InputError("station", f"{station.name} has no typical year yet. {station.shortfall}")
    return years[0]


def _csv_rows(year: Year, grid: Grid, names: list[str]) -> str:
    first = new_year(year.year) + timedelta(minutes=grid.sample_minute, hours=-grid.site.utc_offset_hours)
    stamps = pd.date_range(first, periods=len(year.series[GHI]), freq="h")
    rows = pd.DataFrame({name: year.series.get(name, np.nan) for name in names}, index=stamps).round(2)
    for name in ORIGIN_COLUMNS:
        rows[name] = pd.Series(year.origin(name), stamps).map({origin: origin.name.lower() for origin in Origin})
    within = rows[[GHI, AIR]].notna().any(axis=1)
    return str(rows[within].to_csv(header=False, date_format="%Y-%m-%d %H:%M", lineterminator="\r\n"))
