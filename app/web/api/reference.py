from flask import Blueprint

blueprint = Blueprint("reference_api", __name__, url_prefix="/api/v1")
