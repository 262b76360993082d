import io

import numpy as np
import pandas as pd
import pytest

from tests.support import GREENSBORO, answer, refusal, warning_codes

SVALBARD = {"latitude": 78.22, "longitude": 15.63}
TEN_MODULES = [{"modules": 10}]


def test_stations_are_listed(api):
    stations = api.get("/api/v1/stations").json["stations"]
    assert len(stations) == 9
    assert {"name": "Greensboro, North Carolina", **GREENSBORO}.items() <= stations[2].items()


def test_weather_is_the_station_in_reach_else_the_atlas(app_on_each_database):
    client = app_on_each_database.test_client()
    near = answer(client, location={"latitude": 36.3, "longitude": -79.95})["weather"]
    assert (near["source"], near["distance_km"]) == ("station", pytest.approx(22.24, abs=0.01))
    far = {"latitude": 37.1, "longitude": -79.95}
    assert answer(client, location=far)["weather"]["source"] == "atlas"
    assert "far_station" in warning_codes(answer(client, location=far, station=near["station"]))
    assert refusal(client, station=999)["field"] == "station"


def test_a_period_across_new_year_is_the_sum_of_its_months(api):
    estimate = answer(api, faces=TEN_MODULES, period={"start": "2027-11-01", "end": "2028-02-29"})
    winter = [estimate["months"][index] for index in (10, 11, 0, 1)]
    assert estimate["period"]["days"] == 120
    assert estimate["period"]["poa_kwh_m2"] == pytest.approx(113.9 + 116.2 + 120.2 + 125.0, rel=0.003)
    assert estimate["period"]["energy_kwh"] == pytest.approx(sum(month["energy_kwh"] for month in winter))
    assert estimate["period"]["peak_power_w"] == max(month["peak_power_w"] for month in winter)


def test_one_day_comes_with_its_hours(api):
    estimate = answer(api, period={"start": "2026-06-21", "end": "2026-06-21"})
    power_w, day = np.array(estimate["hours"]["power_w"]), estimate["period"]
    assert (power_w.sum() / 1000, power_w.max()) == pytest.approx((day["energy_kwh"], day["peak_power_w"]))
    assert day["mean_power_w"] == pytest.approx(power_w[power_w > 0].mean())
    assert day["module_temp_c"] == pytest.approx(np.array(estimate["hours"]["module_temp_c"])[power_w > 0].mean())
    assert day["air_temp_c"] == pytest.approx(np.mean(estimate["hours"]["air_temp_c"]))
    assert "sized_on_period" in warning_codes(estimate)


def test_polar_night_has_no_ratio_and_is_sized_on_the_year(api):
    estimate = answer(api, location=SVALBARD, period={"start": "2026-12-01", "end": "2026-12-31"}, include=["worked"])
    december = estimate["months"][11]
    assert (december["energy_kwh"], december["performance_ratio"], december["module_temp_c"]) == (0, None, None)
    assert estimate["sizing"]["modules"] == answer(api, location=SVALBARD)["sizing"]["modules"]
    assert "dark_period" in warning_codes(estimate)


def test_polar_day_has_power_at_midnight(api):
    estimate = answer(api, location=SVALBARD, period={"start": "2026-06-21", "end": "2026-06-21"})
    assert min(estimate["hours"]["power_w"]) > 0


@pytest.mark.parametrize(
    ("latitude", "longitude", "utc_offset_hours"),
    [(1.87, -157.4, 14), (-16.8, 180, 12), (-16.8, -179.99, 12), (27.7, 85.3, 5.75), (-34.9, 138.6, 9.5), (0, 32.5, 3)],
)
def test_the_day_peaks_near_noon_in_any_zone(api, latitude, longitude, utc_offset_hours):
    estimate = answer(api, location={"latitude": latitude, "longitude": longitude}, include=["days"])
    light = np.array(estimate["days"]["period"]["ghi_w_m2"])
    solar_noon = (12 + utc_offset_hours - longitude / 15) % 24
    assert estimate["weather"]["utc_offset_hours"] == utc_offset_hours
    assert np.average(np.arange(24) + 0.5, weights=light) == pytest.approx(solar_noon, abs=0.55)


def test_each_answer_carries_the_other_model_and_warns_on_a_wide_gap(api):
    north_wall = [{"tilt": 90, "azimuth": 0, "modules": 10}]
    olmo, perez = (answer(api, faces=north_wall, model=model) for model in ("olmo", "perez"))
    assert olmo["cross_check"]["energy_kwh"] == pytest.approx(perez["year"]["energy_kwh"])
    assert perez["cross_check"]["energy_kwh"] == pytest.approx(olmo["year"]["energy_kwh"])
    assert {"models_differ", "faces_pole"} <= warning_codes(olmo)
    assert answer(api)["warnings"] == []


def test_monthly_snow_and_soiling_take_their_share(api):
    clean = answer(api, faces=TEN_MODULES)["months"]
    losses = {"snow_percent": [100, 50] + [0] * 10, "soiling_percent": [10] * 12}
    dirty = answer(api, faces=TEN_MODULES, losses=losses)["months"]
    shares = [one["energy_kwh"] / other["energy_kwh"] for one, other in zip(dirty, clean, strict=True)]
    assert shares == pytest.approx([0, 0.45] + [0.9] * 10)


@pytest.mark.parametrize("model", ["olmo", "perez"])
def test_a_wall_to_the_east_shades_mornings_only(api, model):
    wall = {"obstacles": [{"azimuth": 90, "height_m": 10, "distance_m": 10, "width_m": 30}]}
    free, shaded = (
        np.array(
            answer(api, faces=TEN_MODULES, model=model, horizon=horizon, include=["days"])["days"]["summer"]["power_w"]
        )
        for horizon in (None, wall)
    )
    assert shaded[7] < 0.65 * free[7]
    assert 0.93 * free[15] < shaded[15] < free[15]


def test_roof_size_limits_the_count(api):
    estimate = answer(api, faces=[{"width_m": 4.1, "length_m": 2.4}])
    assert (estimate["faces"][0]["modules_that_fit"], estimate["sizing"]["modules"]) == (3, 3)
    assert "roof_full" in warning_codes(estimate)
    assert "too_many_modules" in warning_codes(answer(api, faces=[{"width_m": 4.1, "length_m": 2.4, "modules": 4}]))


def test_trackers_gain_over_the_fixed_roof(api):
    fixed, polar, two_axis = answer(api, model="perez", include=["trackers"])["trackers"]
    assert fixed["energy_kwh"] < polar["energy_kwh"] < two_axis["energy_kwh"] < 1.45 * fixed["energy_kwh"]


def test_the_best_plane_beats_the_grid_and_matches_an_estimate(api):
    planes = answer(api, "planes")
    best, grid = planes["best"], np.array(planes["poa_kwh_m2"])
    assert grid.shape == (19, 36)
    assert (grid[7, 18], grid[7, 9], grid[18, 0]) == pytest.approx((1837.2, 1467.6, 385.2), rel=0.003)
    assert best["poa_kwh_m2"] >= grid.max()
    taken = answer(api, faces=[{"tilt": best["tilt"], "azimuth": best["azimuth"]}])
    assert taken["year"]["poa_kwh_m2"] == pytest.approx(best["poa_kwh_m2"])


def test_skyline_comes_with_sun_paths(api):
    skyline = answer(api, "skyline", location=SVALBARD, horizon={"heights": [0, 20]})
    june, _, december = skyline["sun_paths"]
    assert skyline["heights"][90] == 10
    assert max(june["elevation"]) == pytest.approx(90 - 78.22 + 23.45, abs=0.02)
    assert december["elevation"] == []


def test_worked_calculation_uses_the_visitors_numbers(api):
    steps = {step["title"]: step["numbers"] for step in answer(api, include=["worked"])["worked"]}
    assert steps["Your daily use"] == "12 × 400 / 365 = 13.15 kWh"
    assert steps["The classic calculator's price"] == "400 × 7 × 0.2 = 560 USD"


def test_hourly_csv_adds_up_to_the_year(api):
    hours = pd.read_csv(io.StringIO(api.post("/api/v1/estimate/hourly.csv", json={"location": GREENSBORO}).text))
    assert (len(hours), hours.hour_start[0]) == (8760, "2025-01-01T00:00-05:00")
    assert hours.power_w.sum() / 1000 == pytest.approx(736.5 * 7 * 0.97 * 0.86, rel=0.003)


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"colour": "red"}, "colour", "no such field"),
        ({"faces": [{"tilt": 91}]}, "faces.0.tilt", "at most 90"),
        ({"albedo": "0,2"}, "albedo", "a number"),
        ({"albedo": float("nan")}, "albedo", "ordinary number"),
        ({"model": "hay"}, "model", "'olmo' or 'perez'"),
        ({"period": {"start": "2026-02-30", "end": "2026-03-01"}}, "period.start", "real date"),
        ({"period": {"start": "2026-05-01", "end": "2026-03-01"}}, "period", "ends before it starts"),
        ({"period": {"start": "2026-05-01", "end": "2027-05-01"}}, "period", "one year"),
        ({"location": {"latitude": 151.2, "longitude": -33.9}}, "location.latitude", "swapped"),
        ({"location": {"latitude": 24.754, "longitude": 59.437}}, "location", "swapped"),
        ({"currency": "ABC"}, "currency", "no currency code"),
        ({"currency": "KES"}, "household.price_per_kwh", "no default prices"),
    ],
)
def test_bad_values_are_refused_in_plain_words(api, fields, field, words):
    error = refusal(api, **fields)
    assert error["field"] == field
    assert words in error["message"]


def test_a_computed_count_and_null_parts_are_taken(api):
    assert answer(api, faces=[{"modules": 10.0}], battery=None, inverter=None) == answer(api, faces=TEN_MODULES)
    assert "whole number" in refusal(api, faces=[{"modules": 10.5}])["message"]


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff\xfe"])
def test_a_body_that_is_no_json_object_is_refused(api, body):
    assert api.post("/api/v1/estimate", data=body).status_code == 422
