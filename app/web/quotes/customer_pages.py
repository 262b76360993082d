"""The customer's link. It is the only key, so these pages need no account, cookie or CSRF token."""

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.errors import InputError
from app.extensions import csrf, limiter
from app.models.quotes import Quote
from app.quotes import sending, wording
from app.quotes.listing import quote_by_link
from app.quotes.versions import StaleError
from app.web.access import public
from app.web.quotes.forms import AnswerForm
from app.web.quotes.loading import attachment

blueprint = csrf.exempt(Blueprint("customer", __name__))


@blueprint.after_request
def keep_private(response: Response) -> Response:
    response.headers.update({"Cache-Control": "no-store", "X-Robots-Tag": "noindex", "Referrer-Policy": "no-referrer"})
    return response


def _linked(token: str) -> Quote:
    return quote_by_link(token) or abort(404, "This link does not work, or no longer does. Ask your installer for one.")


@blueprint.route("/q/<token>", methods=["GET", "POST"])
@limiter.limit("120/minute")
@public
def view(token: str) -> ResponseReturnValue:
    quote, form, status = _linked(token), AnswerForm(request.form), 200
    if request.method == "POST":
        status = 422
        if form.validate():
            try:
                sending.answer(quote, form.answer, form.name.data or "the customer", form.note.data)
                return redirect(url_for(".view", token=token, _anchor="main"), 303)
            except StaleError:
                quote, status = _linked(token), 409
                form.form_errors.append("This quote changed just now, so your answer was not stored.")
            except InputError as error:
                form.form_errors.append(error.message)
    proposal = sending.frozen_proposal(quote)
    return render_template("quotes/customer.html", quote=quote, proposal=proposal, form=form, wording=wording), status


@blueprint.get("/q/<token>/quote.pdf")
@limiter.limit("120/minute")
@public
def pdf(token: str) -> Response:
    quote = _linked(token)
    return attachment(quote, quote.document.pdf or abort(404), "pdf")
