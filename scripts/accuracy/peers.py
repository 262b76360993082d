"""The atlas's answers against those that PVGIS and PVWatts gave."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from app.weather.atlas import atlas_year
from scripts.accuracy.energy import kilowatt_on
from scripts.accuracy.reference import SHARED
from scripts.accuracy.tables import error_percent, median_size, nine_in_ten, rmse_percent, signed, table, verdict

MEDIAN_TARGET_PERCENT = 6
NINE_IN_TEN_TARGET_PERCENT = 12
PVWATTS_INVERTER_PERCENT = 4
MONTH_COLUMNS = [f"m{month:02}" for month in range(1, 13)]


def compare(record: Any) -> dict[str, Any]:
    inverter_percent = PVWATTS_INVERTER_PERCENT if record.peer == "PVWatts" else 0  # PVGIS's loss holds it
    losses = {"system_percent": record.loss_percent, "inverter_percent": inverter_percent}
    answer = kilowatt_on(
        atlas_year(record.latitude, record.longitude), record.tilt, record.azimuth, "perez", losses=losses
    )
    kwh_per_kwp = record.annual_kwh / record.kwp
    months = np.array([month["energy_kwh"] for month in answer["months"]])
    their_months = np.array([getattr(record, column) for column in MONTH_COLUMNS]) / record.kwp
    return {
        "peer": record.peer,
        "place": record.place,
        "plane": f"{record.tilt:g} / {record.azimuth:g}",
        "kwh_per_kwp": kwh_per_kwp,
        "light": error_percent(answer["year"]["poa_kwh_m2"], record.annual_poa_kwh_m2),
        "perez": error_percent(answer["year"]["energy_kwh"], kwh_per_kwp),
        "olmo": error_percent(answer["cross_check"]["energy_kwh"], kwh_per_kwp),
        "months": rmse_percent(months, their_months),
    }


@cache
def comparisons() -> pd.DataFrame:
    return pd.DataFrame(map(compare, pd.read_csv(SHARED / "peers" / "results.csv").itertuples()))


def by_site() -> pd.DataFrame:
    """A site with several planes counts once for each peer, by its first."""
    return comparisons().drop_duplicates(["peer", "place"])


def section() -> str:
    sites, planes = by_site(), comparisons()
    groups = {"PVGIS": sites[sites.peer == "PVGIS"], "PVWatts": sites[sites.peer == "PVWatts"], "Both": sites}
    groups["Both, every plane"] = planes
    summary = table(
        ["Against", "Model", "Cases", "Bias %", "Median size %", "Nine in ten within %", "Worst %"],
        (
            [name, model.title(), len(errors), signed(errors.mean())]
            + [f"{size:.1f}" for size in (median_size(errors), nine_in_ten(errors), errors.abs().max())]
            for model in ("perez", "olmo")
            for name, group in groups.items()
            for errors in [group[model]]
        ),
        text_columns=2,
    )
    details = table(
        [
            "Peer",
            "Place",
            "Tilt / azimuth",
            "Their kWh/kWp",
            "Light %",
            "Energy, Perez %",
            "Energy, Olmo %",
            "Months %",
        ],
        (
            [row.peer, row.place, row.plane, f"{row.kwh_per_kwp:.0f}"]
            + ["–" if np.isnan(error) else signed(error) for error in (row.light, row.perez, row.olmo)]
            + ["–" if np.isnan(row.months) else f"{row.months:.0f}"]
            for row in planes.itertuples()
        ),
        text_columns=3,
    )
    return f"""## Yearly energy against PVGIS and PVWatts

The peers' recorded answers, against ours from the atlas alone. The plane, the system loss and the inverter loss are
theirs; the module, its cooling and the albedo are our defaults. Under Perez the median site differs by
{verdict(median_size(sites.perez), MEDIAN_TARGET_PERCENT)}, and nine sites in ten by at most
{verdict(nine_in_ten(sites.perez), NINE_IN_TEN_TARGET_PERCENT)}.

{summary}

"Light" is the yearly radiation on the plane under Perez. "Months" is the RMSE of the twelve monthly energies.
The peers are models too: their answers for Golden differ by more than a tenth.

{details}
"""
