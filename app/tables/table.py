"""A sheet with its header found, and its columns read in one streaming pass."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import numpy as np

from app.physics.calendar import Array
from app.schema import Notice
from app.tables.document import Document
from app.tables.limits import Progress
from app.tables.names import bare_words, folded, is_units_row, words
from app.tables.numbers import Decimal, NumberColumn, decimal_shown
from app.tables.questions import Question, quoted, refusal
from app.tables.sheet import WHITESPACE, Cells, Sheet, text_sheet
from app.tables.stamps import Integers, month_number
from app.tables.workbook import workbook_sheets

CHUNK_CELLS = 200_000
MAX_UNREADABLE_SHARE = 0.2
_FIGURE = re.compile(
    r"[-+−]?[.,]?\d[\d\s.,:/+\-TZE]*(k?wh?|°[cf]|w/m[2²])?"
    r"|\d{1,2}[-. ]+\w+[-., ]+\d{2,4}\b.*|.*\d:\d\d(:\d\d)?\b.{0,10}",
    re.I,
)
_SLOT = re.compile(r"\d{1,2}:\d\d.*|[hH]?\d{1,2}")


@dataclass(eq=False)
class Table:
    sheet: Sheet
    names: list[str]
    """With the unit in brackets, where a row of units follows the header."""
    header_row: int
    """The count of rows above the names."""
    first_row: int
    """The count of rows above the data."""
    warnings: list[Notice] = field(default_factory=list)

    @property
    def preamble(self) -> list[Cells]:
        return self.sheet.head[: self.header_row]

    @cached_property
    def bare_names(self) -> list[str]:
        """The names' words, without bracketed units."""
        return [bare_words(name[:300]) for name in self.names]

    @cached_property
    def sample(self) -> list[Cells]:
        """The first rows of data, as wide as the header."""
        rows = (row for row in self.sheet.head[self.first_row :] if sum(map(bool, row)) > (len(self.names) > 1))
        return [(row + [""] * len(self.names))[: len(self.names)] for row in rows]

    def sample_of(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if row[column]]

    def column(self, choice: str, field_name: str) -> int:
        """The column that a user named or counted."""
        for spelling in (str, folded, words, lambda name: words(name.split(" (")[0].split(" [")[0])):
            found = [index for index, name in enumerate(self.names) if spelling(name) == spelling(choice)]
            if len(found) == 1:
                return found[0]
        if choice.isascii() and choice.isdigit() and 1 <= int(choice) <= len(self.names):
            return int(choice) - 1
        raise Question(field_name, f"No single column is named {quoted(choice)}. Which is meant?", self.options())

    def options(self, columns: Sequence[int] | None = None) -> dict[str, str]:
        """Columns as the options of a question."""
        uses = Counter(self.names)
        named = ((index, self.names[index]) for index in (range(len(self.names)) if columns is None else columns))
        return {name if uses[name] == 1 and len(name) < 300 else str(index + 1): name for index, name in named}

    def numeric_columns(self) -> list[int]:
        return [index for index in range(len(self.names)) if any(map(is_figure, self.sample_of(index)[:50]))]

    def number_column(self, column: int, decimal: Decimal | None, dtype: type[np.floating]) -> NumberColumn:
        known = decimal or decimal_shown(self.sample_of(column)[::5])
        return NumberColumn(self.names[column], known, self._decimal, self.sheet.has_decimal_points, dtype)

    @cached_property
    def _decimal(self) -> Decimal | None:
        return decimal_shown(cell for row in self.sample[::25] for cell in row[:100])

    def chunks(self, progress: Progress | None = None) -> Iterator[tuple[Integers, list[Cells]]]:
        """Row numbers and rows, each at least as wide as the header. Empty rows are left out."""
        width = len(self.names)
        rows = islice(self.sheet.rows(), self.first_row, None)
        done = self.first_row
        while chunk := _next_chunk(rows):
            if done + len(chunk) - self.first_row > self.sheet.max_rows:
                raise refusal(f"The table has more than {self.sheet.max_rows:,} rows. Split it into several files.")
            numbers = np.arange(done + 1, done + 1 + len(chunk), dtype=np.int64)
            done += len(chunk)
            if set(map(len, chunk)) != {width}:
                for number, row in zip(numbers.tolist(), chunk, strict=True):
                    self._fit(row, number)
            yield numbers, chunk
            if progress:
                progress(self.sheet.share_read())

    def _fit(self, row: Cells, number: int) -> None:
        width = len(self.names)
        if len(row) > width and "".join(row[width:]).strip() and is_figure(row[width].strip()):
            advice = " Numbers with commas need quotation marks." if self.sheet.separator == "," else ""
            raise refusal(f"{self.sheet.place(number)} has more values than the header has names.{advice}")
        if self.sheet.separator == WHITESPACE and len(row) < width and row and is_figure(row[0]):
            row[1:] = []  # without separators, nothing tells which value is absent
        row.extend([""] * (width - len(row)))

    def finish(self, column: NumberColumn, rows: int) -> Array:
        """The column's values. A few cells that are no numbers become gaps, with a warning."""
        values = column.finish()
        if column.first_unreadable:
            number, cell = column.first_unreadable
            fault = f"{self.sheet.place(number)}: {quoted(cell)} in column {quoted(column.name)} is not a number"
            if column.unreadable > max(MAX_UNREADABLE_SHARE * rows, 1):
                raise refusal(f"{fault}, nor are {column.unreadable - 1:,} more of its cells.")
            self.warn("unreadable_values", f"{fault}. Such cells count as gaps ({column.unreadable:,} in all).")
        return values

    def warn(self, code: str, message: str) -> None:
        self.warnings.append({"code": code, "message": message})


def _next_chunk(rows: Iterator[Cells]) -> list[Cells]:
    chunk: list[Cells] = []
    cells = 0
    while cells < CHUNK_CELLS and (some := list(islice(rows, 100))):
        chunk += some
        cells += sum(map(len, some)) + len(some)
    return chunk


def sheets_of(document: Document) -> list[Sheet]:
    return workbook_sheets(document) if document.is_workbook else [text_sheet(document)]


def is_figure(cell: str) -> bool:
    """A number, a date or a time."""
    return len(cell) < 70 and bool(_FIGURE.fullmatch(cell) or month_number(cell))


def is_total_row(row: Cells) -> bool:
    first = next((cell for cell in row if cell.strip()), "")
    return words(first[:20]) in ("total", "totals", "sum", "summe", "totaal", "totale", "kokku")


def table_at(sheet: Sheet, header_row: int) -> Table:
    """The table whose names stand in that row, with any rows of units below it."""
    head = sheet.head
    names = [head[header_row][0].lstrip("# "), *head[header_row][1:]]
    first_row = header_row + 1
    while first_row < min(len(head), header_row + 3) and is_units_row(head[first_row]):
        first_row += 1
    if first_row > header_row + 1:
        units = (unit.strip("()[]") for unit in head[header_row + 1] + [""] * len(names))
        names = [f"{name} ({unit})" if unit.strip("-–") else name for name, unit in zip(names, units, strict=False)]
    return Table(sheet, [name or f"column {index}" for index, name in enumerate(names, 1)], header_row, first_row)


def headerless_table(sheet: Sheet, first_row: int, names: Sequence[str] = ()) -> Table:
    width = max([len(names), *map(len, sheet.head[first_row:])])
    numbered = [f"column {index + 1}" for index in range(len(names), width)]
    return Table(sheet, [*names, *numbered], first_row, first_row)


def series_sheet(sheets: list[Sheet], part: str | None) -> Sheet:
    """The sheet that holds a long table of figures."""
    if len(sheets) == 1:
        return sheets[0]
    lengths = {sheet: sum(sum(map(is_figure, row[:20])) > 1 for row in sheet.head) for sheet in sheets}
    longest = max(lengths.values(), default=0)
    if not longest:
        raise refusal("No sheet of the workbook holds a table of figures.")
    likely = [sheet for sheet in sheets if sheet.name == part] or [s for s in sheets if lengths[s] > longest / 2]
    if len(likely) > 1:
        raise Question("part", "Several sheets hold tables. Which one?", [sheet.name for sheet in likely])
    return likely[0]


def series_table(sheet: Sheet) -> Table:
    """The table of figures in a sheet: its header is the row of words above the longest run of them."""
    runs: dict[int, list[int]] = {-1: []}
    header_row = -1
    for index, row in enumerate(sheet.head):
        filled = [cell for cell in row if cell]
        figures = sum(map(is_figure, filled[:30]))
        if len(filled) < 2 or (header_row >= 0 and row == sheet.head[header_row]):
            continue
        if figures > 0 and not _is_wide_header(filled):
            runs[header_row].append(index)
        elif _starts_a_table(sheet.head, index, header_row, runs[header_row]):
            header_row = index
            runs[header_row] = []
    header_row = max(runs, key=lambda row: (len(runs[row]), row))
    if not runs[header_row]:
        raise refusal("The file has no rows of figures: it needs a column of dates and a column of values.")
    if header_row < 0:
        return headerless_table(sheet, runs[-1][0])
    table = table_at(sheet, header_row)
    if sheet.separator == WHITESPACE and len(sheet.head[runs[header_row][0]]) != len(table.names):
        raise refusal("The header and the rows differ in length. Separate the columns with commas or semicolons.")
    return table


def _is_wide_header(filled: Cells) -> bool:
    """A word and then the slots of a day, such as `Day;00:15;00:30`."""
    has_word = any(cell[0].isalpha() for cell in (filled[0], filled[-1]))
    slots = {cell for cell in filled if _SLOT.fullmatch(cell)}
    return has_word and len(slots) >= 24 and not any(map(is_figure, set(filled) - slots))


def _starts_a_table(head: list[Cells], index: int, header_row: int, run: list[int]) -> bool:
    if header_row >= 0 and not run and index <= header_row + 2 and is_units_row(head[index]):
        return len(head[header_row]) < len(head[index]) - 1  # else it belongs to the header above
    # A remark amid the data is no header: the same kind of row goes on below it.
    if len(run) < 3:
        return True
    before = head[run[-1]]
    after = next((row for row in head[index + 1 : index + 9] if any(map(is_figure, row[:30]))), [])
    return _first_shape(before) != _first_shape(after) or len(after) > len(before) + 2


def _first_shape(row: Cells) -> str:
    return re.sub(r"\d+", "0", next(filter(None, row), ""))
