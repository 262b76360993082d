"""Importing one to ten years of one-minute data, beside pandas reading the same file."""

import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from app.physics.calendar import HOURS
from app.stations.importing import read_draft, save
from app.stations.preview import preview
from app.weather.readers import Choices
from benchmarks.harness import GREENSBORO, greensboro, throwaway_app

YEARS = (1, 3, 10)
FIRST_YEAR = 2011
MEMORY_LIMIT_MB = 1000
# Per year of data, ten years may cost this much more than one.
PROPORTION_LIMIT = 1.25


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float
    added_mb: float


def section() -> str:
    lines = [
        "## Importing a station",
        "",
        "A CSV file of one-minute radiation and temperature is read, checked, filled and saved in SQLite, as "
        "`olmo-pv stations import` does it. pandas only reads the same file and takes hourly means. Each run has a "
        "new process. Time is processor time without start-up; memory is the process's peak, and what the job adds.",
        "",
        "| years | rows | file | time | against pandas | peak memory | added memory | pandas adds |",
        "|---:|---:|---:|---:|---:|---:|---:|---:|",
    ]
    costs = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "minutes.csv"
        for years in YEARS:
            write_minutes(path, years)
            ours, peer = (_in_new_process(job, path) for job in (_import, _read_with_pandas))
            costs.append(ours)
            lines.append(
                f"| {years} | {years * HOURS * 60:,} | {path.stat().st_size / 1e6:.0f} MB | {ours.seconds:.1f} s "
                f"| {ours.seconds / peer.seconds:.1f} × | {ours.peak_mb:.0f} MB | {ours.added_mb:.0f} MB "
                f"| {peer.added_mb:.0f} MB |"
            )
    one, ten = costs[0], costs[-1]
    targets = [
        ("time of ten years over one", ten.seconds / one.seconds, 10 * PROPORTION_LIMIT, "×"),
        ("added memory of ten years over one", ten.added_mb / one.added_mb, 10 * PROPORTION_LIMIT, "×"),
        ("peak memory of ten years", ten.peak_mb, MEMORY_LIMIT_MB, "MB"),
    ]
    lines += ["", "| figure | measured | target | met |", "|---|---:|---:|---|"]
    lines += [
        f"| {name} | {value:.1f} {unit} | at most {limit:g} {unit} | {'yes' if value <= limit else '**no**'} |"
        for name, value, limit, unit in targets
    ]
    return "\n".join(lines) + "\n"


def write_minutes(path: Path, years: int) -> None:
    """Greensboro's typical year again and again, so every 29 February is a gap to fill."""
    weather, minutes = greensboro(), np.arange(HOURS * 60)
    ghi, air = (np.interp(minutes / 60, weather.sample_hours, one) for one in (weather.ghi_w_m2, weather.air_temp_c))
    stamps = (np.datetime64("2001-01-01T00:00") + minutes).astype(str)
    year = "".join(map("{}-05:00,{:.1f},{:.1f}\n".format, stamps.tolist(), ghi.tolist(), air.tolist()))
    with path.open("w", encoding="ascii") as file:
        file.write("time,GHI (W/m2),Air temperature (C)\n")
        file.writelines(year.replace("2001-", f"{FIRST_YEAR + number}-") for number in range(years))


def _import(path: Path) -> Cost:
    def job() -> None:
        with path.open("rb") as file:
            saved = save(preview(read_draft(file, path.name, Choices.model_validate(GREENSBORO))), "benchmark")
        if not (saved.station and saved.station.usable):
            raise RuntimeError("The import made no usable station.")

    with throwaway_app() as app, app.app_context():
        return _cost_of(job)


def _read_with_pandas(path: Path) -> Cost:
    def job() -> None:
        table = pd.read_csv(path)
        # Parsing the offset on every row would cost pandas several times as much.
        table.index = pd.to_datetime(table.pop("time").str[:16], format="%Y-%m-%dT%H:%M")
        table.resample("h").mean()

    return _cost_of(job)


def _cost_of(job: Callable[[], None]) -> Cost:
    Path("/proc/self/clear_refs").write_text("5")  # Linux then forgets the peak of start-up
    before_mb, start = _peak_mb(), time.process_time()
    job()
    return Cost(time.process_time() - start, _peak_mb(), _peak_mb() - before_mb)


def _peak_mb() -> float:
    return int(re.findall(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6


def _in_new_process(job: Callable[[Path], Cost], path: Path) -> Cost:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, path).result()
