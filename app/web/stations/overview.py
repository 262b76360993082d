"""A record in figures and pictures, for the preview of a file and for a station's own page."""

import calendar
from dataclasses import dataclass

import numpy as np

from app.models.stations import TYPICAL_YEAR
from app.physics.calendar import DAYS_IN_MONTH
from app.stations.record import Gap, Month, Year, atlas_at, dated
from app.stations.timeline import Grid, month_lengths
from app.web.stations.picture import picture_url

GAPS_LISTED = 8


@dataclass(frozen=True)
class Row:
    label: str
    ghi_kwh_m2: float | None
    air_temp_c: float | None
    atlas_ghi_kwh_m2: float | None = None
    atlas_air_temp_c: float | None = None

    @property
    def above_atlas_percent(self) -> float | None:
        if self.ghi_kwh_m2 is None or (self.atlas_ghi_kwh_m2 or 0) < 1:
            return None
        return 100 * (self.ghi_kwh_m2 / (self.atlas_ghi_kwh_m2 or 1) - 1)


@dataclass(frozen=True)
class YearView:
    total: Row
    measured_days: int
    filled_hours: int
    picture_url: str


class Overview:
    def __init__(self, grid: Grid, years: list[Year]) -> None:
        """`years` as they are stored."""
        self.site = grid.site
        months = {year.year: list(year.months(grid)) for year in years}
        self.is_dated = bool(dated(years))
        shown = dated(years) or years
        views = [_year_view(year, months[year.year]) for year in shown]
        # A time zone spills a file's first or last hours into a year of their own.
        self.years = [view for view in views if view.measured_days] or views
        self.fullest_year = max(reversed(self.years), key=lambda year: year.measured_days, default=None)
        gaps = [gap for year in shown for gap in year.gaps()]
        self.gap_count, self.filled_hours = len(gaps), sum(gap.hours for gap in gaps)
        self.longest_gaps: list[Gap] = sorted(gaps, key=lambda gap: -gap.hours)[:GAPS_LISTED]

        atlas = atlas_at(grid.site)
        sources = [months[TYPICAL_YEAR]] if TYPICAL_YEAR in months else list(months.values())
        self.months = [
            Row(
                calendar.month_abbr[month + 1],
                _mean([year[month].ghi_kwh_m2 for year in sources]),
                _mean([year[month].air_temp_c for year in sources]),
                *((float(atlas.ghi_kwh_m2[month]), float(atlas.air_temp_c[month])) if atlas else ()),
            )
            for month in range(12)
        ]
        self.has_atlas = atlas is not None
        self.total = Row(
            "Year",
            _sum([row.ghi_kwh_m2 for row in self.months]),
            _yearly_mean([row.air_temp_c for row in self.months]),
            _sum([row.atlas_ghi_kwh_m2 for row in self.months]),
            _yearly_mean([row.atlas_air_temp_c for row in self.months]),
        )


def _year_view(year: Year, months: list[Month]) -> YearView:
    total = Row(
        "Typical year" if year.year == TYPICAL_YEAR else str(year.year),
        _sum([month.ghi_kwh_m2 for month in months]),
        _yearly_mean([month.air_temp_c for month in months]),
    )
    days = round(float(month_lengths(year.year) @ [month.measured_percent / 100 for month in months]))
    return YearView(total, days, int(year.filled.sum()), picture_url(year))


def _mean(values: list[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) / len(known) if known else None


def _sum(months: list[float | None]) -> float | None:
    return None if None in months else float(np.sum(np.array(months)))


def _yearly_mean(months: list[float | None]) -> float | None:
    return None if None in months else float(np.average(np.array(months), weights=DAYS_IN_MONTH))
