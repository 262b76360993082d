"""A company's own catalogue."""

from decimal import Decimal

from sqlalchemy import func, select

from app.catalogue.search import searchable
from app.catalogue.specs import SPECS, DatasheetModule, Specs
from app.errors import InputError
from app.extensions import db
from app.models.catalogue import Equipment

MAX_OWN_ITEMS = 20_000
MAX_COST = Decimal(10) ** 10
MAX_MARGIN_PERCENT = Decimal(95)
DATASHEETS: dict[str, type[Specs]] = SPECS | {"module": DatasheetModule}


def require_room(company_id: int, new_items: int) -> None:
    count = db.session.scalar(select(func.count()).where(Equipment.company_id == company_id)) or 0
    if count + new_items > MAX_OWN_ITEMS:
        raise InputError("file", f"A company's catalogue holds {MAX_OWN_ITEMS:,} items at most.")


def describe(item: Equipment, name: str, code: str, specs: Specs | None) -> None:
    item.name, item.code, item.search_text = name, code, f"{searchable(name)} {searchable(code)}"[:300]
    if specs:
        item.specs = specs.model_dump_json(exclude_unset=True, exclude_none=True)
