"""Everything that follows from a draft: its sums, its yield, its strings, and what stops it being sent."""

from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

import orjson
from pydantic import ValidationError

from app.catalogue.generic import is_generic
from app.electrical.strings import warning
from app.electrical.system import Extremes, SystemCheck, check_system, design_temperatures
from app.errors import InputError
from app.estimate.answer import Estimate
from app.estimate.pipeline import estimate
from app.estimate.request import EstimateRequest
from app.geo.zones import region_of
from app.models.catalogue import Company
from app.quotes.content import Content, Option
from app.quotes.designs import Design, design_of
from app.quotes.totals import Totals, totals_of
from app.schema import Location, plain_faults
from app.weather.atlas import atlas_months
from app.weather.select import choose_weather
from app.weather.stations import offered_station
from app.weather.year import WeatherYear

# NEC 690.7, on one- and two-family homes.
CODE_LIMITS_V = {"US": 600.0}


@dataclass
class Review:
    option: Option
    totals: Totals
    design: Design
    faults: list[str] = field(default_factory=list)


@dataclass(kw_only=True)
class WorkingReview(Review):
    """Of a design that could be calculated."""

    request: EstimateRequest
    answer: Estimate
    site_extremes: Extremes  # before the installer's own
    electrical: SystemCheck

    @property
    def cautions(self) -> list[str]:
        strings = [finding["message"] for finding in self.electrical.findings if finding["level"] == "warning"]
        return strings + [notice["message"] for notice in self.answer["warnings"]]


def option_totals(content: Content, option: Option, company: Company) -> Totals:
    tax_percent = Decimal(company.tax_percent) if content.tax_percent is None else content.tax_percent
    return totals_of(option, tax_percent, content.currency)


def review_option(content: Content, option: Option, company: Company) -> Review:
    totals = option_totals(content, option, company)
    design, faults = design_of(content, option, totals, company.model), _price_faults(totals)
    try:
        request = EstimateRequest.model_validate_json(orjson.dumps(design))
        weather = choose_weather(request.location, request.station)
        answer = estimate(request, weather)
    except (ValidationError, InputError) as error:
        cause = first_fault(error) if isinstance(error, ValidationError) else error.message
        return Review(option, totals, design, [f"Change the design: it cannot be calculated as it is. {cause}"])

    country = region_of(request.location.latitude, request.location.longitude).country
    site = Extremes(
        *design_temperatures(weather, _records_c(weather, request.location)), CODE_LIMITS_V.get(country or "")
    )
    extremes = Extremes(
        site.coldest_c if content.coldest_c is None else content.coldest_c,
        site.hottest_c if content.hottest_c is None else content.hottest_c,
        content.code_limit_v or site.code_limit_v,
    )
    electrical = check_system(
        option.module,
        option.inverter,
        option.count("inverter"),
        option.face_modules,
        extremes,
        option.layouts,
        option.makers_rules,
    )
    if electrical.limits and (is_generic(option.module) or is_generic(option.inverter)):
        message = "The strings were checked with a generic item's typical ratings. Pick the real one before you order."
        electrical.findings.append(warning("generic", message))
    if electrical.fails:
        faults.append("The electrical check fails.")
    if not sum(option.face_modules):
        faults.append("The design has no modules.")
    return WorkingReview(
        option, totals, design, faults, request=request, answer=answer, site_extremes=site, electrical=electrical
    )


def _records_c(weather: WeatherYear, place: Location) -> list[float]:
    """The atlas's extremes for the site, and the station's over all its years."""
    records_c = []
    with suppress(InputError):  # an island may be too small for the atlas
        months = atlas_months(place.latitude, place.longitude)
        records_c += [months.coldest_c, months.hottest_c]
    if weather.provenance.station_id and (station := offered_station(weather.provenance.station_id)):
        records_c += [station.history().coldest_c, station.history().hottest_c]
    return records_c


def first_fault(error: ValidationError) -> str:
    fault = plain_faults(error)[0]
    return f"{fault['field']}: {fault['message']}" if fault["field"] else fault["message"]


def _price_faults(totals: Totals) -> list[str]:
    if totals.subtotal == 0:
        return ["No line has a price yet."]
    if totals.net <= 0:
        return ["The discounts leave nothing of the price."]
    if totals.after_subsidy < 0:
        return ["The subsidies are more than the price."]
    return []


def review_quote(content: Content, company: Company) -> tuple[list[WorkingReview], list[str]]:
    """The options, or none unless all can be calculated, and what must be put right before sending."""
    reviews = [review_option(content, option, company) for option in content.options]
    faults = [] if company.name else ["Your company has no name yet. Fill in its profile."]
    if not content.customer.name:
        faults.append("The customer has no name yet.")
    for review in reviews:
        faults += [f"{review.option.name}: " * (len(reviews) > 1) + fault for fault in review.faults]
    working = [review for review in reviews if isinstance(review, WorkingReview)]
    return working if len(working) == len(reviews) else [], faults
