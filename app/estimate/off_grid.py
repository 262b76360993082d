"""A system with no grid: sized on the worst day, then tried on the whole year."""

import math
from itertools import groupby

import numpy as np
from scipy.ndimage import uniform_filter1d

from app.errors import InputError
from app.estimate.answer import OffGrid
from app.estimate.home import Home
from app.estimate.production import FaceYield, Production
from app.estimate.request import MAX_MODULES, Inverter, OffGridRequest
from app.estimate.scene import Scene
from app.estimate.sizing import DARK_DAY_KWH_M2
from app.household.flows import HourlyFlows, Use
from app.labs.clearness import daily_poa_kwh_m2
from app.physics.calendar import Array, monthly_sums
from app.physics.sizing import modules_needed
from app.schema import Notice

SMOOTHING_DAYS = 31
INVERTER_MARGIN = 1.25
INVERTER_SURGE = 2.0  # what an off-grid inverter gives for a few seconds, over its rating


def _smooth_days(hourly: Array) -> Array:
    """Daily sums as a running monthly mean: single dark days are the battery's job."""
    return np.maximum(uniform_filter1d(hourly.reshape(365, 24).sum(axis=1), SMOOTHING_DAYS, mode="wrap"), 0)


def off_grid(asked: OffGridRequest) -> OffGrid:
    request, backup = asked.model_copy(update={"inverter": Inverter()}), asked.off_grid
    scene = Scene(request)
    face = FaceYield(scene, request, request.faces[0], request.model)
    use = Home(request, scene.weather).use
    use_kwh = use.total_kwh
    one_module = Production(scene, request, [face], [1])

    weather_kwh_m2 = _smooth_days(scene.sky.spread(face.poa_w_m2)) / 1000
    source_name, daily_kwh_m2 = _radiation_curve(request, face, weather_kwh_m2)
    worst = int(daily_kwh_m2.argmin())
    use_day_kwh = float(_smooth_days(use_kwh)[worst])
    round_trip = request.battery.round_trip_percent / 100
    # A module's energy per kWh/m² in that season, all of it taken through the battery.
    module_m2 = _smooth_days(one_module.hourly_kwh)[worst] / max(weather_kwh_m2[worst], 1e-9) * round_trip
    modules = modules_needed(use_day_kwh, float(module_m2 * daily_kwh_m2[worst]), MAX_MODULES)
    if modules is None or daily_kwh_m2[worst] < DARK_DAY_KWH_M2:
        raise InputError(
            "off_grid", "For weeks the panels give next to nothing here. Off the grid you need a generator or wind too."
        )

    usable_kwh = backup.autonomy_days * use_day_kwh
    peak_kw = max(backup.peak_load_kw, float(use.steady_kwh.max()))  # a car or a meter may show more
    inverter_kw = math.ceil(10 * max(INVERTER_MARGIN * peak_kw, backup.starting_load_kw / INVERTER_SURGE)) / 10
    hourly_use = Use(use_kwh)  # the inverter is sized for the peaks within an hour
    flows = HourlyFlows.between(one_module.hourly_kwh * modules, hourly_use)
    unserved_kwh = flows.with_battery(hourly_use, usable_kwh, request.battery.power_kw or math.inf, round_trip).imported
    without_power = unserved_kwh > 1e-6
    return {
        "worst_day": worst + 1,
        "worst_day_kwh_m2": float(daily_kwh_m2[worst]),
        "source_name": source_name,
        "use_day_kwh": use_day_kwh,
        "modules": modules,
        "array_kwp": modules * one_module.array_kwp,
        "battery_usable_kwh": usable_kwh,
        "battery_nominal_kwh": usable_kwh * 100 / backup.depth_of_discharge_percent,
        "inverter_kw": inverter_kw,
        "hours_without_power": int(without_power.sum()),
        "monthly_hours_without_power": monthly_sums(without_power.astype(float)).astype(int).tolist(),
        "longest_outage_hours": _longest_run(without_power.tolist()),
        "unserved_kwh": float(unserved_kwh.sum()),
        "daily_poa_kwh_m2": daily_kwh_m2.round(3).tolist(),
        "warnings": _notices(face, modules, float(flows.solar.sum()), float(use_kwh.sum())),
    }


def _radiation_curve(request: OffGridRequest, face: FaceYield, weather_kwh_m2: Array) -> tuple[str, Array]:
    if request.off_grid.source == "weather":
        return face.scene.weather.provenance.name, weather_kwh_m2
    if face.face.mount != "fixed" or face.scene.shade:
        raise InputError("off_grid.source", "The clearness model knows only fixed planes without shade.")
    where = request.location
    name, daily_kwh_m2 = daily_poa_kwh_m2(where.latitude, where.longitude, face.face.tilt, face.azimuth, request.albedo)
    return name, np.asarray(daily_kwh_m2)


def _longest_run(flags: list[bool]) -> int:
    """The year repeats, so a run may cross New Year."""
    longest = max((len(list(run)) for is_set, run in groupby(flags * 2) if is_set), default=0)
    return min(longest, len(flags))


def _notices(face: FaceYield, modules: int, energy_kwh: float, use_kwh: float) -> list[Notice]:
    found: list[Notice] = [
        {
            "code": "typical_year",
            "message": "The worst day is a monthly mean, and the year a typical one. A dull year has more outages.",
        }
    ]
    if face.modules_that_fit is not None and modules > face.modules_that_fit:
        message = f"Only {face.modules_that_fit} of these {modules} panels fit on the first face."
        found.append({"code": "too_many_modules", "message": message})
    if energy_kwh > 3 * use_kwh:
        message = (
            "Most of the year's energy goes unused. A smaller array with a generator for the dark weeks costs less."
        )
        found.append({"code": "mostly_unused", "message": message})
    return found
