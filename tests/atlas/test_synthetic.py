import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib import irradiance, solarposition

from app.physics.calendar import MONTH_START_DAY, monthly_means, monthly_sums
from app.physics.sun import Site
from app.weather import synthetic
from app.weather.atlas import monthly_above_air_kwh_m2
from app.weather.seed import shipped_years
from app.weather.year import Provenance
from scripts.accuracy.planes import plane_kwh_m2, remade

ABOUT = Provenance("station", "Test", 5)


@pytest.fixture(scope="module")
def real_years():
    return list(shipped_years())


def days(hourly):
    return hourly.reshape(365, 24)


@settings(max_examples=40)
@given(
    latitude=st.floats(-90, 90),
    longitude=st.floats(-180, 180),
    clearness=st.lists(st.sampled_from([0, 0.05, 0.3, 0.5, 0.8]), min_size=12, max_size=12),
    temperatures=st.lists(st.floats(-50, 40), min_size=12, max_size=12),
)
def test_months_are_kept_anywhere(latitude, longitude, clearness, temperatures):
    totals = monthly_above_air_kwh_m2(latitude) * clearness
    site = Site(latitude, longitude, round(longitude / 15))
    year = synthetic.synthetic_year(site, ABOUT, totals, np.array(temperatures), wind_m_s=4)
    assert monthly_sums(year.ghi_w_m2) / 1000 == pytest.approx(totals, abs=1e-6)
    assert monthly_means(year.air_temp_c) == pytest.approx(temperatures, abs=1e-6)
    assert year.wind_m_s.mean() == pytest.approx(4)
    assert min(year.ghi_w_m2.min(), year.dni_w_m2.min(), year.dhi_w_m2.min(), year.wind_m_s.min()) >= 0
    assert year.ghi_w_m2.max() < 1367


def test_hours_keep_each_days_sum_and_mean(real_years):
    real = real_years[0]
    sums, means = days(real.ghi_w_m2).sum(axis=1), days(real.air_temp_c).mean(axis=1)
    ghi = synthetic.hourly_ghi_w_m2(real.site, sums / 1000)
    air = days(synthetic.hourly_air_temp_c(means, ghi))
    assert days(ghi).sum(axis=1) == pytest.approx(sums)
    assert air.mean(axis=1) == pytest.approx(means)
    assert abs(air.mean(axis=0).argmax() - days(real.air_temp_c).mean(axis=0).argmax()) <= 1


def test_one_seed_gives_one_year_and_the_seed_hardly_moves_the_yield(real_years):
    first, again, other = (remade(real_years[0], seed) for seed in (1, 1, 2))
    assert (first.ghi_w_m2 == again.ghi_w_m2).all()
    assert np.abs(first.ghi_w_m2 - other.ghi_w_m2).max() > 300
    assert plane_kwh_m2(other, "perez") == pytest.approx(plane_kwh_m2(first, "perez"), rel=0.015)


@pytest.mark.parametrize(
    "site", [Site(27.7, 85.3, 5.75), Site(39.5, 76, 8), Site(1.9, -157.4, 14), Site(-33.9, 151.2, 10)], ids=str
)
def test_light_follows_pvlibs_sun_in_odd_time_zones(site):
    centres = pd.date_range("2025-01-01 00:30", periods=8760, freq="h", tz="UTC")
    centres -= pd.Timedelta(hours=site.utc_offset_hours)
    sun = solarposition.get_solarposition(centres, site.latitude, site.longitude)
    above_air = irradiance.get_extra_radiation(np.arange(8760) // 24 + 1) * np.cos(np.radians(sun.zenith)).clip(0)
    assert synthetic.above_air_w_m2(site).sum() == pytest.approx(above_air.sum(), rel=0.006)
    ghi = synthetic.synthetic_year(site, ABOUT, np.full(12, 100.0), np.zeros(12)).ghi_w_m2
    assert ghi[sun.elevation < -12].sum() == 0
    eastward = np.average(np.sin(np.radians(sun.azimuth)) * np.sin(np.radians(sun.zenith)), weights=ghi)
    assert abs(eastward) < 0.01  # about 2 minutes of the sun's way


def test_days_vary_and_cluster_about_as_real_ones_do(real_years):
    def spread_and_persistence(year):
        clearness = days(year.ghi_w_m2).sum(axis=1) / days(synthetic.above_air_w_m2(year.site)).sum(axis=1)
        departures = np.concatenate([month - month.mean() for month in np.split(clearness, MONTH_START_DAY[1:])])
        return departures.std(), np.corrcoef(departures[1:], departures[:-1])[0, 1]

    real = np.mean([spread_and_persistence(year) for year in real_years], axis=0)
    made = np.mean([spread_and_persistence(remade(year, seed)) for seed, year in enumerate(real_years)], axis=0)
    assert made[0] == pytest.approx(real[0], rel=0.15)
    assert made[1] == pytest.approx(real[1], abs=0.08)
