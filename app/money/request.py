"""The money side of a request. A null takes the default of the point's country, in the chosen currency."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.schema import Percent, Schema

Price = Annotated[float, Field(ge=0, le=1e6)]
Amount = Annotated[float, Field(ge=0, le=1e13)]
Currency = Annotated[str, Field(pattern=r"^([A-Z]{3}|local)$")]
YearNumber = Annotated[int, Field(ge=1, le=50)]


class PricePeriod(Schema):
    """Hours of local clock time with a price of their own. 22 to 7 runs over midnight."""

    price_per_kwh: Price
    start_hour: Annotated[int, Field(ge=0, le=23)] = 0
    end_hour: Annotated[int, Field(ge=0, le=24)] = 24
    days: Literal["all", "weekdays", "weekends"] = "all"
    months: Annotated[list[Annotated[int, Field(ge=1, le=12)]], Field(min_length=1, max_length=12)] | None = None

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.start_hour == self.end_hour:
            raise ValueError("This period starts and ends at the same hour. A whole day is 0 to 24.")
        return self


class Tariff(Schema):
    periods: Annotated[list[PricePeriod], Field(max_length=24)] = []
    """A later period overrides an earlier one; other hours cost `household.price_per_kwh`."""
    export_price_per_kwh: Price | None = None
    net_metering: bool = False
    """Export is credited at the hour's retail price, up to the year's import; the rest at the export price."""
    export_cap_kw: Annotated[float, Field(ge=0, le=1_000_000)] | None = None


class Costs(Schema):
    per_kwp: Amount | None = None
    fixed: Amount | None = None
    battery_per_kwh: Amount | None = None
    total: Amount | None = None
    """A quoted price for the whole system; replaces the three above."""
    subsidy: Amount = 0
    upkeep_per_kwp_year: Amount | None = None
    inverter_replacement_year: YearNumber = 13
    inverter_replacement_percent: Percent = 10
    """Of the price without the battery; 0 for no replacement."""
    battery_replacement_year: YearNumber = 13
    battery_replacement_percent: Percent = 60
    """Of the battery's price."""


class Loan(Schema):
    share_percent: Percent = 100
    """Of the price after subsidy."""
    interest_percent: Annotated[float, Field(ge=0, le=100)] = 5
    years: YearNumber = 10


class Finance(Schema):
    years: YearNumber = 25
    price_growth_percent: Annotated[float, Field(ge=-20, le=30)] = 2
    """Of retail prices and upkeep, a year. The export price stays as it is."""
    discount_percent: Annotated[float, Field(ge=0, le=50)] = 5
    degradation_percent: Annotated[float, Field(ge=0, le=10)] = 0.5
    co2_g_per_kwh: Annotated[float, Field(ge=0, le=2000)] | None = None
    loan: Loan | None = None
