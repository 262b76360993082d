"""The summed radiation of many fixed planes at once: fast forms of the models in radiation.py."""

from collections.abc import Callable

import numpy as np

from app.physics.calendar import Array
from app.physics.horizon import Shade
from app.physics.sky import Sky
from app.physics.sun import unit_vector

# Small enough that a block of planes by hours stays in the processor's cache.
_PLANES_PER_BLOCK = 18


def _sum_in_blocks(normals: Array, sky: Sky, weights: Array, response: Callable[[Array], Array]) -> Array:
    """Σ over hours of response(cos incidence) × weights, for each normal. `response` may work in place."""
    direction, weights = sky.direction.astype(np.float32), weights.astype(np.float32)
    blocks = np.split(normals.astype(np.float32), range(_PLANES_PER_BLOCK, len(normals), _PLANES_PER_BLOCK))
    return np.concatenate([response(block @ direction) @ weights for block in blocks]).astype(np.float64)


def _perez_totals(sky: Sky, normals: Array, albedo: float, counted: Array, shade: Shade | None = None) -> Array:
    parts, cos_tilt = sky.parts, normals[:, 2]
    direct_share, sky_share, ground_share = (
        (shade.direct_share, shade.sky_share(normals), shade.ground_share) if shade else (1.0, 1.0, 1.0)
    )
    weights = (parts.dni + parts.circumsolar) * counted * direct_share
    direct = _sum_in_blocks(normals, sky, weights, lambda cosine: np.maximum(cosine, 0, out=cosine))
    # The sky's own light depends on the tilt alone.
    cosines, tilt_index = np.unique(cos_tilt, return_inverse=True)
    diffuse = np.outer((1 + cosines) / 2, parts.isotropic) + np.outer(np.sqrt(1 - cosines**2), parts.horizon_band)
    ground = (sky.ghi_w_m2 * ground_share) @ counted * albedo * (1 - cos_tilt) / 2
    return direct + (np.maximum(diffuse, 0) @ counted)[tilt_index] * sky_share + ground


def _olmo_totals(sky: Sky, normals: Array, albedo: float, counted: Array) -> Array:
    minus_clearness = -sky.clearness.astype(np.float32)

    def fading(cosine: Array) -> Array:
        angle = np.arccos(cosine.clip(-1, 1, out=cosine), out=cosine)
        angle *= angle
        angle *= minus_clearness
        return np.exp(angle, out=angle)

    facing_sun = sky.ghi_w_m2 * np.exp(sky.clearness * sky.zenith_squared) * counted * sky.sun_is_up
    # The ground's term is linear in the normal, so it comes from the same product.
    sums = _sum_in_blocks(normals, sky, np.vstack([facing_sun, facing_sun * sky.direction]).T, fading)
    twilight = (sky.ghi_w_m2 * ~sky.sun_is_up) @ counted * (1 + normals[:, 2]) / 2
    return (1 + albedo / 2) * sums[:, 0] - albedo / 2 * (sums[:, 1:] * normals).sum(axis=1) + twilight


_TOTALS: dict[str, Callable[[Sky, Array, float, Array], Array]] = {"olmo": _olmo_totals, "perez": _perez_totals}


def plane_totals_kwh_m2(
    model: str, sky: Sky, tilts: Array, azimuths: Array, albedo: float, counted: Array, shade: Shade | None = None
) -> Array:
    """One row per tilt and one column per azimuth. `counted` is 1 for each lit hour to sum, else 0."""
    normals = unit_vector(*np.meshgrid(tilts, azimuths, indexing="ij")).reshape(3, -1).T
    totals = _TOTALS[model](sky, normals, albedo, counted)
    if shade:
        unshaded = np.maximum(_perez_totals(sky, normals, albedo, counted), 1e-9)
        totals *= _perez_totals(sky, normals, albedo, counted, shade) / unshaded
    return totals.reshape(len(tilts), len(azimuths)) / 1000
