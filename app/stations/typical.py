"""The typical year of a record, whether the record is enough for one, and how far to trust it."""

import calendar
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from app.models.stations import TYPICAL_YEAR
from app.physics.calendar import DAYS_IN_MONTH, MONTH_OF_DAY, Array
from app.stations.filling import DIM_DAY_WH_M2, FilledYear
from app.stations.measurements import AIR, DHI, DNI, GHI, WIND
from app.stations.timeline import Grid, Index, Mask, by_day, without_leap_day
from app.weather.origin import AIR_ORIGIN, GHI_ORIGIN

# Days of the calendar that must be measured, in one year or another.
NEEDED_SHARE_OF_YEAR = 0.8
NEEDED_SHARE_OF_MONTH = 0.3
COMPLETE_YEAR_SHARE = 0.9
# A published typical year is itself the choice from about this many years.
YEARS_IN_TYPICAL_FILE = 10
# The standard deviation of yearly GHI that is assumed, and the number of measured years that it counts for.
USUAL_SPREAD_PERCENT = 4.0
USUAL_SPREAD_YEARS = 3
# How far a month's filled days may be off together, as a standard deviation.
FILLED_MONTH_ERROR_PERCENT = 15.0
NINE_IN_TEN = 1.645
_CLOSE_ENOUGH = 0.003


@dataclass(frozen=True)
class Spread:
    """Of yearly GHI between the complete years."""

    years: int
    measured_percent: float | None

    @classmethod
    def of(cls, totals: list[float]) -> "Spread":
        return cls(len(totals), float(100 * np.std(totals, ddof=1) / np.mean(totals)) if len(totals) > 1 else None)

    @property
    def percent(self) -> float:
        """Two or three years can agree by chance, so the usual spread weighs in until there are many."""
        freedom = max(self.years - 1, 0)
        squares = USUAL_SPREAD_YEARS * USUAL_SPREAD_PERCENT**2 + freedom * (self.measured_percent or 0) ** 2
        return math.sqrt(squares / (USUAL_SPREAD_YEARS + freedom))


class Climate:
    """A record's years side by side, each as 365 days."""

    def __init__(self, years: list[FilledYear], grid: Grid) -> None:
        self._years = years
        self._possible_wh = by_day(grid.cloudless_w_m2).sum(axis=1)
        self._weights = np.array([YEARS_IN_TYPICAL_FILE if year.year == TYPICAL_YEAR else 1 for year in years])
        self._light_known = np.array([without_leap_day(year.light_known) for year in years])
        self._air_known = np.array([without_leap_day(year.air_known) for year in years])
        self._days_wh = self._hours(GHI).sum(axis=2)
        self._mean_wh = self._long_term(self._days_wh, self._light_known)
        self._mean_c = self._long_term(self._hours(AIR).mean(axis=2), self._air_known)

    def shortfall(self) -> str | None:
        """What the record lacks to stand for a year."""
        known = self._light_known.any(axis=0)
        covered = known | (self._possible_wh < DIM_DAY_WH_M2)
        thin = np.flatnonzero(np.bincount(MONTH_OF_DAY, covered) < NEEDED_SHARE_OF_MONTH * DAYS_IN_MONTH)
        if covered.mean() >= NEEDED_SHARE_OF_YEAR and not len(thin):
            return None
        has = f"Radiation is known for {known.sum()} of the year's 365 days"
        if 0 < len(thin) <= 4:
            return f"{has}, with too few in {', '.join(calendar.month_name[month + 1] for month in thin.tolist())}."
        return f"{has}; {math.ceil(NEEDED_SHARE_OF_YEAR * 365)} are needed, spread over all months."

    def spread(self) -> Spread:
        complete = self._known_shares() >= COMPLETE_YEAR_SHARE
        complete &= [year.year != TYPICAL_YEAR for year in self._years]
        return Spread.of(self._days_wh[complete].sum(axis=1).tolist())

    def uncertainty_percent(self, source_percent: float) -> float:
        """The source's own error, the chance in so few years, and the days that no year measured."""
        years = float(self._weights @ self._known_shares())
        chance = NINE_IN_TEN * self.spread().percent / math.sqrt(years)
        if all(year.year == TYPICAL_YEAR for year in self._years):
            chance = 0  # it is part of a published typical year's own figure
        unmeasured_wh = np.bincount(MONTH_OF_DAY, self._mean_wh * ~self._light_known.any(axis=0))
        filling = NINE_IN_TEN * FILLED_MONTH_ERROR_PERCENT * np.linalg.norm(unmeasured_wh) / self._mean_wh.sum()
        return round(math.hypot(source_percent, chance, filling), 1)

    def typical_year(self) -> dict[str, Array]:
        """Real days, picked so that each month has the long-term mean of radiation and temperature."""
        days = np.arange(365)
        picks = np.concatenate([self._pick_month(np.equal(MONTH_OF_DAY, month)) for month in range(12)])
        picked_wh = np.bincount(MONTH_OF_DAY, self._days_wh[picks, days])
        scale = (np.bincount(MONTH_OF_DAY, self._mean_wh) / np.maximum(picked_wh, 1e-9))[MONTH_OF_DAY, None]
        series = {name: self._hours(name)[picks, days] * scale for name in (GHI, DNI, DHI)}
        series[GHI_ORIGIN] = self._hours(GHI_ORIGIN)[picks, days]

        picks = _prefer_known(picks, self._air_known)
        series |= {name: self._hours(name)[picks, days] for name in (AIR, AIR_ORIGIN, WIND)}
        too_cold_k = self._mean_c - series[AIR].mean(axis=1)
        series[AIR] += (np.bincount(MONTH_OF_DAY, too_cold_k) / DAYS_IN_MONTH)[MONTH_OF_DAY, None]

        wind = series.pop(WIND)
        if np.isfinite(wind).mean() > 0.5:
            series[WIND] = np.where(np.isnan(wind), np.nanmean(wind), wind)
        return {name: values.ravel() for name, values in series.items() if np.isfinite(values).any()}

    def _pick_month(self, days: Mask) -> Index:
        """For each day the year to take it from: the most typical month, with days swapped in to meet the mean."""
        days_wh, known, wanted_wh = self._days_wh[:, days], self._light_known[:, days], self._mean_wh[days].sum()
        columns = np.arange(days.sum())
        fullest = known.sum(axis=1) >= COMPLETE_YEAR_SHARE * known.sum(axis=1).max()
        best = np.argmin(np.where(fullest, np.abs(days_wh.sum(axis=1) - wanted_wh), np.inf))
        picks = _prefer_known(np.full(len(columns), best), known)
        for _ in columns:
            excess_wh = days_wh[picks, columns].sum() - wanted_wh
            after_swap_wh = np.where(known, np.abs(excess_wh + days_wh - days_wh[picks, columns]), np.inf)
            if abs(excess_wh) <= max(_CLOSE_ENOUGH * wanted_wh, after_swap_wh.min()):
                break
            year, day = np.unravel_index(np.argmin(after_swap_wh), after_swap_wh.shape)
            picks[day] = year
        return picks

    def _hours(self, name: str) -> Array:
        """Year by day by hour."""
        absent = np.full((365, 24), np.nan)
        return np.array(
            [without_leap_day(by_day(year.series[name])) if name in year.series else absent for year in self._years]
        )

    def _long_term(self, daily: Array, known: Mask) -> Array:
        """Each day's mean over the years that measured it; over the filled values where none did."""
        return np.average(daily, axis=0, weights=self._weights[:, None] * (known | ~known.any(axis=0)))

    def _known_shares(self) -> Array:
        return self._light_known @ self._possible_wh / self._possible_wh.sum()


def _prefer_known(picks: Index, known: NDArray[np.bool_]) -> Index:
    """Moves each day's pick to a year that measured it, if its own did not and another did."""
    stays = known[picks, np.arange(len(picks))] | ~known.any(axis=0)
    return np.where(stays, picks, np.argmax(known, axis=0))
