"""The recipe: GLDAS gives most of a year's level, MERRA-2 and ITU-R its seasons, and ITU-R what they both lack."""

import numpy as np
from scipy import ndimage

from app.physics.calendar import DAYS_IN_MONTH, MONTH_START_DAY, Array
from app.physics.sun import cos_deg, declination
from app.weather.atlas import monthly_above_air_kwh_m2
from app.weather.atlas_grid import COVERED, INFERRED, LAPSE_K_PER_M, OPEN_SEA, WorldMap
from scripts.build_atlas import sources
from scripts.build_atlas.grids import (
    FINE_DEGREES,
    Mask,
    cell_points_km,
    centres,
    distances_km,
    extend,
    points_km,
    regression,
    regrid,
)

CLEARNESS_SEASON_DEGREES = 1.0
TEMP_SEASON_DEGREES = 0.5
# From a cell's centre, so every point within 15 km of land is served.
OFFSHORE_KM = 38.0
COVERED_KM = 100.0
GLDAS_REACH_KM = 300.0
MERRA_REACH_KM = 800.0
# From `python -m scripts.fit_weather`: MERRA-2's weight in the year's clearness, and the powers of
# `season_clues` whose product is a month's clearness over the year's.
MERRA_WEIGHT = 0.082
SEASON_EXPONENTS = (0.637, -0.042, 0.082)
MEAN_PER_RMS_WIND = np.sqrt(np.pi) / 2  # of Rayleigh's distribution
_DRY_MONTH_MM = 20
_LOWEST_NOON_HEIGHT = 0.1
_SMALL_ISLAND_CELLS = 60
_ATOLL_WATERS_CELLS = 200
_LAND_BLOCK_CELLS = 6


def build_maps() -> dict[str, WorldMap]:
    coverage = _coverage()
    wanted = _widened(coverage != OPEN_SEA, FINE_DEGREES)
    temp_c = sources.monthly_temp_c(FINE_DEGREES)
    mean_c = np.average(temp_c, axis=-1, weights=DAYS_IN_MONTH)
    season_k = temp_c - mean_c[..., None]
    gldas_mean_c, altitude_m = sources.gldas("T_ambient_mean"), sources.altitude_m()

    def as_on_islands(known: Array) -> Array:
        guess = regression(known, [np.ptp(season_k, axis=-1)], small_islands().astype(float))
        return extend(known, guess, wanted, GLDAS_REACH_KM)

    # ITU-R's temperatures belong to a smoother terrain than ours.
    itu_sea_level_c = mean_c + LAPSE_K_PER_M * ndimage.gaussian_filter(altitude_m, 2, mode=("nearest", "wrap"))
    values = {
        "clearness": yearly_clearness(blended_clearness(), wanted),
        "clearness_season": np.exp(np.tensordot(SEASON_EXPONENTS, season_clues(), axes=1)),
        "sea_level_temp_c": extend(gldas_mean_c + LAPSE_K_PER_M * altitude_m, itu_sea_level_c, wanted, GLDAS_REACH_KM),
        "temp_season_k": regrid(season_k, TEMP_SEASON_DEGREES) * _widened(wanted, TEMP_SEASON_DEGREES)[..., None],
        "wind_m_s": as_on_islands(sources.gldas("wind_speed_rms") * MEAN_PER_RMS_WIND),
        "cold_snap_k": as_on_islands(gldas_mean_c + season_k.min(axis=-1) - sources.gldas("T_ambient_min")),
        "heat_wave_k": as_on_islands(sources.gldas("T_ambient_max") - gldas_mean_c - season_k.max(axis=-1)),
    }
    return {"coverage": WorldMap(coverage.astype(np.uint8), 0, 1)} | {
        name: WorldMap.of(world) for name, world in values.items()
    }


def blended_clearness() -> Array:
    return gldas_clearness() * np.exp(MERRA_WEIGHT * merra_excess())


def gldas_clearness() -> Array:
    return sources.gldas("GHI_mean") * 365 / yearly_above_air_kwh_m2()


def merra_excess() -> Array:
    """The logarithm of MERRA-2's yearly radiation over GLDAS's. It fades to 0 beyond MERRA-2's cells."""
    degrees = CLEARNESS_SEASON_DEGREES
    sun = monthly_above_air_kwh_m2(centres(degrees)[0])[:, None]
    merra = regrid((sources.merra_clearness(degrees) * sun).sum(axis=-1) / sun.sum(axis=-1), FINE_DEGREES)
    gldas = gldas_clearness()
    return extend(np.log(merra / gldas), np.zeros(1), _widened(np.isfinite(gldas), FINE_DEGREES), GLDAS_REACH_KM)


def yearly_above_air_kwh_m2() -> Array:
    return monthly_above_air_kwh_m2(centres(FINE_DEGREES)[0]).sum(axis=-1, keepdims=True)


def small_islands() -> Mask:
    """GLDAS's cells on land of under about 40,000 km²."""
    return _small_patches(np.isfinite(sources.gldas("GHI_mean")), _SMALL_ISLAND_CELLS)


def yearly_clearness(known: Array, wanted: Mask) -> Array:
    """Where it is not known: what the known cells show for such latitude, rain, cloud, height and cold."""
    cos_latitude = cos_deg(centres(FINE_DEGREES)[0])[:, None]
    mean_c = sources.monthly_temp_c(FINE_DEGREES).mean(axis=-1)
    predictors = [
        cos_latitude,
        np.sqrt(sources.monthly_rain_mm(FINE_DEGREES)).mean(axis=-1),
        np.sqrt(sources.cloud_water_kg_m2(FINE_DEGREES)),
        sources.altitude_m(),
        mean_c,
        np.minimum(mean_c, 0),
    ]
    return extend(known, np.exp(regression(np.log(known), predictors, cos_latitude)), wanted, GLDAS_REACH_KM)


def season_clues() -> list[Array]:
    """The logarithms of MERRA-2's clearness, of the rain and of the sun's height, each about its yearly mean.

    Where MERRA-2 has no cell, it is inferred from the other two.
    """
    degrees = CLEARNESS_SEASON_DEGREES
    latitudes = centres(degrees)[0][:, None, None]
    sun = monthly_above_air_kwh_m2(latitudes[..., 0])
    weights = sun / sun.sum(axis=-1, keepdims=True)
    noon_height = cos_deg(latitudes - declination(MONTH_START_DAY + 15)).clip(_LOWEST_NOON_HEIGHT)
    merra, rain, height = (
        logarithm - (weights * logarithm).sum(axis=-1, keepdims=True)
        for logarithm in map(
            np.log, (sources.merra_clearness(degrees), sources.monthly_rain_mm(degrees) + _DRY_MONTH_MM, noon_height)
        )
    )
    everywhere = np.ones(merra.shape[:2], bool)
    merra = extend(merra, regression(merra, [rain, height], weights), everywhere, MERRA_REACH_KM)
    return [merra, rain, np.broadcast_to(height, merra.shape)]


def _coverage() -> Array:
    land, size = sources.land(), _LAND_BLOCK_CELLS
    blocks = land.reshape(-1, size, land.shape[1]).any(axis=1).reshape(len(land) // size, -1, size).any(axis=2)
    shores = blocks & ~ndimage.binary_erosion(blocks)
    coasts = np.vstack([cell_points_km(shores), points_km(*sources.towns())])
    in_reach = np.isfinite(distances_km(coasts, OFFSHORE_KM)) | (regrid(np.array(blocks, np.float32), FINE_DEGREES) > 0)
    # Some inhabited atolls are in neither list, but their waters show them. Large waters are gulfs or claims.
    in_reach |= _small_patches(sources.territorial_waters(~in_reach), _ATOLL_WATERS_CELLS)
    covered = np.isfinite(distances_km(cell_points_km(np.isfinite(sources.gldas("GHI_mean"))), COVERED_KM))
    return np.select([~in_reach, covered], [OPEN_SEA, COVERED], INFERRED)


def _small_patches(cells: Mask, most_cells: int) -> Mask:
    patch = ndimage.label(cells, np.ones((3, 3)))[0]
    return cells & (np.bincount(patch.ravel())[patch] <= most_cells)


def _widened(cells: Mask, degrees: float) -> Mask:
    """On the grid of `degrees`, with the neighbours that interpolation reads."""
    return ndimage.maximum_filter(regrid(cells.astype(np.float32), degrees) > 0, size=3, mode=("nearest", "wrap"))
