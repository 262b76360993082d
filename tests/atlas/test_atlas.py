import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from app.errors import InputError
from app.paths import SEED_DATA
from app.weather.atlas import atlas_months, atlas_year, monthly_above_air_kwh_m2
from app.weather.atlas_grid import WorldMap, load_maps, save_maps
from tests.support import TALLINN

ISLANDS_AND_EDGES = {
    "Ruhnu": (57.80, 23.25),
    "Heligoland": (54.18, 7.89),
    "Longyearbyen": (78.22, 15.63),
    "Alert": (82.50, -62.35),
    "Little Diomede": (65.76, -168.95),
    "Taveuni, east": (-16.8, 180),
    "Taveuni, west": (-16.8, -180),
    "Funafuti": (-8.52, 179.20),
    "Niulakita": (-10.79, 179.47),
    "Palmerston": (-18.05, -163.19),
    "Kiritimati": (1.98, -157.47),
    "Pitcairn": (-25.07, -130.10),
    "Malé": (4.17, 73.51),
    "Bitra": (11.60, 72.18),
    "Tristan da Cunha": (-37.07, -12.31),
    "McMurdo": (-77.85, 166.67),
    "South Pole": (-90, 0),
}


def post(api, latitude, longitude):
    return api.post("/api/v1/estimate", json={"location": {"latitude": latitude, "longitude": longitude}})


# Wide bounds from general climate knowledge: yearly GHI, mean temperature and the brightest month.
@pytest.mark.parametrize(
    ("place", "ghi_kwh_m2", "air_c", "brightest_months"),
    [
        pytest.param((59.44, 24.75), (900, 1100), (5, 8), (5, 6, 7), id="Tallinn"),
        pytest.param((69.65, 18.96), (600, 850), (0, 5), (5, 6, 7), id="Tromsø"),
        pytest.param((-1.29, 36.82), (1800, 2300), (17, 21), (1, 2, 3, 10), id="Nairobi"),
        pytest.param((27.70, 85.32), (1600, 2000), (16, 20), (4, 5), id="Kathmandu"),
        pytest.param((-33.87, 151.21), (1550, 1850), (16, 20), (12, 1), id="Sydney"),
        pytest.param((-18.14, 178.44), (1500, 1950), (23, 27), (11, 12, 1), id="Suva"),
    ],
)
def test_one_click_gives_a_believable_year(api, place, ghi_kwh_m2, air_c, brightest_months):
    answer = post(api, *place).json
    assert answer["weather"]["source"] == "atlas"
    assert "GLDAS" in answer["weather"]["credit"]
    assert ghi_kwh_m2[0] < answer["year"]["ghi_kwh_m2"] < ghi_kwh_m2[1]
    assert air_c[0] < answer["year"]["air_temp_c"] < air_c[1]
    assert max(answer["months"], key=lambda month: month["ghi_kwh_m2"])["month"] in brightest_months


@pytest.mark.parametrize("place", ISLANDS_AND_EDGES.values(), ids=ISLANDS_AND_EDGES)
def test_islands_poles_and_the_date_line_get_an_answer(api, place):
    year = post(api, *place).json["year"]
    assert 0.3 < year["ghi_kwh_m2"] / monthly_above_air_kwh_m2(place[0]).sum() < 0.8
    assert year["energy_kwh"] > 0


def test_polar_night_is_dark():
    assert atlas_year(78.22, 15.63).ghi_w_m2[: 31 * 24].sum() == 0


def test_a_remote_island_says_that_it_is_less_certain():
    island, mainland = atlas_months(4.17, 73.51).provenance, atlas_months(**TALLINN).provenance
    assert "inferred" in island.name
    assert island.uncertainty_percent > mainland.uncertainty_percent


@pytest.mark.parametrize("place", [(0, 0), (30, -40), (56, 3), (-40, -130), (90, 0), (30, 180), (60, -86), (43, 34)])
def test_open_sea_gets_a_friendly_message(api, place):
    response = post(api, *place)
    [error] = response.json["errors"]
    assert (response.status_code, error["field"]) == (422, "location")
    assert "open sea" in error["message"]


@settings(max_examples=150)
@given(st.floats(-90, 90), st.floats(-180, 180))
def test_any_point_is_sea_or_has_a_possible_climate(latitude, longitude):
    try:
        months = atlas_months(latitude, longitude)
    except InputError as error:
        assert error.field == "location"
        return
    assert (months.ghi_kwh_m2 >= 0).all()
    assert (months.ghi_kwh_m2 <= 0.9 * monthly_above_air_kwh_m2(latitude)).all()
    assert -95 < months.coldest_c < months.air_temp_c.min() <= months.air_temp_c.max() < months.hottest_c < 60
    assert 0.5 < months.wind_m_s < 13


def test_a_point_always_gets_the_same_year():
    first = atlas_year(59.437, 24.754)
    atlas_year.cache_clear()
    again = atlas_year(59.437, 24.754)
    assert again is not first
    assert (again.ghi_w_m2 == first.ghi_w_m2).all()
    assert (again.air_temp_c == first.air_temp_c).all()


def test_crossing_a_cells_edge_does_not_jolt_the_answer(api):
    south, north = (post(api, latitude, 25.6).json for latitude in (58.499, 58.501))
    assert south["year"]["poa_kwh_m2"] == pytest.approx(north["year"]["poa_kwh_m2"], rel=0.01)


def test_radiation_above_the_air_matches_a_hand_calculation():
    # The equator's year: 365 × 24/π × 1.367 × 0.9586, the mean cosine of the declination.
    assert monthly_above_air_kwh_m2(0).sum() == pytest.approx(3654, rel=0.003)
    # The pole's June: 30 × 24 × 1.367 × 0.968 × sin 23.1°. Its December is dark.
    assert monthly_above_air_kwh_m2(90)[[5, 11]] == pytest.approx([373.8, 0], rel=0.005)


def test_a_map_survives_its_file_and_interpolates_across_the_date_line(tmp_path):
    save_maps({"test": WorldMap.of(np.array([[0.0, 0, 0, 100], [200, 0, 0, 255]]) - 50)}, tmp_path / "maps.npz")
    world = load_maps(tmp_path / "maps.npz")["test"]
    assert world.at(45, -135) == 150
    assert world.at(-90, 180) == world.at(-45, -180) == 0
    assert world.at(0, 180) == pytest.approx((0 + 100 + 200 + 255) / 4 - 50)


def test_the_layer_shows_each_place_in_its_legends_colour(api):
    layer = api.get("/api/v1/atlas/layer").json
    with api.get(layer["image_url"]) as response:
        image = Image.open(io.BytesIO(response.data))
    (south, west), (north, east) = layer["bounds"]

    def pixel(latitude, longitude):
        y, top, bottom = np.log(np.tan(np.radians(45 + np.array([latitude, north, south]) / 2)))
        x, y = int((longitude - west) / (east - west) * image.width), int((top - y) / (top - bottom) * image.height)
        return image.crop((x, y, x + 1, y + 1)).convert("RGBA").getpixel((0, 0))

    for place in [(68, 100), (48.5, 16), (40, -88), (25, 10), (-25, 135), (-45, -70), (29, 106)]:
        kwh_m2 = atlas_months(*place).ghi_kwh_m2.sum()
        colour = [entry["colour"] for entry in layer["legend"] if entry["kwh_m2"] <= kwh_m2][-1]
        assert pixel(*place) == (*bytes.fromhex(colour[1:]), 255)
    assert pixel(30, -40)[3] == 0


def test_seed_data_stays_under_15_mb():
    assert sum(path.stat().st_size for path in SEED_DATA.rglob("*") if path.is_file()) < 15e6
