"""Putting a real year and a year made from its twelve means on the same planes."""

import numpy as np

from app.physics.calendar import Array, monthly_means, monthly_sums
from app.physics.radiation import RADIATION_MODELS, Plane
from app.weather.synthetic import CLOUDS, Clouds, synthetic_year
from app.weather.year import WeatherYear

ALBEDO = 0.2


def trial_planes(year: WeatherYear) -> list[tuple[float, float]]:
    """Tilt and azimuth of a roof towards the equator, an east wall and a west wall."""
    return [(35, 180 if year.site.latitude >= 0 else 0), (90, 90), (90, 270)]


def plane_kwh_m2(year: WeatherYear, model: str) -> Array:
    lights = (RADIATION_MODELS[model](year.sky(), Plane(*angles), ALBEDO) for angles in trial_planes(year))
    return np.array([light.poa_w_m2.sum() / 1000 for light in lights])


def remade(year: WeatherYear, seed: int = 0, clouds: Clouds = CLOUDS) -> WeatherYear:
    months = monthly_sums(year.ghi_w_m2) / 1000, monthly_means(year.air_temp_c)
    return synthetic_year(year.site, year.provenance, *months, seed, clouds=clouds)
