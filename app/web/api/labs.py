from flask import Blueprint, request

from app.errors import InputError
from app.extensions import limiter
from app.labs.module import curves, fitting, measurements, shading, upload
from app.labs.module.request import CurvesRequest, ErrorsRequest, FitRequest, ShadeRequest
from app.labs.sky import clearness_year, day, light, outlook
from app.web.api.endpoint import endpoint

blueprint = Blueprint("labs_api", __name__, url_prefix="/api/v1")


@endpoint(blueprint, "POST", "/diode/fit")
def diode_fit(body: FitRequest) -> fitting.Fit:
    """Fit the single-diode model to a datasheet by one method.

    A fit that is not physical is answered, and marked. A method with no solution gets 422.
    """
    return fitting.fit(body)


@endpoint(blueprint, "POST", "/diode/curves")
def diode_curves(body: CurvesRequest) -> curves.Comparison:
    """Compare all fitting methods: their parameters, errors and curves in any light, temperature and wiring."""
    return curves.compare(body)


@endpoint(blueprint, "POST", "/diode/shade")
def diode_shade(body: ShadeRequest) -> shading.Shaded:
    """One module's curve with some cells in shade, with and without bypass diodes."""
    return shading.shade(body)


@endpoint(blueprint, "POST", "/diode/points", upload=True)
@limiter.limit("30/minute")
def diode_points() -> upload.MeasuredPoints:
    """Read measured points from a CSV or .xlsx table of up to 2 MB. Nothing is stored.

    It has a column of voltage, and one or more of current, load, irradiance and cell temperature.
    """
    if "file" not in request.files:
        raise InputError("file", "Choose a file.")
    return upload.read_points(request.files["file"].read())


@endpoint(blueprint, "POST", "/diode/errors")
def diode_errors(body: ErrorsRequest) -> measurements.MeasuredErrors:
    """Each fitting method's error on measured points."""
    return measurements.errors(body)


@endpoint(blueprint, "POST", "/sky/day")
def sky_day(body: day.DayRequest) -> day.SkyDay:
    """The sun's path and times on a date, and a cloudless day on a fixed plane and two trackers."""
    return day.sky_day(body)


@endpoint(blueprint, "GET", "/sky/spectrum")
def sky_spectrum(query: light.SpectrumQuery) -> light.Spectrum:
    """A black body's spectrum beside the standard solar spectra."""
    return light.spectra(query)


@endpoint(blueprint, "GET", "/sky/outlook")
def sky_outlook(query: outlook.OutlookQuery) -> outlook.Outlook:
    """A station's autocorrelation and AR model, and the outlook for the days after its record."""
    return outlook.station_outlook(query)


@endpoint(blueprint, "GET", "/sky/clearness-models")
def sky_clearness_models() -> clearness_year.ClearnessModels:
    """The regional Fourier clearness models: India's, and those that an admin fitted."""
    return clearness_year.list_models()


@endpoint(blueprint, "POST", "/sky/clearness")
def sky_clearness(body: day.PlaneRequest) -> clearness_year.ClearnessYear:
    """A regional clearness model's daily radiation on a plane. Outside every model's region it answers 422."""
    return clearness_year.clearness_year(body)
