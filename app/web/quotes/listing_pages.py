"""The list of quotes, and the two ways into a new one."""

from flask import Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user
from pydantic import ValidationError

from app.catalogue.search import find_equipment
from app.errors import InputError
from app.estimate.request import EstimateRequest
from app.models.quotes import STATES
from app.quotes import listing, wording
from app.quotes.companies import invitations_to
from app.quotes.designs import design_in_link
from app.quotes.drafts import Outcome, quote_from_design
from app.quotes.review import first_fault
from app.web.company.access import installers, my_company
from app.web.quotes.forms import LinkForm


def _filters() -> tuple[str, str]:
    state = request.args.get("state", "")
    return request.args.get("q", "")[:200], state if state in STATES else ""


@installers
def index() -> ResponseReturnValue:
    company, form = my_company(), LinkForm()
    if form.validate_on_submit():
        try:
            design, module_id = design_in_link(form.link.data)
            return _open(quote_from_design(current_user, design, find_equipment(None, module_id)))
        except InputError as error:
            form.link.errors.append(error.message)
        except ValidationError as error:
            form.link.errors.append(f"The link's design is faulty. {first_fault(error)}")
    query, state = _filters()
    counts = listing.state_counts(company, query)
    pages = max(-(-(counts.get(state, 0) if state else sum(counts.values())) // listing.PAGE_SIZE), 1)
    page = min(max(request.args.get("page", 1, type=int), 1), pages)
    html = render_template(
        "quotes/index.html",
        company=company,
        form=form,
        quotes=listing.quotes_page(company, query, state, page),
        counts={name: counts.get(name, 0) for name in STATES},
        query=query,
        state=state,
        page=page,
        pages=pages,
        invitations=invitations_to(current_user),
        wording=wording,
    )
    return html, 422 if form.errors else 200


@installers
def export() -> Response:
    text = "".join(listing.quotes_csv(my_company(), *_filters()))
    headers = {"Content-Disposition": 'attachment; filename="quotes.csv"'}
    return Response(text.encode("utf-8-sig"), mimetype="text/csv", headers=headers)


@installers
def from_design() -> ResponseReturnValue:
    company = my_company()
    design = EstimateRequest.model_validate_json(request.form.get("design", ""))
    module = find_equipment(company.id, request.form.get("module_id", type=int))
    draft = listing.find_quote(company, request.form.get("quote", type=int))
    draft = None if draft and draft.erased_at else draft
    return _open(quote_from_design(current_user, design, module, draft, request.form.get("option", "")))


def _open(outcome: Outcome) -> ResponseReturnValue:
    for note in outcome.notes:
        flash(note, "warning")
    return redirect(url_for(".edit", quote_id=outcome.quote.id, option=outcome.option or None), 303)
