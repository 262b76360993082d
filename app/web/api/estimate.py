from flask import Blueprint

blueprint = Blueprint("estimate_api", __name__, url_prefix="/api/v1")
