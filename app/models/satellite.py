"""What the online services gave, and whose turn it is to call them."""

from datetime import datetime

from sqlalchemy import Double, String, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base, MediumBlob, utc_now
from app.models.stations import new_revision


class SatelliteYear(Base):
    """A downloaded typical year. A row never changes, so workers cache its weather under its random id."""

    __tablename__ = "satellite_year"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_revision)
    latitude: Mapped[float] = mapped_column(Double, index=True)
    longitude: Mapped[float] = mapped_column(Double)
    altitude_m: Mapped[float] = mapped_column(Double)
    utc_offset_hours: Mapped[float] = mapped_column(Double)
    name: Mapped[str] = mapped_column(String(120))
    credit: Mapped[str] = mapped_column(String(255))
    credit_url: Mapped[str | None] = mapped_column(String(255))
    uncertainty_percent: Mapped[float] = mapped_column(Double)
    includes_horizon: Mapped[bool]
    sample_minute: Mapped[float] = mapped_column(Double)
    downloaded_at: Mapped[datetime] = mapped_column(default=utc_now, index=True)
    hours: Mapped[bytes] = mapped_column(MediumBlob)  # see app.weather.packing


class AddressAnswer(Base):
    """What the geocoder found. The search text itself is not kept."""

    __tablename__ = "address_answer"

    search_sha256: Mapped[str] = mapped_column(String(64), primary_key=True)
    places_json: Mapped[str] = mapped_column(Text)
    fetched_at: Mapped[datetime] = mapped_column(default=utc_now, index=True)


class LeaseRow(Base):
    """See app.online.leases."""

    __tablename__ = "lease"

    name: Mapped[str] = mapped_column(String(64), primary_key=True)
    holder: Mapped[str] = mapped_column(String(32))
    ends_unix_s: Mapped[float] = mapped_column(Double)
    note: Mapped[str] = mapped_column(Text)
