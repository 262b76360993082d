"""The typical year: 365 days of 24 hours, with no 29 February."""

from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

# Places the sun, the weekdays and the clock changes of a typical year.
REFERENCE_YEAR = 2025
HOURS = 8760
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_START_DAY = np.cumsum(DAYS_IN_MONTH) - DAYS_IN_MONTH
MONTH_START_HOUR = MONTH_START_DAY * 24
MONTH_OF_DAY = np.repeat(np.arange(12), DAYS_IN_MONTH)  # 0 is January
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)
DAY_NUMBER_OF_HOUR = np.repeat(np.arange(1, 366), 24)  # 1 is 1 January


def day_index(day: date) -> int:
    """Days since 1 January in the typical year; 29 February counts as the 28th."""
    return int(MONTH_START_DAY[day.month - 1] + min(day.day, DAYS_IN_MONTH[day.month - 1]) - 1)


def monthly_sums(hourly: Array) -> Array:
    return np.add.reduceat(hourly, MONTH_START_HOUR, axis=-1)


def monthly_means(hourly: Array) -> Array:
    return monthly_sums(hourly) / (DAYS_IN_MONTH * 24)
