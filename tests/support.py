"""Plain helpers for tests. Fixtures are in conftest.py."""

import json
import os
from functools import cache
from pathlib import Path

import pytest

from app.estimate.request import EstimateRequest
from app.weather.seed import shipped_years

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
GREENSBORO = {"latitude": 36.1, "longitude": -79.95}
TALLINN = {"latitude": 59.437, "longitude": 24.754}


def absent(what):
    """Skip for want of a service, a browser or a file; in CI that is a failure."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is needed in CI")
    pytest.skip(f"{what} is absent")


def shared(relative_path):
    """A file of the reference data beside the checkout. Call it inside a test, not on import."""
    path = SHARED / relative_path
    if not path.exists():
        absent(f"../shared/{relative_path}")
    return path


@cache
def shipped_year(name):
    return next(year for year in shipped_years() if year.provenance.name.startswith(name))


def request_for(location=GREENSBORO, **fields):
    return EstimateRequest.model_validate_json(json.dumps({"location": location, **fields}))


def answer(client, path="estimate", location=GREENSBORO, **fields):
    response = client.post(f"/api/v1/{path}", json={"location": location, **fields})
    assert response.status_code == 200, response.text
    return response.json


def refusal(client, path="estimate", location=GREENSBORO, **fields):
    """The one error of a refused request."""
    response = client.post(f"/api/v1/{path}", json={"location": location, **fields})
    assert response.status_code == 422, response.text
    (error,) = response.json["errors"]
    return error


def warning_codes(estimate):
    return {warning["code"] for warning in estimate["warnings"]}
