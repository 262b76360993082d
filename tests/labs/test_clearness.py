"""Expected figures are those of ../shared/measured/india_model.md."""

import html
import io
import re

import numpy as np
import pytest

from app.labs.clearness import INDIA, Area
from app.labs.refit import StationMonths, months_of_table, refit
from app.physics.fourier_clearness import DAYS, FourierModel, above_air_kwh_m2, liu_jordan_kwh_m2
from tests.people import signed_in
from tests.support import TALLINN, shared

BANGALORE = {"latitude": 12.97, "longitude": 77.59}
PAGE = "/admin/clearness"


def printed_coefficients():
    """Water vapour and clearness as published, then both unrounded."""
    lines = shared("measured/india_model.md").read_text(encoding="utf-8").splitlines()
    rows = [line.strip("| ").split(" | ")[1:] for line in lines if re.match(r"\| (1|sin \d?t|cos \d?t) \|", line)]
    return [np.array(rows[start : start + 7], dtype=float) for start in range(0, 28, 7)]


def test_the_refit_returns_the_indian_coefficients_and_errors():
    stations = months_of_table(shared("measured/india_monthly.csv"))
    model, errors = refit("India", stations, 68, 90)
    water_4, clearness_4, water_7, clearness_7 = printed_coefficients()
    assert model.series.water_terms.round(4) == pytest.approx(water_4)
    assert model.series.clearness_terms.round(4) == pytest.approx(clearness_4)
    for series in (model.series, INDIA.series):
        assert series.water_terms == pytest.approx(water_7, abs=1e-7)
        assert series.clearness_terms == pytest.approx(clearness_7, abs=1e-7)
    assert errors[:3] == pytest.approx((7.3, 8.5, 9.4), abs=0.05)
    assert errors[1:3] == pytest.approx((INDIA.left_out_percent, INDIA.others_mean_percent), abs=0.05)
    by_name = dict(zip((station.name for station in stations), errors.left_out_by_station, strict=True))
    worst = [by_name[name] for name in ("Kolkata", "Kodaikanal", "Thiruvananthapuram")]
    assert worst == pytest.approx([16.4, 14.8, 11.4], abs=0.05)


def test_bangalores_worst_day_by_the_published_four_decimals():
    clearness = FourierModel(*printed_coefficients()[:2]).clearness(12.97, DAYS)
    poa_kwh_m2 = liu_jordan_kwh_m2(clearness, 12.97, 10, 180, 0.2)
    assert (poa_kwh_m2.min(), poa_kwh_m2.max(), poa_kwh_m2.mean()) == pytest.approx((4.58, 7.82, 6.06), abs=0.005)
    assert poa_kwh_m2.argmin() + 1 == 195


def test_bangalores_worst_day_by_the_built_in_model(api):
    answer = api.post("/api/v1/sky/clearness", json={"location": BANGALORE, "tilt": 10}).json
    assert answer["worst"]["day"] == 205
    assert answer["worst"]["clearness"] == pytest.approx(0.458, abs=0.0005)
    figures = answer["worst"]["poa_kwh_m2"], answer["best"]["poa_kwh_m2"], answer["mean_poa_kwh_m2"]
    assert figures == pytest.approx((4.65, 7.18, 6.09), rel=0.001)  # the mean is 6.085


@pytest.mark.parametrize(("latitude", "tilt", "azimuth"), [(28, 40, 180), (-33, 30, 0), (10, 0, 180)])
def test_the_sum_over_a_day_equals_the_closed_form_towards_the_equator(latitude, tilt, azimuth):
    declination = np.radians(23.45 * np.sin(2 * np.pi * (DAYS - 80) / 365))
    level, leaning = np.radians([latitude, latitude - np.sign(latitude) * tilt])
    sunset = np.minimum(*(np.arccos(-np.tan(angle) * np.tan(declination)) for angle in (level, leaning)))
    geometry = np.cos(leaning) * np.cos(declination) * np.sin(sunset) + sunset * np.sin(leaning) * np.sin(declination)
    expected = 24 / np.pi * 1.37 * (1 + 0.033 * np.cos(2 * np.pi * DAYS / 365)) * geometry
    assert above_air_kwh_m2(latitude, DAYS, tilt, azimuth) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize(
    "location",
    [
        TALLINN,
        {"latitude": 13.75, "longitude": 100.5},
        {"latitude": 28.6, "longitude": 87},
        {"latitude": 34, "longitude": 75},
    ],
    ids=["Tallinn", "Bangkok", "Tibet", "Kashmir"],
)
def test_the_model_refuses_to_extrapolate(api, location):
    response = api.post("/api/v1/sky/clearness", json={"location": location})
    assert response.status_code == 422 and "India (8.4° N to 28.8° N" in response.json["errors"][0]["message"]


def test_off_grid_sizing_takes_the_worst_day_inside_the_region_only(api):
    def size(location):
        request = {"location": location, "faces": [{"tilt": 10}], "off_grid": {"source": "fourier"}}
        return api.post("/api/v1/off-grid", json=request).json

    assert size(BANGALORE)["worst_day_kwh_m2"] == pytest.approx(4.65, abs=0.01)
    assert size(TALLINN)["errors"][0]["field"] == "off_grid.source"


def test_a_region_may_cross_the_date_line():
    stations = [
        StationMonths(name="Island", latitude=latitude, longitude=longitude, clearness=[0.5] * 12, water_cm=[4] * 12)
        for latitude, longitude in [(-16, 178), (-17, -179), (-18, 177), (-19, -178)]
    ]
    area = refit("Fiji", stations)[0].area
    assert area == Area(-19, -16, 176, -177)
    assert area.holds(-17, 180) and area.holds(-17, -180) and not area.holds(-17, 0)


def table_of(latitudes):
    """Clearness is 0.3 + latitude/200 all year, so any fit can be checked by hand."""
    rows = [
        f"S{latitude};{latitude};{20 + latitude % 7};{month};{0.3 + latitude / 200};{1 + month * latitude % 11 / 4}"
        for latitude in latitudes
        for month in range(1, 13)
    ]
    return "\n".join(["Station;Lat;Lon;Month;Kt;Water vapour (cm)", *rows]).replace(".", ",").encode()


def try_fit(admin, table=None, **fields):
    return admin.post(
        PAGE, data={"name": "Baltic <b>", **fields, **({"file": (io.BytesIO(table), "t.csv")} if table else {})}
    )


def test_an_admin_fits_keeps_and_deletes_a_model(app_on_each_database):
    admin = signed_in(app_on_each_database, "admin@example.org", "admin")

    def ask():
        return admin.post("/api/v1/sky/clearness", json={"location": TALLINN})

    page = try_fit(admin, table_of([54, 56, 57, 60, 62])).text
    assert "Baltic &lt;b&gt;" in page and ask().status_code == 422
    trial = html.unescape(re.search(r'name="trial" value="([^"]+)"', page)[1])
    assert [admin.post(f"{PAGE}/keep", data={"trial": trial}).status_code for _ in range(2)] == [303, 422]
    assert ask().json["clearness"] == pytest.approx([0.3 + 59.437 / 200] * 365, abs=1e-3)
    admin.post(re.search(rf"{PAGE}/\d+/delete", admin.get(PAGE).text)[0])
    assert ask().status_code == 422


def test_a_fit_across_climates_is_advised_against(admin):
    stations = [station["id"] for station in admin.get("/api/v1/stations").json["stations"]]
    assert "does worse than the plain mean" in try_fit(admin, stations=stations).text


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (None, "4 or more latitudes"),
        (table_of([54, 56, 57]), "4 or more latitudes"),
        (table_of([54, 56, 57, 70]), "beyond 65°"),
        (table_of([54, 56, 57, 60]).rsplit(b"\n", 1)[0], "“S60” needs one row for each"),
        (table_of([54, 56, 57, 60]).replace(b";0,6;", b";60;"), "Must be at most 1"),
        (table_of([54, 56, 57, 60]).replace(b"Lon;", b"Other;"), "two edges"),
    ],
    ids=["nothing", "too few", "polar", "a month short", "percent", "no longitude"],
)
def test_a_set_that_cannot_be_fitted_names_the_cause(admin, table, words):
    response = try_fit(admin, table)
    assert response.status_code == 422 and words in response.text


def test_only_admins_may_change_the_models(client, installer):
    for path in (PAGE, f"{PAGE}/keep", f"{PAGE}/1/delete"):
        assert (client.post(path).status_code, installer.post(path).status_code) == (302, 403)
