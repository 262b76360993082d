"""Weather for any point on land, with no network. docs/weather.md explains the method."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from pvlib.location import lookup_altitude

from app.errors import InputError
from app.geo.zones import region_of
from app.physics.calendar import DAYS_IN_MONTH, MONTH_START_DAY, Array
from app.physics.sun import Site, cos_deg, declination, extraterrestrial_w_m2, sin_deg, sunset_hour_angle
from app.weather.atlas_grid import COVERED, INFERRED, LAPSE_K_PER_M, OPEN_SEA, load_maps
from app.weather.synthetic import synthetic_year
from app.weather.year import Provenance, WeatherYear

CREDIT = "World atlas made from NASA GLDAS, NASA MERRA-2 and ITU-R climate maps"
# Measured in docs/accuracy.md.
UNCERTAINTY_PERCENT = {COVERED: 11.0, INFERRED: 16.0}
NAMES = {COVERED: "World atlas", INFERRED: "World atlas, inferred from cloud and rain maps"}
AT_SEA = "This point is on the open sea, where we have no weather. Choose a spot on land."
# A year with its sun and sky takes 1 to 3 MB.
YEARS_KEPT = 16


@dataclass(frozen=True, eq=False)
class AtlasMonths:
    site: Site
    provenance: Provenance
    ghi_kwh_m2: Array  # twelve totals
    air_temp_c: Array  # twelve means
    wind_m_s: float  # the year's mean, 10 m above the ground
    # The air's extremes over nine years. A typical year does not reach them, so size strings by these.
    coldest_c: float
    hottest_c: float


def atlas_months(latitude: float, longitude: float) -> AtlasMonths:
    maps = load_maps()
    coverage = int(maps["coverage"].codes[maps["coverage"].cell(latitude, longitude)])
    if coverage == OPEN_SEA:
        raise InputError("location", AT_SEA)
    here = {name: world.at(latitude, longitude) for name, world in maps.items()}
    altitude_m = max(float(lookup_altitude(latitude, longitude)), 0.0)  # on a coast the map may give the sea bed
    above_air_kwh_m2 = monthly_above_air_kwh_m2(latitude)
    months = above_air_kwh_m2 * here["clearness_season"]
    mean_c = float(here["sea_level_temp_c"]) - LAPSE_K_PER_M * altitude_m
    season_k = here["temp_season_k"] - np.average(here["temp_season_k"], weights=DAYS_IN_MONTH)
    return AtlasMonths(
        site=Site(latitude, longitude, region_of(latitude, longitude).utc_offset_hours, altitude_m),
        provenance=Provenance("atlas", NAMES[coverage], UNCERTAINTY_PERCENT[coverage], CREDIT),
        ghi_kwh_m2=months / months.sum() * here["clearness"] * above_air_kwh_m2.sum(),
        air_temp_c=mean_c + season_k,
        wind_m_s=float(here["wind_m_s"]),
        coldest_c=mean_c + float(season_k.min() - here["cold_snap_k"]),
        hottest_c=mean_c + float(season_k.max() + here["heat_wave_k"]),
    )


@lru_cache(maxsize=YEARS_KEPT)
def atlas_year(latitude: float, longitude: float) -> WeatherYear:
    """Seeded by the point's cell, so that one point always gets one year and neighbours share their dull days."""
    months = atlas_months(latitude, longitude)
    coverage = load_maps()["coverage"]
    seed = int(np.ravel_multi_index(coverage.cell(latitude, longitude), coverage.codes.shape))
    return synthetic_year(months.site, months.provenance, months.ghi_kwh_m2, months.air_temp_c, seed, months.wind_m_s)


def monthly_above_air_kwh_m2(latitude: float | Array) -> Array:
    """Twelve totals on a level plane above the air, on the last axis."""
    day, phi = np.arange(1, 366), np.asarray(latitude)[..., None]
    delta = declination(day)
    sunset = sunset_hour_angle(phi, delta)
    height = cos_deg(phi) * cos_deg(delta) * sin_deg(sunset) + np.radians(sunset) * sin_deg(phi) * sin_deg(delta)
    return np.add.reduceat(24 / np.pi * extraterrestrial_w_m2(day) / 1000 * height.clip(0), MONTH_START_DAY, axis=-1)
