from flask import Blueprint

blueprint = Blueprint("atlas_api", __name__, url_prefix="/api/v1")
