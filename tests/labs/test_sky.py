import datetime as dt

import numpy as np
import pandas as pd
import pytest
from pvlib import solarposition

from app.labs.sky.outlook import ClearnessProcess, clearness_of, model_autocorrelation
from app.physics import clear_sky, spectrum
from app.physics.sun import declination, from_hour_angle
from app.weather.autoregression import ArModel
from tests.support import GREENSBORO, TALLINN

TROMSO = {"latitude": 69.65, "longitude": 18.96}


def sky_day(api, location, date, **plane):
    return api.post("/api/v1/sky/day", json={"location": location, "date": date, **plane}).json


def test_the_clear_sky_check():
    """Masters's worked example, whose declination counts from day 81."""
    sun = from_hour_angle(33.7, declination(141 - 1), 0)
    light = clear_sky.clear_sky_on_plane(141, sun, 52, 160, 0.2)
    assert 90 - sun.zenith == pytest.approx(76.44, abs=0.005)
    assert (clear_sky.optical_depth(141), clear_sky.diffuse_factor(141)) == pytest.approx((0.1967, 0.1209), abs=5e-5)
    watts = [clear_sky.apparent_flux_w_m2(141), clear_sky.beam_normal_w_m2(141, sun)]
    watts += [light.beam_w_m2, light.diffuse_w_m2, light.reflected_w_m2]
    assert watts == pytest.approx([1104.4, 902.1, 696.5, 88.1, 37.9], abs=0.05)


@pytest.mark.parametrize(
    ("location", "date", "zone"),
    [
        (TALLINN, "2026-06-21", "Europe/Tallinn"),
        (TALLINN, "2026-03-29", "Europe/Tallinn"),  # the clocks go forward
        (GREENSBORO, "2028-02-29", "America/New_York"),
        ({"latitude": -34.93, "longitude": 138.6}, "2026-12-31", "Australia/Adelaide"),
        ({"latitude": 1.87, "longitude": -157.4}, "2026-01-01", "Pacific/Kiritimati"),
        ({"latitude": 64.15, "longitude": -21.94}, "2026-06-21", "Atlantic/Reykjavik"),  # sets after midnight
    ],
)
def test_the_suns_times_are_where_pvlibs_sun_crosses_the_horizon_and_the_meridian(api, location, date, zone):
    answer = sky_day(api, location, date)
    texts = [answer["times"][name] for name in ("sunrise", "solar_noon", "sunset")]
    moments = pd.to_datetime(texts, utc=True).tz_convert(zone)
    sun = solarposition.spa_python(moments, **location)
    assert [moment.isoformat() for moment in moments] == texts and texts[1].startswith(date)
    assert sun.elevation.iloc[[0, 2]].tolist() == pytest.approx([-0.833, -0.833], abs=0.05)
    assert np.sin(np.radians(sun.azimuth.iloc[1])) == pytest.approx(0, abs=0.001)
    length_hours = (moments[2] - moments[0]) / dt.timedelta(hours=1)
    assert answer["times"]["day_length_hours"] == pytest.approx(length_hours, abs=0.01)


@pytest.mark.parametrize(
    ("location", "date", "polar", "hours"),
    [
        (TROMSO, "2026-06-21", "day", 24),
        (TROMSO, "2026-12-21", "night", 0),
        ({"latitude": -90, "longitude": 0}, "2026-12-21", "day", 24),
    ],
)
def test_polar_day_and_night_are_named(api, location, date, polar, hours):
    answer = sky_day(api, location, date)
    times = answer["times"]
    assert (times["polar"], times["day_length_hours"], times["sunrise"], times["sunset"]) == (polar, hours, None, None)
    assert (answer["clear_sky"]["two_axis"]["total_kwh_m2"] > 0) == (polar == "day")


def test_trackers_meet_the_beam_as_they_should(api):
    answer = sky_day(api, GREENSBORO, "2026-06-21")
    two_axis, polar, fixed = (
        np.array(answer["clear_sky"][name]["beam_w_m2"]) for name in ("two_axis", "polar", "fixed")
    )
    high = np.array(answer["path"]["altitude"]) > 30
    assert polar[high] == pytest.approx(two_axis[high] * np.cos(np.radians(23.44)), rel=0.001)
    assert (fixed <= two_axis).all()
    assert answer["times"]["noon_air_mass"] == pytest.approx(1 / np.cos(np.radians(36.1 - 23.44)), abs=0.002)


@pytest.mark.parametrize(("formula", "minutes"), [("woolf", 0.9), ("lamm", 0.5), ("short", 1.4)])
def test_the_equations_of_time_are_near_spa(api, formula, minutes):
    noons = pd.date_range("2026-01-01 12:00", periods=365, tz="UTC")
    expected = solarposition.spa_python(noons, 0, 0).equation_of_time.to_numpy()
    assert sky_day(api, TALLINN, "2026-05-01")["equation_of_time"][formula] == pytest.approx(expected, abs=minutes)


def test_the_black_body_peaks_and_sums_as_its_laws_say():
    wavelength_um = np.geomspace(0.05, 200, 20_000)
    power = spectrum.black_body_w_m2_um(wavelength_um, 5800)
    assert wavelength_um[power.argmax()] == pytest.approx(0.50, abs=0.002) == spectrum.black_body_peak_um(5800)
    assert np.trapezoid(power, wavelength_um) == pytest.approx(spectrum.black_body_total_w_m2(5800), rel=0.005)


def test_the_spectra_hold_the_known_totals(api):
    answer = api.get("/api/v1/sky/spectrum?temperature_k=5772").json
    assert answer["at_earth_w_m2"] == pytest.approx(1361, rel=0.002)
    assert np.trapezoid(answer["ground_w_m2_um"], answer["wavelength_um"]) == pytest.approx(1000, rel=0.01)


def test_the_outlook_of_a_known_process_fades_to_the_season_inside_its_band():
    day = np.arange(7300) % 365 + 1.0
    clearness = 0.5 + ArModel(np.array([0.6]), 0.08**2).simulate(len(day), np.random.default_rng(0))
    process = ClearnessProcess.fit(day, clearness)
    low, expected, high = process.outlook(day[:20], np.append(np.full(19, 0.5), 0.3), day[20:40])
    assert expected[[0, 1, -1]] == pytest.approx([0.5 - 0.2 * 0.6, 0.5 - 0.2 * 0.36, 0.5], abs=0.015)
    assert (high - low)[[0, -1]] == pytest.approx([2 * 1.645 * 0.08, 2 * 1.645 * 0.1], rel=0.06)
    assert model_autocorrelation(ArModel(np.array([0.6])), 3) == pytest.approx([1, 0.6, 0.36, 0.216])


def test_polar_night_has_no_clearness():
    assert np.isnan(clearness_of(78, np.array([1.0, 172]), np.array([0, 5.0]))).tolist() == [True, False]


def test_a_stations_outlook_follows_its_record(api):
    station = api.get("/api/v1/stations").json["stations"][0]["id"]
    answer = api.get(f"/api/v1/sky/outlook?station={station}&days=3").json
    assert answer["recent"][-1]["date"][5:] == "12-31"
    assert [day["date"][5:] for day in answer["outlook"]] == ["01-01", "01-02", "01-03"]
    assert all(0 <= day["low_kwh_m2"] < day["ghi_kwh_m2"] < day["high_kwh_m2"] for day in answer["outlook"])
    assert answer["order"] == np.argmin(answer["aic"]) == len(answer["coefficients"])
    lags = slice(answer["order"] + 1)  # a Yule-Walker fit repeats these exactly
    assert answer["model_autocorrelation"][lags] == pytest.approx(answer["autocorrelation"][lags], abs=1e-3)
    assert answer["warnings"][0]["code"] == "typical_year"
    assert api.get("/api/v1/sky/outlook?station=999999").status_code == 422
