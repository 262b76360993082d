"""CSV that a spreadsheet opens safely."""

import csv
import io
import math
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def csv_line(cells: Iterable[object]) -> str:
    """One row. Numbers stay numbers, None and NaN are empty, and no text can run as a formula."""
    line = io.StringIO()
    csv.writer(line).writerow(map(_safe_cell, cells))
    return line.getvalue()


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Encode it as `utf-8-sig` where Excel must show letters beyond ASCII."""
    return "".join(map(csv_line, rows))


def _safe_cell(cell: object) -> object:
    if isinstance(cell, str):
        return "'" + cell if cell.startswith(("\t", "\r")) or cell.lstrip().startswith(_FORMULA_STARTS) else cell
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell
