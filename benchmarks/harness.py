"""What the benchmarks share: the peer, a throwaway app, and timing side by side in one run."""

import io
import json
import os
import statistics
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from flask import Flask
from PySAM import Pvwattsv8
from sqlalchemy import create_engine
from werkzeug.test import EnvironBuilder

from app.database import prepare_database
from app.factory import create_app
from app.physics.calendar import HOURS, REFERENCE_YEAR
from app.weather.seed import shipped_years
from app.weather.year import WeatherYear
from config import Settings

GREENSBORO = {"latitude": 36.1, "longitude": -79.95}


def greensboro() -> WeatherYear:
    return next(year for year in shipped_years() if year.provenance.name.startswith("Greensboro"))


def pvwatts(weather: WeatherYear, **design: float) -> Any:
    """PySAM's PVWatts v8 with the weather already in memory; `execute()` is one run."""
    site, sky = weather.site, weather.sky()
    hours = pd.date_range(str(REFERENCE_YEAR), periods=HOURS, freq="h")
    model = Pvwattsv8.default("PVWattsNone")
    model.SolarResource.solar_resource_data = {
        "lat": site.latitude,
        "lon": site.longitude,
        "tz": site.utc_offset_hours,
        "elev": site.altitude_m,
        **{part: getattr(hours, part).tolist() for part in ("year", "month", "day", "hour")},
        "minute": [weather.sample_minute] * HOURS,
        "dn": (sky.spread(sky.parts.dni) if weather.dni_w_m2 is None else weather.dni_w_m2).tolist(),
        "df": (sky.spread(sky.parts.dhi) if weather.dhi_w_m2 is None else weather.dhi_w_m2).tolist(),
        "tdry": weather.air_temp_c.tolist(),
        "wspd": [1.0] * HOURS if weather.wind_m_s is None else weather.wind_m_s.tolist(),
    }
    model.SolarResource.use_wf_albedo = 0
    model.SolarResource.albedo = [0.2] * 12
    model.SystemDesign.assign(
        {
            "system_capacity": 4.4,
            "array_type": 1,
            "tilt": 35,
            "azimuth": 180,
            "losses": 14,
            "dc_ac_ratio": 1.2,
        }
        | design
    )
    return model


@contextmanager
def throwaway_app(**settings: Any) -> Iterator[Flask]:
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Settings(data_dir=Path(folder), offline=True, rate_limit=False, **settings))
        with app.app_context():
            prepare_database()
        yield app


@contextmanager
def scratch_mysql() -> Iterator[str]:
    """The URL of a new database on the server that the tests use."""
    server = create_engine(os.environ.get("OLMO_TEST_MYSQL_URL", "mysql+pymysql://root@127.0.0.1:3306"))
    name = f"olmo_scratch_{uuid.uuid4().hex[:12]}"
    with server.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        try:
            yield server.url.set(database=name).render_as_string(hide_password=False)
        finally:
            connection.exec_driver_sql(f"DROP DATABASE {name}")


def poster(app: Flask, path: str) -> Callable[[dict[str, Any]], bytes]:
    """Posts JSON through the whole WSGI application, as a server would, without a socket."""
    template = EnvironBuilder(path, method="POST", content_type="application/json").get_environ()

    def expect_ok(status: str, *_: Any) -> Any:
        if not status.startswith("200"):
            raise RuntimeError(f"{path} answered {status}")

    def post(body: dict[str, Any]) -> bytes:
        data = json.dumps(body).encode()
        return b"".join(app(template | {"wsgi.input": io.BytesIO(data), "CONTENT_LENGTH": str(len(data))}, expect_ok))

    return post


def median_seconds(
    work: dict[str, Callable[[], object]], rounds: int = 9, seconds_each: float = 0.1
) -> dict[str, float]:
    """Takes turns between the jobs, so that a busy spell slows them all alike."""
    samples: dict[str, list[float]] = {name: [] for name in work}
    for job in work.values():
        job()
    for _ in range(rounds):
        for name, job in work.items():
            turn_ends = time.perf_counter() + seconds_each
            while (start := time.perf_counter()) < turn_ends:
                job()
                samples[name].append(time.perf_counter() - start)
    return {name: statistics.median(times) for name, times in samples.items()}
