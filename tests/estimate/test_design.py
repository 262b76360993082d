"""The household's hours, the search for the best system, and off-grid sizing."""

import io
import math

import numpy as np
import pandas as pd
import pytest

from app.estimate.simulation import Simulation
from app.geo.zones import region_of
from app.household.flows import Use
from app.household.profile import standard_year_kwh
from app.physics.calendar import monthly_means
from tests.support import GREENSBORO, TALLINN, answer, refusal, request_for, shipped_year

ROOF = [{"width_m": 10, "length_m": 4.2}]  # room for 16


def profile_at(latitude, longitude):
    return standard_year_kwh(region_of(latitude, longitude), latitude)


def test_standard_use_is_highest_in_the_local_winter_and_flat_in_the_tropics():
    berlin, hobart, nairobi = (monthly_means(profile_at(*at)) for at in [(52.5, 13.4), (-42.9, 147.3), (-1.3, 36.8)])
    assert berlin[0] > 1.15 * berlin[6]
    assert hobart[6] > 1.15 * hobart[0]
    assert nairobi[0] == pytest.approx(nairobi[6], rel=0.02)


def test_the_evening_peak_follows_summer_time():
    # Havana is close to seasonless, so only the clock moves the peak.
    days = profile_at(23.1, -82.4).reshape(365, 24)
    assert days[:60].mean(axis=0).argmax() - days[150:210].mean(axis=0).argmax() == 1


def test_swings_match_a_sampled_load():
    load = 0.2 + np.random.default_rng(1).exponential(0.6, 400_000)
    solar = np.array([0.1, 0.5, 3])
    expected = [np.minimum(load, power).mean() for power in solar]
    assert Use(np.full(3, 0.2), np.full(3, 0.6)).covered_kwh(solar) == pytest.approx(expected, rel=0.005)


def test_twelve_months_of_use_are_kept(api):
    months_kwh = [500, 450, 400, 350, 300, 0, 250, 300, 350, 400, 450, 500]
    flows = answer(api, household={"months_kwh": months_kwh})["flows"]
    assert [month["use_kwh"] for month in flows["months"]] == pytest.approx(months_kwh)


def test_a_heat_pump_runs_in_winter_and_a_car_at_its_hour(api):
    heated = answer(api, household={"monthly_kwh": 0, "heat_pump_kwh": 3000})["flows"]
    assert heated["use_kwh"] == pytest.approx(3000)
    assert heated["months"][0]["use_kwh"] > 5 * heated["months"][6]["use_kwh"]
    night, midday = (
        answer(api, household={"monthly_kwh": 0, "car_kwh": 2000, "car_charging": when})["flows"]
        for when in ("night", "midday")
    )
    assert (night["use_kwh"], night["direct_kwh"]) == pytest.approx((2000, 0))
    assert midday["direct_kwh"] > 300


def test_an_export_cap_curtails():
    flows = Simulation(
        request_for(faces=[{"modules": 20}], tariff={"export_cap_kw": 2}), shipped_year("Greensboro")
    ).flows
    assert flows.exported.max() == 2
    assert flows.curtailed.sum() > 1000


def test_advice_beats_its_whole_grid_and_matches_an_estimate(api):
    design = {"costs": {"per_kwp": 900, "battery_per_kwh": 150}, "household": {"price_per_kwh": 0.35}}
    advice = answer(api, "advice", faces=ROOF, **design)
    best = advice["best"]
    assert advice["verdict"] == "panels_and_battery"
    assert advice["module_counts"] == list(range(1, 17))
    assert best["npv"] >= max(system["npv"] for row in advice["systems"] for system in row)
    built = answer(api, faces=[{"modules": best["modules"]}], battery={"capacity_kwh": best["battery_kwh"]}, **design)
    assert built["economics"]["npv"] == pytest.approx(best["npv"])


@pytest.mark.parametrize(
    ("costs", "verdict"),
    [({"per_kwp": 900, "battery_per_kwh": 3000}, "panels_only"), ({"per_kwp": 20_000}, "no_panels")],
)
def test_advice_can_be_no_battery_or_no_panels(api, costs, verdict):
    advice = answer(api, "advice", faces=ROOF, costs=costs)
    assert (advice["verdict"], advice["best"]["battery_kwh"]) == (verdict, 0)
    assert advice["best"]["npv"] >= 0


def test_advice_fills_the_sunny_face_first(api):
    advice = answer(api, "advice", faces=[ROOF[0] | {"azimuth": 0}, ROOF[0] | {"azimuth": 180}])
    assert advice["systems"][0][17]["face_modules"] == [2, 16]


def test_off_grid_sizes_by_hand(api):
    steady = {"meter": {"hourly_kwh": [0.25] * 8760, "calendar_year": 2025}}
    backup = {"autonomy_days": 2, "depth_of_discharge_percent": 80, "peak_load_kw": 2, "starting_load_kw": 7}
    system = answer(api, "off-grid", household=steady, off_grid=backup)
    assert (system["battery_usable_kwh"], system["battery_nominal_kwh"], system["inverter_kw"]) == pytest.approx(
        (12, 15, 3.5)
    )
    one_module = {"location": GREENSBORO, "faces": [{"modules": 1}]}
    hours = pd.read_csv(io.StringIO(api.post("/api/v1/estimate/hourly.csv", json=one_module).text))
    days = hours[["poa_w_m2", "power_w"]].groupby(hours.index // 24).sum() / 1000
    months = pd.concat([days, days], ignore_index=True).rolling(31).mean()
    worst = months.loc[months.poa_w_m2.idxmin()]
    assert system["worst_day_kwh_m2"] == pytest.approx(worst.poa_w_m2, rel=1e-4)
    assert system["modules"] == math.ceil(6 / (worst.power_w * 0.9))


def test_more_autonomy_means_fewer_hours_without_power(api):
    short, long = (answer(api, "off-grid", location=TALLINN, off_grid={"autonomy_days": days}) for days in (0.5, 10))
    assert short["hours_without_power"] == sum(short["monthly_hours_without_power"]) > long["hours_without_power"]
    assert short["monthly_hours_without_power"][6] == 0


def test_off_grid_is_refused_where_the_sun_stays_away(api):
    assert "generator" in refusal(api, "off-grid", location={"latitude": 78.22, "longitude": 15.63})["message"]


def test_the_clearness_model_sizes_inside_its_region_only(api):
    bangalore = {"latitude": 12.97, "longitude": 77.59}
    system = answer(api, "off-grid", location=bangalore, faces=[{"tilt": 10}], off_grid={"source": "fourier"})
    assert system["worst_day_kwh_m2"] == pytest.approx(4.6, abs=0.1)
    assert refusal(api, "off-grid", off_grid={"source": "fourier"})["field"] == "off_grid.source"
