"""From a provider's stamped UTC values to a checked weather year."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from app.geo.zones import region_of
from app.physics.calendar import DAYS_IN_MONTH, HOURS, MONTH_START_DAY, Array
from app.physics.sun import Site
from app.weather.year import Provenance, WeatherYear, align_to_standard_time

# Takes what is happening, in words, and how much of the provider's work is done, from 0 to 1.
Report = Callable[[str, float], None]

# A value outside its range counts as a gap.
PLAUSIBLE = {
    "ghi_w_m2": (-5, 1500),
    "dni_w_m2": (-5, 1500),
    "dhi_w_m2": (-5, 1500),
    "air_temp_c": (-90, 60),
    "wind_m_s": (-1, 75),
}
PLAUSIBLE_YEAR_KWH_M2 = (300, 3200)
MAX_GAP_HOURS = 72


def hour_of_year(month: int, day: int, hour: int) -> int | None:
    """None on 29 February, which a typical year lacks."""
    if (month, day) == (2, 29):
        return None
    if not (1 <= month <= 12 and 1 <= day <= DAYS_IN_MONTH[month - 1] and 0 <= hour < 24):
        raise ValueError("no such hour")
    return int(MONTH_START_DAY[month - 1] + day - 1) * 24 + hour


def whole_year(name: str, hours: Sequence[int | None], values: Sequence[float | None]) -> Array | None:
    """The values at their hours, or None with too many gaps. A few are bridged from that hour of the days around."""
    series = np.full(HOURS, np.nan)
    in_year = [position for position, hour in enumerate(hours) if hour is not None]
    series[np.array([hours[position] for position in in_year], int)] = np.array(values, float)[in_year]
    lowest, highest = PLAUSIBLE[name]
    gaps = ~((series >= lowest) & (series <= highest))
    if gaps.sum() > MAX_GAP_HOURS:
        return None
    for hour_of_day in range(24):
        days, missing = series[hour_of_day::24], gaps[hour_of_day::24]
        days[missing] = np.interp(np.flatnonzero(missing), np.flatnonzero(~missing), days[~missing], period=365)
    return series if name == "air_temp_c" else np.maximum(series, 0)


def local_year(
    latitude: float,
    longitude: float,
    altitude_m: float,
    provenance: Provenance,
    utc_series: Mapping[str, Array],
    centre_hours: float,
) -> WeatherYear:
    """`centre_hours` is how long after its stamp each value is centred."""
    least, most = PLAUSIBLE_YEAR_KWH_M2
    if not (least <= utc_series["ghi_w_m2"].sum() / 1000 <= most and -500 <= altitude_m <= 9000):
        raise ValueError("no place on Earth is like this")
    site = Site(latitude, longitude, region_of(latitude, longitude).utc_offset_hours, altitude_m)
    shift, sample_minute = align_to_standard_time(centre_hours, site.utc_offset_hours)
    series = {name: np.roll(values, shift) for name, values in utc_series.items()}
    return WeatherYear(site, provenance, sample_minute=sample_minute, **series)
