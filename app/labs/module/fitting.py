"""A request's datasheet, fitted by one method, with what was estimated and what is wrong said plainly."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from typing_extensions import TypedDict

from app.labs.module.request import DatasheetRequest, FitRequest
from app.physics.calendar import Array
from app.physics.diode import estimates
from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import THERMAL_V, Datasheet, NoFit
from app.physics.diode.fits import METHODS
from app.schema import Notice, documented

# A single cell's Voc, from the poorest thin film to a triple junction.
CELL_VOC_RANGE_V = (0.4, 2.7)


@documented
class Fit(TypedDict):
    method: str
    rs_ohm: float
    rsh_ohm: float | None
    """Null in a model without one."""
    a_v: float
    i0_a: float
    iph_a: float
    ideality: float
    """`a_v` over cells × kT/q."""
    physical: bool
    """False if a resistance or the saturation current is negative."""
    warnings: list[Notice]
    """`not_physical`, and `estimated` for each value that the method needs and the request left out."""


def read_datasheet(request: DatasheetRequest) -> Datasheet:
    sheet = estimates.datasheet(
        request.voc_v,
        request.isc_a,
        request.vmp_v,
        request.imp_a,
        request.cells,
        request.temp_coefficient_percent,
        request.voc_coefficient_percent,
        request.isc_coefficient_percent,
    )
    point = request.fifth_point
    fifth_point = (point.v, point.a) if point else None
    return replace(sheet, fifth_point=fifth_point, rso_ohm=request.rso_ohm, rsho_ohm=request.rsho_ohm)


def estimated_values(request: DatasheetRequest, sheet: Datasheet) -> list[Notice]:
    """One notice for each value that the request left out. `sheet` is what stands in for them."""
    texts = {
        "cells": f"{sheet.cells} cells in series",
        "voc_coefficient_percent": f"a voltage coefficient of {100 * sheet.voc_v_per_k / sheet.voc_v:.2f} %/K",
        "isc_coefficient_percent": f"a current coefficient of {100 * sheet.isc_a_per_k / sheet.isc_a:.2f} %/K",
    }
    if sheet.fifth_point and sheet.rso_ohm and sheet.rsho_ohm:
        texts["fifth_point"] = "a fifth point at {:.4g} V and {:.5g} A".format(*sheet.fifth_point)
        texts["rso_ohm"] = f"a slope of {sheet.rso_ohm:.4g} Ω at open circuit"
        texts["rsho_ohm"] = f"a slope of {sheet.rsho_ohm:.4g} Ω at short circuit"
    return [
        {"code": "estimated", "field": field, "message": f"Estimated: {text}."}
        for field, text in texts.items()
        if getattr(request, field) is None
    ]


def cell_count_warnings(sheet: Datasheet) -> list[Notice]:
    cell_v = sheet.voc_v / sheet.cells
    if CELL_VOC_RANGE_V[0] <= cell_v <= CELL_VOC_RANGE_V[1]:
        return []
    message = (
        f"{sheet.cells} cells in series would have {cell_v:.2f} V each; silicon has 0.6 to 0.75 V. "
        "In a half-cell module only half of the cells are in series."
    )
    return [{"code": "cell_count", "field": "cells", "message": message}]


def fitted(sheet: Datasheet, method: str) -> tuple[Datasheet, Circuit]:
    """The circuit, and the datasheet with whatever had to be estimated for it."""
    if any(getattr(sheet, name, 0) is None for name in METHODS[method].needs):
        sheet = estimates.completed(sheet)
    return sheet, METHODS[method].fit(sheet)


def finite(values: ArrayLike) -> Array:
    """An unphysical fit may overflow. Callers silence NumPy about that, and this says it in words."""
    if not np.isfinite(values).all():
        raise NoFit("method", "These parameters give no curve in these conditions.")
    return np.asarray(values)


def rounded(values: ArrayLike) -> list[float]:
    """Six significant digits, which keeps the answers small."""
    return [float(f"{value:.6g}") for value in finite(values).tolist()]


def describe(request: DatasheetRequest, method: str, sheet: Datasheet, circuit: Circuit) -> Fit:
    finite([circuit.rs_ohm, circuit.a_v, circuit.i0_a, circuit.iph_a])
    warnings = [notice for notice in estimated_values(request, sheet) if notice["field"] in METHODS[method].needs]
    if circuit.negative_parts:
        message = (
            f"Not physical: the {' and the '.join(circuit.negative_parts)} came out negative. "
            "No real module has that, so do not trust this fit away from the datasheet's points."
        )
        warnings.insert(0, {"code": "not_physical", "message": message})
    return {
        "method": method,
        "rs_ohm": circuit.rs_ohm,
        "rsh_ohm": circuit.rsh_ohm if math.isfinite(circuit.rsh_ohm) else None,
        "a_v": circuit.a_v,
        "i0_a": circuit.i0_a,
        "iph_a": circuit.iph_a,
        "ideality": circuit.a_v / (sheet.cells * THERMAL_V),
        "physical": not circuit.negative_parts,
        "warnings": warnings,
    }


def fit(request: FitRequest) -> Fit:
    return describe(request, request.method, *fitted(read_datasheet(request), request.method))
