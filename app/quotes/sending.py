"""Freezing a quote, and what can happen to it afterwards."""

import secrets
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime, time, timedelta
from importlib.metadata import version as package_version
from typing import Any
from zoneinfo import ZoneInfo

import orjson
from sqlalchemy import select, update

from app.errors import InputError
from app.extensions import db
from app.geo.zones import region_of
from app.models.base import utc_now
from app.models.quotes import Quote
from app.models.stations import new_revision
from app.quotes.content import Content
from app.quotes.drafts import content_of, revisions_of
from app.quotes.pdf import render_pdf
from app.quotes.proposal import Proposal, build_proposal
from app.quotes.review import WorkingReview, review_quote
from app.quotes.versions import StaleError, claim

DECLINE = "decline"


def _site_zone(content: Content) -> ZoneInfo:
    return ZoneInfo(region_of(**content.site["location"]).zone)


def _dates(quote: Quote, content: Content) -> tuple[date, date]:
    today = datetime.now(_site_zone(content)).date()
    return today, today + timedelta(days=content.valid_days or quote.company.valid_days)


@dataclass(frozen=True)
class Preview:
    proposal: Proposal | None  # what the customer would get today; None if a design cannot be calculated
    faults: list[str]  # these stop it being sent
    cautions: list[str]


def preview(quote: Quote) -> Preview:
    content = content_of(quote)
    reviews, faults = review_quote(content, quote.company)
    proposal = build_proposal(quote, content, reviews, *_dates(quote, content), draft=True) if reviews else None
    cautions = [f"{review.option.name}: " * (len(reviews) > 1) + text for review in reviews for text in review.cautions]
    return Preview(proposal, faults, cautions)


def send(quote: Quote, version: str) -> None:
    """Store what the customer sees, so that nothing about it is ever calculated again."""
    if quote.version != version or quote.status != "draft":
        raise StaleError
    content = content_of(quote)
    reviews, faults = review_quote(content, quote.company)
    if faults:
        raise InputError("quote", " ".join(faults))
    today, last_day = _dates(quote, content)
    proposal = build_proposal(quote, content, reviews, today, last_day, draft=False)
    pdf = render_pdf(proposal)

    claim(quote, version)
    _replace_earlier_revisions(quote)
    quote.document.proposal, quote.document.pdf = orjson.dumps(proposal), pdf
    record = {"olmo_pv": package_version("olmo-pv"), "options": [_record(review) for review in reviews]}
    quote.document.record = orjson.dumps(record, default=str, option=orjson.OPT_SERIALIZE_NUMPY)
    quote.status, quote.sent_at, quote.valid_until = "sent", utc_now(), last_day
    midnight = datetime.combine(last_day + timedelta(days=1), time(), _site_zone(content))
    quote.expires_at = midnight.astimezone(UTC).replace(tzinfo=None)
    quote.total, quote.link_token = str(reviews[0].totals.total), _new_token()
    db.session.commit()


def _record(review: WorkingReview) -> dict[str, Any]:
    totals, limits = review.totals, review.electrical.limits
    return {
        "name": review.option.name,
        "request": review.request.model_dump(mode="json"),
        "answer": review.answer,
        "strings": limits and limits.request.model_dump(mode="json"),
        "totals": {name: value for name, value in asdict(totals).items() if not isinstance(value, list)}
        | {"margin": totals.margin},
    }


def _replace_earlier_revisions(quote: Quote) -> None:
    earlier = (Quote.company_id == quote.company_id, Quote.number == quote.number, Quote.revision < quote.revision)
    # In this order, a customer who accepts at this very moment either wins or is refused.
    db.session.execute(
        update(Quote).where(*earlier, Quote.status == "sent").values(status="replaced", version=new_revision())
    )
    if db.session.scalar(select(Quote.id).where(*earlier, Quote.status == "accepted")):
        db.session.rollback()
        raise InputError("quote", "The customer has accepted an earlier revision. Duplicate this one to offer it.")


def _new_token() -> str:
    return secrets.token_hex(20)  # hex, since MySQL compares text without regard to case


def frozen_proposal(quote: Quote) -> Proposal:
    proposal: Proposal = orjson.loads(quote.document.proposal or b"")
    return proposal


def frozen_options(quote: Quote) -> list[dict[str, Any]]:
    options: list[dict[str, Any]] = orjson.loads(quote.document.record or b"")["options"]
    return options


def set_link(quote: Quote, wanted: bool) -> None:
    """Either way, the old link stops working."""
    claim(quote, quote.version)
    quote.link_token = _new_token() if wanted and quote.sent_at and not quote.erased_at else None
    db.session.commit()


def answer(quote: Quote, choice: str, by: str, note: str) -> None:
    """`choice` is DECLINE, or an option's number from 0. The first answer stands."""
    claim(quote, quote.version)
    if quote.state != "sent" or quote.erased_at:
        db.session.rollback()
        raise InputError("quote", f"This quote can no longer be answered: its state is “{quote.state}”.")
    options = {str(index): option for index, option in enumerate(frozen_options(quote))}
    if choice == DECLINE:
        quote.status = "declined"
    elif chosen := options.get(choice):
        quote.status, quote.accepted_option = "accepted", int(choice)
        quote.total, quote.array_kwp = chosen["totals"]["total"], chosen["answer"]["sizing"]["array_kwp"]
    else:
        db.session.rollback()
        raise InputError("choice", "Choose one of the options.")
    quote.answered_at, quote.answered_by, quote.answer_note = utc_now(), by, note
    db.session.commit()


def erase(quote: Quote) -> None:
    """Remove the person, the site and every document of all revisions. Numbers, dates, states and totals stay."""
    claim(quote, quote.version)
    for revision in revisions_of(quote):
        if revision.erased_at is None:
            db.session.delete(revision.document)
        revision.customer_name = revision.customer_email = revision.site_address = ""
        revision.answered_by = revision.answer_note = ""
        revision.search_text = revision.search_text.split(" ")[0]
        revision.link_token = None
        revision.erased_at, revision.version = utc_now(), new_revision()
    db.session.commit()
