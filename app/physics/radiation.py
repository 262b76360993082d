"""Radiation on a tilted plane, for the lit hours of a Sky."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.physics.calendar import Array
from app.physics.sky import Sky
from app.physics.sun import unit_vector


@dataclass(frozen=True)
class Plane:
    """Degrees. A tracker has one tilt and one azimuth for each lit hour."""

    tilt: float | Array
    azimuth: float | Array

    @cached_property
    def normal(self) -> Array:
        if isinstance(self.tilt, np.ndarray) or isinstance(self.azimuth, np.ndarray):
            return unit_vector(self.tilt, self.azimuth)
        # Plain floats are many times faster than NumPy's for a single plane.
        tilt, azimuth = math.radians(self.tilt), math.radians(self.azimuth)
        return np.array([math.sin(tilt) * math.sin(azimuth), math.sin(tilt) * math.cos(azimuth), math.cos(tilt)])

    def cos_incidence(self, sky: Sky) -> Array:
        if self.normal.ndim == 1:
            return self.normal @ sky.direction
        return (self.normal * sky.direction).sum(axis=0)


@dataclass(frozen=True)
class Components:
    """W/m² on the plane. The bright sky around the sun counts as direct: it is shaded and reflected alike."""

    direct: Array
    sky: Array
    ground: Array
    cos_incidence: Array


@dataclass(frozen=True)
class PlaneLight:
    poa_w_m2: Array
    components: Components | None = None  # Olmo has none

    @classmethod
    def of(cls, components: Components) -> "PlaneLight":
        return cls(components.direct + components.sky + components.ground, components)


def olmo_w_m2(ghi_w_m2: Array, clearness: Array, cos_incidence: Array, zenith_squared: Array, albedo: float) -> Array:
    """Olmo, Vida, Foyo, Castro-Díez and Alados-Arboledas (1999), with the sun up. The zenith is in radians."""
    incidence = np.arccos(cos_incidence.clip(-1, 1))
    ground_gain = 1 + albedo / 2 - albedo / 2 * cos_incidence  # 1 + ρ sin²(θ/2)
    return ghi_w_m2 * np.exp(clearness * (zenith_squared - incidence * incidence)) * ground_gain


def olmo(sky: Sky, plane: Plane, albedo: float) -> PlaneLight:
    sunlit = olmo_w_m2(sky.ghi_w_m2, sky.clearness, plane.cos_incidence(sky), sky.zenith_squared, albedo)
    twilight = sky.ghi_w_m2 * ((1 + plane.normal[2]) / 2)
    return PlaneLight(np.where(sky.sun_is_up, sunlit, twilight))


def perez(sky: Sky, plane: Plane, albedo: float) -> PlaneLight:
    """Perez et al. (1990), all-sites coefficients, as pvlib computes it."""
    parts, cos_tilt = sky.parts, plane.normal[2]
    cos_incidence = np.maximum(plane.cos_incidence(sky), 0)
    diffuse = parts.isotropic * ((1 + cos_tilt) / 2) + parts.horizon_band * np.sqrt(1 - cos_tilt**2)
    return PlaneLight.of(
        Components(
            direct=(parts.dni + parts.circumsolar) * cos_incidence,
            sky=np.maximum(diffuse, 0),
            ground=sky.ghi_w_m2 * (albedo * (1 - cos_tilt) / 2),
            cos_incidence=cos_incidence,
        )
    )


RADIATION_MODELS: dict[str, Callable[[Sky, Plane, float], PlaneLight]] = {"olmo": olmo, "perez": perez}
