"""The landing page. It is static: its script asks the JSON API for every figure."""

from flask import Blueprint, current_app, render_template

from app.web.access import public

blueprint = Blueprint("calculator", __name__)


@blueprint.app_template_global()
def has_endpoint(name: str) -> bool:
    return name in current_app.view_functions


@blueprint.get("/")
@public
def index() -> str:
    return render_template("calculator/index.html")
