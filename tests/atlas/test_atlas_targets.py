"""The accuracy page's targets, against real years, the peers' answers and measured planes."""

import numpy as np
import pytest

from app.weather.atlas import atlas_months
from scripts.accuracy import made_year, measured, peers
from scripts.accuracy.reference import reference_years
from tests.support import shared


@pytest.fixture
def real_years():
    assert len(list(shared("weather/years").iterdir())) == len(reference_years())
    return reference_years().values()


def test_yearly_radiation_is_within_5_percent_at_the_median_and_within_the_stated_band(real_years):
    ours = [atlas_months(year.site.latitude, year.site.longitude) for year in real_years]
    errors = [
        abs(our.ghi_kwh_m2.sum() * 1000 / year.ghi_w_m2.sum() - 1) for our, year in zip(ours, real_years, strict=True)
    ]
    assert np.median(errors) < 0.05
    assert np.percentile(errors, 90) < ours[0].provenance.uncertainty_percent / 100


@pytest.mark.parametrize("setup", ["alike", "perez"])
def test_yearly_energy_is_near_the_peers(setup):
    shared("peers/results.csv")
    errors = peers.by_site()[setup].abs()
    assert errors.median() < 6
    assert (errors < 12).mean() >= 0.9


@pytest.mark.usefixtures("real_years")
def test_a_year_from_twelve_means_yields_like_the_real_one_under_both_models():
    assert (np.median(np.abs(made_year.energy_errors_percent()), axis=0) < [2, 5, 5]).all()


def test_the_measured_planes_give_the_published_errors():
    [plane] = measured.plane_errors(shared("measured/sites/albuquerque_2020.json"))
    assert plane["Olmo"] == pytest.approx((3.8, 9.8), abs=0.15)
    assert plane["Perez from GHI"] == pytest.approx((0.4, 3.5), abs=0.15)
