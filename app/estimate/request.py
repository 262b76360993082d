"""What can be asked of the estimate pipeline. docs/api.md explains the conventions."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from app.money.request import Costs, Currency, Finance, Price, Tariff
from app.physics.calendar import HOURS
from app.physics.module import Module
from app.schema import Azimuth, Location, Percent, RowId, Schema, Tilt, Whole

MAX_MODULES = 100_000
MAX_FACES = 8

MonthlyPercent = Annotated[list[Percent], Field(min_length=12, max_length=12)]
MonthlyUse = Annotated[float, Field(ge=0, le=1_000_000)]
NullIsDefault = BeforeValidator(lambda part: {} if part is None else part)
Metres = Annotated[float, Field(ge=0.1, le=1000)]


class Period(Schema):
    """Days of the typical year, both ends included. It may cross New Year."""

    start: date
    end: date

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.end < self.start:
            raise ValueError("The period ends before it starts.")
        anniversary = (self.start.year + 1, self.start.month, self.start.day)
        if (self.end.year, self.end.month, self.end.day) >= anniversary:
            raise ValueError("A period can be one year long at most.")
        return self


class Face(Schema):
    tilt: Tilt = 35
    azimuth: Azimuth | None = Field(default=None, description="Clockwise from north; null faces the equator.")
    modules: Annotated[int, Field(ge=0, le=MAX_MODULES), Whole] | None = None
    """Null takes a share of the sizing rule's count, as far as the face has room."""
    width_m: Metres | None = None
    """Along the eaves. With `length_m` it gives the modules that fit."""
    length_m: Metres | None = None
    """Up the slope."""
    ground_area_m2: Annotated[float, Field(ge=0.1, le=1_000_000)] | None = None
    """The outline seen from above, as drawn on a map; used where width and length are not given."""
    mount: Literal["fixed", "polar", "two_axis", "one_axis", "vertical_axis"] = "fixed"
    """`polar` and `two_axis` ignore tilt and azimuth; for `one_axis` they are those of the axis."""
    ground_coverage: Annotated[float, Field(ge=0.01, le=0.99)] | None = None
    """Makes `one_axis` a field of rows that turn 45° at most and backtrack out of each other's shade."""

    @model_validator(mode="after")
    def _has_both_sides(self) -> Self:
        if (self.width_m is None) != (self.length_m is None):
            raise ValueError("Give both the width and the length of the face, or neither.")
        return self


class Losses(Schema):
    reflection_percent: Percent | None = None
    """Null goes by the angle of the light under Perez, and is 3 under Olmo."""
    system_percent: Annotated[float, Field(ge=-5, le=99)] = 14
    """Wiring, mismatch, ordinary dirt, outages and the like."""
    inverter_percent: Annotated[float, Field(ge=0, le=50)] = 4
    soiling_percent: MonthlyPercent | None = None
    """Light lost in each month, on top of `system_percent`."""
    snow_percent: MonthlyPercent | None = None


class Inverter(Schema):
    ac_kw: Annotated[float, Field(ge=0.01, le=1_000_000)] | None = None
    """One rating for all faces. Null means no clipping and a flat loss."""
    part_load: bool = True
    """With a rating, efficiency follows the load; false keeps the loss flat."""


class Obstacle(Schema):
    azimuth: Azimuth
    height_m: Annotated[float, Field(ge=0, le=9000)]
    """Above the panels."""
    distance_m: Annotated[float, Field(ge=0.1, le=200_000)]
    width_m: Annotated[float, Field(ge=0.1, le=200_000)]


class Horizon(Schema):
    heights: Annotated[list[Annotated[float, Field(ge=0, le=90)]], Field(max_length=360)] = []
    """Degrees above level, evenly spaced clockwise from north."""
    obstacles: Annotated[list[Obstacle], Field(max_length=20)] = []


class MeterYear(Schema):
    """The `meter` object that POST /api/v1/meter answers. It is never stored."""

    hourly_kwh: Annotated[list[Annotated[float, Field(ge=0, le=100_000)]], Field(min_length=HOURS, max_length=HOURS)]
    """From 1 January 00:00 in the place's standard time, without 29 February."""
    calendar_year: Annotated[int, Field(ge=1990, le=2100)]
    """The hours fall on this year's weekdays and clock changes."""


class Household(Schema):
    monthly_kwh: MonthlyUse = 400
    months_kwh: Annotated[list[MonthlyUse], Field(min_length=12, max_length=12)] | None = None
    """January to December; replaces `monthly_kwh`."""
    meter: MeterYear | None = None
    """Replaces both of those."""
    price_per_kwh: Price | None = None
    """Left out, it is 0.2, or the country's price if `currency` is given."""
    heat_pump_kwh: Annotated[float, Field(ge=0, le=1_000_000)] = 0
    """Electricity a year, added to the use and spread by the cold."""
    car_kwh: Annotated[float, Field(ge=0, le=1_000_000)] = 0
    """Charged at home in a year, added to the use."""
    car_charging: Literal["evening", "night", "midday"] = "evening"


class Battery(Schema):
    capacity_kwh: Annotated[float, Field(ge=0, le=100_000)] = 0
    """Usable capacity."""
    round_trip_percent: Annotated[float, Field(ge=10, le=100)] = 90
    power_kw: Annotated[float, Field(ge=0.01, le=100_000)] | None = None
    """For charging and discharging; null is half the capacity an hour."""


class LightRequest(Schema):
    """What decides the light on a plane."""

    location: Location
    station: RowId | None = None
    """Null picks the best weather for the point."""
    period: Period | None = None
    model: Literal["olmo", "perez"] = "olmo"
    sun: Literal["precise", "textbook"] = "precise"
    albedo: Annotated[float, Field(ge=0, le=1)] = 0.2
    horizon: Horizon | None = None


class EstimateRequest(LightRequest):
    faces: Annotated[list[Face], Field(min_length=1, max_length=MAX_FACES, default_factory=lambda: [Face()])]
    module: Module = Module()
    temperature_model: Literal["noct", "noct_efficiency", "noct_load", "noct_wind"] = "noct"
    power_model: Literal["linear", "log", "huld", "diode"] = "linear"
    losses: Losses = Losses()
    inverter: Annotated[Inverter, NullIsDefault] = Inverter()
    household: Household = Household()
    battery: Annotated[Battery, NullIsDefault] = Battery()
    currency: Currency | None = None
    """An ISO 4217 code, or `local`. Null is the country's own if that is USD, GBP or CHF, else EUR."""
    tariff: Tariff = Field(default_factory=Tariff)
    costs: Costs = Costs()
    finance: Finance = Finance()
    include: list[Literal["days", "worked", "trackers"]] = Field(default_factory=list)
    """Further parts of the answer, each under its own name."""


class Backup(Schema):
    autonomy_days: Annotated[float, Field(ge=0.5, le=30)] = 3
    depth_of_discharge_percent: Annotated[float, Field(ge=10, le=100)] = 80
    peak_load_kw: Annotated[float, Field(ge=0.01, le=10_000)] = 3
    """Everything that may run at once."""
    starting_load_kw: Annotated[float, Field(ge=0, le=50_000)] = 5
    """The draw for a few seconds while the largest motor starts."""
    source: Literal["weather", "fourier"] = "weather"
    """Of the worst day: the point's weather, or a clearness model that covers it."""


class OffGridRequest(EstimateRequest):
    """The first face gives the plane; module counts, battery capacity and inverter rating are ignored."""

    off_grid: Backup = Backup()
