"""A battery that stores what is left over and covers what is lacking, for a year that repeats."""

import numpy as np

from app.physics.calendar import Array


def cycle(
    surplus_kwh: Array, deficit_kwh: Array, capacity_kwh: float, power_kw: float, round_trip: float
) -> tuple[Array, Array]:
    """The energy into and out of the battery in each hour. Within an hour it charges first.

    Half of the loss falls on each way. The year ends at the charge that it starts with.
    """
    capacity_kwh *= round_trip**0.5  # from here on, a level is the energy that it will deliver
    offered = np.minimum(surplus_kwh, power_kw) * round_trip
    wanted = np.minimum(deficit_kwh, power_kw)
    level = _levels_before(offered - wanted, np.zeros_like(wanted), np.maximum(capacity_kwh - wanted, 0))
    stored = np.minimum(offered, np.maximum(capacity_kwh - level, 0))
    return np.minimum(stored / round_trip, surplus_kwh), np.minimum(wanted, level + stored)


def _levels_before(change: Array, low: Array, high: Array) -> Array:
    """The level before each step of `level = clip(level + change, low, high)`, in a closed loop.

    Two such steps make one step of the same form, so halving the series again and again
    replaces a Python loop over 8760 hours with 14 rounds of array work.
    """
    count = len(change)
    if count == 1:
        return high if change[0] > 0 else low
    if count % 2:
        change, low, high = np.append(change, 0), np.append(low, -np.inf), np.append(high, np.inf)

    def after_second(level: Array) -> Array:
        return np.minimum(np.maximum(level + change[1::2], low[1::2]), high[1::2])

    levels = np.empty(len(change))
    levels[::2] = _levels_before(change[::2] + change[1::2], after_second(low[::2]), after_second(high[::2]))
    levels[1::2] = np.minimum(np.maximum(levels[::2] + change[::2], low[::2]), high[::2])
    return levels[:count]
