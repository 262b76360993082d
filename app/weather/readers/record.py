"""What reading a weather file takes, and what it gives."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from app.physics.calendar import Array
from app.physics.sun import Site
from app.schema import Latitude, Longitude, Notice, Schema

Name = Annotated[str, Field(min_length=1, max_length=300)]
Resolution = Literal["hour", "day", "month"]
Stamp = Literal["start", "middle", "end"]


class Choices(Schema):
    """Answers to what a file may leave open. Each overrides the file. A flag is its field's name with dashes."""

    latitude: Latitude | None = None
    longitude: Longitude | None = None
    altitude: Annotated[float, Field(ge=-500, le=9000)] | None = None
    """Metres above sea level."""
    utc_offset: Annotated[float, Field(ge=-12, le=14)] | None = None
    """Hours by which the file's times are ahead of UTC, all year."""
    time_zone: Name | None = None
    """The file's times: UTC, standard (the place's, all year), clock (with daylight saving) or a name such as
    Europe/Tallinn."""
    stamp: Stamp | None = None
    """The point of its interval that each time marks."""
    shift_minutes: Annotated[float, Field(ge=-1440, le=1440)] | None = None
    """Added to every time, to correct the logger's clock."""
    date_order: Literal["day_first", "month_first", "year_first"] | None = None
    """For dates such as 03/04/2025."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, for numbers such as 1,234."""
    time_column: Name | None = None
    """The column of dates, by name or number."""
    ghi_column: Name | None = None
    """The column of global horizontal radiation, by name or number."""
    ghi_unit: Literal["W/m2", "kW/m2", "Wh/m2", "kWh/m2", "J/m2", "kJ/m2", "MJ/m2", "J/cm2"] | None = None
    """The unit of radiation."""
    temperature_column: Name | None = None
    """The column of air temperature, by name or number, or none."""
    temperature_unit: Literal["C", "F", "K"] | None = None
    """The unit of temperature."""
    part: Name | None = None
    """The file to read in a zip archive, or the sheet in a workbook."""


@dataclass(frozen=True)
class Timing:
    """How the file's times were understood."""

    step_minutes: float
    utc_offset_hours: float
    """Of the file's rows; outside daylight saving if they follow it."""
    daylight_saving: bool
    stamp: Stamp | Literal["instant"]
    centre_minutes: float
    """From a time as written to the middle of what was measured: -30 for an hour stamped at its end."""
    decided_by: Literal["file", "sun", "choice", "default"]
    """Of `stamp`. The default, the middle, serves steps too short for the sun to tell."""
    description: str
    """All of that in a sentence or two, for the admin."""


@dataclass(frozen=True)
class ClockShift:
    """The radiation does not follow the sun. Nothing was corrected; reading again with `correction` does that."""

    message: str
    correction: dict[str, float | str | None]
    """Fields of Choices to set; None clears one."""


@dataclass(frozen=True, eq=False)
class Record:
    """A file's weather on an unbroken grid of hours, days or months, with NaN in the gaps.

    Every value is a mean over its period, so a day of 4.8 kWh/m² is 200 W/m². Negative radiation is 0.
    """

    layout: str
    name: str | None
    credit: str
    site: Site
    """Its offset is the station's standard time, which need not be that of the file's rows."""
    resolution: Resolution
    start: np.datetime64
    """Of the first period: a whole hour of UTC, a local date or a month."""
    sample_minute: float
    """Hour `i` is centred this far (0 to under 60) after `start` + `i` hours. 30 for days and months."""
    typical: bool
    """The file is of no one year. The grid is then all of REFERENCE_YEAR: 8760 hours of UTC (wrapped around New
    Year), 365 days or 12 months."""
    ghi_w_m2: Array
    air_temp_c: Array | None
    dni_w_m2: Array | None
    dhi_w_m2: Array | None
    wind_m_s: Array | None
    includes_horizon: bool
    modelled: bool
    """The radiation is from satellites or a reanalysis, as far as the layout tells."""
    timing: Timing
    clock_shift: ClockShift | None
    rows: int
    duplicates: int
    """Rows left out because an earlier row has their time."""
    conflicting_duplicates: int
    """Those of them whose radiation differs from that row's."""
    file_ghi_kwh_m2: float
    """Over the file's own rows, whatever time they span."""
    file_air_temp_c: float | None
    columns: dict[str, str]
    """The column and unit behind each quantity, such as {"ghi": "Q, read as J/cm²"}."""
    warnings: list[Notice]

    @property
    def period_starts(self) -> NDArray[np.datetime64]:
        return self.start + np.arange(len(self.ghi_w_m2))
