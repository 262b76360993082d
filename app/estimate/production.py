"""From the sky to the inverter's output. Arrays cover the lit hours unless their name says hourly."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.estimate.request import MAX_MODULES, EstimateRequest, Face
from app.estimate.scene import Scene
from app.physics import sizing, trackers
from app.physics.calendar import MONTH_OF_DAY, Array
from app.physics.inverter import converted_w
from app.physics.power import POWER_MODELS
from app.physics.radiation import RADIATION_MODELS, Plane
from app.physics.reflection import transmitted_share
from app.physics.temperature import TEMPERATURE_MODELS


class FaceYield:
    """What one module on a face receives and gives."""

    def __init__(self, scene: Scene, request: EstimateRequest, face: Face, model: str) -> None:
        self.scene, self.request, self.face = scene, request, face
        self.azimuth = scene.equator_azimuth if face.azimuth is None else face.azimuth
        self.plane = self._plane()
        light = RADIATION_MODELS[model](scene.sky, self.plane, scene.albedo)
        self.unshaded_w_m2 = light.poa_w_m2
        self.light = scene.shade.cast(light, self.plane, scene.albedo) if scene.shade else light
        self.poa_w_m2 = self.light.poa_w_m2

        wind_m_s = None if scene.weather.wind_m_s is None else scene.weather.wind_m_s[scene.sky.lit]
        temperature = TEMPERATURE_MODELS[request.temperature_model]
        self.cell_temp_c = temperature(self.poa_w_m2, scene.lit_air_temp_c, wind_m_s, request.module)

        # The share of the light that is left after each optical loss in turn.
        losses = request.losses
        share = transmitted_share(self.light, self.plane, losses.reflection_percent)
        self.optical_shares = {"reflection": share}
        for name, monthly_percent in (("soiling", losses.soiling_percent), ("snow", losses.snow_percent)):
            if monthly_percent:
                share = share * (1 - np.array(monthly_percent) / 100)[MONTH_OF_DAY[scene.sky.day_index]]
                self.optical_shares[name] = share
        self.bare_module_w = POWER_MODELS[request.power_model](self.poa_w_m2, self.cell_temp_c, request.module)
        self.module_w = self.bare_module_w * share

    def _plane(self) -> Plane:
        face, sun = self.face, self.scene.sky.sun
        if face.mount == "fixed":
            return Plane(face.tilt, self.azimuth)
        if face.mount == "vertical_axis":
            return trackers.vertical_axis(sun, face.tilt)
        if face.mount == "one_axis":
            return trackers.one_axis(sun, face.tilt, self.azimuth, face.ground_coverage)
        return trackers.TRACKERS[face.mount](self.scene.site.latitude, sun)

    @cached_property
    def poa_kwh_m2(self) -> float:
        return float(self.poa_w_m2.sum()) / 1000

    @cached_property
    def period_poa_kwh_m2(self) -> float:
        return float(self.poa_w_m2 @ self.scene.lit_in_period) / 1000

    @cached_property
    def module_kwh(self) -> float:
        return float(self.module_w.sum()) / 1000

    @cached_property
    def modules_that_fit(self) -> int | None:
        face, module = self.face, self.request.module
        if face.width_m and face.length_m:
            return sizing.modules_on_rectangle(face.width_m, face.length_m, module)
        return sizing.modules_on_outline(face.ground_area_m2, face.tilt, module) if face.ground_area_m2 else None

    @property
    def room(self) -> int:
        return MAX_MODULES if self.modules_that_fit is None else min(self.modules_that_fit, MAX_MODULES)


def face_yields(scene: Scene, request: EstimateRequest, model: str) -> list[FaceYield]:
    return [FaceYield(scene, request, face, model) for face in request.faces]


@dataclass(frozen=True)
class Production:
    """Faces with their module counts, on one inverter."""

    scene: Scene
    request: EstimateRequest
    faces: list[FaceYield]
    counts: list[int]

    @property
    def modules(self) -> int:
        return sum(self.counts)

    @property
    def array_kwp(self) -> float:
        return self.modules * self.request.module.power_w / 1000

    @cached_property
    def weights(self) -> list[float]:
        return [count / self.modules if self.modules else 1 / len(self.counts) for count in self.counts]

    def mean_of(self, per_face: list[float]) -> float:
        return sum(weight * value for weight, value in zip(self.weights, per_face, strict=True))

    def blend(self, per_face: list[Array]) -> Array:
        return per_face[0] if len(per_face) == 1 else np.array(self.weights) @ np.array(per_face)

    @cached_property
    def poa_w_m2(self) -> Array:
        return self.blend([face.poa_w_m2 for face in self.faces])

    @cached_property
    def cell_temp_c(self) -> Array:
        return self.blend([face.cell_temp_c for face in self.faces])

    @cached_property
    def dc_w(self) -> Array:
        """Into the inverter, after the system loss."""
        module_w = self.blend([face.module_w for face in self.faces])
        return module_w * (self.modules * (1 - self.request.losses.system_percent / 100))

    @cached_property
    def unclipped_w(self) -> Array:
        inverter = self.request.inverter
        curve_rating_w = inverter.ac_kw * 1000 if inverter.ac_kw and inverter.part_load else None
        return converted_w(self.dc_w, 1 - self.request.losses.inverter_percent / 100, curve_rating_w)

    @cached_property
    def ac_w(self) -> Array:
        ac_kw = self.request.inverter.ac_kw
        return np.minimum(self.unclipped_w, ac_kw * 1000) if ac_kw else self.unclipped_w

    @cached_property
    def hourly_kwh(self) -> Array:
        return self.scene.sky.spread(self.ac_w / 1000)

    @cached_property
    def energy_kwh(self) -> float:
        return float(self.ac_w.sum()) / 1000

    @property
    def hourly_cell_temp_c(self) -> Array:
        temperatures = self.scene.weather.air_temp_c.copy()
        temperatures[self.scene.sky.lit] = self.cell_temp_c
        return temperatures
