"""Street addresses from a Photon server, cached and throttled for the whole site."""

import hashlib
import json
from datetime import timedelta
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.exc import IntegrityError

from app.extensions import current_settings, db
from app.geo.towns import Place
from app.models.base import utc_now
from app.models.satellite import AddressAnswer
from app.online.fetch import Service, ServiceError, fetch_json, understanding
from app.online.leases import take_lease

PHOTON = Service("The address service", deadline_seconds=5, attempts=1, max_bytes=200_000)
CREDIT = "Addresses from Photon, © OpenStreetMap contributors"
SECONDS_BETWEEN_CALLS = 1.0
RESULTS = 6
CACHED_FOR = timedelta(days=30)
MAX_CACHED_SEARCHES = 5000
_MAX_LABEL_LENGTH = 200


class Throttled(ServiceError):
    """Another search is under way, or has only just ended."""


def find_addresses(text: str) -> list[Place]:
    text = " ".join(text.split())
    key = hashlib.sha256(text.casefold().encode()).hexdigest()
    fresh = (AddressAnswer.search_sha256 == key) & (AddressAnswer.fetched_at > utc_now() - CACHED_FOR)
    if cached := db.session.scalar(select(AddressAnswer.places_json).where(fresh)):
        places: list[Place] = json.loads(cached)
        return places
    # One call at a time, so a slow service holds up one request thread of the whole site.
    turn = take_lease("photon", PHOTON.deadline_seconds + SECONDS_BETWEEN_CALLS)
    if turn is None:
        raise Throttled("The address search is busy. Please try again in a moment.")
    try:
        # No `lang`: a server refuses one that it lacks, and local names are what a resident types.
        reply = fetch_json(PHOTON, current_settings().photon_url, {"q": text, "limit": RESULTS})
    finally:
        turn.hold(SECONDS_BETWEEN_CALLS)
    with understanding(PHOTON):
        places = _distinct([_place(feature) for feature in reply["features"][:RESULTS]])
    _remember(key, places)
    return places


def _place(feature: dict[str, Any]) -> Place:
    longitude, latitude = map(float, feature["geometry"]["coordinates"][:2])
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise ValueError("not a point on Earth")
    about = feature["properties"]
    street = " ".join(filter(None, [about.get("street"), about.get("housenumber")]))
    parts = [about.get("name"), street, *(about.get(key) for key in ("district", "city", "state", "country"))]
    name, *rest = list(dict.fromkeys(filter(None, parts))) or [f"{latitude:.4f}, {longitude:.4f}"]
    return {
        "name": name[:_MAX_LABEL_LENGTH],
        "detail": ", ".join(rest)[:_MAX_LABEL_LENGTH],
        "latitude": round(latitude, 6),
        "longitude": round(longitude, 6),
    }


def _distinct(places: list[Place]) -> list[Place]:
    """Photon lists a town's boundary and its centre under one name; the first of them stays."""
    by_label: dict[tuple[str, str], Place] = {}
    for place in places:
        by_label.setdefault((place["name"], place["detail"]), place)
    return list(by_label.values())


def _remember(key: str, places: list[Place]) -> None:
    newest_first = select(AddressAnswer.fetched_at).order_by(AddressAnswer.fetched_at.desc())
    first_surplus = db.session.scalar(newest_first.offset(MAX_CACHED_SEARCHES - 1).limit(1))
    expired = utc_now() - CACHED_FOR
    db.session.execute(delete(AddressAnswer).where(AddressAnswer.fetched_at <= max(expired, first_surplus or expired)))
    db.session.add(AddressAnswer(search_sha256=key, places_json=json.dumps(places)))
    try:
        db.session.commit()
    except IntegrityError:  # another worker has just stored the same search
        db.session.rollback()
