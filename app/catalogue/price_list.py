"""Reading a price list into a company's catalogue: all of it, or nothing."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import orjson
from babel.numbers import is_currency
from pydantic import ValidationError
from sqlalchemy import select

from app.catalogue.own import DATASHEETS, MAX_COST, MAX_MARGIN_PERCENT, MAX_OWN_ITEMS, describe, require_room
from app.catalogue.search import searchable
from app.catalogue.specs import Specs
from app.catalogue.typed_text import one_line
from app.errors import InputError
from app.extensions import db
from app.models.catalogue import Company, Equipment
from app.models.stations import new_revision
from app.schema import plain_faults
from app.tables import Row, Rows, read_rows
from app.tables.names import words
from app.tables.questions import quoted, refusal

COLUMNS = {
    "name": ["name", "product", "product name", "item", "model", "description", "nimetus", "bezeichnung"],
    "maker": ["manufacturer", "brand", "make", "tootja", "hersteller"],
    "code": ["sku", "article", "article number", "item code", "product code", "part number", "kood", "artikelnummer"],
    "kind": ["type", "category"],
    "cost": ["unit cost", "cost price", "purchase price", "net price", "dealer price", "ostuhind", "einkaufspreis"],
    "price": ["unit price", "selling price", "sale price", "list price", "hind", "preis"],
    "margin": ["margin percent"],
    "currency": [],
    "power_w": ["power", "pmax", "wp", "watts"],
    "voc_v": ["voc"],
    "isc_a": ["isc"],
    "vmp_v": ["vmp", "vmpp"],
    "imp_a": ["imp", "impp"],
    "capacity_kwh": ["usable capacity", "usable kwh"],
    "ac_kw": ["ac power"],
}
COLUMNS |= {key: [] for specs in DATASHEETS.values() for key in specs.model_fields if key not in COLUMNS}
# The value without which an item of that kind cannot go into a design.
RATINGS = {"inverter": "ac_kw", "battery": "capacity_kwh", "module": "power_w"}
KIND_NAMES = {
    "module": r"((solar|pv) )?(module|panel)s?",
    "inverter": r"((string|hybrid|micro) ?)?inverters?",
    "battery": r"batter(y|ies)|storage",
}
CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR"}
MAX_FAULTS_SHOWN = 8


@dataclass
class Imported:
    added: int = 0
    updated: int = 0
    notes: list[str] = field(default_factory=list)


def import_price_list(company: Company, data: bytes) -> Imported:
    """An item with a known code, or else a known name, gets the new price."""
    table = read_rows(data, COLUMNS, required=["name"])
    if not {"cost", "price"} & table.headers.keys():
        raise refusal("The table needs a column named “cost” or “price” in its header row.")
    if len(table.rows) > MAX_OWN_ITEMS:
        raise refusal(f"A price list may have {MAX_OWN_ITEMS:,} rows at most.")
    reader, faults = _Reader(company, table), []
    for row in table.rows:
        try:
            reader.read(row)
        except InputError as error:
            faults.append(error.message)
    if faults:
        db.session.rollback()
        faults = list(dict.fromkeys(faults))
        more = f" And {len(faults) - MAX_FAULTS_SHOWN} more." * (len(faults) > MAX_FAULTS_SHOWN)
        raise refusal(f"Nothing was imported. {' '.join(faults[:MAX_FAULTS_SHOWN])}{more}")
    require_room(company.id, len(reader.new))
    db.session.add_all(reader.new)
    db.session.commit()
    return Imported(len(reader.new), len(reader.seen) - len(reader.new), reader.notes())


class _Reader:
    def __init__(self, company: Company, table: Rows) -> None:
        self.company, self.table = company, table
        self.cost_key = "cost" if "cost" in table.headers else "price"
        own = db.session.scalars(select(Equipment).where(Equipment.company_id == company.id)).all()
        self.by_code = {item.code.casefold(): item for item in own if item.code}
        self.by_name = {item.name.casefold(): item for item in own}
        shared = select(Equipment.search_text, Equipment.kind, Equipment.specs).where(Equipment.company_id.is_(None))
        self.shared = {text: (kind, specs) for text, kind, specs in db.session.execute(shared)}
        margins = [row.text("margin") for row in table.rows if row.text("margin")]
        # A spreadsheet stores a cell that shows 25 % as 0.25.
        self.has_fractions = bool(margins) and all(re.fullmatch(r"0([.,]\d+)?", margin) for margin in margins)
        self.seen: dict[Equipment, Row] = {}
        self.new: list[Equipment] = []
        self.unpriced: list[str] = []
        self.unrated = 0

    def notes(self) -> list[str]:
        unpriced = ", ".join(self.unpriced[:MAX_FAULTS_SHOWN]) + " and more" * (len(self.unpriced) > MAX_FAULTS_SHOWN)
        notes = {
            f"Column {quoted(self.table.headers[self.cost_key])} was read as your cost.": self.cost_key == "price",
            "Margins such as 0.25 were read as 25 %.": self.has_fractions,
            f"Rows left out for want of a price: row {unpriced}.": self.unpriced,
            f"Equipment without a rating, kept as plain items until you add their datasheets: {self.unrated}.": (
                self.unrated
            ),
            f"Columns not used: {', '.join(map(quoted, self.table.other_headers[:10]))}.": self.table.other_headers,
        }
        return [note for note, applies in notes.items() if applies] + [one["message"] for one in self.table.warnings]

    def _refusal(self, row: Row, message: str) -> InputError:
        return refusal(f"{self.table.sheet.place(row.line)}: {message}")

    def read(self, row: Row) -> None:
        cost = self._amount(row, self.cost_key)
        if cost is None:
            self.unpriced.append(str(row.line))
            return
        maker, model, code = (one_line(row.text(key)) for key in ("maker", "name", "code"))
        name = model if model.casefold().startswith(maker.casefold()) else f"{maker} {model}"
        if not model or len(name) > 200 or len(code) > 60:
            raise self._refusal(row, "an item needs a name of up to 200 characters, and its code may have 60.")

        item = self._item(name, code)
        if (earlier := self.seen.setdefault(item, row)) is not row and earlier.cells != row.cells:
            raise self._refusal(row, f"{quoted(name)} is also in row {earlier.line}, with other values.")
        describe(item, name, code or item.code, self._datasheet(row, item, name))
        item.cost, item.version = f"{cost.normalize():f}", new_revision()
        if (margin_percent := self._margin(row, cost)) is not None:
            item.margin_percent = f"{margin_percent.normalize():f}"

    def _item(self, name: str, code: str) -> Equipment:
        item = self.by_code.get(code.casefold()) or self.by_name.get(name.casefold())
        if item is None or (code and item.code and item.code.casefold() != code.casefold()):
            kind, specs = self.shared.get(searchable(name), ("other", "{}"))
            item = Equipment(company_id=self.company.id, kind=kind, specs=specs, code="")
            self.new.append(item)
        self.by_name[name.casefold()] = item
        if code:
            self.by_code[code.casefold()] = item
        return item

    def _amount(self, row: Row, key: str) -> Decimal | None:
        currency, header = self.company.currency, self.table.headers.get(key, "")
        written = f"{header} {row.text(key)} {row.text('currency').upper()}"
        named = [code for code in re.findall(r"\b[A-Z]{3}\b", written) if is_currency(code)]
        named += [code for sign, code in CURRENCY_SIGNS.items() if sign in written]
        if "$" in written and not named and currency in CURRENCY_SIGNS.values():
            named = ["dollars"]
        if other := next((code for code in named if code != currency), None):
            raise refusal(f"The list has prices in {other}, but your company's currency is {currency}.")
        if re.search(r"(/|per) ?k?w[ph]?\b", header.lower()):
            raise refusal(f"Column {quoted(header)} is not a price for one piece.")
        number = row.number(key, currency)
        if number is not None and not 0 <= number <= MAX_COST:
            raise self._refusal(row, f"a price must be from 0 to {MAX_COST:,}.")
        return None if number is None else round(Decimal(repr(number)), 4)

    def _margin(self, row: Row, cost: Decimal) -> Decimal | None:
        if (given := row.number("margin", "%")) is not None:
            margin_percent = Decimal(repr(given)) * (100 if self.has_fractions else 1)
        elif self.cost_key == "cost" and (price := self._amount(row, "price")):
            margin_percent = 100 * (1 - cost / price)
        else:
            return None
        if not 0 <= margin_percent <= MAX_MARGIN_PERCENT:
            raise self._refusal(
                row, f"the margin is {margin_percent:.0f} %; it must be from 0 to {MAX_MARGIN_PERCENT}."
            )
        return round(margin_percent, 8)  # enough to give a listed price back to the cent

    def _datasheet(self, row: Row, item: Equipment, name: str) -> Specs | None:
        """What the row gives, over what is known already. It also settles the item's kind."""
        stated = words(row.text("kind"))
        kind = next((kind for kind, pattern in KIND_NAMES.items() if re.fullmatch(pattern, stated)), None)
        if item.kind != "other":
            kind = item.kind
        elif not stated:  # a bare power column may be anything's, so a module needs its voltage too
            kind = next((kind for kind, key in (RATINGS | {"module": "voc_v"}).items() if row.text(key)), None)
        if kind is None:
            return None
        values: dict[str, Any] = orjson.loads(item.specs)
        for key in DATASHEETS[kind].model_fields.keys() & self.table.headers.keys():
            if (number := row.number(key, "W Wp V A kW kWh m % °C")) is not None:
                values[key] = int(number) if number.is_integer() and abs(number) < MAX_COST else number
        if RATINGS[kind] not in values:
            self.unrated += 1
            return None
        item.kind = kind
        try:
            return DATASHEETS[kind].model_validate(values)
        except ValidationError as error:
            fault = plain_faults(error)[0]
            raise self._refusal(row, f"{fault['field'] or quoted(name)}: {fault['message']}") from None
