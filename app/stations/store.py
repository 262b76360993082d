"""A station's rows in the database, and the transaction that every change to them runs in."""

import io
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import IO

from sqlalchemy import func, insert, select, update
from sqlalchemy.orm import undefer

from app.extensions import db
from app.models.stations import (
    TYPICAL_YEAR,
    SeedSet,
    Station,
    StationImport,
    StationImportPart,
    StationMonth,
    StationYear,
    new_revision,
)
from app.physics.sun import Site
from app.stations.measurements import Measurements
from app.stations.record import Year, build_record
from app.stations.report import Draft, Report
from app.stations.timeline import Grid
from app.weather.packing import pack, unpack

LOG_TOPIC = "stations"
# The driver may double a blob as it escapes it, and MySQL's packets often end at 16 MB.
PART_BYTES = 2**21


@dataclass
class Summary:
    typical_ghi_kwh_m2: float | None = None
    years: list[int] = field(default_factory=list)  # those with a whole month or more


@contextmanager
def changing_stations() -> Iterator[None]:
    """One transaction, and one at a time across all servers, so that two imports cannot both miss each other."""
    db.session.rollback()
    try:
        db.session.execute(update(SeedSet).where(SeedSet.name == "stations").values(name=SeedSet.name))
        yield
        db.session.commit()
    finally:
        db.session.rollback()


def parts_of(content: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    return enumerate(iter(lambda: content.read(PART_BYTES), b""))


def site_of(station: Station) -> Site:
    return Site(station.latitude, station.longitude, station.utc_offset_hours, station.altitude_m)


def report_of(entry: StationImport) -> Report:
    return Report.model_validate_json(entry.report)


def add_import(station: Station, draft: Draft, actor: str) -> None:
    entry = StationImport(
        fingerprint=draft.measurements.fingerprint(), report=draft.report.model_dump_json(), actor=actor
    )
    station.imports.append(entry)
    db.session.flush()
    for position, data in parts_of(io.BytesIO(draft.measurements.to_bytes())):
        db.session.execute(insert(StationImportPart).values(import_id=entry.id, position=position, data=data))


def load_years(station: Station) -> tuple[Grid, list[Year]]:
    """As stored: the typical year first, if there is one."""
    query = select(StationYear).where(StationYear.station_id == station.id).order_by(StationYear.year)
    rows = db.session.scalars(query.options(undefer(StationYear.hours))).all()
    grid = Grid(site_of(station), rows[0].sample_minute if rows else 30)
    return grid, [Year(row.year, unpack(row.hours)) for row in rows]


def summaries() -> dict[int, Summary]:
    """By station id, from the plain monthly columns alone."""
    query = select(StationYear.station_id, StationYear.year, func.sum(StationMonth.ghi_kwh_m2)).join(StationMonth)
    found: dict[int, Summary] = defaultdict(Summary)
    for station_id, year, ghi_kwh_m2 in db.session.execute(query.group_by(StationYear.station_id, StationYear.year)):
        if year == TYPICAL_YEAR:
            found[station_id].typical_ghi_kwh_m2 = ghi_kwh_m2
        elif ghi_kwh_m2 is not None:
            found[station_id].years.append(year)
    return found


def rebuild(station: Station) -> None:
    """Make the station's years and figures anew from its imports."""
    record = build_record(site_of(station), [_measurements_of(entry) for entry in station.imports])
    reports = [report_of(entry) for entry in station.imports]
    station.uncertainty_percent = max(report.uncertainty_percent for report in reports)
    station.year_spread_percent = None
    station.shortfall = record.shortfall()
    station.usable = station.shortfall is None
    if record.climate and station.usable:
        station.uncertainty_percent = record.climate.uncertainty_percent(station.uncertainty_percent)
        if (spread := record.climate.spread()).years > 1:
            station.year_spread_percent = round(spread.percent, 2)
    station.credit = "; ".join(dict.fromkeys(report.credit for report in reports if report.credit))[:255]
    station.includes_horizon = all(report.includes_horizon for report in reports)
    station.revision = new_revision()

    station.years.clear()
    for year in record.all_years():
        db.session.flush()  # the old years leave before the new come, and no statement holds two years
        months = [
            StationMonth(month=number, **asdict(month)) for number, month in enumerate(year.months(record.grid), 1)
        ]
        station.years.append(
            StationYear(year=year.year, sample_minute=record.grid.sample_minute, hours=pack(year.series), months=months)
        )


def _measurements_of(entry: StationImport) -> Measurements:
    parts = select(StationImportPart.data).where(StationImportPart.import_id == entry.id)
    return Measurements.from_bytes(b"".join(db.session.scalars(parts.order_by(StationImportPart.position))))
