from flask import Blueprint

blueprint = Blueprint("labs_api", __name__, url_prefix="/api/v1")
