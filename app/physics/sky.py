"""The light that arrives at a site, before any roof is chosen."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from pvlib import atmosphere, irradiance

from app.physics.calendar import Array
from app.physics.sun import SUN_MODELS, Site, extraterrestrial_w_m2

MIN_COS_ZENITH = 0.065
# Beam and diffuse count as agreeing with GHI within the larger of these.
CLOSURE_SHARE = 0.15
CLOSURE_W_M2 = 20.0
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
    above_air_w_m2 = extraterrestrial_w_m2(day) * np.maximum(cos_zenith, MIN_COS_ZENITH)
    return np.clip(ghi_w_m2 / above_air_w_m2, 0, 1)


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
        self.day = self.hours // 24 + 1
        self.ghi_w_m2 = ghi_w_m2[self.lit]
        self.sun = SUN_MODELS[sun_model](site, self.hours)
        self.direction = self.sun.direction
        self.sun_is_up = self.sun.zenith < 90
        self.clearness = clearness_index(self.ghi_w_m2, self.day, self.direction[2])
        self._given = None if dni_w_m2 is None or dhi_w_m2 is None else (dni_w_m2[self.lit], dhi_w_m2[self.lit])

    def spread(self, lit_values: Array) -> Array:
        """Values of the lit hours as a whole series, with zeros in the dark."""
        series = np.zeros(self.length)
        series[self.lit] = lit_values
        return series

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
        zenith = np.minimum(self.sun.zenith, 90)
        airmass = atmosphere.get_relative_airmass(zenith)
        above_air = extraterrestrial_w_m2(self.day)

        def perez(tilt: Array | float) -> dict[str, Array]:
            with np.errstate(divide="ignore", invalid="ignore"):
                parts = irradiance.perez(
                    tilt, self.sun.azimuth, dhi, dni, above_air, zenith, self.sun.azimuth, airmass,
                    return_components=True,
                )  # fmt: skip
            return {name: np.nan_to_num(values) for name, values in parts.items()}

        # Each term is a sky factor times a plane factor, so two planes that face the sun reveal them all.
        facing, wall = perez(zenith), perez(90.0)
        up = self.sun_is_up
        return SkyParts(
            dni=dni,
            dhi=dhi,
            circumsolar=np.where(up, facing["poa_circumsolar"], 0),
            isotropic=np.where(up, facing["poa_isotropic"] * 2 / (1 + self.direction[2]), dhi),
            horizon_band=np.where(up, wall["poa_horizon"], 0),
        )

    def _beam_and_diffuse(self) -> tuple[Array, Array]:
        """The given components in the hours where they agree with GHI; Erbs's split of it elsewhere."""
        split = irradiance.erbs(self.ghi_w_m2, self.sun.zenith, self.day)
        dni, dhi = split["dni"], split["dhi"]
        if self._given is not None:
            given_dni, given_dhi = self._given
            mismatch = np.abs(given_dni * np.maximum(self.direction[2], 0) + given_dhi - self.ghi_w_m2)
            agrees = mismatch <= np.maximum(CLOSURE_SHARE * self.ghi_w_m2, CLOSURE_W_M2)
            agrees &= (given_dni >= 0) & (given_dhi >= 0)
            dni, dhi = np.where(agrees, given_dni, dni), np.where(agrees, given_dhi, dhi)
        return np.where(self.sun_is_up, dni, 0), np.where(self.sun_is_up, dhi, self.ghi_w_m2)
