"""The session cookie, the key that signs it, and the user behind it."""

import secrets
from pathlib import Path

from filelock import FileLock
from flask import Flask, Request, request
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_login import current_user

from app.accounts.logins import LOGIN_LIFETIME, user_of_login
from app.extensions import login_manager
from config import Settings

COOKIELESS_PATHS = ("/api/", "/static/", "/healthz", "/metrics")
API_DOCS_PATH = "/api/docs"


class Cookies(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        if request.path.startswith(COOKIELESS_PATHS) and request.path != API_DOCS_PATH:
            return None
        return super().open_session(app, request)

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root or "/"


def init_sessions(app: Flask, settings: Settings) -> None:
    app.session_interface = Cookies()
    app.config.update(
        SECRET_KEY=settings.secret_key or stored_secret_key(settings.data_dir),
        SESSION_COOKIE_NAME="olmo_pv_session",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_REFRESH_EACH_REQUEST=False,
        SESSION_PROTECTION=None,  # it only marks logins as stale, which nothing here asks about
        PERMANENT_SESSION_LIFETIME=LOGIN_LIFETIME,
        WTF_CSRF_TIME_LIMIT=None,  # a form left open over lunch still saves
    )
    # As a global, the user is looked up only by a template that asks, and macros see it too.
    login_manager.init_app(app, add_context_processor=False)
    login_manager.user_loader(user_of_login)
    app.jinja_env.globals["current_user"] = current_user


def stored_secret_key(data_dir: Path) -> str:
    """Made on the first start. Servers that start together on one folder all get the same key."""
    path = data_dir / "secret_key"
    if not path.exists():
        with FileLock(data_dir / "secret_key.lock"):
            if not path.exists():
                draft = path.with_suffix(".new")
                draft.touch(mode=0o600)
                draft.write_text(secrets.token_hex(32), encoding="ascii")
                draft.replace(path)
    return path.read_text(encoding="ascii").strip()
