"""Flask extensions, made unbound and attached by the factory."""

from flask import current_app
from flask_login import LoginManager
from flask_sqlalchemy import SQLAlchemy
from flask_wtf import CSRFProtect

from app.models.base import Base
from app.rate_limits import Limiter
from config import Settings

db = SQLAlchemy(model_class=Base)
csrf = CSRFProtect()
limiter = Limiter()
login_manager = LoginManager()


def current_settings() -> Settings:
    settings: Settings = current_app.config["SETTINGS"]
    return settings
