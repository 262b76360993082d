"""The sheets of an .xlsx workbook."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from typing import Any

from app.errors import InputError
from app.tables.document import Document, check_unpacked_size, open_archive
from app.tables.limits import MAX_COLUMNS, MEGABYTE
from app.tables.questions import refusal
from app.tables.sheet import Cells, Sheet

_MAX_SHEET_ROWS = 2**20  # Excel's own limit
_MAX_SHEETS = 50
_MAX_MARKUP_BYTES = 8 * MEGABYTE  # of styles and the like, which swell a hundredfold in memory

warnings.filterwarnings("ignore", module=r"openpyxl\..*")  # about styles and extensions, which we do not read


def workbook_sheets(document: Document) -> list[Sheet]:
    import openpyxl  # slow to import, and rarely needed

    _refuse_bombs(open_archive(document.stream), document)
    with _damage_refused():
        workbook = openpyxl.load_workbook(document.stream, read_only=True, data_only=True, keep_links=False)
        visible = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
    return [_sheet(worksheet, document) for worksheet in visible[:_MAX_SHEETS]]


def _sheet(worksheet: Any, document: Document) -> Sheet:
    stated_rows = worksheet.max_row or _MAX_SHEET_ROWS
    worksheet.reset_dimensions()  # some programs state them wrongly
    rows_read = 0

    def rows() -> Iterator[Cells]:
        nonlocal rows_read
        with _damage_refused():
            for rows_read, values in enumerate(worksheet.iter_rows(values_only=True), 1):
                if len(values) > MAX_COLUMNS or rows_read > _MAX_SHEET_ROWS:
                    raise refusal(f"The sheet has more than {MAX_COLUMNS} columns or {_MAX_SHEET_ROWS:,} rows.")
                yield [_cell_text(value) for value in values]

    return Sheet(rows, lambda: min(rows_read / stated_rows, 1.0), document.limits.rows, worksheet.title)


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = f"{value:.15g}"
        return text + "0" if text[-4:-3] == "." and "e" not in text else text  # 1.234 might be taken for a thousand
    # Times are stored as fractions of a day, so 01:00 may come back as 00:59:59.999.
    if isinstance(value, datetime) and value.year >= 1905:
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, datetime | time):
        whole_day = isinstance(value, datetime) and value.day == 1 and value.hour == 0  # 24:00
        value = timedelta(whole_day, value.second, value.microsecond, minutes=value.minute, hours=value.hour)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error type for a malformed workbook
        raise refusal("The workbook is damaged. Open it in a spreadsheet and save it again, or as CSV.") from error


def _refuse_bombs(archive: zipfile.ZipFile, document: Document) -> None:
    members = [member for member in archive.infolist() if "/media/" not in member.filename]
    check_unpacked_size(sum(member.file_size for member in members), document.size, document.limits.sheet_mb)
    for member in members:
        name = member.filename.lower()
        if "sharedstrings" in name:
            check_unpacked_size(member.file_size, member.compress_size, document.limits.whole_mb)
        elif member.file_size > _MAX_MARKUP_BYTES and not name.endswith("calcchain.xml"):
            _check_made_of_rows(archive, member)


def _check_made_of_rows(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    """openpyxl streams a sheet row by row and holds all else, so only rows of a sane length may be plentiful."""
    with archive.open(member) as stream:
        blocks = iter(lambda: stream.read(MEGABYTE), b"")
        if "worksheets/" not in member.filename or sum(b"row>" not in block for block in blocks) > 4:
            raise refusal("The workbook holds far more than its tables. Save the sheet as CSV.")
