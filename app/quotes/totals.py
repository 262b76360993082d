"""A quote's sums. Each printed amount is rounded once, half up, and later sums use the rounded amounts."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from babel.numbers import get_currency_precision

from app.quotes.content import Option, Reduction

ROUNDING_RULE = (
    "Each line, each discount and the tax are rounded half up to the currency's smallest unit. "
    "Totals add up the rounded amounts."
)
ZERO = Decimal(0)


def rounded(amount: Decimal, currency: str) -> Decimal:
    return amount.quantize(Decimal(1).scaleb(-get_currency_precision(currency)), ROUND_HALF_UP)


def selling_price(cost: Decimal, margin_percent: Decimal, currency: str) -> Decimal:
    """The margin is a share of the price, not a mark-up on the cost."""
    return rounded(cost * 100 / (100 - margin_percent), currency)


@dataclass(frozen=True)
class Totals:
    lines: list[Decimal]
    subtotal: Decimal
    discounts: list[tuple[Reduction, Decimal]]
    net: Decimal
    tax_percent: Decimal
    tax: Decimal
    total: Decimal
    subsidies: list[tuple[Reduction, Decimal]]
    after_subsidy: Decimal
    cost: Decimal

    @property
    def margin(self) -> Decimal:
        return self.net - self.cost


def totals_of(option: Option, tax_percent: Decimal, currency: str) -> Totals:
    """Discounts come off before tax, each percentage from the subtotal. Subsidies come off after it."""
    lines = [rounded(option.quantity(line) * (line.unit_price or ZERO), currency) for line in option.lines]
    cost = sum((rounded(option.quantity(line) * (line.unit_cost or ZERO), currency) for line in option.lines), ZERO)
    subtotal = sum(lines, ZERO)
    amounts = [
        (cut, rounded(subtotal * cut.value / 100 if cut.kind == "discount_percent" else cut.value, currency))
        for cut in option.reductions
    ]
    discounts = [(cut, amount) for cut, amount in amounts if cut.kind != "subsidy"]
    subsidies = [(cut, amount) for cut, amount in amounts if cut.kind == "subsidy"]
    net = subtotal - sum(amount for _, amount in discounts)
    tax = rounded(net * tax_percent / 100, currency)
    after_subsidy = net + tax - sum(amount for _, amount in subsidies)
    return Totals(lines, subtotal, discounts, net, tax_percent, tax, net + tax, subsidies, after_subsidy, cost)
