"""Browsing the catalogue, and a company's own items."""

from decimal import Decimal
from typing import Any

import orjson
from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import ValidationError

from app.catalogue.own import DATASHEETS, describe, require_room
from app.catalogue.price_list import import_price_list
from app.catalogue.pvsyst import read_pvsyst
from app.catalogue.search import find_equipment, search_equipment, specs_of
from app.catalogue.specs import Specs
from app.extensions import db
from app.models.catalogue import Company, Equipment
from app.quotes.designs import priced_line
from app.quotes.versions import StaleError, claim
from app.quotes.wording import money, plain
from app.schema import plain_faults
from app.tables.limits import MEGABYTE, SMALL_TABLE
from app.web.access import takes_upload
from app.web.accounts.forms import faults_beside_fields
from app.web.company.access import STALE, installers, my_company
from app.web.company.forms import ITEM_FORMS, ItemForm, UploadForm

LISTED = 100
SUGGESTED = 24


def _found(company: Company, limit: int) -> list[dict[str, Any]]:
    kind = request.args.get("kind")
    items = search_equipment(company.id, request.args.get("q", "")[:200], kind if kind in ITEM_FORMS else None, limit)
    return [_listed(item, company) for item in items]


def _listed(item: Equipment, company: Company) -> dict[str, Any]:
    specs, price = specs_of(item), priced_line(item, company, company.currency).unit_price
    return {
        **{key: getattr(item, key) for key in ("id", "kind", "source", "name", "code", "per", "in_every_quote")},
        "summary": specs.summary() if specs else "",
        "cost": item.cost and money(item.cost, company.currency),
        "margin": item.cost and f"{plain(round(Decimal(item.margin_percent or company.margin_percent), 1))} %",
        "price": price if price is None else money(price, company.currency),
    }


@installers
@takes_upload((SMALL_TABLE.file_mb + 1) * MEGABYTE)
def catalogue() -> ResponseReturnValue:
    company, form = my_company(), UploadForm()
    if form.validate_on_submit():
        with faults_beside_fields(form):
            data = form.file.data.read()
            if form.file.data.filename.lower().endswith((".pan", ".ond")) or b"PVObject_" in data[:100]:
                return _confirm_datasheet(data)
            imported = import_price_list(company, data)
            flash(" ".join([f"{imported.added} added, {imported.updated} updated.", *imported.notes]), "success")
            return redirect(url_for(".catalogue"), 303)
    page = render_template("company/catalogue.html", form=form, items=_found(company, LISTED), most=LISTED)
    return page, 422 if form.errors else 200


def _confirm_datasheet(data: bytes) -> str:
    sheet = read_pvsyst(data)
    form = ITEM_FORMS[sheet.kind](formdata=None, data={"name": sheet.name, "specs": sheet.values})
    return _item_page(form, sheet.kind, None, note=f"Check these values, then save. {sheet.note}")


@installers
def search() -> dict[str, Any]:
    return {"items": _found(my_company(), SUGGESTED)}


def _item_page(form: ItemForm, kind: str, item: Equipment | None, note: str = "") -> str:
    return render_template("company/item.html", form=form, kind=kind, item=item, note=note, company=my_company())


def _own(item_id: int) -> Equipment:
    item = find_equipment(my_company().id, item_id)
    return item if item and item.company_id else abort(404)


def _values(item: Equipment) -> dict[str, Any]:
    keys = ("version", "name", "code", "cost", "margin_percent", "per", "in_every_quote")
    return {key: getattr(item, key) for key in keys} | {"specs": orjson.loads(item.specs)}


@installers
def new_item(kind: str) -> ResponseReturnValue:
    """With `?like=`, it starts from an item of the shared catalogue."""
    like = find_equipment(my_company().id, request.args.get("like", type=int))
    return _edit(ITEM_FORMS[kind](data=like and _values(like)), kind, None)


@installers
def edit_item(item_id: int) -> ResponseReturnValue:
    """With `?kind=`, a plain item from a price list becomes equipment."""
    item = _own(item_id)
    kind = request.args["kind"] if request.args.get("kind") in ITEM_FORMS and item.kind == "other" else item.kind
    return _edit(ITEM_FORMS[kind](data=_values(item)), kind, item)


def _edit(form: ItemForm, kind: str, item: Equipment | None) -> ResponseReturnValue:
    if not form.validate_on_submit():
        return _item_page(form, kind, item), 422 if form.errors else 200
    try:
        specs = _datasheet(form, kind)
        if item:
            claim(item, request.form.get("version", ""))
    except ValidationError as error:
        for fault in plain_faults(error):
            (form.specs[fault["field"]].errors if fault["field"] else form.form_errors).append(fault["message"])
        return _item_page(form, kind, item), 422
    except StaleError:
        form.form_errors.append(STALE)
        return _item_page(form, kind, item), 409
    if item is None:
        item = Equipment(company_id=my_company().id)
        require_room(my_company().id, 1)
    describe(item, form.name.data, form.code.data, specs)
    item.kind, item.cost, item.margin_percent = kind, form.cost.text, form.margin_percent.text
    item.per, item.in_every_quote = form.data.get("per", "each"), form.data.get("in_every_quote", False)
    db.session.add(item)
    db.session.commit()
    flash(f"{item.name} is saved. Quotes that hold it already keep their price.", "success")
    return redirect(url_for(".catalogue", kind=kind), 303)


def _datasheet(form: ItemForm, kind: str) -> Specs | None:
    if kind not in DATASHEETS:
        return None
    return DATASHEETS[kind].model_validate({one.short_name: one.number for one in form.specs if one.data is not None})


@installers
def delete_item(item_id: int) -> ResponseReturnValue:
    db.session.delete(_own(item_id))
    db.session.commit()
    flash("The item is deleted. Quotes that hold it are unchanged.", "success")
    return redirect(url_for(".catalogue"), 303)
