"""Two servers on one MariaDB and one Redis, all started here on loopback: first under load, then under failures."""

import os
import re
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import redis
import sqlalchemy as sa

from benchmarks.processes import OLMO_PV, Process, mariadb_server, olmo_server, redis_server
from benchmarks.visitors import EMAIL, ESTIMATES_AT_A_PLACE, NO_ANSWER, PASSWORD, Answer, Office, homeowner

CLIENTS = 50
CLIENTS_DURING_FAILURES = 6
WORKERS = 2
WARM_UP_SECONDS = 12
STEADY_SECONDS = 180  # long enough to tell caches that fill from a leak
MEMORY_READINGS = 6
OUTAGE_SECONDS = 2
AFTER_FAILURE_SECONDS = 3

HALF_SAVED = {
    "Quotes": "SELECT COUNT(*) FROM quote WHERE id NOT IN (SELECT quote_id FROM quote_document)",
    "Imports": """SELECT COUNT(*) FROM station WHERE name LIKE 'Load %' AND (
        (SELECT COUNT(*) FROM station_year WHERE station_id = station.id) < 2
        OR id NOT IN (SELECT station_id FROM station_import JOIN station_import_part ON import_id = id))""",
}


@dataclass
class Service:
    mariadb: Process
    redis: Process
    servers: list[Process]
    database_url: str

    @property
    def ports(self) -> list[int]:
        return [server.port for server in self.servers]

    def memory_mb(self) -> float:
        """Proportional set size, which counts pages that forked workers share only once."""
        pids = [pid for server in self.servers for pid in (server.running.pid, *server.children())]
        rollups = "".join(Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in pids)
        return sum(map(int, re.findall(r"^Pss:\s+(\d+)", rollups, re.MULTILINE))) * 1024 / 1e6


@contextmanager
def running_service() -> Iterator[Service]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        mariadb = stack.enter_context(mariadb_server(folder)).wait_until_listening()
        counters = stack.enter_context(redis_server(folder)).wait_until_listening()
        settings = {
            "database_url": f"mysql+pymysql://root@127.0.0.1:{mariadb.port}/olmo",
            "redis_url": f"redis://127.0.0.1:{counters.port}",
            "secret_key": os.urandom(16).hex(),
            "trusted_proxies": "1",
        }
        servers = [
            stack.enter_context(olmo_server(folder, WORKERS, data_dir=str(folder / name), **settings))
            for name in ("one", "other")
        ]
        add_admin = [OLMO_PV, "users", "add", EMAIL]
        subprocess.run(add_admin, input=PASSWORD.encode(), env=servers[0].environment, check=True, capture_output=True)
        yield Service(
            mariadb, counters, [server.wait_until_listening() for server in servers], settings["database_url"]
        )


@contextmanager
def visited(service: Service, clients: int, *others: Callable[[threading.Event], None]) -> Iterator[list[Answer]]:
    stop, answers = threading.Event(), list[Answer]()
    people = list(others)
    people += [partial(homeowner, n, service.ports[n % 2], answers=answers) for n in range(1, clients + 1)]
    threads = [threading.Thread(target=person, args=(stop,), daemon=True) for person in people]
    for thread in threads:
        thread.start()
    try:
        yield answers
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def steady_load(service: Service) -> str:
    with visited(service, CLIENTS) as answers:
        time.sleep(WARM_UP_SECONDS)
        start, memory_mb = time.monotonic(), [service.memory_mb()]
        for _ in range(MEMORY_READINGS):
            time.sleep(STEADY_SECONDS / MEMORY_READINGS)
            memory_mb.append(service.memory_mb())
        end = time.monotonic()
    milliseconds = [1000 * answer.seconds for answer in answers if start <= answer.started + answer.seconds < end]
    readings = ", ".join(f"{mb:.0f}" for mb in memory_mb)
    return f"""| measure | result | target |
|---|---|---|
| Estimates a second | {len(milliseconds) / (end - start):,.0f} | |
| Median wait | {statistics.median(milliseconds):.0f} ms | |
| 99th percentile | {statistics.quantiles(milliseconds, n=100)[-1]:.0f} ms | |
| Errors in {len(answers):,} requests, warm-up included | {_errors(answers)} | none |
| Memory of both servers, every {STEADY_SECONDS // MEMORY_READINGS} s | {readings} MB | flat |"""


def failures(service: Service) -> str:
    def restart(process: Process) -> None:
        process.kill()
        time.sleep(OUTAGE_SECONDS)
        process.start().wait_until_listening()

    one, other = service.servers
    events: dict[str, Callable[[], None]] = {
        f"Redis killed, and started {OUTAGE_SECONDS} s later": lambda: restart(service.redis),
        "Workers replaced (SIGHUP)": lambda: other.running.send_signal(signal.SIGHUP),
        "A worker killed (SIGKILL)": lambda: os.kill(one.children()[0], signal.SIGKILL),
        f"MariaDB killed (SIGKILL), and started {OUTAGE_SECONDS} s later": lambda: restart(service.mariadb),
    }
    quotes, imports = Office(service.ports), Office(service.ports)
    quotes.sign_in()
    imports.sign_in()
    work = (partial(quotes.keep_doing, quotes.save_quote), partial(imports.keep_doing, imports.import_year))
    spells = []
    with visited(service, CLIENTS_DURING_FAILURES, *work) as answers:
        time.sleep(AFTER_FAILURE_SECONDS)
        for name, event in events.items():
            began = time.monotonic()
            event()
            over = time.monotonic()
            time.sleep(AFTER_FAILURE_SECONDS)
            spells.append((name, began, over, time.monotonic()))

    lines = ["| event | estimates | failed | failed of those sent after it was over |", "|---|---|---|---|"]
    for name, began, over, ended in spells:
        during = [answer for answer in answers if began <= answer.started + answer.seconds < ended]
        after = [answer for answer in during if answer.started > over]
        lines.append(f"| {name} | {len(during):,} | {_errors(during)} | {_errors(after)} |")

    lines += ["", "| work | confirmed as saved | lost | saved in part |", "|---|---|---|---|"]
    with sa.create_engine(service.database_url, poolclass=sa.NullPool).connect() as connection:
        for name, office in (("Quotes", quotes), ("Imports", imports)):
            if not office.saved:
                raise RuntimeError(f"{name}: none was saved, so the test shows nothing")
            # A set, because an id that is confirmed twice means that its first owner was lost.
            lost = len(office.saved) - sum(map(office.opens, set(office.saved)))
            lines.append(f"| {name} | {len(office.saved)} | {lost} | {connection.scalar(sa.text(HALF_SAVED[name]))} |")
    counting = "were" if redis.Redis("127.0.0.1", service.redis.port).dbsize() else "were not"
    return "\n".join([*lines, "", f"At the end the rate limits {counting} being counted in Redis again."])


def _errors(answers: list[Answer]) -> str:
    counts = Counter(answer.status for answer in answers if answer.status != 200)
    words = (f"{count} {'dropped' if status == NO_ANSWER else f'with {status}'}" for status, count in counts.items())
    return ", ".join(words) or "none"


def section() -> str:
    with running_service() as service:
        return f"""## Load and failures

Two servers of {WORKERS} workers each share one MariaDB and one Redis, with rate limits, logs and metrics on.
{CLIENTS} clients post estimates without a pause for {STEADY_SECONDS} s, after {WARM_UP_SECONDS} s of warm-up.
Each moves to a new point near one of twelve towns on six continents after {ESTIMATES_AT_A_PLACE} roofs, so the figures
include making atlas weather. The clients and both databases run on the same cores as the servers.

{steady_load(service)}

Then {CLIENTS_DURING_FAILURES} clients go on, while an admin saves quotes and imports weather files, with each request
going to the other server. Nobody retries a request, and nobody restarts a server.

{failures(service)}
"""
