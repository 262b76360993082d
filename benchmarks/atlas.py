"""The first estimate for a new point, and a worker's memory after many of them."""

import itertools
import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from flask import Flask

from app.weather.atlas_grid import COVERED, load_maps
from benchmarks.harness import greensboro, median_seconds, poster, pvwatts, throwaway_app

POINTS = 10_000
EARLY_POINTS = 1000
MEMORY_TARGET_MB = 400


def new_points() -> Iterator[dict[str, Any]]:
    """Requests for random points on land, never the same one twice."""
    rng, coverage = np.random.default_rng(0), load_maps()["coverage"]
    while True:
        latitude, longitude = rng.uniform(-55, 70), rng.uniform(-180, 180)
        if coverage.codes[coverage.cell(latitude, longitude)] == COVERED:
            yield {"location": {"latitude": latitude, "longitude": longitude}}


def new_point_estimator(app: Flask) -> Callable[[], bytes]:
    post, points = poster(app, "/api/v1/estimate"), new_points()
    return lambda: post(next(points))


def peak_memory_mb() -> list[float]:
    """This process's peak resident size after one point, after EARLY_POINTS and after POINTS."""
    peaks = []
    with throwaway_app() as app:
        estimate_new_point = new_point_estimator(app)
        for done, wanted in itertools.pairwise((0, 1, EARLY_POINTS, POINTS)):
            for _ in range(wanted - done):
                estimate_new_point()
            peaks.append(int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024)
    return peaks


def section() -> str:
    with throwaway_app() as app:
        seconds = median_seconds({"ours": new_point_estimator(app), "peer": pvwatts(greensboro()).execute})
    # A process of its own, so that what other benchmarks loaded does not count.
    run = subprocess.run([sys.executable, "-m", __name__], check=True, stdout=subprocess.PIPE)
    first_mb, early_mb, last_mb = json.loads(run.stdout.splitlines()[-1])
    ratio = seconds["ours"] / seconds["peer"]
    speed, memory = ("met" if holds else "**missed**" for holds in (ratio < 1, last_mb < MEMORY_TARGET_MB))
    return f"""## A new point, from the atlas

Each request is for a random point on land that was never asked for, through the whole application. It makes the
hourly year and the estimate. PVWatts gets its weather ready in memory. Memory is one process's peak resident size.

| Measure | Result | Target | |
|---|---:|---:|---|
| First estimate for a point | {seconds["ours"] * 1000:.1f} ms | | |
| One PVWatts run | {seconds["peer"] * 1000:.1f} ms | | |
| Their ratio | {ratio:.2f} | under 1 | {speed} |
| Memory after one point | {first_mb:.0f} MB | | |
| Memory after {EARLY_POINTS:,} points | {early_mb:.0f} MB | | |
| Memory after {POINTS:,} points | {last_mb:.0f} MB | under {MEMORY_TARGET_MB} MB | {memory} |
"""


if __name__ == "__main__":
    print(json.dumps(peak_memory_mb()))
