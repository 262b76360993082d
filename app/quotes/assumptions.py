"""What a proposal's figures rest on, in words."""

from app.estimate.answer import Estimate
from app.money.request import PricePeriod
from app.quotes.review import WorkingReview
from app.quotes.totals import ROUNDING_RULE
from app.quotes.wording import money

CAVEAT = (
    "Sunshine varies from place to place and from year to year, and so do habits and prices. Production, "
    "self-consumption and savings are guidance from a simulation of a typical year, and are not guaranteed."
)


def weather_source(answer: Estimate) -> str:
    weather = answer["weather"]
    if weather["source"] == "station":
        return f"{weather['name']} weather station, {weather['distance_km']:.0f} km from the site"
    return weather["name"]


def assumptions(reviews: list[WorkingReview]) -> list[list[str]]:
    """Topics and their texts. Where options differ, the text has a line for each."""
    by_option = [_of_option(review) for review in reviews]
    rows = []
    for topic in by_option[0]:
        texts = [texts[topic] for texts in by_option]
        named = (f"{review.option.name}: {text}" for review, text in zip(reviews, texts, strict=True) if text)
        rows.append([topic, texts[0] if len(set(texts)) == 1 else "\n".join(named)])
    return [row for row in rows if row[1]]


def _of_option(review: WorkingReview) -> dict[str, str]:
    request, answer = review.request, review.answer
    costs, finance, losses, loan = request.costs, request.finance, request.losses, request.finance.loan
    weather, currency, battery = answer["weather"], answer["economics"]["currency"], review.option.battery
    upkeep = money(answer["assumptions"]["upkeep_per_kwp_year"], currency)
    shaded = request.horizon and (any(request.horizon.heights) or request.horizon.obstacles)
    return {
        "Weather": (
            f"{weather_source(answer)}. Its yearly sunshine is uncertain by ±{weather['uncertainty_percent']:g} %. "
            f"{weather['credit'].rstrip('.')}{'.' * bool(weather['credit'])}"
        ).strip(),
        "Model": (
            f"{answer['model'].title()} radiation model, hour by hour. P90 allows for the weather data, the model and "
            f"the change from year to year: {answer['uncertainty']['total_percent']:.1f} % as one standard deviation."
        ),
        "Shade": "The horizon and obstacles that were entered are allowed for."
        if shaded
        else "No shade from trees or buildings nearby is modelled.",
        "Losses": (
            f"{losses.system_percent:g} % for wiring, dirt and the like, and {losses.inverter_percent:g} % in the "
            "inverter, besides heat and reflection"
            + ", with further monthly losses to snow or dust" * bool(losses.snow_percent or losses.soiling_percent)
            + "."
        ),
        "Battery": (
            f"It returns {battery.round_trip_percent:g} % of what it stores. A new one in year "
            f"{costs.battery_replacement_year} costs {costs.battery_replacement_percent:g} % of its price."
            if battery
            else ""
        ),
        "Electricity": _tariff(review),
        "Running costs": (
            f"Output falls {finance.degradation_percent:g} % a year. Upkeep is {upkeep} per kWp a year."
            + (
                f" A new inverter in year {costs.inverter_replacement_year} costs "
                f"{costs.inverter_replacement_percent:g} % of the price without a battery."
            )
            * bool(costs.inverter_replacement_percent)
        ),
        "Finance": (
            f"A loan for {loan.share_percent:g} % of the cost, over {loan.years} years at {loan.interest_percent:g} %. "
            "Payback leaves the loan aside."
            if loan
            else "A cash purchase."
        ),
        "Rounding": ROUNDING_RULE,
    }


def _tariff(review: WorkingReview) -> str:
    prices, tariff = review.answer["assumptions"], review.request.tariff
    currency = review.answer["economics"]["currency"]
    periods = "".join(f"; {_period(period, currency)}" for period in tariff.periods)
    export = "is set against what you buy, and any surplus earns" if tariff.net_metering else "earns"
    cap = "" if tariff.export_cap_kw is None else f", up to {tariff.export_cap_kw:g} kW"
    return (
        f"You pay {money(prices['price_per_kwh'], currency)} per kWh{periods}. Prices change by "
        f"{review.request.finance.price_growth_percent:+g} % a year. Export {export} "
        f"{money(prices['export_price_per_kwh'], currency)} per kWh{cap}."
    )


def _period(period: PricePeriod, currency: str) -> str:
    days = "" if period.days == "all" else f" on {period.days}"
    months = f" in months {', '.join(map(str, period.months))}" if period.months else ""
    return f"{money(period.price_per_kwh, currency)} from {period.start_hour}:00 to {period.end_hour}:00{days}{months}"
