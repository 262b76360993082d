"""What a layout says about a file beyond its table."""

from dataclasses import dataclass, field
from typing import Literal

from app.tables.table import Table
from app.weather.readers.record import Stamp


@dataclass(frozen=True)
class Column:
    """A column that a layout knows, by a pattern for its whole name without the bracketed unit."""

    pattern: str
    unit: str | None = None
    """Unless the name gives one."""
    scale: float = 1.0
    missing: float | None = None
    """A code for a gap, beside the usual ones."""


@dataclass(frozen=True)
class Reading:
    """A table and the facts around it. Whatever is left out is found as in any plain table."""

    table: Table
    layout: str = "Table"
    credit: str = ""
    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    altitude_m: float | None = None
    utc_offset_hours: float | None = None
    zone: str | None = None
    """As the choice `time_zone`."""
    may_be_utc: bool = False
    """Files of this kind name an offset whether or not their rows use it, so the sun decides."""
    stamp: Stamp | Literal["instant"] | None = None
    instant_minutes: float | None = 0.0
    """From the stamp to the instant of the values. None lets the sun find it, within `instant_window`."""
    instant_window: tuple[float, float] = (0, 59)
    columns: dict[str, Column] = field(default_factory=dict)
    """By quantity: ghi, dni, dhi, beam (on the horizontal), temperature, wind."""
    has_fixed_columns: bool = False
    """If no column is known as global radiation, none holds it."""
    typical: bool = False
    includes_horizon: bool = False
    modelled: bool = False
