"""The people of the load test. Each works over HTTP on loopback until told to stop."""

import json
import random
import re
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException

import pandas as pd
import requests

from benchmarks.harness import greensboro

EMAIL, PASSWORD = "load@example.org", "a password for the load test"
# Two with a station, and ten inland that take the atlas.
TOWNS = [
    *[(36.1, -79.95), (41.98, -87.92), (58.38, 26.72), (48.14, 11.58), (40.42, -3.70), (28.61, 77.21)],
    *[(-26.20, 28.05), (-35.28, 149.13), (-15.79, -47.88), (-1.29, 36.82), (53.55, -113.49), (30.57, 104.07)],
]
ESTIMATES_AT_A_PLACE = 20
MAX_REQUESTS = 50_000  # for each person
TIMEOUT_SECONDS = 30
NO_ANSWER = 0


@dataclass(frozen=True)
class Answer:
    started: float
    seconds: float
    status: int


def homeowner(number: int, port: int, stop: threading.Event, answers: list[Answer]) -> None:
    """Picks a new point near some town, tries roofs there without a pause, and moves on."""
    chance = random.Random(number)
    connection = HTTPConnection("127.0.0.1", port, timeout=TIMEOUT_SECONDS)
    # As a proxy would name them, so that each has a rate limit of their own.
    headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip", "X-Forwarded-For": f"127.1.0.{number}"}
    for count in range(MAX_REQUESTS):
        if stop.is_set():
            break
        if count % ESTIMATES_AT_A_PLACE == 0:
            connection.close()  # a new visitor, whom any worker may take
            latitude, longitude = (degrees + chance.uniform(-0.1, 0.1) for degrees in chance.choice(TOWNS))
        body = {
            "location": {"latitude": latitude, "longitude": longitude},
            "model": chance.choice(["olmo", "perez"]),
            "faces": [{"tilt": chance.uniform(0, 60), "azimuth": chance.uniform(0, 360), "modules": 10}],
        }
        started = time.monotonic()
        try:
            connection.request("POST", "/api/v1/estimate", json.dumps(body).encode(), headers)
            response = connection.getresponse()
            response.read()
            status = response.status
        except (OSError, HTTPException):
            connection.close()
            status = NO_ANSWER
        answers.append(Answer(started, time.monotonic() - started, status))
        if status != 200:
            stop.wait(0.1)
    connection.close()


@dataclass
class Office:
    """An admin who saves quotes or imports. Every request goes to another server than the one before."""

    ports: list[int]
    session: requests.Session = field(default_factory=requests.Session)
    csrf_token: str = ""
    saved: list[str] = field(default_factory=list)  # the page of each thing that a server said it had saved

    def ask(self, path: str, form: dict[str, str] | None = None, file: str | None = None) -> requests.Response:
        self.ports = [*self.ports[1:], self.ports[0]]
        response = self.session.request(
            "GET" if form is None else "POST",
            f"http://127.0.0.1:{self.ports[0]}{path}",
            data=form,
            files={"file": ("logger.csv", file)} if file else None,
            headers={"X-CSRFToken": self.csrf_token, "Connection": "close"},
            allow_redirects=False,
            timeout=TIMEOUT_SECONDS,
        )
        response.raise_for_status()
        return response

    def sign_in(self) -> None:
        self.session.trust_env = False
        self.csrf_token = _field(self.ask("/login").text, "csrf_token")
        self.ask("/login", {"email": EMAIL, "password": PASSWORD})
        self.csrf_token = _field(self.ask("/password").text, "csrf_token")

    def save_quote(self, number: int) -> None:
        latitude, longitude = TOWNS[number % len(TOWNS)]
        design = {"location": {"latitude": latitude, "longitude": longitude}}
        self.saved.append(self.ask("/quotes/from-design", {"design": json.dumps(design)}).headers["Location"])

    def import_year(self, number: int) -> None:
        weather = greensboro()
        hours = pd.DataFrame(
            {"GHI (W/m2)": weather.ghi_w_m2 * (1 - number / 5000), "Air temperature (C)": weather.air_temp_c},
            pd.date_range("2021", periods=8760, freq="h", name="time"),
        )
        upload = self.ask("/admin/stations/uploads", {}, hours.to_csv(float_format="%.2f")).headers["Location"]
        self.ask(f"{upload}/read", {"latitude": "35.5", "longitude": "-79.95", "utc_offset": "-5", "stamp": "start"})
        for _ in range(20):
            if reading := _field(self.ask(upload).text, "reading"):
                station = self.ask(f"{upload}/save", {"reading": reading, "name": f"Load {number}", "station": ""})
                self.saved.append(station.headers["Location"])
                return
            time.sleep(0.25)

    def keep_doing(self, task: Callable[[int], None], stop: threading.Event) -> None:
        for number in range(MAX_REQUESTS):
            try:
                task(number)
            except requests.RequestException:
                stop.wait(0.2)  # not confirmed, so it may or may not have been saved
            if stop.wait(0.05):
                return

    def opens(self, path: str) -> bool:
        try:
            return self.ask(path).status_code == 200
        except requests.HTTPError:
            return False


def _field(html: str, name: str) -> str:
    found = re.search(rf'name="{name}"[^>]* value="([^"]+)"', html)
    return found[1] if found else ""
