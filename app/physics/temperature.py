"""Cell temperature in °C, from the light on the plane, the air and the wind."""

from collections.abc import Callable

from pvlib.temperature import noct_sam

from app.physics.calendar import Array
from app.physics.module import Module
from app.physics.power import linear

NOCT_IRRADIANCE_W_M2 = 800
NOCT_AIR_C = 20
ABSORBED_SHARE = 0.9


def noct(poa_w_m2: Array, air_c: Array, wind_m_s: Array | None, module: Module) -> Array:
    return air_c + (module.noct_c - NOCT_AIR_C) / NOCT_IRRADIANCE_W_M2 * poa_w_m2


def noct_efficiency(poa_w_m2: Array, air_c: Array, wind_m_s: Array | None, module: Module) -> Array:
    """Light that becomes power does not heat the cell."""
    return noct(poa_w_m2 * (1 - module.efficiency_percent / 100 / ABSORBED_SHARE), air_c, wind_m_s, module)


def noct_load(poa_w_m2: Array, air_c: Array, wind_m_s: Array | None, module: Module) -> Array:
    """Cooler than `noct` by the power drawn, which is taken at the `noct` temperature."""
    open_circuit_c = noct(poa_w_m2, air_c, wind_m_s, module)
    heat_factor = 1 + module.temp_coefficient_percent / 100 * (module.noct_c - 25)
    noct_power_w = module.noct_power_w or module.power_w * NOCT_IRRADIANCE_W_M2 / 1000 * heat_factor
    load = linear(poa_w_m2, open_circuit_c, module) / noct_power_w
    return (open_circuit_c - 0.25 * (module.noct_c - NOCT_AIR_C) * load).clip(air_c)


def noct_wind(poa_w_m2: Array, air_c: Array, wind_m_s: Array | None, module: Module) -> Array:
    """`noct_efficiency` cooled by the wind, as in NREL's SAM. Without wind data it is `noct_efficiency`."""
    if wind_m_s is None:
        return noct_efficiency(poa_w_m2, air_c, wind_m_s, module)
    cell_c: Array = noct_sam(poa_w_m2, air_c, wind_m_s, module.noct_c, module.efficiency_percent / 100)
    return cell_c


TEMPERATURE_MODELS: dict[str, Callable[[Array, Array, Array | None, Module], Array]] = {
    "noct": noct,
    "noct_efficiency": noct_efficiency,
    "noct_load": noct_load,
    "noct_wind": noct_wind,
}
