"""The curves that pass through a datasheet's three points with their maximum at the middle one.

Those are four conditions on five parameters, so there is one curve for each `a`. The exact methods differ
only in which of them they pick, and every search is over a bracket: none needs a starting value.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import Datasheet, NoFit

# Voc/a is about 25 for silicon. These run from a knee far sharper than any cell's to almost none.
SHARPEST_KNEE = 400.0
_KNEES = np.geomspace(SHARPEST_KNEE, 2, 30).tolist()


@dataclass(frozen=True)
class Member:
    """In terms that stay finite and continuous where the parameters stop being physical."""

    sheet: Datasheet
    a_v: float
    rs_ohm: float
    shunt_s: float  # 1/Rsh
    open_diode_a: float  # I₀ exp(Voc/a)

    def excess_a(self, voltage_v: float, current_a: float) -> float:
        """Zero if the point is on the curve."""
        below_open_v = self.sheet.voc_v - voltage_v - current_a * self.rs_ohm
        diode_a = self.open_diode_a * math.expm1(min(-below_open_v / self.a_v, 700))
        return self.shunt_s * below_open_v - diode_a - current_a

    def circuit(self) -> Circuit:
        i0_a = self.open_diode_a * math.exp(-self.sheet.voc_v / self.a_v)
        iph_a = self.open_diode_a - i0_a + self.shunt_s * self.sheet.voc_v
        return Circuit(iph_a, i0_a, self.rs_ohm, 1 / self.shunt_s if self.shunt_s else math.inf, self.a_v)


def member(sheet: Datasheet, a_v: float, approximate: bool = False) -> Member:
    """`approximate` neglects the diode's current at short circuit."""
    voc, isc, vmp, imp = sheet.voc_v, sheet.isc_a, sheet.vmp_v, sheet.imp_a

    def through_points(rs_ohm: float) -> tuple[float, float, float]:
        """The shunt and diode terms, which are linear, and how far the power is from stationary."""
        short_v, peak_v = voc - isc * rs_ohm, voc - vmp - imp * rs_ohm  # the diode's voltage below Voc
        short_drop = 1.0 if approximate else -math.expm1(-short_v / a_v)
        peak_drop = -math.expm1(-peak_v / a_v)
        determinant = short_drop * peak_v - peak_drop * short_v
        open_diode_a = (isc * peak_v - imp * short_v) / determinant
        shunt_s = (imp * short_drop - isc * peak_drop) / determinant
        conductance_s = open_diode_a * (1 - peak_drop) / a_v + shunt_s
        return shunt_s, open_diode_a, conductance_s * (vmp - imp * rs_ohm) - imp

    try:
        rs_ohm = brentq(lambda rs: through_points(rs)[2], -voc / imp, (voc - vmp) / imp * (1 - 1e-9))
        return Member(sheet, a_v, rs_ohm, *through_points(rs_ohm)[:2])
    except (ValueError, ArithmeticError):
        raise NoFit(
            "vmp_v", "No diode curve has its maximum at this Vmp and Imp. Check them on the datasheet."
        ) from None


def member_where(sheet: Datasheet, residual: Callable[[Member], float], approximate: bool = False) -> Member | None:
    """The member with the sharpest knee whose residual is zero, if there is one."""

    def residual_at(a_v: float) -> float:
        return residual(member(sheet, a_v, approximate))

    last_a_v, last_residual = math.nan, math.nan
    for knee in _KNEES:
        a_v = sheet.voc_v / knee
        try:
            this_residual = residual_at(a_v)
        except NoFit:
            break
        if this_residual * last_residual <= 0:
            return member(sheet, brentq(residual_at, last_a_v, a_v), approximate)
        last_a_v, last_residual = a_v, this_residual
    return None
