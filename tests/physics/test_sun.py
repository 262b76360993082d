from datetime import timedelta, timezone

import numpy as np
import pandas as pd
import pvlib
import pytest

from app.physics import sun
from app.physics.sun import Site

HOURS = np.arange(8760) + 0.5
DAYS = np.arange(1, 366)
SITES = {
    "Greensboro": Site(36.1, -79.95, -5, 273),
    "Sydney": Site(-33.87, 151.21, 10),
    "Quito": Site(0, -78.5, -5, 2850),
    "Svalbard": Site(78.9, 11.9, 1),
    "Kiritimati": Site(1.87, -157.4, 14),
    "Taveuni": Site(-16.8, 180, 12),
    "Kathmandu": Site(27.7, 85.3, 5.75, 1400),
}


def spa(site, hours, year=2025):
    times = pd.Timestamp(year, 1, 1, tz="UTC") + pd.to_timedelta(hours - site.utc_offset_hours, unit="h")
    return pvlib.solarposition.get_solarposition(times, site.latitude, site.longitude, site.altitude_m)


def degrees_apart(position, zenith, azimuth):
    cosine = (position.direction * sun.unit_vector(zenith.to_numpy(), azimuth.to_numpy())).sum(axis=0)
    return np.degrees(np.arccos(np.minimum(cosine, 1)))


@pytest.mark.parametrize("site", SITES.values(), ids=SITES)
def test_precise_sun_equals_pvlib(site):
    expected = spa(site, HOURS)
    assert degrees_apart(sun.precise_sun(site, HOURS), expected.apparent_zenith, expected.azimuth).max() < 0.001


def test_precise_sun_matches_the_worked_case_of_the_spa_report():
    moment = np.array([289 * 24 + 12 + 30.5 / 60])
    position = sun.precise_sun(Site(39.742476, -105.1786, -7, 1830), moment, year=2003)
    assert (position.zenith[0], position.azimuth[0]) == pytest.approx((50.11162, 194.34024), abs=0.001)


def test_textbook_sun_is_up_to_1_4_degrees_off_at_greensboro():
    site = SITES["Greensboro"]
    expected = spa(site, HOURS)
    worst = degrees_apart(sun.textbook_sun(site, HOURS), expected.zenith, expected.azimuth).max()
    assert round(worst, 1) <= 1.4


@pytest.mark.parametrize("site", SITES.values(), ids=SITES)
def test_textbook_sun_equals_pvlibs_analytical_chain(site):
    day = HOURS // 24 + 1
    times = pd.date_range(
        "2025-01-01 00:30", periods=8760, freq="h", tz=timezone(timedelta(hours=site.utc_offset_hours))
    )
    angle = pvlib.solarposition.hour_angle(times, site.longitude, 60 * sun.equation_of_time_woolf_hours(day))
    zenith = pvlib.solarposition.solar_zenith_analytical(*map(np.radians, (site.latitude, angle, sun.declination(day))))
    assert np.allclose(sun.textbook_sun(site, HOURS).zenith, np.degrees(zenith))


@pytest.mark.parametrize(
    ("formula", "limit_minutes"),
    [(sun.equation_of_time_woolf_hours, 0.9), (sun.equation_of_time_short_hours, 1.4)],
)
def test_equations_of_time_are_close_to_spa(formula, limit_minutes):
    expected = spa(Site(0, 0), DAYS * 24 - 12.0, year=2026).equation_of_time.to_numpy()
    assert np.abs(formula(DAYS) * 60 - expected).max() <= limit_minutes


def test_lamm_equation_of_time_is_close_to_spa_over_a_leap_cycle():
    cycle_days = np.arange(1, 1462)
    expected = spa(Site(0, 0), cycle_days * 24 - 12.0).equation_of_time.to_numpy()
    assert np.abs(sun.equation_of_time_lamm_hours(cycle_days) * 60 - expected).max() <= 0.5


def test_textbook_quantities_match_hand_calculations():
    assert sun.declination(80) == 0
    assert sun.declination(172) == pytest.approx(23.448, abs=0.001)
    assert sun.noon_altitude(-33.87, 172) == pytest.approx(32.7, abs=0.05)
    assert sun.sun_distance_km(93) == 1.5e8
    assert sun.sun_distance_km(2) == pytest.approx(1.5e8 * 0.983, rel=1e-5)
    assert sun.extraterrestrial_w_m2(365) == pytest.approx(1367 * 1.033)
    assert sun.sunset_hour_angle(45, 23.45) == pytest.approx(115.71, abs=0.01)
    assert sun.visible_sunrise_lead_minutes(60, 80) == pytest.approx(3.467 / 0.5)


def test_polar_day_and_night_have_no_sunrise():
    assert sun.sunset_hour_angle(80, np.array([23.45, -23.45])).tolist() == [180, 0]
    assert sun.visible_sunrise_lead_minutes(80, 172) is None
    assert sun.visible_sunrise_lead_minutes(80, 355) is None


def test_half_hour_zone_puts_noon_in_delhi_at_12_28_on_21_march():
    minutes = np.arange(11 * 60, 14 * 60)
    position = sun.precise_sun(Site(28.61, 77.21, 5.5), 79 * 24 + minutes / 60)
    assert divmod(minutes[position.zenith.argmin()], 60) in [(12, 28), (12, 29)]
