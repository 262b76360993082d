from flask import Blueprint

blueprint = Blueprint("labs", __name__)
