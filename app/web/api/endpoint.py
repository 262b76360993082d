"""Declaring a public JSON endpoint: one decorator routes, validates, serialises and documents it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, get_type_hints

import orjson
from flask import Blueprint, Response, request

from app.extensions import csrf
from app.schema import Schema
from app.web.access import public

MAX_JSON_BYTES = 2_000_000


@dataclass(frozen=True)
class Contract:
    """Kept on the view as `contract`, for the OpenAPI document."""

    body: type[Schema] | None
    query: type[Schema] | None
    answer: Any
    upload: bool
    media_type: str


def json_response(answer: Any, status: int = 200) -> Response:
    return Response(orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY), status, mimetype="application/json")


def endpoint(
    blueprint: Blueprint, method: str, rule: str, upload: bool = False, media_type: str = "application/json"
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The function's annotations are its contract, and its docstring is its description.

    A parameter named `body` or `query` gets the validated Schema. With `upload`, the function reads
    the multipart field `file`. With another `media_type`, it returns a Response.
    Such endpoints use no cookie, so they need no CSRF token.
    """

    def register(function: Callable[..., Any]) -> Callable[..., Any]:
        hints = get_type_hints(function)
        contract = Contract(hints.get("body"), hints.get("query"), hints["return"], upload, media_type)

        @wraps(function)
        def view(**arguments: Any) -> Response:
            if contract.body:
                request.max_content_length = MAX_JSON_BYTES
                arguments["body"] = contract.body.model_validate_json(request.get_data())
            if contract.query:
                arguments["query"] = contract.query.model_validate(request.args.to_dict(), strict=False)
            answer = function(**arguments)
            return answer if isinstance(answer, Response) else json_response(answer)

        view.contract = contract  # type: ignore[attr-defined]
        view.__doc__ = inspect.getdoc(function)
        blueprint.add_url_rule(rule, view_func=csrf.exempt(public(view)), methods=[method])
        return function

    return register
