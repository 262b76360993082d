"""Hours out of daily or monthly figures. Totals and means are kept, and one seed always gives one year.

Every series covers the typical year in the site's standard time: 12 months, 365 days or 8760 hours.
The constants come from `python -m scripts.fit_weather`.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from pvlib import atmosphere, irradiance
from scipy.special import expit, logit, ndtri

from app.physics.calendar import DAY_NUMBER_OF_HOUR, DAYS_IN_MONTH, HOURS, MONTH_OF_DAY, MONTH_START_DAY, Array
from app.physics.sun import Site, extraterrestrial_w_m2, precise_sun
from app.weather.autoregression import ArModel
from app.weather.year import Provenance, WeatherYear

DAYS = 365
DAILY_CLEARNESS = ArModel(np.array([0.305]))
HOURLY_WIND = ArModel(np.array([0.892]))
DAILY_TEMPERATURE = ArModel(np.array([0.799, -0.229]))


@dataclass(frozen=True)
class Clouds:
    """A day or an hour gets a share of the cloudless sky's light. The spreads are those of that share's logit."""

    clearest: float = 0.82  # the clearness index under a cloudless sky with the sun overhead
    air_mass_exponent: float = 0.25
    day_spread_tropics: float = 0.69
    day_spread_temperate: float = 1.33
    hour_spread: float = 1.24
    hour_memory: float = 0.67  # the AR(1) coefficient from one hour to the next


CLOUDS = Clouds()
AIR_LAG_HOURS = 3.37
AIR_K_PER_W_M2 = 0.017
TEMPERATURE_SPREAD_TERMS = (0.442, 0.476)

_FULLEST_SHARE = 0.97
_NEWTON_STEPS = 6


def synthetic_year(
    site: Site,
    provenance: Provenance,
    ghi_kwh_m2: Array,
    air_temp_c: Array,
    seed: int = 0,
    wind_m_s: float | None = None,
    clouds: Clouds = CLOUDS,
) -> WeatherYear:
    """A year from twelve monthly totals of radiation and twelve mean temperatures."""
    ghi_w_m2 = hourly_ghi_w_m2(site, daily_ghi_kwh_m2(site, ghi_kwh_m2, seed, clouds), seed, clouds)
    hourly_c = hourly_air_temp_c(daily_air_temp_c(air_temp_c, seed), ghi_w_m2)
    wind = None if wind_m_s is None else hourly_wind_m_s(wind_m_s, seed)
    return WeatherYear(site, provenance, ghi_w_m2, hourly_c, *beam_and_diffuse_w_m2(site, ghi_w_m2), wind)


def daily_ghi_kwh_m2(site: Site, monthly_kwh_m2: Array, seed: int = 0, clouds: Clouds = CLOUDS) -> Array:
    """365 daily sums from twelve monthly totals, with dull and bright days in spells."""
    cloudless_kwh_m2 = cloudless_w_m2(site, clouds).reshape(DAYS, 24).sum(axis=1) / 1000
    spread = np.interp(abs(site.latitude), (15, 40), (clouds.day_spread_tropics, clouds.day_spread_temperate))
    luck = _evenly_drawn(DAILY_CLEARNESS.simulate(DAYS, np.random.default_rng([seed, 0])))
    return _share_out(monthly_kwh_m2, MONTH_OF_DAY, cloudless_kwh_m2, spread * luck)


def hourly_ghi_w_m2(site: Site, daily_kwh_m2: Array, seed: int = 0, clouds: Clouds = CLOUDS) -> Array:
    """8760 hourly means from 365 daily sums, with passing clouds. A day of deep polar night stays dark."""
    luck = ArModel(np.array([clouds.hour_memory])).simulate(HOURS, np.random.default_rng([seed, 1])).reshape(DAYS, 24)
    # Chance must not favour a month's mornings or its afternoons: east and west would differ by the seed.
    luck -= (np.add.reduceat(luck, MONTH_START_DAY) / DAYS_IN_MONTH[:, None])[MONTH_OF_DAY]
    luck *= clouds.hour_spread / luck.std()
    return _share_out(daily_kwh_m2 * 1000, DAY_NUMBER_OF_HOUR - 1, cloudless_w_m2(site, clouds), luck.ravel())


def beam_and_diffuse_w_m2(site: Site, ghi_w_m2: Array) -> tuple[Array, Array]:
    """The mean of two splits: under a low sun Erbs's gives too little beam and DISC too much."""
    height = _sun_height(site)[1::2]
    zenith = np.degrees(np.arccos(height))
    erbs = irradiance.erbs(ghi_w_m2, zenith, DAY_NUMBER_OF_HOUR)
    disc = irradiance.disc(ghi_w_m2, zenith, DAY_NUMBER_OF_HOUR, atmosphere.alt2pres(site.altitude_m))
    dni_w_m2 = (erbs["dni"] + disc["dni"]) / 2
    return dni_w_m2, ghi_w_m2 - dni_w_m2 * height.clip(0)


def daily_air_temp_c(monthly_c: Array, seed: int = 0) -> Array:
    """365 daily means from twelve monthly ones, with warm and cold spells."""
    spread_k = temperature_spread_clues(monthly_c) @ TEMPERATURE_SPREAD_TERMS
    spells = _evenly_drawn(DAILY_TEMPERATURE.simulate(DAYS, np.random.default_rng([seed, 2])))
    return _months_to_days() @ monthly_c + spread_k[MONTH_OF_DAY] * spells


def temperature_spread_clues(monthly_c: Array) -> Array:
    """Days differ more where the seasons do, and most in winter."""
    return np.sqrt(np.column_stack([np.full(12, np.ptp(monthly_c)), monthly_c.max() - monthly_c]))


def hourly_air_temp_c(
    daily_c: Array, ghi_w_m2: Array, lag_hours: float = AIR_LAG_HOURS, k_per_w_m2: float = AIR_K_PER_W_M2
) -> Array:
    """8760 hours from 365 daily means. The air follows the sunshine with a lag, so bright days swing more."""
    memory = np.exp(-1 / lag_hours)
    warmth_k = k_per_w_m2 * (1 - memory) * ArModel(np.array([memory])).respond(ghi_w_m2)
    base_c = daily_c - warmth_k.reshape(DAYS, 24).mean(axis=1)
    hours_c = (warmth_k + np.interp(np.arange(HOURS), np.arange(DAYS) * 24 + 11.5, base_c)).reshape(DAYS, 24)
    return (hours_c + (daily_c - hours_c.mean(axis=1))[:, None]).ravel()


def hourly_wind_m_s(mean_m_s: float, seed: int = 0) -> Array:
    """Two AR components make a speed with Rayleigh's distribution."""
    rng = np.random.default_rng([seed, 3])
    speed = np.hypot(HOURLY_WIND.simulate(HOURS, rng), HOURLY_WIND.simulate(HOURS, rng))
    return speed * mean_m_s / speed.mean()


def above_air_w_m2(site: Site) -> Array:
    """Each hour's mean irradiance on a level plane above the air. GHI over it is the clearness index."""
    return _hour_means(np.maximum(_sun_height(site), 0)) * extraterrestrial_w_m2(DAY_NUMBER_OF_HOUR)


def cloudless_w_m2(site: Site, clouds: Clouds = CLOUDS) -> Array:
    """Each hour's mean GHI under the clearest sky, twilight included."""
    height = _sun_height(site)
    sunlight = np.maximum(height, 0) ** (1 + clouds.air_mass_exponent)
    twilight = 0.004 * np.clip(1 + height / 0.05, 0, 1) ** 2 * (1 - height)
    return clouds.clearest * _hour_means(sunlight + twilight) * extraterrestrial_w_m2(DAY_NUMBER_OF_HOUR)


@lru_cache(maxsize=4)
def _sun_height(site: Site) -> Array:
    """The cosine of the zenith angle at every half hour, both ends of the year included."""
    return precise_sun(site, np.arange(2 * HOURS + 1) / 2).cos_zenith


def _hour_means(half_hourly: Array) -> Array:
    return (half_hourly[:-1:2] + 4 * half_hourly[1::2] + half_hourly[2::2]) / 6  # Simpson's rule


def _evenly_drawn(series: Array) -> Array:
    """Evenly spaced quantiles of the normal distribution for each month, in the order of `series`.

    So chance orders a month's days but cannot make it all bright or all dull.
    """
    rank = np.argsort(np.lexsort((series, MONTH_OF_DAY))) - MONTH_START_DAY[MONTH_OF_DAY]
    return ndtri((rank + 0.5) / DAYS_IN_MONTH[MONTH_OF_DAY])


def _share_out(totals: Array, group: np.ndarray, ceilings: Array, luck: Array) -> Array:
    """Split each total among the members of its group: ceiling × logistic(the group's level + luck)."""

    def sums(values: Array) -> Array:
        return np.maximum(np.bincount(group, values), 1e-30)

    room = sums(ceilings)
    wanted = logit(np.clip(totals / room, 1e-6, _FULLEST_SHARE))
    level = wanted.copy()
    for _ in range(_NEWTON_STEPS):
        values = ceilings * expit(level[group] + luck)
        level += wanted - logit(np.clip(sums(values) / room, 1e-9, 1 - 1e-9))
    return values / sums(values)[group] * totals[group]


@cache
def _months_to_days() -> Array:
    """The matrix that turns twelve means into a line through the days that keeps them."""
    middles = MONTH_START_DAY + (DAYS_IN_MONTH - 1) / 2
    lines = np.array([np.interp(np.arange(DAYS), middles, month, period=DAYS) for month in np.eye(12)]).T
    return lines @ np.linalg.inv(np.add.reduceat(lines, MONTH_START_DAY) / DAYS_IN_MONTH[:, None])
