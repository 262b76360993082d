"""Where the sun is. Angles are degrees; azimuth runs clockwise from north in both hemispheres."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from pvlib import atmosphere, spa

from app.physics.calendar import REFERENCE_YEAR, Array

SOLAR_CONSTANT_W_M2 = 1367.0
_SUN_PARALLAX = 8.794 / 3600
_LOWEST_VISIBLE_ELEVATION = -0.83337
_EPHEMERIS_DAYS = np.arange(-2.0, 368.0, 0.25)

_LAMM_COS = np.array([0.2087, 9.2869, -52.258, -1.3077, -2.1867, -1.51]) / 1000
_LAMM_SIN = np.array([0, -122.29, -156.98, -5.1602, -2.9823, -0.23463]) / 1000


@dataclass(frozen=True)
class Site:
    latitude: float
    longitude: float
    utc_offset_hours: float = 0.0
    altitude_m: float = 0.0


@dataclass(frozen=True)
class SunPosition:
    zenith: Array
    azimuth: Array

    @property
    def cos_zenith(self) -> Array:
        return cos_deg(self.zenith)

    @property
    def direction(self) -> Array:
        """Unit vectors towards the sun, as the rows east, north and up."""
        return unit_vector(self.zenith, self.azimuth)


def sin_deg(degrees: ArrayLike) -> Array:
    return np.sin(np.radians(degrees))


def cos_deg(degrees: ArrayLike) -> Array:
    return np.cos(np.radians(degrees))


def _sin_and_cos(degrees: ArrayLike) -> tuple[Array, Array]:
    """Both from the tangent of half the angle, which takes a fraction of the time."""
    tangent = np.tan(np.multiply(degrees, np.pi / 360))
    one_plus_cos = 2 / (1 + tangent * tangent)
    return tangent * one_plus_cos, one_plus_cos - 1


def unit_vector(zenith: ArrayLike, azimuth: ArrayLike) -> Array:
    """East, north and up of a direction. A plane's normal has its tilt as the zenith angle."""
    (level, up), (east, north) = _sin_and_cos(zenith), _sin_and_cos(azimuth)
    return np.array([level * east, level * north, up])


def equation_of_time_woolf_hours(day: ArrayLike) -> Array:
    x = 360 * (np.asarray(day) - 1) / 365
    return -0.1236 * sin_deg(x) + 0.0043 * cos_deg(x) - 0.1538 * sin_deg(2 * x) - 0.0608 * cos_deg(2 * x)


def equation_of_time_lamm_hours(cycle_day: ArrayLike) -> Array:
    """`cycle_day` runs from 1 to 1461, from the 1 January after a leap year."""
    angles = np.multiply.outer(np.asarray(cycle_day), 2 * np.pi * np.arange(6) / 365.25)
    return np.cos(angles) @ _LAMM_COS + np.sin(angles) @ _LAMM_SIN


def equation_of_time_short_hours(day: ArrayLike) -> Array:
    b = 360 * (np.asarray(day) - 81) / 364
    return (9.87 * sin_deg(2 * b) - 7.53 * cos_deg(b) - 1.5 * sin_deg(b)) / 60


def declination(day: ArrayLike) -> Array:
    return 23.45 * sin_deg(360 * (np.asarray(day) - 80) / 365)


def noon_altitude(latitude: float, day: ArrayLike) -> Array:
    return 90 - np.abs(latitude - declination(day))


def sun_distance_km(day: ArrayLike) -> Array:
    return 1.5e8 * (1 + 0.017 * sin_deg(360 * (np.asarray(day) - 93) / 365))


def extraterrestrial_w_m2(day: ArrayLike) -> Array:
    return SOLAR_CONSTANT_W_M2 * (1 + 0.033 * np.cos(2 * np.pi * np.asarray(day) / 365))


def sunset_hour_angle(latitude: ArrayLike, sun_declination: ArrayLike) -> Array:
    """0 in polar night and 180 in polar day. The day lasts 2/15 of it, in hours."""
    cosine = -np.tan(np.radians(latitude)) * np.tan(np.radians(sun_declination))
    return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


def visible_sunrise_lead_minutes(latitude: float, day: int) -> float | None:
    """How long before the geometric sunrise the sun shows. None in polar day and night."""
    sun_declination = declination(day)
    sunset = sunset_hour_angle(latitude, sun_declination)
    if not 0 < sunset < 180:
        return None
    return float(3.467 / (cos_deg(latitude) * cos_deg(sun_declination) * sin_deg(sunset)))


def from_hour_angle(latitude: float, sun_declination: ArrayLike, hour_angle: ArrayLike) -> SunPosition:
    sin_declination, cos_declination = _sin_and_cos(sun_declination)
    sin_hour_angle, cos_hour_angle = _sin_and_cos(hour_angle)
    towards_meridian = cos_declination * cos_hour_angle
    up = sin_declination * sin_deg(latitude) + towards_meridian * cos_deg(latitude)
    north = sin_declination * cos_deg(latitude) - towards_meridian * sin_deg(latitude)
    west = cos_declination * sin_hour_angle
    return SunPosition(np.degrees(np.arccos(np.clip(up, -1, 1))), 180 + np.degrees(np.arctan2(west, -north)))


def textbook_sun(site: Site, hours: Array) -> SunPosition:
    """The sun at `hours` of standard time since 1 January 00:00, by Woolf's equation of time."""
    day = hours // 24 + 1
    solar_time = hours % 24 + equation_of_time_woolf_hours(day) + site.longitude / 15 - site.utc_offset_hours
    return from_hour_angle(site.latitude, declination(day), 15 * (solar_time - 12))


@cache
def _ephemeris(year: int) -> tuple[Array, Array]:
    """Declination, and the equation of time as an angle, from NREL's SPA every six hours."""
    unix_time = datetime(year, 1, 1, tzinfo=UTC).timestamp() + _EPHEMERIS_DAYS * 86400
    sidereal, right_ascension, sun_declination = spa.solar_position(
        unix_time, 0, 0, 0, 0, 0, 67.0, 0, numthreads=1, sst=True
    )
    return sun_declination, (sidereal - right_ascension - 360 * _EPHEMERIS_DAYS) % 360 - 180


def precise_sun(site: Site, hours: Array, year: int = REFERENCE_YEAR) -> SunPosition:
    """The apparent sun at `hours` of standard time since 1 January 00:00 of `year`.

    Equal to pvlib's SPA within 0.001° and far faster: the costly part is the same for every place,
    so it is computed once and interpolated.
    """
    utc_days = (hours - site.utc_offset_hours) / 24
    sun_declination, time_angle = (np.interp(utc_days, _EPHEMERIS_DAYS, row) for row in _ephemeris(year))
    centre = from_hour_angle(site.latitude, sun_declination, 360 * utc_days - 180 + time_angle + site.longitude)
    elevation = 90 - centre.zenith - _SUN_PARALLAX * _sin_and_cos(centre.zenith)[0]
    visible = elevation >= _LOWEST_VISIBLE_ELEVATION
    pressure_hpa = atmosphere.alt2pres(site.altitude_m) / 100
    elevation[visible] += spa.atmospheric_refraction_correction(pressure_hpa, 12, elevation[visible], 0.5667)
    return SunPosition(90 - elevation, centre.azimuth)


SUN_MODELS: dict[str, Callable[[Site, Array], SunPosition]] = {
    "precise": precise_sun,
    "textbook": textbook_sun,
}
