from flask import Blueprint

blueprint = Blueprint("satellite_api", __name__, url_prefix="/api/v1")
