"""The calculator's `diode` power model."""

from functools import lru_cache

import numpy as np

from app.errors import InputError
from app.physics.calendar import Array
from app.physics.diode import estimates
from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import Datasheet, NoFit
from app.physics.diode.fits import thermal
from app.physics.diode.translation import general
from app.physics.module import Module

# A present-day module of 108 half cells, for a request that gives the power alone.
TYPICAL_VMP_V = 33.0
TYPICAL_VMP_SHARE = 0.835
TYPICAL_IMP_SHARE = 0.945
MAX_POWER_MISMATCH = 0.05
# Below this the power is taken to fall in proportion to the light.
DIMMEST_W_M2 = 1.0


def diode_power_w(poa_w_m2: Array, cell_temp_c: Array, module: Module) -> Array:
    """One module at its maximum power point, scaled to give exactly `power_w` at standard conditions."""
    solved_w_m2 = np.maximum(poa_w_m2, DIMMEST_W_M2)
    try:
        sheet, fitted = _fit(module)
        power_w = general(fitted, sheet, solved_w_m2, cell_temp_c).max_power_w()
    except NoFit as error:
        raise InputError("module", f"The diode model cannot be used for this module. {error}") from None
    return power_w * (poa_w_m2 / solved_w_m2) * (module.power_w / sheet.power_w)


@lru_cache(maxsize=256)
def _fit(module: Module) -> tuple[Datasheet, Circuit]:
    sheet = datasheet_of(module)
    return sheet, thermal(sheet)


def datasheet_of(module: Module) -> Datasheet:
    """Missing voltages and currents follow from the given ones, the power, and a typical module's proportions."""
    vmp_v = module.vmp_v or (module.voc_v and module.voc_v * TYPICAL_VMP_SHARE)
    imp_a = module.imp_a or (module.isc_a and module.isc_a * TYPICAL_IMP_SHARE)
    vmp_v = vmp_v or (module.power_w / imp_a if imp_a else TYPICAL_VMP_V)
    imp_a = imp_a or module.power_w / vmp_v
    if module.vmp_v and module.imp_a and abs(vmp_v * imp_a / module.power_w - 1) > MAX_POWER_MISMATCH:
        raise NoFit(
            "power_w", f"Vmp × Imp is {vmp_v * imp_a:.0f} W, but the panel's power is given as {module.power_w:g} W."
        )
    return estimates.datasheet(
        module.voc_v or vmp_v / TYPICAL_VMP_SHARE,
        module.isc_a or imp_a / TYPICAL_IMP_SHARE,
        vmp_v,
        imp_a,
        module.cells,
        module.temp_coefficient_percent,
        module.voc_coefficient_percent,
        module.isc_coefficient_percent,
    )
