import numpy as np

from app.physics.calendar import Array

_PVWATTS_REFERENCE_EFFICIENCY = 0.9637


def converted_w(dc_w: Array, efficiency: float, rated_ac_w: float | None) -> Array:
    """AC power before clipping. With a rating, efficiency follows the load by the PVWatts curve.

    pvlib's form of that curve also clips, which would hide the clipping loss.
    """
    if rated_ac_w is None:
        return dc_w * efficiency
    load = (dc_w * (efficiency / rated_ac_w)).clip(1e-9, 1)
    curve = (0.9858 - 0.0162 * load - 0.0059 / load) * (efficiency / _PVWATTS_REFERENCE_EFFICIENCY)
    return dc_w * np.clip(curve, 0, 1)
