"""The landing page. It holds no figures: its script asks the JSON API for them."""

from functools import cache
from typing import Any

from flask import Blueprint, current_app, render_template
from flask_login import current_user

from app.estimate.request import MAX_FACES, Horizon, OffGridRequest
from app.money.request import Loan, PricePeriod
from app.quotes.companies import default_model
from app.schema import Location
from app.web.access import public

blueprint = Blueprint("calculator", __name__)


@blueprint.app_template_global()
def has_endpoint(name: str) -> bool:
    return name in current_app.view_functions


@cache
def _defaults() -> dict[str, Any]:
    """What the API takes for a field that is left out, with one sample of each optional part."""
    defaults = OffGridRequest(location=Location(latitude=0, longitude=0)).model_dump(exclude={"location"})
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
        most_faces=MAX_FACES,
        may_quote=current_user.is_authenticated,
    )
