"""A year by the diode model beside one by the linear model, and our maximum power point beside pvlib's."""

import itertools
from collections.abc import Callable
from typing import Any

from pvlib import pvsystem

from app.physics.diode.fits import thermal
from app.physics.diode.module_power import datasheet_of
from app.physics.diode.translation import general
from app.physics.module import Module
from app.physics.temperature import noct
from benchmarks.harness import GREENSBORO, greensboro, median_seconds, poster, throwaway_app

TARGET_RATIO = 3


def section() -> str:
    steps = itertools.count()

    with throwaway_app() as app:
        post = poster(app, "/api/v1/estimate")

        def request(model: str, faces: int, new_module: bool = False) -> Callable[[], bytes]:
            def body(step: int) -> dict[str, Any]:
                return {
                    "location": GREENSBORO,
                    "power_model": model,
                    "faces": [{"tilt": 20 + step % 2003 / 100, "azimuth": 120 + 40 * face} for face in range(faces)],
                    "module": {"power_w": 440 + new_module * step / 1000},
                }

            return lambda: post(body(next(steps)))

        cases = {"one face": (1, False), "one face, a new module each time": (1, True), "four faces": (4, False)}
        seconds = median_seconds(
            {f"{model} {name}": request(model, *case) for name, case in cases.items() for model in ("linear", "diode")}
        )

    weather, module = greensboro(), Module()
    sky, sheet = weather.sky(), datasheet_of(module)
    year = general(thermal(sheet), sheet, sky.ghi_w_m2, noct(sky.ghi_w_m2, weather.air_temp_c[sky.lit], None, module))
    parameters = year.iph_a, year.i0_a, year.rs_ohm, year.rsh_ohm, year.a_v
    solvers = median_seconds(
        {"ours": year.max_power_w, "pvlib": lambda: pvsystem.max_power_point(*parameters, method="newton")}
    )
    rows = [
        f"| {name} | {linear * 1000:.2f} | {diode * 1000:.2f} | {diode / linear:.2f} | {TARGET_RATIO} |"
        for name in cases
        for linear, diode in [(seconds[f"linear {name}"], seconds[f"diode {name}"])]
    ]
    return "\n".join(
        [
            "## The diode model\n",
            "Whole estimate requests for Greensboro, medians of interleaved turns, each with another tilt. "
            "A module's fit is kept between requests, so the second row forces a new one.\n",
            "| request | linear, ms | diode, ms | ratio | target, at most |",
            "|---|--:|--:|--:|--:|",
            *rows,
            f"\nThe maximum power points of the {len(sky.lit):,} lit hours take {solvers['ours'] * 1000:.2f} ms. "
            f"pvlib's Newton solver takes {solvers['pvlib'] / solvers['ours']:.0f} times as long.",
        ]
    )
