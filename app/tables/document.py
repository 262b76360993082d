"""A user's file, unzipped and decoded, to be read as often as needed without holding it in memory."""

import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from app.tables.decoding import WESTERN_FALLBACK, encoding_of
from app.tables.limits import MAX_ARCHIVE_MEMBERS, MAX_LINE_CHARACTERS, MAX_PACKING_RATIO, MEGABYTE, Limits
from app.tables.questions import Question, refusal

Source = bytes | Path | IO[bytes]

HEAD_BYTES = 400_000
_ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, NotImplementedError)
_SIDE_FILES = re.compile(r"(^|/)(__macosx/|\.|metadaten|read_?me|licen[cs]e)|/$|\.(pdf|html?|png|jpe?g)$", re.I)
_SMALL_ENOUGH_BYTES = 20 * MEGABYTE
_MAX_ZIP_ENTRY_BYTES = 1000


class Document:
    """`stream` is the seekable content, of `size` bytes."""

    def __init__(self, stream: IO[bytes], size: int, limits: Limits, is_workbook: bool = False) -> None:
        self.stream = stream
        self.size = size
        self.limits = limits
        self.is_workbook = is_workbook

    @cached_property
    def encoding(self) -> str:
        self.stream.seek(0)
        return encoding_of(self.stream.read(HEAD_BYTES))

    @cached_property
    def head(self) -> str:
        """The start of the text; empty for a workbook."""
        if self.is_workbook:
            return ""
        encoding = self.encoding
        self.stream.seek(0)
        return self.stream.read(HEAD_BYTES).decode(encoding, WESTERN_FALLBACK)

    def lines(self) -> Iterator[str]:
        encoding = self.encoding
        self.stream.seek(0)
        text = io.TextIOWrapper(_Borrowed(self.stream), encoding, WESTERN_FALLBACK)
        while line := text.readline(MAX_LINE_CHARACTERS):
            if len(line) == MAX_LINE_CHARACTERS:
                raise refusal(f"A line is longer than {MAX_LINE_CHARACTERS:,} characters, so this is not a table.")
            yield line

    def text(self, limit_mb: int) -> str:
        if self.size > limit_mb * MEGABYTE:
            raise refusal(f"The file is larger than {limit_mb} MB, the limit for its format. Use CSV.")
        encoding = self.encoding
        self.stream.seek(0)
        return self.stream.read(self.size).decode(encoding, WESTERN_FALLBACK)

    def share_read(self) -> float:
        return min(self.stream.tell() / self.size, 1.0)


class _Borrowed(io.BufferedReader):
    """Leaves the stream open when its text wrapper is collected."""

    def __init__(self, stream: Any) -> None:
        super().__init__(stream, 2**18)

    def close(self) -> None:
        pass


@contextmanager
def open_document(source: Source, limits: Limits, part: str | None = None) -> Iterator[Document]:
    """`part` picks a file where a zip archive holds several."""
    with ExitStack() as stack:
        stream: IO[bytes]
        if isinstance(source, Path):
            stream = stack.enter_context(source.open("rb"))
        else:
            stream = io.BytesIO(source) if isinstance(source, bytes) else source
        size = stream.seek(0, io.SEEK_END)
        _check_size(size, size, limits)
        unpack = _unpacker(stream)
        if unpack is None:
            yield Document(stream, size, limits)
            return
        try:
            yield unpack(Document(stream, size, limits), part, stack)
        except _ARCHIVE_FAULTS:
            raise refusal("The archive or workbook is damaged or cut short. Download or save it again.") from None


def _unpacker(stream: IO[bytes]) -> Callable[[Document, str | None, ExitStack], Document] | None:
    stream.seek(0)
    magic = stream.read(4)
    return _unzip if magic in (b"PK\x03\x04", b"PK\x05\x06") else _gunzip if magic[:2] == b"\x1f\x8b" else None


def _gunzip(packed: Document, part: str | None, stack: ExitStack) -> Document:
    packed.stream.seek(0)
    stream: Any = stack.enter_context(gzip.GzipFile(fileobj=packed.stream, mode="rb"))
    size = 0
    while block := stream.read(MEGABYTE):  # a gzip file's own size field cannot be trusted
        size += len(block)
        _check_size(size, packed.size, packed.limits)
    _check_size(size, packed.size, packed.limits)
    return Document(stream, size, packed.limits)


def _unzip(packed: Document, part: str | None, stack: ExitStack) -> Document:
    archive = stack.enter_context(open_archive(packed.stream))
    if _is_workbook(archive):
        return Document(packed.stream, packed.size, packed.limits, is_workbook=True)
    member = _pick_member(archive, part)
    _check_size(member.file_size, member.compress_size, packed.limits)
    stream = stack.enter_context(archive.open(member))
    if _unpacker(stream) is not _unzip:
        return Document(stream, member.file_size, packed.limits)
    if member.file_size > packed.limits.whole_mb * MEGABYTE:
        raise refusal(f"A zipped workbook can be {packed.limits.whole_mb} MB at most. Unzip it first.")
    stream.seek(0)
    inner = io.BytesIO(stream.read(member.file_size))
    if not _is_workbook(open_archive(inner)):
        raise refusal("This is an archive inside an archive. Unzip it first.")
    return Document(inner, member.file_size, packed.limits, is_workbook=True)


def open_archive(stream: IO[bytes]) -> zipfile.ZipFile:
    """Python's zipfile stops at each member's declared size, so checking those sizes is enough."""
    too_many = refusal(f"The archive holds more than {MAX_ARCHIVE_MEMBERS} files. Unzip it and pick one.")
    if _directory_bytes(stream) > MAX_ARCHIVE_MEMBERS * _MAX_ZIP_ENTRY_BYTES:
        raise too_many
    try:
        archive = zipfile.ZipFile(stream)
    except ValueError as error:
        raise zipfile.BadZipFile from error
    members = archive.infolist()
    if len(members) > MAX_ARCHIVE_MEMBERS:
        raise too_many
    if any(member.flag_bits & 1 for member in members):
        raise refusal("The archive is protected by a password. Unzip it first.")
    if any(member.header_offset < 0 for member in members):
        raise zipfile.BadZipFile
    # zipfile unpacks the other methods without a bound on memory.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal("The archive uses an unusual kind of compression. Unzip it first.")
    return archive


def _directory_bytes(stream: IO[bytes]) -> int:
    """The size of the archive's list of files, which zipfile would load whole."""
    stream.seek(max(stream.seek(0, io.SEEK_END) - 2**16 - 22, 0))
    tail = stream.read()
    end_record = tail.rfind(b"PK\x05\x06")
    return int.from_bytes(tail[end_record + 12 : end_record + 16], "little") if end_record >= 0 else 0


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = archive.namelist()
    if "content.xml" in names or "word/document.xml" in names or "xl/workbook.bin" in names:
        raise refusal("This kind of office document cannot be read. Save the table as CSV or as an .xlsx workbook.")
    return "[Content_Types].xml" in names


def _pick_member(archive: zipfile.ZipFile, part: str | None) -> zipfile.ZipInfo:
    members = [member for member in archive.infolist() if not _SIDE_FILES.search(member.filename)]
    if not members:
        raise refusal("The archive holds no table.")
    # Weather archives carry one year in several formats, of which EPW says the most.
    likely = (
        [member for member in members if member.filename == part]
        or [member for member in members if member.filename.lower().endswith(".epw")]
        or members
    )
    if len(likely) > 1:
        raise Question("part", "The archive holds several files. Which one?", [member.filename for member in likely])
    return likely[0]


def _check_size(size: int, packed_size: int, limits: Limits) -> None:
    if not size:
        raise refusal("The file is empty.")
    check_unpacked_size(size, packed_size, limits.file_mb)


def check_unpacked_size(size: int, packed_size: int, limit_mb: int) -> None:
    if size > limit_mb * MEGABYTE:
        unpacked = "" if size == packed_size else " when unpacked"
        raise refusal(f"The file is larger than the limit of {limit_mb:,} MB{unpacked}. Split it, or drop columns.")
    if size > max(MAX_PACKING_RATIO * packed_size, _SMALL_ENOUGH_BYTES):
        raise refusal(f"The file unpacks to more than {MAX_PACKING_RATIO} times its size, which no real table does.")
