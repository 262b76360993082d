"""The calculator's own endpoints."""

import json

from flask import Blueprint, Response
from typing_extensions import TypedDict

from app.estimate import planes as light
from app.estimate.advice import advice as find_best_system
from app.estimate.answer import Advice, Estimate, OffGrid, Planes, Skyline
from app.estimate.batch import Batch, BatchRequest, try_estimate
from app.estimate.hours import hourly_csv
from app.estimate.off_grid import off_grid as size_off_grid
from app.estimate.pipeline import estimate as run_estimate
from app.estimate.request import EstimateRequest, LightRequest, OffGridRequest
from app.estimate.simulation import Simulation
from app.extensions import limiter
from app.money.defaults import ENGLISH, rates_per_euro
from app.weather.stations import offered_stations
from app.web.api.endpoint import endpoint

blueprint = Blueprint("estimate_api", __name__, url_prefix="/api/v1")


class StationEntry(TypedDict):
    id: int
    name: str
    latitude: float
    longitude: float


class Stations(TypedDict):
    stations: list[StationEntry]


class CurrencyEntry(TypedDict):
    code: str
    name: str


class Currencies(TypedDict):
    currencies: list[CurrencyEntry]


@endpoint(blueprint, "POST", "/estimate")
def estimate(body: EstimateRequest) -> Estimate:
    """Estimate a system's energy and money. Only `location` is needed."""
    return run_estimate(body)


@endpoint(blueprint, "POST", "/estimate/hourly.csv", media_type="text/csv")
@limiter.limit("120/minute")
def estimate_hours(body: EstimateRequest) -> Response:
    """The same estimate hour by hour. Rows are means, stamped at the hour's start in standard time."""
    headers = {"Content-Disposition": "attachment; filename=olmo-pv-hours.csv"}
    return Response(hourly_csv(Simulation(body)), mimetype="text/csv", headers=headers)


@endpoint(blueprint, "POST", "/estimate/batch")
@limiter.limit("20/minute")
def estimate_batch(body: BatchRequest) -> Batch:
    """Many estimates at once. Each gets an answer or its own errors, in the order asked."""
    return {"results": [try_estimate(json.dumps(request)) for request in body.requests]}


@endpoint(blueprint, "POST", "/planes")
@limiter.limit("1200/minute")
def planes(body: LightRequest) -> Planes:
    """The radiation on 684 planes, and the best plane."""
    return light.planes(body)


@endpoint(blueprint, "POST", "/skyline")
def skyline(body: LightRequest) -> Skyline:
    """The skyline that a horizon and its obstacles make, with the sun's paths."""
    return light.skyline(body)


@endpoint(blueprint, "POST", "/advice")
@limiter.limit("120/minute")
def advice(body: EstimateRequest) -> Advice:
    """Find the module count and battery size with the highest net present value."""
    return find_best_system(body)


@endpoint(blueprint, "POST", "/off-grid")
def off_grid(body: OffGridRequest) -> OffGrid:
    """Size a system with no grid, and count the hours without power in a typical year."""
    return size_off_grid(body)


@endpoint(blueprint, "GET", "/stations")
def stations() -> Stations:
    """The weather stations that an estimate can use."""
    return {
        "stations": [
            {"id": one.id, "name": one.name, "latitude": one.latitude, "longitude": one.longitude}
            for one in offered_stations()
        ]
    }


@endpoint(blueprint, "GET", "/currencies")
def currencies() -> Currencies:
    """The currencies that have default prices."""
    return {"currencies": [{"code": code, "name": ENGLISH.currencies[code]} for code in sorted(rates_per_euro())]}
