"""One quote as its installer sees it: before sending, and ever after."""

from flask import Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from app.accounts import audit
from app.errors import InputError
from app.extensions import db
from app.models.quotes import Quote
from app.quotes import drafts, sending, wording
from app.quotes.listing import same_customer
from app.quotes.pdf import render_pdf
from app.web.company.access import installers
from app.web.quotes.loading import attachment, my_quote


def _back_to(quote: Quote, message: str) -> ResponseReturnValue:
    flash(message, "success")
    return redirect(url_for(".edit" if quote.status == "draft" else ".show", quote_id=quote.id), 303)


@installers
def show(quote_id: int) -> str:
    quote = my_quote(quote_id)
    common = {"quote": quote, "revisions": drafts.revisions_of(quote), "wording": wording}
    if quote.status == "draft":
        return render_template("quotes/preview.html", **common, **vars(sending.preview(quote)))
    proposal, options = sending.frozen_proposal(quote), sending.frozen_options(quote)
    return render_template("quotes/sent.html", **common, proposal=proposal, frozen=options)


@installers
def pdf(quote_id: int) -> Response:
    quote = my_quote(quote_id)
    if quote.document.pdf:
        return attachment(quote, quote.document.pdf, "pdf")
    preview = sending.preview(quote)
    if preview.proposal is None:
        raise InputError("quote", " ".join(preview.faults))
    return attachment(quote, render_pdf(preview.proposal), "pdf")


@installers
def record(quote_id: int) -> Response:
    quote = my_quote(quote_id)
    return attachment(quote, quote.document.record or abort(404), "json")


@installers
def send(quote_id: int) -> ResponseReturnValue:
    quote = my_quote(quote_id)
    sending.send(quote, request.form.get("version", ""))
    return _back_to(quote, "The quote is frozen. Send your customer the link or the PDF.")


@installers
def duplicate(quote_id: int) -> ResponseReturnValue:
    original = my_quote(quote_id)
    return _back_to(
        drafts.create_draft(current_user, drafts.content_of(original)), f"This is a copy of {original.label}."
    )


@installers
def revise(quote_id: int) -> ResponseReturnValue:
    revision = drafts.revise(current_user, my_quote(quote_id))
    return _back_to(revision, "This is the latest revision. Sending it replaces the one before.")


@installers
def delete(quote_id: int) -> ResponseReturnValue:
    drafts.delete_draft(my_quote(quote_id), request.form.get("version", ""))
    flash("The draft is deleted.", "success")
    return redirect(url_for(".index"), 303)


@installers
def link(quote_id: int) -> ResponseReturnValue:
    quote = my_quote(quote_id)
    sending.set_link(quote, wanted=request.form.get("action") == "renew")
    return _back_to(quote, "Here is a new link." if quote.link_token else "The link no longer works.")


@installers
def note_answer(quote_id: int) -> ResponseReturnValue:
    """For a customer who answered on paper or by phone."""
    quote = my_quote(quote_id)
    sending.answer(quote, request.form.get("choice", ""), f"the customer, as noted by {current_user.email}", "")
    return _back_to(quote, "The answer is noted.")


@installers
def erase(quote_id: int) -> ResponseReturnValue:
    quotes = same_customer(my_quote(quote_id))
    if request.method == "GET":
        return render_template("quotes/erase.html", quotes=quotes)
    chosen = [quote for quote in quotes if str(quote.id) in request.form.getlist("quote")]
    for quote in chosen:
        sending.erase(quote)
        audit.record(current_user.email, "erased the personal data of quote", quote.number, topic="quotes")
        db.session.commit()
    flash(f"Personal data was erased from {len(chosen)} quote{'s' * (len(chosen) != 1)}.", "success")
    return redirect(url_for(".index"), 303)
