"""What a file was, and how it was read. Kept with its import, so new fields need defaults."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from pydantic import BaseModel

from app.physics.sun import Site
from app.schema import Notice
from app.stations.measurements import Measurements
from app.weather import readers
from app.weather.packing import WEATHER_SERIES
from app.weather.seed import UNCERTAINTY_PERCENT as MODELLED_UNCERTAINTY_PERCENT

# Of a year's sum from a pyranometer in a weather service's ordinary care.
MEASURED_UNCERTAINTY_PERCENT = 5.0


class Report(BaseModel):
    file_name: str
    layout: str
    site: Site
    uncertainty_percent: float  # of the source itself, however many years it has
    ghi_kwh_m2: float  # over the file's own rows
    air_temp_c: float | None
    name: str | None = None
    credit: str = ""
    includes_horizon: bool = False
    first_day: date | None = None  # None for a typical year
    last_day: date | None = None
    rows: int = 0
    duplicates: int = 0
    timing: readers.Timing | None = None
    clock_shift: readers.ClockShift | None = None
    columns: dict[str, str] = {}
    choices: readers.Choices = readers.Choices()
    warnings: list[Notice] = []

    @property
    def period(self) -> str:
        if self.first_day is None or self.last_day is None:
            return "A typical year"
        first, last = (f"{day.day} {day:%b %Y}" for day in (self.first_day, self.last_day))
        return first if first == last else f"{first} to {last}"


@dataclass(frozen=True, eq=False)
class Draft:
    """A file that has been read and is not yet a part of any station."""

    report: Report
    measurements: Measurements

    @classmethod
    def of(cls, record: readers.Record, file_name: str, choices: readers.Choices) -> "Draft":
        start = record.start.astype("datetime64[s]").item()
        if record.resolution == "hour":
            start += timedelta(minutes=round(record.sample_minute))
        # At the precision of storage, so that a preview shows exactly what will be saved.
        series = {
            name: values.astype(np.float32).astype(float)
            for name in WEATHER_SERIES
            if (values := getattr(record, name)) is not None
        }
        first_day, last_day = (None, None) if record.typical else _days_of(record)
        report = Report(
            file_name=file_name,
            layout=record.layout,
            site=record.site,
            uncertainty_percent=(
                MODELLED_UNCERTAINTY_PERCENT if record.typical or record.modelled else MEASURED_UNCERTAINTY_PERCENT
            ),
            ghi_kwh_m2=record.file_ghi_kwh_m2,
            air_temp_c=record.file_air_temp_c,
            name=record.name and record.name[:300],
            credit=record.credit[:255],
            includes_horizon=record.includes_horizon,
            first_day=first_day,
            last_day=last_day,
            rows=record.rows,
            duplicates=record.duplicates,
            timing=record.timing,
            clock_shift=record.clock_shift,
            columns={quantity: column[:300] for quantity, column in record.columns.items()},
            choices=choices,
            warnings=record.warnings,
        )
        return cls(report, Measurements(record.resolution, start, bool(record.typical), series))


def _days_of(record: readers.Record) -> tuple[date, date]:
    """The first and the last, by the file's own clock, so that they are the dates which the admin knows."""
    first, last = record.period_starts[[0, -1]]
    if record.resolution != "hour":
        return first.astype("datetime64[D]").item(), ((last + 1).astype("datetime64[D]") - 1).item()
    to_middle = timedelta(hours=record.timing.utc_offset_hours, minutes=record.sample_minute)
    return (first.item() + to_middle).date(), (last.item() + to_middle).date()
