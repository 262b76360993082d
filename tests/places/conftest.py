import threading
from functools import partial

import pytest

from app.online import fetch
from tests.places.mock_services import MockServices
from tests.support import shared


@pytest.fixture
def services():
    shared("providers")
    return MockServices()


@pytest.fixture
def make_online_app(make_app, services, serve, monkeypatch):
    """Builds apps whose every outside address is the mock's. They share a database, as a site's workers do."""
    monkeypatch.setattr(fetch, "FIRST_RETRY_SECONDS", 0.01)
    url = serve(services)
    yield partial(make_app, **services.settings(url))
    services.gate.set()
    for thread in threading.enumerate():
        if thread.name == "satellite":
            thread.join(20)


@pytest.fixture
def online(make_online_app):
    return make_online_app().test_client()


@pytest.fixture(params=["sqlite", "mysql"])
def two_workers(request):
    """Clients of two online apps on one database."""
    database = {"database_url": request.getfixturevalue("mysql_url")} if request.param == "mysql" else {}
    make = request.getfixturevalue("make_online_app")
    return make(**database).test_client(), make(**database).test_client()
