"""What admins do to a station besides importing. Each change is logged with the deed, in one transaction."""

from collections.abc import Sequence

from sqlalchemy import select

from app.accounts import audit
from app.errors import InputError
from app.extensions import db
from app.models.stations import Station, StationImport, new_revision
from app.stations import store

MAX_NAME_CHARACTERS = 120


def all_stations() -> Sequence[Station]:
    return db.session.scalars(select(Station).order_by(Station.name, Station.id)).all()


def find_station(station_id: int) -> Station:
    if 0 < station_id < 2**31 and (station := db.session.get(Station, station_id)):
        return station
    raise InputError("station", f"There is no station with the id {station_id}.")


def plain_text(text: str) -> str:
    """One line, without control characters."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def checked_name(name: str) -> str:
    name = plain_text(name)
    if not 0 < len(name) <= MAX_NAME_CHARACTERS:
        raise InputError("name", f"A station's name needs 1 to {MAX_NAME_CHARACTERS} characters.")
    return name


def rename(actor: str, station_id: int, name: str) -> None:
    with store.changing_stations():
        station, name = find_station(station_id), checked_name(name)
        if name != station.name:
            audit.record(actor, f"renamed {station.name} to", name, store.LOG_TOPIC)
            station.name, station.revision = name, new_revision()


def set_hidden(actor: str, station_id: int, hidden: bool) -> None:
    with store.changing_stations():
        station = find_station(station_id)
        if hidden != station.hidden:
            audit.record(actor, "hid" if hidden else "showed", station.name, store.LOG_TOPIC)
            station.hidden, station.revision = hidden, new_revision()


def delete(actor: str, station_id: int) -> None:
    with store.changing_stations():
        station = find_station(station_id)
        audit.record(actor, "deleted", station.name, store.LOG_TOPIC)
        db.session.delete(station)


def undo_import(actor: str, import_id: int) -> Station | None:
    """Leaves the station as if the file had never come. None if the station goes with its only import."""
    with store.changing_stations():
        entry = db.session.get(StationImport, import_id)
        if entry is None:
            raise InputError("import", f"There is no import with the id {import_id}. It may be undone already.")
        station = find_station(entry.station_id)
        audit.record(
            actor, f"undid the import of {store.report_of(entry).file_name} into", station.name, store.LOG_TOPIC
        )
        station.imports.remove(entry)
        if not station.imports:
            db.session.delete(station)
            return None
        store.rebuild(station)
        return station
