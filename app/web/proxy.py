"""Living behind a reverse proxy, and under a URL prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from config import Settings


def behind_proxy(application: WSGIApplication, settings: Settings) -> WSGIApplication:
    if settings.url_prefix:
        application = _under_prefix(application, settings.url_prefix)
    if settings.trusted_proxies:
        # Each proxy adds to X-Forwarded-For, but replaces or passes on the other two.
        application = ProxyFix(application, x_for=settings.trusted_proxies, x_proto=1, x_host=1)
    return application


def _under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Works whether the proxy passes the prefix on or strips it."""

    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix or path.startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return mounted
