"""Finding quotes. Every query here is limited to one company, or to the holder of a link."""

import re
from collections.abc import Iterator
from decimal import Decimal

from sqlalchemy import ColumnElement, Select, case, func, or_, select

from app.catalogue.search import has_every_word
from app.extensions import db
from app.models.base import utc_now
from app.models.catalogue import Company
from app.models.quotes import Quote
from app.tables import csv_line

PAGE_SIZE = 50
CSV_HEADER = (
    "number,revision,state,customer,email,site,array_kwp,total,currency,created,sent,valid_until,answered,author"
)


def find_quote(company: Company, quote_id: int | None) -> Quote | None:
    if not quote_id or not 0 < quote_id < 2**31:
        return None
    return db.session.scalar(select(Quote).where(Quote.id == quote_id, Quote.company_id == company.id))


def quote_by_link(token: str) -> Quote | None:
    if not re.fullmatch("[0-9a-f]{40}", token):
        return None
    return db.session.scalar(select(Quote).where(Quote.link_token == token))


def _state() -> ColumnElement[str]:
    return case(((Quote.status == "sent") & (Quote.expires_at <= utc_now()), "expired"), else_=Quote.status)


def _matching(company: Company, query: str) -> list[ColumnElement[bool]]:
    return [Quote.company_id == company.id, *has_every_word(Quote.search_text, query)]


def _newest_first(company: Company, query: str, state: str) -> Select[Quote]:
    found = select(Quote).where(*_matching(company, query)).order_by(Quote.id.desc())
    return found.where(_state() == state) if state else found


def quotes_page(company: Company, query: str, state: str, page: int) -> list[Quote]:
    return list(
        db.session.scalars(_newest_first(company, query, state).offset((page - 1) * PAGE_SIZE).limit(PAGE_SIZE))
    )


def state_counts(company: Company, query: str) -> dict[str, int]:
    counts = select(_state().label("state"), func.count()).where(*_matching(company, query)).group_by("state")
    return {state: count for state, count in db.session.execute(counts)}


def quotes_csv(company: Company, query: str, state: str) -> Iterator[str]:
    yield csv_line(CSV_HEADER.split(","))
    for quote in db.session.scalars(_newest_first(company, query, state).execution_options(yield_per=1000)):
        sent, answered = (moment and moment.date() for moment in (quote.sent_at, quote.answered_at))
        who = (quote.customer_name, quote.customer_email, quote.site_address)
        size = (quote.array_kwp, Decimal(quote.total), quote.currency)
        dates = (quote.created_at.date(), sent, quote.valid_until, answered)
        yield csv_line((quote.number, quote.revision, quote.state, *who, *size, *dates, quote.author))


def same_customer(quote: Quote) -> list[Quote]:
    """This quote, then the latest revision of each other number with its customer's name, email or site."""
    columns = (Quote.customer_name, Quote.customer_email, Quote.site_address)
    alike = [func.lower(column) == func.lower(value) for column in columns if (value := getattr(quote, column.key))]
    others = select(Quote).where(Quote.company_id == quote.company_id, Quote.number != quote.number, or_(False, *alike))
    return [quote, *{other.number: other for other in db.session.scalars(others.order_by(Quote.id))}.values()]
