from flask import Blueprint

blueprint = Blueprint("places_api", __name__, url_prefix="/api/v1")
