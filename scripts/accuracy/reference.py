"""Real years to test against and to fit to. pvlib reads them, so that our own readers play no part."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pvlib import iotools

from app.geo.zones import region_of
from app.physics.sun import Site
from app.weather.seed import shipped_years
from app.weather.year import Provenance, WeatherYear, align_to_standard_time
from scripts.build_stations import COLUMNS
from scripts.registry import unpacked

SHARED = Path(__file__).resolve().parents[3] / "shared"

# Each file's source, and the centre of its first value in hours after 1 January 00:00 UTC.
_REFERENCE_FILES = {
    "Helsinki lighthouse": ("helsinki_lighthouse_tmyx.epw", "TMYx", -1.5),
    "Stockholm": ("stockholm_arlanda_tmyx.epw", "TMYx", -0.5),
    "Sand Point": ("sand_point_alaska_tmy3.csv", "TMY3", 9.5),
    "London": ("london_city_tmyx.epw", "TMYx", 0.5),
    "Piedmont": ("piedmont_45n_8e_pvgis_tmy.csv", "PVGIS", 0.1761),
    "Phoenix": ("phoenix_nsrdb_tmy.csv", "NSRDB", 7.5),
    "Miami": ("miami_tmy2.tm2", "TMY2", 5.5),
    "Chad": ("chad_sahara_pvgis_tmy.epw", "PVGIS", 8 / 60),
    "Kuala Lumpur": ("kuala_lumpur_nsrdb_2020_utc.csv", "NSRDB", 0.0),
    "Queensland": ("queensland_nsrdb_tmy_utc.csv", "NSRDB", 0.5),
    "Brisbane": ("brisbane_pvgis_tmy.epw", "PVGIS", -9.5),
}
_OPENBES_STATIONS = {"Oxford": "036580", "Madrid": "082210", "Seville": "083910"}


@cache
def reference_years() -> dict[str, WeatherYear]:
    """The years in ../shared/weather/years."""
    return {
        name: _year(name, source, *_read(SHARED / "weather" / "years" / file), first_centre_utc_hours)
        for name, (file, source, first_centre_utc_hours) in _REFERENCE_FILES.items()
    }


@cache
def fitting_years() -> dict[str, WeatherYear]:
    """Years from registry packages. Miami is a reference year too, but no other here is near the tropics."""
    years = {year.provenance.name.split(",")[0]: year for year in shipped_years()}
    del years["Sand Point"]
    for name, number in _OPENBES_STATIONS.items():
        rows, header = _read(next(unpacked("openbes", "0.3.3").rglob(f"*{number}_TMYx*.epw")))
        years[name] = _year(name, "TMYx", rows, header, 0.5 - header["TZ"])
    return years


def _read(path: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    if path.suffix == ".epw":
        with path.open(encoding="latin-1") as file:
            return iotools.read_epw(file)
    if path.suffix == ".tm2":
        return _read_tmy2(path)
    if "pvgis" in path.name:
        rows, about = iotools.read_pvgis_tmy(path)
        return rows, about["inputs"] | {"altitude": about["inputs"]["elevation"]}
    return iotools.read_nsrdb_psm4(path) if "nsrdb" in path.name else iotools.read_tmy3(path)


def _year(
    name: str, source: str, rows: pd.DataFrame, header: dict[str, Any], first_centre_utc_hours: float
) -> WeatherYear:
    latitude, longitude, altitude_m = (float(header[key]) for key in ("latitude", "longitude", "altitude"))
    site = Site(latitude, longitude, region_of(latitude, longitude).utc_offset_hours, altitude_m)
    shift, sample_minute = align_to_standard_time(first_centre_utc_hours, site.utc_offset_hours)
    series = {ours: np.roll(rows[theirs].to_numpy(float), shift) for ours, theirs in COLUMNS.items()}
    return WeatherYear(site, Provenance("station", name, 0.0, source), sample_minute=sample_minute, **series)


def _read_tmy2(path: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    rows, header = iotools.read_tmy2(path)
    tenths = {"temp_air": rows.DryBulb / 10, "wind_speed": rows.Wspd / 10}
    return rows.assign(ghi=rows.GHI, dni=rows.DNI, dhi=rows.DHI, **tenths), header
