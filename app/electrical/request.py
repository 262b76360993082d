"""What the string rules need to know."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.catalogue.specs import Amperes, Volts, check_maximum_power_point, check_tracking_window
from app.schema import Schema

AirTemperature = Annotated[float, Field(ge=-90, le=60)]
Coefficient = Annotated[float, Field(ge=-1, le=0)]
ModuleVolts = Annotated[float, Field(ge=0.1, le=1000)]
ModuleAmperes = Annotated[float, Field(ge=0.01, le=100)]
Count = Annotated[int, Field(ge=1, le=1000)]


class StringModule(Schema):
    """At standard test conditions. Coefficients are per kelvin, signed as on a datasheet."""

    voc_v: ModuleVolts
    vmp_v: ModuleVolts
    isc_a: ModuleAmperes
    imp_a: ModuleAmperes
    voc_coefficient_percent: Coefficient = -0.4
    """The default errs on the safe side for crystalline modules."""
    temp_coefficient_percent: Coefficient = -0.45
    """Of power; it stands in for that of Vmp, which datasheets seldom give."""
    max_system_v: Volts | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_maximum_power_point(self.voc_v, self.vmp_v, self.isc_a, self.imp_a)
        return self


class StringInverter(Schema):
    """The ratings of one MPPT input."""

    max_v: Volts
    mppt_min_v: Volts
    mppt_max_v: Volts
    max_isc_a: Amperes | None = None
    """The short-circuit rating. Without it, only one string is allowed and its current is not checked."""
    max_imp_a: Amperes | None = None
    """The working current, above which the input clips."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_tracking_window(self.mppt_min_v, self.mppt_max_v, self.max_v)
        return self


class Wiring(Schema):
    """What is connected to one input."""

    modules: Count
    """In series in each string."""
    strings: Count = 1


class StringsRequest(Schema):
    module: StringModule
    inverter: StringInverter
    coldest_c: AirTemperature
    """The mean of the site's yearly lowest air temperatures."""
    hottest_c: AirTemperature
    """Of the air; a roof adds 35 K."""
    code_limit_v: Volts | None = None
    """The highest voltage that local rules allow, such as 600 on homes in the US."""
    wiring: Wiring | None = None
    """A layout to check."""

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.coldest_c > self.hottest_c:
            raise ValueError("The coldest temperature is above the hottest.")
        return self
