"""Security headers for every answer."""

from urllib.parse import urlsplit

from flask import Flask, Response, request, session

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
        own = set(response.headers.keys())
        for name, value in headers.items():
            if name not in own:
                response.headers.add(name, value)
        if request.is_secure:
            response.headers["Strict-Transport-Security"] = "max-age=31536000"
        if "Cache-Control" not in own and session:
            response.headers["Cache-Control"] = "no-store"  # what a signed-in person saw stays off the disk
        return response
