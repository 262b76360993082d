"""Downloading a satellite year in the background.

A download holds one of a few leases and writes its progress into the lease's note, so any worker can report on it.
If its worker dies the lease runs out, and the point can be tried again.
"""

import json
from collections.abc import Callable
from functools import partial
from threading import Thread
from typing import Literal

from flask import current_app
from flask.ctx import AppContext
from typing_extensions import TypedDict

from app.extensions import current_settings, db
from app.geo.distance import distance_km
from app.online.fetch import ServiceError
from app.online.leases import Lease, held_notes, take_lease
from app.schema import documented
from app.weather.atlas import atlas_months
from app.weather.providers import nasa_power, pvgis
from app.weather.providers.hours import Report
from app.weather.satellite import REACH_KM, has_room, store_year, stored_year
from app.weather.year import WeatherYear

State = Literal["none", "running", "ready", "failed", "busy", "unavailable"]

# In the order they are tried, each with the part of the progress bar that is its own.
PROVIDERS: list[tuple[Callable[[float, float, Report], WeatherYear], range]] = [
    (pvgis.download_year, range(10, 25)),
    (nasa_power.download_year, range(25, 100)),
]
# Downloads at once on the whole site; NASA POWER allows five requests.
SLOTS = [f"satellite:{number}" for number in range(4)]
# Longer than one attempt and the pause after it: the lease is renewed before each.
SILENT_SECONDS = 55
FAILURE_SHOWN_SECONDS = 10
# About 100 m. Coarser would put seaside houses into the sea, for which PVGIS has nothing.
SENT_DECIMALS = 3


@documented
class Download(TypedDict):
    state: State
    """`none`: not asked for, or cut off. `busy`: ask again shortly. `unavailable`: offline, or the store is full."""
    progress_percent: int
    message: str


def _status(state: State, message: str, progress_percent: int = 0) -> Download:
    return {"state": state, "progress_percent": progress_percent, "message": message}


def download_status(latitude: float, longitude: float) -> Download:
    # Notes first: a download stores its year and then lets go, so this order cannot miss both.
    notes = [json.loads(note) for note in held_notes(SLOTS)]
    if weather := stored_year(latitude, longitude):
        return _status("ready", f"Satellite data for this point: {weather.provenance.name}.", 100)
    for note in notes:
        if distance_km(latitude, longitude, *note["point"]) <= REACH_KM:
            return _status(**note["status"])
    if current_settings().offline:
        return _status("unavailable", "This server works offline, so it downloads no satellite data.")
    return _status("none", "There is no satellite data for this point yet.")


def start_download(latitude: float, longitude: float) -> Download:
    """Returns at once. Raises InputError on the open sea."""
    status = download_status(latitude, longitude)
    if status["state"] not in ("none", "failed"):
        return status
    atlas_months(latitude, longitude)  # NASA POWER would answer for the sea too
    if not has_room():
        return _status("unavailable", "This server's store of satellite data is full.")
    point = (round(latitude, SENT_DECIMALS), round(longitude, SENT_DECIMALS))
    status = _status("running", "Starting the download…")
    for slot in SLOTS:
        if lease := take_lease(slot, SILENT_SECONDS, _note(point, status)):
            Thread(target=_run, args=(current_app.app_context(), lease, point), name="satellite", daemon=True).start()
            return status
    return _status("busy", "Other downloads are under way. Please try again in a minute.")


def _note(point: tuple[float, float], status: Download) -> str:
    return json.dumps({"point": point, "status": status})


def _run(context: AppContext, lease: Lease, point: tuple[float, float]) -> None:
    with context:
        try:
            store_year(_first_answer(lease, point))
            lease.hold(0)
            return
        except ServiceError as error:
            message = str(error)
        except Exception:
            current_app.logger.exception("A satellite download broke off")
            db.session.rollback()
            message = "The download broke off."
        lease.hold(FAILURE_SHOWN_SECONDS, _note(point, _status("failed", message)))


def _first_answer(lease: Lease, point: tuple[float, float]) -> WeatherYear:
    def report(bar: range, message: str, share: float) -> None:
        lease.hold(SILENT_SECONDS, _note(point, _status("running", message, bar.start + int(share * len(bar)))))

    complaints = []
    for download_year, bar in PROVIDERS:
        try:
            return download_year(*point, partial(report, bar))
        except ServiceError as error:
            current_app.logger.warning("No satellite year: %s", error)
            complaints.append(str(error))
    raise ServiceError(" ".join(complaints))
