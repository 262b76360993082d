"""The one way in for a weather file, from the page and from the command: `read_draft`, `preview`, `save`."""

from dataclasses import asdict, dataclass
from datetime import timedelta
from pathlib import PurePath
from typing import BinaryIO

from sqlalchemy import select

from app.accounts import audit
from app.errors import InputError
from app.extensions import db
from app.geo.distance import distance_km
from app.models.stations import Station, StationImport
from app.physics.calendar import REFERENCE_YEAR
from app.physics.sun import Site
from app.schema import Notice
from app.stations import store
from app.stations.managing import MAX_NAME_CHARACTERS, checked_name, find_station, plain_text
from app.stations.measurements import AIR, GHI, Measurements
from app.stations.preview import Preview
from app.stations.report import Draft, Report
from app.stations.timeline import new_year
from app.tables.limits import Progress
from app.weather.readers import Choices, Question, read_weather

# A station may have moved across town, and a satellite's cell has its own centre.
FARTHEST_APPEND_KM = 25
SAME_PLACE_KM = 1
SHIPPED_ACTOR = "Olmo PV"


@dataclass(frozen=True)
class Saved:
    station: Station | None  # None only in a rehearsal that would make a new one
    changed: bool
    notes: list[Notice]


def read_draft(
    file: BinaryIO, file_name: str, choices: Choices, station_id: int | None = None, progress: Progress | None = None
) -> Draft:
    """A file that does not say where it is from takes the place of the station that it is meant for."""
    site = None if station_id is None else store.site_of(find_station(station_id))
    db.session.rollback()  # reading can take a minute, and needs no connection
    try:
        record = read_weather(file, choices, progress)
    except Question as question:
        if site is None or question.field not in ("latitude", "longitude"):
            raise
        place = {"latitude": site.latitude, "longitude": site.longitude}
        file.seek(0)
        record = read_weather(file, choices.model_copy(update=place), progress)
    return Draft.of(record, plain_text(file_name)[:255], choices)


def suggested_name(report: Report) -> str:
    name = plain_text(report.name or "") or plain_text(PurePath(report.file_name).stem.replace("_", " "))
    return (name[:1].upper() + name[1:])[:MAX_NAME_CHARACTERS].strip() or "Station"


def station_holding(draft: Draft, station_id: int | None = None) -> Station | None:
    """The station that has these very values already: the given one, or else any at the same place."""
    query = select(Station).join(StationImport).where(StationImport.fingerprint == draft.measurements.fingerprint())
    for station in db.session.scalars(query.order_by(Station.id)):
        if station.id == station_id or (station_id is None and km_between(station, draft.report.site) <= SAME_PLACE_KM):
            return station
    return None


def km_between(station: Station, site: Site) -> float:
    return distance_km(station.latitude, station.longitude, site.latitude, site.longitude)


def check_target(draft: Draft, station_id: int) -> Station:
    station = find_station(station_id)
    if (km := km_between(station, draft.report.site)) > FARTHEST_APPEND_KM:
        message = f"The file's place is {km:,.0f} km from {station.name}; one station takes {FARTHEST_APPEND_KM} km."
        raise InputError("station", message)
    return station


def save(checked: Preview, actor: str, name: str | None = None, station_id: int | None = None) -> Saved:
    """Makes a new station, or appends to `station_id`. All of it is stored, or nothing."""
    draft, notes = checked.draft, []
    if refusal := checked.refusal:
        raise InputError(refusal.asks[0], refusal.message)
    with store.changing_stations():
        if station := station_holding(draft, station_id):
            return _unchanged(station)
        if station_id is None:
            name = checked_name(suggested_name(draft.report) if name is None else name)
            station = Station(name=name, uncertainty_percent=0, **asdict(draft.report.site))
            db.session.add(station)
        else:
            station = check_target(draft, station_id)
            _keep_shipped_year(station)
            notes = _overlaps(station, draft.report)
        store.add_import(station, draft, actor)
        store.rebuild(station)
        audit.record(actor, f"imported {draft.report.file_name} into", station.name, store.LOG_TOPIC)
    return Saved(station, True, [*notes, *_thin_record(station.shortfall)])


def rehearse(checked: Preview, station_id: int | None = None) -> Saved:
    """What `save` would say, with nothing stored."""
    if station := station_holding(checked.draft, station_id):
        return _unchanged(station)
    if station_id is None:
        return Saved(None, False, _thin_record(checked.record.shortfall()))
    station = check_target(checked.draft, station_id)
    return Saved(station, False, _overlaps(station, checked.draft.report))


def _unchanged(station: Station) -> Saved:
    message = f"{station.name} has this file's values already, so it changes nothing."
    return Saved(station, False, [Notice(code="already_imported", message=message)])


def _thin_record(shortfall: str | None) -> list[Notice]:
    advice = "The record is kept, but not used for estimates until more is added."
    return [Notice(code="thin_record", message=f"{shortfall} {advice}")] if shortfall else []


def _overlaps(station: Station, new: Report) -> list[Notice]:
    def overlaps(old: Report) -> bool:
        if old.first_day and old.last_day and new.first_day and new.last_day:
            return min(old.last_day, new.last_day) > max(old.first_day, new.first_day)
        return old.first_day is None and new.first_day is None

    names = [old.file_name for old in map(store.report_of, station.imports) if overlaps(old)]
    message = f"The file overlaps {', '.join(names[:3])}. Hours stand before days and months, and newer before older."
    return [Notice(code="overlap", message=message)] if names else []


def _keep_shipped_year(station: Station) -> None:
    """A shipped station has no import to be rebuilt from, so its typical year becomes the first."""
    if station.imports:
        return
    grid, [year] = store.load_years(station)
    start = new_year(REFERENCE_YEAR) + timedelta(minutes=grid.sample_minute, hours=-station.utc_offset_hours)
    report = Report(
        file_name="the shipped typical year",
        layout="Shipped with Olmo PV",
        site=grid.site,
        uncertainty_percent=station.uncertainty_percent,
        ghi_kwh_m2=year.series[GHI].sum() / 1000,
        air_temp_c=year.series[AIR].mean(),
        credit=station.credit,
    )
    store.add_import(station, Draft(report, Measurements("hour", start, True, year.series)), SHIPPED_ACTOR)
