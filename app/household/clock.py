"""What the kitchen clock and calendar say in each hour of standard time."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from app.geo.zones import daily_clock_offsets_hours
from app.physics.calendar import HOURS, MONTH_OF_DAY, MONTH_START_DAY, REFERENCE_YEAR

SATURDAY, SUNDAY = 5, 6


@dataclass(frozen=True, eq=False)
class Clock:
    hour: NDArray[np.int8]
    weekday: NDArray[np.int8]  # 0 is Monday
    month: NDArray[np.int8]  # 0 is January


@lru_cache(maxsize=128)
def clock_of(zone: str, utc_offset_hours: float, year: int = REFERENCE_YEAR) -> Clock:
    ahead_hours = np.rint(daily_clock_offsets_hours(zone, year) - utc_offset_hours).astype(int)
    day, hour = np.divmod((np.arange(HOURS) + np.repeat(ahead_hours, 24)) % HOURS, 24)
    month = MONTH_OF_DAY[day]
    dates = (np.datetime64(f"{year}-01") + month).astype("datetime64[D]") + (day - MONTH_START_DAY[month])
    weekday = (dates.astype(int) + 3) % 7  # 1 January 1970 was a Thursday
    return Clock(hour.astype(np.int8), weekday.astype(np.int8), month.astype(np.int8))
