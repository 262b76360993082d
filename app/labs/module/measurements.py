"""Each fit's error on points measured on one module."""

from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from app.labs.module.fitting import fitted, read_datasheet, rounded
from app.labs.module.request import ErrorsRequest
from app.physics.calendar import Array
from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import NoFit
from app.physics.diode.fits import METHODS
from app.physics.diode.translation import TRANSLATIONS
from app.schema import Notice, documented

# Measured voltages this far above Voc, or all this far below it, are not of one such module.
_FOREIGN_VOLTAGE_RATIO = 1.5


@documented
class ModelError(TypedDict):
    method: str
    title: str
    rmse: float | None
    bias: float | None
    """The mean of model less measurement."""
    modelled: list[float]
    problem: str | None
    """Why there are no figures."""


@documented
class MeasuredErrors(TypedDict):
    kind: Literal["curve", "resistor", "open_circuit"]
    """Says what is compared: the current, the power or the voltage."""
    unit: Literal["A", "W", "V"]
    measured: list[float]
    models: list[ModelError]
    warnings: list[Notice]


@np.errstate(all="ignore")
def errors(request: ErrorsRequest) -> MeasuredErrors:
    def column(name: str, default: float = np.nan) -> Array:
        values = np.array([getattr(point, name) for point in request.points], dtype=float)
        return np.nan_to_num(values, nan=default)

    sheet, kind = read_datasheet(request), request.points[0].kind
    voltage_v, load_ohm = column("voltage_v"), column("load_ohm")
    conditions = column("irradiance_w_m2", request.irradiance_w_m2), column("cell_temp_c", request.cell_temp_c)
    measured = {"curve": column("current_a"), "resistor": voltage_v**2 / load_ohm, "open_circuit": voltage_v}[kind]

    def predict(circuit: Circuit) -> Array:
        if kind == "curve":
            return circuit.current_a(voltage_v)
        if kind == "resistor":
            return np.multiply(*circuit.on_resistor(load_ohm))
        return circuit.voltage_v(0.0)

    def model_error(method: str) -> ModelError:
        title = METHODS[method].title
        try:
            modelled = predict(TRANSLATIONS[request.translation](fitted(sheet, method)[1], sheet, *conditions))
            rmse, bias = rounded([np.sqrt(np.mean((modelled - measured) ** 2)), np.mean(modelled - measured)])
        except NoFit as error:
            return ModelError(method=method, title=title, rmse=None, bias=None, modelled=[], problem=error.message)
        return ModelError(method=method, title=title, rmse=rmse, bias=bias, modelled=rounded(modelled), problem=None)

    units: dict[str, Literal["A", "W", "V"]] = {"curve": "A", "resistor": "W", "open_circuit": "V"}
    return {
        "kind": kind,
        "unit": units[kind],
        "measured": rounded(measured),
        "models": [model_error(method) for method in METHODS],
        "warnings": _warnings(request, float(voltage_v.max())),
    }


def _warnings(request: ErrorsRequest, highest_v: float) -> list[Notice]:
    warnings: list[Notice] = []
    assumed = {
        "irradiance_w_m2": f"irradiance, so {request.irradiance_w_m2:g} W/m²",
        "cell_temp_c": f"cell temperature, so {request.cell_temp_c:g} °C",
    }
    for field, text in assumed.items():
        if any(getattr(point, field) is None for point in request.points):
            warnings.append({"code": "assumed", "field": field, "message": f"The points give no {text} is assumed."})
    too_low = request.points[0].kind != "resistor" and highest_v < request.voc_v / _FOREIGN_VOLTAGE_RATIO
    if too_low or highest_v > request.voc_v * _FOREIGN_VOLTAGE_RATIO:
        message = (
            f"The points reach {highest_v:.4g} V, and this module's Voc is {request.voc_v:g} V. "
            "Are they of another module, or of a whole string?"
        )
        warnings.append({"code": "other_module", "field": "points", "message": message})
    return warnings
