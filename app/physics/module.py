"""A module's datasheet."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from app.schema import Schema

MIN_MODULE_W = 5


class Module(Schema):
    """Coefficients are per kelvin, signed as on a datasheet."""

    power_w: Annotated[float, Field(gt=0, le=2000)] = 440
    noct_c: Annotated[float, Field(ge=20, le=80)] = 45
    temp_coefficient_percent: Annotated[float, Field(ge=-1, le=0)] = -0.35
    length_m: Annotated[float, Field(ge=0.1, le=5)] | None = None
    """Null takes the size of a present-day module of this power."""
    width_m: Annotated[float, Field(ge=0.1, le=5)] | None = None
    efficiency_percent: Annotated[float, Field(ge=1, le=50)] = 22
    """For `noct_efficiency`."""
    noct_power_w: Annotated[float, Field(gt=0, le=2000)] | None = None
    """For `noct_load`; null derives it from the temperature coefficient."""
    isc_coefficient_percent: Annotated[float, Field(ge=-0.2, le=0.6)] = 0.04
    voc_coefficient_percent: Annotated[float, Field(ge=-1, le=0)] | None = None
    """For `log` and `diode`; null derives it from the other two coefficients."""
    low_light_factor: Annotated[float, Field(ge=0, le=0.3)] = 0.03
    """For `log`: the share of power lost each time the light falls by a factor e."""
    technology: Literal["c-Si", "c-Si-2025", "CIS", "CdTe"] = "c-Si"
    """For `huld`, which has its own coefficients for each."""
    voc_v: Annotated[float, Field(gt=0, le=1000)] | None = None
    """For `diode`, with `isc_a`, `vmp_v` and `imp_a`."""
    isc_a: Annotated[float, Field(gt=0, le=100)] | None = None
    vmp_v: Annotated[float, Field(gt=0, le=1000)] | None = None
    imp_a: Annotated[float, Field(gt=0, le=100)] | None = None
    cells: Annotated[int, Field(ge=1, le=1000)] | None = None
    """In series."""

    @field_validator("power_w")
    @classmethod
    def _is_in_watts(cls, power_w: float) -> float:
        if power_w < MIN_MODULE_W:
            raise ValueError(f"Panel power is in watts, not kilowatts. Did you mean {power_w * 1000:g}?")
        return power_w
