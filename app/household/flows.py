"""Where each hour's energy goes: the home, the battery or the grid."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.physics import battery
from app.physics.calendar import HOURS, Array

# Within an hour a home draws a steady base with short peaks on top.
# In five real meter exports the quietest twentieth of the hours is about this share of the mean.
STEADY_SHARE = 0.25
NOTHING = np.zeros(HOURS)
NOTHING.setflags(write=False)


@dataclass(frozen=True)
class Use:
    """kWh in each hour. The swinging part is only known as a mean, and is taken as exponentially distributed."""

    steady_kwh: Array
    swinging_kwh: Array | None = None

    def plus_steady(self, more_kwh: Array) -> "Use":
        return Use(self.steady_kwh + more_kwh, self.swinging_kwh)

    @cached_property
    def total_kwh(self) -> Array:
        return self.steady_kwh if self.swinging_kwh is None else self.steady_kwh + self.swinging_kwh

    def covered_kwh(self, solar_kwh: Array) -> Array:
        """The expected lesser of the solar power and the load."""
        steady = np.minimum(solar_kwh, self.steady_kwh)
        if self.swinging_kwh is None:
            return steady
        exponent = np.maximum((steady - solar_kwh) / (self.swinging_kwh + 1e-12), -50)
        return np.minimum(steady + self.swinging_kwh * (1 - np.exp(exponent)), solar_kwh)


@dataclass(frozen=True)
class HourlyFlows:
    """kWh. solar = direct + battery_in + exported + curtailed, and use = direct + battery_out + imported."""

    solar: Array
    use: Array
    direct: Array
    imported: Array
    exported: Array
    battery_in: Array
    battery_out: Array
    curtailed: Array

    @classmethod
    def between(cls, solar_kwh: Array, use: Use) -> "HourlyFlows":
        direct, total = use.covered_kwh(solar_kwh), use.total_kwh
        return cls(
            solar_kwh, total, direct, np.maximum(total - direct, 0), solar_kwh - direct, NOTHING, NOTHING, NOTHING
        )

    def with_battery(self, use: Use, capacity_kwh: float, power_kw: float, round_trip: float) -> "HourlyFlows":
        if capacity_kwh == 0:
            return self
        # A peak above the battery's power comes from the grid, even in an hour whose mean is below it.
        within_reach = (use.covered_kwh(self.solar + power_kw) - self.direct).clip(0, self.imported)
        into, out = battery.cycle(self.exported, within_reach, capacity_kwh, power_kw, round_trip)
        return replace(
            self, battery_in=into, battery_out=out, exported=self.exported - into, imported=self.imported - out
        )

    def with_export_cap(self, cap_kw: float | None) -> "HourlyFlows":
        if cap_kw is None:
            return self
        exported = np.minimum(self.exported, cap_kw)
        return replace(self, exported=exported, curtailed=self.exported - exported)
