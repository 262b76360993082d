"""The sun as a black body, and the measured spectrum of sunlight. Wavelengths are in µm."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from pvlib.spectrum import get_reference_spectra
from scipy.integrate import cumulative_trapezoid

from app.physics.calendar import Array

STEFAN_BOLTZMANN_W_M2_K4 = 5.67e-8
# The square of the sun's radius over its mean distance: how far its surface's power has spread at the Earth.
DILUTION = (6.957e5 / 1.496e8) ** 2
_BAND_EDGES_UM = np.linspace(0.28, 3.0, 273)
WAVELENGTHS_UM = (_BAND_EDGES_UM[:-1] + _BAND_EDGES_UM[1:]) / 2


def black_body_w_m2_um(wavelength_um: ArrayLike, temperature_k: float) -> Array:
    wavelength = np.asarray(wavelength_um)
    return 3.74e8 / (wavelength**5 * np.expm1(14400 / (wavelength * temperature_k)))


def black_body_total_w_m2(temperature_k: float) -> float:
    return STEFAN_BOLTZMANN_W_M2_K4 * temperature_k**4


def black_body_peak_um(temperature_k: float) -> float:
    return 2898 / temperature_k


@cache
def standard_spectrum_w_m2_um(name: str) -> Array:
    """ASTM G173's `extraterrestrial` or `global` spectrum, as means of the bands around WAVELENGTHS_UM."""
    spectrum = get_reference_spectra()[name]
    below_w_m2 = cumulative_trapezoid(spectrum, spectrum.index, initial=0)
    return np.diff(np.interp(_BAND_EDGES_UM * 1000, spectrum.index, below_w_m2)) / np.diff(_BAND_EDGES_UM)
