import numpy as np
import pvlib
import pytest

from app.physics import horizon, trackers
from app.physics.planes import plane_totals_kwh_m2
from app.physics.radiation import RADIATION_MODELS, Plane, olmo, olmo_w_m2, perez
from app.physics.reflection import direct_share
from app.physics.sky import Sky, clearness_index
from app.physics.sun import Site, cos_deg, extraterrestrial_w_m2
from tests.support import shipped_year


@pytest.fixture(scope="module")
def sky():
    return shipped_year("Greensboro").sky()


def test_olmo_check_hour():
    clearness = clearness_index(600, 172, cos_deg(40))
    assert clearness == pytest.approx(0.59219, abs=1e-5)
    assert olmo_w_m2(600, clearness, cos_deg(15), np.radians(40) ** 2, 0.2) == pytest.approx(771.525, abs=1e-3)


def test_light_with_the_sun_down_comes_evenly_from_the_sky():
    midnight = Sky(Site(36, 0), "precise", np.array([0.5]), np.array([10.0]))
    assert olmo(midnight, Plane(60, 180), 0.2).poa_w_m2 == pytest.approx([7.5])
    assert perez(midnight, Plane(60, 180), 0).poa_w_m2 == pytest.approx([7.5])


@pytest.mark.parametrize(("tilt", "azimuth"), [(0, 180), (35, 180), (60, 100), (90, 0)])
def test_perez_equals_pvlib_in_every_hour(sky, tilt, azimuth):
    up = sky.sun_is_up
    expected = pvlib.irradiance.get_total_irradiance(
        tilt,
        azimuth,
        sky.sun.zenith[up],
        sky.sun.azimuth[up],
        sky.parts.dni[up],
        sky.ghi_w_m2[up],
        sky.parts.dhi[up],
        dni_extra=extraterrestrial_w_m2(sky.day[up]),
        albedo=0.2,
        model="perez",
    )["poa_global"]
    assert perez(sky, Plane(tilt, azimuth), 0.2).poa_w_m2[up] == pytest.approx(expected, abs=0.5)


def test_beam_and_diffuse_that_disagree_with_ghi_are_replaced():
    noon, ghi = np.array([171 * 24 + 12.0]), np.array([800.0])
    given = Sky(Site(23.44, 0), "precise", noon, ghi, np.array([650.0]), np.array([150.0]))
    broken = Sky(Site(23.44, 0), "precise", noon, ghi, np.array([0.0]), np.array([150.0]))
    assert given.parts.dni == [650]
    assert broken.parts.dni + broken.parts.dhi == pytest.approx(ghi, rel=1e-3)


def test_reflection_of_the_beam_equals_pvlib():
    angles = np.arange(0.0, 90)
    assert direct_share(cos_deg(angles)) == pytest.approx(pvlib.iam.martin_ruiz(angles))


@pytest.mark.parametrize("model", RADIATION_MODELS)
@pytest.mark.parametrize(("skyline", "tolerance"), [(None, 1e-4), ([0, 10, 25, 10], 0.03)])
def test_many_planes_at_once_equal_one_at_a_time(sky, model, skyline, tolerance):
    shade = skyline and horizon.Shade(sky, horizon.profile_skyline(skyline))
    tilts, azimuths = np.array([0.0, 35, 90]), np.array([90.0, 180, 250])
    totals = plane_totals_kwh_m2(model, sky, tilts, azimuths, 0.3, np.ones(len(sky.lit)), shade)
    for (row, column), total in np.ndenumerate(totals):
        plane = Plane(tilts[row], azimuths[column])
        light = RADIATION_MODELS[model](sky, plane, 0.3)
        light = shade.cast(light, plane, 0.3) if shade else light
        assert total == pytest.approx(light.poa_w_m2.sum() / 1000, rel=tolerance)


def test_an_even_skyline_leaves_a_level_plane_cos_squared_of_the_sky(sky):
    shade = horizon.Shade(sky, horizon.profile_skyline([30]))
    assert shade.sky_share(horizon.LEVEL) == pytest.approx(0.75, abs=0.002)
    assert not shade.direct_share[(sky.sun.zenith > 66) & sky.sun_is_up].any()
    assert (shade.direct_share[sky.sun.zenith < 54] == 1).all()


def test_an_obstacle_covers_the_angles_of_its_geometry():
    skyline = horizon.obstacle_skyline(azimuth=0, height_m=10, distance_m=10, width_m=20)
    assert skyline[[0, 30, 330, 46, 180]] == pytest.approx([45, 40.893, 40.893, 0, 0], abs=0.001)


def test_two_axis_tracker_faces_the_sun(sky):
    assert trackers.two_axis(36.1, sky.sun).cos_incidence(sky)[sky.sun_is_up] == pytest.approx(1)


@pytest.mark.parametrize("latitude", [40, 0, -33])
def test_polar_tracker_meets_the_sun_at_its_declination(latitude):
    hours = 171 * 24 + np.array([9.0, 12, 15])
    solstice = Sky(Site(latitude, 0), "textbook", hours, np.ones(3))
    plane = trackers.polar(latitude, solstice.sun)
    assert np.degrees(np.arccos(plane.cos_incidence(solstice))) == pytest.approx(23.448, abs=0.001)
    assert plane.tilt[1] == pytest.approx(abs(latitude), abs=0.5)
