"""The landing page. It holds no figures: its script asks the JSON API for them."""

from functools import cache
from typing import Any

from flask import Blueprint, render_template
from flask_login import current_user

from app.estimate.request import MAX_FACES, Horizon, OffGridRequest
from app.money.request import Loan, PricePeriod
from app.paths import STATIC
from app.quotes.companies import default_model
from app.web.access import public

blueprint = Blueprint("calculator", __name__)


@cache
def _modules() -> list[str]:
    """Named up front, so that a browser need not find them one round trip after another."""
    paths = (path for folder in ("calculator", "lib", "map") for path in (STATIC / "js" / folder).rglob("*.js"))
    return ["vendor/chart.js/chart.umd.min.js", *sorted(path.relative_to(STATIC).as_posix() for path in paths)]


@cache
def _defaults() -> dict[str, Any]:
    """What the API takes for a field that is left out, with one sample of each optional part."""
    request = OffGridRequest.model_validate({"location": {"latitude": 0, "longitude": 0}})
    defaults = request.model_dump(exclude={"location"})
    defaults["horizon"] = Horizon().model_dump()
    defaults["finance"]["loan"] = Loan().model_dump()
    defaults["tariff"]["periods"] = [PricePeriod(price_per_kwh=0).model_dump(exclude={"price_per_kwh"})]
    return defaults


@blueprint.get("/")
@public
def index() -> str:
    start = {"currency": "local"}
    if current_user.is_authenticated:
        start["model"] = default_model(current_user)
    return render_template(
        "calculator/index.html",
        defaults=_defaults(),
        start=start,
        modules=_modules(),
        most_faces=MAX_FACES,
        may_quote=current_user.is_authenticated,
    )
