"""Long tables of dated figures, read in one pass into arrays."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from app.physics.calendar import Array
from app.tables.limits import Progress
from app.tables.numbers import Decimal
from app.tables.questions import quoted, refusal
from app.tables.table import Table, is_figure, is_total_row
from app.tables.time_columns import TimeColumns
from app.tables.times import NOT_A_TIME, TimeReader, Times

MAX_UNDATED_SHARE = 0.02
MAX_LABELS = 200


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of a few distinct texts."""

    texts: list[str]
    codes: NDArray[np.int16]


@dataclass(frozen=True, eq=False)
class Series:
    """In the order of the file; the dictionaries go by column."""

    times: Times
    row_numbers: NDArray[np.int32]
    values: dict[int, Array]
    labels: dict[int, Labels]


def read_series(
    table: Table,
    time: TimeColumns,
    value_columns: Collection[int],
    label_columns: Collection[int] = (),
    date_order: str | None = None,
    decimal: Decimal | None = None,
    progress: Progress | None = None,
    dtype: type[np.floating] = np.float64,
) -> Series:
    """Rows without a time are left out: notes and totals in silence, others with a warning on the table."""
    clock = TimeReader(table, time, date_order)
    numbers = {column: table.number_column(column, decimal, dtype) for column in value_columns}
    labels = {column: _LabelColumn(table.names[column]) for column in label_columns}
    row_numbers = []
    undated, first_undated = 0, (0, "")
    for chunk_numbers, rows in table.chunks(progress):
        kept = clock.add(rows)
        if not kept.all():
            for index in np.flatnonzero(~kept):
                written = clock.cells(rows[index])
                is_note = written.strip()[:3].isalpha() and not any(map(str.isdigit, written))
                is_note = is_note or is_total_row(rows[index])
                if not is_note and any(is_figure(rows[index][column].strip()) for column in value_columns):
                    first_undated = first_undated if undated else (int(chunk_numbers[index]), written)
                    undated += 1
            chunk_numbers, rows = chunk_numbers[kept], [rows[index] for index in np.flatnonzero(kept)]
        row_numbers.append(chunk_numbers.astype(np.int32))
        for column, number_column in numbers.items():
            number_column.add([row[column] for row in rows], chunk_numbers)
        for column, label_column in labels.items():
            label_column.add([row[column] for row in rows])
    if not sum(map(len, row_numbers)):
        example = f" {table.sheet.place(first_undated[0])} has {quoted(first_undated[1])}." if undated else ""
        raise refusal(f"No row of the table has a date that can be read.{example}")

    times, all_numbers = clock.finish(), np.concatenate(row_numbers)
    is_dated = times.written_s != NOT_A_TIME
    if undated:
        fault = f"{table.sheet.place(first_undated[0])}: {quoted(first_undated[1])} is not a date and time"
        _report_undated(table, fault, undated, len(all_numbers))
    if not is_dated.all():
        fault = f"{table.sheet.place(int(all_numbers[~is_dated][0]))} has a date or time that does not exist"
        _report_undated(table, fault, int((~is_dated).sum()), int(is_dated.sum()))
    keep = slice(None) if is_dated.all() else is_dated
    offsets = None if times.offsets_minutes is None else times.offsets_minutes[keep]
    return Series(
        Times(times.written_s[keep], offsets, times.has_year),
        all_numbers[keep],
        {column: table.finish(reader, len(all_numbers))[keep] for column, reader in numbers.items()},
        {column: Labels(list(reader.codes), np.concatenate(reader.chunks)[keep]) for column, reader in labels.items()},
    )


def _report_undated(table: Table, fault: str, undated: int, dated: int) -> None:
    if not dated or undated > max(MAX_UNDATED_SHARE * dated, 1):
        raise refusal(f"{fault} ({undated:,} such rows in all). Write all dates alike, such as 2025-01-31 14:00.")
    table.warn("unreadable_times", f"{fault}. Such rows were left out ({undated:,} in all).")


class _LabelColumn:
    def __init__(self, name: str) -> None:
        self.name = name
        self.codes: dict[str, int] = {}
        self.chunks: list[NDArray[np.int16]] = []

    def add(self, cells: list[str]) -> None:
        chunk_codes, texts = pd.factorize(np.array(cells, dtype=object))
        codes = [self.codes.setdefault(text.strip(), len(self.codes)) for text in texts]
        if len(self.codes) > MAX_LABELS:
            raise refusal(f"Column {quoted(self.name)} has more than {MAX_LABELS} different values.")
        self.chunks.append(np.array(codes, np.int16)[chunk_codes])
