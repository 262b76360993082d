"""A simulation hour by hour: mean days for charts, and the whole year as CSV."""

from typing import cast

import numpy as np
import pandas as pd

from app.estimate.answer import DayHours, Days
from app.estimate.simulation import Simulation
from app.physics.calendar import MONTH_OF_DAY, REFERENCE_YEAR, Array
from app.physics.clear_sky import clear_sky_on_plane

_JUNE_TO_AUGUST = np.isin(MONTH_OF_DAY, (5, 6, 7)).astype(float)
_DECEMBER_TO_FEBRUARY = np.isin(MONTH_OF_DAY, (11, 0, 1)).astype(float)


def hourly_series(simulation: Simulation) -> dict[str, Array]:
    """8760 values under each key of DayHours."""
    scene, production, flows = simulation.scene, simulation.production, simulation.flows
    sky = scene.sky
    clear_w_m2 = [
        clear_sky_on_plane(sky.day, sky.sun, face.plane.tilt, face.plane.azimuth, scene.albedo).total_w_m2
        for face in production.faces
    ]
    return {
        "ghi_w_m2": scene.weather.ghi_w_m2,
        "poa_w_m2": sky.spread(production.poa_w_m2),
        "clear_sky_w_m2": sky.spread(production.blend(clear_w_m2)),
        "air_temp_c": scene.weather.air_temp_c,
        "module_temp_c": production.hourly_cell_temp_c,
        "power_w": flows.solar * 1000,
        "use_w": flows.use * 1000,
        "direct_w": flows.direct * 1000,
        "battery_in_w": flows.battery_in * 1000,
        "battery_out_w": flows.battery_out * 1000,
        "import_w": flows.imported * 1000,
        "export_w": flows.exported * 1000,
    }


def mean_days(simulation: Simulation) -> Days:
    series = hourly_series(simulation)

    def mean_day(days: Array) -> DayHours:
        weights = days / days.sum()
        return cast(DayHours, {name: (weights @ hours.reshape(365, 24)).tolist() for name, hours in series.items()})

    seasons = (_JUNE_TO_AUGUST, _DECEMBER_TO_FEBRUARY)
    summer, winter = seasons if simulation.scene.site.latitude >= 0 else reversed(seasons)
    return {"period": mean_day(simulation.scene.period_days), "summer": mean_day(summer), "winter": mean_day(winter)}


def hourly_csv(simulation: Simulation) -> str:
    """One row for each hour of the period, stamped at its start with the standard time's offset."""
    offset_minutes = round(simulation.scene.site.utc_offset_hours * 60)
    offset = f"{'-' if offset_minutes < 0 else '+'}{abs(offset_minutes) // 60:02}:{abs(offset_minutes) % 60:02}"
    starts = np.arange(f"{REFERENCE_YEAR}-01-01T00:00", f"{REFERENCE_YEAR + 1}-01-01T00:00", 60, dtype="datetime64[m]")
    series = hourly_series(simulation) | {"curtailed_w": simulation.flows.curtailed * 1000}
    table = pd.DataFrame(series, index=np.char.add(starts.astype(str), offset)).round(2)
    text: str = table[np.repeat(simulation.scene.period_days > 0, 24)].to_csv(
        index_label="hour_start", lineterminator="\n"
    )
    return text
