"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from app.physics.calendar import Array
from app.tables.names import folded
from app.tables.questions import Question, quoted
from app.tables.stamps import Integers

Decimal = Literal["point", "comma"]

_LARGEST = 1e20  # beyond any measurement, and safe to multiply
_MISSING = re.compile(r"[-–—?*./x]*|-?nan|n[/.]?[ad]\.?|#n/a|null|none|missing|m")
_CURRENCY = re.compile(r"^(?:[$€£¥₹]|eur|usd|gbp|chf) ?| ?(?:[$€£¥₹]|eur|usd|gbp|chf)$")
_NUMBER_THEN_UNIT = re.compile(r"(\(?[-+]?[\d.,' ]*\d[.,]?(?:e[-+]?\d+)?-?\)?) ?(.*)")
_SPELLINGS: dict[Decimal, re.Pattern[str]] = {
    "point": re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?(e[-+]?\d+)?"),
    "comma": re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?(e[-+]?\d+)?"),
}
_TO_PYTHON = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}


class Number(NamedTuple):
    """A cell's value under each decimal mark; NaN where it cannot be read so."""

    point: float
    comma: float

    @property
    def shows(self) -> Decimal | None:
        """The only decimal mark that the cell can have."""
        if math.isnan(self.point) == math.isnan(self.comma):
            return None
        return "comma" if math.isnan(self.point) else "point"

    @property
    def is_ambiguous(self) -> bool:
        return abs(self.point - self.comma) > 0

    def under(self, decimal: Decimal | None) -> float:
        return self.comma if (self.shows or decimal) == "comma" else self.point


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell.strip().lower()))


def parse_number(cell: str, unit: str = "") -> Number | None:
    """None if the cell is not a number. It may carry a currency, or a unit that `unit` (such as its header) holds."""
    text = unicodedata.normalize("NFKC", cell).strip().lower().replace("−", "-").replace("–", "-").replace("’", "'")
    match = _NUMBER_THEN_UNIT.fullmatch(_CURRENCY.sub("", text)) if len(text) < 60 else None
    if not match or (match[2] and not re.search(rf"(?<![a-z/]){re.escape(folded(match[2]))}(?![a-z/])", folded(unit))):
        return None
    signed = re.fullmatch(r"\+?([^-+()].*[^-)]|\d)|-([^()]*[^-)])|([^-+(].*)-|\(([^-+].*)\)", match[1])
    if not signed or not signed.lastindex:
        return None
    digits, sign = signed[signed.lastindex].strip(), 1 if signed.lastindex == 1 else -1
    point, comma = (
        sign * float(digits.translate(_TO_PYTHON[mark])) if spelling.fullmatch(digits) else math.nan
        for mark, spelling in _SPELLINGS.items()
    )
    return Number(point, comma) if math.isfinite(point) or math.isfinite(comma) else None


def decimal_shown(cells: Iterable[str]) -> Decimal | None:
    """The decimal mark of the cells that leave no doubt, if they agree."""
    marks = {number.shows for cell in set(cells) if ("." in cell or "," in cell) and (number := parse_number(cell))}
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def decimal_question(where: str, cell: str) -> Question:
    options = {"point": "A point, as in 1,234.5", "comma": "A comma, as in 1.234,5"}
    return Question("decimal", f"{where}: {quoted(cell)} can be read in two ways. What is the decimal mark?", options)


class NumberColumn:
    """Reads a column chunk by chunk. Cells such as 1,234 wait until the whole column has shown its decimal mark."""

    def __init__(
        self, name: str, decimal: Decimal | None, default: Decimal | None, trust_points: bool, dtype: type[np.floating]
    ) -> None:
        """`decimal` is known; `default` serves if the column shows none. Failing both, `trust_points` reads 1.234."""
        self.name = name
        self.unreadable = 0
        self.first_unreadable: tuple[int, str] | None = None
        self._decimal = decimal
        self._default = default
        self._trust_points = trust_points
        self._shown: set[Decimal | None] = set()
        self._dtype = dtype
        self._by_point = bytearray()  # grows in place, where joining chunks would need the memory twice
        self._by_comma: list[tuple[Integers, Array]] = []  # the rows that differ, and their values
        self._ambiguous: str | None = None

    def add(self, cells: list[str], row_numbers: Integers) -> None:
        values = self._plain_values(cells)
        if values is not None:
            self._append(values)
            return
        codes, texts = pd.factorize(np.array(cells, dtype=object))
        readings = np.array([self._readings(text) for text in texts]).reshape(-1, 2)
        unreadable = np.array([not is_missing(text) for text in texts], bool) & np.isnan(readings[:, 0])
        if (faulty := np.flatnonzero(unreadable[codes])).size:
            self.unreadable += faulty.size
            self.first_unreadable = self.first_unreadable or (int(row_numbers[faulty[0]]), cells[faulty[0]])
        if (differing := np.flatnonzero((np.abs(readings[:, 0] - readings[:, 1]) > 0)[codes])).size:
            self._by_comma.append((len(self._values()) + differing, readings[codes[differing], 1]))
        self._append(readings[codes, 0])

    def _append(self, values: Array) -> None:
        self._by_point += values.clip(-_LARGEST, _LARGEST).astype(self._dtype).tobytes()

    def _values(self) -> Array:
        return np.frombuffer(self._by_point, self._dtype)

    def finish(self) -> Array:
        shown = self._shown - {None}
        decimal = self._decimal or (shown.pop() if len(shown) == 1 else None if shown else self._default)
        if self._ambiguous and decimal is None and (shown or "," in self._ambiguous or not self._trust_points):
            raise decimal_question(f"Column {quoted(self.name)}", self._ambiguous)
        values = self._values()
        for rows, by_comma in self._by_comma if decimal == "comma" else []:
            values[rows] = by_comma
        self._by_point = bytearray()
        return values

    def _plain_values(self, cells: list[str]) -> Array | None:
        """The quick way, for a chunk of bare numbers and empty cells whose decimal mark is known or absent."""
        joined = "\n".join(cells)
        marks = {mark for mark, sign in (("point", "."), ("comma", ",")) if sign in joined}
        if "_" in joined or not marks <= {self._decimal}:
            return None
        texts = joined.replace(",", ".").split("\n") if "comma" in marks else cells
        try:
            values = np.array([float(text or "nan") for text in texts])
        except ValueError:
            return None
        return values if len(values) == len(cells) and not np.isinf(values).any() else None

    def _readings(self, text: str) -> tuple[float, float]:
        number = parse_number(text, self.name)
        if number is None:
            return math.nan, math.nan
        self._shown.add(number.shows)
        if not number.is_ambiguous:
            return (number.under(None),) * 2
        self._ambiguous = self._ambiguous or text
        return number
