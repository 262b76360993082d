"""The times of a table's rows, as written."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from app.physics.calendar import Array
from app.tables import stamps
from app.tables.names import folded
from app.tables.questions import Question, quoted
from app.tables.sheet import Cells
from app.tables.stamps import DAY_OR_MONTH, FIRST, FORM, NO_OFFSET, OFFSET_MINUTES, SECONDS, SHORT_YEAR, THIRD, Integers
from app.tables.table import Table
from app.tables.time_columns import SERIAL_RANGES, TimeColumns

DAY_S = 86400
NO_YEAR = 2000  # stands in where rows have none; a leap year, so that every day exists
NOT_A_TIME = np.iinfo(np.int64).min
_BLOCK_ROWS = 100_000
_SPREADSHEET_EPOCH_DAYS = 25569
_ORDERS = {"day_first": (2, 1, 0), "month_first": (2, 0, 1), "year_first": (0, 1, 2)}  # where year, month, day stand
_ORDER_LABELS = {"day_first": "Day first", "month_first": "Month first", "year_first": "Year first"}


@dataclass(frozen=True, eq=False)
class Times:
    written_s: Integers
    """Seconds from 1970 on the file's own clock."""
    offsets_minutes: NDArray[np.int16] | None
    """From UTC, where the cells give them; NO_OFFSET where one does not."""
    has_year: bool


class TimeReader:
    """Reads chunk by chunk; whether day or month comes first is settled once all dates are seen."""

    def __init__(self, table: Table, time: TimeColumns, date_order: str | None) -> None:
        self._table = table
        self._columns = time.columns
        self._date_order = date_order
        self._parts = bytearray()  # both grow in place and go back to the system at once
        self._hours = bytearray()

    def cells(self, row: Cells) -> str:
        return " ".join(row[column].strip() for column in self._columns.values())

    def add(self, rows: list[Cells]) -> NDArray[np.bool_]:
        """Tells which rows have something like a time; only those are kept."""
        cells = {role: [row[column] for row in rows] for role, column in self._columns.items()}
        parts = _date_parts(cells, len(rows))
        kept = parts[FORM] != stamps.UNREADABLE
        if "clock" in cells:
            clock = _by_distinct_cell(cells["clock"], "2000-01-01 ")
            kept &= (clock[FORM] != stamps.UNREADABLE) & np.array([bool(cell.strip()) for cell in cells["clock"]])
            parts[[SECONDS, OFFSET_MINUTES]] = clock[[SECONDS, OFFSET_MINUTES]]
        if "hour" in cells:
            hours = _numbers(cells["hour"])
            minutes = _numbers(cells["minute"]) if "minute" in cells else np.zeros(len(rows))
            kept &= (hours >= 0) & (hours <= 2400) & (minutes >= 0) & (minutes <= 60)
            parts[SECONDS] = np.where(kept, minutes * 60, 0)
            self._hours += hours[kept].astype(np.float32).tobytes()
        self._parts += parts[:, kept].T.astype(np.int32).tobytes()
        return kept

    def finish(self) -> Times:
        """Rows with an impossible date get NOT_A_TIME."""
        all_parts = np.frombuffer(self._parts, np.int32).reshape(-1, FORM + 1).T
        hours = np.frombuffer(self._hours, np.float32)
        self._parts, self._hours = bytearray(), bytearray()
        blocks = [slice(start, start + _BLOCK_ROWS) for start in range(0, all_parts.shape[1], _BLOCK_ROWS)]
        open_dates = np.concatenate([_distinct_open_dates(all_parts[:, block]) for block in blocks], axis=1)
        order = self._date_order or self._find_order(open_dates.astype(np.int64))
        written = np.empty(all_parts.shape[1], np.int64)
        largest_hour = hours.max(initial=0)
        for block in blocks:
            parts = all_parts[:, block].astype(np.int64)
            seconds = parts[SECONDS] + (_hour_seconds(hours[block], largest_hour) if hours.size else 0)
            days, is_real = _days(parts, order)
            written[block] = np.where(is_real & (seconds <= DAY_S), days * DAY_S + seconds, NOT_A_TIME)
        _move_closing_midnights(written)
        offsets = all_parts[OFFSET_MINUTES].astype(np.int16)
        has_year = bool({"date", "serial", "year"} & set(self._columns))
        return Times(written, offsets if (offsets != NO_OFFSET).any() else None, has_year)

    def _find_order(self, dates: Integers) -> str:
        if not dates.size:
            return "day_first"
        orders = list(_ORDERS)[: 3 if (dates[FORM] == SHORT_YEAR).all() else 2]
        readings = {order: _days(dates, order) for order in orders}
        most = max(is_real.sum() for _, is_real in readings.values())
        fitting = {order: days for order, (days, is_real) in readings.items() if is_real.sum() == most}
        spans = {order: np.ptp(days) for order, days in fitting.items()}
        if spans.get("year_first", 0) > min(spans.values()):  # such days would lie years apart
            del fitting["year_first"]
        if len({days.tobytes() for days in fitting.values()}) == 1:
            return next(iter(fitting))
        name = folded(self._table.names[self._columns["date"]])
        example = self._table.sample_of(self._columns["date"])[0]
        if "month_first" in fitting and re.search(r"\bmm?\W?dd?\W?yy", name):
            return "month_first"
        if "day_first" in fitting and (re.search(r"\bdd?\W?mm?\W?yy", name) or re.match(r"\D*\d+\.", example)):
            return "day_first"  # nobody writes the month first with dots
        options = {order: _ORDER_LABELS[order] for order in fitting}
        raise Question(
            "date_order", f"In dates such as {quoted(example)}, does the day or the month come first?", options
        )


def _move_closing_midnights(written_s: Integers) -> None:
    """Some files close a day with 00:00 under that day's date, where others write 24:00."""
    midnights = np.flatnonzero(written_s[1:] % DAY_S == 0) + 1
    since_midnight_s = written_s[midnights - 1] - written_s[midnights]
    written_s[midnights[(since_midnight_s >= 23 * 3600) & (since_midnight_s < DAY_S)]] += DAY_S


def _distinct_open_dates(parts: NDArray[np.int32]) -> NDArray[np.int32]:
    open_dates = parts[:, parts[FORM] >= DAY_OR_MONTH]
    keys = np.array([10**6, 10**4, 1]) @ open_dates[FIRST : THIRD + 1]
    return open_dates[:, np.unique(keys, return_index=True)[1]]


def _days(parts: Integers, order: str) -> tuple[Integers, NDArray[np.bool_]]:
    """Days from 1970, and whether each date exists."""
    is_open = parts[FORM] >= DAY_OR_MONTH
    year, month, day = (np.where(is_open, parts[at], parts[usual]) for usual, at in enumerate(_ORDERS[order]))
    year = np.where(parts[FORM] == SHORT_YEAR, stamps.full_year(year), year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    is_real = (year >= 1900) & (year <= 2100) & (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return days.astype(np.int64), is_real


def _hour_seconds(hours: Array, largest: float) -> Integers:
    """A column of hours may count hours, be written as HHMM, or be a spreadsheet's fraction of a day."""
    if largest >= 100:
        hours = hours // 100 + hours % 100 / 60
    elif 0 < largest < 1:
        hours = hours * 24
    return np.rint(hours * 60).astype(np.int64) * 60


def _date_parts(cells: dict[str, list[str]], count: int) -> Integers:
    if "date" in cells:
        return _by_distinct_cell(cells["date"])
    if "serial" in cells:
        return _serial_parts(_numbers(cells["serial"]))
    year = _numbers(cells["year"]) if "year" in cells else np.full(count, float(NO_YEAR))
    month, day = (_numbers(cells[role]) if role in cells else np.ones(count) for role in ("month", "day"))
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    is_read = np.all([(values >= 0) & (values < 10_000) & (values % 1 == 0) for values in (year, month, day)], axis=0)
    parts = np.where(is_read, [year, month, day, 0 * day, 0 * day + NO_OFFSET, 0 * day + stamps.YEAR_FIRST], 0)
    if "day_of_year" not in cells:
        return parts.astype(np.int64)
    day_of_year = _numbers(cells["day_of_year"])
    if "year" not in cells:  # count the days of a common year
        parts[FIRST] = NO_YEAR + 1
    first_days = (parts[FIRST].astype(np.int64) - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(float)
    is_read &= (day_of_year >= 1) & (day_of_year < 367)
    return _parts_of_seconds(np.where(is_read, (first_days + day_of_year - 1) * DAY_S, np.nan), NO_OFFSET)


def _serial_parts(numbers: Array) -> Integers:
    seconds = np.full(len(numbers), np.nan)
    for unit_s, (low, high) in SERIAL_RANGES.items():
        inside = (numbers >= low) & (numbers <= high)
        seconds[inside] = numbers[inside] * unit_s
    is_unix = numbers > SERIAL_RANGES[DAY_S][1]
    # Day numbers are often saved with too few decimals for seconds.
    seconds = np.where(is_unix, seconds, np.rint(seconds / 60) * 60 - _SPREADSHEET_EPOCH_DAYS * DAY_S)
    return _parts_of_seconds(seconds, np.where(is_unix, 0, NO_OFFSET))


def _parts_of_seconds(seconds: Array, offsets_minutes: Integers | int) -> Integers:
    days, of_day = np.divmod(np.rint(np.nan_to_num(seconds)).astype(np.int64), DAY_S)
    months = days.astype("datetime64[D]").astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = days - months.astype("datetime64[D]").astype(np.int64) + 1
    form = np.where(np.isnan(seconds), stamps.UNREADABLE, stamps.YEAR_FIRST)
    return np.array([year + 1970, month + 1, day, of_day, offsets_minutes + 0 * day, form])


def _by_distinct_cell(cells: list[str], prefix: str = "") -> Integers:
    codes, texts = pd.factorize(np.array(cells, dtype=object))
    if prefix:  # an hour such as 01-02 is one that starts at 01
        texts = [prefix + re.sub(r"^(\d\d?)-\d\d?$", r"\1", text.strip()) for text in texts]
    return stamps.parse_stamps(list(texts))[:, codes]


def _numbers(cells: list[str]) -> Array:
    codes, texts = pd.factorize(np.array(cells, dtype=object))
    return np.array([_number(text[:40]) for text in texts], float)[codes]


@lru_cache(maxsize=4096)
def _number(cell: str) -> float:
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return stamps.month_number(cell.strip()) or math.nan
    return number if abs(number) < 1e15 else math.nan
