"""Who may use a route. Every view states its rule; one that states none is closed to all."""

from collections.abc import Callable
from typing import Any, TypeVar

from flask import abort, current_app, request
from flask.typing import ResponseReturnValue
from flask_login import current_user

from app.extensions import login_manager
from app.models.accounts import Role

View = TypeVar("View", bound=Callable[..., Any])
EVERYONE = "everyone"


def public(view: View) -> View:
    view.access_rule = EVERYONE  # type: ignore[attr-defined]
    return view


def only(*roles: Role) -> Callable[[View], View]:
    def state_rule(view: View) -> View:
        view.access_rule = roles  # type: ignore[attr-defined]
        return view

    return state_rule


def enforce_access_rule() -> ResponseReturnValue | None:
    if request.endpoint in (None, "static"):
        return None
    rule = getattr(current_app.view_functions[request.endpoint], "access_rule", ())
    if rule == EVERYONE:
        return None
    if not current_user.is_authenticated:
        return login_manager.unauthorized()
    if current_user.role not in rule:
        abort(403)
    return None
