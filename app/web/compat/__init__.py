from flask import Blueprint

blueprint = Blueprint("compat", __name__)
