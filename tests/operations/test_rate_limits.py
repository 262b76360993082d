import time

import pytest
from limits import parse

from app import rate_limits
from app.extensions import limiter
from app.web.access import public
from benchmarks.processes import find_program, redis_server
from tests.support import absent


@pytest.fixture
def server(make_app):
    """Makes a server with a route that may be used twice, and returns a function that calls it."""

    def make(**settings):
        app = make_app(**{"rate_limit": True} | settings)
        app.add_url_rule("/api/costly", "costly", public(limiter.limit("2/hour")(lambda: "done")))
        return lambda address="192.0.2.1": app.test_client().get("/api/costly", environ_base={"REMOTE_ADDR": address})

    return make


def statuses(*answers):
    return [answer.status_code for answer in answers]


def test_a_refusal_says_when_to_come_back(server, monkeypatch):
    ask = server()
    assert statuses(ask(), ask(), ask(), ask("192.0.2.2")) == [200, 200, 429, 200]
    refused = ask()
    assert 3500 < int(refused.headers["Retry-After"]) <= 3600
    assert "2 per 1 hour" in refused.json["errors"][0]["message"]
    later = time.time() + int(refused.headers["Retry-After"])
    monkeypatch.setattr(time, "time", lambda: later)
    assert statuses(ask(), ask(), ask()) == [200, 200, 429]


def test_an_ipv6_network_counts_as_one_client(server):
    ask = server()
    addresses = ["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:0:1::1"]
    assert statuses(*map(ask, addresses)) == [200, 200, 429, 200]
    assert statuses(*map(ask, ["::ffff:192.0.2.1", "192.0.2.1", "192.0.2.1", "::ffff:192.0.2.2"])) == [
        200,
        200,
        429,
        200,
    ]


def test_limits_can_be_switched_off(server):
    ask = server(rate_limit=False)
    assert statuses(ask(), ask(), ask()) == [200] * 3


def test_all_requests_share_a_limit_but_files_and_health(make_app, monkeypatch):
    assert rate_limits.ALL_REQUESTS.amount / rate_limits.ALL_REQUESTS.get_expiry() >= 2 * 20  # two dragged sliders
    monkeypatch.setattr(rate_limits, "ALL_REQUESTS", parse("2/hour"))
    paths = ["/login", "/api/v1/stations", "/nowhere", "/healthz", "/static/css/base.css"]
    assert statuses(*map(make_app(rate_limit=True).test_client().get, paths)) == [200, 200, 429, 200, 200]


def test_servers_count_together_in_redis_and_alone_while_it_is_away(server, tmp_path, monkeypatch):
    if not find_program("redis-server"):
        absent("redis-server")
    monkeypatch.setattr(rate_limits, "REDIS_RETRY_SECONDS", 0)
    monkeypatch.setattr(rate_limits, "REDIS_TIMEOUT_SECONDS", 10)  # a busy machine is not an outage
    with redis_server(tmp_path) as redis:
        redis.wait_until_listening()
        one, other = (server(redis_url=f"redis://127.0.0.1:{redis.port}") for _ in range(2))
        assert statuses(one(), other(), one()) == [200, 200, 429]
        redis.kill()
        assert statuses(one(), one(), one(), other()) == [200, 200, 429, 200]
        redis.start().wait_until_listening()
        assert statuses(one(), other(), other()) == [200, 200, 429]
