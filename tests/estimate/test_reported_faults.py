"""Kinds of fault that users reported against other calculators. Those about files are tested with the readers."""

import numpy as np
import pandas as pd
import pytest

from app.household.clock import clock_of
from tests.support import answer, refusal, warning_codes

SYDNEY = {"latitude": -33.87, "longitude": 151.21}
BERLIN = {"latitude": 52.52, "longitude": 13.4}


def meter(hourly_kwh):
    return {"hourly_kwh": np.broadcast_to(hourly_kwh, 8760).tolist(), "calendar_year": 2025}


def test_east_peaks_before_noon_and_west_after_with_like_yields(api):
    east, west = (
        answer(api, model="perez", faces=[{"tilt": 30, "azimuth": azimuth, "modules": 10}], include=["days"])
        for azimuth in (90, 270)
    )
    assert np.argmax(east["days"]["period"]["power_w"]) < 12 < np.argmax(west["days"]["period"]["power_w"])
    assert east["year"]["energy_kwh"] == pytest.approx(west["year"]["energy_kwh"], rel=0.01)


def test_southern_defaults_face_north(api):
    default, best = answer(api, location=SYDNEY), answer(api, "planes", location=SYDNEY)["best"]
    assert (default["faces"][0]["tilt"], default["faces"][0]["azimuth"]) == (35, 0)
    assert best["tilt"] > 20
    assert min(best["azimuth"], 360 - best["azimuth"]) < 20
    north, south = (answer(api, location=SYDNEY, faces=[{"tilt": 30, "azimuth": a, "modules": 10}]) for a in (0, 180))
    assert north["year"]["energy_kwh"] > south["year"]["energy_kwh"]
    assert north["months"][11]["energy_kwh"] > north["months"][5]["energy_kwh"]


def test_summer_time_puts_berlins_solar_noon_after_13_by_the_clock():
    clock = clock_of("Europe/Berlin", 1)
    assert (clock.hour[171 * 24 + 12], clock.hour[12]) == (13, 12)


@pytest.mark.parametrize("year", [2024, 2025])
def test_weekdays_follow_the_meters_calendar(year):
    days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    days = days[(days.month != 2) | (days.day != 29)]
    assert clock_of("Europe/Berlin", 1, year).weekday[12::24].tolist() == days.day_of_week.tolist()


def test_weekend_use_is_billed_at_the_weekend_price(api):
    hours = pd.date_range("2024-12-31 23:00", periods=8760, freq="h", tz="UTC").tz_convert("Europe/Berlin")
    estimate = answer(
        api,
        location=BERLIN,
        faces=[{"modules": 0}],
        household={"meter": meter((hours.day_of_week >= 5) * 1.0), "price_per_kwh": 0.4},
        tariff={"periods": [{"days": "weekends", "price_per_kwh": 0.1}]},
    )
    assert (estimate["flows"]["import_kwh"], estimate["economics"]["bill_after"]) == pytest.approx((2496, 249.60))


def test_unit_slips_are_questioned(api):
    assert "440" in refusal(api, module={"power_w": 0.44})["message"]
    assert "unusual_use" in warning_codes(answer(api, household={"monthly_kwh": 3.5 / 12}))
    assert "unusual_price" in warning_codes(answer(api, household={"price_per_kwh": 32}))
    assert "oversized_inverter" in warning_codes(answer(api, inverter={"ac_kw": 4400}))
    assert "huge_array" in warning_codes(answer(api, faces=[{"modules": 4400}]))
    assert "loss_as_fraction" in warning_codes(answer(api, losses={"system_percent": 0.14}))


@pytest.mark.parametrize("ac_kw", [5.5, 3])
def test_two_faces_share_one_inverters_limit(api, ac_kw):
    faces = [{"tilt": 30, "azimuth": 90, "modules": 7}, {"tilt": 30, "azimuth": 180, "modules": 11}]
    estimate = answer(
        api, faces=faces, module={"power_w": 410}, inverter={"ac_kw": ac_kw}, losses={"system_percent": 5}
    )
    assert estimate["year"]["peak_power_w"] == pytest.approx(ac_kw * 1000)
    assert estimate["losses"][-1]["code"] == "clipping"
    assert estimate["losses"][-1]["kwh"] < 0


def test_battery_loses_its_round_trip_once(api):
    estimate = answer(
        api,
        faces=[{"modules": 15}],
        module={"power_w": 400},
        household={"monthly_kwh": 4000 / 12},
        battery={"capacity_kwh": 5, "round_trip_percent": 90},
    )
    flows = estimate["flows"]
    assert flows["battery_out_kwh"] / flows["battery_in_kwh"] == pytest.approx(0.9)
    supplied = estimate["year"]["energy_kwh"] + flows["import_kwh"]
    assert supplied == pytest.approx(4000 + flows["export_kwh"] + flows["battery_loss_kwh"])


def test_no_battery_stores_nothing_and_costs_nothing(api):
    load = np.where(np.arange(8760) // 24 == 100, 0, 0.1)
    estimate = answer(
        api,
        faces=[{"modules": 10}],
        household={"meter": meter(load)},
        battery={"capacity_kwh": 0},
        costs={"per_kwp": 1000, "battery_per_kwh": 500},
        include=["days"],
    )
    flows = estimate["flows"]
    assert (flows["battery_in_kwh"], flows["battery_out_kwh"], flows["battery_loss_kwh"]) == (0, 0, 0)
    assert estimate["economics"]["system_price"] == pytest.approx(4400)
    assert estimate["days"]["period"]["direct_w"][:4] == [0] * 4


def test_nothing_is_exported_under_a_load_that_always_exceeds_the_array(api):
    estimate = answer(
        api, faces=[{"modules": 2}], module={"power_w": 300}, inverter={"ac_kw": 0.6}, household={"meter": meter(1.3)}
    )
    flows = estimate["flows"]
    assert (flows["export_kwh"], flows["self_consumption_percent"]) == (0, 100)
    assert flows["import_kwh"] == pytest.approx(11388 - estimate["year"]["energy_kwh"])
    assert "meter_hours" in warning_codes(estimate)
