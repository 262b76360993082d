"""Checks of one file's values against physics, the sun and the atlas. What cannot be true becomes a gap."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Literal

import numpy as np

from app.models.stations import TYPICAL_YEAR
from app.physics.calendar import MONTH_OF_HOUR, Array, monthly_sums
from app.stations.measurements import AIR, DHI, DNI, GHI, WIND, Step
from app.stations.timeline import (
    Grid,
    Mask,
    MeasuredYear,
    by_day,
    month_lengths,
    month_of_day,
    new_year,
    on_calendar,
    runs,
)
from app.weather.atlas import AtlasMonths

Verdict = Literal["passed", "warning", "refused"]

RANGES = {AIR: (-90, 60), DNI: (0, 1420), DHI: (0, 1200), WIND: (0, 75)}
NIGHT_NOISE_W_M2 = 10
# A file with more of its light than this at night has the wrong clock or place, not a noisy sensor.
MOST_LIGHT_AT_NIGHT = 0.05
STUCK_LIGHT_STEPS = 6
STUCK_AIR_STEPS = {"hour": 48, "day": 10}
PUBLISHED_STILL_DAYS = 3
# Fewer days than this can differ from the climate by chance.
CLIMATE_DAYS = 90


@dataclass(frozen=True)
class Finding:
    code: str
    title: str
    verdict: Verdict
    message: str
    asks: tuple[str, ...] = ()  # the fields of Choices that could put it right
    correction: dict[str, float | str | None] = field(default_factory=dict)


class Inspection:
    """The years of one file as single series, beside what the sun allows. `clean` writes back to the years."""

    def __init__(self, years: list[MeasuredYear], step: Step, grid: Grid) -> None:
        self._years, self._step, self._grid = years, step, grid
        self._series = {name: np.concatenate([year.values(step, name) for year in years]) for name in (GHI, *RANGES)}
        self._ghi, self._air = self._series[GHI], self._series[AIR]
        self._step_hours = {"hour": 1, "day": 24, "month": 730}[step]
        self._cloudless = self._per_step(grid.cloudless_w_m2)
        # An hour's leeway to each side: published years slip by half an hour, and clocks have their own check.
        self._brightest = self._per_step(_widened(grid.cloudless_w_m2))
        self._above_air = self._per_step(_widened(grid.above_air_w_m2))

    def units(self, atlas: AtlasMonths | None, ghi_unit_given: bool, temperature_unit_given: bool) -> list[Finding]:
        """Call before `clean`, which would remove the evidence. An admin's word settles the merely unlikely."""
        faults = [*self._radiation_unit(atlas, ghi_unit_given), *self._temperature_unit(atlas, temperature_unit_given)]
        return faults or [Finding("wrong_unit", "Units", "passed", "The values fit the place's climate.")]

    def clean(self) -> list[Finding]:
        findings = [self._stuck_sensor(), self._night(), self._physical_limits(), self._above_clear_sky()]
        for name in (DNI, DHI):
            self._series[name][np.isnan(self._ghi)] = np.nan
        first = 0
        for year in self._years:
            count = len(year.values(self._step, GHI))
            for name, values in self._series.items():
                year.values(self._step, name)[:] = values[first : first + count]
            first += count
        return findings

    def _radiation_unit(self, atlas: AtlasMonths | None, given: bool) -> Iterator[Finding]:
        known = np.isfinite(self._ghi)
        total, possible = self._ghi[known].sum(), self._cloudless[known].sum()
        if possible * self._step_hours < 1000:
            return
        share, ratio = total / possible, None
        if atlas and self._days(known) >= CLIMATE_DAYS:
            usual_share = atlas.ghi_kwh_m2 * 1000 / np.maximum(monthly_sums(self._grid.cloudless_w_m2), 1)
            ratio = total / self._per_step(self._grid.cloudless_w_m2 * usual_share[MONTH_OF_HOUR])[known].sum()
        impossible = share > 1.5 or share < 0.005 or (share > 1.1 and (ratio or 0) > 2)
        unlikely = ratio < 0.45 if ratio else share < 0.02
        size = f"{ratio:.2g} times the atlas's" if ratio else f"{share:.2g} times a cloudless sky's"
        if impossible or unlikely:
            verdict: Verdict = "warning" if given and not impossible else "refused"
            message = f"The radiation is {size} for this place, so its unit, its column or the place looks wrong."
            yield Finding("wrong_unit", "Unit of radiation", verdict, message, ("ghi_unit", "ghi_column"))
        elif ratio and not 0.8 < ratio < 1.25:
            message = f"The radiation is {abs(ratio - 1):.0%} {'above' if ratio > 1 else 'below'} the atlas's."
            advice = "Check the place, the unit, and that the sensor is level, clean and unshaded."
            yield Finding("far_from_atlas", "Size of radiation", "warning", f"{message} {advice}", ("ghi_unit",))

    def _temperature_unit(self, atlas: AtlasMonths | None, given: bool) -> Iterator[Finding]:
        known = np.isfinite(self._air)
        if not known.any():
            return
        median_c = float(np.median(self._air[known]))
        impossible = not -80 < median_c < 48
        unlikely = False
        if atlas:
            excess_k = np.median((self._air - self._per_step(atlas.air_temp_c[MONTH_OF_HOUR]))[known])
            unlikely = abs(excess_k) > (16 if self._days(known) >= CLIMATE_DAYS else 28)
        if impossible or unlikely:
            verdict: Verdict = "warning" if given and not impossible else "refused"
            message = f"The air is about {median_c:.0f} °C, which does not fit this place. Its unit looks wrong."
            asks = ("temperature_unit", "temperature_column")
            yield Finding("wrong_unit", "Unit of temperature", verdict, message, asks)

    def _stuck_sensor(self) -> Finding:
        stuck_light, stuck_air = np.zeros((2, len(self._ghi)), dtype=bool)
        if self._step != "month":
            possible_wh = np.append(0, np.cumsum(self._cloudless)) * self._step_hours
            for start, end in _unchanged(self._ghi, STUCK_LIGHT_STEPS):
                missed_wh = possible_wh[end] - possible_wh[start]
                # Every night is a row of zeros, and a late clock adds the morning to it.
                is_night = self._ghi[start] <= NIGHT_NOISE_W_M2 and (end - start) * self._step_hours < 24
                stuck_light[start:end] = missed_wh > (4000 if is_night else 500)
            for start, end in _unchanged(self._air, STUCK_AIR_STEPS[self._step]):
                stuck_air[start:end] = True
        # PVGIS's years hold the odd black day. A published year keeps its published total where it can.
        if self._years[0].year == TYPICAL_YEAR and self._days(stuck_light | stuck_air) <= PUBLISHED_STILL_DAYS:
            outcome = "That is little, and stays as this typical year was published."
        else:
            outcome = "Such values count as gaps."
            self._ghi[stuck_light] = self._air[stuck_air] = np.nan
        faults = [
            f"{name} stands still for {self._describe(stuck)}."
            for name, stuck in (("Radiation", stuck_light), ("Temperature", stuck_air))
            if stuck.any()
        ]
        return _finding("stuck_sensor", "Stuck sensor", faults, outcome, "No value stands still.")

    def _night(self) -> Finding:
        dark = (self._brightest == 0) & (self._ghi > 0)
        lit = dark & (self._ghi > NIGHT_NOISE_W_M2)
        share = self._ghi[lit].sum() / max(np.nansum(self._ghi), 1)
        self._ghi[dark] = 0
        title = "Radiation at night"
        if share > MOST_LIGHT_AT_NIGHT:
            message = f"{share:.0%} of the radiation falls at night, so the clock, time zone or place is wrong."
            asks = ("time_zone", "utc_offset", "shift_minutes", "latitude", "longitude")
            return Finding("night_radiation", title, "refused", message, asks)
        faults = [f"There is light with the sun down in {self._describe(lit)}."] if lit.any() else []
        return _finding("night_radiation", title, faults, "Such values are set to zero.", "The nights are dark.")

    def _physical_limits(self) -> Finding:
        ranges: dict[str, tuple[float, float | Array]] = {GHI: (0, 1.2 * self._above_air + 50), **RANGES}
        outside = {
            name: (self._series[name] < low) | (self._series[name] > high) for name, (low, high) in ranges.items()
        }
        for name, mask in outside.items():
            self._series[name][mask] = np.nan
        faults = [
            f"{label} is impossible in {self._describe(outside[name])}."
            for name, label in ((GHI, "Radiation"), (AIR, "Temperature"))
            if outside[name].any()
        ]
        return _finding(
            "physical_limits", "Physical limits", faults, "Such values count as gaps.", "All values are possible."
        )

    def _above_clear_sky(self) -> Finding:
        above = self._ghi > 1.15 * self._brightest + 50
        faults = [f"Radiation exceeds a clear sky's in {self._describe(above)}."] if above.any() else []
        outcome = "Such values are kept. Snow and cloud edges cause a few; many point to the clock or the sensor."
        return _finding("above_clear_sky", "Above a clear sky", faults, outcome, "No value exceeds a clear sky's.")

    def _per_step(self, typical_hours: Array) -> Array:
        """A series of the typical year, as means over this file's steps."""
        pieces = []
        for year in self._years:
            means = on_calendar(typical_hours, year.year)
            if self._step != "hour":
                means = by_day(means).mean(axis=1)
            if self._step == "month":
                means = np.bincount(month_of_day(year.year), means) / month_lengths(year.year)
            pieces.append(means)
        return np.concatenate(pieces)

    def _days(self, mask: Mask) -> float:
        return int(mask.sum()) * self._step_hours / 24

    def _describe(self, mask: Mask) -> str:
        """Such as "14 hours, first on 3 May 2021"."""
        position, count = int(np.argmax(mask)), int(mask.sum())
        for year in self._years:
            if position < (length := len(year.values(self._step, GHI))):
                break
            position -= length
        first = new_year(year.year) + timedelta(hours=(position + 0.5) * self._step_hours)
        when = f"in {first:%B}" if self._step == "month" else f"on {first.day} {first:%B}"
        when += "" if year.year == TYPICAL_YEAR else f" {year.year}"
        return f"1 {self._step}, {when}" if count == 1 else f"{count:,} {self._step}s, first {when}"


def _finding(code: str, title: str, faults: list[str], outcome: str, otherwise: str) -> Finding:
    if faults:
        return Finding(code, title, "warning", " ".join([*faults, outcome]))
    return Finding(code, title, "passed", otherwise)


def _widened(hours: Array) -> Array:
    return np.maximum.reduce([np.roll(hours, shift) for shift in (-1, 0, 1)])


def _unchanged(values: Array, least_steps: int) -> Iterator[tuple[int, int]]:
    starts, ends = runs(np.diff(values) == 0)
    long = ends + 1 - starts >= least_steps
    return zip(starts[long].tolist(), (ends[long] + 1).tolist(), strict=True)
