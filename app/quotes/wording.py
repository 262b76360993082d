"""Amounts and dates as a quote prints them."""

from datetime import date
from decimal import Decimal

from babel.numbers import format_currency, get_currency_precision

COMPASS_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def plain(value: Decimal | float) -> str:
    """Without trailing zeros or an exponent."""
    return f"{Decimal(str(value)).normalize():f}"


def number(value: float, digits: int = 0) -> str:
    return f"{round(value, digits) + 0.0:,.{digits}f}".replace("-", "−")


def money(amount: Decimal | float | str, currency: str, digits: int | None = None) -> str:
    """By default to the currency's smallest unit, or finer where a unit price is."""
    exact = Decimal(str(amount))
    if digits is None:
        digits = max(get_currency_precision(currency), len(plain(exact).partition(".")[2]))
    size = abs(round(exact, digits))
    pattern = "¤#,##0" + ("." + "0" * digits) * (digits > 0)
    text = format_currency(size, currency, pattern, locale="en", currency_digits=False)
    return "−" * bool(exact < 0 and size) + text.replace(currency, f"{currency}\N{NO-BREAK SPACE}")


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def years(value: float | None, horizon: int) -> str:
    return f"over {horizon} years" if value is None else f"{value:.1f} years"


def compass_point(azimuth: float) -> str:
    return COMPASS_POINTS[round(azimuth / 45) % 8]
