import pytest

from scripts.accuracy import household, pvwatts
from scripts.accuracy.reference import reference_years
from tests.support import shared


def test_every_real_year_is_within_3_percent_of_pvwatts_set_up_alike():
    shared("weather/years")
    errors = {name: pvwatts.errors_percent(weather)["alike"] for name, weather in reference_years().items()}
    assert len(errors) == 11
    assert errors == pytest.approx(dict.fromkeys(errors, 0), abs=3)


def test_self_sufficiency_is_within_5_points_of_the_published_table_on_like_monthly_yields():
    shared("peers/results.csv")
    assert abs(household.differences_points()["Ours, with PVGIS's months"]).max() <= 5
