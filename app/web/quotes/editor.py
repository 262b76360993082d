"""Editing a draft. Every button of the editor saves first, and then does its own job."""

from typing import Any

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from wtforms import Field, FieldList, Form, FormField

from app.catalogue.search import find_equipment
from app.electrical.layout import describe_layout
from app.errors import InputError
from app.models.quotes import Quote
from app.quotes import wording
from app.quotes.content import MAX_OPTIONS, Content
from app.quotes.designs import add_equipment, design_key, design_of, link_fragment
from app.quotes.drafts import add_option, content_of, save_draft
from app.quotes.proposal import sums
from app.quotes.review import option_totals, review_option
from app.quotes.versions import StaleError
from app.web.company.access import STALE, installers
from app.web.quotes.forms import LineFields, QuoteForm, ReductionFields
from app.web.quotes.loading import my_quote


def _opened(quote_id: int) -> tuple[Quote, Content, int]:
    quote = my_quote(quote_id)
    content, index = content_of(quote), request.args.get("option", 0, type=int)
    return quote, content, index if 0 <= index < len(content.options) else 0


def _results(quote: Quote, content: Content, index: int) -> dict[str, Any]:
    review = review_option(content, content.options[index], quote.company)
    return {
        "review": review,
        "sums": sums(review.totals, quote.company.tax_name, content.currency),
        "currency": content.currency,
        "wording": wording,
        "describe_layout": describe_layout,
    }


@installers
def edit(quote_id: int) -> ResponseReturnValue:
    quote, content, index = _opened(quote_id)
    if request.method == "POST":
        form, status = QuoteForm(), 422
        try:
            if form.version.data != quote.version:
                raise StaleError
            if form.apply(content, content.options[index]):
                address = _act(quote, content, index)
                save_draft(quote, form.version.data, content)
                if request.form.get("action") == "save":
                    flash("The draft is saved.", "success")
                return redirect(address, 303)
        except StaleError:
            form.form_errors.append(STALE)
            status = 409
        except InputError as error:
            form.form_errors.append(error.message)
    elif quote.status == "draft":
        values = QuoteForm.values_of(content, content.options[index])
        form, status = QuoteForm(data=values, version=quote.version), 200
    else:
        return redirect(url_for(".show", quote_id=quote.id))
    page = render_template(
        "quotes/edit.html",
        quote=quote,
        content=content,
        index=index,
        form=form,
        status=status,
        blank_line=LineFields(prefix="lines-new"),
        blank_reduction=ReductionFields(prefix="reductions-new"),
        max_options=MAX_OPTIONS,
        **_results(quote, content, index),
    )
    return page, status


def _act(quote: Quote, content: Content, index: int) -> str:
    """Does to the content what the pressed button asks, and gives the address to go on to."""
    option, anchor = content.options[index], "option"
    match request.form.get("action", "save").split(":"):
        case ["review"]:
            return url_for(".show", quote_id=quote.id)
        case ["profile"]:
            return url_for("company.profile")
        case ["design"]:
            design = design_of(content, option, option_totals(content, option, quote.company), quote.company.model)
            calculator = url_for("calculator.index", quote=quote.id, option=design_key(content, index))
            return f"{calculator}#{link_fragment(design)}"
        case ["add", item_id] if item_id.isdecimal() and len(item_id) < 11:
            item = find_equipment(quote.company_id, int(item_id))
            if item is None:
                raise InputError("item", "That item is no longer in the catalogue.")
            add_equipment(option, item, quote.company, content.currency)
            anchor = "items"
        case ["add-option"]:
            add_option(content, option)
            index = len(content.options) - 1
        case ["remove-option"] if len(content.options) > 1:
            del content.options[index]
            index = 0
        case ["open", ("0" | "1" | "2") as other]:
            index = int(other)
        case ["save"]:
            anchor = ""
        case _:
            abort(400)
    return url_for(".edit", quote_id=quote.id, option=index or None, _anchor=anchor or None)


@installers
def recalculate(quote_id: int) -> ResponseReturnValue:
    """What the form would come to. Nothing is saved."""
    quote, content, index = _opened(quote_id)
    form, option = QuoteForm(), content.options[index]
    if form.version.data != quote.version:
        return {"faults": {}, "message": "Someone has changed this quote since you opened it. Saving will be refused."}
    if not form.apply(content, option):
        return {"faults": _faults(form), "message": " ".join(form.form_errors) or "Put the marked fields right."}
    results = _results(quote, content, index)
    rows = sorted(form.filled_lines(), key=lambda row: [line.kind for line in option.lines].index(row.kind.data))
    lines = zip(rows, option.lines, results["review"].totals.lines, strict=True)
    return {
        "faults": {},
        "lines": {
            row.name: {
                "quantity": wording.plain(option.quantity(line)),
                "amount": "Included" if line.unit_price is None else wording.money(amount, content.currency),
            }
            for row, line, amount in lines
        },
        "summary": render_template("quotes/edit_summary.html", **results),
        "strings": render_template("quotes/edit_strings.html", **results),
    }


def _faults(part: Form | Field) -> dict[str, str]:
    if isinstance(part, Form | FormField | FieldList):
        return {name: message for field in part for name, message in _faults(field).items()}
    return {part.name: " ".join(part.errors)} if part.errors else {}
