"""The map grid of DWD's test reference years."""

import math


def from_lambert(east_m: float, north_m: float) -> tuple[float, float]:
    """Latitude and longitude of a point of EPSG:3034, by Snyder's inverse of the conformal conic."""
    radius_m, eccentricity = 6378137.0, 0.0818191910428

    def flattening(latitude: float) -> float:
        sine = eccentricity * math.sin(latitude)
        return ((1 - sine) / (1 + sine)) ** (eccentricity / 2)

    def t(latitude: float) -> float:
        return math.tan(math.pi / 4 - latitude / 2) / flattening(latitude)

    def m(latitude: float) -> float:
        return math.cos(latitude) / math.sqrt(1 - (eccentricity * math.sin(latitude)) ** 2)

    south, north, origin = map(math.radians, (35, 65, 52))
    cone = math.log(m(south) / m(north)) / math.log(t(south) / t(north))
    scale_m = radius_m * m(south) / (cone * t(south) ** cone)
    x, y = east_m - 4e6, scale_m * t(origin) ** cone - (north_m - 2.8e6)
    latitude = origin
    for _ in range(5):
        latitude = math.pi / 2 - 2 * math.atan((math.hypot(x, y) / scale_m) ** (1 / cone) * flattening(latitude))
    return round(math.degrees(latitude), 4), round(10 + math.degrees(math.atan2(x, y)) / cone, 4)
