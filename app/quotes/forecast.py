"""The parts of a proposal that come from the estimate: production, own use and cash flow."""

from itertools import pairwise
from typing import Any

from app.physics.calendar import DAYS_IN_MONTH
from app.quotes.charts import bar_chart
from app.quotes.review import WorkingReview
from app.quotes.wording import money, number, years

Section = dict[str, Any]

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
SUN, BATTERY, GRID, GAIN, DEBT = "#f2a81d", "#4c86b8", "#c3cac6", "#3f8f72", "#c4633f"
YEARS_IN_A_ROW = 5


def _figure(label: str, value: str, note: str = "") -> dict[str, str]:
    return {"label": label, "value": value, "note": note}


def summary(review: WorkingReview) -> str:
    answer = review.answer
    payback = answer["economics"]["payback_years"]
    pays = (
        f"does not pay for itself within {review.request.finance.years} years"
        if payback is None
        else f"pays for itself in about {payback:.1f} years"
    )
    return (
        f"This system should produce about {number(round(answer['year']['energy_kwh'], -1))} kWh a year and cover "
        f"{answer['flows']['self_sufficiency_percent']:.0f} % of your electricity use. At the quoted price it {pays}."
    )


def key_figures(review: WorkingReview) -> list[dict[str, str]]:
    answer, economics = review.answer, review.answer["economics"]
    saving, currency = economics["first_year_benefit"], economics["currency"]
    return [
        _figure(
            "Production",
            f"{number(answer['year']['energy_kwh'])} kWh",
            f"in year one; P90 {number(answer['uncertainty']['p90_kwh'])}",
        ),
        _figure("Self-sufficiency", f"{answer['flows']['self_sufficiency_percent']:.0f} %", "of your use is solar"),
        _figure("Saving in year one", money(saving, currency, 0), f"{money(saving / 12, currency, 0)} a month"),
        _figure(
            "Payback",
            years(economics["payback_years"], review.request.finance.years),
            "after subsidy and upkeep" if review.totals.subsidies else "after upkeep",
        ),
    ]


def production(review: WorkingReview) -> Section:
    answer, uncertainty, other = review.answer, review.answer["uncertainty"], review.answer["cross_check"]
    spans = [*answer["months"], answer["year"]]
    days = [*DAYS_IN_MONTH.tolist(), 365]
    lifetime_kwh = sum(year["energy_kwh"] for year in answer["economics"]["cash_flow"])
    difference = "" if other["difference_percent"] is None else f" ({other['difference_percent']:+.1f} %)"
    return {
        "title": "Production",
        "figures": [
            _figure("Expected (P50)", f"{number(uncertainty['p50_kwh'])} kWh", "half of all years give more"),
            _figure("Cautious (P90)", f"{number(uncertainty['p90_kwh'])} kWh", "nine years in ten give more"),
            _figure(f"In {review.request.finance.years} years", f"{number(lifetime_kwh / 1000, 1)} MWh", "with ageing"),
            _figure("CO₂ avoided", f"{number(answer['economics']['co2_avoided_kg_year'])} kg", "in year one"),
        ],
        "legend": [[SUN, "Production, kWh a month"]],
        "chart": bar_chart(MONTHS, [(SUN, [month["energy_kwh"] for month in answer["months"]])]),
        "table": [
            ["", *MONTHS, "Year"],
            ["kWh", *(number(span["energy_kwh"]) for span in spans)],
            ["kWh a day", *(number(span["energy_kwh"] / count, 1) for span, count in zip(spans, days, strict=True))],
            ["Sun, kWh/m²", *(number(span["poa_kwh_m2"]) for span in spans)],
        ],
        "note": (
            f"Calculated hour by hour with the {answer['model'].title()} radiation model. The "
            f"{other['model'].title()} model gives {number(other['energy_kwh'])} kWh{difference.replace('-', '−')}. "
            f"The weather's yearly sunshine is uncertain by ±{answer['weather']['uncertainty_percent']:g} %."
        ),
    }


def own_use(review: WorkingReview) -> Section:
    flows, has_battery = review.answer["flows"], bool(review.option.battery)
    months, use_kwh = flows["months"], flows["use_kwh"]
    sources = [
        (SUN, "Straight from the panels", [month["direct_kwh"] for month in months]),
        *[(BATTERY, "From the battery", [month["battery_out_kwh"] for month in months])] * has_battery,
        (GRID, "From the grid, kWh a month", [month["import_kwh"] for month in months]),
    ]
    direct_percent = 100 * flows["direct_kwh"] / use_kwh if use_kwh else 0
    return {
        "title": "Self-consumption",
        "figures": [
            _figure(
                "Self-sufficiency",
                f"{flows['self_sufficiency_percent']:.0f} %",
                f"{direct_percent:.0f} % without the battery" if has_battery else "of your use is solar",
            ),
            _figure("Self-consumption", f"{flows['self_consumption_percent']:.0f} %", "of production stays at home"),
            _figure("Sent to the grid", f"{number(flows['export_kwh'])} kWh", "a year"),
            _figure("Still bought", f"{number(flows['import_kwh'])} kWh", "a year"),
        ],
        "legend": [[colour, label] for colour, label, _ in sources],
        "chart": bar_chart(MONTHS, [(colour, values) for colour, _, values in sources]),
        "table": [],
        "note": (
            f"Of the {number(use_kwh)} kWh that you use in a year, {number(use_kwh - flows['import_kwh'])} kWh "
            "come from the system, on a standard household's daily pattern."
        ),
    }


def cash_flow(review: WorkingReview) -> Section:
    economics, finance = review.answer["economics"], review.request.finance
    flow, currency = economics["cash_flow"], economics["currency"]
    balances = [year["cumulative"] for year in flow]
    irr = economics["irr_percent"]
    return {
        "title": "Cash flow",
        "figures": [
            _figure(
                "Payback",
                years(economics["payback_years"], finance.years),
                f"{years(economics['payback_years_p90'], finance.years)} at P90",
            ),
            _figure(f"After {finance.years} years", money(balances[-1], currency, 0), "savings less all costs"),
            _figure(
                "Value today", money(economics["npv"], currency, 0), f"discounted at {finance.discount_percent:g} %"
            ),
            _figure("Return", "None" if irr is None else f"{number(irr, 1)} %", "a year (internal rate)"),
        ],
        "legend": [[DEBT, "Not yet earned back"], [GAIN, f"Gain, {currency} at the end of each year"]],
        "chart": bar_chart(
            [str(year["year"]) if year["year"] % YEARS_IN_A_ROW == 0 else "" for year in flow],
            [(DEBT, [min(value, 0) for value in balances]), (GAIN, [max(value, 0) for value in balances])],
        ),
        "table": _cash_table(review),
        "note": (
            f"Your yearly bill goes from {money(economics['bill_before'], currency, 0)} to "
            f"{money(economics['bill_after'], currency, 0)}, counting what you earn from export but no standing charge."
        ),
    }


def _cash_table(review: WorkingReview) -> list[list[str]]:
    economics, finance = review.answer["economics"], review.request.finance
    flow: list[Any] = economics["cash_flow"]
    columns = {"savings": "Saved on bills", "export_income": "Export", "upkeep": "Upkeep", "investment": "Equipment"}
    if finance.loan:
        columns["loan"] = "Loan"
    rows = [["Years", *columns.values(), "Balance"]]
    for before, last in pairwise(sorted({-1, 1, *range(0, finance.years, YEARS_IN_A_ROW), finance.years})):
        span = flow[before + 1 : last + 1]
        amounts = [*(sum(year[key] for year in span) for key in columns), span[-1]["cumulative"]]
        label = f"{before + 1} to {last}" if len(span) > 1 else str(last or "Purchase")
        rows.append([label, *(money(amount, economics["currency"], 0) if amount else "–" for amount in amounts)])
    return rows
