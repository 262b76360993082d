"""The time zone and the country of a point, offline."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from importlib.resources import files
from zoneinfo import ZoneInfo

import numpy as np
import tzfpy

from app.physics.calendar import REFERENCE_YEAR, Array


@dataclass(frozen=True)
class Region:
    zone: str  # an IANA name
    utc_offset_hours: float  # of standard time
    country: str | None  # ISO 3166 alpha-2; None at sea


def region_of(latitude: float, longitude: float) -> Region:
    # The polygons leave hairline gaps and end just short of the poles and the date line.
    zone = tzfpy.get_tz(longitude, latitude) or f"Etc/GMT{-round(longitude / 15):+d}"
    return _region(zone)


@cache
def _region(zone: str) -> Region:
    # The lesser of winter and summer: Ireland's rules call its summer time the standard one.
    offsets = (_offset_hours(zone, datetime(REFERENCE_YEAR, month, 15, tzinfo=UTC)) for month in (1, 7))
    return Region(zone, min(offsets), _countries().get(zone))


@cache
def _countries() -> dict[str, str]:
    lines = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {row[2]: row[0] for row in rows}


def _offset_hours(zone: str, moment: datetime) -> float:
    return (moment.astimezone(ZoneInfo(zone)).utcoffset() or timedelta()) / timedelta(hours=1)


@lru_cache(maxsize=256)
def daily_clock_offsets_hours(zone: str, year: int = REFERENCE_YEAR) -> Array:
    """The clock's UTC offset at noon on each of the 365 days; 29 February is left out."""
    first = datetime(year, 1, 1, 12, tzinfo=ZoneInfo(zone))
    noons = (first + timedelta(days=day) for day in range(366))
    return np.array([_offset_hours(zone, noon) for noon in noons if (noon.month, noon.day) != (2, 29)][:365])
