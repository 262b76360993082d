"""Errors as JSON for programs and as pages for people."""

import logging

from flask import Flask, Response, make_response, render_template, request
from flask_wtf.csrf import CSRFError
from pydantic import ValidationError
from sqlalchemy import exc
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from app.errors import InputError
from app.extensions import db
from app.schema import Fault, plain_faults
from app.web.api.endpoint import json_response

DATABASE_ERRORS = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
PLAIN_WORDS = {
    404: "There is nothing at this address.",
    500: "Something went wrong on our side. Please try again.",
}
STALE_FORM = "This form is out of date, or cookies are blocked. Go back, reload the page and try again."

log = logging.getLogger(__name__)


def init_errors(app: Flask) -> None:
    app.register_error_handler(ValidationError, lambda error: _answer(422, plain_faults(error)))
    app.register_error_handler(InputError, lambda error: _one_fault(422, error.message, error.field))
    app.register_error_handler(CSRFError, lambda _error: _one_fault(400, STALE_FORM))
    app.register_error_handler(HTTPException, _http_error)
    for error_type in DATABASE_ERRORS:
        app.register_error_handler(error_type, _database_down)


def _answer(status: int, faults: list[Fault]) -> Response:
    wanted = request.accept_mimetypes.best_match(["text/html", "application/json"])
    if request.path.startswith(("/api/", "/healthz", "/metrics")) or wanted == "application/json":
        return json_response({"errors": faults}, status)
    if status < 500:  # such a page looks up who is signed in, which must not flush the refused work
        db.session.rollback()
    return make_response(render_template("error.html", status=status, message=faults[0]["message"]), status)


def _one_fault(status: int, message: str, field: str = "") -> Response:
    return _answer(status, [{"field": field, "message": message}])


def _http_error(error: HTTPException) -> Response:
    status, message = error.code or 500, error.description or ""
    if message == type(error).description:
        message = PLAIN_WORDS.get(status, message)
        if isinstance(error, RequestEntityTooLarge):
            message = f"That is too large: the limit here is {(request.max_content_length or 0) / 1e6:.3g} MB."
    try:
        response = _one_fault(status, message)
    except DATABASE_ERRORS as outage:
        return _database_down(outage)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


def _database_down(error: exc.SQLAlchemyError) -> Response:
    cause = getattr(error, "orig", None) or error
    # The driver's code, such as 2003 or SQLITE_BUSY; its message may quote a row.
    code = getattr(cause, "sqlite_errorname", None) or next(iter(cause.args), "")
    log.error("The database does not answer: %s %s", type(cause).__name__, code)
    response = _one_fault(503, "The database does not answer. Please try again in a moment.")
    response.headers["Retry-After"] = "5"
    return response
