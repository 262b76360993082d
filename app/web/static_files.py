"""Static files under /static/FINGERPRINT/, which browsers may keep for ever.

ES modules import each other by relative path, so one fingerprint covers the whole folder.
"""

import gzip
import hashlib
import mimetypes
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, request
from werkzeug.security import safe_join

from app.paths import STATIC
from app.web.compression import COMPRESSIBLE, accepts_gzip

FINGERPRINTED = re.compile(r"(?:([0-9a-f]{12})/)?(.*)", re.DOTALL)
KEEP_FOR_EVER = "public, max-age=31536000, immutable"


@cache
def fingerprint() -> str:
    summary = hashlib.sha256()
    for path in sorted(path for path in STATIC.rglob("*") if path.is_file()):
        summary.update(path.relative_to(STATIC).as_posix().encode() + path.read_bytes())
    return summary.hexdigest()[:12]


def init_static_files(app: Flask) -> None:
    app.add_url_rule("/static/<path:filename>", "static", _static_file)
    prefix = fingerprint()

    @app.url_defaults
    def add_fingerprint(endpoint: str, values: dict[str, Any]) -> None:
        if endpoint == "static":
            values["filename"] = f"{prefix}/{values['filename']}"


def _static_file(filename: str) -> Response:
    asked_fingerprint, name = FINGERPRINTED.findall(filename)[0]
    path = Path(safe_join(str(STATIC), name) or abort(404))
    media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
    compressed = media_type in COMPRESSIBLE and accepts_gzip()
    try:
        content, tag = _content(path, path.stat().st_mtime_ns, compressed)
    except (OSError, ValueError):
        abort(404)
    response = Response(content, mimetype=media_type, headers={"Vary": "Accept-Encoding"})
    if compressed:
        response.content_encoding = "gzip"
    # During an upgrade, a page from the other version still gets its files, but they are not kept.
    response.headers["Cache-Control"] = KEEP_FOR_EVER if asked_fingerprint == fingerprint() else "no-cache"
    response.set_etag(tag)
    response.make_conditional(request)
    return response


@lru_cache(maxsize=256)
def _content(path: Path, _modified_ns: int, compressed: bool) -> tuple[bytes, str]:
    content = gzip.compress(path.read_bytes(), mtime=0) if compressed else path.read_bytes()
    return content, hashlib.sha256(content).hexdigest()[:16]
