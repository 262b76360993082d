from typing import Annotated, Self

from flask import Blueprint
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from app.extensions import current_settings, limiter
from app.geo import addresses
from app.geo.town_search import FoundTown, Slip, find_towns, likely_slip
from app.geo.towns import Place, Town, nearest_town, towns_in_view
from app.online.fetch import ServiceError
from app.schema import Latitude, Location, Notice, Schema, documented
from app.web.api.endpoint import endpoint

blueprint = Blueprint("places_api", __name__, url_prefix="/api/v1")

UnwrappedLongitude = Annotated[float, Field(ge=-540, le=540, description="May pass the date line, as 190 for -170.")]


class TownSearch(Schema):
    q: Annotated[str, Field(max_length=200)]
    """A name or its start, in any case and with or without accents; a region or country may follow."""
    limit: Annotated[int, Field(ge=1, le=50)] = 8


class AddressSearch(Schema):
    q: Annotated[str, Field(max_length=200)]


class View(Schema):
    south: Latitude
    west: UnwrappedLongitude
    north: Latitude
    east: UnwrappedLongitude

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.south > self.north or self.west > self.east:
            raise ValueError("South must not be above north, nor west above east.")
        return self


class FoundTowns(TypedDict):
    places: list[FoundTown]


class TownsInView(TypedDict):
    places: list[Town]


@documented
class FoundAddresses(TypedDict):
    places: list[Place]
    credit: str
    problem: Notice | None
    """Why there was no search: `offline`, `busy` (ask again in a second) or `failed`."""


@documented
class Surroundings(TypedDict):
    town: Town
    distance_km: float
    slip: Slip | None
    """For a remote point: swapping its coordinates, or changing a sign, would put it in this town."""


@endpoint(blueprint, "GET", "/places")
@limiter.limit("300 per minute")
def search(query: TownSearch) -> FoundTowns:
    """Find towns by name, best first. Works offline, on GeoNames data (CC BY 4.0)."""
    return {"places": find_towns(query.q, query.limit)}


@endpoint(blueprint, "GET", "/places/in-view")
def in_view(query: View) -> TownsInView:
    """Towns to label a map with: spread over the view, the most important first."""
    return {"places": towns_in_view(query.south, query.west, query.north, query.east)}


@endpoint(blueprint, "GET", "/places/nearest")
def nearest(query: Location) -> Surroundings:
    """The town nearest to a point, and whether the coordinates look mistyped."""
    town, distance_km = nearest_town(query.latitude, query.longitude)
    return {"town": town, "distance_km": round(distance_km, 1), "slip": likely_slip(query.latitude, query.longitude)}


@endpoint(blueprint, "POST", "/places/addresses")
@limiter.limit("20 per minute; 300 per day")
def search_addresses(body: AddressSearch) -> FoundAddresses:
    """Find a street address. The text goes to this server's Photon service, so do not call it on each keystroke.

    It is a POST to keep people's addresses out of access logs.
    """
    answer: FoundAddresses = {"places": [], "credit": addresses.CREDIT, "problem": None}
    if current_settings().offline:
        answer["problem"] = {"code": "offline", "message": "This server works offline, so it finds only towns."}
    elif body.q.strip():
        try:
            answer["places"] = addresses.find_addresses(body.q)
        except ServiceError as error:
            code = "busy" if isinstance(error, addresses.Throttled) else "failed"
            answer["problem"] = {"code": code, "message": str(error)}
    return answer
