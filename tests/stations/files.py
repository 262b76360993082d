"""Weather files for the tests, made from the real hours of Greensboro's typical year."""

import io
from functools import cache

import numpy as np
import pandas as pd

from app.stations import importing
from app.stations.preview import preview
from app.weather.readers import Choices
from app.weather.seed import shipped_years

GHI, AIR = "GHI (W/m2)", "Air temperature (C)"
# Greensboro's sun, but 55 km south of the shipped station.
PLACE = {"latitude": 35.6, "longitude": -79.95}
CLOCK = {"utc_offset": -5.0, "stamp": "start"}
FLAGS = ["--latitude", "35.6", "--longitude", "-79.95", "--utc-offset", "-5", "--stamp", "start"]
YEAR_KWH_M2 = 1566.2


@cache
def _greensboro():
    return next(year for year in shipped_years() if year.provenance.name.startswith("Greensboro"))


def hours(year=2021, scale=1.0):
    """Stamped at the start of the hour in standard time. A leap year has 28 February twice."""
    stamps = pd.date_range(f"{year}-01-01", f"{year}-12-31 23:00", freq="h", name="time")
    source = np.arange(len(stamps))
    source -= (source >= 59 * 24) * (len(stamps) - 8760)
    return pd.DataFrame({GHI: _greensboro().ghi_w_m2[source] * scale, AIR: _greensboro().air_temp_c[source]}, stamps)


def csv(table):
    return table.to_csv(float_format="%.2f").encode()


def previewed(table, station_id=None, **choices):
    content = table if isinstance(table, bytes) else csv(table)
    choices = Choices(**PLACE | CLOCK | choices)
    return preview(importing.read_draft(io.BytesIO(content), "logger.csv", choices, station_id))


def imported(table, station_id=None, name="Asheboro", **choices):
    return importing.save(previewed(table, station_id, **choices), "ann@example.org", name, station_id)
