"""Which columns of a table tell the time, and what their names say about it."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.tables.names import folded, words
from app.tables.questions import Question, quoted, refusal
from app.tables.stamps import FORM, NO_OFFSET, OFFSET_MINUTES, SECONDS, UNREADABLE, month_number, parse_stamps
from app.tables.table import Table

Edge = Literal["start", "end"]

_PART_NAMES = {
    "year": "year|yr|yyyy|yy|jahr|aasta|vuosi|ar|jaar|annee|ano|anno|rok",
    "month": "month|mo|mon|mm|monat|kuu|kuukausi|kk|manad|maned|maand|mois|mes|mese|miesiac",
    "day": "day|dy|dd|tag|paev|paiva|pv|dag|jour|dia|giorno|dzien|day of month",
    "day_of_year": "doy|jday|day of year|julian day|dayofyear",
    "hour": r"(hour|hr|hh|h|hhmm|stunde|tund|tunti|timme|uur|heure|hora|ora|godzina|time|kell|klo|aika|tid|zeit|uhrzeit"
    r"|he|[a-z]{1,2}st|utc|gmt)( (ending|beginning|starting|of day|utc|gmt|local))?",
    "minute": "minute|min|mi|mn|minut|minuto|minuutti",
}
_TIME_NAME = re.compile(
    r"date|time|stamp|epoch|unix|datum|zeit|fecha|giorno|kuupaev|aika|period|start|\b(data|day|ts|dt|end|month|aeg|tid)\b"
)
_NOT_THE_TIME = re.compile(r"sunrise|sunset|creat|updat|modif|export|download|\b(max|min|peak|gust|tmx|tmn)\b")
_EDGES: dict[Edge, re.Pattern[str]] = {
    "start": re.compile(r"\b(start\w*|from|begin\w*|van|von|ab|alku\w*|algus|debut|inizio|inicio|fran|fra)\b"),
    "end": re.compile(r"\b(end|ending|ende|endtime|until|to|tot|bis|loppu\w*|lopp|fin|fine|till|til|he)\b"),
}
_NAMED_OFFSETS = {"mez": 1, "cet": 1, "eet": 2, "est": -5, "cst": -6, "mst": -7, "pst": -8, "akst": -9, "hst": -10}
_NAMED_OFFSETS |= {"aest": 10, "jst": 9}
# Spreadsheet day numbers from 1954, and Unix seconds and milliseconds from 1985.
SERIAL_RANGES = {86400.0: (20_000, 73_000), 1.0: (5e8, 4.1e9), 0.001: (5e11, 4.1e12)}


@dataclass(frozen=True)
class TimeColumns:
    columns: dict[str, int]
    """By role: `date` (which may hold the time too), `serial`, `clock`, and those of _PART_NAMES."""
    edge: Edge | None = None
    """The end of its interval that each time marks, if the table says."""
    utc_offset_hours: float | None = None
    """If the names say."""
    zone: str | None = None
    """`clock`, `standard` or an IANA name, if the names say."""


def find_time_columns(table: Table, choice: str | None = None) -> TimeColumns:
    columns = _date_column(table, choice)
    parts = {role: column for role, column in _part_columns(table).items() if column not in columns.values()}
    columns = columns or _date_parts(table, parts)
    date = next(iter(columns.values()))
    if not _tells_the_hour(table, columns):
        if (clock := _clock_column(table, _edge(table.names[date]))) is not None:
            columns["clock"] = clock
        elif "hour" in parts:
            columns |= {role: parts[role] for role in ("hour", "minute") if role in parts}
    return _described(table, columns)


def _date_parts(table: Table, parts: dict[str, int]) -> dict[str, int]:
    is_monthly = not {"day", "day_of_year", "hour"} & set(parts)
    for roles in (["month"] if is_monthly else ["month", "day"], ["day_of_year"]):
        if set(roles) <= set(parts):
            return {role: parts[role] for role in ("year", *roles) if role in parts}
    raise _no_dates(table)


def _described(table: Table, columns: dict[str, int]) -> TimeColumns:
    names = " ".join(table.names[column] for column in columns.values())
    edge = _edge(names)
    if any(_is_period(table.sample[0][column]) for column in columns.values()):
        edge = "start"
    text = folded(names).replace("_", " ")
    if stated := re.search(r"\b(?:utc|gmt|ut)\b(?: ?([-+]) ?(\d\d?)(?::?(\d\d)|([.,]\d+))?)?", text):
        hours = int(stated[2] or 0) + int(stated[3] or 0) / 60 + float((stated[4] or "0").replace(",", "."))
        return TimeColumns(columns, edge, (-hours if stated[1] == "-" else hours) if hours <= 14 else None)
    if re.search(r"\b(cest|mesz|eest)\b", text):
        return TimeColumns(columns, edge, zone="EET" if "eest" in text else "CET")
    if offsets := [hours for name, hours in _NAMED_OFFSETS.items() if name in text.translate(_NO_BRACKETS).split()]:
        return TimeColumns(columns, edge, offsets[0])
    if re.search(r"standard time|\blst\b", text):
        return TimeColumns(columns, edge, zone="standard")
    is_local = re.search(r"local time|time \W?local|paikallinen|lokal tid|ortszeit|kohalik", text)
    return TimeColumns(columns, edge, zone="clock" if is_local else None)


_NO_BRACKETS = str.maketrans("()[]", "    ")


def _is_period(cell: str) -> bool:
    """Two times, and not a time with its offset, which looks much the same."""
    if not re.search(r"\d:\d\d\S*?(/| to | ?[-–] ?)[\d/.T -]*\d:\d\d|^\d\d?-\d\d?$", cell[:100]):
        return False
    parts = parse_stamps([cell, f"2000-01-01 {cell}"])
    return (
        bool(((parts[FORM] != UNREADABLE) & (parts[OFFSET_MINUTES] == NO_OFFSET)).any())
        or "/" in cell[11:]
        or len(cell) < 6
    )


def _edge(name: str) -> Edge | None:
    found = [edge for edge, pattern in _EDGES.items() if pattern.search(words(name))]
    return found[0] if len(found) == 1 else None


def _date_column(table: Table, choice: str | None) -> dict[str, int]:
    if choice:
        column = table.column(choice, "time_column")
        if role := _date_role(table, column, is_named=True):
            return {role: column}
        raise _no_dates(table, column)
    ranked = []
    for column, name in enumerate(table.names[:100]):
        is_named = bool(_TIME_NAME.search(words(name)))
        if not _NOT_THE_TIME.search(words(name)) and (role := _date_role(table, column, is_named)):
            cells = table.sample_of(column)
            has_zone = "utc" in folded(name) or parse_stamps(cells[:1])[OFFSET_MINUTES, 0] != NO_OFFSET
            is_fixed = len(set(cells)) == 1 and not is_named
            edge_rank = {"start": 0, None: 1, "end": 2}[_edge(name)]
            ranked.append((is_fixed, not has_zone, edge_rank, not is_named, column, role))
    return {min(ranked)[-1]: min(ranked)[-2]} if ranked else {}


def _date_role(table: Table, column: int, is_named: bool) -> str | None:
    cells = table.sample_of(column)[:50]
    if not cells or max(map(len, cells)) < 5:
        return None
    first, second, third, *_, form = parse_stamps(cells)
    years = np.maximum(first, third)
    looks_dated = (form != UNREADABLE) & ((years < 100) | ((years >= 1900) & (years <= 2100))) & (second <= 31)
    is_plain_number = all(re.fullmatch(r"\d+([.,]\d*)?", cell) for cell in cells[:5])
    if looks_dated.mean() > 0.6 and (is_named or not is_plain_number or (column < 2 and "." not in cells[0])):
        return "date"
    if is_plain_number and is_named:
        number = float(cells[0].replace(",", "."))
        return "serial" if any(low <= number <= high for low, high in SERIAL_RANGES.values()) else None
    return None


def _part_columns(table: Table) -> dict[str, int]:
    parts: dict[str, int] = {}
    for column, name in enumerate(table.bare_names[:100]):
        cells = table.sample_of(column)
        if not cells:
            continue
        roles = [role for role, pattern in _PART_NAMES.items() if re.fullmatch(pattern, name)]
        if name == "mm" and "month" in parts and "hour" in parts:
            roles = ["minute"]
        elif not roles and len(set(map(month_number, cells[:12])) - {None}) > 10:
            roles = ["month"]
        if roles:
            parts.setdefault(roles[0], column)
    return parts


def _tells_the_hour(table: Table, columns: dict[str, int]) -> bool:
    """A workbook's dates come with a time of midnight, which tells nothing."""
    if "serial" in columns:
        return any(not re.fullmatch(r"\d{5}([.,]0*)?", cell) for cell in table.sample_of(columns["serial"])[:100])
    return "date" in columns and len(set(parse_stamps(table.sample_of(columns["date"]))[SECONDS])) > 1


def _clock_column(table: Table, edge: Edge | None) -> int | None:
    found = []
    for column, name in enumerate(table.names[:100]):
        cells = table.sample_of(column)[:50]
        is_hour = re.fullmatch(_PART_NAMES["hour"], table.bare_names[column])
        spelling = r"\d\d?[:h]\d\d.*|\d\d? ?[ap]m|\d\d?-\d\d?|\d\d\.[0-5]\d" if is_hour else r"\d\d?:\d\d.*"
        clocks = sum(bool(re.fullmatch(spelling, cell, re.I)) for cell in cells)
        if clocks > 0.6 * len(cells) and not _NOT_THE_TIME.search(words(name)):
            found.append((_edge(name) != (edge or "start"), _edge(name) is not None, not is_hour, column))
    return min(found)[-1] if found else None


def _no_dates(table: Table, column: int | None = None) -> Exception:
    named = (index for index, name in enumerate(table.names) if _TIME_NAME.search(words(name)))
    suspect = next(named, None) if column is None else column
    example = (
        "Dates such as 2025-01-31 14:00 or 31.01.2025 14:00 can be read, as can columns Year, Month, Day and Hour."
    )
    if suspect is not None and (cells := table.sample_of(suspect)):
        return refusal(f"{quoted(cells[0])} in column {quoted(table.names[suspect])} is not a date. {example}")
    return Question("time_column", f"No column of dates was found. {example} Which column holds them?", table.options())
