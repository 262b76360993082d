"""A module with some of its cells in shade, with and without bypass diodes."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from app.physics.calendar import Array
from app.physics.diode.circuit import Circuit

BYPASS_V = -0.6
# Stands for no shunt at all, where a dark cell would block any current at an infinite voltage.
_OPEN_SHUNT_OHM = 1e7
_SAMPLES = 300


@dataclass(frozen=True)
class Curve:
    """Both arrays are in the order of rising current."""

    voltage_v: Array
    current_a: Array

    def current_at(self, voltage_v: Array) -> Array:
        return np.interp(voltage_v, self.voltage_v[::-1], self.current_a[::-1])

    def voltage_at(self, current_a: Array) -> Array:
        return np.interp(current_a, self.current_a, self.voltage_v)

    def generating(self, count: int) -> tuple[Array, Array]:
        """Even steps of voltage from short circuit to open circuit, and their currents."""
        voltage_v = np.linspace(0, max(np.interp(0, self.current_a, self.voltage_v), 0), count)
        return voltage_v, np.maximum(self.current_at(voltage_v), 0)


def bypass_groups(cells: int, diodes: int) -> list[NDArray[np.int_]]:
    """The positions along a string that each diode spans."""
    return np.array_split(np.arange(cells), min(diodes, cells))


def shaded_curves(module: Circuit, shaded: NDArray[np.bool_], shade: float, diodes: int) -> tuple[Curve, Curve]:
    """The curve with bypass diodes and the one without.

    `shaded` has a row for each parallel string of cells, and `shade` is the share of light that those cells
    lose. The strings are joined at each diode, as in a half-cell module. Cells do not break down in reverse.
    """
    strings, cells = shaded.shape
    lit = replace(module, rsh_ohm=min(module.rsh_ohm, _OPEN_SHUNT_OHM)).wired(1 / cells, 1 / strings)
    dim = replace(lit, iph_a=lit.iph_a * (1 - shade))
    # Even steps in current and in each kind of cell's voltage resolve both the flat and the steep stretches.
    cell_v = np.linspace(0, float(lit.voltage_v(0.0)), _SAMPLES)
    even_a = np.linspace(-lit.iph_a, lit.iph_a, _SAMPLES)
    string_a = np.unique([even_a, lit.current_a(cell_v), dim.current_a(cell_v)])
    lit_v, dim_v = lit.voltage_v(string_a), dim.voltage_v(string_a)

    def group_curve(positions: NDArray[np.int_]) -> Curve:
        dim_counts = shaded[:, positions].sum(axis=1)
        return _in_parallel([Curve(count * dim_v + (len(positions) - count) * lit_v, string_a) for count in dim_counts])

    groups = [group_curve(positions) for positions in bypass_groups(cells, diodes)]
    current_a = np.unique([group.current_a for group in groups])
    group_v = np.array([group.voltage_at(current_a) for group in groups])
    return Curve(np.maximum(group_v, BYPASS_V).sum(axis=0), current_a), Curve(group_v.sum(axis=0), current_a)


def _in_parallel(curves: list[Curve]) -> Curve:
    voltage_v = np.sort(np.concatenate([curve.voltage_v for curve in curves]))[::-1]
    return Curve(voltage_v, np.sum([curve.current_at(voltage_v) for curve in curves], axis=0))
