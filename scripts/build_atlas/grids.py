"""Arithmetic on world maps, laid out as app.weather.atlas_grid describes."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from app.geo.distance import EARTH_RADIUS_KM
from app.physics.calendar import Array
from app.physics.sun import unit_vector

Mask = NDArray[np.bool_]
FINE_DEGREES = 0.25
_NEIGHBOURS = 24


def centres(degrees: float) -> tuple[Array, Array]:
    """The latitudes of the rows and the longitudes of the columns."""
    return np.arange(-90 + degrees / 2, 90, degrees), np.arange(-180 + degrees / 2, 180, degrees)


def resample(values: Array, latitudes: Array, longitudes: Array, onto: tuple[Array, Array]) -> Array:
    """Bilinear, from any grid with rising axes. It wraps at the date line; NaN spreads."""
    for axis, (known, wanted) in enumerate(zip((latitudes, longitudes), onto, strict=True)):
        if axis == 1:
            known, wanted = np.append(known, known[0] + 360), (wanted - known[0]) % 360 + known[0]
        position = np.interp(wanted, known, np.arange(len(known)))
        share = np.expand_dims(position % 1, [other for other in range(values.ndim) if other != axis])
        before, after = (values.take(side(position).astype(int), axis, mode="wrap") for side in (np.floor, np.ceil))
        values = before * (1 - share) + after * share
    return values


def regrid(values: Array, degrees: float) -> Array:
    return resample(values, *centres(180 / len(values)), centres(degrees))


def block_means(values: Array, cells: int) -> Array:
    return values.reshape(len(values) // cells, cells, -1, cells).mean(axis=(1, 3))


def points_km(latitudes: Array, longitudes: Array) -> Array:
    """Positions in space, between which straight distances know no poles and no date line."""
    return EARTH_RADIUS_KM * unit_vector(90 - latitudes, longitudes).T


def cell_points_km(cells: Mask) -> Array:
    latitudes, longitudes = centres(180 / len(cells))
    rows, columns = np.nonzero(cells)
    return points_km(latitudes[rows], longitudes[columns])


def distances_km(points: Array, limit_km: float) -> Array:
    """From each fine cell's centre to the nearest of the points; infinite beyond the limit."""
    world = np.ones([len(axis) for axis in centres(FINE_DEGREES)], bool)
    return KDTree(points).query(cell_points_km(world), distance_upper_bound=limit_km)[0].reshape(world.shape)


def extend(known: Array, guess: Array, wanted: Mask, reach_km: float) -> Array:
    """Fill the wanted cells that are NaN: the guess, corrected by its error in the known cells nearby.

    The correction fades with distance. Cells that are not wanted get one value, which packs to nothing.
    """
    has = np.isfinite(known.reshape(*wanted.shape, -1).sum(axis=-1))
    guess, gaps = np.broadcast_to(guess, known.shape), wanted & ~has
    away_km, nearest = KDTree(cell_points_km(has)).query(cell_points_km(gaps), _NEIGHBOURS)
    weights = away_km**-3 / (away_km**-3).sum(axis=1, keepdims=True) * np.exp(-((away_km / reach_km) ** 2))
    filled = known.copy()
    filled[gaps] = guess[gaps] + np.einsum("cn,cn...->c...", weights, (known - guess)[has][nearest])
    filled[~wanted] = filled[wanted].mean()
    return filled


def regression(target: Array, predictors: list[Array], weights: Array) -> Array:
    """The weighted least-squares fit to the target's known cells, evaluated everywhere."""
    columns = np.stack([np.broadcast_to(values, target.shape) for values in (np.ones(1), *predictors)], axis=-1)
    root = np.sqrt(np.broadcast_to(weights, target.shape))
    used = np.isfinite(target) & (root > 0)
    return columns @ np.linalg.lstsq(columns[used] * root[used, None], target[used] * root[used])[0]
