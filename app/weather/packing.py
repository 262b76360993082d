"""Named series as one blob. Users' databases hold this format, so it may be extended but never changed.

It is a line of ASCII names joined by commas, then each series as little-endian float32. NaN is a gap.
"""

from collections.abc import Mapping

import numpy as np

from app.physics.calendar import Array
from app.weather.year import WeatherYear

WEATHER_SERIES = ("ghi_w_m2", "air_temp_c", "dni_w_m2", "dhi_w_m2", "wind_m_s")


def pack(series: Mapping[str, Array]) -> bytes:
    return ",".join(series).encode("ascii") + b"\n" + np.array(list(series.values()), dtype="<f4").tobytes()


def unpack(blob: bytes) -> dict[str, Array]:
    header, _, values = blob.partition(b"\n")
    names = header.decode("ascii").split(",")
    rows = np.frombuffer(values, dtype="<f4").reshape(len(names), -1).astype(np.float64)
    return dict(zip(names, rows, strict=True))


def pack_weather(weather: WeatherYear) -> bytes:
    return pack({name: values for name in WEATHER_SERIES if (values := getattr(weather, name)) is not None})


def unpack_weather(blob: bytes) -> dict[str, Array]:
    """The series that WeatherYear takes as keywords; any others in the blob are left out."""
    return {name: values for name, values in unpack(blob).items() if name in WEATHER_SERIES}
