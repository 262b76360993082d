from flask import Blueprint, Response, send_file, url_for
from typing_extensions import TypedDict

from app.schema import documented
from app.weather.atlas import CREDIT
from app.weather.atlas_layer import COLOURS, IMAGE_FILE, NORTH, SOUTH
from app.web.api.endpoint import endpoint

blueprint = Blueprint("atlas_api", __name__, url_prefix="/api/v1")

IMAGE_MAX_AGE_SECONDS = 86_400


@documented
class LegendEntry(TypedDict):
    kwh_m2: int
    """The colour holds from this yearly radiation up to the next entry's; the first also holds below."""
    colour: str


@documented
class AtlasLayer(TypedDict):
    image_url: str
    bounds: list[list[float]]
    """The image's corners: [[south, west], [north, east]]."""
    legend: list[LegendEntry]
    credit: str


@endpoint(blueprint, "GET", "/atlas/layer")
def layer() -> AtlasLayer:
    """Describe the world map of yearly radiation on level ground, for use as a Leaflet image overlay."""
    return {
        "image_url": url_for(".layer_image"),
        "bounds": [[SOUTH, -180], [NORTH, 180]],
        "legend": [{"kwh_m2": kwh_m2, "colour": colour} for kwh_m2, colour in COLOURS.items()],
        "credit": CREDIT,
    }


@endpoint(blueprint, "GET", "/atlas/layer.png", media_type="image/png")
def layer_image() -> Response:
    """Get the world map of yearly radiation, in Web Mercator, with a transparent sea."""
    return send_file(IMAGE_FILE, max_age=IMAGE_MAX_AGE_SECONDS)
