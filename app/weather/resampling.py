import numpy as np

from app.physics.calendar import Array


def delayed(values: Array, hours: float) -> Array:
    """Hourly means moved later by a fraction of an hour, around the ends. The total is kept."""
    if not hours:
        return values
    neighbours = np.roll(values, 1 if hours > 0 else -1)
    return values + abs(hours) * np.nan_to_num(neighbours - values)
