import uuid
from datetime import datetime

from sqlalchemy import Double, ForeignKey, String, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import Base, MediumBlob, utc_now

TYPICAL_YEAR = 0


def new_revision() -> str:
    return uuid.uuid4().hex


class Station(Base):
    __tablename__ = "station"
    __table_args__ = ({"sqlite_autoincrement": True},)  # a deleted station's id never names another

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(String(120))
    latitude: Mapped[float] = mapped_column(Double, index=True)
    longitude: Mapped[float] = mapped_column(Double)
    altitude_m: Mapped[float] = mapped_column(Double)
    utc_offset_hours: Mapped[float] = mapped_column(Double)
    credit: Mapped[str] = mapped_column(String(255), default="")
    uncertainty_percent: Mapped[float] = mapped_column(Double)
    year_spread_percent: Mapped[float | None] = mapped_column(Double)
    includes_horizon: Mapped[bool] = mapped_column(default=False)
    hidden: Mapped[bool] = mapped_column(default=False)
    # False while the record is too thin to stand for a year.
    usable: Mapped[bool] = mapped_column(default=True)
    shortfall: Mapped[str | None] = mapped_column(String(255))  # what it lacks, in words
    # Workers cache a station's weather under this, so every change to the station needs a new one.
    revision: Mapped[str] = mapped_column(String(32), default=new_revision)

    years: Mapped[list["StationYear"]] = relationship(cascade="all, delete-orphan", order_by="StationYear.year")
    imports: Mapped[list["StationImport"]] = relationship(cascade="all, delete-orphan", order_by="StationImport.id")


class StationYear(Base):
    """One calendar year of a station, or its typical year, which estimates use. Made from the station's imports."""

    __tablename__ = "station_year"
    __table_args__ = (UniqueConstraint("station_id", "year"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    station_id: Mapped[int] = mapped_column(ForeignKey("station.id", ondelete="CASCADE"))
    year: Mapped[int]
    sample_minute: Mapped[float] = mapped_column(Double)
    hours: Mapped[bytes] = mapped_column(MediumBlob, deferred=True)  # see app.weather.packing

    months: Mapped[list["StationMonth"]] = relationship(cascade="all, delete-orphan", order_by="StationMonth.month")


class StationMonth(Base):
    __tablename__ = "station_month"

    station_year_id: Mapped[int] = mapped_column(ForeignKey("station_year.id", ondelete="CASCADE"), primary_key=True)
    month: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    ghi_kwh_m2: Mapped[float | None] = mapped_column(Double)
    air_temp_c: Mapped[float | None] = mapped_column(Double)
    # The share of the month's possible light that fell in measured hours. None in a shipped year.
    measured_percent: Mapped[float | None] = mapped_column(Double)


class StationImport(Base):
    """What one file held, never changed afterwards. That is what lets any import be undone."""

    __tablename__ = "station_import"
    __table_args__ = (UniqueConstraint("fingerprint", "station_id"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(primary_key=True)
    station_id: Mapped[int] = mapped_column(ForeignKey("station.id", ondelete="CASCADE"), index=True)
    fingerprint: Mapped[str] = mapped_column(String(64))  # of the values, so a file saved anew keeps it
    report: Mapped[str] = mapped_column(Text)  # app.stations.report.Report as JSON
    actor: Mapped[str] = mapped_column(String(255))
    created_at: Mapped[datetime] = mapped_column(default=utc_now)


class StationImportPart(Base):
    """A piece of Measurements.to_bytes(), small enough for one MySQL packet."""

    __tablename__ = "station_import_part"

    import_id: Mapped[int] = mapped_column(ForeignKey("station_import.id", ondelete="CASCADE"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    data: Mapped[bytes] = mapped_column(MediumBlob)


class StationUpload(Base):
    """A file between its upload and its import. It waits here because the next request may reach another server."""

    __tablename__ = "station_upload"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_revision)
    file_name: Mapped[str] = mapped_column(String(255))
    actor: Mapped[str] = mapped_column(String(255))
    station_id: Mapped[int | None]  # the one to append to
    choices: Mapped[str] = mapped_column(Text, default="{}")
    state: Mapped[str] = mapped_column(String(16))  # arriving, reading, then ready or stopped
    progress_percent: Mapped[int] = mapped_column(default=0)
    outcome: Mapped[str] = mapped_column(Text, default="")  # the report, the question or the refusal
    # Each reading has its own, so that an overtaken one cannot write its outcome.
    reading: Mapped[str] = mapped_column(String(32), default=new_revision)
    touched_at: Mapped[datetime] = mapped_column(default=utc_now)


class StationUploadPart(Base):
    """A piece of the uploaded file, or of the measurements read from it."""

    __tablename__ = "station_upload_part"

    upload_id: Mapped[str] = mapped_column(ForeignKey("station_upload.id", ondelete="CASCADE"), primary_key=True)
    content: Mapped[str] = mapped_column(String(16), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    data: Mapped[bytes] = mapped_column(MediumBlob)


class SeedSet(Base):
    """Shipped data that was loaded once, so that what an admin deletes stays deleted."""

    __tablename__ = "seed_set"

    name: Mapped[str] = mapped_column(String(120), primary_key=True)
