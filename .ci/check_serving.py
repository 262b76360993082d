"""Starts the given `olmo-pv` on an empty data folder, and asks for something from each kind of shipped file."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time

import requests

PAGES = ("/", "/login", "/api/docs")
PLACES = {"station": {"latitude": 36.1, "longitude": -79.95}, "atlas": {"latitude": 59.44, "longitude": 24.75}}
VENDOR_FILES = ("leaflet/leaflet.js", "chart.js/chart.umd.min.js", "world-atlas/countries-110m.json")


def fetch(url: str, body: object = None) -> requests.Response:
    response = requests.request("POST" if body else "GET", url, json=body, timeout=60)
    response.raise_for_status()
    return response


def check(url: str) -> None:
    files = {f"/static/vendor/{name}" for name in VENDOR_FILES}
    for page in PAGES:
        files.update(re.findall(r'"(/static/[^"]+)"', fetch(url + page).text))
    for path in files:
        fetch(url + path)
    for source, location in PLACES.items():
        answer = fetch(f"{url}/api/v1/estimate", {"location": location}).json()
        assert answer["weather"]["source"] == source, answer["weather"]
        assert answer["year"]["energy_kwh"] > 0
    assert fetch(f"{url}/api/v1/catalogue/modules?q=solar").json()["modules"]


def main(command: str) -> None:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as folder:
        environment = {name: value for name, value in os.environ.items() if not name.startswith(("OLMO_", "PYTHON"))}
        environment |= {"OLMO_DATA_DIR": folder, "OLMO_OFFLINE": "1", "OLMO_LOG_LEVEL": "warning"}
        server = subprocess.Popen([command, "serve", "--port", str(port)], cwd=folder, env=environment)
        try:
            deadline = time.monotonic() + 120
            while True:
                try:
                    fetch(f"{url}/healthz")
                    break
                except requests.ConnectionError:
                    if server.poll() is not None or time.monotonic() > deadline:
                        sys.exit("The server did not start.")
                    time.sleep(0.25)
            check(url)
        finally:
            server.terminate()
            server.wait()


if __name__ == "__main__":
    main(sys.argv[1])
