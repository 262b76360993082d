"""The stations that ship with the product; scripts/build_stations.py makes their files."""

import gzip
import json
from collections.abc import Iterator
from dataclasses import asdict

from app.extensions import db
from app.models.stations import Station
from app.paths import SEED_DATA
from app.physics.sun import Site
from app.weather.packing import unpack_weather
from app.weather.stations import typical_year_row
from app.weather.year import Provenance, WeatherYear

FOLDER = SEED_DATA / "stations"
# NREL's typical years are mostly modelled, not measured, and end in 2005 or earlier.
UNCERTAINTY_PERCENT = 7.0


def shipped_years() -> Iterator[WeatherYear]:
    for entry in json.loads((FOLDER / "index.json").read_text(encoding="utf-8")):
        provenance = Provenance("station", entry["name"], UNCERTAINTY_PERCENT, entry["credit"])
        series = unpack_weather(gzip.decompress((FOLDER / entry["file"]).read_bytes()))
        yield WeatherYear(Site(**entry["site"]), provenance, sample_minute=30, **series)


def seed_stations() -> None:
    for weather in shipped_years():
        about = weather.provenance
        db.session.add(
            Station(
                name=about.name,
                credit=about.credit,
                uncertainty_percent=about.uncertainty_percent,
                years=[typical_year_row(weather)],
                **asdict(weather.site),
            )
        )
