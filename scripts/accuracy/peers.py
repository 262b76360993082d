"""The atlas's answers against those that PVGIS and PVWatts gave."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from app.estimate.pipeline import estimate
from app.estimate.request import EstimateRequest, Face
from app.schema import Location
from app.weather.atlas import atlas_year
from app.web.compat.pvgis_design import SystemQuery
from app.web.compat.pvwatts_design import PvwattsQuery
from scripts.accuracy.energy import kilowatt_on
from scripts.accuracy.reference import SHARED
from scripts.accuracy.tables import (
    SUMMARY_HEADER,
    error_percent,
    median_size,
    nine_in_ten,
    rmse_percent,
    signed,
    summarised,
    table,
    verdict,
)

MEDIAN_TARGET_PERCENT = 6
NINE_IN_TEN_TARGET_PERCENT = 12
SETUPS = {"alike": "Like for like", "perez": "Defaults, Perez", "olmo": "Defaults, Olmo"}
MONTH_COLUMNS = [f"m{month:02}" for month in range(1, 13)]


def alike(record: Any) -> EstimateRequest:
    """What our endpoint that mimics this peer computes for the record, for 1 kWp."""
    if record.peer == "PVGIS":
        mounting = "free" if record.mounting == "free-standing" else "building"
        query = SystemQuery(lat=record.latitude, lon=record.longitude, loss=record.loss_percent, mountingplace=mounting)
        return query.design(Face(tilt=record.tilt, azimuth=record.azimuth))
    parameters = {
        "system_capacity": 1,
        "module_type": int("premium" in record.version),
        "array_type": int(record.mounting == "roof mount"),
        "tilt": record.tilt,
        "azimuth": record.azimuth,
        "losses": record.loss_percent,
    }
    return PvwattsQuery.model_validate(parameters).design(
        Location(latitude=record.latitude, longitude=record.longitude)
    )


def compare(record: Any) -> dict[str, Any]:
    weather, request = atlas_year(record.latitude, record.longitude), alike(record)
    answer = estimate(request, weather)
    plain = kilowatt_on(weather, record.tilt, record.azimuth, "perez", losses=request.losses)
    kwh_per_kwp = record.annual_kwh / record.kwp
    months = np.array([month["energy_kwh"] for month in answer["months"]])
    their_months = np.array([getattr(record, column) for column in MONTH_COLUMNS]) / record.kwp
    return {
        "peer": record.peer,
        "place": record.place,
        "plane": f"{record.tilt:g} / {record.azimuth:g}",
        "kwh_per_kwp": kwh_per_kwp,
        "light": error_percent(answer["year"]["poa_kwh_m2"], record.annual_poa_kwh_m2),
        "alike": error_percent(answer["year"]["energy_kwh"], kwh_per_kwp),
        "perez": error_percent(plain["year"]["energy_kwh"], kwh_per_kwp),
        "olmo": error_percent(plain["cross_check"]["energy_kwh"], kwh_per_kwp),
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
        ["Our set-up", "Against", *SUMMARY_HEADER],
        ([label, name, *summarised(group[setup])] for setup, label in SETUPS.items() for name, group in groups.items()),
        text_columns=2,
    )
    errors_header = [f"{label} %" for label in ("Light", *SETUPS.values(), "Months")]
    details = table(
        ["Peer", "Place", "Tilt / azimuth", "Their kWh/kWp", *errors_header],
        (
            [row.peer, row.place, row.plane, f"{row.kwh_per_kwp:.0f}"]
            + ["–" if np.isnan(error) else signed(error) for error in (row.light, row.alike, row.perez, row.olmo)]
            + ["–" if np.isnan(row.months) else f"{row.months:.0f}"]
            for row in planes.itertuples()
        ),
        text_columns=3,
    )
    return f"""## Yearly energy against PVGIS and PVWatts

The peers' recorded answers, against ours from the atlas alone. Like for like means Perez with the peer's own module,
mounting and inverter. The median site then differs by {verdict(median_size(sites.alike), MEDIAN_TARGET_PERCENT)},
and nine sites in ten by at most {verdict(nine_in_ten(sites.alike), NINE_IN_TEN_TARGET_PERCENT)}.
The other two set-ups take only the plane and the losses from the peer. Olmo looks closest only because its high bias
offsets the atlas's low one.

{summary}

"Light" is the yearly radiation on the plane under Perez. "Months" is the RMSE of the twelve monthly energies.
The peers are models too: their radiation for Golden differs by about a tenth.

{details}
"""
