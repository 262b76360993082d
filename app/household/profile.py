"""Hourly use of a home with no meter file, a heat pump and a car. Each year of hours sums to what is asked."""

import json
from functools import cache, lru_cache

import numpy as np
from scipy.signal import lfilter

from app.geo.zones import Region
from app.household.clock import SATURDAY, SUNDAY, Clock, clock_of
from app.paths import SEED_DATA
from app.physics.calendar import DAYS_IN_MONTH, MONTH_OF_DAY, MONTH_START_DAY, REFERENCE_YEAR, Array

PROFILE_FILE = SEED_DATA / "household" / "standard_profile.json"
# The profile's seasons are Germany's. They fade between these latitudes, towards the equator.
SEASONLESS_LATITUDE, FULL_SEASON_LATITUDE = 20, 45

# Means over five real meter exports: the log spread of days and of hours, and how one day follows the last.
DAY_SPREAD, HOUR_SPREAD, DAY_CORRELATION = 0.25, 0.56, 0.45

HEATING_LIMIT_C = 15
HOT_WATER_SHARE = 0.2
CHARGER_KW = 3.7
CHARGING_STARTS = {"evening": 18, "night": 0, "midday": 11}


@cache
def _table() -> Array:
    """Mean use by month, by working day, Saturday and Sunday, and by clock hour."""
    return np.array(json.loads(PROFILE_FILE.read_text(encoding="utf-8")))


def standard_year_kwh(region: Region, latitude: float, year: int = REFERENCE_YEAR) -> Array:
    """1 kWh a year, in the region's standard time."""
    return standard_shares(clock_of(region.zone, region.utc_offset_hours, year), round(latitude))


@lru_cache(maxsize=64)
def standard_shares(clock: Clock, whole_latitude: int) -> Array:
    seasons = np.interp(abs(whole_latitude), [SEASONLESS_LATITUDE, FULL_SEASON_LATITUDE], [0, 1])
    table = seasons * _table() + (1 - seasons) * _table().mean(axis=0)
    month = (clock.month + (6 if whole_latitude < 0 else 0)) % 12
    use: Array = table[month, (clock.weekday == SATURDAY) + 2 * (clock.weekday == SUNDAY), clock.hour]
    shares: Array = use / use.sum()
    shares.setflags(write=False)
    return shares


@lru_cache(maxsize=64)
def one_home_shares(clock: Clock, whole_latitude: int) -> Array:
    """The standard profile is a mean of many homes. This is one of them, with busy and quiet days and hours."""
    use = standard_shares(clock, whole_latitude) * _irregularity()
    shares: Array = use / use.sum()
    shares.setflags(write=False)
    return shares


@cache
def _irregularity() -> Array:
    """Repeatable log-normal factors that leave each month's mean day as it is."""
    random = np.random.RandomState(0)  # the only NumPy generator whose stream is frozen
    days = lfilter([np.sqrt(1 - DAY_CORRELATION**2)], [1, -DAY_CORRELATION], random.standard_normal(365))
    factors = np.exp(DAY_SPREAD * days[:, None] + HOUR_SPREAD * random.standard_normal((365, 24)))
    mean_days = np.add.reduceat(factors, MONTH_START_DAY) / DAYS_IN_MONTH[:, None]
    irregularity: Array = (factors / mean_days[MONTH_OF_DAY]).ravel()
    return irregularity


def heat_pump_kwh(year_kwh: float, air_temp_c: Array) -> Array:
    """Hot water evenly, and heating by degree hours over an efficiency that falls in the cold."""
    efficiency = np.clip(3.2 + 0.08 * air_temp_c, 1, None)
    heating = np.maximum(HEATING_LIMIT_C - air_temp_c, 0) / efficiency
    # A few cool nights in a warm place must not take a whole year's heating.
    heating_share = (1 - HOT_WATER_SHARE) * min(1.0, float(heating.mean()))
    return year_kwh * ((1 - heating_share) / len(heating) + heating_share * heating / max(heating.sum(), 1e-9))


def car_kwh(year_kwh: float, charging: str, clock: Clock) -> Array:
    """Each day's charge at the charger's full power; a fleet that needs over 8 hours gets more chargers."""
    charging_hours = min(year_kwh / 365 / CHARGER_KW, 8)
    busy = np.clip(max(charging_hours, 1.0) - (clock.hour - CHARGING_STARTS[charging]) % 24, 0, 1)
    return year_kwh * busy / busy.sum()
