"""How much of a file is read. docs/file-formats.md states these figures."""

from collections.abc import Callable
from dataclasses import dataclass

MEGABYTE = 1_000_000
MAX_COLUMNS = 2000
MAX_LINE_CHARACTERS = 100_000
# Tables pack about 5 to 30 times. Small archives are exempt, since a constant column packs far better.
MAX_PACKING_RATIO = 200
MAX_ARCHIVE_MEMBERS = 500

# Called now and then with the share of the file that has been read, from 0 to 1.
Progress = Callable[[float], None]


@dataclass(frozen=True)
class Limits:
    file_mb: int
    """The file as given, and its text once unzipped."""
    rows: int
    whole_mb: int
    """What must be held in memory at once: JSON, or a workbook's texts and styles."""
    sheet_mb: int
    """A workbook's sheets, unpacked."""


SMALL_TABLE = Limits(file_mb=20, rows=100_000, whole_mb=10, sheet_mb=60)
