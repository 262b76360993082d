"""Whole years of hours out of measured ones: short gaps interpolated, longer ones filled by the AR model."""

from dataclasses import dataclass

import numpy as np

from app.physics.calendar import DAYS_IN_MONTH, Array
from app.stations.measurements import AIR, DHI, DNI, GHI, WIND
from app.stations.timeline import (
    Grid,
    Mask,
    MeasuredYear,
    by_day,
    month_of_day,
    on_calendar,
    run_lengths,
    typical_days,
    without_leap_day,
)
from app.weather import synthetic
from app.weather.autoregression import fill_daily_gaps
from app.weather.origin import AIR_ORIGIN, GHI_ORIGIN, Origin

LONGEST_INTERPOLATED_HOURS = 3
# A day speaks for itself when this share of its possible light, or of its hours of temperature, is known.
KNOWN_LIGHT_SHARE = 0.6
KNOWN_HOURS_SHARE = 0.75
# With less possible light than this, a ratio to it is mostly noise.
DIM_HOUR_W_M2 = 30
DIM_DAY_WH_M2 = 200
_SHARE_RANGE = (0.03, 1.0)
_USUAL_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class FilledYear:
    year: int
    series: dict[str, Array]  # radiation and temperature have no gap, and an Origin for each hour
    light_known: Mask  # for each day: its radiation rests on measurement
    air_known: Mask


def fill_years(years: list[MeasuredYear], grid: Grid, atlas_temp_c: Array | None) -> list[FilledYear]:
    """One season and one AR model are fitted to all the years. `atlas_temp_c` is twelve means, or None at sea."""
    lights = [_Light(year, grid) for year in years]
    airs = [_Air(year) for year in years]
    day = np.concatenate([typical_days(year.year) for year in years]) + 1.0
    cuts = np.cumsum([len(light.share) for light in lights])[:-1]

    shares = np.concatenate([light.share for light in lights])
    if np.isnan(shares).all():
        shares[0] = _USUAL_SHARE
    expected, drawn = (
        np.split(np.clip(fill_daily_gaps(day, shares, rng), *_SHARE_RANGE), cuts)
        for rng in (None, np.random.default_rng(0))
    )

    means_c = np.concatenate([air.mean_c for air in airs])
    air_days, light_days = (len(np.unique(day[np.isfinite(values)])) for values in (means_c, shares))
    if atlas_temp_c is not None and air_days < light_days / 2:
        air_origin, means_c = Origin.ATLAS, synthetic.daily_air_temp_c(atlas_temp_c)[day.astype(int) - 1]
    else:
        if not air_days:  # single hours, and no atlas to turn to
            means_c[0] = np.nanmean(np.concatenate([air.hours_c for air in airs]))
        air_origin, means_c = Origin.AR_MODEL, fill_daily_gaps(day, means_c)

    filled = []
    for year, light, air, *days in zip(years, lights, airs, expected, drawn, np.split(means_c, cuts), strict=True):
        series = light.complete(*days[:2])
        series |= air.complete(days[2], air_origin, series[GHI])
        others = light.beam_and_diffuse(year) | {WIND: year.values("hour", WIND)}
        series |= {name: values for name, values in others.items() if np.isfinite(values).any()}
        filled.append(FilledYear(year.year, series, light.known_days, np.isfinite(air.mean_c)))
    return filled


class _Light:
    """A year's radiation, by each day's share of what a cloudless sky would give."""

    def __init__(self, year: MeasuredYear, grid: Grid) -> None:
        self.year, self.grid = year.year, grid
        self.cloudless = on_calendar(grid.cloudless_w_m2, year.year)
        self.possible_wh = by_day(self.cloudless).sum(axis=1)
        self.ghi = year.values("hour", GHI).copy()
        self.origin = np.where(np.isnan(self.ghi), Origin.AR_MODEL, Origin.MEASURED).astype(float)
        self._interpolate()
        self.measured_wh = np.nansum(by_day(self.ghi), axis=1)
        seen_wh = by_day(self.cloudless * np.isfinite(self.ghi)).sum(axis=1)
        by_hours = seen_wh >= KNOWN_LIGHT_SHARE * self.possible_wh
        by_hours &= np.isfinite(by_day(self.ghi)).any(axis=1)
        self.given_wh = year.values("day", GHI) * 24
        self.given_wh = np.where(np.isnan(self.given_wh) & ~by_hours, self._days_of_months(year), self.given_wh)
        self.known_days = by_hours | np.isfinite(self.given_wh)
        self.own_share = np.where(
            np.isfinite(self.given_wh),
            self.given_wh / np.maximum(self.possible_wh, 1e-9),
            self.measured_wh / np.maximum(seen_wh, 1e-9),
        )
        self.share = np.where(self.known_days & (self.possible_wh > DIM_DAY_WH_M2), self.own_share, np.nan)

    def _interpolate(self) -> None:
        """The share is interpolated, not the radiation, so a gap at noon keeps its peak."""
        short = _short_gaps(self.ghi)
        anchors = np.flatnonzero(np.isfinite(self.ghi) & (self.cloudless > DIM_HOUR_W_M2))
        if len(anchors):
            share = np.interp(np.flatnonzero(short), anchors, self.ghi[anchors] / self.cloudless[anchors])
            self.ghi[short] = np.minimum(share, 1.1) * self.cloudless[short]
            self.origin[short] = Origin.INTERPOLATED

    def _days_of_months(self, year: MeasuredYear) -> Array:
        means_w_m2, month = year.values("month", GHI), month_of_day(year.year)
        if np.isnan(means_w_m2).all():
            return means_w_m2[month]
        totals_kwh = np.nan_to_num(means_w_m2) * DAYS_IN_MONTH * 24 / 1000
        days = synthetic.daily_ghi_kwh_m2(self.grid.centred_site, totals_kwh, self.year)[typical_days(self.year)]
        return (
            days * np.bincount(month, 24 * means_w_m2[month])[month] / np.maximum(np.bincount(month, days), 1e-9)[month]
        )

    def complete(self, expected_share: Array, drawn_share: Array) -> dict[str, Array]:
        """Unknown days vary as the draw does, and add up in each month to what the model expects."""
        gaps = by_day(np.isnan(self.ghi))
        if gaps.any():
            month, unknown_wh = month_of_day(self.year), self.possible_wh * ~self.known_days
            expected_wh, drawn_wh = (np.bincount(month, unknown_wh * share) for share in (expected_share, drawn_share))
            share = np.minimum(drawn_share * (expected_wh / np.maximum(drawn_wh, 1e-9))[month], _SHARE_RANGE[1])
            days_wh = np.where(self.known_days, self.own_share, share) * self.possible_wh
            fill = self._drawn_hours(days_wh) * gaps
            given = np.isfinite(self.given_wh)
            lacking_wh = np.maximum(self.given_wh - self.measured_wh, 0)
            fill[given] *= (lacking_wh / np.maximum(fill.sum(axis=1), 1e-9))[given, None]
            by_day(self.ghi)[gaps] = fill[gaps]
            by_day(self.origin)[gaps & given[:, None]] = Origin.FROM_MEANS
        return {GHI: self.ghi, GHI_ORIGIN: self.origin}

    def beam_and_diffuse(self, year: MeasuredYear) -> dict[str, Array]:
        """The file's own, and for drawn hours the split that suits them. The estimate splits what stays NaN."""
        parts = {name: year.values("hour", name) for name in (DNI, DHI)}
        drawn = np.isin(self.origin, (Origin.FROM_MEANS, Origin.AR_MODEL))
        if not drawn.any():
            return parts
        split = synthetic.beam_and_diffuse_w_m2(self.grid.centred_site, without_leap_day(by_day(self.ghi)).ravel())
        drawn &= np.repeat(np.diff(typical_days(self.year), prepend=-1) > 0, 24)  # there is none for 29 February
        return {
            name: np.where(drawn, on_calendar(values, self.year), parts[name])
            for name, values in zip(parts, split, strict=True)
        }

    def _drawn_hours(self, days_wh: Array) -> Array:
        hours = synthetic.hourly_ghi_w_m2(self.grid.centred_site, without_leap_day(days_wh) / 1000, self.year)
        days = by_day(on_calendar(hours, self.year))
        return days * (days_wh / np.maximum(days.sum(axis=1), 1e-9))[:, None]  # 29 February gets its own sum


class _Air:
    """A year's temperature, by each day's mean."""

    def __init__(self, year: MeasuredYear) -> None:
        self.year = year.year
        self.hours_c = year.values("hour", AIR).copy()
        self.origin = np.zeros(len(self.hours_c))
        short, known = _short_gaps(self.hours_c), np.flatnonzero(np.isfinite(self.hours_c))
        if short.any():
            self.hours_c[short] = np.interp(np.flatnonzero(short), known, self.hours_c[known])
            self.origin[short] = Origin.INTERPOLATED
        counts = np.isfinite(by_day(self.hours_c)).sum(axis=1)
        means_c = np.nansum(by_day(self.hours_c), axis=1) / np.maximum(counts, 1)
        given_c = year.values("day", AIR)
        self.given_c = np.where(np.isnan(given_c), self._days_of_months(year), given_c)
        self.mean_c = np.where(counts >= KNOWN_HOURS_SHARE * 24, means_c, self.given_c)

    def _days_of_months(self, year: MeasuredYear) -> Array:
        means_c, month = year.values("month", AIR), month_of_day(year.year)
        known = np.flatnonzero(np.isfinite(means_c))
        if not len(known):
            return means_c[month]
        every_month_c = np.interp(np.arange(12), known, means_c[known], period=12)
        days_c = synthetic.daily_air_temp_c(every_month_c, self.year)[typical_days(self.year)]
        return np.where(np.isfinite(means_c[month]), days_c, np.nan)

    def complete(self, other_days_c: Array, other_origin: Origin, ghi_w_m2: Array) -> dict[str, Array]:
        gaps = np.isnan(self.hours_c)
        if gaps.any():
            days_c = np.where(np.isnan(self.mean_c), other_days_c, self.mean_c)
            hours_c = synthetic.hourly_air_temp_c(without_leap_day(days_c), without_leap_day(by_day(ghi_w_m2)).ravel())
            drawn_c = by_day(on_calendar(hours_c, self.year))
            self.hours_c[gaps] = (drawn_c + (days_c - drawn_c.mean(axis=1))[:, None]).ravel()[gaps]
            origin = np.where(np.isnan(self.mean_c), other_origin, Origin.AR_MODEL)
            self.origin[gaps] = np.repeat(np.where(np.isfinite(self.given_c), Origin.FROM_MEANS, origin), 24)[gaps]
        return {AIR: self.hours_c, AIR_ORIGIN: self.origin}


def _short_gaps(hours: Array) -> Mask:
    gaps = np.isnan(hours)
    return gaps & (run_lengths(gaps) <= LONGEST_INTERPOLATED_HOURS)
