"""Finding a town by its name, and spotting a slip in typed coordinates."""

import re
from functools import cache
from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from app.geo.towns import Town, gazetteer, nearest_town, search_key
from app.schema import documented

SHORTEST_KEY = 2
MAX_WORDS = 8
MAX_PIECES = 4
# A match counts for its town's population times this, by (own name, whole name). So "Cologne" is Köln before
# the Italian village, and "Bern" is Bern before Bernau.
_WEIGHTS = np.array([[0.0005, 0.1], [0.02, 1.0]])
_UNKNOWN_POPULATION = 300

REMOTE_KM = 25
IN_TOWN_KM = 15  # from its centre
SlipKind = Literal["swapped", "longitude_sign", "latitude_sign"]


@documented
class FoundTown(Town):
    exact: bool
    """The whole text is one of its names, with or without its region or country."""


@documented
class Slip(TypedDict):
    kind: SlipKind
    latitude: float
    longitude: float
    town: Town
    """At the corrected point."""


def find_towns(text: str, limit: int) -> list[FoundTown]:
    """Best first. Reads "parnu", "Paris, Texas" and "Tartu Estonia"; of a street address it finds the town."""
    if found := _find(_words(text), limit):
        return found
    # A street may be named after another town, so what follows a house number or a comma is tried first.
    pieces = [piece for piece in re.split(r",|\b\d\w*", text) if piece.strip()][:MAX_PIECES]
    for first in [*range(1, len(pieces)), 0]:
        if found := [town for town in _find(_words(" ".join(pieces[first:])), limit) if town["exact"]]:
            return [{**town, "exact": False} for town in found]
    return []


def _words(text: str) -> list[str]:
    return [key for word in re.split(r"[\s,]", text) if (key := search_key(word))][:MAX_WORDS]


def _find(words: list[str], limit: int) -> list[FoundTown]:
    """Takes as many words as possible for the name; the rest must say where it lies."""
    for count in range(len(words), 0, -1):
        if found := _matches("".join(words[:count]), words[count:], limit):
            return found
    return []


def _matches(key: str, where: list[str], limit: int) -> list[FoundTown]:
    towns = gazetteer()
    if len(key) < SHORTEST_KEY:
        return []
    starts = np.array([match.start() for match in re.finditer(key.encode(), towns.lines)], dtype=np.intp)
    letters = np.frombuffer(towns.lines, np.uint8)
    starts = starts[np.isin(letters[starts - 1], list(b"|,"))]
    index = np.searchsorted(towns.line_starts, starts, side="right") - 1
    own_name, whole = letters[starts - 1] == ord("|"), letters[starts + len(key)] == ord("|")
    scores = (towns.population[index] + _UNKNOWN_POPULATION) * _WEIGHTS[own_name.astype(int), whole.astype(int)]
    best_first = np.argsort(-scores, kind="stable")
    if whole.any():  # the start of a foreign name is then mere noise: Jakarta has been called "New York van Java"
        best_first = best_first[(own_name | whole)[best_first]]
    if where and len(best_first):
        fits = np.array([all(f" {word}" in words for word in where) for words in _region_words()])
        best_first = best_first[fits[towns.region[index[best_first]]]]
    found: dict[int, FoundTown] = {}
    for match in best_first:
        town = int(index[match])
        if town not in found:
            found[town] = {**towns.town(town), "exact": bool(whole[match])}
            if len(found) == limit:
                break
    return list(found.values())


@cache
def _region_words() -> list[str]:
    """For each region, every name and word that it answers to, each after a space."""
    return [
        "".join(f" {search_key(word)}" for name in names for word in {name, *name.split()})
        for names in gazetteer().regions
    ]


def likely_slip(latitude: float, longitude: float) -> Slip | None:
    """For a point far from any town: the small correction that would put it inside one."""
    if nearest_town(latitude, longitude)[1] < REMOTE_KM:
        return None
    corrections: dict[SlipKind, tuple[float, float]] = {
        "swapped": (longitude, latitude),
        "longitude_sign": (latitude, -longitude),
        "latitude_sign": (-latitude, longitude),
    }
    for kind, (new_latitude, new_longitude) in corrections.items():
        if abs(new_latitude) <= 90:
            town, away_km = nearest_town(new_latitude, new_longitude)
            if away_km <= IN_TOWN_KM:
                return {"kind": kind, "latitude": new_latitude, "longitude": new_longitude, "town": town}
    return None
