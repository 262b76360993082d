"""Olmo's and Perez's models against sensors on tilted planes, and against each other over whole years."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from app.physics.calendar import REFERENCE_YEAR, Array
from app.physics.radiation import RADIATION_MODELS, Plane
from app.physics.sky import Sky
from app.physics.sun import Site
from scripts.accuracy.planes import ALBEDO, trial_planes
from scripts.accuracy.reference import SHARED, reference_years
from scripts.accuracy.tables import error_percent, rmse_percent, signed, table

HIGHEST_ZENITH = 85
TROPICAL_YEAR_DAYS = 365.2422
METHODS = ("Olmo", "Perez from GHI", "Perez from measured beam")


def plane_errors(description: Path) -> Iterator[dict[str, Any]]:
    """For each plane of a site: every method's bias and hourly RMSE in %, over the same hours."""
    about = json.loads(description.read_text(encoding="utf-8"))
    rows = pd.read_csv(description.with_suffix(".csv"), parse_dates=["time_utc"])
    has_beam = rows.dni.notna().any()
    rows = rows.dropna(subset=["ghi", "dni", "dhi"] if has_beam else ["ghi"])
    site, hours = Site(about["latitude"], about["longitude"], 0, about["altitude"]), _hours_by_the_sun(rows.time_utc)
    ghi, dni, dhi = (rows[name].to_numpy(float) for name in ("ghi", "dni", "dhi"))
    sky = Sky(site, "precise", hours, ghi)
    runs = {METHODS[0]: ("olmo", sky), METHODS[1]: ("perez", sky)}
    if has_beam:
        runs[METHODS[2]] = "perez", Sky(site, "precise", hours, ghi, dni, dhi)
    for plane in about["planes"]:
        measured = rows[plane["column"]].to_numpy(float)[sky.lit]
        used = np.isfinite(measured) & (sky.sun.zenith < HIGHEST_ZENITH)
        result = {"site": description.stem, "plane": f"{plane['tilt']} / {plane['azimuth']}", "hours": used.sum()}
        for method, (model, its_sky) in runs.items():
            ours = RADIATION_MODELS[model](its_sky, Plane(plane["tilt"], plane["azimuth"]), about["albedo"]).poa_w_m2[
                used
            ]
            result[method] = error_percent(ours.sum(), measured[used].sum()), rmse_percent(ours, measured[used])
        yield result


def _hours_by_the_sun(starts_utc: pd.Series) -> Array:
    """Each hour's centre in the typical year, on the date when the sun stands most nearly as it did."""
    days = (starts_utc - pd.Timestamp(str(REFERENCE_YEAR), tz="UTC")) / pd.Timedelta(days=1)
    whole_years = np.floor(days / TROPICAL_YEAR_DAYS)
    return np.array((days - np.round(whole_years * TROPICAL_YEAR_DAYS)) * 24 + 0.5)


def _olmo_against_perez() -> str:
    rows = []
    for name, year in reference_years().items():
        roof, *walls = trial_planes(year)
        planes = [(0, 180), roof, (90, roof[1]), *walls, (35, 180 - roof[1]), (90, 180 - roof[1])]
        totals = [
            [RADIATION_MODELS[model](year.sky(), Plane(*plane), ALBEDO).poa_w_m2.sum() for plane in planes]
            for model in ("olmo", "perez")
        ]
        rows.append([name, *map(signed, error_percent(*totals))])
    facings = ["Flat", "35° equator", "Wall, equator", "Wall, east", "Wall, west", "35° pole", "Wall, pole"]
    return table(["Site", *facings], rows)


def section() -> str:
    planes = [plane for path in sorted((SHARED / "measured" / "sites").glob("*.json")) for plane in plane_errors(path)]
    details = table(
        ["Site", "Tilt / azimuth", "Hours", *METHODS],
        (
            [plane["site"].replace("_", " ").title(), plane["plane"], plane["hours"]]
            + [f"{signed(plane[name][0])} / {plane[name][1]:.1f}" if name in plane else "–" for name in METHODS]
            for plane in planes
        ),
        text_columns=2,
    )
    (olmo_bias, olmo_rmse), (perez_bias, perez_rmse) = (
        np.array([plane[name] for plane in planes]).T for name in METHODS[:2]
    )
    return f"""## Olmo and Perez on measured planes

From GHI alone, Perez has the smaller hourly error on {np.sum(perez_rmse < olmo_rmse)} of {len(planes)} planes.
Olmo's bias runs from {signed(olmo_bias.min())} % to {signed(olmo_bias.max())} %,
and Perez's from {signed(perez_bias.min())} % to {signed(perez_bias.max())} %.
Each cell is the bias / the hourly RMSE, in % of the measured mean, with the sun over {90 - HIGHEST_ZENITH}° high.
Only Albuquerque covers a whole year.

{details}

The measurements are those of Sandia National Laboratories (Albuquerque), NREL (Golden), Fraunhofer IBP and
IEA EBC Annex 58 (Holzkirchen), and Arthur Garreau of the University Centre in Svalbard (Ny-Ålesund).

### Olmo's bias over a year

Olmo's yearly radiation against Perez's, in %, on the reference years. Olmo is the default model; every result
also carries the other model's energy.

{_olmo_against_perez()}
"""
