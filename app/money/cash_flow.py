"""A system's money, year by year. Year 0 is the purchase; later sums fall at the end of their year."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from app.money.defaults import Prices
from app.money.request import Costs, Finance, Loan
from app.money.tariff import Bill
from app.physics.calendar import Array

# The search for the IRR walks away from zero along these rates.
_GAINING_RATES = (0, 0.05, 0.1, 0.2, 0.5, 1, 10, 100)
_LOSING_RATES = (0, -0.05, -0.1, -0.2, -0.35, -0.5, -0.75, -0.99)


@dataclass(frozen=True)
class Purchase:
    array_price: float  # everything but the battery
    battery_price: float
    subsidy: float
    upkeep_per_year: float

    @property
    def price(self) -> float:
        return self.array_price + self.battery_price

    @property
    def net_price(self) -> float:
        return self.price - self.subsidy


def purchase_of(array_kwp: float, battery_kwh: float, costs: Costs, prices: Prices) -> Purchase:
    battery_price = battery_kwh * prices.battery_per_kwh
    array_price = array_kwp * prices.per_kwp + prices.fixed if array_kwp else 0.0
    if costs.total is not None:
        # A quoted total is split as the unit prices would split it.
        battery_price = costs.total * battery_price / (array_price + battery_price) if battery_price else 0.0
        array_price = costs.total - battery_price
    subsidy = min(costs.subsidy, array_price + battery_price)
    return Purchase(array_price, battery_price, subsidy, array_kwp * prices.upkeep_per_kwp_year)


class CashFlow:
    """Each attribute has one value a year; costs are negative."""

    def __init__(self, purchase: Purchase, bill: Bill, costs: Costs, finance: Finance) -> None:
        self.purchase, self.finance = purchase, finance
        self.years = np.arange(finance.years + 1)
        running, age = self.years > 0, self.years - 1.0
        growth = (1 + finance.price_growth_percent / 100) ** age * running
        self.output_share = (1 - finance.degradation_percent / 100) ** age * running
        self.discount = (1 + finance.discount_percent / 100) ** -self.years
        self.savings = bill.savings * growth * self.output_share
        self.export_income = bill.export_income * self.output_share
        self.upkeep = 0 - purchase.upkeep_per_year * growth
        self.investment = np.zeros(len(self.years))
        self.investment[0] -= purchase.net_price
        self._replace(costs.inverter_replacement_year, purchase.array_price * costs.inverter_replacement_percent / 100)
        self._replace(costs.battery_replacement_year, purchase.battery_price * costs.battery_replacement_percent / 100)
        self.income, self.outlay = self.savings + self.export_income, self.upkeep + self.investment

    def _replace(self, life_years: int, price: float) -> None:
        """Once at the end of its life, and again only while half a life or more is left to use the new one."""
        last_year = max(life_years, self.finance.years - life_years // 2)
        self.investment[life_years : last_year + 1 : life_years] -= price

    @cached_property
    def loan(self) -> Array:
        return loan_flows(self.purchase.net_price, self.finance.loan, self.finance.years)

    @cached_property
    def net(self) -> Array:
        return self.income + self.outlay + self.loan

    @property
    def npv(self) -> float:
        return float(self.net @ self.discount)

    def payback_years(self, energy_share: float = 1.0) -> float | None:
        """When the running total, loan apart, turns positive for good."""
        totals = (self.income * energy_share + self.outlay).cumsum().tolist()
        if totals[-1] <= 0:
            return None
        for year in reversed(range(len(totals) - 1)):
            if totals[year] < 0:
                return float(year + totals[year] / (totals[year] - totals[year + 1]))
        return 0.0

    def cost_per_kwh(self, first_year_kwh: float) -> float | None:
        energy_kwh = first_year_kwh * float(self.output_share @ self.discount)
        return -float(self.outlay @ self.discount) / energy_kwh + 0.0 if energy_kwh > 1e-6 else None


def loan_flows(net_price: float, loan: Loan | None, horizon_years: int) -> Array:
    """The sum lent, then equal yearly payments. What is still owed at the horizon is repaid then."""
    flows = np.zeros(horizon_years + 1)
    if loan:
        discount = (1 + loan.interest_percent / 100) ** -np.arange(1.0, loan.years + 1)
        flows[0] = net_price * loan.share_percent / 100
        payment = flows[0] / discount.sum()
        flows[1 : loan.years + 1] -= payment
        flows[-1] -= payment * discount[: max(loan.years - horizon_years, 0)].sum()
    return flows


def internal_rate_of_return(flows: list[float]) -> float | None:
    """The rate nearest zero at which an investment's flows are worth nothing; None if there is none."""

    def worth(rate: float) -> float:
        total, factor = 0.0, 1 / (1 + rate)
        for flow in reversed(flows):
            total = total * factor + flow
        return total

    if flows[0] >= 0:
        return None
    gains = worth(0) > 0
    for near, far in pairwise(_GAINING_RATES if gains else _LOSING_RATES):
        if (worth(far) > 0) != gains:
            return float(brentq(worth, near, far, xtol=1e-9))
    return None
