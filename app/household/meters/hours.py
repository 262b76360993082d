"""From readings of any length to the hours of the place's standard time."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from app.geo.zones import Region
from app.household.meters.readings import Readings
from app.physics.calendar import Array
from app.tables.clocks import HOUR_S
from app.tables.stamps import Integers

LEAST_COVER = 0.5  # of an hour, for its readings to stand for it


@dataclass(frozen=True, eq=False)
class Hours:
    first: int
    """Hours from 1970 in standard time."""
    kwh: Array
    """NaN in gaps; the first and the last are known."""


def hours_of(readings: Readings, region: Region, day_shape: Array) -> Hours | None:
    """`day_shape` spreads readings longer than an hour over the 24 hours. None if no hour is known."""
    known = ~np.isnan(readings.import_kwh)
    offset_s = round(region.utc_offset_hours * HOUR_S)
    starts_s = readings.start_utc_s[known] + offset_s
    ends_s = starts_s + readings.length_s[known]
    first = int(starts_s.min() // HOUR_S)
    edges_s = np.arange(first, -(-ends_s.max() // HOUR_S) + 1) * HOUR_S
    cover = _spread(starts_s, ends_s, (ends_s - starts_s) / HOUR_S, edges_s)
    # Time runs faster in the hours of high use, so a long reading puts more into them.
    shape = day_shape if np.median(readings.length_s) > HOUR_S else np.ones(24)
    pace = np.concatenate([[0], np.cumsum(shape[(first + np.arange(len(cover))) % 24])])
    starts, ends = (np.interp(times_s, edges_s, pace) for times_s in (starts_s, ends_s))
    kwh = _spread(starts, ends, np.maximum(readings.import_kwh[known], 0), pace)
    kwh = np.where(cover >= LEAST_COVER, kwh / np.clip(cover, LEAST_COVER, 1), np.nan)
    if readings.wall_clock_zone:
        _share_repeated_hours(kwh, edges_s[:-1] - offset_s, readings.wall_clock_zone)
    measured = np.flatnonzero(~np.isnan(kwh))
    return Hours(first + int(measured[0]), kwh[measured[0] : measured[-1] + 1]) if measured.size else None


def _spread(starts: Array | Integers, ends: Array | Integers, amounts: Array, edges: Array | Integers) -> Array:
    """Each amount evenly over its interval, summed between the edges."""
    moments = np.concatenate([starts, ends])
    order = np.argsort(moments, kind="stable")
    rates = amounts / (ends - starts)
    slopes = np.cumsum(np.concatenate([rates, -rates])[order])
    totals = np.concatenate([[0], np.cumsum(slopes[:-1] * np.diff(moments[order]))])
    return np.maximum(np.diff(np.interp(edges, moments[order].astype(float), totals)), 0).round(6)


def _share_repeated_hours(kwh: Array, starts_utc_s: Integers, zone: str) -> None:
    """A file with 24 rows on the day that clocks go back has one row for two hours. Its total is kept."""
    utc = pd.DatetimeIndex(starts_utc_s.astype("datetime64[s]"), tz="UTC")
    again = np.flatnonzero(utc.tz_convert(ZoneInfo(zone)).tz_localize(None).duplicated())
    lacking = again[np.isnan(kwh[again])]
    kwh[lacking] = kwh[lacking - 1] = kwh[lacking - 1] / 2
