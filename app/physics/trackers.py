"""Planes that follow the sun."""

import numpy as np
from pvlib import tracking

from app.physics.radiation import Plane
from app.physics.sun import SunPosition, unit_vector


def two_axis(latitude: float, sun: SunPosition) -> Plane:
    """Faces the sun, and lies flat while it is down."""
    return Plane(np.where(sun.zenith < 90, sun.zenith, 0), sun.azimuth)


def polar(latitude: float, sun: SunPosition) -> Plane:
    """Turns about an axis parallel to the Earth's, so the sun's incidence equals its declination."""
    axis, direction = unit_vector(90 - latitude, 0), sun.direction
    east, north, up = direction - np.multiply.outer(axis, axis @ direction)
    tilt = np.degrees(np.arctan2(np.hypot(east, north), up))
    return Plane(np.where(sun.zenith < 90, tilt, 0), np.degrees(np.arctan2(east, north)) % 360)


def vertical_axis(sun: SunPosition, tilt: float) -> Plane:
    return Plane(np.full_like(sun.zenith, tilt), sun.azimuth)


def one_axis(sun: SunPosition, axis_tilt: float, axis_azimuth: float, ground_coverage: float | None) -> Plane:
    """A lone tracker turns freely. With a ground coverage ratio, rows turn 45° at most and backtrack."""
    rows = {"max_angle": 45, "gcr": ground_coverage} if ground_coverage else {"max_angle": 90, "backtrack": False}
    angles = tracking.singleaxis(sun.zenith, sun.azimuth, axis_tilt, axis_azimuth, **rows)
    return Plane(
        np.nan_to_num(angles["surface_tilt"], nan=axis_tilt), np.nan_to_num(angles["surface_azimuth"], nan=axis_azimuth)
    )


# The trackers that need nothing but the place.
TRACKERS = {"polar": polar, "two_axis": two_axis}
