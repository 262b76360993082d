"""Making, numbering, saving and copying drafts."""

from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import exists, select, update

from app.catalogue.search import searchable
from app.catalogue.specs import ModuleSpecs
from app.errors import InputError
from app.estimate.pipeline import estimate
from app.estimate.request import EstimateRequest
from app.extensions import db
from app.models.accounts import User
from app.models.base import utc_now
from app.models.catalogue import Company, Equipment
from app.models.quotes import Quote, QuoteDocument
from app.quotes.companies import company_of, has_work
from app.quotes.content import MAX_LINES, MAX_OPTIONS, Content, Line, Option, Reduction
from app.quotes.designs import adopt_design, adopt_site, design_key, pinned, priced_line
from app.quotes.review import option_totals
from app.quotes.versions import claim
from app.quotes.wording import plain

OPTION_NAMES = ("Option A", "Option B", "Option C")


@dataclass(frozen=True)
class Outcome:
    quote: Quote
    option: int
    notes: list[str]  # what was changed on the way in


def content_of(quote: Quote) -> Content:
    return Content.model_validate_json(quote.document.content)


def quote_from_design(
    user: User, request: EstimateRequest, module: Equipment | None, draft: Quote | None = None, key: str = ""
) -> Outcome:
    """A new quote, or the option of `draft` that `key` names with its design replaced."""
    company, answer = company_of(user), estimate(request)
    design_currency = answer["economics"]["currency"]
    if not company.name and not has_work(company):  # its first quote, before anyone has chosen a currency
        company.currency = design_currency

    content = content_of(draft) if draft else _new_content(company)
    notes = []
    if design_currency != content.currency:
        notes.append(
            f"The design was in {design_currency} and the quote is in {content.currency}, so its electricity prices "
            "were replaced by the country's typical ones. Check them under “Change the design”."
        )
    if request.model != company.model:
        notes.append(f"The quote uses your company's radiation model, {company.model.title()}, so its figures differ.")

    keys = [design_key(content, index) for index in range(len(content.options))]
    index = keys.index(key) if key in keys else 0
    design = pinned(request, answer, content.currency)
    adopt_site(content, design)
    adopt_design(content.options[index], design, module, company, content.currency)
    if draft is None:
        costs = design.get("costs", {})
        if costs.get("subsidy"):
            content.options[0].reductions = [Reduction(kind="subsidy", value=Decimal(plain(costs["subsidy"])))]
        if costs.keys() & {"total", "per_kwp"}:
            notes.append("The design's system price was not taken over: a quote's price is the sum of its items.")
    if draft and draft.status == "draft" and key in keys:
        save_draft(draft, draft.version, content)
        return Outcome(draft, index, notes)
    if draft:
        notes.append(f"{draft.label} changed while you were in the calculator, so your design went into this copy.")
    return Outcome(create_draft(user, content), index, notes)


def _new_content(company: Company) -> Content:
    standard = select(Equipment).where(Equipment.company_id == company.id, Equipment.in_every_quote)
    items = db.session.scalars(standard.order_by(Equipment.id).limit(MAX_LINES - 3))
    lines = [priced_line(item, company, company.currency) for item in items]
    lines = lines or [Line(description="Mounting, wiring and installation")]
    option = Option(name=OPTION_NAMES[0], design={}, module=ModuleSpecs(), lines=lines)
    return Content(currency=company.currency, site={}, options=[option])


def add_option(content: Content, like: Option) -> None:
    if len(content.options) >= MAX_OPTIONS:
        raise InputError("options", f"A quote holds {MAX_OPTIONS} options at most.")
    taken = {option.name for option in content.options}
    name = next(name for name in OPTION_NAMES[len(content.options) :] + OPTION_NAMES if name not in taken)
    content.options.append(like.model_copy(deep=True, update={"name": name}))


def formatted_number(company: Company, counter: int) -> str:
    return f"{company.number_prefix.replace('{year}', str(utc_now().year))}{counter:04d}"


def _take_number(company: Company) -> str:
    """The update locks the company until the commit, so two people never take the same number."""
    company_id = company.id
    while True:
        db.session.execute(update(Company).where(Company.id == company_id).values(next_number=Company.next_number + 1))
        db.session.refresh(company)
        number = formatted_number(company, company.next_number - 1)
        if not db.session.scalar(select(exists().where(Quote.company_id == company_id, Quote.number == number))):
            return number


def create_draft(user: User, content: Content) -> Quote:
    company = company_of(user)
    return _add_draft(user, company, content, _take_number(company), 1)


def _add_draft(user: User, company: Company, content: Content, number: str, revision: int) -> Quote:
    quote = Quote(
        company_id=company.id,
        number=number,
        revision=revision,
        author=user.name or user.email,
        document=QuoteDocument(),
    )
    _store(quote, content, company)
    db.session.add(quote)
    db.session.commit()
    return quote


def save_draft(quote: Quote, version: str, content: Content) -> None:
    claim(quote, version)
    _require_draft(quote)
    _store(quote, content, quote.company)
    db.session.commit()


def delete_draft(quote: Quote, version: str) -> None:
    claim(quote, version)
    _require_draft(quote)
    db.session.delete(quote)
    db.session.commit()


def _require_draft(quote: Quote) -> None:
    if quote.status != "draft" or quote.erased_at:
        db.session.rollback()
        raise InputError("quote", "A quote that was sent cannot be changed or deleted. Revise it instead.")


def _store(quote: Quote, content: Content, company: Company) -> None:
    customer = content.customer
    quote.document.content = content.model_dump_json().encode()
    quote.customer_name, quote.customer_email = customer.name, customer.email
    quote.site_address = content.site_address or customer.address
    words = (quote.number, customer.name, customer.email, customer.phone, quote.site_address)
    quote.search_text = " ".join(map(searchable, words))[:800]
    quote.currency = content.currency
    quote.total = str(option_totals(content, content.options[0], company).total)
    quote.array_kwp = float(content.options[0].array_kwp)


def revisions_of(quote: Quote) -> list[Quote]:
    same = select(Quote).where(Quote.company_id == quote.company_id, Quote.number == quote.number)
    return list(db.session.scalars(same.order_by(Quote.revision)))


def revise(user: User, quote: Quote) -> Quote:
    """A new draft under the same number, or the later revision that someone has already begun."""
    claim(quote, quote.version)
    latest = revisions_of(quote)[-1]
    if latest is quote and quote.status in ("sent", "declined", "replaced"):
        return _add_draft(user, quote.company, content_of(quote), quote.number, quote.revision + 1)
    db.session.rollback()
    if latest.status == "accepted":
        raise InputError("quote", "An accepted quote cannot be revised. Duplicate it to make a new offer.")
    return latest
