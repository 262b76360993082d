"""What a datasheet says of each kind of equipment."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from app.physics.module import Module
from app.schema import Schema

Kind = Literal["module", "inverter", "battery", "other"]
Volts = Annotated[float, Field(ge=1, le=2000)]
Amperes = Annotated[float, Field(ge=0.01, le=10_000)]

# Rated power is the bin's label, so Vmp × Imp may differ from it a little.
POWER_TOLERANCE = 0.05


class ModuleSpecs(Module):
    max_system_v: Volts | None = None

    def for_estimate(self) -> dict[str, Any]:
        return self.model_dump(exclude={"max_system_v"}, exclude_unset=True, exclude_none=True)

    def summary(self) -> str:
        size = f", {self.length_m * 1000:.0f} × {self.width_m * 1000:.0f} mm" if self.length_m and self.width_m else ""
        ratings = f", Voc {self.voc_v:g} V, Isc {self.isc_a:g} A" if self.voc_v and self.isc_a else ""
        return f"{self.power_w:g} W{size}{ratings}"


class DatasheetModule(ModuleSpecs):
    """A module that a company enters: its figures must agree with each other."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if not (self.voc_v or self.vmp_v or self.isc_a or self.imp_a):
            return self
        if not (self.voc_v and self.vmp_v and self.isc_a and self.imp_a):
            raise ValueError("Give all of Voc, Isc, Vmp and Imp, or none of them.")
        check_maximum_power_point(self.voc_v, self.vmp_v, self.isc_a, self.imp_a)
        if abs(self.vmp_v * self.imp_a / self.power_w - 1) > POWER_TOLERANCE:
            raise ValueError(
                f"Vmp × Imp is {self.vmp_v * self.imp_a:.0f} W, but the rated power is {self.power_w:g} W. "
                "Take all of them from the datasheet's STC column."
            )
        return self


def check_maximum_power_point(voc_v: float, vmp_v: float, isc_a: float, imp_a: float) -> None:
    if vmp_v >= voc_v:
        raise ValueError("Vmp must be below Voc. Are the two swapped?")
    if imp_a > isc_a:
        raise ValueError("Imp cannot be above Isc. Are the two swapped?")


def check_tracking_window(mppt_min_v: float | None, mppt_max_v: float | None, max_v: float | None) -> None:
    if mppt_min_v and mppt_max_v and mppt_min_v >= mppt_max_v:
        raise ValueError("The tracking window's lower end must be below its upper end.")
    if mppt_max_v and max_v and mppt_max_v > max_v:
        raise ValueError("The tracking window cannot end above the highest DC voltage.")


class InverterSpecs(Schema):
    ac_kw: Annotated[float, Field(ge=0.01, le=1_000_000)]
    efficiency_percent: Annotated[float, Field(ge=50, le=100)] | None = None
    max_v: Volts | None = None
    mppt_min_v: Volts | None = None
    mppt_max_v: Volts | None = None
    inputs: Annotated[int, Field(ge=1, le=100)] | None = None
    """MPP trackers, not sockets."""
    max_isc_a: Amperes | None = None
    max_imp_a: Amperes | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_tracking_window(self.mppt_min_v, self.mppt_max_v, self.max_v)
        return self

    def summary(self) -> str:
        inputs = f", {self.inputs} MPP tracker{'s' * (self.inputs > 1)}" if self.inputs else ""
        return f"{self.ac_kw:g} kW{inputs}" + (f", up to {self.max_v:g} V" if self.max_v else "")


class BatterySpecs(Schema):
    capacity_kwh: Annotated[float, Field(gt=0, le=100_000)]
    """Usable."""
    power_kw: Annotated[float, Field(ge=0.01, le=100_000)] | None = None
    round_trip_percent: Annotated[float, Field(ge=10, le=100)] = 90

    def summary(self) -> str:
        return f"{self.capacity_kwh:g} kWh usable" + (f", {self.power_kw:g} kW" if self.power_kw else "")


Specs = ModuleSpecs | InverterSpecs | BatterySpecs
SPECS: dict[str, type[Specs]] = {"module": ModuleSpecs, "inverter": InverterSpecs, "battery": BatterySpecs}
