"""From a meter's hours to one whole calendar year, with every weekday in its place."""

from dataclasses import dataclass

import numpy as np

from app.geo.zones import Region
from app.household.clock import clock_of
from app.household.meters.hours import Hours
from app.household.profile import standard_year_kwh
from app.physics.calendar import HOURS, MONTH_START_DAY, Array, monthly_means
from app.tables.stamps import Integers

WEEK_HOURS = 168
_52_WEEKS = 52 * WEEK_HOURS
_LATEST_HOURS = 53 * WEEK_HOURS
_MARCH_HOUR = int(MONTH_START_DAY[2]) * 24
_DONOR_WEEKS = 4


@dataclass(frozen=True, eq=False)
class Year:
    calendar_year: int
    kwh: Array
    is_measured: np.ndarray
    leaves_out_older: bool
    leaves_out_leap_day: bool


def whole_year(hours: Hours, region: Region, latitude: float) -> Year:
    """The latest year of readings. Those of a neighbouring calendar year move by 52 weeks."""
    moments = hours.first + np.flatnonzero(~np.isnan(hours.kwh))
    latest = moments[moments > moments[-1] - _LATEST_HOURS]
    years, counts = np.unique(latest.astype("datetime64[h]").astype("datetime64[Y]"), return_counts=True)
    year = years[::-1][counts[::-1].argmax()]
    start, end = (int(edge.astype("datetime64[h]").astype(np.int64)) for edge in (year, year + 1))
    targets = start + np.arange(HOURS)
    targets[_MARCH_HOUR:] += end - start - HOURS  # 29 February is stepped over

    # A calendar year in another zone's time spills a few hours, which belong at this year's other end.
    spill = ((latest < start) | (latest >= end)).sum()
    shifts = [0, *([end - start, start - end] if spill <= 14 else []), _52_WEEKS, -_52_WEEKS]
    kwh = np.full(HOURS, np.nan)
    for shift in shifts:
        kwh = np.where(np.isnan(kwh), _at(hours, targets + shift, earliest=latest[0]), kwh)
    for years_back in (0, 1, 2):  # older readings may still close a gap
        kwh = np.where(np.isnan(kwh), _at(hours, targets - years_back * _52_WEEKS, earliest=hours.first), kwh)

    calendar_year = int(year.astype(np.int64)) + 1970
    is_measured = ~np.isnan(kwh)
    has_leap_day = end - start > HOURS and start + _MARCH_HOUR + 12 in moments
    if not is_measured.any():  # the file has 29 February alone
        kwh = _at(hours, targets + WEEK_HOURS, earliest=hours.first)
    completed = _completed(kwh, region, latitude, calendar_year)
    return Year(calendar_year, completed, is_measured, len(latest) < len(moments), has_leap_day)


def _at(hours: Hours, moments: Integers, earliest: int) -> Array:
    index = moments - hours.first
    inside = (moments >= earliest) & (index < len(hours.kwh))
    return np.where(inside, hours.kwh[np.clip(index, 0, len(hours.kwh) - 1)], np.nan)


def _completed(kwh: Array, region: Region, latitude: float, year: int) -> Array:
    """Gaps take real hours of the nearest weeks, scaled by the standard home's seasons.

    Real hours keep the peaks that decide self-consumption, which any average would smooth away.
    """
    is_known = ~np.isnan(kwh)
    if is_known.all():
        return kwh
    clock = clock_of(region.zone, region.utc_offset_hours, year)
    mid_months = (MONTH_START_DAY + 15) * 24
    season = np.interp(
        np.arange(HOURS), mid_months, monthly_means(standard_year_kwh(region, latitude, year)), period=HOURS
    )
    level = kwh / season
    # With under a week of readings, some hours have no like on their own weekday.
    for kind in (clock.weekday * 24 + clock.hour, clock.hour, np.zeros(HOURS, int)):
        for value in np.unique(kind[np.isnan(level)]):
            gaps, donors = (np.flatnonzero((kind == value) & which) for which in (np.isnan(level), is_known))
            if donors.size:
                level[gaps] = level[_nearby(gaps, donors)]
    return np.where(is_known, kwh, level * season)


def _nearby(gaps: Integers, donors: Integers) -> Integers:
    """For each gap one of its nearest donors, around New Year too. They take turns, so no odd week is copied often."""
    apart = np.abs(np.subtract.outer(gaps, donors))
    nearest = np.argsort(np.minimum(apart, HOURS - apart), axis=1, kind="stable")[:, :_DONOR_WEEKS]
    return donors[nearest[np.arange(len(gaps)), np.arange(len(gaps)) % nearest.shape[1]]]
