"""The sun at one place on one date, and the light of that day if it is cloudless."""

import datetime as dt
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from pvlib.atmosphere import get_relative_airmass
from pydantic import Field, field_validator
from typing_extensions import TypedDict

from app.geo.zones import region_of
from app.physics import sun as textbook
from app.physics.calendar import Array
from app.physics.clear_sky import clear_sky_on_plane
from app.physics.radiation import Plane
from app.physics.sun import Site, SunPosition, precise_sun
from app.physics.trackers import TRACKERS
from app.schema import Azimuth, Location, Schema, Tilt, documented

YEARS = range(1901, 2100)  # every fourth of these is a leap year, as Lamm's cycle assumes
STEPS_PER_HOUR = 12
CLOCK_HOURS = np.arange(24 * STEPS_PER_HOUR + 1) / STEPS_PER_HOUR
# The sun's centre when its upper edge touches the horizon.
_HORIZON_ZENITH = 90.8334
_HALF_DAY_HOURS = np.linspace(0, 12, 4321)  # ten seconds apart


class PlaneRequest(Schema):
    location: Location
    tilt: Tilt = 35
    azimuth: Azimuth | None = Field(default=None, description="Clockwise from north; null faces the equator.")
    albedo: Annotated[float, Field(ge=0, le=1)] = 0.2

    @property
    def facing(self) -> float:
        if self.azimuth is None:
            return 180 if self.location.latitude >= 0 else 0
        return self.azimuth


class DayRequest(PlaneRequest):
    date: dt.date

    @field_validator("date")
    @classmethod
    def _is_in_range(cls, date: dt.date) -> dt.date:
        if date.year not in YEARS:
            raise ValueError(f"Take a date from {YEARS[0]} to {YEARS[-1]}.")
        return date


@documented
class SunTimes(TypedDict):
    """Local clock time in ISO 8601. Near the polar circles the sun may set after midnight."""

    sunrise: str | None
    solar_noon: str
    sunset: str | None
    day_length_hours: float
    polar: Literal["day", "night"] | None
    noon_altitude: float
    noon_air_mass: float | None


@documented
class SunPath(TypedDict):
    """Degrees, at each of `clock_hours`. The altitude includes refraction."""

    date: str
    altitude: list[float]
    azimuth: list[float]


@documented
class ClearDay(TypedDict):
    """On one plane, at each of `clock_hours`."""

    beam_w_m2: list[float]
    diffuse_w_m2: list[float]
    reflected_w_m2: list[float]
    total_kwh_m2: float


class ClearDays(TypedDict):
    fixed: ClearDay
    polar: ClearDay
    two_axis: ClearDay


@documented
class EquationsOfTime(TypedDict):
    """Minutes by which a sundial is ahead of mean time, for each day of the date's year."""

    woolf: list[float]
    lamm: list[float]
    short: list[float]


@documented
class Textbook(TypedDict):
    """By the short formulas of the `textbook` sun."""

    declination: float
    noon_altitude: float
    day_length_hours: float
    """Of the sun's centre, without refraction."""
    sunrise_lead_minutes: float | None
    """How much earlier the sun shows; null in polar day and night."""
    sun_distance_km: float
    above_air_w_m2: float


@documented
class SkyDay(TypedDict):
    zone: str
    utc_offset_hours: float
    """Of the clock at noon that day, summer time included. `clock_hours` keep to it."""
    day_of_year: int
    times: SunTimes
    clock_hours: list[float]
    path: SunPath
    seasons: list[SunPath]
    """The June solstice, the March equinox and the December solstice."""
    air_mass: list[float | None]
    """By Kasten and Young, at sea level; null while the sun is down."""
    clear_sky: ClearDays
    equation_of_time: EquationsOfTime
    textbook: Textbook


def sky_day(request: DayRequest) -> SkyDay:
    date, location = request.date, request.location
    zone = ZoneInfo(region_of(location.latitude, location.longitude).zone)
    offset = dt.datetime.combine(date, dt.time(12), zone).utcoffset() or dt.timedelta()
    site = Site(location.latitude, location.longitude, offset / dt.timedelta(hours=1))
    day, sun = _day_of_year(date), _sun(site, date, CLOCK_HOURS)

    def clear_day(plane: Plane) -> ClearDay:
        light = clear_sky_on_plane(day, sun, plane.tilt, plane.azimuth, request.albedo)
        return {
            "beam_w_m2": light.beam_w_m2.round(1).tolist(),
            "diffuse_w_m2": light.diffuse_w_m2.round(1).tolist(),
            "reflected_w_m2": light.reflected_w_m2.round(1).tolist(),
            "total_kwh_m2": round(float(np.trapezoid(light.total_w_m2, CLOCK_HOURS)) / 1000, 3),
        }

    return {
        "zone": zone.key,
        "utc_offset_hours": site.utc_offset_hours,
        "day_of_year": day,
        "times": _sun_times(site, date, zone),
        "clock_hours": CLOCK_HOURS.round(4).tolist(),
        "path": _path(site, date),
        "seasons": [_path(site, dt.date(date.year, *month_day)) for month_day in ((6, 21), (3, 20), (12, 21))],
        "air_mass": _air_mass(sun.zenith),
        "clear_sky": {
            "fixed": clear_day(Plane(request.tilt, request.facing)),
            "polar": clear_day(TRACKERS["polar"](site.latitude, sun)),
            "two_axis": clear_day(TRACKERS["two_axis"](site.latitude, sun)),
        },
        "equation_of_time": _equations_of_time(date.year),
        "textbook": _textbook(site.latitude, day),
    }


def _day_of_year(date: dt.date) -> int:
    return date.timetuple().tm_yday


def _sun(site: Site, date: dt.date, clock_hours: Array) -> SunPosition:
    return precise_sun(site, 24 * (_day_of_year(date) - 1) + clock_hours, date.year)


def _path(site: Site, date: dt.date) -> SunPath:
    sun = _sun(site, date, CLOCK_HOURS)
    altitude, azimuth = (90 - sun.zenith).round(2).tolist(), sun.azimuth.round(2).tolist()
    return {"date": date.isoformat(), "altitude": altitude, "azimuth": azimuth}


def _air_mass(zenith: Array) -> list[float | None]:
    return [None if np.isnan(mass) else mass for mass in get_relative_airmass(zenith).round(3).tolist()]


def _sun_times(site: Site, date: dt.date, zone: ZoneInfo) -> SunTimes:
    """Searches each half of the solar day, so that a day with a sunrise and no sunset comes out right."""
    mean_noon = (12 + site.utc_offset_hours - site.longitude / 15) % 24
    around_noon = mean_noon + np.linspace(-0.5, 0.5, 13)
    noon = float(np.interp(0, -_sun(site, date, around_noon).direction[0], around_noon))
    morning_up, evening_up = (
        _sun(site, date, noon + side * _HALF_DAY_HOURS).zenith < _HORIZON_ZENITH for side in (-1, 1)
    )
    midnight = dt.datetime.combine(date, dt.time(), dt.timezone(dt.timedelta(hours=site.utc_offset_hours)))

    def clock(hours: float) -> str:
        return (midnight + dt.timedelta(seconds=round(hours * 3600))).astimezone(zone).isoformat()

    def crossing(up: NDArray[np.bool_], side: int) -> str | None:
        return clock(noon + side * _HALF_DAY_HOURS[np.argmin(up)]) if up[0] and not up.all() else None

    up_share = float(np.mean([morning_up, evening_up]))
    noon_zenith = _sun(site, date, np.array([noon])).zenith
    return {
        "sunrise": crossing(morning_up, -1),
        "solar_noon": clock(noon),
        "sunset": crossing(evening_up, 1),
        "day_length_hours": round(24 * up_share, 3),
        "polar": "day" if up_share == 1 else "night" if up_share == 0 else None,
        "noon_altitude": round(90 - float(noon_zenith[0]), 2),
        "noon_air_mass": _air_mass(noon_zenith)[0],
    }


def _equations_of_time(year: int) -> EquationsOfTime:
    days = np.arange(_day_of_year(dt.date(year, 12, 31))) + 1
    woolf, lamm, short = (
        (60 * hours).round(2).tolist()
        for hours in (
            textbook.equation_of_time_woolf_hours(days),
            textbook.equation_of_time_lamm_hours(365 * ((year - 1) % 4) + days),
            textbook.equation_of_time_short_hours(days),
        )
    )
    return {"woolf": woolf, "lamm": lamm, "short": short}


def _textbook(latitude: float, day: int) -> Textbook:
    declination = float(textbook.declination(day))
    return {
        "declination": declination,
        "noon_altitude": float(textbook.noon_altitude(latitude, day)),
        "day_length_hours": 2 * float(textbook.sunset_hour_angle(latitude, declination)) / 15,
        "sunrise_lead_minutes": textbook.visible_sunrise_lead_minutes(latitude, day),
        "sun_distance_km": float(textbook.sun_distance_km(day)),
        "above_air_w_m2": float(textbook.extraterrestrial_w_m2(day)),
    }
