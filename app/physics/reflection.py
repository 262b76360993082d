"""The light that a module's glass lets through."""

import numpy as np
from pvlib import iam

from app.physics.calendar import Array
from app.physics.radiation import Plane, PlaneLight

FLAT_REFLECTION_PERCENT = 3.0
# Martin and Ruiz's angular loss coefficient for clean glass, as PVGIS uses it.
_ANGULAR_LOSS = 0.16
_TILTS = np.linspace(0, 180, 361)
_DIFFUSE_SHARES = iam.martin_ruiz_diffuse(_TILTS, a_r=_ANGULAR_LOSS)


def direct_share(cos_incidence: Array) -> Array:
    """pvlib's martin_ruiz, from the cosine that we already have."""
    return (1 - np.exp(cos_incidence / -_ANGULAR_LOSS)) / (1 - np.exp(-1 / _ANGULAR_LOSS))


def transmitted_share(light: PlaneLight, plane: Plane, reflection_percent: float | None) -> float | Array:
    """By angle where the model knows where its light comes from and no flat figure is given."""
    parts = light.components
    if reflection_percent is not None or parts is None:
        return 1 - (FLAT_REFLECTION_PERCENT if reflection_percent is None else reflection_percent) / 100
    transmitted = (
        parts.direct * direct_share(parts.cos_incidence)
        + parts.sky * np.interp(plane.tilt, _TILTS, _DIFFUSE_SHARES["sky"])
        + parts.ground * np.interp(plane.tilt, _TILTS, _DIFFUSE_SHARES["ground"])
    )
    return transmitted / np.maximum(light.poa_w_m2, 1e-9)
