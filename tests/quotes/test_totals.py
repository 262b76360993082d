"""Every expected amount is worked by hand in its comment."""

from decimal import Decimal

import pytest

from app.catalogue.specs import ModuleSpecs
from app.quotes.content import Line, Option, Reduction
from app.quotes.totals import selling_price, totals_of
from app.quotes.wording import money
from tests.quotes.desk import form_values, line, reduction


def totals(lines, tax, cuts=(), currency="EUR"):
    option = Option(
        name="A",
        design={"faces": [{"modules": 7}, {"modules": 5}]},
        module=ModuleSpecs(power_w=440),
        lines=[Line(description="Item", **values) for values in lines],
        reductions=[Reduction(kind=kind, value=value) for kind, value in cuts],
    )
    return totals_of(option, Decimal(tax), currency)


def test_a_whole_quote():
    result = totals(
        [
            {"per": "module", "unit_price": "102.49", "unit_cost": "82"},  # 12 × = 1229.88; cost 984
            {"per": "kwp", "unit_price": "362.55"},  # 5.28 × = 1914.264
            {"quantity": "12.5", "unit_price": "1.99", "unit_cost": "1.01"},  # 24.875; cost 12.625
            {"unit_price": None},
        ],
        tax="24",
        cuts=[("discount_percent", "7.5"), ("discount", "100"), ("subsidy", "500")],
    )
    assert list(map(str, result.lines)) == ["1229.88", "1914.26", "24.88", "0.00"]
    assert str(result.subtotal) == "3169.02"
    assert [str(amount) for _, amount in result.discounts] == ["237.68", "100.00"]  # 237.6765
    assert (str(result.net), str(result.tax)) == ("2831.34", "679.52")  # 679.5216
    assert (str(result.total), str(result.after_subsidy)) == ("3510.86", "3010.86")
    assert (str(result.cost), str(result.margin)) == ("996.63", "1834.71")


@pytest.mark.parametrize(
    ("price", "tax", "currency", "total"),
    [
        ("1.005", "0", "EUR", "1.01"),  # a float gives 1.00
        ("0.125", "0", "EUR", "0.13"),  # half to even gives 0.12
        ("10.50", "21", "EUR", "12.71"),  # tax 2.205
        ("1004.5", "10", "JPY", "1106"),  # 1005 and 100.5
        ("1.2345", "5", "KWD", "1.297"),  # 1.235 and 0.06175
    ],
)
def test_halves_round_up_to_the_currencys_smallest_unit(price, tax, currency, total):
    assert str(totals([{"unit_price": price}], tax, currency=currency).total) == total


def test_a_margin_is_a_share_of_the_price():
    assert selling_price(Decimal(80), Decimal(20), "EUR") == 100
    assert selling_price(Decimal(100), Decimal(30), "EUR") == Decimal("142.86")


def test_amounts_print_in_their_currency():
    assert money(Decimal("-1234.5"), "EUR") == "−€1,234.50"
    assert money(Decimal("0.125"), "USD") == "$0.125"
    assert money(Decimal(1106), "JPY") == "¥1,106"
    assert money(-0.2, "SEK", 0) == "SEK\N{NO-BREAK SPACE}0"


@pytest.mark.parametrize(
    ("typed", "total"), [("1234,5", "3762.78"), ("1 234,50", "3762.78"), ("1,234.50", "3762.78"), ("1.2340", "2233.53")]
)
def test_a_price_is_typed_in_any_usual_way(desk, typed, total):
    quote = desk.draft()
    desk.edit(quote, line(1, "Work", "1", typed))  # (1800 + it) × 1.24
    desk.edit(quote)
    assert desk.row(quote).total == total


@pytest.mark.parametrize(
    ("typed", "words"), [("3.500", "two ways"), ("3,500", "two ways"), ("-1", "from 0"), ("NaN", "a number")]
)
def test_a_doubtful_price_is_refused_and_the_form_kept(desk, typed, words):
    quote = desk.draft()
    page = desk.edit(quote, {"message": "Keep me", **line(1, "Work", "1", typed)}, status=422).text
    assert words in page
    assert form_values(page)["message"] == "Keep me"
    assert desk.row(quote).total == "7440.00"


@pytest.mark.parametrize("cut", [("discount", "6000"), ("subsidy", "7440.01")])
def test_reductions_beyond_the_price_stop_the_quote(desk, cut):
    quote = desk.draft()
    desk.edit(quote, reduction(0, *cut))
    assert desk.act(quote, "send").status_code == 422
