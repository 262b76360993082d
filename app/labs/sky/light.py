"""The spectrum of a black body beside that of sunlight."""

from typing import Annotated

from pydantic import Field
from typing_extensions import TypedDict

from app.physics import spectrum
from app.schema import Schema, documented


class SpectrumQuery(Schema):
    temperature_k: Annotated[float, Field(ge=1000, le=20_000)] = 5800


@documented
class Spectrum(TypedDict):
    wavelength_um: list[float]
    black_body_w_m2_um: list[float]
    """Of a body with the sun's size, at the sun's distance."""
    above_air_w_m2_um: list[float]
    """ASTM G173, extraterrestrial."""
    ground_w_m2_um: list[float]
    """ASTM G173, global at air mass 1.5: the light in which modules are rated."""
    peak_um: float
    surface_w_m2: float
    at_earth_w_m2: float


def spectra(query: SpectrumQuery) -> Spectrum:
    black_body = spectrum.black_body_w_m2_um(spectrum.WAVELENGTHS_UM, query.temperature_k) * spectrum.DILUTION
    surface_w_m2 = spectrum.black_body_total_w_m2(query.temperature_k)
    return {
        "wavelength_um": spectrum.WAVELENGTHS_UM.round(3).tolist(),
        "black_body_w_m2_um": black_body.round(2).tolist(),
        "above_air_w_m2_um": spectrum.standard_spectrum_w_m2_um("extraterrestrial").round(2).tolist(),
        "ground_w_m2_um": spectrum.standard_spectrum_w_m2_um("global").round(2).tolist(),
        "peak_um": spectrum.black_body_peak_um(query.temperature_k),
        "surface_w_m2": surface_w_m2,
        "at_earth_w_m2": surface_w_m2 * spectrum.DILUTION,
    }
