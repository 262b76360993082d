"""A region's daily clearness index from latitude and water vapour (L. Umanand), and its light on a plane.

Water vapour w and clearness are each a Fourier series over the year. Each term's weight is a polynomial:
in x = latitude − 35 for w, and in x and w for clearness.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.physics.calendar import Array
from app.physics.sun import cos_deg, declination, from_hour_angle, sin_deg, sunset_hour_angle, unit_vector

DAYS = np.arange(1, 366)
# The model's own solar constant, against which the Indian clearness indices were taken.
SOLAR_CONSTANT_KW_M2 = 1.37
_HOUR_ANGLE_SHARES = (np.arange(96) + 0.5) / 48 - 1


class Samples(NamedTuple):
    """One entry for each station and month."""

    station: Array  # its number
    latitude: Array
    day: Array
    water_cm: Array
    clearness: Array

    def where(self, chosen: NDArray[np.bool_]) -> "Samples":
        return Samples(*(column[chosen] for column in self))


@dataclass(frozen=True, eq=False)
class FourierModel:
    """Rows are the terms 1, sin t, sin 2t, sin 3t, cos t, cos 2t, cos 3t."""

    water_terms: Array  # columns 1, x, x²
    clearness_terms: Array  # columns 1, x, x², w, w²

    @classmethod
    def fit(cls, samples: Samples) -> Self:
        water = np.linalg.lstsq(_design(samples.latitude, samples.day), samples.water_cm)[0]
        clearness = np.linalg.lstsq(_design(samples.latitude, samples.day, samples.water_cm), samples.clearness)[0]
        return cls(water.reshape(7, 3), clearness.reshape(7, 5))

    def water_cm(self, latitude: ArrayLike, day: ArrayLike) -> Array:
        return _design(latitude, day) @ self.water_terms.ravel()

    def clearness(self, latitude: ArrayLike, day: ArrayLike) -> Array:
        return _design(latitude, day, self.water_cm(latitude, day)) @ self.clearness_terms.ravel()


def _design(latitude: ArrayLike, day: ArrayLike, water_cm: Array | None = None) -> Array:
    x, t = np.broadcast_arrays(np.asarray(latitude) - 35, 2 * np.pi * (np.asarray(day) - 80) / 365)
    angles = np.multiply.outer(t, [1, 2, 3])
    seasons = np.column_stack([np.ones_like(t), np.sin(angles), np.cos(angles)])
    weights = np.column_stack([x**0, x, x**2, *([] if water_cm is None else [water_cm, water_cm**2])])
    return (seasons[:, :, None] * weights[:, None, :]).reshape(len(t), -1)


class Skill(NamedTuple):
    """RMSE of monthly clearness in percent of its mean, with the model's own water vapour, as a user gets it."""

    fitted_percent: float
    left_out_percent: float  # each station predicted by a fit to the others
    others_mean_percent: float  # each station predicted by the others' mean for the month, with no model
    left_out_by_station: list[float]


def skill(samples: Samples) -> Skill:
    """Every station must have the same twelve months, in order."""
    left_out, others_mean = np.empty(len(samples.day)), np.empty(len(samples.day))
    by_station = []
    for station in dict.fromkeys(samples.station):
        own = samples.station == station
        others = samples.where(~own)
        left_out[own] = FourierModel.fit(others).clearness(samples.latitude[own], samples.day[own])
        others_mean[own] = others.clearness.reshape(-1, 12).mean(axis=0)
        by_station.append(_rmse_percent(left_out[own], samples.clearness[own]))
    fitted = FourierModel.fit(samples).clearness(samples.latitude, samples.day)
    return Skill(
        _rmse_percent(fitted, samples.clearness),
        _rmse_percent(left_out, samples.clearness),
        _rmse_percent(others_mean, samples.clearness),
        by_station,
    )


def _rmse_percent(modelled: Array, measured: Array) -> float:
    return float(100 * np.sqrt(np.mean((modelled - measured) ** 2)) / measured.mean())


def above_air_kwh_m2(latitude: float, day: ArrayLike, tilt: float = 0, azimuth: float = 180) -> Array:
    """Each day's radiation on a plane above the air. Summed over the day, so that it holds for any azimuth."""
    days = np.asarray(day)[:, None]
    sunset = sunset_hour_angle(latitude, declination(days))
    sun = from_hour_angle(latitude, declination(days), sunset * _HOUR_ANGLE_SHARES)
    cos_incidence = np.maximum(np.tensordot(unit_vector(tilt, azimuth), sun.direction, 1), 0)
    normal_kw_m2 = SOLAR_CONSTANT_KW_M2 * (1 + 0.033 * cos_deg(360 * days / 365))
    return np.mean(normal_kw_m2 * cos_incidence * 2 * sunset / 15, axis=1)


def liu_jordan_kwh_m2(clearness: Array, latitude: float, tilt: float, azimuth: float, albedo: float) -> Array:
    """The radiation on a plane for each of the 365 days, from their clearness."""
    diffuse_share = np.clip(1 - 1.13 * clearness, 0, 1)
    ground_view = sin_deg(tilt / 2) ** 2
    beam = (1 - diffuse_share) * above_air_kwh_m2(latitude, DAYS, tilt, azimuth)
    scattered = (diffuse_share * (1 - ground_view) + albedo * ground_view) * above_air_kwh_m2(latitude, DAYS)
    return clearness * (beam + scattered)
