import uuid

from sqlalchemy import Double, ForeignKey, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import Base, MediumBlob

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
    # Workers cache a station's weather under this, so every change to the station needs a new one.
    revision: Mapped[str] = mapped_column(String(32), default=new_revision)

    years: Mapped[list["StationYear"]] = relationship(cascade="all, delete-orphan", order_by="StationYear.year")


class StationYear(Base):
    """One calendar year of a station, or its typical year, which estimates use."""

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


class SeedSet(Base):
    """Shipped data that was loaded once, so that what an admin deletes stays deleted."""

    __tablename__ = "seed_set"

    name: Mapped[str] = mapped_column(String(120), primary_key=True)
