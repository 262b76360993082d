"""The radiation of every tilt and azimuth, the best plane, and the sun's paths behind the skyline."""

from datetime import date

import numpy as np

from app.estimate.answer import BestPlane, Planes, Skyline, SunPath
from app.estimate.request import Horizon, LightRequest
from app.estimate.scene import Scene, skyline_of
from app.physics.calendar import REFERENCE_YEAR, Array, day_index
from app.physics.planes import plane_totals_kwh_m2
from app.physics.radiation import RADIATION_MODELS, Plane
from app.physics.sun import declination, from_hour_angle, sunset_hour_angle

TILTS = np.arange(0.0, 91, 5)
AZIMUTHS = np.arange(0.0, 360, 10)
_SUN_PATH_DAYS = {"21 June": (6, 21), "21 March and September": (3, 21), "21 December": (12, 21)}


def planes(request: LightRequest) -> Planes:
    scene = Scene(request)
    totals = _totals(scene, request.model, TILTS, AZIMUTHS)
    return {
        "tilts": TILTS.astype(int).tolist(),
        "azimuths": AZIMUTHS.astype(int).tolist(),
        "poa_kwh_m2": totals.round(3).tolist(),
        "best": best_plane(scene, request.model, totals),
    }


def _totals(scene: Scene, model: str, tilts: Array, azimuths: Array) -> Array:
    return plane_totals_kwh_m2(model, scene.sky, tilts, azimuths, scene.albedo, scene.lit_in_period, scene.shade)


def _highest(totals: Array, tilts: Array, azimuths: Array) -> tuple[float, float]:
    row, column = np.unravel_index(totals.argmax(), totals.shape)
    return float(tilts[row]), float(azimuths[column])


def best_plane(scene: Scene, model: str, grid_totals: Array | None = None) -> BestPlane:
    """The grid's best, refined to 1° of tilt and 2° of azimuth."""
    totals = _totals(scene, model, TILTS, AZIMUTHS) if grid_totals is None else grid_totals
    if not totals.any():
        return {"tilt": 0.0, "azimuth": scene.equator_azimuth, "poa_kwh_m2": 0.0}
    # A level plane has no azimuth, so the search starts from the best tilted one.
    tilt, azimuth = _highest(totals[1:], TILTS[1:], AZIMUTHS)
    tilts = np.arange(0 if tilt == TILTS[1] else tilt - 3, min(tilt + 3, 90) + 1)
    azimuths = (azimuth + np.arange(-6, 7, 2)) % 360
    tilt, azimuth = _highest(_totals(scene, model, tilts, azimuths), tilts, azimuths)
    plane = Plane(tilt, azimuth)
    light = RADIATION_MODELS[model](scene.sky, plane, scene.albedo)
    light = scene.shade.cast(light, plane, scene.albedo) if scene.shade else light
    poa_kwh_m2 = float(light.poa_w_m2 @ scene.lit_in_period) / 1000
    return {"tilt": tilt, "azimuth": azimuth if tilt else scene.equator_azimuth, "poa_kwh_m2": poa_kwh_m2}


def best_tilt(scene: Scene, model: str, azimuth: float) -> float:
    return float(_totals(scene, model, np.arange(91.0), np.array([azimuth])).argmax())


def skyline(request: LightRequest) -> Skyline:
    latitude = request.location.latitude
    return {
        "heights": skyline_of(request.horizon or Horizon()).round(2).tolist(),
        "sun_paths": [_sun_path(latitude, label, date(REFERENCE_YEAR, *day)) for label, day in _SUN_PATH_DAYS.items()],
    }


def _sun_path(latitude: float, label: str, day: date) -> SunPath:
    """From sunrise to sunset; empty in polar night."""
    sun_declination = declination(day_index(day) + 1)
    sunset = float(sunset_hour_angle(latitude, sun_declination))
    sun = from_hour_angle(latitude, sun_declination, np.linspace(-sunset, sunset, 97 if sunset else 0))
    return {"label": label, "azimuth": sun.azimuth.round(2).tolist(), "elevation": (90 - sun.zenith).round(2).tolist()}
