"""All that a customer sees of a quote, as finished text and drawings. Cost and margin never enter it.

The PDF and the customer's page both show this. A sent quote stores it, so keys may be added but never changed.
"""

import base64
from datetime import date
from typing import Any

from app.electrical.layout import describe_layout
from app.electrical.strings import counted
from app.models.catalogue import Company
from app.models.quotes import Quote
from app.quotes import forecast
from app.quotes.assumptions import CAVEAT, assumptions, weather_source
from app.quotes.content import Content
from app.quotes.review import WorkingReview
from app.quotes.roof_drawing import face_drawing
from app.quotes.totals import Totals
from app.quotes.wording import compass_point, long_date, money, number, plain, years

Proposal = dict[str, Any]

MOUNTS = {"polar": "on a one-axis tracker", "two_axis": "on a two-axis tracker"}
# The lightest colour that has a contrast of 5 to 1 with white.
MAX_LUMINANCE = 0.16


def build_proposal(
    quote: Quote, content: Content, reviews: list[WorkingReview], today: date, last_day: date, draft: bool
) -> Proposal:
    company, customer, location = quote.company, content.customer, reviews[0].request.location
    position = (
        f"{abs(location.latitude):.4f}° {'NS'[location.latitude < 0]}, "
        f"{abs(location.longitude):.4f}° {'EW'[location.longitude < 0]}"
    )
    terms = {
        "Validity": f"This quote can be accepted until the end of {long_date(last_day)}.",
        "Payment": company.payment,
        "Warranty": company.warranty,
        "Terms": company.terms,
    }
    return {
        "draft": draft,
        "paper": company.paper,
        "colour": readable(company.colour),
        "label": quote.label,
        "date": long_date(today),
        "valid_until": long_date(last_day),
        "author": quote.author,
        "company": _company(company),
        "customer": {"name": customer.name, "lines": _given(customer.address, customer.email, customer.phone)},
        "site": _given(content.site_address or customer.address, position),
        "weather": weather_source(reviews[0].answer),
        "message": content.message,
        "comparison": _side_by_side([_compared(review, content.currency) for review in reviews]),
        "compared_prices": _compared_prices([review.totals for review in reviews], content.currency),
        "tax_note": _tax_note(reviews[0].totals, company),
        "options": [_option(review, company, content.currency) for review in reviews],
        "assumptions": assumptions(reviews),
        "caveat": CAVEAT,
        "terms": [[title, text] for title, text in terms.items() if text],
    }


def _given(*texts: str) -> list[str]:
    return [text for text in texts if text]


def _company(company: Company) -> dict[str, Any]:
    return {
        "name": company.name,
        "logo": company.logo_png and "data:image/png;base64," + base64.b64encode(company.logo_png).decode(),
        "contact": _given(company.address, company.phone, company.email, company.website),
        "legal": _given(company.registration, company.licence),
    }


def readable(colour: str) -> str:
    """The brand's colour, darkened until it can be read on white and white can be read on it."""
    channels = [value / 255 for value in bytes.fromhex(colour[1:])]
    while (
        sum(share * value**2.2 for share, value in zip((0.2126, 0.7152, 0.0722), channels, strict=True)) > MAX_LUMINANCE
    ):
        channels = [value * 0.97 for value in channels]
    return "#" + bytes(round(value * 255) for value in channels).hex()


def _option(review: WorkingReview, company: Company, currency: str) -> dict[str, Any]:
    option, totals, answer = review.option, review.totals, review.answer
    battery = f" and a {option.battery_kwh:g} kWh battery" if option.battery else ""
    after_subsidy = f"\n{money(totals.after_subsidy, currency)} after subsidy" if totals.subsidies else ""
    return {
        "name": option.name,
        "system": f"{_kwp(review)} of solar panels{battery}",
        "summary": forecast.summary(review),
        "figures": forecast.key_figures(review),
        "total": money(totals.total, currency),
        "total_note": _tax_note(totals, company) + after_subsidy,
        "faces": [_face(review, index) for index, face in enumerate(answer["faces"]) if face["modules"]],
        "equipment": _equipment(review),
        "electrical": _electrical(review),
        "sections": [forecast.production(review), forecast.own_use(review), forecast.cash_flow(review)],
        "lines": [
            [
                line.description,
                plain(option.quantity(line)) + " kWp" * (line.per == "kwp"),
                "" if line.unit_price is None else money(line.unit_price, currency),
                "Included" if line.unit_price is None else money(amount, currency),
            ]
            for line, amount in zip(option.lines, totals.lines, strict=True)
        ],
        "sums": sums(totals, company.tax_name, currency),
    }


def _tax_note(totals: Totals, company: Company) -> str:
    return f"Including {plain(totals.tax_percent)} % {company.tax_name}" if totals.tax_percent else "No tax is added"


def _kwp(review: WorkingReview) -> str:
    return f"{plain(round(review.option.array_kwp, 2))} kWp"


def sums(totals: Totals, tax_name: str, currency: str) -> list[dict[str, Any]]:
    rows = [("Subtotal", totals.subtotal, False)]
    for cut, amount in totals.discounts:
        share = f" ({plain(cut.value)} %)" if cut.kind == "discount_percent" else ""
        rows.append(((cut.description or "Discount") + share, -amount, False))
    if totals.tax_percent:
        rows += [(f"Before {tax_name}", totals.net, False)] * bool(totals.discounts)
        rows.append((f"{tax_name} {plain(totals.tax_percent)} %", totals.tax, False))
    rows.append(("Total", totals.total, True))
    rows += [(cut.description or "Subsidy", -amount, False) for cut, amount in totals.subsidies]
    rows += [("Your cost after subsidy", totals.after_subsidy, True)] * bool(totals.subsidies)
    return [{"label": label, "amount": money(amount, currency), "strong": strong} for label, amount, strong in rows]


def _face(review: WorkingReview, index: int) -> dict[str, Any]:
    result, layouts = review.answer["faces"][index], review.electrical.layouts
    plane = f"facing {compass_point(result['azimuth'])} ({result['azimuth']:.0f}°), tilted {result['tilt']:.0f}°"
    return {
        "drawing": face_drawing(review.request.faces[index], result, review.request.module),
        "title": f"Face {index + 1}: " * (len(review.answer["faces"]) > 1) + counted(result["modules"], "module"),
        "lines": _given(
            MOUNTS.get(result["mount"], plane).capitalize(),
            f"{number(result['energy_kwh'])} kWh a year",
            describe_layout(layouts[index]) if layouts else "",
        ),
    }


def _equipment(review: WorkingReview) -> list[list[str]]:
    option = review.option
    return [
        [
            line.kind.capitalize(),
            f"{option.count(line.kind)} × {line.description}",
            getattr(option, line.kind).summary(),
        ]
        for line in option.lines
        if line.kind != "other"
    ]


def _electrical(review: WorkingReview) -> str:
    check, limits = review.electrical, review.electrical.limits
    ratio = f"The DC/AC ratio is {check.dc_ac_ratio:.2f}." if check.dc_ac_ratio else ""
    if not limits:
        return ratio
    return (
        f"{ratio} At {number(limits.request.coldest_c)} °C the highest open-circuit voltage is "
        f"{check.highest_v:.0f} V, against a limit of {limits.limit_v:g} V."
    )


def _side_by_side(columns: list[dict[str, str]]) -> list[list[str]]:
    return [[label, *(column[label] for column in columns)] for label in columns[0]]


def _compared(review: WorkingReview, currency: str) -> dict[str, str]:
    answer, option, economics = review.answer, review.option, review.answer["economics"]
    horizon = review.request.finance.years
    return {
        "Solar panels": f"{_kwp(review)}, {counted(sum(option.face_modules), 'module')}",
        "Battery": f"{option.battery_kwh:g} kWh" if option.battery else "None",
        "Production in year one (P50)": f"{number(answer['uncertainty']['p50_kwh'])} kWh",
        "Exceeded nine years in ten (P90)": f"{number(answer['uncertainty']['p90_kwh'])} kWh",
        "Your use covered by solar": f"{answer['flows']['self_sufficiency_percent']:.0f} %",
        "Saving in year one": money(economics["first_year_benefit"], currency, 0),
        "Payback": years(economics["payback_years"], horizon),
        f"Balance after {horizon} years": money(economics["cash_flow"][-1]["cumulative"], currency, 0),
    }


def _compared_prices(options: list[Totals], currency: str) -> list[list[str]]:
    rows = [["Total price", *(money(totals.total, currency) for totals in options)]]
    if any(totals.subsidies for totals in options):
        rows.append(["Your cost after subsidy", *(money(totals.after_subsidy, currency) for totals in options)])
    return rows
