"""The one type that all weather becomes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from app.physics.calendar import HOURS, Array
from app.physics.sky import Sky
from app.physics.sun import Site

Source = Literal["station", "satellite", "atlas"]


@dataclass(frozen=True)
class Provenance:
    source: Source
    name: str
    # Of the long-term yearly GHI: nine places in ten lie within plus or minus this.
    uncertainty_percent: float
    credit: str = ""
    credit_url: str | None = None
    station_id: int | None = None
    # Standard deviation of yearly GHI between years, where several were measured.
    year_spread_percent: float | None = None
    # The data already hold the terrain's shade, as PVGIS files do by default.
    includes_horizon: bool = False


@dataclass(frozen=True, eq=False)
class WeatherYear:
    """8760 hours without gaps, from 1 January 00:00 in the site's standard time.

    The values of hour `i` are centred `sample_minute` minutes into it, and the sun is placed there.
    """

    site: Site
    provenance: Provenance
    ghi_w_m2: Array
    air_temp_c: Array
    dni_w_m2: Array | None = None  # beam and diffuse may hold NaN: those hours are split from GHI
    dhi_w_m2: Array | None = None
    wind_m_s: Array | None = None
    sample_minute: float = 30.0

    def __post_init__(self) -> None:
        for values in (self.ghi_w_m2, self.air_temp_c):
            if values.shape != (HOURS,) or not np.isfinite(values).all():
                raise ValueError("A weather year needs 8760 finite values of radiation and temperature.")

    @property
    def sample_hours(self) -> Array:
        return np.arange(HOURS) + self.sample_minute / 60

    def sky(self, sun_model: str = "precise") -> Sky:
        """The lit hours with their sun. Nothing in it depends on a roof, so it is kept."""
        if sun_model not in self._skies:
            self._skies[sun_model] = Sky(
                self.site, sun_model, self.sample_hours, self.ghi_w_m2, self.dni_w_m2, self.dhi_w_m2
            )
        return self._skies[sun_model]

    @cached_property
    def _skies(self) -> dict[str, Sky]:
        return {}


def align_to_standard_time(first_centre_utc_hours: float, utc_offset_hours: float) -> tuple[int, float]:
    """The `np.roll` shift and the `sample_minute` that put an hourly series into standard time.

    `first_centre_utc_hours` is the centre of its first value, in hours after 1 January 00:00 UTC.
    No value is resampled, so half-hour zones lose nothing.
    """
    centre_hours = first_centre_utc_hours + utc_offset_hours
    shift = math.floor(centre_hours + 1e-9)
    return shift, round((centre_hours - shift) * 60, 4) + 0.0
