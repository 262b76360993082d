"""What can be asked of the module lab."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.schema import Percent, Schema

MAX_POINTS = 5000

Volts = Annotated[float, Field(ge=0.01, le=1000)]
Amperes = Annotated[float, Field(ge=0.001, le=100)]
Ohms = Annotated[float, Field(ge=0.0001, le=1_000_000)]
Irradiance = Annotated[float, Field(ge=1, le=2000)]
CellTemperature = Annotated[float, Field(ge=-50, le=120)]
MethodName = Literal["thermal", "kou", "celik", "exact4", "exact5", "approximate5"]


class FifthPoint(Schema):
    v: Annotated[float, Field(ge=0, le=1000)]
    a: Annotated[float, Field(ge=0, le=100)]


class DatasheetRequest(Schema):
    """A module, or one cell, at 1000 W/m² and 25 °C. What is left out is estimated."""

    voc_v: Volts
    isc_a: Amperes
    vmp_v: Volts
    imp_a: Amperes
    cells: Annotated[int, Field(ge=1, le=1000)] | None = None
    """In series: half of all the cells in a half-cell module."""
    temp_coefficient_percent: Annotated[float, Field(ge=-1, le=0)] | None = None
    """Of the power, per kelvin. Null lets it follow from the other two."""
    voc_coefficient_percent: Annotated[float, Field(ge=-1, le=0)] | None = None
    isc_coefficient_percent: Annotated[float, Field(ge=-0.2, le=0.6)] | None = None
    fifth_point: FifthPoint | None = None
    """Any further point of the curve, best from its flat part."""
    rso_ohm: Ohms | None = None
    """−dV/dI at open circuit."""
    rsho_ohm: Ohms | None = None
    """−dV/dI at short circuit."""


class FitRequest(DatasheetRequest):
    method: MethodName = "thermal"
    """`thermal` is the calculator's."""


class ConditionsRequest(DatasheetRequest):
    irradiance_w_m2: Irradiance = 1000
    cell_temp_c: CellTemperature = 25
    translation: Literal["general", "celik", "kc175"] = "general"
    """How a fit is carried to other light and temperature. `general` is the calculator's."""


class Wiring(Schema):
    unit: Literal["module", "cell"] = "module"
    series: Annotated[int, Field(ge=1, le=1000)] = 1
    parallel: Annotated[int, Field(ge=1, le=1000)] = 1


class CurvesRequest(ConditionsRequest):
    wiring: Wiring = Wiring()
    load_ohm: Ohms | None = None
    """A resistor across the whole of `wiring`."""


class ShadeRequest(ConditionsRequest):
    method: MethodName = "thermal"
    cell_strings: Annotated[int, Field(ge=1, le=6)] = 1
    """Parallel strings of `cells` each, joined at the bypass diodes: 2 in a half-cell module."""
    bypass_diodes: Annotated[int, Field(ge=1, le=12)] = 3
    shaded_cells: Annotated[list[Annotated[int, Field(ge=0)]], Field(max_length=6000)] = []
    """Counted from 0 along the first string, then along the next."""
    shade_percent: Percent = 80
    """The share of the light that those cells lose."""


class MeasuredPoint(Schema):
    """With a current it lies on a curve, with a resistor it was taken across that, and with neither it is Voc."""

    voltage_v: Annotated[float, Field(ge=-1000, le=2000)]
    current_a: Annotated[float, Field(ge=-200, le=200)] | None = None
    load_ohm: Ohms | None = None
    irradiance_w_m2: Irradiance | None = None
    """Null takes the request's, as does `cell_temp_c`."""
    cell_temp_c: CellTemperature | None = None

    @property
    def kind(self) -> Literal["curve", "resistor", "open_circuit"]:
        if self.current_a is not None:
            return "curve"
        return "open_circuit" if self.load_ohm is None else "resistor"


class ErrorsRequest(ConditionsRequest):
    points: Annotated[list[MeasuredPoint], Field(min_length=1, max_length=MAX_POINTS)]
    """Of one module, and all of one kind."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if len({point.kind for point in self.points}) > 1:
            raise ValueError("Give every point a current, or every point a resistor, or neither.")
        return self
