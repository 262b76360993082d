"""Settling the clock of a file's rows and the point of the interval that they mark."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.geo.zones import Region
from app.tables.clocks import HOUR_S, Clock, clock_options, named_clock, states_its_offsets, step_name, utc_name
from app.tables.questions import Question
from app.tables.time_columns import TimeColumns
from app.tables.times import Times
from app.weather.readers.layout import Reading
from app.weather.readers.record import Choices, ClockShift, Stamp, Timing
from app.weather.readers.sun_check import Days

STAMP_SHARES: dict[Stamp, float] = {"start": 0.5, "middle": 0.0, "end": -0.5}  # of a step, from stamp to centre
SHORTEST_STEP_FOR_SUN_S = 900
LEAST_SHIFT_MINUTES = 22  # clouds alone move a year's centre of light by up to 15
_LEAST_DAYS_FOR_SHIFT = 5
_LEAST_DAYS_OF_SEASON = 25
_LEAST_WANDER_MINUTES = 40  # the months of sound files lie within 15
_STAMP_LABELS = {name: f"The {name} of the interval" for name in STAMP_SHARES}


def find_clock(reading: Reading, time: TimeColumns, times: Times, choices: Choices, region: Region) -> Clock:
    if states_its_offsets(times):
        assert times.offsets_minutes is not None
        return Clock(float(times.offsets_minutes.min()) / 60)
    stated = [(source.utc_offset_hours, source.zone) for source in (time, reading)]
    clocks = [
        named_clock(zone, region) if zone else Clock(offset or 0.0)
        for offset, zone in [(choices.utc_offset, choices.time_zone), *stated]
        if zone or (offset is not None and -12 <= offset <= 14)
    ]
    if not clocks:
        message = "The file does not say which time zone its times are in. Which is it?"
        raise Question("time_zone", message, clock_options(region), flag="--time-zone or --utc-offset")
    if clocks[0] != clocks[-1] and (choices.time_zone or choices.utc_offset is not None) and not reading.may_be_utc:
        reading.table.warn(
            "time_zone", f"The file says {clocks[-1]}, but its times were read as {clocks[0]}, as you chose."
        )
    return clocks[0]


def rows_are_utc(reading: Reading, clock: Clock, days: Days) -> bool:
    """For files that may be in UTC whatever their header says. `days` were measured by the header's clock."""
    if not len(days) or not clock.utc_offset_hours:
        return False
    # Without a stated instant: PVGIS samples early in the hour, or takes its mean.
    expected = -30 if reading.stamp == "end" else -45 if reading.instant_minutes is None else reading.instant_minutes
    miss = days.lead()[0] - expected
    return abs(_wrapped(miss - clock.utc_offset_hours * 60)) < abs(_wrapped(miss))


def _wrapped(minutes: float) -> float:
    return (minutes + 720) % 1440 - 720


@dataclass(frozen=True)
class Placing:
    stamp: Stamp | Literal["instant"]
    decided_by: Literal["file", "sun", "choice", "default"]
    instant_minutes: float = 0.0

    def centre_minutes(self, step_s: float) -> float:
        return self.instant_minutes if self.stamp == "instant" else STAMP_SHARES[self.stamp] * step_s / 60


def find_placing(reading: Reading, time: TimeColumns, choices: Choices, step_s: int, days: Days) -> Placing:
    if choices.stamp:
        return Placing(choices.stamp, "choice")
    if reading.stamp == "instant" and reading.instant_minutes is not None:
        return Placing("instant", "file", reading.instant_minutes)
    if reading.stamp != "instant" and (stamp := reading.stamp or time.edge):
        return Placing(stamp, "file")
    if step_s < SHORTEST_STEP_FOR_SUN_S:
        return Placing("middle", "default")
    if not len(days):
        message = "The file has no whole day of sunlight to tell what its times mark. Which is it?"
        raise Question("stamp", message, _STAMP_LABELS)
    lead, error = days.lead()
    if reading.stamp == "instant":
        return Placing("instant", "sun", float(np.clip(round(lead), *reading.instant_window)))
    if error > step_s / 60 / 6:
        message = "There are too few clear days to be sure what the times mark. If you know, set the stamp."
        reading.table.warn("unsure_stamp", message)
    return Placing(_nearest_stamp(lead, step_s), "sun")


def _nearest_stamp(lead_minutes: float, step_s: int) -> Stamp:
    return min(STAMP_SHARES, key=lambda stamp: abs(STAMP_SHARES[stamp] * step_s / 60 - lead_minutes))


def describe(times: Times, clock: Clock, placing: Placing, step_s: int, notes: list[str]) -> Timing:
    if placing.stamp == "instant":
        minutes = placing.instant_minutes
        when = f"{abs(minutes):.0f} minutes {'after' if minutes > 0 else 'before'}" if minutes else "at"
        marks = f"the values are instants {when} them"
    else:
        marks = f"they mark the {placing.stamp} of each interval"
    why = {
        "file": "as the file or its format says",
        "sun": "as found by comparing the radiation with the sun",
        "choice": "as you chose",
        "default": "which is assumed, since the step is too short for the sun to tell",
    }[placing.decided_by]
    own_offsets = states_its_offsets(times) and times.offsets_minutes is not None and np.ptp(times.offsets_minutes) > 0
    zone = "carry their own offsets from UTC" if own_offsets else f"are in {clock}"
    sentence = f"Steps of {step_name(step_s)}. Times {zone}, and {marks}, {why}."
    return Timing(
        step_s / 60,
        clock.utc_offset_hours,
        bool(clock.zone or own_offsets),
        placing.stamp,
        placing.centre_minutes(step_s),
        placing.decided_by,
        " ".join([sentence, *notes]),
    )


def find_shift(days: Days, placing: Placing, step_s: int, choices: Choices) -> ClockShift | None:
    if len(days) < _LEAST_DAYS_FOR_SHIFT:
        return None
    lead, error = days.lead()
    miss = _wrapped(lead - placing.centre_minutes(step_s))
    if abs(miss) < max(LEAST_SHIFT_MINUTES, 3 * error):
        return None
    minutes = round(miss / 30) * 30
    message = (
        f"The radiation runs about {abs(miss):.0f} minutes {'ahead of' if miss > 0 else 'behind'} the sun. "
        f"Check the time zone and the longitude, or shift the times by {minutes:+} minutes."
    )
    total = _wrapped(minutes + (choices.shift_minutes or 0))
    return ClockShift(message, {"shift_minutes": float(total)})


def find_wander(days: Days) -> str | None:
    """A warning where months are timed differently, which their mean can hide and no one shift corrects."""
    medians = [np.median(leads) for leads in days.monthly_leads() if len(leads) >= _LEAST_DAYS_FOR_SHIFT]
    if len(medians) < 6 or (spread := np.ptp(np.percentile(medians, [15, 85]))) < _LEAST_WANDER_MINUTES:
        return None
    return (
        f"Against the sun, some months run about {round(spread, -1):.0f} minutes later than others. Totals on level "
        "ground are not affected, but roofs that face east or west are less certain."
    )


def find_daylight_saving_slip(
    days: Days, clock: Clock, placing: Placing, step_s: int, region: Region
) -> ClockShift | None:
    """Radiation that jumps by an hour whenever the place's clocks change was read with the wrong kind of clock."""
    if not len(days):
        return None
    local = named_clock("clock", region)
    noons = days.noon_s.astype(np.int64)
    is_summer = noons - local.to_utc(noons) > local.utc_offset_hours * HOUR_S
    if min(is_summer.sum(), (~is_summer).sum()) < _LEAST_DAYS_OF_SEASON:
        return None
    winter, summer = days.where(~is_summer).lead()[0], days.where(is_summer).lead()[0]
    if abs(summer - winter - (60 if clock.zone else -60)) > LEAST_SHIFT_MINUTES:
        return None
    winter += (clock.utc_offset_hours - local.utc_offset_hours) * -60  # as it will be after the correction
    if placing.decided_by == "sun":
        placing = Placing(_nearest_stamp(winter, step_s), "sun")
    if abs(winter - placing.centre_minutes(step_s)) > LEAST_SHIFT_MINUTES:
        return None
    truth = f"standard time all year ({utc_name(local.utc_offset_hours)})" if clock.zone else f"{local}"
    message = (
        f"The radiation jumps by an hour against the sun when daylight saving starts. The times seem to be {truth}."
    )
    return ClockShift(message, {"time_zone": "standard" if clock.zone else "clock", "utc_offset": None})
