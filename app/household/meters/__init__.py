"""Reading a household's meter export into a year of hourly use. docs/file-formats.md describes how."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from app.geo.zones import Region, region_of
from app.household.meters.green_button import read_green_button
from app.household.meters.hours import hours_of
from app.household.meters.nem12 import is_nem12, read_nem12
from app.household.meters.readings import MeterChoices, Readings
from app.household.meters.tabular import read_table
from app.household.meters.year import Year, whole_year
from app.household.profile import standard_year_kwh
from app.physics.calendar import Array
from app.schema import Notice
from app.tables.clocks import HOUR_S
from app.tables.document import Source, open_document
from app.tables.limits import Limits
from app.tables.questions import refusal
from app.tables.table import series_sheet, series_table, sheets_of

__all__ = ["LIMITS", "Meter", "MeterChoices", "read_meter"]

# Two years of minutes fit.
LIMITS = Limits(file_mb=50, rows=1_200_000, whole_mb=10, sheet_mb=80)
FIRST_YEAR, LAST_YEAR = 1991, 2099
MAX_HOUR_KWH = 100_000
LEAST_HOURS = 20
USUAL_YEAR_KWH = (300, 60_000)


@dataclass(frozen=True, eq=False)
class Meter:
    layout: str
    timing: str
    hourly_kwh: Array
    calendar_year: int
    measured_percent: float
    file_kwh: float
    export_kwh: float
    first_day: date
    last_day: date
    warnings: list[Notice]


def read_meter(source: Source, choices: MeterChoices) -> Meter:
    """Raises Question where the file leaves a choice open, and InputError where it cannot be used."""
    region = region_of(choices.latitude, choices.longitude)
    readings = _read(source, choices, region)
    _check(readings)
    day_shape = standard_year_kwh(region, choices.latitude).reshape(-1, 24).sum(axis=0)
    hours = hours_of(readings, region, day_shape)
    if hours is None or np.isfinite(hours.kwh).sum() < LEAST_HOURS:
        raise refusal("The file has less than a day of readings. Export a longer period, best a whole year.")
    year = whole_year(hours, region, choices.latitude)
    if not year.kwh.max() <= MAX_HOUR_KWH:
        raise refusal(f"An hour has more than {MAX_HOUR_KWH:,} kWh. Check the column and its unit.")
    file_kwh = float(np.nansum(np.maximum(readings.import_kwh, 0)))
    export_kwh = readings.export_kwh + float(np.nansum(np.maximum(-readings.import_kwh, 0)))  # net meters go negative
    # An hour in from each end, since a clock's midnight is not that of standard time in summer.
    first_day, last_day = (
        np.datetime64(hour, "h").item().date() for hour in (hours.first + 1, hours.first + len(hours.kwh) - 2)
    )
    return Meter(
        readings.layout,
        readings.timing,
        year.kwh,
        year.calendar_year,
        float(year.is_measured.mean() * 100),
        file_kwh,
        export_kwh,
        first_day,
        last_day,
        readings.warnings + _warnings(readings, year, export_kwh),
    )


def _read(source: Source, choices: MeterChoices, region: Region) -> Readings:
    with open_document(source, LIMITS, choices.part) as document:
        if document.head.lstrip().startswith("<"):
            return read_green_button(document)
        if document.head.lstrip().startswith(("{", "[{")):
            raise refusal("Meter readings in JSON cannot be read. Export them as CSV or as an .xlsx workbook.")
        sheet = series_sheet(sheets_of(document), choices.part)
        if is_nem12(sheet):
            return read_nem12(sheet, region, choices.part)
        return read_table(series_table(sheet), choices, region)


def _check(readings: Readings) -> None:
    if np.isnan(readings.import_kwh).all():
        raise refusal("The file has dates but no readings.")
    years = readings.start_utc_s.astype("datetime64[s]").astype("datetime64[Y]").astype(int) + 1970
    if years.min() < FIRST_YEAR or years.max() > LAST_YEAR:
        odd = years.min() if years.min() < FIRST_YEAR else years.max()
        raise refusal(f"The file has a reading dated {odd}. Dates must lie from {FIRST_YEAR} to {LAST_YEAR}.")
    if np.nanmax(np.abs(readings.import_kwh) / readings.length_s) * HOUR_S > MAX_HOUR_KWH or readings.export_kwh > 1e12:
        raise refusal(f"A reading comes to more than {MAX_HOUR_KWH:,} kWh an hour. Check the column and its unit.")


def _warnings(readings: Readings, year: Year, export_kwh: float) -> list[Notice]:
    missing_hours = int((~year.is_measured).sum())
    measured_days = year.is_measured.sum() / 24
    total_kwh = year.kwh.sum()
    messages = {
        "partial_year": missing_hours > 30 * 24
        and f"The file has readings for {measured_days:.0f} of 365 days. The rest repeats its nearest weeks, scaled by "
        "a standard home's seasons. Electric heating or cooling in the missing months is not known, so the year's "
        "figure may be far off; a whole year's export is better.",
        "gaps_filled": 0 < missing_hours <= 30 * 24
        and f"{missing_hours:,} hours without readings were filled from the same hours of nearby weeks.",
        "older_readings": year.leaves_out_older and "The file covers more than a year. Its latest year is used.",
        "leap_day": year.leaves_out_leap_day and "29 February is left out, since the estimate's year has 365 days.",
        "coarse_readings": np.median(readings.length_s) > HOUR_S
        and "The readings are more than an hour apart and were spread as a standard home's. "
        "That flatters self-consumption; hourly readings are better.",
        "has_export": export_kwh > 0
        and f"The meter also shows {export_kwh:,.0f} kWh exported, so this home already makes power. What it takes "
        "from the grid is less than what it uses.",
        "unusual_use": not USUAL_YEAR_KWH[0] <= total_kwh <= USUAL_YEAR_KWH[1]
        and f"This comes to {total_kwh:,.0f} kWh a year, which is unusual for a home. Check the column and its unit.",
    }
    return [{"code": code, "message": str(message)} for code, message in messages.items() if message]
