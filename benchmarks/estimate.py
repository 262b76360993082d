"""Whole API requests beside one PySAM PVWatts v8 run and pvlib's ModelChain."""

import itertools
import json
from collections.abc import Callable
from typing import Any

import pandas as pd
from pvlib import location, modelchain, pvsystem, temperature

from app.estimate.pipeline import estimate as run_pipeline
from app.estimate.request import EstimateRequest
from app.weather.stations import load_typical_year
from app.weather.year import WeatherYear
from benchmarks.harness import GREENSBORO, greensboro, median_seconds, poster, pvwatts, scratch_mysql, throwaway_app

FULL_DESIGN = {
    "model": "perez",
    "horizon": {"heights": [5, 12, 20, 8, 4, 10, 18, 6]},
    "inverter": {"ac_kw": 6},
    "battery": {"capacity_kwh": 8},
    "tariff": {"periods": [{"price_per_kwh": 0.1, "start_hour": 22, "end_hour": 7}]},
    "finance": {"years": 25},
}
FACE = {"width_m": 10, "length_m": 4.2}


def model_chain(weather: WeatherYear) -> Callable[[], object]:
    site = weather.site
    hours = pd.Timestamp("2025", tz="UTC") + pd.to_timedelta(weather.sample_hours - site.utc_offset_hours, unit="h")
    columns = {
        "ghi": weather.ghi_w_m2,
        "dni": weather.dni_w_m2,
        "dhi": weather.dhi_w_m2,
        "temp_air": weather.air_temp_c,
    }
    table = pd.DataFrame(columns | {"wind_speed": weather.wind_m_s}, index=hours)
    system = pvsystem.PVSystem(
        surface_tilt=35,
        surface_azimuth=180,
        module_parameters={"pdc0": 4400, "gamma_pdc": -0.0035},
        inverter_parameters={"pdc0": 4400},
        temperature_model_parameters=temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]["close_mount_glass_glass"],
    )
    chain = modelchain.ModelChain.with_pvwatts(system, location.Location(site.latitude, site.longitude))
    return lambda: chain.run_model(table)


def section() -> str:
    weather = greensboro()
    peer = pvwatts(weather)
    # No two requests in a row have the same roof.
    tilts = (20 + step % 2003 / 100 for step in itertools.count())

    def roof(*faces: dict[str, Any], **fields: Any) -> dict[str, Any]:
        return {"location": GREENSBORO, "faces": [face | {"tilt": next(tilts)} for face in faces or [{}]], **fields}

    def two_faces() -> dict[str, Any]:
        return roof(FACE | {"azimuth": 120, "modules": 8}, FACE | {"azimuth": 240, "modules": 10}, **FULL_DESIGN)

    def pipeline_alone() -> object:
        return run_pipeline(EstimateRequest.model_validate(roof(model="perez")), weather)

    with throwaway_app() as app, scratch_mysql() as url, throwaway_app(database_url=url) as mysql_app:
        estimate, planes, advice = (poster(app, f"/api/v1/{path}") for path in ("estimate", "planes", "advice"))
        mysql_estimate = poster(mysql_app, "/api/v1/estimate")

        def from_mysql(model: str) -> bytes:
            load_typical_year.cache_clear()
            return mysql_estimate(roof(model=model))

        systems = sum(map(len, json.loads(advice(two_faces()))["systems"]))
        jobs: dict[str, tuple[Callable[[], object], str]] = {
            "PVWatts v8, one run": (peer.execute, ""),
            "pvlib ModelChain, one run": (model_chain(weather), ""),
            "estimate, Olmo, weather in memory": (lambda: estimate(roof()), "50"),
            "estimate, Perez, weather in memory": (lambda: estimate(roof(model="perez")), "50"),
            "the same without HTTP, JSON and the station look-up": (pipeline_alone, ""),
            "estimate, Olmo, weather read from MySQL": (lambda: from_mysql("olmo"), "10"),
            "estimate, Perez, weather read from MySQL": (lambda: from_mysql("perez"), "10"),
            "684 planes and the best one, Olmo": (lambda: planes({"location": GREENSBORO}), "3"),
            "684 planes and the best one, Perez": (lambda: planes({"location": GREENSBORO, "model": "perez"}), "3"),
            "full design: two faces, horizon, battery, time-of-use, 25 years": (lambda: estimate(two_faces()), "8"),
            f"search over {systems} systems of that design": (lambda: advice(two_faces()), "0.33"),
        }
        seconds = median_seconds({name: job for name, (job, _) in jobs.items()}, rounds=25)

    peer_seconds = seconds["PVWatts v8, one run"]
    rows = []
    for name, (_, target) in jobs.items():
        ratio = peer_seconds / seconds[name]
        verdict = target and f"{target}: {'met' if ratio >= float(target) else '**missed**'}"
        rows.append(f"| {name} | {seconds[name] * 1000:.2f} | {ratio:.2f} | {verdict} |")
    return "\n".join(
        [
            "## Estimates\n",
            "Greensboro's typical year, medians of interleaved turns. Our times are whole requests through the WSGI "
            "application, JSON in to JSON out, with the station looked up in the database each time. No result and "
            "nothing about a roof is cached; weather in memory includes its sun positions. PVWatts is timed over "
            "`execute()` alone, with its weather already in memory. Rate limits are off. Our answer holds more than "
            "PVWatts's: the other radiation model, the household's hours and 25 years of money. "
            "The MySQL rows include working out the sun again, and on a shared machine they vary by a quarter "
            "between runs.\n",
            "| work | ms | times faster than PVWatts | target |",
            "|---|--:|--:|--:|",
            *rows,
        ]
    )
