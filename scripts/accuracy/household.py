"""Self-sufficiency against HTW Berlin's independence calculator."""

from dataclasses import replace

import numpy as np
import pandas as pd

from app.estimate.request import Battery, EstimateRequest, Face, Household
from app.estimate.simulation import Simulation
from app.household.flows import HourlyFlows, Use
from app.household.profile import standard_shares
from app.physics.calendar import MONTH_OF_HOUR, Array, monthly_sums
from app.schema import Location
from app.weather.atlas import atlas_year
from scripts.accuracy.reference import SHARED
from scripts.accuracy.tables import signed, table

TARGET_POINTS = 5
BERLIN = Location(latitude=52.52, longitude=13.4)
USE_MWH = 4
HTW_KWH_PER_KWP = 1024
# Both per MWh of yearly use.
KWP = (0.25, 0.5, 0.75, 1, 1.5, 2, 3)
BATTERY_KWH = (0, 0.5, 1, 1.5, 2)
HTW_PERCENT = np.array(
    [
        [16.6, 23.8, 27.9, 30.5, 33.8, 35.9, 38.5],
        [23.7, 36.7, 42.1, 45.2, 48.9, 51.2, 54.1],
        [24.2, 42.5, 51.1, 55.5, 60.5, 63.3, 66.9],
        [24.2, 45.4, 56.9, 62.6, 68.5, 71.6, 75.5],
        [24.2, 46.3, 59.4, 66.0, 72.7, 76.3, 80.6],
    ]
)
# The smallest array's whole surplus passes through the largest battery, which reveals the table's round trip.
HTW_ROUND_TRIP = (HTW_PERCENT[-1, 0] - HTW_PERCENT[0, 0]) / (KWP[0] * HTW_KWH_PER_KWP / 10 - HTW_PERCENT[0, 0])


def differences_points() -> dict[str, Array]:
    request = EstimateRequest(
        location=BERLIN,
        model="perez",
        faces=[Face(modules=10)],
        household=Household(monthly_kwh=1000 * USE_MWH / 12),
        battery=Battery(round_trip_percent=float(100 * HTW_ROUND_TRIP)),
    )
    simulation = Simulation(request, atlas_year(BERLIN.latitude, BERLIN.longitude))
    home, atlas_kwh = simulation.home, simulation.production.hourly_kwh
    pvgis_months = pd.read_csv(SHARED / "peers" / "results.csv", index_col="place").filter(regex=r"^m\d\d$")
    pvgis_kwh = atlas_kwh * (pvgis_months.loc["Berlin, Germany"].to_numpy() / monthly_sums(atlas_kwh))[MONTH_OF_HOUR]
    smooth = replace(home.use, steady_kwh=standard_shares(home.clock, 53) * 1000 * USE_MWH, swinging_kwh=None)

    def from_htw(solar_kwh: Array, use: Use) -> Array:
        per_kwp = solar_kwh / solar_kwh.sum() * HTW_KWH_PER_KWP * USE_MWH
        direct = [HourlyFlows.between(per_kwp * kwp, use) for kwp in KWP]
        imports = [[home.settle(flows, size * USE_MWH).imported.sum() for flows in direct] for size in BATTERY_KWH]
        return 100 - np.array(imports) / (10 * USE_MWH) - HTW_PERCENT

    return {
        "Ours, with the atlas's months": from_htw(atlas_kwh, home.use),
        "Ours, with PVGIS's months": from_htw(pvgis_kwh, home.use),
        "The smooth standard profile, with the atlas's months": from_htw(atlas_kwh, smooth),
    }


def section() -> str:
    differences = differences_points()
    summary = table(
        ["Household and sun", "Worst, no battery", "Worst, with battery", f"Cells within {TARGET_POINTS} points"],
        (
            [
                name,
                f"{abs(one[0]).max():.2f}",
                f"{abs(one[1:]).max():.2f}",
                f"{(abs(one) <= TARGET_POINTS).sum()} of {one.size}",
            ]
            for name, one in differences.items()
        ),
    )
    ours = next(iter(differences.values()))
    cells = table(
        ["Battery kWh \\ kWp", *(f"{kwp:g}" for kwp in KWP)],
        (
            [f"{size:g}", *(f"{theirs + gap:.1f} ({signed(gap)})" for theirs, gap in zip(published, gaps, strict=True))]
            for size, published, gaps in zip(BATTERY_KWH, HTW_PERCENT, ours, strict=True)
        ),
    )
    return f"""## Self-sufficiency

Against the table of HTW Berlin's independence calculator, which simulates one German home by the minute (read in public
copies of it). Ours is a Berlin home of {USE_MWH} MWh a year, with the array scaled to their
{HTW_KWH_PER_KWP} kWh/kWp and the {100 * HTW_ROUND_TRIP:.0f} % round trip that their table implies.
The target is {TARGET_POINTS} points. Our household's
irregularity comes from real meter exports; nothing is fitted to this table. With a large array and a battery, winter
decides the result, so the second row shows it with the monthly yields of PVGIS.

{summary}

Our self-sufficiency in % with the atlas's months, and its difference from theirs. Both axes are per MWh of yearly use.

{cells}
"""
