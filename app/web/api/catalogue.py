from flask import Blueprint

blueprint = Blueprint("catalogue_api", __name__, url_prefix="/api/v1")
