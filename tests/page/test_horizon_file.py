import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.errors import InputError
from app.weather.horizon_file import read_horizon
from tests.support import shared

# A hill in the east, in PVGIS's azimuths, where -90 is east.
EASTERN_HILL = [(-180, 1.5), (-90, 20.5), (0, 3), (90, 0), (180, 1.5)]


def pvgis_csv(points, separator="\t\t", decimal="."):
    rows = [separator.join(f"{value:.1f}".replace(".", decimal) for value in (*point, -180, 0)) for point in points]
    header = separator.join(["A", "H_hor", "A_sun(w)", "H_sun(w)"])
    top = ["Latitude (decimal degrees):\t45.000", "Longitude (decimal degrees):\t8.000", ""]
    return "\r\n".join([*top, header, *rows, "", "A: Azimuth (0 = S, 90 = W, -90 = E) (degree)", "PVGIS (c) EU"])


def test_a_recorded_pvgis_answer_is_turned_to_start_at_north(api):
    content = shared("providers/pvgis/printhorizon_45n_8e.json").read_bytes()
    by_azimuth = {point["A"]: point["H_hor"] for point in json.loads(content)["outputs"]["horizon_profile"]}
    heights = api.post("/api/v1/horizon", data={"file": (io.BytesIO(content), "horizon.json")}).json["heights"]
    assert len(heights) == 48
    assert heights[::12] == [by_azimuth[azimuth] for azimuth in (-180, -90, 0, 90)]


@pytest.mark.parametrize(
    "content",
    [
        pvgis_csv(EASTERN_HILL).encode(),
        pvgis_csv(EASTERN_HILL[::-1], ",").encode("utf-8-sig"),
        pvgis_csv(EASTERN_HILL, ";", ",").encode("utf-16"),
        b"1.5\n20.5\n3\n0\n",
        b"Height\r\n1,5\r\n20,500\r\n3\r\n-1\r\n",
        b"1.5,20.5,3,0",
        b"1,5; 20,5; 3; 0",
        b"[1.5, 20.5, 3, 0]",
    ],
)
def test_each_spelling_gives_north_east_south_west(content):
    assert read_horizon(content) == [1.5, 20.5, 3, 0]


def test_a_fine_skyline_is_thinned_to_what_an_estimate_takes():
    assert read_horizon("\n".join(["10"] * 360 + ["0"] * 360).encode()) == [10] * 180 + [0] * 180


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("0 5\n90 10\n180 3\n270 0", "“0 5” is not a height"),
        ("0,5\n90,10\n180,3\n270,0", "cannot be 90.1° high"),
        ("5\n5", "from 4 to"),
        ('{"outputs": {"monthly": []}}', "no horizon profile"),
        (pvgis_csv([(azimuth, 1) for azimuth in range(-180, 100, 10)]), "cut short"),
        (pvgis_csv([(azimuth, 1) for azimuth in range(0, 360, 45)]), "0° at south"),
        pytest.param("1\n" * 600_000, "limit of 1 MB", id="too large"),
    ],
)
def test_refusals_name_their_cause(api, content, cause):
    response = api.post("/api/v1/horizon", data={"file": (io.BytesIO(content.encode()), "horizon.csv")})
    assert response.status_code == 422
    assert cause in response.json["errors"][0]["message"]


PIECES = ["A", "H_hor", "\t", ",", ";", "\n", " ", "-180", "0", "90", "5.5", "nan", "1e9", "{", "[", "]", '"', "#"]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=40), st.sampled_from(["", "A\tH_hor\n"]))
def test_any_text_gives_a_skyline_or_a_refusal(pieces, header):
    try:
        heights = read_horizon((header + "".join(pieces)).encode())
    except InputError as refusal:
        assert refusal.field == "file"
    else:
        assert all(0 <= height <= 90 for height in heights)
