"""Which encoding a text file has."""

import codecs
import re

from charset_normalizer import from_bytes

from app.tables.questions import refusal

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"CDF\x01": "a NetCDF file",
    b"\x89HDF": "a NetCDF or HDF file",
    b"PK\x03\x04": "an archive inside an archive",
    b"\x1f\x8b": "an archive inside an archive",
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb18030", "big5", "cp949", "cp1255", "cp1256", "cp874"]

# Bytes that do not fit are read as Windows-1252: that covers Western files and UTF-8 with a stray letter.
WESTERN_FALLBACK = "olmo-western"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(WESTERN_FALLBACK, _as_western)


def encoding_of(head: bytes) -> str:
    """The codec for a file that starts so. Decode with `errors=WESTERN_FALLBACK`."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    for magic, kind in _OTHER_FILES.items():
        if head.startswith(magic):
            raise refusal(f"This is {kind}. Save the table as CSV or as an .xlsx workbook.")
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes) and head.count(0) < 0.6 * len(head):
            return encoding
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > len(head) / 20:
        raise refusal("This is not a text file or a workbook. Save the table as CSV or as an .xlsx workbook.")
    return _code_page(head)


def _code_page(head: bytes) -> str:
    strays = len(head) - len(head.decode("utf-8", "ignore").encode())
    high_runs = re.findall(rb"[\x80-\xff]+", head)
    high_bytes = sum(map(len, high_runs))
    if strays <= max(3, high_bytes / 10):  # the head may end inside a letter
        return "utf-8"
    # Western accents stand alone among ASCII letters; other scripts fill whole words.
    if high_bytes > 2 * len(high_runs):
        foreign_lines = b"\n".join(line for line in head.splitlines() if not line.isascii())
        if match := from_bytes(foreign_lines[:20_000], cp_isolation=_OTHER_SCRIPTS).best():
            return match.encoding
    return "cp1252"
