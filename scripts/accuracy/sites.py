"""Every place where we know the radiation on level ground, and the atlas's error there."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from app.physics.calendar import DAYS_IN_MONTH, Array, monthly_means, monthly_sums
from app.weather.year import WeatherYear
from scripts.accuracy.reference import SHARED, fitting_years, reference_years

REFERENCE, FURTHER, INDIA, FITTED = "Reference years", "Further single years", "Indian stations", "Fitted years"
# The whole years among the samples of file formats, and how many each file holds.
_SAMPLES = {
    "nsrdb_psm3_30min_2017.csv": ("North-west Colorado", "NSRDB", 1),
    "sam_csv_from_nasa_power.csv": ("Blythe", "NASA POWER", 1),
    "nasa_power_hourly_utc_malta.csv": ("Malta", "NASA POWER", 1),
    "nasa_power_daily_mj_el_oued.csv": ("El Oued", "NASA POWER", 2),
    "open_meteo_hourly_jutland_rewritten.csv": ("Jutland", "Open-Meteo", 1),
    "open_meteo_daily_berlin_fahrenheit.csv": ("Berlin", "Open-Meteo", 1),
    "dwd_try2015_aachen.dat": ("Aachen", "DWD", 1),
    "knmi_hourly_de_bilt_2000.txt": ("De Bilt", "KNMI", 1),
}
# The table of monthly means gives latitudes only; these are the towns' longitudes.
_INDIAN_LONGITUDES = {
    "Ahmedabad": 72.6,
    "Bhavnagar": 72.2,
    "Chennai": 80.2,
    "Jodhpur": 73.0,
    "Kodaikanal": 77.5,
    "Kolkata": 88.4,
    "Mumbai": 72.9,
    "Nagpur": 79.1,
    "New Delhi": 77.2,
    "Pune": 73.9,
    "Thiruvananthapuram": 76.9,
    "Visakhapatnam": 83.2,
}


@dataclass(frozen=True, eq=False)
class KnownSite:
    name: str
    source: str
    place: tuple[float, float]
    year_kwh_m2: float
    months_kwh_m2: Array | None = None
    months_c: Array | None = None


@cache
def known_sites() -> dict[str, list[KnownSite]]:
    return {
        REFERENCE: [_of_year(name, year) for name, year in reference_years().items()],
        FURTHER: _samples(),
        INDIA: _indian_stations(),
        FITTED: [_of_year(name, year) for name, year in fitting_years().items()],
    }


def unfitted(sites: list[KnownSite]) -> list[KnownSite]:
    return [site for site in sites if site.name not in fitting_years()]


def _of_year(name: str, year: WeatherYear) -> KnownSite:
    months = monthly_sums(year.ghi_w_m2) / 1000
    place = year.site.latitude, year.site.longitude
    return KnownSite(
        name, year.provenance.credit.split()[0], place, months.sum(), months, monthly_means(year.air_temp_c)
    )


def _samples() -> list[KnownSite]:
    totals = pd.read_csv(SHARED / "weather" / "expected.csv", index_col="file")
    return [
        KnownSite(name, source, (row.latitude, row.longitude), row.ghi_kwh_m2_total / years)
        for file, (name, source, years) in _SAMPLES.items()
        for row in [totals.loc[f"formats/{file}"]]
    ]


def _indian_stations() -> list[KnownSite]:
    sites = []
    for city, rows in pd.read_csv(SHARED / "measured" / "india_monthly.csv").groupby("city"):
        months = np.array(rows.global_irradiation_kwh_m2_day) * DAYS_IN_MONTH
        place = rows.latitude.iloc[0], _INDIAN_LONGITUDES[city]
        sites.append(KnownSite(city, "monthly means", place, months.sum(), months))
    return sites
