"""The OpenAPI document, generated from the contracts of the JSON endpoints."""

import re
from importlib.metadata import version
from typing import Any

from flask import Flask
from pydantic import TypeAdapter
from pydantic.json_schema import JsonSchemaMode

from app.schema import Refusal
from app.web.api.endpoint import Contract

Document = dict[str, Any]

_PATH_ARGUMENT = re.compile(r"<(?:(\w+):)?(\w+)>")
_REFUSALS = {"422": "The request cannot be answered as it stands.", "default": "Any other error, such as 429 or 503."}
_UPLOAD = {"type": "object", "required": ["file"], "properties": {"file": {"type": "string", "format": "binary"}}}


def openapi_document(app: Flask) -> Document:
    routes = [
        (rule, view)
        for rule in app.url_map.iter_rules()
        if hasattr(view := app.view_functions[rule.endpoint], "contract")
    ]
    contracts: dict[str, Contract] = {rule.endpoint: view.contract for rule, view in routes}  # type: ignore[attr-defined]
    schemas, components = _schemas(contracts)
    paths: Document = {}
    for rule, view in routes:
        (method,) = (rule.methods or set()) - {"HEAD", "OPTIONS"}
        operation = _operation(rule.endpoint, contracts[rule.endpoint], schemas, components)
        operation["description"] = view.__doc__ or ""
        operation["parameters"] += [
            {"name": name, "in": "path", "required": True, "schema": {"type": "integer" if kind == "int" else "string"}}
            for kind, name in _PATH_ARGUMENT.findall(rule.rule)
        ]
        paths.setdefault(_PATH_ARGUMENT.sub(r"{\2}", rule.rule), {})[method.lower()] = operation
    info = {"title": "Olmo PV", "version": version("olmo-pv"), "license": {"name": "MIT", "identifier": "MIT"}}
    return {"openapi": "3.1.0", "info": info, "paths": paths, "components": {"schemas": components}}


def _schemas(contracts: dict[str, Contract]) -> tuple[Document, Document]:
    """Each endpoint's schemas under "endpoint part", and the named ones that they refer to."""
    types: dict[str, Any] = {"refusal": Refusal}
    for name, contract in contracts.items():
        answer = contract.answer if contract.media_type == "application/json" else None
        parts = {"body": contract.body, "query": contract.query, "answer": answer}
        types |= {f"{name} {part}": shape for part, shape in parts.items() if shape}
    mode: JsonSchemaMode = "validation"
    schemas, shared = TypeAdapter.json_schemas(
        [(key, mode, TypeAdapter(shape)) for key, shape in types.items()], ref_template="#/components/schemas/{model}"
    )
    return {key: schema for (key, _), schema in schemas.items()}, shared["$defs"]


def _operation(name: str, contract: Contract, schemas: Document, components: Document) -> Document:
    answer = schemas.get(f"{name} answer", {"type": "string"})
    refusal = {"application/json": {"schema": schemas["refusal"]}}
    operation: Document = {
        "operationId": name.replace(".", "_"),
        "parameters": [],
        "responses": {
            "200": {"description": "The answer.", "content": {contract.media_type: {"schema": answer}}},
            **{status: {"description": meaning, "content": refusal} for status, meaning in _REFUSALS.items()},
        },
    }
    if contract.body:
        operation["requestBody"] = {
            "required": True,
            "content": {"application/json": {"schema": schemas[f"{name} body"]}},
        }
    if contract.upload:
        operation["requestBody"] = {"required": True, "content": {"multipart/form-data": {"schema": _UPLOAD}}}
    if contract.query:
        query = components[schemas[f"{name} query"]["$ref"].rpartition("/")[2]]
        operation["parameters"] = [
            {"name": field, "in": "query", "required": field in query.get("required", ()), "schema": schema}
            for field, schema in query["properties"].items()
        ]
    return operation
