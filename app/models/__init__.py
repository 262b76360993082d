"""The database tables, one module per subject. Importing the package registers them all."""

from app.models import accounts, catalogue, clearness, quotes, satellite, stations

__all__ = ["accounts", "catalogue", "clearness", "quotes", "satellite", "stations"]
