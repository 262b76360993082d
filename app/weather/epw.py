"""A weather year as an EnergyPlus weather file."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from app.physics.calendar import HOURS, REFERENCE_YEAR
from app.weather.packing import WEATHER_SERIES
from app.weather.resampling import delayed
from app.weather.year import WeatherYear

# The fields that we do not have hold EnergyPlus's codes for missing data.
_ROW = (
    "{0.year},{0.month},{0.day},{1},60,?,{2:.1f},99.9,999,999999,9999,9999,9999,{3:.0f},{4:.0f},{5:.0f},"
    "999999,999999,999999,9999,999,{6:.1f},99,99,9999,99999,9,999999999,999,0.999,999,99,999,999,99\r\n"
)


def epw_text(weather: WeatherYear, comments: Sequence[str] = ()) -> str:
    """In standard time, with beam and diffuse split from global radiation where the year has none."""
    weather = _on_full_hours(weather)
    site, sky = weather.site, weather.sky()
    hours = pd.date_range(str(REFERENCE_YEAR), periods=HOURS, freq="h")
    place = f"{site.latitude},{site.longitude},{site.utc_offset_hours},{site.altitude_m}"
    head = [
        f"LOCATION,{_one_field(weather.provenance.name)},-,-,Olmo PV,999999,{place}",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        f"COMMENTS 1,Typical year exported from Olmo PV. {_one_field(weather.provenance.credit)}",
        f"COMMENTS 2,{_one_field(' '.join(comments))}",
        f"DATA PERIODS,1,1,Data,{hours[0].day_name()}, 1/ 1,12/31",
    ]
    beam, diffuse = sky.spread(sky.parts.dni), sky.spread(sky.parts.dhi)
    wind = np.full(HOURS, 999) if weather.wind_m_s is None else weather.wind_m_s
    rows = map(_ROW.format, hours, hours.hour + 1, weather.air_temp_c, weather.ghi_w_m2, beam, diffuse, wind)
    return "".join(line + "\r\n" for line in head) + "".join(rows)


def _on_full_hours(weather: WeatherYear) -> WeatherYear:
    """EPW has no room for a sample minute."""
    if weather.sample_minute == 30:
        return weather
    series = {name: values for name in WEATHER_SERIES if (values := getattr(weather, name)) is not None}
    moved = {name: delayed(values, (weather.sample_minute - 30) / 60) for name, values in series.items()}
    return WeatherYear(weather.site, weather.provenance, sample_minute=30, **moved)


def _one_field(text: str) -> str:
    """EPW has no quoting, and people open it in spreadsheets."""
    return " ".join(re.sub(r'[,;"]', "", text).split()).lstrip("=+-@ ")
