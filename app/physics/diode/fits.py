"""Ways from a datasheet to the circuit's parameters."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from scipy.optimize import brentq

from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import STC_K, THERMAL_V, Datasheet, NoFit
from app.physics.diode.family import SHARPEST_KNEE, member, member_where

BAND_GAP_V = 1.21  # of silicon, extrapolated to 0 K
KOU_K = 298
# Each resistance is kept at this share of Voc/Isc, or of its inverse, at least.
LEAST_LOSS_SHARE = 1e-3


def kou(sheet: Datasheet) -> Circuit:
    a_v = (sheet.voc_v_per_k * KOU_K - sheet.voc_v + BAND_GAP_V * sheet.cells) / (
        sheet.isc_a_per_k * KOU_K / sheet.isc_a - 3
    )
    _need_knee(sheet, a_v, "cells", "the cells in series and the voltage's temperature coefficient")
    rs_ohm = (a_v * math.log(1 - sheet.imp_a / sheet.isc_a) - sheet.vmp_v + sheet.voc_v) / sheet.imp_a
    return Circuit(sheet.isc_a, sheet.isc_a / math.expm1(sheet.voc_v / a_v), rs_ohm, math.inf, a_v)


def celik(sheet: Datasheet) -> Circuit:
    assert sheet.rso_ohm is not None and sheet.rsho_ohm is not None
    rsh_ohm = sheet.rsho_ohm
    open_diode_a = sheet.isc_a - sheet.voc_v / rsh_ohm
    peak_diode_a = sheet.isc_a - sheet.vmp_v / rsh_ohm - sheet.imp_a
    if peak_diode_a <= 0:
        raise NoFit(
            "rsho_ohm",
            f"With a slope of {rsh_ohm:.4g} Ω at short circuit the curve would pass below the maximum power point. "
            f"It must be over {sheet.vmp_v / (sheet.isc_a - sheet.imp_a):.4g} Ω.",
        )
    a_v = (sheet.vmp_v + sheet.imp_a * sheet.rso_ohm - sheet.voc_v) / (
        math.log(peak_diode_a / open_diode_a) + sheet.imp_a / open_diode_a
    )
    _need_knee(sheet, a_v, "rso_ohm", "the slope at open circuit")
    rs_ohm = sheet.rso_ohm - a_v / open_diode_a
    i0_a = open_diode_a * math.exp(-sheet.voc_v / a_v)
    iph_a = sheet.isc_a * (1 + rs_ohm / rsh_ohm) + i0_a * math.expm1(min(sheet.isc_a * rs_ohm / a_v, SHARPEST_KNEE))
    return Circuit(iph_a, i0_a, rs_ohm, rsh_ohm, a_v)


def _need_knee(sheet: Datasheet, a_v: float, field: str, inputs: str) -> None:
    if a_v < sheet.voc_v / SHARPEST_KNEE:
        raise NoFit(field, f"The method gives a = {a_v:.3g} V, which no diode has. It is very sensitive to {inputs}.")


def exact4(sheet: Datasheet) -> Circuit:
    found = member_where(sheet, lambda one: one.shunt_s)
    if found is None:
        raise NoFit("vmp_v", "No curve without a shunt resistance has its maximum at this Vmp and Imp.")
    return replace(found, shunt_s=0).circuit()


def exact5(sheet: Datasheet) -> Circuit:
    return _through_fifth_point(sheet, approximate=False)


def approximate5(sheet: Datasheet) -> Circuit:
    return _through_fifth_point(sheet, approximate=True)


def _through_fifth_point(sheet: Datasheet, approximate: bool) -> Circuit:
    assert sheet.fifth_point is not None
    voltage_v, current_a = sheet.fifth_point
    if any(math.isclose(voltage_v, known_v, abs_tol=sheet.voc_v / 200) for known_v in (0, sheet.vmp_v, sheet.voc_v)):
        raise NoFit(
            "fifth_point", "The fifth point is too near one of the datasheet's three to add anything. Take another."
        )
    found = member_where(sheet, lambda one: one.excess_a(voltage_v, current_a), approximate)
    if found is None:
        raise NoFit(
            "fifth_point",
            f"No diode curve passes through both the datasheet's points and ({voltage_v:.4g} V, {current_a:.4g} A). "
            "Check the fifth point, or leave it out.",
        )
    return found.circuit()


def thermal_a_v(sheet: Datasheet) -> float:
    """The `a` at which Voc falls with heat as the datasheet says: De Soto's fifth condition in closed form."""
    return (sheet.voc_v - sheet.voc_v_per_k * STC_K) / (
        3 + BAND_GAP_V / THERMAL_V - sheet.isc_a_per_k * STC_K / sheet.isc_a
    )


def thermal(sheet: Datasheet) -> Circuit:
    """The calculator's method: the curve with `thermal_a_v`, or the nearest one with no negative resistance."""
    scale_ohm = sheet.voc_v / sheet.isc_a

    def margin(a_v: float) -> float:
        curve = member(sheet, a_v)
        return min(curve.rs_ohm / scale_ohm, curve.shunt_s * scale_ohm) - LEAST_LOSS_SHARE

    a_v, least_a_v = thermal_a_v(sheet), sheet.voc_v / SHARPEST_KNEE
    if margin(a_v) < 0:
        if margin(least_a_v) < 0:
            message = "Vmp and Imp are closer to Voc and Isc than a diode allows. Check all four on the datasheet."
            raise NoFit("vmp_v", message)
        a_v = brentq(margin, least_a_v, a_v, rtol=1e-6)
    return member(sheet, a_v).circuit()


@dataclass(frozen=True)
class Method:
    title: str
    fit: Callable[[Datasheet], Circuit]
    needs: tuple[str, ...] = ()  # beyond the four voltages and currents, by the request's names


_COEFFICIENTS = ("voc_coefficient_percent", "isc_coefficient_percent")
METHODS = {
    "thermal": Method("Calculator's method", thermal, _COEFFICIENTS),
    "kou": Method("Kou", kou, (*_COEFFICIENTS, "cells")),
    "celik": Method("Celik", celik, ("rso_ohm", "rsho_ohm")),
    "exact4": Method("Exact 4", exact4),
    "exact5": Method("Exact 5", exact5, ("fifth_point",)),
    "approximate5": Method("Approximate 5", approximate5, ("fifth_point",)),
}
