"""What shade on chosen cells does to a module's curve."""

import numpy as np
from scipy.signal import find_peaks
from typing_extensions import TypedDict

from app.errors import InputError
from app.labs.module.curves import IvCurve, OperatingPoint, operating_point
from app.labs.module.fitting import fitted, read_datasheet, rounded
from app.labs.module.request import ShadeRequest
from app.physics.diode.shade import Curve, bypass_groups, shaded_curves
from app.physics.diode.translation import TRANSLATIONS
from app.schema import documented

_POINTS_DRAWN = 240
_POINTS_SEARCHED = 4000
_LEAST_PEAK_SHARE = 0.005


@documented
class Shaded(TypedDict):
    unshaded: IvCurve
    with_bypass: IvCurve
    without_bypass: IvCurve
    peaks: list[OperatingPoint]
    """Every local maximum of the power with bypass diodes. A tracker can settle on the wrong one."""
    group_cells: list[int]
    """How many cells of a string each bypass diode spans, in order."""


@np.errstate(all="ignore")
def shade(request: ShadeRequest) -> Shaded:
    sheet, circuit = fitted(read_datasheet(request), request.method)
    if circuit.negative_parts:
        raise InputError("method", "This fit is not physical, so it cannot be taken apart into cells. Take another.")
    circuit = TRANSLATIONS[request.translation](circuit, sheet, request.irradiance_w_m2, request.cell_temp_c)
    shaded = np.zeros((request.cell_strings, sheet.cells), dtype=bool)
    if max(request.shaded_cells, default=0) >= shaded.size:
        raise InputError("shaded_cells", f"This module's cells are numbered from 0 to {shaded.size - 1}.")
    unshaded, _ = shaded_curves(circuit, shaded, 0, request.bypass_diodes)
    shaded.flat[request.shaded_cells] = True
    with_bypass, without_bypass = shaded_curves(circuit, shaded, request.shade_percent / 100, request.bypass_diodes)
    return {
        "unshaded": _drawn(unshaded),
        "with_bypass": _drawn(with_bypass),
        "without_bypass": _drawn(without_bypass),
        "peaks": _peaks(with_bypass),
        "group_cells": [len(group) for group in bypass_groups(sheet.cells, request.bypass_diodes)],
    }


def _drawn(curve: Curve) -> IvCurve:
    voltage_v, current_a = curve.generating(_POINTS_DRAWN)
    best = max(_peaks(curve), key=lambda peak: peak["power_w"], default=operating_point(0, 0))
    return {"voltage_v": rounded(voltage_v), "current_a": rounded(current_a), "max_power": best}


def _peaks(curve: Curve) -> list[OperatingPoint]:
    voltage_v, current_a = curve.generating(_POINTS_SEARCHED)
    power_w = voltage_v * current_a
    found, _ = find_peaks(power_w, prominence=_LEAST_PEAK_SHARE * power_w.max())
    return [operating_point(voltage_v[index], current_a[index]) for index in found]
