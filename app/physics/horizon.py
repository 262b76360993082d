"""Shade from a skyline: 360 heights in degrees, one for each degree of azimuth from north."""

from collections.abc import Sequence

import numpy as np

from app.physics.calendar import Array
from app.physics.radiation import Components, Plane, PlaneLight, perez
from app.physics.sky import Sky
from app.physics.sun import cos_deg, sin_deg, unit_vector

AZIMUTHS = np.arange(360.0)
LEVEL = unit_vector(0, 0)

# The sky as patches, for the share of its diffuse light that a skyline hides.
_PATCH_HEIGHT, _PATCH_WIDTH = 3, 5
_PATCH_BOTTOM, _PATCH_LEFT = np.meshgrid(np.arange(0, 90, _PATCH_HEIGHT), np.arange(0, 360, _PATCH_WIDTH))
_PATCH_ELEVATION = _PATCH_BOTTOM.ravel() + _PATCH_HEIGHT / 2
_PATCHES = unit_vector(90 - _PATCH_ELEVATION, _PATCH_LEFT.ravel() + _PATCH_WIDTH // 2) * cos_deg(_PATCH_ELEVATION)


def profile_skyline(heights: Sequence[float]) -> Array:
    """From heights that are evenly spaced clockwise from north."""
    if not heights:
        return np.zeros(360)
    return np.interp(AZIMUTHS, np.linspace(0, 360, len(heights), endpoint=False), heights, period=360)


def obstacle_skyline(azimuth: float, height_m: float, distance_m: float, width_m: float) -> Array:
    """A wall that stands square to the line of sight, with its middle at `azimuth`."""
    across, along = sin_deg(AZIMUTHS - azimuth), cos_deg(AZIMUTHS - azimuth)
    hits = (along > 0) & (np.abs(across) * distance_m <= along * width_m / 2)
    return np.where(hits, np.degrees(np.arctan2(height_m * along, distance_m)), 0)


class Shade:
    """What one skyline leaves of one sky."""

    def __init__(self, sky: Sky, skyline: Array) -> None:
        self.sky = sky
        rows = np.clip((skyline[:, None] - _PATCH_BOTTOM[0]) / _PATCH_HEIGHT, 0, 1)
        self._open_patches = 1 - rows.reshape(-1, _PATCH_WIDTH, rows.shape[1]).mean(axis=1).ravel()

        elevation, azimuth = sky.sun_track
        risen = elevation > 0
        hidden = risen & (elevation < skyline[np.rint(azimuth).astype(int) % 360])
        self.direct_share = 1 - hidden.sum(axis=0) / np.maximum(risen.sum(axis=0), 1)

        level = perez(sky, Plane(0, 0), 0)
        assert level.components is not None
        level_w_m2 = level.components.direct * self.direct_share + level.components.sky * self.sky_share(LEVEL)
        self.ground_share = level_w_m2 / np.maximum(level.poa_w_m2, 1e-9)

    def sky_share(self, normals: Array) -> Array:
        """Of an even sky's light, for one normal or for rows of them."""
        seen = np.maximum(normals @ _PATCHES, 0)
        return seen @ self._open_patches / seen.sum(axis=-1)

    def cast(self, light: PlaneLight, plane: Plane, albedo: float) -> PlaneLight:
        """A model without components loses the same share of each hour as Perez does."""
        parts = light.components
        if parts is None:
            open_light = perez(self.sky, plane, albedo)
            share = self.cast(open_light, plane, albedo).poa_w_m2 / np.maximum(open_light.poa_w_m2, 1e-9)
            return PlaneLight(light.poa_w_m2 * share)
        # A tracker looks all round, so it gets the level plane's share of the sky.
        sky_share = self.sky_share(plane.normal if plane.normal.ndim == 1 else LEVEL)
        return PlaneLight.of(
            Components(
                parts.direct * self.direct_share,
                parts.sky * sky_share,
                parts.ground * self.ground_share,
                parts.cos_incidence,
            )
        )
