"""From the times that a file writes to UTC, and the steps between them."""

from dataclasses import dataclass
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from app.geo.zones import Region
from app.tables.questions import Question, quoted
from app.tables.stamps import NO_OFFSET, Integers
from app.tables.times import Times

HOUR_S = 3600
_LASTING_RUN = 20  # equal steps in a row that show a change of step rather than gaps


@dataclass(frozen=True)
class Clock:
    """A fixed offset from UTC, or a zone's clock with its daylight saving."""

    utc_offset_hours: float
    zone: str | None = None

    def __str__(self) -> str:
        return f"{self.zone} clock time" if self.zone else utc_name(self.utc_offset_hours)

    def to_utc(self, written_s: Integers) -> Integers:
        """An hour that clocks repeat is summer time at its first showing; one that they skip counts as the next."""
        if not self.zone:
            return written_s - round(self.utc_offset_hours * HOUR_S)
        slots, quarters = pd.factorize(written_s // 900 * 900)  # clocks change on the quarter hour
        local = pd.DatetimeIndex(quarters.astype("datetime64[s]"))
        first, second = (
            local.tz_localize(ZoneInfo(self.zone), np.full(len(local), is_summer), pd.Timedelta(hours=1)).as_unit("s")
            for is_summer in (True, False)
        )
        earlier, later = (pick(first.asi8, second.asi8) - quarters for pick in (np.minimum, np.maximum))
        utc_s = written_s + earlier[slots]
        repeated = np.flatnonzero((earlier != later)[slots])
        if written_s[0] > written_s[-1]:  # newest first
            repeated = repeated[::-1]
        again = repeated[pd.Index(written_s[repeated]).duplicated()]
        utc_s[again] = written_s[again] + later[slots[again]]
        return utc_s


def utc_name(offset_hours: float) -> str:
    hours, minutes = divmod(round(abs(offset_hours) * 60), 60)
    sign = "−" if offset_hours < 0 else "+"
    return f"UTC{sign}{hours}{f':{minutes:02}' if minutes else ''}" if offset_hours else "UTC"


def clock_options(region: Region) -> dict[str, str]:
    return {
        "UTC": "UTC",
        "standard": f"Local standard time all year ({utc_name(region.utc_offset_hours)})",
        "clock": f"Local clock time, with any daylight saving ({region.zone})",
    }


def named_clock(name: str, region: Region) -> Clock:
    """`name` is a key of `clock_options` or an IANA zone."""
    if name.lower() in ("utc", "gmt", "standard"):
        return Clock(region.utc_offset_hours if name.lower() == "standard" else 0)
    zone = region.zone if name.lower() == "clock" else _zones().get(name.lower())
    if zone is None:
        message = f"{quoted(name)} is not a time zone. Pick one of these, or give a name such as Europe/Tallinn."
        raise Question("time_zone", message, clock_options(region))
    midwinter_and_midsummer = np.array(["2025-01-15", "2025-07-15"], "datetime64[s]").astype(np.int64)
    offsets_s = midwinter_and_midsummer - Clock(0, zone).to_utc(midwinter_and_midsummer)
    return Clock(float(offsets_s.min()) / HOUR_S, zone)


@cache
def _zones() -> dict[str, str]:
    return {zone.lower(): zone for zone in available_timezones() - {"localtime"}}


def states_its_offsets(times: Times) -> bool:
    return times.offsets_minutes is not None and bool((times.offsets_minutes != NO_OFFSET).all())


def utc_seconds(times: Times, clock: Clock) -> Integers:
    """A cell's own offset wins over the clock."""
    by_clock = clock.to_utc(times.written_s)
    if times.offsets_minutes is None:
        return by_clock
    stated = times.offsets_minutes != NO_OFFSET
    return np.where(stated, times.written_s - times.offsets_minutes.astype(np.int64) * 60, by_clock)


def usual_step_s(sorted_s: Integers) -> int:
    """The commonest step between distinct times, or 0. A logger's jitter of a few seconds is rounded away."""
    steps = _steps(sorted_s)
    counts = pd.Series(steps[steps > 0]).value_counts()
    return int(counts.index[counts == counts.max()].min()) if len(counts) else 0


def interval_lengths_s(sorted_s: Integers, usual_s: int) -> Integers:
    """The interval that each time stands for: the usual step, but where a file changes to another for long."""
    steps = _steps(sorted_s)
    lengths = np.full(len(sorted_s), usual_s)
    starts = np.flatnonzero(np.diff(steps, prepend=-1))
    ends = np.append(starts[1:], len(steps))
    lasting = (ends - starts >= _LASTING_RUN) & (steps[starts] <= HOUR_S) & (steps[starts] > 0)
    for start, end in zip(starts[lasting], ends[lasting], strict=True):
        lengths[start : end + 1] = steps[start]
    return lengths


def _steps(sorted_s: Integers) -> Integers:
    steps = np.diff(sorted_s)
    uneven = np.flatnonzero((steps % 60 != 0) & (steps > 50))
    steps[uneven] = (steps[uneven] + 30) // 60 * 60
    return steps


def step_name(step_s: float) -> str:
    for unit_s, unit in ((86400, "day"), (HOUR_S, "hour"), (60, "minute"), (1, "second")):
        if step_s >= unit_s and (step_s % unit_s == 0 or unit_s == 1):
            count = round(step_s / unit_s)
            return f"{count} {unit}{'s' if count > 1 else ''}"
    return "no time"
