"""Plain helpers for tests. Fixtures are in conftest.py."""

import os
from pathlib import Path

import pytest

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
