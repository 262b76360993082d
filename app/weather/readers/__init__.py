"""Reading a weather file into a record. docs/file-formats.md describes what is read, and how."""

import numpy as np

from app.tables.document import Source, open_document
from app.tables.limits import Limits, Progress
from app.tables.questions import Question
from app.tables.series import read_series
from app.tables.time_columns import find_time_columns
from app.weather.readers.assemble import Assembly, place_of
from app.weather.readers.columns import find_columns
from app.weather.readers.formats import identify
from app.weather.readers.record import Choices, ClockShift, Record, Timing
from app.weather.readers.units import GHI_UNITS

__all__ = ["GHI_UNITS", "LIMITS", "Choices", "ClockShift", "Question", "Record", "Timing", "read_weather"]

# Ten years of minutes are 5.3 million rows.
LIMITS = Limits(file_mb=2000, rows=6_000_000, whole_mb=60, sheet_mb=600)


def read_weather(source: Source, choices: Choices | None = None, progress: Progress | None = None) -> Record:
    """Raises Question where the file leaves a choice open, and InputError where it cannot be used."""
    choices = choices or Choices()
    with open_document(source, LIMITS, choices.part) as document:
        reading = identify(document, choices.part)
        time = find_time_columns(reading.table, choices.time_column)
        columns = find_columns(reading, choices, set(time.columns.values()))
        place_of(reading, choices)  # ask before the long read
        indices = {column.index for column in columns.values()}
        series = read_series(
            reading.table, time, indices, (), choices.date_order, choices.decimal, progress, np.float32
        )
    assembly = Assembly(reading, choices, time, columns, series)
    del series  # or its arrays would outlive their use
    return assembly.record()
