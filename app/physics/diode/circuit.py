"""The equivalent circuit, and the points on its curve."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pvlib import pvsystem

from app.physics.calendar import Array

_MAX_NEWTON_STEPS = 40
# In units of `a`. Power is stationary at the point sought, so its error is about the square of what is left.
_SMALL_STEP = 1e-2


@dataclass(frozen=True)
class Circuit:
    """Each parameter is a number, or an array with one value for each light and temperature."""

    iph_a: Any
    i0_a: Any
    rs_ohm: Any
    rsh_ohm: Any  # infinite in the four-parameter model
    a_v: Any  # ideality × cells in series × kT/q

    @property
    def negative_parts(self) -> list[str]:
        """What makes the circuit unphysical, if anything."""
        parts = {"series resistance": self.rs_ohm, "shunt resistance": self.rsh_ohm, "saturation current": self.i0_a}
        return [name for name, value in parts.items() if np.any(value < 0)]

    def current_a(self, voltage_v: ArrayLike) -> Array:
        if self.negative_parts:
            return self._meet_line(1, 0, voltage_v)[1]
        return pvsystem.i_from_v(voltage_v, self.iph_a, self.i0_a, self.rs_ohm, self.rsh_ohm, self.a_v)

    def voltage_v(self, current_a: ArrayLike) -> Array:
        if self.negative_parts:
            return self._meet_line(0, 1, current_a)[0]
        return pvsystem.v_from_i(current_a, self.iph_a, self.i0_a, self.rs_ohm, self.rsh_ohm, self.a_v)

    def _meet_line(self, per_volt: float, per_ampere: float, total: ArrayLike) -> tuple[Array, Array]:
        """The point where per_volt · V + per_ampere · I = total, or NaN. pvlib takes no negative resistance."""
        x = np.log1p(self.iph_a / self.i0_a) - per_volt * 3
        for _ in range(_MAX_NEWTON_STEPS):
            current_a = self.iph_a - self.i0_a * np.expm1(x) - self.a_v * x / self.rsh_ohm
            voltage_v = self.a_v * x - current_a * self.rs_ohm
            fall_a = self.i0_a * np.exp(x) + self.a_v / self.rsh_ohm
            slope = per_volt * (self.a_v + fall_a * self.rs_ohm) - per_ampere * fall_a
            step = (total - per_volt * voltage_v - per_ampere * current_a) / slope
            x = x + step
        unsettled = np.where(np.abs(step) < 1e-9, 0, np.nan)
        return voltage_v + unsettled, current_a + unsettled

    def wired(self, series: float, parallel: float) -> Self:
        """Equal units in series and in parallel. Fractions take a module apart into its cells."""
        ratio = series / parallel
        return type(self)(
            self.iph_a * parallel, self.i0_a * parallel, self.rs_ohm * ratio, self.rsh_ohm * ratio, self.a_v * series
        )

    def on_resistor(self, load_ohm: ArrayLike) -> tuple[Array, Array]:
        """Voltage and current. The load is more series resistance in a short circuit."""
        current_a = replace(self, rs_ohm=self.rs_ohm + np.asarray(load_ohm)).current_a(0.0)
        return current_a * np.asarray(load_ohm), current_a

    def slope_ohm(self, voltage_v: float, current_a: float) -> float:
        """−dV/dI at a point of the curve."""
        diode_a = self.i0_a * np.exp((voltage_v + current_a * self.rs_ohm) / self.a_v)
        return float(self.rs_ohm + 1 / (diode_a / self.a_v + 1 / self.rsh_ohm))

    def max_power_point(self) -> tuple[Array, Array]:
        """Voltage and current; equal to pvlib's solvers, and quick enough for a year in every request.

        Newton's method on x, the diode's voltage over `a`, from the ideal cell's maximum.
        """
        supply_a, shunt_a, series_per_a = self.iph_a + self.i0_a, self.a_v / self.rsh_ohm, 2 * self.rs_ohm / self.a_v
        x_open = np.log(supply_a / self.i0_a)
        x = x_open - np.log1p(x_open)
        for _ in range(_MAX_NEWTON_STEPS):
            diode_a = self.i0_a * np.exp(x)
            fall_a = diode_a + shunt_a  # −dI/dx
            current_a = supply_a - diode_a - shunt_a * x
            reach = current_a / fall_a
            step = (reach + series_per_a * current_a - x) / (2 + reach * diode_a / fall_a + series_per_a * fall_a)
            x = np.minimum(x + step, x_open)
            if np.max(np.abs(step), initial=0) < _SMALL_STEP:
                break
        current_a = supply_a - self.i0_a * np.exp(x) - shunt_a * x
        return self.a_v * x - current_a * self.rs_ohm, current_a

    def max_power_w(self) -> Array:
        voltage_v, current_a = self.max_power_point()
        return voltage_v * current_a
