"""Whole years on pvlib's TMY3 files, against values computed apart from this code."""

import math

import pytest

from tests.support import GREENSBORO, answer

SAND_POINT = {"latitude": 55.317, "longitude": -160.517}
BARE = {"reflection_percent": 0, "system_percent": 0, "inverter_percent": 4}


def bare_year(api, location, tilt, azimuth, **fields):
    return answer(
        api, location=location, faces=[{"tilt": tilt, "azimuth": azimuth, "modules": 10}], losses=BARE, **fields
    )


@pytest.mark.parametrize(
    ("location", "tilt", "azimuth", "olmo_kwh_m2", "energy_kwh", "textbook_kwh_m2", "perez_kwh_m2"),
    [
        (GREENSBORO, 0, 180, 1617.4, 6525, 1617.9, 1564.9),
        (GREENSBORO, 35, 180, 1837.2, 7365, 1851.6, 1775.2),
        (GREENSBORO, 35, 90, 1467.6, 5945, 1469.8, 1428.9),
        (GREENSBORO, 90, 180, 1199.8, 4977, 1217.6, 1141.2),
        (GREENSBORO, 90, 0, 385.2, 1628, 380.3, 444.2),
        (SAND_POINT, 35, 180, 1067.0, 4543, 1078.2, 1028.7),
        (SAND_POINT, 90, 0, 265.7, 1180, 262.3, 295.8),
    ],
)
def test_whole_years(api, location, tilt, azimuth, olmo_kwh_m2, energy_kwh, textbook_kwh_m2, perez_kwh_m2):
    year = bare_year(api, location, tilt, azimuth)["year"]
    assert year["ghi_kwh_m2"] == pytest.approx(1566.2 if location == GREENSBORO else 829.2, abs=0.05)
    assert (year["poa_kwh_m2"], year["energy_kwh"]) == pytest.approx((olmo_kwh_m2, energy_kwh), rel=0.003)
    assert year["performance_ratio"] == pytest.approx(energy_kwh / 4.4 / olmo_kwh_m2, rel=0.003)
    textbook = bare_year(api, location, tilt, azimuth, sun="textbook")["year"]
    assert textbook["poa_kwh_m2"] == pytest.approx(textbook_kwh_m2, rel=0.003)
    perez = bare_year(api, location, tilt, azimuth, model="perez")["year"]
    assert perez["poa_kwh_m2"] == pytest.approx(perez_kwh_m2, rel=0.01)


def test_greensboro_by_month(api):
    expected = [120.2, 125.0, 167.4, 177.1, 170.0, 171.7, 177.8, 181.0, 161.1, 155.8, 113.9, 116.2]
    months = bare_year(api, GREENSBORO, 35, 180)["months"]
    assert [month["poa_kwh_m2"] for month in months] == pytest.approx(expected, rel=0.003)


def test_default_losses_multiply(api):
    energy_kwh = answer(api, faces=[{"modules": 10}])["year"]["energy_kwh"]
    assert energy_kwh == pytest.approx(7365 * 0.97 * 0.86, rel=0.003)


def test_sizing_rule_and_prices(api):
    estimate = answer(api, costs={"per_kwp": 1000, "fixed": 500})
    module_kwh = 736.5 * 0.97 * 0.86
    assert estimate["sizing"] == pytest.approx(
        {
            "use_year_kwh": 4800,
            "use_day_kwh": 13.151,
            "module_day_kwh": 0.44 * 1837.2 / 365,
            "modules": 7,  # 1.12 × 13.151 / 2.215 = 6.65
            "modules_by_rule": 7,
            "array_kwp": 3.08,
            "coverage_percent": 100 * 7 * module_kwh / 4800,
            "modules_for_full_cover": math.ceil(4800 / module_kwh),
        },
        rel=0.003,
    )
    money = estimate["economics"]
    assert (money["system_price"], money["classic_price"], money["grid_cost_10_years"]) == pytest.approx(
        (3580, 560, 9600)
    )
