"""Security headers for every answer."""

from urllib.parse import urlsplit

from flask import Flask, Response

from config import Settings


def init_headers(app: Flask, settings: Settings) -> None:
    tiles = urlsplit(settings.tile_url)
    tile_origin = "" if settings.offline else f" {tiles.scheme}://{tiles.netloc.replace('{s}', '*')}"
    headers = {
        "Content-Security-Policy": (
            f"default-src 'self'; img-src 'self' data:{tile_origin}; object-src 'none'; "
            "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
        ),
        # OpenStreetMap's tile policy requires a Referer; this sends the origin and no more.
        "Referrer-Policy": "strict-origin-when-cross-origin",
        "X-Content-Type-Options": "nosniff",
        "Permissions-Policy": "geolocation=(self), camera=(), microphone=()",
    }

    @app.after_request
    def add_security_headers(response: Response) -> Response:
        for name, value in headers.items():
            response.headers.setdefault(name, value)
        return response
