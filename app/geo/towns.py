"""The world's towns, offline. scripts/build_places.py makes their file.

They stay in a few arrays and one string: an object for each would cost a worker ten times the memory.
"""

import json
import math
import re
from dataclasses import dataclass
from functools import cache
from threading import Lock
from typing import Any

import numpy as np
from anyascii import anyascii
from numpy.typing import NDArray
from typing_extensions import TypedDict

from app.geo.distance import distance_km
from app.paths import SEED_DATA
from app.schema import documented

FILE = SEED_DATA / "places" / "towns.npz"
UNITS_PER_DEGREE = 1000
_LABEL_COLUMNS, _LABEL_ROWS = 12, 10
_CAPITAL_WEIGHT = 3  # Suva is smaller than its suburb
_LOADING = Lock()


@documented
class Place(TypedDict):
    name: str
    detail: str
    """Where it lies, ending with the country."""
    latitude: float
    longitude: float


class Town(Place):
    population: int


@dataclass(frozen=True)
class Gazetteer:
    # A line for each town: "Pärnu\t|parnu|,pernau|,pjarnu|", its own search key and then its other names'.
    lines: bytes
    line_starts: NDArray[np.intp]
    latitude: NDArray[np.float32]
    longitude: NDArray[np.float32]
    population: NDArray[np.int32]
    is_capital: NDArray[np.bool_]
    region: NDArray[np.uint16]
    # For each region: its name, its country's name, and the codes of both.
    regions: list[list[str]]

    def town(self, index: int | np.intp) -> Town:
        start = self.line_starts[index]
        name = self.lines[start : self.lines.index(b"\t", start)].decode()
        region, country, *_codes = self.regions[self.region[index]]
        return {
            "name": name,
            "detail": f"{region}, {country}" if region not in ("", name, country) else country,
            "latitude": round(float(self.latitude[index]), 3),
            "longitude": round(float(self.longitude[index]), 3),
            "population": int(self.population[index]),
        }


def search_key(text: str) -> str:
    """What is left of a name without case, accents, script, spaces and punctuation."""
    return re.sub("[^a-z0-9]", "", anyascii(text).lower())


def gazetteer() -> Gazetteer:
    with _LOADING:  # a page's first requests come together, and each would unpack its own copy
        return _load()


@cache
def _load() -> Gazetteer:
    with np.load(FILE) as stored:
        lines = stored["lines"].tobytes()
        ends = np.flatnonzero(np.frombuffer(lines, np.uint8) == ord("\n"))
        return Gazetteer(
            lines=lines,
            line_starts=np.concatenate([[0], ends[:-1] + 1]),
            latitude=_degrees(stored["latitude_steps"]),
            longitude=_degrees(stored["longitude_steps"]),
            population=stored["population"],
            is_capital=stored["is_capital"],
            region=stored["region"],
            regions=json.loads(stored["regions"].tobytes()),
        )


def _degrees(steps: NDArray[Any]) -> NDArray[np.float32]:
    return (np.cumsum(steps) / UNITS_PER_DEGREE).astype(np.float32)


def nearest_town(latitude: float, longitude: float) -> tuple[Town, float]:
    """The town, and how many kilometres away it is."""
    towns = gazetteer()
    across = np.abs(towns.longitude - longitude)
    across = np.minimum(across, 360 - across) * math.cos(math.radians(latitude))
    town = towns.town(np.argmin((towns.latitude - latitude) ** 2 + across**2))
    return town, distance_km(latitude, longitude, town["latitude"], town["longitude"])


def towns_in_view(south: float, west: float, north: float, east: float) -> list[Town]:
    """The main town of each cell of a grid over the view, largest first, so that thin country has names too.

    `east` may pass 180 and `west` -180, as on a map that wraps.
    """
    towns = gazetteer()
    width = min(east - west, 360)
    inside = np.flatnonzero((towns.latitude >= south) & (towns.latitude <= north))
    inside = inside[(towns.longitude[inside] - west) % 360 <= width]
    weight = towns.population[inside] * np.where(towns.is_capital[inside], _CAPITAL_WEIGHT, 1)
    inside = inside[np.argsort(-weight, kind="stable")]
    row = _grid_cell(towns.latitude[inside] + 90, (north - south) / _LABEL_ROWS)
    column = _grid_cell(towns.longitude[inside] + 180, width / _LABEL_COLUMNS)
    _, firsts = np.unique(row << 32 | column, return_index=True)
    return [towns.town(index) for index in inside[np.sort(firsts)]]


def _grid_cell(degrees: NDArray[Any], wanted_size: float) -> NDArray[np.int64]:
    # Sizes are powers of two, so the grid and its names stay put while the map is dragged.
    size = 2.0 ** math.floor(math.log2(max(wanted_size, 1 / UNITS_PER_DEGREE)))
    return (degrees // size).astype(np.int64)
