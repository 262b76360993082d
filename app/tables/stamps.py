"""Dates and times in any usual spelling, read a column at a time.

Cells that differ only in their digits share a shape. One pattern match for each shape finds where the digits
stand, and NumPy then reads them for all rows at once.
"""

import re
from functools import cache, lru_cache

import numpy as np
import pandas as pd
from babel.dates import get_month_names
from numpy.typing import NDArray

from app.tables.names import folded

Integers = NDArray[np.int64]

# The rows of what `parse_stamps` gives. With DAY_OR_MONTH, the date's parts are in the order written.
FIRST, SECOND, THIRD, SECONDS, OFFSET_MINUTES, FORM = range(6)
UNREADABLE, YEAR_FIRST, DAY_OR_MONTH, SHORT_YEAR = range(4)
NO_OFFSET = -9999

_MAX_LENGTH = 70
_MONTH_LANGUAGES = ("en", "de", "fr", "es", "it", "nl", "pt", "sv", "da", "nb", "fi", "et", "pl", "lv", "lt")
_ZEROED = str.maketrans("123456789\n", "000000000\n")
_ZONE_MINUTES = {"z": 0, "utc": 0, "gmt": 0, "ut": 0, "wet": 0, "west": 60, "bst": 60, "cet": 60, "mez": 60}
_ZONE_MINUTES |= {"cest": 120, "mesz": 120, "eet": 120, "eest": 180, "aest": 600, "aedt": 660}
_ZONE_MINUTES |= {
    "est": -300,
    "edt": -240,
    "cst": -360,
    "cdt": -300,
    "mst": -420,
    "mdt": -360,
    "pst": -480,
    "pdt": -420,
}

_NAME = r"(?P<name>[^\W\d_]{3,12})\.?"
_DATES = (
    (YEAR_FIRST, r"(?P<a>0000)[-/.年] ?(?P<b>00?)[-/.月] ?(?P<c>00?)[.日]?"),
    (YEAR_FIRST, r"(?P<a>0000)(?P<b>00)(?P<c>00)"),
    (DAY_OR_MONTH, r"(?P<a>00?)[-/.] ?(?P<b>00?)[-/.] ?(?P<c>0000)\.?"),
    (SHORT_YEAR, r"(?P<a>00?)[-/.](?P<b>00?)[-/.](?P<c>00)(?!0)"),
    (YEAR_FIRST, rf"(?P<c>00?)(?:st|nd|rd|th)?[-/. ]*{_NAME}[-/., ]*(?P<a>0000|00(?![0:]))"),
    (YEAR_FIRST, rf"{_NAME}[-/ ]+(?P<c>00?)(?:st|nd|rd|th)?[-/, ]+(?P<a>0000)"),
    (YEAR_FIRST, rf"(?P<a>0000)[-/. ]+{_NAME}[-/ ]+(?P<c>00?)"),
)
_MONTHS = (r"(?P<a>0000)[-/.](?P<b>00?)", r"(?P<b>00?)[-/.](?P<a>0000)", rf"{_NAME}[-/ ]+(?P<a>0000)")
_CLOCKS = (
    r"(?P<hour>00?)[:.h](?P<minute>00)(?:[:.](?P<second>00)(?:[.,](?P<tenth>0)0*)?)?",
    r"(?P<hour>00)(?:(?P<minute>00)(?P<second>00)?)?",
    r"(?P<hour>0)",
)
_AFTER_CLOCK = (
    r"(?: ?(?P<half>[ap])\.?m\.?)?(?: ?(?:uhr|h))?(?: ?\(?(?P<zone>[a-z]{1,4})\)?)?"
    r"(?: ?(?P<sign>[-+])(?P<offset_hour>00?)(?::?(?P<offset_minute>00))?)?"
)
_WEEKDAY = r"(?:[^\W\d_]{2,10}\.?,? )??"
_PERIOD_END = r"(?:(?:/| ?[-–] ?| to )0.*:00.*)?"


@cache
def _patterns() -> list[tuple[int, re.Pattern[str]]]:
    # In `10:00-10:15` the second time ends a period; an offset follows only a T or seconds.
    span = rf"[ ,_T]+{_CLOCKS[0]}(?<!:00:00)(?<!T00:00) ?[-–] ?00?:00"
    times = ["", span, *(rf"(?:[ ,_T:-]*| at | klo ){clock}{_AFTER_CLOCK}{_PERIOD_END}" for clock in _CLOCKS)]
    spellings = [(form, _WEEKDAY + date + time) for time in times for form, date in _DATES]
    spellings += [(YEAR_FIRST, month) for month in _MONTHS]
    return [(form, re.compile(spelling, re.I)) for form, spelling in spellings]


@cache
def _month_numbers() -> dict[str, int]:
    numbers = {"sept": 9, "mrz": 3}
    for language in reversed(_MONTH_LANGUAGES):
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                names = get_month_names(width, context, language)
                numbers |= {folded(name).rstrip("."): number for number, name in names.items()}
    return numbers


def month_number(name: str) -> int | None:
    return _month_numbers().get(folded(name).rstrip(".")) if 3 <= len(name) <= 12 else None


@lru_cache(maxsize=4096)
def _match(shape: str) -> tuple[int, re.Match[str]] | None:
    if shape.count("0") < 4:
        return None
    for form, pattern in _patterns():
        if match := pattern.fullmatch(shape):
            parts = match.groupdict()
            if parts.get("name") and not month_number(parts["name"]):
                continue
            if not parts.get("zone") or parts["zone"].lower() in _ZONE_MINUTES:
                return form, match
    return None


def parse_stamps(cells: list[str]) -> Integers:
    """The parts of each cell as the rows FIRST to FORM. Whether they make a real date is not checked here."""
    parts = np.zeros((6, len(cells)), np.int64)
    texts = [cell.strip() if len(cell) <= _MAX_LENGTH and "\n" not in cell else "" for cell in cells]
    if not texts:
        return parts
    codes, shapes = pd.factorize(np.array("\n".join(texts).translate(_ZEROED).split("\n"), dtype=object))
    digits = np.array(texts, dtype=str).view(np.uint32).reshape(len(texts), -1)
    rows_by_shape = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    for shape, rows in zip(shapes, rows_by_shape, strict=True):
        if found := _match(shape):
            parts[:, rows] = _read_shape(*found, digits[rows])
    return parts


def _read_shape(form: int, match: re.Match[str], digits: NDArray[np.uint32]) -> Integers:
    given = {name: text.lower() for name, text in match.groupdict().items() if text}

    def number(name: str, default: int = 0) -> Integers:
        if name not in given:
            return np.full(len(digits), default)
        start, end = match.span(name)
        return (digits[:, start:end].astype(np.int64) - ord("0")) @ 10 ** np.arange(end - start - 1, -1, -1)

    first, hour, minute = number("a"), number("hour"), number("minute")
    if form == YEAR_FIRST and len(given["a"]) == 2:
        first = full_year(first)
    if "half" in given:
        hour = hour % 12 + 12 * (given["half"] == "p")
    seconds = hour * 3600 + minute * 60 + number("second") + (number("tenth") >= 5)
    offset = np.full(len(digits), _ZONE_MINUTES.get(given.get("zone", ""), NO_OFFSET))
    if "sign" in given:
        offset = (number("offset_hour") * 60 + number("offset_minute")) * (-1 if given["sign"] == "-" else 1)
    is_valid = (minute < 60) & (seconds <= 86400) & ((offset == NO_OFFSET) | (abs(offset) <= 14 * 60))
    month = number("b", month_number(given.get("name", "")) or 0)
    return np.array([first, month, number("c", 1), seconds, offset, np.where(is_valid, form, UNREADABLE)])


def full_year(two_digits: Integers) -> Integers:
    return two_digits + np.where(two_digits < 50, 2000, 1900)
