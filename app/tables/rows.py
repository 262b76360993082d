"""Small tables with known columns, such as price lists, read row by row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from app.schema import Notice
from app.tables.document import Source, open_document
from app.tables.limits import SMALL_TABLE, Limits
from app.tables.names import bare_words, unit_in, words
from app.tables.numbers import Decimal, decimal_shown, is_missing, parse_number
from app.tables.questions import quoted, refusal
from app.tables.sheet import Cells, Sheet
from app.tables.table import Table, headerless_table, is_figure, is_total_row, sheets_of, table_at

Aliases = Mapping[str, Sequence[str]]


@dataclass(eq=False)
class Rows:
    sheet: Sheet
    headers: dict[str, str]
    """For each key that was found, its column's name as written."""
    other_headers: list[str]
    rows: list["Row"] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    def unit(self, key: str) -> str:
        return unit_in(self.headers.get(key, ""))

    @cached_property
    def decimals(self) -> dict[str, Decimal | None]:
        """By each column's own cells, else by those of the others."""
        shown = {key: decimal_shown(row.text(key) for row in self.rows) for key in self.headers}
        marks = set(shown.values()) - {None}
        common = marks.pop() if len(marks) == 1 else None
        return {key: mark or common for key, mark in shown.items()}


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    table: Rows = field(repr=False)

    def text(self, key: str) -> str:
        return self.cells.get(key, "")

    def number(self, key: str, unit: str = "") -> float | None:
        """None for an empty cell. The cell may carry a currency, its header's unit or `unit`."""
        cell = self.text(key)
        if is_missing(cell):
            return None
        header, sheet = self.table.headers[key], self.table.sheet
        where = f"{sheet.place(self.line)}: {quoted(cell)} in column {quoted(header)}"
        number = parse_number(cell, f"{header} {unit}")
        if number is None:
            raise refusal(f"{where} is not a number.")
        if not number.is_ambiguous:
            return number.under(None)
        decimal = self.table.decimals[key] or ("point" if "." in cell and sheet.has_decimal_points else None)
        if decimal is None:
            small, large = sorted(number, key=abs)
            raise refusal(f"{where} may be {small:g} or {large:g}. Write it as {cell}0 or as {large:.0f}.")
        return number.under(decimal)


def read_rows(
    source: Source,
    columns: Aliases,
    required: Sequence[str] = (),
    headerless: bool = False,
    limits: Limits = SMALL_TABLE,
) -> Rows:
    """`columns` gives each key the other names that its column may have.

    With `headerless`, a table of bare figures is taken to hold the keys in their order.
    """
    with open_document(source, limits) as document:
        table, found = _find_table(sheets_of(document), columns, required, headerless)
        others = [name for index, name in enumerate(table.names) if index not in found.values()]
        result = Rows(table.sheet, {key: table.names[index] for key, index in found.items()}, others)
        header = table.sheet.head[table.header_row] if table.header_row < table.first_row else None
        for numbers, chunk in table.chunks():
            for number, row in zip(numbers.tolist(), chunk, strict=True):
                cells = {key: _text(row[index]) for key, index in found.items()}
                if any(cells.values()) and not _is_remark(row, header):
                    result.rows.append(Row(number, cells, result))
        if not result.rows:
            raise refusal("The table has a header but no rows.")
        is_guessed = not document.is_workbook and not document.encoding.startswith("utf")
        if is_guessed and not all("".join(row.cells.values()).isascii() for row in result.rows):
            message = (
                f"The file is not UTF-8 and was read as {document.encoding}. If letters look wrong, save it as UTF-8."
            )
            result.warnings.append({"code": "encoding", "message": message})
        return result


def _text(cell: str) -> str:
    """Without the guards that keep a spreadsheet from computing it, ours among them."""
    cell = cell.replace("\0", "").strip()
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


def _is_remark(row: Cells, header: Cells | None) -> bool:
    filled = [cell.strip() for cell in row if cell.strip()]
    is_comment = len(filled) == 1 and filled[0].startswith(("# ", "```"))
    return is_comment or is_total_row(row) or filled == header


def _find_table(
    sheets: list[Sheet], columns: Aliases, required: Sequence[str], headerless: bool
) -> tuple[Table, dict[str, int]]:
    keys = {_key(name): key for key, aliases in columns.items() for name in (*aliases, key)}
    candidates = [(sheet, index) for sheet in sheets for index, row in enumerate(sheet.head[:100]) if row]
    if not candidates:
        raise refusal("The file holds no table.")
    sheet, header_row = max(candidates, key=lambda at: len(_matches(at[0].head[at[1]], keys)))
    matches = _matches(sheet.head[header_row], keys)
    if not matches and headerless:
        for sheet, index in candidates:
            if len(sheet.head[index]) >= len(required) and all(map(is_figure, sheet.head[index])):
                if index and sum(map(bool, sheet.head[index - 1])) == len(sheet.head[index]):
                    break  # a header whose names are unknown may be in any order
                names = list(columns)[: len(sheet.head[index])]
                return headerless_table(sheet, index, names), {key: column for column, key in enumerate(names)}
    table = table_at(sheet, header_row)
    for key in required:
        if key not in matches:
            known = " or ".join(map(quoted, list(columns[key])[:3] or [key]))
            raise refusal(f"The table needs a column named {known} in its header row.")
    if not matches:
        raise refusal(f"No row names the columns. Expected are: {', '.join(columns)}.")
    return table, {key: _best_column(table, key, columns[key], found) for key, found in matches.items()}


def _key(name: str) -> str:
    return words(name).replace(" ", "")


def _matches(row: Cells, keys: dict[str, str]) -> dict[str, list[int]]:
    matches: dict[str, list[int]] = {}
    for index, cell in enumerate(row):
        if cell and (key := keys.get(_key(cell)) or keys.get(_key(bare_words(cell)))):
            matches.setdefault(key, []).append(index)
    return matches


def _best_column(table: Table, key: str, aliases: Sequence[str], found: list[int]) -> int:
    """Of several columns that fit a key, the one under its earliest name."""
    order = [_key(name) for name in (key, *aliases)]
    header = table.sheet.head[table.header_row]
    ranks = {
        index: min(
            order.index(name) for name in (_key(header[index]), _key(bare_words(header[index]))) if name in order
        )
        for index in found
    }
    best, *others = sorted(found, key=ranks.__getitem__)
    if others and ranks[others[0]] == ranks[best]:
        raise refusal(f"Columns {quoted(header[best])} and {quoted(header[others[0]])} mean the same. Remove one.")
    return best
