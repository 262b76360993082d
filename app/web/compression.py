"""gzip for pages and for large answers."""

import gzip

from flask import Response, request

COMPRESSIBLE = {
    "application/javascript",
    "application/json",
    "image/svg+xml",
    "text/css",
    "text/csv",
    "text/html",
    "text/javascript",
    "text/plain",
}
MIN_PAGE_BYTES = 1_000
MIN_DATA_BYTES = 32_000  # spares an ordinary estimate, whose compression would cost a good part of its time


def accepts_gzip() -> bool:
    return request.accept_encodings["gzip"] > 0


def compress(response: Response) -> Response:
    size = response.content_length or 0
    if size < MIN_PAGE_BYTES or response.status_code != 200 or response.is_streamed or response.content_encoding:
        return response
    is_page = response.mimetype == "text/html"
    if response.mimetype not in COMPRESSIBLE or (size < MIN_DATA_BYTES and not is_page):
        return response
    response.vary.add("Accept-Encoding")
    # Another site that opens a signed-in page again and again could guess its secrets from its compressed size.
    guessable = is_page and request.cookies and request.headers.get("Sec-Fetch-Site") == "cross-site"
    if accepts_gzip() and not guessable:
        response.set_data(gzip.compress(response.get_data(), compresslevel=6 if is_page else 1, mtime=0))
        response.content_encoding = "gzip"
        if tag := response.get_etag()[0]:
            response.set_etag(tag, weak=True)
    return response
