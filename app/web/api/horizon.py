from flask import Blueprint, request
from typing_extensions import TypedDict

from app.errors import InputError
from app.schema import documented
from app.weather.horizon_file import read_horizon
from app.web.api.endpoint import endpoint

blueprint = Blueprint("horizon_api", __name__, url_prefix="/api/v1")


@documented
class HorizonHeights(TypedDict):
    heights: list[float]
    """Degrees above level, evenly spaced clockwise from north."""


@endpoint(blueprint, "POST", "/horizon", upload=True)
def horizon() -> HorizonHeights:
    """Read a horizon file.

    It takes PVGIS's horizon as JSON or CSV, or a plain list of heights clockwise from north, up to 1 MB.
    The answer is ready to be the `horizon` of an estimate. Nothing is stored.
    """
    if "file" not in request.files:
        raise InputError("file", "Send the horizon file in the multipart field `file`.")
    return {"heights": read_horizon(request.files["file"].read())}
