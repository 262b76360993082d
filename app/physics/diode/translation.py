"""From a circuit fitted at 1000 W/m² and 25 °C to the circuit in other light and at other temperatures."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import STC_C, STC_K, STC_W_M2, Datasheet, NoFit
from app.physics.diode.fits import thermal_a_v

# Where the power is made to agree with the datasheet's coefficient: a usual cell temperature in sunshine.
MATCHED_AT_C = 50.0
MAX_IDEALITY_DRIFT_PER_K = 0.025


class LightLaw(NamedTuple):
    """With g = G/1000: Rsh ∝ g^−shunt, Rs ∝ g^−series, and Voc changes by voltage × `thermal_a_v` × ln g."""

    shunt: float
    series: float
    voltage: float


# Least squares on the crystalline modules that Sandia measured outdoors; scripts/accuracy/diode_fits.py repeats it.
# De Soto's law is (1, 0, 1).
SANDIA_LAW = LightLaw(shunt=0.83, series=0.48, voltage=1.36)


def general(
    fitted: Circuit, sheet: Datasheet, poa_w_m2: ArrayLike, cell_temp_c: ArrayLike, law: LightLaw = SANDIA_LAW
) -> Circuit:
    """Follows all of the datasheet's temperature coefficients. The light must be above zero."""
    return _general(fitted, sheet, poa_w_m2, cell_temp_c, law, _ideality_drift_per_k(fitted, sheet))


def _general(
    fitted: Circuit, sheet: Datasheet, poa_w_m2: ArrayLike, cell_temp_c: ArrayLike, law: LightLaw, drift_per_k: float
) -> Circuit:
    light, warming_k = np.asarray(poa_w_m2) / STC_W_M2, np.asarray(cell_temp_c) - STC_C
    log_light, kelvin_ratio = np.log(light), 1 + warming_k / STC_K
    a_v = fitted.a_v * kelvin_ratio * np.exp(drift_per_k * warming_k)
    full_sun_a = fitted.iph_a * (1 + sheet.isc_a_per_k / sheet.isc_a * warming_k)
    full_sun_voc_v = sheet.voc_v + sheet.voc_v_per_k * warming_k
    voc_v = full_sun_voc_v + law.voltage * thermal_a_v(sheet) * kelvin_ratio * log_light
    # The bounds only keep the numbers finite far outside any real module's conditions.
    open_diode_a = np.maximum(full_sun_a - full_sun_voc_v / fitted.rsh_ohm, 1e-6 * fitted.iph_a) * light
    return Circuit(
        iph_a=full_sun_a * light,
        i0_a=open_diode_a / np.expm1(np.clip(voc_v / a_v, 0.1, 600)),
        rs_ohm=fitted.rs_ohm * np.exp(-law.series * log_light),
        rsh_ohm=fitted.rsh_ohm * np.exp(-law.shunt * log_light),
        a_v=a_v,
    )


@lru_cache(maxsize=256)
def _ideality_drift_per_k(fitted: Circuit, sheet: Datasheet) -> float:
    """Voc and Isc follow their own coefficients, so the knee's shape must make up the power's (as in PVsyst)."""
    if sheet.power_per_k is None:
        return 0.0
    wanted_w = fitted.max_power_w() * (1 + sheet.power_per_k * (MATCHED_AT_C - STC_C))

    def excess_w(drift_per_k: float) -> float:
        return float(_general(fitted, sheet, STC_W_M2, MATCHED_AT_C, SANDIA_LAW, drift_per_k).max_power_w() - wanted_w)

    try:
        return brentq(excess_w, -MAX_IDEALITY_DRIFT_PER_K, MAX_IDEALITY_DRIFT_PER_K, xtol=1e-7)
    except ValueError:
        raise NoFit(
            "temp_coefficient_percent",
            "The temperature coefficients of power, voltage and current contradict each other. "
            "That of power is usually about a third larger than that of voltage.",
        ) from None


def celik(fitted: Circuit, sheet: Datasheet, poa_w_m2: ArrayLike, cell_temp_c: ArrayLike) -> Circuit:
    return _with_constant_rsc(fitted, sheet, poa_w_m2, cell_temp_c, None)


def kc175(fitted: Circuit, sheet: Datasheet, poa_w_m2: ArrayLike, cell_temp_c: ArrayLike) -> Circuit:
    """k = 1/a³ was fitted to one Kyocera KC175. It has no physical basis, and fails on other modules."""
    return _with_constant_rsc(fitted, sheet, poa_w_m2, cell_temp_c, fitted.a_v**-3)


def _with_constant_rsc(
    fitted: Circuit, sheet: Datasheet, poa_w_m2: ArrayLike, cell_temp_c: ArrayLike, k_v: float | None
) -> Circuit:
    """I = Isc − V/Rsc − (Isc − Voc/Rsc) exp((V + I Rs − Voc)/a), where Voc changes by k ln g; None takes k = a."""
    light, warming_k = np.asarray(poa_w_m2) / STC_W_M2, np.asarray(cell_temp_c) - STC_C
    kelvin_ratio = 1 + warming_k / STC_K
    a_v, rs_ohm = fitted.a_v * kelvin_ratio, fitted.rs_ohm / (light * kelvin_ratio)
    isc_a = sheet.isc_a * light + sheet.isc_a_per_k * warming_k
    voc_v = sheet.voc_v + sheet.voc_v_per_k * warming_k + (a_v if k_v is None else k_v) * np.log(light)
    rsc_ohm = fitted.rs_ohm + fitted.rsh_ohm
    open_diode_a, gain = isc_a - voc_v / rsc_ohm, 1 / (1 - rs_ohm / rsc_ohm)  # gain is Rsc/Rsh
    if np.any((voc_v <= 0) | (open_diode_a <= 0) | (gain <= 0)):
        raise NoFit("translation", "This translation gives no curve in such light. Take the calculator's.")
    i0_a = gain * open_diode_a * np.exp(-voc_v / a_v)
    return Circuit(gain * isc_a - i0_a, i0_a, rs_ohm, rsc_ohm - rs_ohm, a_v)


Translation = Callable[[Circuit, Datasheet, ArrayLike, ArrayLike], Circuit]
TRANSLATIONS: dict[str, Translation] = {"general": general, "celik": celik, "kc175": kc175}
