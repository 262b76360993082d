"""Rows of text cells, whatever held them."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from app.tables.document import Document
from app.tables.limits import MAX_COLUMNS
from app.tables.questions import refusal

Cells = list[str]

HEAD_ROWS = 500
WHITESPACE = " "
# A comma comes late because it may be a decimal mark, and a space last because any text has some.
_SEPARATORS = ("\t", ";", "|", ",", WHITESPACE)


@dataclass(frozen=True, eq=False)
class Sheet:
    rows: Callable[[], Iterator[Cells]]
    """Starts again from the top at each call. Empty rows are kept, so that row numbers hold."""
    share_read: Callable[[], float]
    max_rows: int
    name: str = ""
    separator: str | None = None
    """None for a workbook."""

    @property
    def has_decimal_points(self) -> bool:
        """Where nothing shows otherwise. Semicolons and tabs go with either decimal mark."""
        return self.separator in (None, ",", WHITESPACE)

    @cached_property
    def head(self) -> list[Cells]:
        """The first rows, trimmed, without empty cells at their ends."""
        head = []
        for row in islice(self.rows(), HEAD_ROWS):
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if len(cells) > MAX_COLUMNS:
                raise refusal(f"The table has more than {MAX_COLUMNS} columns.")
            head.append(cells)
        return head

    def place(self, row_number: int) -> str:
        return f"{'Line' if self.separator else 'Row'} {row_number}"


def text_sheet(document: Document) -> Sheet:
    separator = _find_separator(list(islice(document.lines(), HEAD_ROWS)))

    def rows() -> Iterator[Cells]:
        if separator == WHITESPACE:
            yield from map(str.split, document.lines())
            return
        reader = csv.reader(document.lines(), delimiter=separator, skipinitialspace=True)
        row_start = 1
        try:
            for row in reader:
                if reader.line_num > row_start + 20 or _swallowed_a_row(row, reader.line_num - row_start, separator):
                    raise csv.Error
                row_start = reader.line_num + 1
                yield row
        except csv.Error:
            raise refusal(f"Line {row_start} opens a quotation mark that it does not close.") from None

    return Sheet(rows, document.share_read, document.limits.rows, separator=separator)


def _swallowed_a_row(row: Cells, line_breaks: int, separator: str) -> bool:
    """A cell may hold line breaks, but not the rest of its own row and another."""
    return line_breaks > 0 and any(
        all(separator in line for line in cell.splitlines()) and cell.endswith("\n") for cell in row
    )


def _find_separator(lines: list[str]) -> str:
    if lines and (declared := re.match(r'"?sep=([\t;|,])', lines[0], re.I)):
        return declared[1]
    unquoted = [re.sub(r'"[^"]*"', "0", line) for line in lines if not line.startswith("#")]
    with_figures = [line for line in unquoted if re.search(r"\d", line)] or unquoted
    votes = {separator: _lines_split_alike(with_figures, separator) for separator in _SEPARATORS}
    most = max(votes.values())
    for separator in _SEPARATORS:
        is_stray = most > 1 and sum(separator in line for line in unquoted) == 1  # such as a tab in a name
        if votes[separator] > 0.4 * most and not is_stray:
            return separator
    return ","


def _lines_split_alike(lines: list[str], separator: str) -> int:
    counts = Counter(len(line.split(None if separator == WHITESPACE else separator)) for line in lines)
    return max((count for width, count in counts.items() if width > 1), default=0)
