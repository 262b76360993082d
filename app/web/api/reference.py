"""The OpenAPI document and the page that shows it."""

from functools import lru_cache

from flask import Blueprint, Flask, Response, current_app, render_template, request

from app.web.access import public
from app.web.api.endpoint import json_response
from app.web.openapi import Document, openapi_document

blueprint = Blueprint("reference_api", __name__, url_prefix="/api")
_cached_document = lru_cache(maxsize=1)(openapi_document)


def _document() -> Document:
    app: Flask = current_app._get_current_object()  # type: ignore[attr-defined]
    return _cached_document(app) | {"servers": [{"url": request.script_root or "/"}]}


@blueprint.get("/v1/openapi.json")
@public
def openapi() -> Response:
    return json_response(_document())


@blueprint.get("/docs")
@public
def docs() -> str:
    return render_template("api_docs.html", document=_document())
