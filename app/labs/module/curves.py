"""All the fits of one datasheet side by side, with their curves in the chosen conditions."""

from contextlib import suppress

import numpy as np
from typing_extensions import TypedDict

from app.labs.module.fitting import (
    Fit,
    cell_count_warnings,
    describe,
    estimated_values,
    finite,
    fitted,
    read_datasheet,
    rounded,
)
from app.labs.module.request import CurvesRequest
from app.physics.diode import estimates
from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import Datasheet, NoFit
from app.physics.diode.fits import METHODS
from app.physics.diode.translation import TRANSLATIONS
from app.schema import Notice, documented

# Shares of Voc, closer together where the curve bends.
_VOLTAGE_SHARES = np.sin(np.linspace(0, np.pi / 2, 80))
_BORROWED_TRANSLATION: Notice = {
    "code": "translation",
    "field": "translation",
    "message": "This translation was fitted to one Kyocera KC175. It has no physical basis and fails on other modules.",
}


class OperatingPoint(TypedDict):
    voltage_v: float
    current_a: float
    power_w: float


@documented
class IvCurve(TypedDict):
    """From short circuit to open circuit."""

    voltage_v: list[float]
    current_a: list[float]
    max_power: OperatingPoint


@documented
class DatasheetErrors(TypedDict):
    """The fit less the datasheet at 1000 W/m² and 25 °C, in percent of the datasheet's value."""

    isc: float
    voc: float
    vmp: float
    imp: float
    power: float
    fifth_point: float | None
    """Of its current; null if the request gave none."""


@documented
class Model(TypedDict):
    method: str
    title: str
    fit: Fit | None
    errors_percent: DatasheetErrors | None
    curve: IvCurve | None
    on_load: OperatingPoint | None
    problem: str | None
    """Why the fit, or what follows from it, is null."""


@documented
class Comparison(TypedDict):
    models: list[Model]
    cells: int
    """In series: given, or estimated."""
    warnings: list[Notice]


def operating_point(voltage_v: float, current_a: float) -> OperatingPoint:
    voltage_v, current_a, power_w = rounded([voltage_v, current_a, voltage_v * current_a])
    return {"voltage_v": voltage_v, "current_a": current_a, "power_w": power_w}


@np.errstate(all="ignore")
def compare(request: CurvesRequest) -> Comparison:
    given = sheet = read_datasheet(request)
    with suppress(NoFit):  # each method that needs the estimates then says so itself
        sheet = estimates.completed(given)
    warnings = cell_count_warnings(sheet) + estimated_values(request, sheet)
    if request.translation == "kc175":
        warnings.append(_BORROWED_TRANSLATION)
    return {
        "models": [_model(request, sheet, method) for method in METHODS],
        "cells": sheet.cells,
        "warnings": warnings,
    }


def _model(request: CurvesRequest, sheet: Datasheet, method: str) -> Model:
    model: Model = {
        "method": method,
        "title": METHODS[method].title,
        "fit": None,
        "errors_percent": None,
        "curve": None,
        "on_load": None,
        "problem": None,
    }
    try:
        sheet, circuit = fitted(sheet, method)
        model["fit"] = describe(request, method, sheet, circuit)
        model["errors_percent"] = _errors(circuit, sheet, with_fifth_point=request.fifth_point is not None)
        circuit = TRANSLATIONS[request.translation](circuit, sheet, request.irradiance_w_m2, request.cell_temp_c)
        wiring = request.wiring
        circuit = circuit.wired(wiring.series / (sheet.cells if wiring.unit == "cell" else 1), wiring.parallel)
        model["curve"] = _curve(circuit)
        if request.load_ohm is not None:
            model["on_load"] = operating_point(*map(float, circuit.on_resistor(request.load_ohm)))
    except NoFit as error:
        model["problem"] = error.message
    return model


def _curve(circuit: Circuit) -> IvCurve:
    voltage_v = circuit.voltage_v(0.0) * _VOLTAGE_SHARES
    return {
        "voltage_v": rounded(voltage_v),
        "current_a": rounded(np.append(circuit.current_a(voltage_v[:-1]), 0)),
        "max_power": operating_point(*map(float, circuit.max_power_point())),
    }


def _errors(circuit: Circuit, sheet: Datasheet, with_fifth_point: bool) -> DatasheetErrors:
    def percent(modelled: object, stated: float) -> float:
        return round(float(finite(100 * (np.asarray(modelled) / stated - 1))), 4)

    vmp_v, imp_a = circuit.max_power_point()
    fifth_v, fifth_a = sheet.fifth_point or (0, 0)
    return {
        "isc": percent(circuit.current_a(0.0), sheet.isc_a),
        "voc": percent(circuit.voltage_v(0.0), sheet.voc_v),
        "vmp": percent(vmp_v, sheet.vmp_v),
        "imp": percent(imp_a, sheet.imp_a),
        "power": percent(vmp_v * imp_a, sheet.power_w),
        "fifth_point": percent(circuit.current_a(fifth_v), fifth_a) if with_fifth_point and fifth_a else None,
    }
