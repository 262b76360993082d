"""A year made from twelve means against the real year that they came from."""

from typing import Any

import numpy as np

from app.physics.calendar import Array
from app.weather.year import WeatherYear
from scripts.accuracy.energy import kilowatt_on
from scripts.accuracy.planes import remade, trial_planes
from scripts.accuracy.reference import reference_years
from scripts.accuracy.tables import error_percent, median_size, signed, table, verdict

MODELS = ("perez", "olmo")
TARGETS_PERCENT = {"35° roof": 2, "east wall": 5, "west wall": 5}
# 1 kWp that makes about what the home uses, behind a small inverter: the spells and peaks of the weather decide.
_HOME: dict[str, Any] = {"household": {"monthly_kwh": 100}, "battery": {"capacity_kwh": 2}, "inverter": {"ac_kw": 0.6}}


def energies_kwh(year: WeatherYear) -> Array:
    """A row for each model, a column for each plane."""
    return np.array(
        [[kilowatt_on(year, *plane, model)["year"]["energy_kwh"] for plane in trial_planes(year)] for model in MODELS]
    )


def energy_errors_percent() -> Array:
    return np.array(
        [error_percent(energies_kwh(remade(year)), energies_kwh(year)) for year in reference_years().values()]
    )


def _self_sufficiency_percent(year: WeatherYear) -> float:
    return kilowatt_on(year, *trial_planes(year)[0], "perez", **_HOME)["flows"]["self_sufficiency_percent"] or 0.0


def section() -> str:
    years, errors = reference_years(), energy_errors_percent()
    points = [_self_sufficiency_percent(remade(year)) - _self_sufficiency_percent(year) for year in years.values()]
    summary = table(
        ["Median size of the error", *map(str.title, MODELS)],
        (
            [plane, *(verdict(median_size(errors[:, model, column]), target) for model in range(len(MODELS)))]
            for column, (plane, target) in enumerate(TARGETS_PERCENT.items())
        ),
    )
    details = table(
        [
            "Site",
            *(f"{model.title()}, {plane} %" for model in MODELS for plane in TARGETS_PERCENT),
            "Self-sufficiency, points",
        ],
        (
            [name, *map(signed, site.ravel()), signed(gap)]
            for name, site, gap in zip(years, errors, points, strict=True)
        ),
    )
    return f"""## A year made from twelve means

Each reference year is reduced to its monthly radiation and temperature, an hourly year is made from those, and the
two years' energies are compared. This tests the step from months to hours alone.

{summary}

A made year has equal mornings and afternoons, so it misses afternoon storms such as Kuala Lumpur's. The clocks of
the files for Helsinki, Stockholm and London slip by half an hour, which also moves light between east and west.
The last column is for 1 kWp with a 0.6 kW inverter, a 2 kWh battery and a use of 1200 kWh a year.

{details}
"""
