"""One module's power in W, from the light on its plane and its cell temperature."""

from collections.abc import Callable

import numpy as np
from pvlib import pvarray

from app.physics.calendar import Array
from app.physics.diode.module_power import diode_power_w
from app.physics.module import Module

_HULD_FITS = {
    "c-Si": {"cell_type": "csi", "k_version": "pvgis5"},
    "c-Si-2025": {"cell_type": "csi", "k_version": "pvgis6"},
    "CIS": {"cell_type": "cis", "k_version": "pvgis5"},
    "CdTe": {"cell_type": "cdte", "k_version": "pvgis5"},
}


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


def huld(poa_w_m2: Array, cell_temp_c: Array, module: Module) -> Array:
    """PVGIS's model: Huld et al. (2011), fitted to measured modules of each technology."""
    return np.maximum(pvarray.huld(poa_w_m2, cell_temp_c, module.power_w, **_HULD_FITS[module.technology]), 0)


POWER_MODELS: dict[str, Callable[[Array, Array, Module], Array]] = {
    "linear": linear,
    "log": log,
    "huld": huld,
    "diode": diode_power_w,
}
