"""Which columns of a meter table hold the use, the export, the unit and the register."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from app.household.meters.readings import ENERGY_KWH, POWER_KW, MeterChoices
from app.tables.names import unit_in, words
from app.tables.questions import Question, quoted, refusal
from app.tables.table import Table

UNIT_LABELS = {
    "kWh": "kWh in each interval",
    "Wh": "Wh in each interval",
    "kW": "kW, the mean power",
    "W": "W, the mean power",
}
EXPORT = re.compile(
    r"export|inject|feed ?in|einspeis|teruglever|produc|produk|tuotanto|tootmine|toodang|generat|immess|erzeug|vertid"
    r"|received|returned|to grid|vorku|\b(pv|solar|2 8 0)\b"
)
NOT_USE = re.compile(
    r"cost|price|charge|preis|kosten|prix|hinta|hind|amount due|reactive|reactief|blind|varh?\b"
    r"|capacit|induct|volt|current|temp|quality|qualitat|status|co2|\b(eur|gbp|usd|ct|p|id|ean|kva|max)\b|peak demand"
)
_USE_TIERS = (
    r"import|consum|conso\b|usage|verbrauch|bezug|verbruik|afname|offtake|kulutus|tarbi|vorgust|forbru|preliev"
    r"|prelevat|zuzycie|delivered|from grid|\b(use|used|load|last|demand|1 8 0)\b",
    r"energ|power|leistung|puissance|\b(k?wh?|value|valeur|wert|volume|maara|quantity|amount|menge|reading|kogus)\b",
)
_UNIT_NAMES = r"units?|uom|unit of measure|unite|eenheid|einheit|enhet|yksikko(tyyppi)?|unit type"
_REGISTER_NAMES = r"register|direction|flow( direction)?|channel|richtung|(reading |energy )?type"
_NOT_ELECTRICITY = re.compile(r"\b(therms?|m3|ccf|gas|gallons?)\b")
_SLOT_COUNTS = (24, 48, 96, 144, 288)


class _Layout(NamedTuple):
    """A publisher, known by some of its column names, and what its files leave unsaid."""

    name: str
    marks: set[str]
    unit: str | None = None
    edge: str | None = None


_LAYOUTS = (
    _Layout("Octopus Energy", {"consumption", "start", "end"}),
    _Layout("PG&E", {"type", "date", "start time", "end time", "cost"}),
    _Layout("Fingrid Datahub", {"mittauspisteen tunnus", "alkuaika"}),
    _Layout("Enedis", {"horodate", "valeur"}, edge="end"),
    _Layout("Fluvius", {"register", "volume", "meter"}),
    _Layout("e-distribuzione", {"giorno", "00 00 00 15"}, unit="kWh"),
    _Layout("Table", set()),
)


@dataclass(frozen=True)
class Columns:
    layout: str
    imports: dict[int, str | None]
    """With each one's unit; None where `unit` gives it row by row."""
    exports: dict[int, str | None]
    unit: int | None = None
    register: int | None = None
    edge: str | None = None
    is_wide: bool = False
    """Each row is a day, and `imports` are its slots in order."""


def unit_named(text: str) -> str | None:
    spelled = f" {words(unit_in(text)) or words(text)} "
    spelled = re.sub(r" (?:(k)(?:ilo)?|(m))? ?w(?:atts?)? ?(?:(h)(?:ours?|r)?)? ", r" \1\2w\3 ", spelled)
    return next((unit for unit in (*ENERGY_KWH, *POWER_KW) if f" {unit.lower()} " in spelled), None)


def unit_question(cause: str) -> Question:
    return Question("unit", f"{cause} What are the readings in?", UNIT_LABELS)


def find_columns(table: Table, choices: MeterChoices, time_columns: set[int]) -> Columns:
    names = set(table.bare_names)
    layout = next(layout for layout in _LAYOUTS if layout.marks <= names)
    if layout.name == "Enedis" and any("Production" in row for row in table.preamble):
        raise refusal("This is the curve of production. Export that of consumption (Consommation).")
    slots = _day_slots(table)
    imports, exports = (slots, []) if slots else _use_and_export(table, choices.column, time_columns)
    unit_column = _named(table, _UNIT_NAMES)
    if choices.unit or (unit_column is not None and not any(map(unit_named, table.sample_of(unit_column)))):
        _refuse_gas(table.sample_of(unit_column)[:1] if unit_column is not None else [])
        unit_column = None
    _refuse_gas([table.names[column] for column in imports])

    def unit_of(column: int) -> str | None:
        if unit_column is not None:
            return None
        if unit := choices.unit or unit_named(table.names[column]) or _unit_above(table) or layout.unit:
            return unit
        raise unit_question(
            "The file names no unit." if slots else f"Column {quoted(table.names[column])} names no unit."
        )

    units = {column: unit_of(column) for column in imports}
    export_units = {column: unit_named(table.names[column]) or units[imports[0]] for column in exports}
    register = _named(table, _REGISTER_NAMES)
    return Columns(layout.name, units, export_units, unit_column, register, layout.edge, bool(slots))


def _refuse_gas(texts: list[str]) -> None:
    for text in texts:
        if _NOT_ELECTRICITY.search(words(text)):
            raise refusal(f"{quoted(text)} is not electricity. Export the electricity meter's readings.")


def _named(table: Table, pattern: str) -> int | None:
    named = (column for column, name in enumerate(table.bare_names) if re.fullmatch(pattern, name))
    return next((column for column in named if table.sample_of(column)), None)


def _unit_above(table: Table) -> str | None:
    """Where the rows above the header name just one."""
    cells = (cell for row in table.preamble for cell in row[:50] if len(cell) < 3 or "wh" in cell.lower())
    units = set(map(unit_named, cells)) - {None}
    return units.pop() if len(units) == 1 else None


def _day_slots(table: Table) -> list[int]:
    slots = {}
    for column, name in enumerate(table.names):
        if slot := re.fullmatch(r"(\d\d?):(\d\d)\b.*|h?(\d\d?)", name, re.I):
            slots[column] = int(slot[1] or slot[3]) * 60 + int(slot[2] or 0)
    if len(slots) < _SLOT_COUNTS[0]:
        return []
    if len(slots) not in _SLOT_COUNTS or len(set(slots.values())) < len(slots):
        raise refusal(f"The table has {len(slots)} columns for the times of a day, which do not divide it evenly.")
    minutes = list(slots.values())
    ends_at_midnight = minutes[-1] == 0 and minutes[0] < minutes[1]
    return list(slots) if ends_at_midnight else sorted(slots, key=slots.__getitem__)


def _use_and_export(table: Table, choice: str | None, time_columns: set[int]) -> tuple[list[int], list[int]]:
    names = {column: words(name[:200]) for column, name in enumerate(table.names) if column not in time_columns}
    numeric = [column for column in table.numeric_columns() if column in names]
    usable = [
        column
        for column, name in names.items()
        if not NOT_USE.search(name) and (column in numeric or not table.sample_of(column))
    ]
    exports = [column for column in usable if EXPORT.search(names[column]) and unit_named(table.names[column])][:1]
    if choice and choice != "all":
        chosen = table.column(choice, "column")
        return [chosen], [column for column in exports if column != chosen]
    usable = [column for column in usable if not EXPORT.search(names[column])]
    tiers = [[column for column in usable if re.search(tier, names[column])] for tier in _USE_TIERS]
    likely = next(filter(None, tiers), [column for column in usable if column in numeric])
    likely = [column for column in likely if column in numeric] or likely
    if len(likely) == 1 or (likely and choice):
        return likely, exports
    if not numeric:
        raise refusal("The table has no column of readings beside its dates.")
    options = table.options(likely or numeric) | ({"all": "The sum of these"} if likely else {})
    raise Question("column", "Which column holds the electricity that the home takes from the grid?", options)
