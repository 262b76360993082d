from flask import Blueprint

from app.extensions import limiter
from app.schema import Location
from app.weather.providers.download import Download, download_status, start_download
from app.web.api.endpoint import endpoint

blueprint = Blueprint("satellite_api", __name__, url_prefix="/api/v1")


@endpoint(blueprint, "GET", "/satellite")
def status(query: Location) -> Download:
    """Whether a satellite year is stored for a point, or how far its download has come."""
    return download_status(query.latitude, query.longitude)


@endpoint(blueprint, "POST", "/satellite")
@limiter.limit("10 per minute; 60 per day")
def start(body: Location) -> Download:
    """Start to download a typical year for a point.

    Its coordinates, rounded to about 100 m, go to PVGIS, and to NASA POWER if PVGIS has nothing.
    Poll with GET until the state is no longer `running`. Estimates within 2 km then use the year.
    """
    return start_download(body.latitude, body.longitude)
