"""Putting rows on an unbroken grid of hours, days or months."""

from dataclasses import dataclass

import numpy as np

from app.physics.calendar import DAYS_IN_MONTH, HOURS, MONTH_START_DAY, REFERENCE_YEAR, Array
from app.tables.clocks import HOUR_S
from app.tables.stamps import Integers
from app.tables.times import DAY_S

REFERENCE_START = np.datetime64(str(REFERENCE_YEAR), "s")
LEAST_COVER = 0.5  # of an hour, for its rows to stand for it


@dataclass(frozen=True, eq=False)
class Grid:
    start: np.datetime64
    size: int
    slots: Integers
    """Of each row."""
    weights: Array
    """The share of its slot that each row covers."""
    sample_minute: float = 30.0

    def means(self, values: Array) -> Array:
        known = ~np.isnan(values)
        cover = np.bincount(self.slots, self.weights * known, self.size)
        sums = np.bincount(self.slots, np.where(known, values * self.weights, 0), self.size)
        return np.where(cover >= LEAST_COVER - 1e-4, sums / np.maximum(cover, 1e-9), np.nan).round(3)


def hour_grid(centres_utc_s: Integers, interval_s: Integers, utc_offset_hours: float, typical: bool) -> Grid:
    """Rows are gathered into the hours of the station's standard time; hourly rows keep their own centres."""
    offset_s = round(utc_offset_hours * HOUR_S)
    weights = np.divide(interval_s, HOUR_S, dtype=np.float32)
    hours, into_hour_s = np.divmod(centres_utc_s + offset_s, HOUR_S)
    if np.median(interval_s) == HOUR_S:
        phase_s = int(np.bincount((into_hour_s + 3) // 6 % 600).argmax()) * 6
        hours = (centres_utc_s + offset_s - phase_s + HOUR_S // 2) // HOUR_S
    else:
        phase_s = round(into_hour_s @ interval_s / interval_s.sum() / 30) * 30
        if np.ptp(hours) < 2:  # a part of one hour says nothing of the phase
            phase_s = HOUR_S // 2
    carry, phase_s = divmod(phase_s - offset_s, HOUR_S)
    hours += carry
    if typical:
        start = REFERENCE_START.astype("datetime64[h]")
        return Grid(start, HOURS, (hours - start.astype(np.int64)) % HOURS, weights, phase_s / 60)
    first = int(hours.min())
    hours -= first
    return Grid(np.datetime64(first, "h"), int(hours.max()) + 1, hours, weights, phase_s / 60)


def calendar_grid(written_s: Integers, monthly: bool, typical: bool) -> Grid:
    unit = "datetime64[M]" if monthly else "datetime64[D]"
    periods = written_s.astype("datetime64[s]").astype(unit)
    start = REFERENCE_START.astype(unit) if typical else periods.min()
    slots = (periods - start).astype(np.int64)
    size = (12 if monthly else 365) if typical else int(slots.max()) + 1
    return Grid(start, size, slots % size, np.ones(len(slots)))


def month_lengths_s(written_s: Integers) -> Integers:
    months = written_s.astype("datetime64[s]").astype("datetime64[M]")
    return ((months + 1).astype("datetime64[s]") - months.astype("datetime64[s]")).astype(np.int64)


def is_spliced(written_s: Integers) -> bool:
    """Whether the rows are one year's worth of months taken from several years."""
    if len(written_s) > 366 * 1440 + 1 or np.ptp(written_s) < 368 * DAY_S:
        return False
    month_count = written_s.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    months, rows = np.unique(month_count, return_counts=True)
    whole = months[rows > rows.max() / 4]  # 24:00 spills into the next month
    return len(whole) == 12 and len(set(whole % 12)) == 12 and int(np.ptp(whole)) > 11


def in_reference_year(written_s: Integers) -> tuple[Integers, np.ndarray]:
    """The same dates and times in REFERENCE_YEAR, and which rows have a place in it: not those of 29 February."""
    months = written_s.astype("datetime64[s]").astype("datetime64[M]")
    into_month_s = written_s - months.astype("datetime64[s]").astype(np.int64)
    month = months.astype(np.int64) % 12
    moved = REFERENCE_START.astype(np.int64) + MONTH_START_DAY[month] * DAY_S + into_month_s
    beyond_s = into_month_s - DAYS_IN_MONTH[month] * DAY_S
    has_leap_day = (beyond_s > 0).any()
    # 24:00 of 28 February falls on the 29th in a leap year.
    return moved, beyond_s < (0 if has_leap_day or not (written_s % DAY_S).any() else 1)
