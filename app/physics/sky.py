"""The light that arrives at a site, before any roof is chosen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from pvlib import atmosphere, irradiance

from app.physics.calendar import MONTH_START_HOUR, Array
from app.physics.sun import SUN_MODELS, Site, extraterrestrial_w_m2

MIN_COS_ZENITH = 0.065
# Beam and diffuse count as agreeing with GHI within the larger of these.
CLOSURE_SHARE = 0.15
CLOSURE_W_M2 = 20.0
_PEREZ_MIN_COS_ZENITH = np.cos(np.radians(85))
_MINUTES_AROUND_SAMPLE = np.array([-24, -12, 0, 12, 24])


@dataclass(frozen=True)
class SkyParts:
    """Perez's sky in W/m², as terms that a plane's geometry only has to weigh."""

    dni: Array
    dhi: Array
    circumsolar: Array  # normal to the sun, like the beam
    isotropic: Array
    horizon_band: Array


def clearness_index(ghi_w_m2: Array, day: Array, cos_zenith: Array) -> Array:
    return _clearness(ghi_w_m2, extraterrestrial_w_m2(day), cos_zenith)


def _clearness(ghi_w_m2: Array, above_air_w_m2: Array, cos_zenith: Array) -> Array:
    return np.clip(ghi_w_m2 / (above_air_w_m2 * np.maximum(cos_zenith, MIN_COS_ZENITH)), 0, 1)


class Sky:
    """The hours with light out of a series; `lit` holds their positions in it.

    `hours` counts standard time since 1 January 00:00, at the centre of each value.
    """

    def __init__(
        self,
        site: Site,
        sun_model: str,
        hours: Array,
        ghi_w_m2: Array,
        dni_w_m2: Array | None = None,
        dhi_w_m2: Array | None = None,
    ) -> None:
        self.site = site
        self.sun_model = sun_model
        self.length = len(hours)
        self.lit = np.flatnonzero(ghi_w_m2 > 0)
        self.hours = hours[self.lit]
        self.day = np.floor(self.hours / 24) + 1
        self.ghi_w_m2 = ghi_w_m2[self.lit]
        self.sun = SUN_MODELS[sun_model](site, self.hours)
        self.direction = self.sun.direction
        self.sun_is_up = self.sun.zenith < 90
        self.above_air_w_m2 = extraterrestrial_w_m2(self.day)
        self.clearness = _clearness(self.ghi_w_m2, self.above_air_w_m2, self.direction[2])
        self._given = (dni_w_m2, dhi_w_m2)

    def spread(self, lit_values: Array) -> Array:
        """Values of the lit hours as a whole series, with zeros in the dark."""
        series = np.zeros(self.length)
        series[self.lit] = lit_values
        return series

    def by_month(self, lit_values: Array, combine: np.ufunc = np.add) -> Array:
        """Twelve totals of an hourly year. A month with no light gets 0."""
        months, starts = self._lit_months
        totals = np.zeros(12)
        totals[months] = combine.reduceat(lit_values, starts)
        return totals

    @cached_property
    def _lit_months(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        starts = np.searchsorted(self.lit, MONTH_START_HOUR)
        months = np.flatnonzero(np.diff(starts, append=len(self.lit)))
        return months, starts[months]

    @cached_property
    def day_index(self) -> NDArray[np.intp]:
        """Of each lit hour of an hourly series, from 0."""
        return self.lit // 24

    @cached_property
    def zenith_squared(self) -> Array:
        return np.radians(self.sun.zenith) ** 2

    @cached_property
    def sun_track(self) -> tuple[Array, Array]:
        """Elevation and azimuth at five moments of each hour, so that shade can cover part of one."""
        sun = SUN_MODELS[self.sun_model](self.site, np.add.outer(_MINUTES_AROUND_SAMPLE / 60, self.hours))
        return 90 - sun.zenith, sun.azimuth

    @cached_property
    def parts(self) -> SkyParts:
        dni, dhi = self._beam_and_diffuse()
        zenith = np.minimum(self.sun.zenith, 90).astype(np.float32)  # whose trigonometry is much faster
        airmass = atmosphere.get_relative_airmass(zenith)
        # Each of Perez's terms is a sky factor times a plane factor, so one wall that faces the sun reveals them.
        with np.errstate(divide="ignore", invalid="ignore"):
            wall = irradiance.perez(90, 0, dhi, dni, self.above_air_w_m2, zenith, 0, airmass, return_components=True)
        has_sky = self.sun_is_up & (wall["poa_sky_diffuse"] > 0)
        isotropic = np.where(has_sky, 2 * wall["poa_isotropic"], dhi)
        return SkyParts(
            dni=dni,
            dhi=dhi,
            circumsolar=(dhi - isotropic) / np.maximum(self.direction[2], _PEREZ_MIN_COS_ZENITH),
            isotropic=isotropic,
            horizon_band=np.where(has_sky, wall["poa_horizon"], 0),
        )

    def _beam_and_diffuse(self) -> tuple[Array, Array]:
        """The given components in the hours where they agree with GHI; Erbs's split of it elsewhere."""
        ghi = self.ghi_w_m2
        dni, dhi = (np.full(len(ghi), np.nan) if given is None else given[self.lit] for given in self._given)
        mismatch = np.abs(dni * np.maximum(self.direction[2], 0) + dhi - ghi)
        to_split = ~((mismatch <= np.maximum(CLOSURE_SHARE * ghi, CLOSURE_W_M2)) & (dni >= 0) & (dhi >= 0))
        if to_split.any():
            split = irradiance.erbs(ghi[to_split], self.sun.zenith[to_split], self.day[to_split])
            dni[to_split], dhi[to_split] = split["dni"], split["dhi"]
        return np.where(self.sun_is_up, dni, 0), np.where(self.sun_is_up, dhi, ghi)
