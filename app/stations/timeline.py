"""Measurements laid on a station's calendar years, in its standard time."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from app.models.stations import TYPICAL_YEAR
from app.physics.calendar import DAYS_IN_MONTH, HOURS, REFERENCE_YEAR, Array
from app.physics.sun import Site
from app.stations.measurements import AIR, DHI, DNI, GHI, WIND, Measurements, Step
from app.weather.resampling import delayed
from app.weather.synthetic import above_air_w_m2, cloudless_w_m2
from app.weather.year import align_to_standard_time

Mask = NDArray[np.bool_]
Index = NDArray[np.intp]

LEAP_DAY = 59  # days before 29 February
# Beam and diffuse go wherever their global radiation goes.
GROUPS = {GHI: (GHI, DNI, DHI), AIR: (AIR,), WIND: (WIND,)}


@dataclass(frozen=True)
class Grid:
    """A station's hours: each is centred `sample_minute` minutes into an hour of standard time."""

    site: Site
    sample_minute: float = 30.0

    @classmethod
    def fitting(cls, site: Site, files: list[Measurements]) -> "Grid":
        """The grid of the longest hourly file, which then needs no resampling."""
        hourly = [one for one in files if one.step == "hour"]
        if not hourly:
            return cls(site)
        start = max(hourly, key=lambda one: len(one.series[GHI])).start
        return cls(site, align_to_standard_time(start.minute / 60, site.utc_offset_hours)[1])

    @property
    def centred_site(self) -> Site:
        """The site on a clock by which these hours begin and end on the full hour."""
        return replace(self.site, utc_offset_hours=self.site.utc_offset_hours - (self.sample_minute - 30) / 60)

    @cached_property
    def cloudless_w_m2(self) -> Array:
        return cloudless_w_m2(self.centred_site)

    @cached_property
    def above_air_w_m2(self) -> Array:
        return above_air_w_m2(self.centred_site)


@dataclass(eq=False)
class MeasuredYear:
    """One calendar year, or the typical one, by hours, days and months. NaN is a gap."""

    year: int
    steps: dict[Step, dict[str, Array]] = field(default_factory=dict)

    def values(self, step: Step, name: str) -> Array:
        """The series itself, so that writing to it changes the year."""
        series = self.steps.setdefault(step, {})
        if name not in series:
            series[name] = np.full(_length(self.year, step), np.nan)
        return series[name]


def month_lengths(year: int) -> Index:
    return DAYS_IN_MONTH + (np.arange(12) == 1) * (year != TYPICAL_YEAR and calendar.isleap(year))


def month_of_day(year: int) -> Index:
    return np.repeat(np.arange(12), month_lengths(year))


def typical_days(year: int) -> Index:
    """For each day of the year, its day in the typical year, from 0; 29 February counts as the 28th."""
    days = np.arange(month_lengths(year).sum())
    return days - (days >= LEAP_DAY) * (len(days) - 365)


def on_calendar(typical_hours: Array, year: int) -> Array:
    return by_day(typical_hours)[typical_days(year)].ravel()


def without_leap_day(days: NDArray) -> NDArray:
    """Of an array with a row for each day."""
    return np.delete(days, LEAP_DAY, axis=0) if len(days) == 366 else days


def by_day(hours: NDArray) -> NDArray:
    return hours.reshape(-1, 24)


def new_year(year: int) -> datetime:
    return datetime(REFERENCE_YEAR if year == TYPICAL_YEAR else year, 1, 1)


def runs(mask: Mask) -> tuple[Index, Index]:
    """Where each unbroken stretch of True starts, and where it has ended."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def run_lengths(mask: Mask) -> Index:
    """For each True, the length of its stretch; 0 for each False."""
    starts, ends = runs(mask)
    lengths = np.zeros(len(mask), dtype=np.intp)
    lengths[mask] = np.repeat(ends - starts, ends - starts)
    return lengths


def lay_out(measurements: Measurements, grid: Grid) -> dict[int, MeasuredYear]:
    step = measurements.step
    first, series = _first_position(measurements, grid)
    years = {}
    for year, targets, sources in _pieces(measurements, first):
        if any(np.isfinite(series[name][sources]).any() for name in (GHI, AIR) if name in series):
            years[year] = MeasuredYear(year)
            for name, values in series.items():
                years[year].values(step, name)[targets] = values[sources]
    return years


def overlay(years: dict[int, MeasuredYear], newer: dict[int, MeasuredYear]) -> None:
    """Where both have a value, the newer one stands."""
    for year, new in newer.items():
        old = years.setdefault(year, MeasuredYear(year))
        for step in new.steps:
            for leader, names in GROUPS.items():
                given = np.isfinite(new.values(step, leader))
                for name in names:
                    old.values(step, name)[given] = new.values(step, name)[given]


def _length(year: int, step: Step) -> int:
    days = int(month_lengths(year).sum())
    return {"hour": days * 24, "day": days, "month": 12}[step]


def _first_position(measurements: Measurements, grid: Grid) -> tuple[int, dict[str, Array]]:
    """Steps from New Year to the first value, which may be negative; and the series on the grid."""
    start, series = measurements.start, measurements.series
    since_new_year = start - new_year(start.year)
    if measurements.step != "hour":
        return (since_new_year.days if measurements.step == "day" else start.month - 1), series
    hours = since_new_year / timedelta(hours=1) + grid.site.utc_offset_hours - grid.sample_minute / 60
    late_hours = round(hours - round(hours), 6)
    return round(hours), {name: delayed(values, late_hours) for name, values in series.items()}


def _pieces(measurements: Measurements, first: int) -> Iterator[tuple[int, Index, Index]]:
    """Each year that the values reach, with their positions in it and in the file."""
    count, step, year = len(measurements.series[GHI]), measurements.step, measurements.start.year
    if measurements.typical:
        sources = np.arange(min(count, HOURS))
        yield TYPICAL_YEAR, (first + sources) % _length(TYPICAL_YEAR, step), sources
        return
    year -= 1
    first += _length(year, step)
    while first + count > 0:
        targets = np.arange(max(first, 0), min(first + count, _length(year, step)))
        yield year, targets, targets - first
        first -= _length(year, step)
        year += 1
