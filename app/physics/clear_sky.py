"""A cloudless day by the ASHRAE model, with the yearly fits of its constants in Masters's textbook."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.physics.calendar import Array
from app.physics.sun import SunPosition, cos_deg, sin_deg


@dataclass(frozen=True)
class ClearSky:
    beam_w_m2: Array
    diffuse_w_m2: Array
    reflected_w_m2: Array

    @property
    def total_w_m2(self) -> Array:
        return self.beam_w_m2 + self.diffuse_w_m2 + self.reflected_w_m2


def apparent_flux_w_m2(day: ArrayLike) -> Array:
    return 1160 + 75 * sin_deg(360 * (np.asarray(day) - 275) / 365)


def optical_depth(day: ArrayLike) -> Array:
    return 0.174 + 0.035 * sin_deg(360 * (np.asarray(day) - 100) / 365)


def diffuse_factor(day: ArrayLike) -> Array:
    return 0.095 + 0.04 * sin_deg(360 * (np.asarray(day) - 100) / 365)


def beam_normal_w_m2(day: ArrayLike, sun: SunPosition) -> Array:
    air_mass = 1 / np.maximum(sun.cos_zenith, 1e-3)
    return np.where(sun.zenith < 90, apparent_flux_w_m2(day) * np.exp(-optical_depth(day) * air_mass), 0)


def clear_sky_on_plane(
    day: ArrayLike, sun: SunPosition, tilt: ArrayLike, azimuth: ArrayLike, albedo: float
) -> ClearSky:
    """`day` is the day of the year, from 1. Tilt and azimuth may be arrays, as a tracker's are."""
    beam_w_m2, factor = beam_normal_w_m2(day, sun), diffuse_factor(day)
    cos_tilt = cos_deg(tilt)
    sideways = sin_deg(sun.zenith) * sin_deg(tilt) * cos_deg(sun.azimuth - np.asarray(azimuth))
    return ClearSky(
        beam_w_m2=beam_w_m2 * np.maximum(sun.cos_zenith * cos_tilt + sideways, 0),
        diffuse_w_m2=factor * beam_w_m2 * (1 + cos_tilt) / 2,
        reflected_w_m2=albedo * beam_w_m2 * (np.maximum(sun.cos_zenith, 0) + factor) * (1 - cos_tilt) / 2,
    )
