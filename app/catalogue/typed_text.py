"""Typed and imported text, made fit to print."""

import re
import unicodedata

_CONTROL_CODES = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def paragraphs(text: str | None) -> str:
    text = unicodedata.normalize("NFC", "\n".join((text or "").splitlines()).replace("\t", " "))
    return re.sub(r"\n{3,}", "\n\n", _CONTROL_CODES.sub("", text)).strip()


def one_line(text: str | None) -> str:
    return " ".join(paragraphs(text).split())
