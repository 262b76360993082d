"""One module's power in W, from the light on its plane and its cell temperature."""

from collections.abc import Callable

import numpy as np

from app.physics.calendar import Array
from app.physics.diode.module_power import diode_power_w
from app.physics.module import Module


def linear(poa_w_m2: Array, cell_temp_c: Array, module: Module) -> Array:
    heat_factor = 1 + module.temp_coefficient_percent / 100 * (cell_temp_c - 25)
    return module.power_w / 1000 * poa_w_m2 * np.maximum(heat_factor, 0)


def log(poa_w_m2: Array, cell_temp_c: Array, module: Module) -> Array:
    """Current and voltage each follow the temperature, and voltage falls with the logarithm of the light."""
    voltage_percent = module.voc_coefficient_percent
    if voltage_percent is None:
        voltage_percent = module.temp_coefficient_percent - module.isc_coefficient_percent
    suns, warming = poa_w_m2 / 1000, cell_temp_c - 25
    current = np.maximum(1 + module.isc_coefficient_percent / 100 * warming, 0)
    voltage = np.maximum(1 + voltage_percent / 100 * warming, 0)
    low_light = np.maximum(1 + module.low_light_factor * np.log(np.maximum(suns, 1e-12)), 0)
    return module.power_w * suns * current * voltage * low_light


POWER_MODELS: dict[str, Callable[[Array, Array, Module], Array]] = {
    "linear": linear,
    "log": log,
    "diode": diode_power_w,
}
