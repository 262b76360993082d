"""`olmo-pv serve` as real processes."""

import json
import multiprocessing
import re
import signal
import socket
import time

import pytest
import requests
import sqlalchemy as sa

from app.database import prepare_database
from app.factory import create_app
from app.weather.seed import shipped_years
from benchmarks.processes import olmo_server
from config import Settings
from tests.support import GREENSBORO


def start(settings, together):
    together.wait()
    with create_app(settings).app_context():
        prepare_database()


@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
@pytest.mark.parametrize("kind", ["sqlite", "mysql"])
def test_servers_that_start_at_once_on_an_empty_database_do_not_collide(kind, request, tmp_path):
    url = f"sqlite:///{tmp_path}/new" if kind == "sqlite" else request.getfixturevalue("mysql_url")
    processes = multiprocessing.get_context("fork")
    arguments = (Settings(data_dir=tmp_path / "data", database_url=url), processes.Barrier(4))
    servers = [processes.Process(target=start, args=arguments, daemon=True) for _ in range(4)]
    for server in servers:
        server.start()
    for server in servers:
        server.join(120)
    assert [server.exitcode for server in servers] == [0] * 4
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        assert connection.scalar(sa.text("SELECT COUNT(*) FROM station")) == len(list(shipped_years()))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def estimate_across(server, interruption):
    """Sends an estimate's headers, has the server interrupted, then sends the body. Returns the status line."""
    body = json.dumps({"location": GREENSBORO}).encode()
    head = f"POST /api/v1/estimate HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\nExpect: 100-continue"
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        connection.sendall(f"{head}\r\nConnection: close\r\n\r\n".encode())
        assert connection.recv(100).startswith(b"HTTP/1.1 100")  # a worker has the request in hand
        interruption()
        time.sleep(0.3)
        connection.sendall(body)
        return connection.makefile("rb").readlines()[0].strip()


def test_restarts_finish_the_requests_in_hand_and_keep_the_metrics(app, tmp_path):
    with olmo_server(tmp_path) as server:  # on the seeded data folder of `app`
        url = f"http://127.0.0.1:{server.wait_until_listening().port}"
        wait_for(lambda: len(server.children()) == 2)
        first_workers = set(server.children())
        assert estimate_across(server, lambda: server.running.send_signal(signal.SIGHUP)) == b"HTTP/1.1 200 OK"
        wait_for(lambda: first_workers.isdisjoint(server.children()))

        for _ in range(9):
            requests.post(f"{url}/api/v1/estimate", json={"location": GREENSBORO}, timeout=60)
        metrics = requests.get(f"{url}/metrics", timeout=60).text
        assert re.findall(r'requests_total.*"/api/v1/estimate".* (\S+)', metrics) == ["10.0"]

        assert estimate_across(server, server.running.terminate) == b"HTTP/1.1 200 OK"
        assert server.running.wait(60) == 0

    lines = [json.loads(line) for line in server.log.read_text().splitlines() if not line.startswith("Olmo PV is at")]
    assert sum(line.get("route") == "/api/v1/estimate" for line in lines) == 11
    assert list(tmp_path.glob("olmo-pv-metrics-*")) == []


def test_a_port_in_use_is_named(app, olmo_pv):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = olmo_pv(app, f"serve --port {port}")
    assert refused.exit_code == 1 and f"Cannot listen on 127.0.0.1:{port}" in refused.output
