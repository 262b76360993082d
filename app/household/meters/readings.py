"""What reading a meter export takes, and the readings that every format becomes."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from app.physics.calendar import Array
from app.schema import Location, Notice
from app.tables.stamps import Integers

Name = Annotated[str, Field(min_length=1, max_length=300)]
ENERGY_KWH = {"kWh": 1.0, "Wh": 0.001, "MWh": 1000.0}
POWER_KW = {"kW": 1.0, "W": 0.001}


class MeterChoices(Location):
    """The home's place, and answers to what a file may leave open."""

    column: Name | None = None
    """The column of electricity taken from the grid, by name or number; `all` adds up the likely ones."""
    unit: Literal["kWh", "Wh", "MWh", "kW", "W"] | None = None
    """Energy in each interval, or mean power over it."""
    time_column: Name | None = None
    """The column of dates, by name or number."""
    date_order: Literal["day_first", "month_first", "year_first"] | None = None
    """For dates such as 03/04/2025."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, for numbers such as 1,234."""
    time_zone: Name | None = None
    """Of times without an offset: `clock` (the place's, the default), `standard`, `UTC` or an IANA name."""
    stamp: Literal["start", "end"] | None = None
    """The end of its interval that each time marks."""
    part: Name | None = None
    """The file in a zip archive, the sheet in a workbook, or the meter in a NEM12 file."""


@dataclass(frozen=True, eq=False)
class Readings:
    """Electricity taken from the grid in intervals, which overlap where a meter has several registers."""

    layout: str
    start_utc_s: Integers
    length_s: Integers
    import_kwh: Array
    """NaN where a reading is missing."""
    export_kwh: float
    timing: str
    """How the times were understood, in a sentence."""
    warnings: list[Notice] = field(default_factory=list)
    wall_clock_zone: str | None = None
    """If the times were a clock's without offsets: such files often give the repeated hour of autumn one row."""
