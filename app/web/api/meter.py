from flask import Blueprint

blueprint = Blueprint("meter_api", __name__, url_prefix="/api/v1")
