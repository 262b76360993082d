"""Errors as JSON under /api and as pages elsewhere."""

from flask import Flask, Response, current_app, make_response, render_template, request
from pydantic import ValidationError
from sqlalchemy.exc import InterfaceError, OperationalError
from werkzeug.exceptions import HTTPException

from app.errors import InputError
from app.schema import plain_faults
from app.web.api.endpoint import json_response


def init_errors(app: Flask) -> None:
    app.register_error_handler(ValidationError, lambda error: _answer(422, plain_faults(error)))
    app.register_error_handler(InputError, lambda error: _one_fault(422, error.message, error.field))
    app.register_error_handler(HTTPException, _http_error)
    for error_type in (OperationalError, InterfaceError):
        app.register_error_handler(error_type, _database_down)


def _answer(status: int, faults: list[dict[str, str]]) -> Response:
    if request.path.startswith(("/api/", "/healthz")):
        return json_response({"errors": faults}, status)
    return make_response(render_template("error.html", status=status, message=faults[0]["message"]), status)


def _one_fault(status: int, message: str, field: str = "") -> Response:
    return _answer(status, [{"field": field, "message": message}])


def _http_error(error: HTTPException) -> Response:
    response = _one_fault(error.code or 500, error.description or "")
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


def _database_down(error: OperationalError | InterfaceError) -> Response:
    current_app.logger.error("The database does not answer: %s", error.orig)
    response = _one_fault(503, "The database does not answer. Please try again in a moment.")
    response.headers["Retry-After"] = "5"
    return response
