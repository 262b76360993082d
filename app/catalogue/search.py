"""Finding equipment. Every query here is limited to the shared catalogue and one company's own."""

import re

from sqlalchemy import ColumnElement, case, or_, select
from sqlalchemy.orm import InstrumentedAttribute

from app.catalogue.specs import SPECS, Specs
from app.extensions import db
from app.models.catalogue import Equipment
from app.tables.names import folded

MAX_SEARCH_WORDS = 8


def searchable(text: str) -> str:
    """Letters and digits without case or accents, so that both databases match alike."""
    return re.sub(r"[\W_]+", "", text.lower() if text.isascii() else folded(text))


def has_every_word(column: InstrumentedAttribute[str], query: str) -> list[ColumnElement[bool]]:
    return [column.contains(searchable(word)) for word in query.split()[:MAX_SEARCH_WORDS]]


def _visible_to(company_id: int | None) -> ColumnElement[bool]:
    return or_(Equipment.company_id.is_(None), Equipment.company_id == company_id)


def search_equipment(company_id: int | None, query: str, kind: str | None, limit: int) -> list[Equipment]:
    """The company's own first, then the generic items, then the CEC tables, which only a query brings up."""
    found = select(Equipment).where(_visible_to(company_id), *has_every_word(Equipment.search_text, query))
    if kind:
        found = found.where(Equipment.kind == kind)
    if not searchable(query):
        found = found.where(Equipment.source != "cec")
    rank = case({"own": 0, "generic": 1}, value=Equipment.source, else_=2)
    return list(db.session.scalars(found.order_by(rank, Equipment.id).limit(limit)))


def find_equipment(company_id: int | None, equipment_id: int | None) -> Equipment | None:
    if not equipment_id or not 0 < equipment_id < 2**31:
        return None
    return db.session.scalar(select(Equipment).where(Equipment.id == equipment_id, _visible_to(company_id)))


def specs_of(item: Equipment) -> Specs | None:
    return SPECS[item.kind].model_validate_json(item.specs) if item.kind in SPECS else None
