"""The weather, the period and the skyline of a request: everything that is the same for each plane."""

from functools import cached_property

import numpy as np

from app.estimate.request import Horizon, LightRequest, Period
from app.physics.calendar import Array, day_index
from app.physics.horizon import Shade, obstacle_skyline, profile_skyline
from app.weather.select import choose_weather
from app.weather.year import WeatherYear


def period_days(period: Period | None) -> Array:
    """1 for each of the 365 days that lies in the period, else 0."""
    if period is None:
        return np.ones(365)
    first, last = day_index(period.start), day_index(period.end)
    # From 29 February round to the 28th is the whole year, not one day.
    days_after_first = 364 if first == last and (period.end - period.start).days > 1 else (last - first) % 365
    return ((np.arange(365) - first) % 365 <= days_after_first).astype(float)


def skyline_of(horizon: Horizon) -> Array:
    walls = (obstacle_skyline(one.azimuth, one.height_m, one.distance_m, one.width_m) for one in horizon.obstacles)
    skyline: Array = np.max([profile_skyline(horizon.heights), *walls], axis=0)
    return skyline


class Scene:
    def __init__(self, request: LightRequest, weather: WeatherYear | None = None) -> None:
        self.weather = weather or choose_weather(request.location, request.station)
        self.site = self.weather.site
        self.sky = self.weather.sky(request.sun)
        self.albedo = request.albedo
        self.period_days = period_days(request.period)
        skyline = skyline_of(request.horizon) if request.horizon else None
        self.shade = Shade(self.sky, skyline) if skyline is not None and skyline.any() else None

    @property
    def equator_azimuth(self) -> float:
        return 180.0 if self.site.latitude >= 0 else 0.0

    @cached_property
    def lit_in_period(self) -> Array:
        return self.period_days[self.sky.day_index]

    @cached_property
    def lit_air_temp_c(self) -> Array:
        return self.weather.air_temp_c[self.sky.lit]
