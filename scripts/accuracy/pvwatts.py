"""Our chain against PySAM's PVWatts v8, on the same weather."""

from dataclasses import replace

from app.estimate.simulation import Simulation
from app.schema import Location
from app.weather.year import WeatherYear
from app.web.compat.pvwatts_design import PvwattsQuery
from benchmarks.harness import pvwatts
from scripts.accuracy.reference import reference_years
from scripts.accuracy.tables import error_percent, signed, table, verdict

TARGET_PERCENT = 3


def errors_percent(weather: WeatherYear) -> dict[str, float]:
    """Our yearly AC energy less PVWatts's, for a roof at 35° towards the equator."""
    site, sky = weather.site, weather.sky()
    design = {
        "system_capacity": 1,
        "array_type": 1,
        "tilt": 35,
        "azimuth": 180 if site.latitude > 0 else 0,
        "losses": 14,
    }

    def their_kwh(year: WeatherYear) -> float:
        peer = pvwatts(year, **design)
        peer.execute()
        return float(peer.Outputs.ac_annual)

    alike = PvwattsQuery.model_validate(design | {"module_type": 0}).design(
        Location(latitude=site.latitude, longitude=site.longitude)
    )
    plain = alike.model_copy(
        update={"temperature_model": "noct", "module": alike.module.model_copy(update={"noct_c": 45})}
    )
    alike_kwh, plain_kwh = (Simulation(request, weather).production.energy_kwh for request in (alike, plain))
    same_light_kwh = their_kwh(replace(weather, dni_w_m2=sky.spread(sky.parts.dni), dhi_w_m2=sky.spread(sky.parts.dhi)))
    return {
        "alike": float(error_percent(alike_kwh, same_light_kwh)),
        "raw": float(error_percent(alike_kwh, their_kwh(weather))),
        "plain": float(error_percent(plain_kwh, same_light_kwh)),
    }


def section() -> str:
    errors = {name: errors_percent(weather) for name, weather in reference_years().items()}
    rows = table(
        ["Year", "Set up alike %", "PVWatts on the file's own beam %", "Our default `noct` %"],
        ([name, *map(signed, row.values())] for name, row in errors.items()),
    )
    worst = {column: max(abs(row[column]) for row in errors.values()) for column in ("alike", "raw")}
    return f"""## The same weather through PVWatts v8

Yearly AC energy under Perez, against PySAM's PVWatts v8: a standard module on a roof at 35°, 14 % loss, DC/AC 1.2.
Set up alike, both get the same beam and diffuse light, and ours uses `noct_wind`. The worst year then differs by
{verdict(worst["alike"], TARGET_PERCENT)}.

PVWatts trusts a file's beam even where it contradicts the file's GHI, as on Brisbane's mornings; we split GHI anew in
those hours. With PVWatts on the untouched file the worst is {verdict(worst["raw"], TARGET_PERCENT)}.
The default `noct` formula knows no wind, so it is cautious at windy sites.

{rows}
"""
