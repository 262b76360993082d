"""A station's record: its years with their gaps filled and marked, and the typical year that they give."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from app.errors import InputError
from app.models.stations import TYPICAL_YEAR
from app.physics.calendar import Array
from app.physics.sun import Site
from app.stations.checks import Inspection
from app.stations.filling import FilledYear, fill_years
from app.stations.measurements import AIR, GHI, Measurements
from app.stations.timeline import (
    GROUPS,
    Grid,
    Mask,
    MeasuredYear,
    lay_out,
    month_of_day,
    new_year,
    on_calendar,
    overlay,
    runs,
)
from app.stations.typical import Climate
from app.weather.atlas import AtlasMonths, atlas_months
from app.weather.origin import AIR_ORIGIN, GHI_ORIGIN, Origin

NO_TEMPERATURE = "There is no air temperature, and the atlas has none for a place on the open sea. Check the place."


@dataclass(frozen=True)
class Month:
    ghi_kwh_m2: float | None
    air_temp_c: float | None
    measured_percent: float


@dataclass(frozen=True)
class Gap:
    start: datetime
    hours: int
    typical: bool


@dataclass(frozen=True, eq=False)
class Year:
    """Hours from 1 January 00:00 standard time, 29 February included. NaN lies outside the record."""

    year: int
    series: dict[str, Array]

    def origin(self, name: str = GHI_ORIGIN) -> Array:
        """A shipped year marks nothing."""
        return self.series.get(name, np.zeros(len(self.series[GHI])))

    @property
    def filled(self) -> Mask:
        return self.origin() >= Origin.INTERPOLATED

    def gaps(self) -> Iterator[Gap]:
        for start, end in zip(*runs(self.filled), strict=True):
            yield Gap(new_year(self.year) + timedelta(hours=int(start)), int(end - start), self.year == TYPICAL_YEAR)

    def months(self, grid: Grid) -> Iterator[Month]:
        """A month that the record covers in part has no figures, for they would pass as the whole month's."""
        month_of_hour = np.repeat(month_of_day(self.year), 24)
        weights = on_calendar(grid.cloudless_w_m2, self.year) + 1e-6  # so that polar night counts by its hours
        for month in range(12):
            hours = month_of_hour == month
            ghi, air = self.series[GHI][hours], self.series[AIR][hours]
            yield Month(
                ghi_kwh_m2=float(np.nanmean(ghi) * len(ghi) / 1000) if np.isfinite(ghi).mean() > 0.97 else None,
                air_temp_c=float(np.nanmean(air)) if np.isfinite(air).mean() > 0.97 else None,
                measured_percent=100
                * float(np.average(self.origin()[hours] <= Origin.FROM_MEANS, weights=weights[hours])),
            )


@dataclass(frozen=True, eq=False)
class Record:
    grid: Grid
    years: list[Year]  # with TYPICAL_YEAR for a file that was a typical year already
    climate: Climate | None  # None while not one hour of radiation is known

    def shortfall(self) -> str | None:
        return self.climate.shortfall() if self.climate else "Radiation is not known for one whole hour."

    def all_years(self) -> list[Year]:
        """As they are stored: the typical year first, if the record is enough for one."""
        if self.climate is None or self.shortfall():
            return self.years
        return [Year(TYPICAL_YEAR, self.climate.typical_year()), *dated(self.years)]

    def count_hours(self, origin: Origin, name: str = GHI_ORIGIN) -> int:
        return sum(int((year.origin(name) == origin).sum()) for year in self.years)


def dated(years: list[Year]) -> list[Year]:
    return [year for year in years if year.year != TYPICAL_YEAR]


def atlas_at(site: Site) -> AtlasMonths | None:
    """None on the open sea, where a buoy or a lighthouse may well stand."""
    try:
        return atlas_months(site.latitude, site.longitude)
    except InputError:
        return None


def build_record(site: Site, files: list[Measurements]) -> Record:
    """`files` in the order of their import: where two overlap, the later one stands."""
    grid = Grid.fitting(site, files)
    measured: dict[int, MeasuredYear] = {}
    for file in files:
        if years := lay_out(file, grid):
            Inspection(list(years.values()), file.step, grid).clean()
            overlay(measured, years)
    return complete_record([measured[year] for year in sorted(measured)], grid)


def complete_record(measured: list[MeasuredYear], grid: Grid) -> Record:
    if not _holds(measured, GHI):
        return Record(grid, [], None)
    atlas = atlas_at(grid.site)
    if atlas is None and not _holds(measured, AIR):
        raise InputError("latitude", NO_TEMPERATURE)
    filled = fill_years(measured, grid, atlas.air_temp_c if atlas else None)
    return Record(grid, list(_within_record(filled)), Climate(filled, grid))


def _holds(years: list[MeasuredYear], name: str) -> bool:
    return any(np.isfinite(year.values(step, name)).any() for year in years for step in list(year.steps))


def _within_record(years: list[FilledYear]) -> Iterator[Year]:
    """Before the first measurement and after the last there is no gap to fill, only no record."""
    known = {year.year: np.flatnonzero(year.series[GHI_ORIGIN] <= Origin.FROM_MEANS) for year in years}
    lit_years = [year for year, hours in known.items() if len(hours) and year != TYPICAL_YEAR]
    for year in years:
        series, hours = {name: values.copy() for name, values in year.series.items()}, known[year.year]
        outside = np.ones(len(series[GHI]), dtype=bool)
        if len(hours):
            alone = year.year == TYPICAL_YEAR
            start = hours[0] if alone or year.year == lit_years[0] else None
            end = hours[-1] + 1 if alone or year.year == lit_years[-1] else None
            outside[start:end] = False
        for name in series.keys() & {*GROUPS[GHI], GHI_ORIGIN}:
            series[name][outside] = np.nan
        outside &= series[AIR_ORIGIN] > Origin.FROM_MEANS
        series[AIR][outside] = series[AIR_ORIGIN][outside] = np.nan
        yield Year(year.year, series)
