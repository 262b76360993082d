"""What a year's flows are worth."""

from dataclasses import dataclass

import numpy as np

from app.household.clock import SATURDAY, Clock
from app.household.flows import HourlyFlows
from app.money.request import PricePeriod
from app.physics.calendar import HOURS, Array


@dataclass(frozen=True)
class Bill:
    before: float
    savings: float  # earned at retail prices, so it grows with them
    export_income: float


def hourly_prices(base_price: float, periods: list[PricePeriod], clock: Clock) -> Array:
    prices = np.full(HOURS, base_price)
    for period in periods:
        length_hours = (period.end_hour - period.start_hour) % 24 or 24
        applies = (clock.hour - period.start_hour) % 24 < length_hours
        if period.days != "all":
            applies &= (clock.weekday >= SATURDAY) == (period.days == "weekends")
        if period.months:
            applies &= np.isin(clock.month + 1, period.months)
        prices[applies] = period.price_per_kwh
    return prices


def first_year_bill(flows: HourlyFlows, prices: Array, export_price: float, net_metering: bool) -> Bill:
    before, import_cost = float(prices @ flows.use), float(prices @ flows.imported)
    export_kwh = float(flows.exported.sum())
    credit = netted_kwh = 0.0
    if net_metering and export_kwh > 0:
        netted_kwh = min(export_kwh, float(flows.imported.sum()))
        credit = min(float(prices @ flows.exported) * netted_kwh / export_kwh, import_cost)
    return Bill(before, before - import_cost + credit, (export_kwh - netted_kwh) * export_price)
