"""Facts in the rows above a table's header."""

import re

from app.tables.names import bare_words
from app.tables.sheet import WHITESPACE, Cells
from app.tables.table import Table

_NUMBER = r"[-+−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?"


def number(text: str | None) -> float | None:
    found = re.search(_NUMBER, (text or "")[:60])
    value = float(found[0].replace(",", ".").replace("−", "-")) if found else None
    return value if value is not None and abs(value) < 1e12 else None


def text_above(table: Table) -> str:
    return "\n".join(_line(row, table) for row in table.preamble)


def _line(row: Cells, table: Table) -> str:
    return (table.sheet.separator or ",").join(row)[:1000]


def labelled(table: Table, label: str) -> str | None:
    """The value of `Label (unit): value` or of a cell beside or below its label; `label` is a pattern."""
    rows = [] if table.sheet.separator == WHITESPACE else table.preamble  # words of a sentence are no cells
    for index, row in enumerate(rows):
        for column, cell in enumerate(row[:60]):
            if not re.fullmatch(label, bare_words(cell.removesuffix(":"))) or ":" in cell[:-1]:
                continue
            is_pair = column + 1 < len(row) and (number(row[column + 1]) is not None or sum(map(bool, row)) == 2)
            below = []
            for later in rows[index + 1 :]:
                if len(later) <= column or not later[column]:
                    break
                below.append(later[column])
            if is_pair and (number(row[column + 1]) is not None or not below or number(below[0]) is None):
                return row[column + 1]
            if below:  # of a station's positions over time, the last is the present one
                return below[-1] if all(number(value) is not None for value in below) else below[0]
    inline = rf"(?<![a-z-])(?:{label}) *(?:[(\[][^)\]\n]*[)\]])? *(?:[:=][ \t,;]*| +(?=[-+−]?\d))([^\s,;].*)"
    found = re.search(inline, text_above(table), re.I)
    return found[1].strip() if found and "\n" not in found[0] else None


def degrees(text: str | None, limit: float) -> float | None:
    """Decimal degrees, or degrees and minutes, with a sign or a compass letter."""
    parts = re.match(
        rf"\s*([NSEW])?\s*({_NUMBER})\s*°?(?:\s*(\d+(?:[.,]\d+)?)\s*['′](?:\s*(\d+(?:[.,]\d+)?)\s*(?:\"|″|''))?)?"
        r"\s*(?:([NSEW])(?:orth|outh|ast|est)?\b)?",
        (text or "")[:60],
    )
    if not parts:
        return None
    value = sum(abs(number(part) or 0) / 60**place for place, part in enumerate(parts.group(2, 3, 4)))
    is_negative = parts[2][0] in "-−" or (parts[1] or parts[5] or "N") in "SW"
    return (-value if is_negative else value) if value <= limit else None
