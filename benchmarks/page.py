"""The landing page in Chromium: what it transfers, and how soon the results follow a slider."""

import base64
import json
import os
import shutil
import statistics
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, Request, sync_playwright

from benchmarks.harness import GREENSBORO
from benchmarks.processes import olmo_server

TARGET_KB, TARGET_MS = 400, 100
MOVES = 40
MAP_DATA = ("/vendor/world-atlas/", "/api/v1/places/in-view")
FULL_DESIGN = {
    "faces": [{"azimuth": 180, "modules": 10}, {"azimuth": 90, "modules": 6}],
    "horizon": {"heights": [2, 5, 12, 8, 4, 3, 10, 6]},
    "battery": {"capacity_kwh": 8},
    "inverter": {"ac_kw": 6},
    "tariff": {"periods": [{"price_per_kwh": 0.1, "start_hour": 22, "end_hour": 7}]},
}
# A task queued from an animation frame runs once that frame has been laid out and painted.
TIME_ONE_MOVE = """(tilt) => new Promise((resolve) => {
    const slider = document.querySelector("input[type=range]");
    const shown = new MutationObserver(() => {
        shown.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    shown.observe(document.getElementById("sentence"), {childList: true});
    const start = performance.now();
    slider.value = tilt;
    slider.dispatchEvent(new Event("input", {bubbles: true}));
})"""


def _visit(page: Page, url: str) -> list[Request]:
    requests: list[Request] = []
    page.on("request", lambda request: requests.append(request))
    page.goto(url, wait_until="networkidle", timeout=120_000)
    return requests


def _kilobytes(requests: list[Request]) -> float:
    sizes = [request.sizes() for request in requests]
    return sum(size["responseHeadersSize"] + size["responseBodySize"] for size in sizes) / 1000


def _weight_rows(browser: Browser, url: str) -> list[str]:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    requests = _visit(page, url)
    page.locator("#map").scroll_into_view_if_needed()
    page.wait_for_selector("#map .town-label")
    page.wait_for_selector("#map canvas.leaflet-tile-loaded")
    map_data = [request for request in requests if any(part in request.url for part in MAP_DATA)]
    own = [request for request in requests if request not in map_data]
    rows = [
        f"| the page, with its styles, scripts and pictures | {len(own)} | {_kilobytes(own):.0f} | {TARGET_KB} |",
        f"| the map's outlines and towns | {len(map_data)} | {_kilobytes(map_data):.0f} | |",
    ]
    page.close()
    return rows


def _slider_row(browser: Browser, url: str, name: str, design: dict[str, Any], watched: str) -> str:
    page = browser.new_page(viewport={"width": 1440, "height": 900}, reduced_motion="reduce")
    link = base64.urlsafe_b64encode(json.dumps({"location": GREENSBORO} | design).encode()).decode().rstrip("=")
    _visit(page, f"{url}/#d={link}")
    page.locator(watched).evaluate("(element) => element.scrollIntoView({block: 'center'})")
    page.wait_for_timeout(300)
    times_ms = [page.evaluate(TIME_ONE_MOVE, tilt) for tilt in range(40, 40 + MOVES)]
    page.close()
    slow_ms = statistics.quantiles(times_ms, n=20)[-1]
    return f"| {name} | {statistics.median(times_ms):.0f} | {slow_ms:.0f} | {TARGET_MS} |"


def section() -> str:
    chromium = os.environ.get("OLMO_TEST_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    with (
        tempfile.TemporaryDirectory() as folder,
        olmo_server(Path(folder), workers=1) as server,
        sync_playwright() as playwright,
    ):
        url = f"http://127.0.0.1:{server.wait_until_listening().port}"
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        weights = _weight_rows(browser, url)
        sliders = [
            _slider_row(browser, url, "the default design, with the roof on screen", {}, "#heat-map"),
            _slider_row(browser, url, "two faces, shade, battery and night prices", FULL_DESIGN, "#heat-map"),
            _slider_row(browser, url, "the same, with three charts on screen", FULL_DESIGN, "#flow-chart"),
        ]
    return "\n".join(
        [
            "## The landing page\n",
            "Chromium at 1440 × 900 against `olmo-pv serve` on loopback, offline. "
            "A first visit transfers this, compressed and with headers:\n",
            "| what | requests | kB | target, under |",
            "|---|--:|--:|--:|",
            *weights,
            f"\nFrom a move of the tilt slider to the painted frame with the new results, over {MOVES} moves. "
            "A real network adds one round trip.\n",
            "| design | median, ms | 95th percentile, ms | target, at most |",
            "|---|--:|--:|--:|",
            *sliders,
        ]
    )
