from datetime import datetime

from sqlalchemy import Double, String, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base, utc_now


class ClearnessFit(Base):
    """A Fourier clearness model that an admin fitted. It stands alone: its stations may be deleted."""

    __tablename__ = "clearness_fit"
    __table_args__ = ({"sqlite_autoincrement": True},)  # a stale delete button never hits a newer fit

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(String(120))
    south: Mapped[float] = mapped_column(Double)
    north: Mapped[float] = mapped_column(Double)
    west: Mapped[float] = mapped_column(Double)
    east: Mapped[float] = mapped_column(Double)
    water_terms: Mapped[str] = mapped_column(Text)  # JSON, 7 × 3
    clearness_terms: Mapped[str] = mapped_column(Text)  # JSON, 7 × 5
    station_count: Mapped[int]
    left_out_percent: Mapped[float] = mapped_column(Double)
    others_mean_percent: Mapped[float] = mapped_column(Double)
    created_at: Mapped[datetime] = mapped_column(default=utc_now)
