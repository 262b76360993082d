"""The AR outlook against persistence and climatology, on days that the fit never saw."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pvlib import iotools

from app.labs.sky.outlook import ClearnessProcess, clearness_of, level_above_air_kwh_m2
from app.physics.calendar import Array
from app.physics.fourier_clearness import DAYS
from scripts.accuracy.reference import SHARED, reference_years
from scripts.accuracy.tables import table

LEADS = (1, 2, 3, 7)
FOLDS = 6
BLOCK_DAYS = 15
HISTORY_DAYS = 20


@dataclass(frozen=True)
class Record:
    latitude: float
    day: Array
    ghi_kwh_m2: Array


def _two_year_records() -> dict[str, Record]:
    formats = SHARED / "weather" / "formats"
    path = formats / "nasa_power_daily_mj_el_oued.csv"
    nasa = pd.read_csv(path, skiprows=path.read_text(encoding="utf-8").splitlines().index("-END HEADER-") + 1)
    hours, about = iotools.read_pvgis_hourly(formats / "pvgis_hourly_horizontal_2020_2021.json")
    pvgis = hours.poa_global.resample("D").sum() / 1000
    return {
        "El Oued, 2001 from 2000": Record(33.3614, nasa.DOY.to_numpy(float), nasa.ALLSKY_SFC_SW_DWN.to_numpy() / 3.6),
        "PVGIS point, 2021 from 2020": Record(
            about["inputs"]["location"]["latitude"], pvgis.index.dayofyear.to_numpy(float), pvgis.to_numpy()
        ),
    }


def _trials(record: Record, held_out: NDArray[np.bool_]) -> Iterator[Array]:
    """For each held-out day and lead: the lead, the day's radiation, our low, expected and high, and both rivals."""
    day, clearness = record.day, clearness_of(record.latitude, record.day, record.ghi_kwh_m2)
    above_air = level_above_air_kwh_m2(record.latitude, day)
    process = ClearnessProcess.fit(day, np.where(held_out, np.nan, clearness))
    for start in range(HISTORY_DAYS, len(day)):
        targets = [(lead, start + lead - 1) for lead in LEADS if held_out[start + lead - 1 : start + lead].any()]
        if not targets:
            continue
        past = slice(start - HISTORY_DAYS, start)
        band = process.outlook(day[past], clearness[past], day[start : start + max(LEADS)])
        for lead, target in targets:
            forecasts = [*band[:, lead - 1], clearness[start - 1], process.season.mean(day[target])]
            yield np.array([lead, record.ghi_kwh_m2[target], *np.multiply(forecasts, above_air[target])])


def _figures(trials: Array, lead: int) -> list[str]:
    _, measured, low, ours, high, persistence, climatology = trials[trials[:, 0] == lead].T
    errors = (f"{np.sqrt(np.mean((forecast - measured) ** 2)):.3f}" for forecast in (ours, persistence, climatology))
    return [f"{len(measured):,}", *errors, f"{100 * np.mean((low <= measured) & (measured <= high)):.0f}"]


def section() -> str:
    by_site = {}
    for name, year in reference_years().items():
        record = Record(year.site.latitude, DAYS.astype(float), year.ghi_w_m2.reshape(-1, 24).sum(axis=1) / 1000)
        folds = (np.equal(DAYS // BLOCK_DAYS % FOLDS, fold) for fold in range(FOLDS))
        by_site[name] = np.array([trial for held_out in folds for trial in _trials(record, held_out)])
    one_year_count = len(by_site)
    for name, record in _two_year_records().items():
        by_site[name] = np.array(list(_trials(record, np.arange(len(record.day)) >= 366)))
    columns = ["days", "AR outlook", "persistence", "climatology", "in the 90 % band, %"]
    pooled = np.concatenate(list(by_site.values()))
    return f"""## The outlook

RMSE of a day's radiation in kWh/m². Persistence repeats the last day's clearness, and climatology is the season's mean.
At {one_year_count} sites with one year, blocks of {BLOCK_DAYS} days are held out of the fit in {FOLDS} turns; most of
these are typical years, whose months come from different years. At two sites the first year forecasts the second.

{table(["days ahead", *columns], [[lead, *_figures(pooled, lead)] for lead in LEADS])}

One day ahead:

{table(["site", *columns], [[name, *_figures(trials, 1)] for name, trials in by_site.items()])}
"""
