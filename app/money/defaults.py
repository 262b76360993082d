"""Prices for the visitor's country, in the visitor's currency, under whatever the request gives."""

import csv
import json
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from babel import Locale
from babel.numbers import get_territory_currencies

from app.errors import InputError
from app.money.request import Costs, Tariff
from app.paths import SEED_DATA

FOLDER = SEED_DATA / "money"
WORLD = "world"
WORLD_CO2_G_PER_KWH = 475.0
# The API's price when no currency is named. It is only believable in these.
PLAIN_PRICE_PER_KWH = 0.2
PLAIN_CURRENCIES = ("EUR", "USD", "GBP", "CHF")
# The table's installed prices hold at this size. German prices at 5 and 10 kWp imply that a quarter is fixed.
TABLE_KWP, FIXED_SHARE = 5, 0.25
UPKEEP_SHARE = 0.01

ENGLISH = Locale("en")


@dataclass(frozen=True)
class Prices:
    currency: str
    note: str
    price_per_kwh: float
    export_price_per_kwh: float
    per_kwp: float
    fixed: float
    battery_per_kwh: float
    upkeep_per_kwp_year: float


@cache
def _facts() -> dict[str, Any]:
    facts: dict[str, Any] = json.loads((FOLDER / "facts.json").read_text(encoding="utf-8"))
    return facts


@cache
def _price_table() -> dict[str, dict[str, str]]:
    with (FOLDER / "prices.csv").open(encoding="utf-8") as file:
        return {row["country"]: row for row in csv.DictReader(file)}


def rates_per_euro() -> dict[str, float]:
    rates: dict[str, float] = _facts()["rates_per_euro"]
    return rates


def co2_g_per_kwh(country: str | None) -> float:
    return float(_facts()["co2_g_per_kwh"].get(country, WORLD_CO2_G_PER_KWH))


@cache
def country_name(country: str | None) -> str | None:
    return ENGLISH.territories.get(country) if country else None


@cache
def local_currency(country: str | None) -> str:
    """US dollars where we have no exchange rate for the country's own money."""
    codes = get_territory_currencies(country) if country else []
    return next((str(code) for code in codes if code in rates_per_euro()), "USD")


@lru_cache(maxsize=512)
def country_prices(country: str | None, currency: str, rate_per_euro: float | None = None) -> Prices:
    row = _price_table().get(country or WORLD) or _price_table()[WORLD]
    rate = (rate_per_euro or rates_per_euro()[currency]) / rates_per_euro()[row["currency"]]

    def converted(column: str, share: float = 1.0) -> float:
        return float(f"{float(row[column]) * share * rate:.3g}")

    place = "World average" if row["country"] == WORLD else country_name(country)
    note = f"{place}: rough 2025–26 figures, before any subsidy. Replace them with your own bill and quote."
    if currency != row["currency"] and rate_per_euro is None:
        note += f" Converted from {row['currency']} at the rate of {_facts()['rates_date']}."
    return Prices(
        currency=currency,
        note=note,
        price_per_kwh=converted("price_per_kwh"),
        export_price_per_kwh=converted("export_price_per_kwh"),
        per_kwp=converted("installed_per_kwp", 1 - FIXED_SHARE),
        fixed=converted("installed_per_kwp", FIXED_SHARE * TABLE_KWP),
        battery_per_kwh=converted("battery_per_kwh"),
        upkeep_per_kwp_year=converted("installed_per_kwp", UPKEEP_SHARE),
    )


@cache
def _plain_prices(country: str | None, currency: str) -> Prices:
    return replace(country_prices(country, currency), price_per_kwh=PLAIN_PRICE_PER_KWH)


def default_prices(country: str | None, currency: str | None, price_per_kwh: float | None, costs: Costs) -> Prices:
    local = local_currency(country)
    if currency is None:
        return _plain_prices(country, local if local in PLAIN_CURRENCIES else "EUR")
    if currency == "local" or currency in rates_per_euro():
        return country_prices(country, local if currency == "local" else currency)
    if currency not in ENGLISH.currencies:
        raise InputError("currency", f"{currency} is no currency code. Use one such as EUR or USD.")
    if not price_per_kwh or (costs.total is None and costs.per_kwp is None):
        field = "costs.per_kwp" if price_per_kwh else "household.price_per_kwh"
        raise InputError(field, f"There are no default prices in {currency}: give the electricity and system prices.")
    # The given electricity price stands in for the exchange rate that we lack.
    prices = country_prices(country, currency, price_per_kwh / country_prices(country, "EUR").price_per_kwh)
    return replace(prices, note=f"{prices.note} Scaled to {currency} by your electricity price.")


def chosen_prices(defaults: Prices, price_per_kwh: float | None, tariff: Tariff, costs: Costs) -> Prices:
    given: dict[str, Any] = {
        "price_per_kwh": price_per_kwh,
        "export_price_per_kwh": tariff.export_price_per_kwh,
        "per_kwp": costs.per_kwp,
        # A price per kWp on its own is taken as all-inclusive.
        "fixed": 0.0 if costs.fixed is None and costs.per_kwp is not None else costs.fixed,
        "battery_per_kwh": costs.battery_per_kwh,
        "upkeep_per_kwp_year": costs.upkeep_per_kwp_year,
    }
    changes = {name: value for name, value in given.items() if value is not None}
    return replace(defaults, **changes) if changes else defaults
