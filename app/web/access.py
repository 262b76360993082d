"""Who may use a route. Every view states its rule; one that states none is closed to all."""

from collections.abc import Callable
from typing import Any, TypeVar

from flask import abort, current_app, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from app.models.accounts import Role

View = TypeVar("View", bound=Callable[..., Any])
EVERYONE = "everyone"


def _stating(name: str, value: object) -> Callable[[View], View]:
    def state(view: View) -> View:
        setattr(view, name, value)
        return view

    return state


def public(view: View) -> View:
    return _stating("access_rule", EVERYONE)(view)


def only(*roles: Role) -> Callable[[View], View]:
    return _stating("access_rule", roles)


def takes_upload(max_bytes: int) -> Callable[[View], View]:
    """Raises the limit on the body for those whom `only` lets in, before the CSRF check reads the form."""
    return _stating("max_upload_bytes", max_bytes)


def enforce_access_rule() -> ResponseReturnValue | None:
    if (endpoint := request.endpoint) is None:
        return None
    view = current_app.view_functions[endpoint]
    rule = getattr(view, "access_rule", ())
    if rule == EVERYONE or endpoint == "static":
        return None
    if not current_user.is_authenticated:
        return _ask_to_sign_in()
    if current_user.role not in rule:
        abort(403, "Your account may not open this page.")
    request.max_content_length = getattr(view, "max_upload_bytes", None)
    return None


def _ask_to_sign_in() -> ResponseReturnValue:
    if request.headers.get("Sec-Fetch-Mode", "navigate") != "navigate":
        abort(401, "You are signed out. Please sign in again.")  # a script cannot use the login page
    back = request.script_root + request.full_path.rstrip("?") if request.method == "GET" else None
    return redirect(url_for("accounts.login", next=back))
