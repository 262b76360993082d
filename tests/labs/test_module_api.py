import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import shared

KC175 = {"voc_v": 29.2, "isc_a": 8.09, "vmp_v": 23.6, "imp_a": 7.42}
WHOLE_KC175 = KC175 | {
    "cells": 48,
    "voc_coefficient_percent": -10.9 / 29.2,
    "isc_coefficient_percent": 0.318 / 8.09,
    "fifth_point": {"v": 5, "a": 8.011},
    "rso_ohm": 0.42,
    "rsho_ohm": 99.44,
}
HIP180 = {"voc_v": 66.4, "isc_a": 3.65, "vmp_v": 54, "imp_a": 3.33}
RS_OHM, RSH_OHM = 0.370141, 62.921  # the KC175's exact five-parameter fit


def post(api, path, **body):
    return api.post(f"/api/v1/diode/{path}", json=body)


def by_method(response):
    return {model["method"]: model for model in response.json["models"]}


def upload(api, content):
    data = content.encode() if isinstance(content, str) else content
    return api.post("/api/v1/diode/points", data={"file": (io.BytesIO(data), "points.csv")})


def test_the_fit_has_its_fixed_names(api):
    answer = post(api, "fit", method="exact5", fifth_point={"v": 5, "a": 8.011}, **KC175).json
    expected = {"rs_ohm": RS_OHM, "rsh_ohm": RSH_OHM, "a_v": 0.879225, "i0_a": 2.8948e-14, "iph_a": 8.13759}
    assert {name: answer[name] for name in expected} == pytest.approx(expected, rel=0.001, abs=0)
    assert answer["physical"] and answer["warnings"] == []


def test_an_unphysical_fit_says_so(api):
    answer = post(api, "fit", method="exact4", **HIP180).json
    assert not answer["physical"] and answer["rsh_ohm"] is None
    assert "series resistance came out negative" in answer["warnings"][0]["message"]


@pytest.mark.parametrize(("method", "fields"), [("exact5", ["fifth_point"]), ("celik", ["rso_ohm", "rsho_ohm"])])
def test_what_was_estimated_is_said(api, method, fields):
    warnings = post(api, "fit", method=method, **KC175).json["warnings"]
    assert [(warning["code"], warning["field"]) for warning in warnings] == [("estimated", one) for one in fields]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"vmp_v": 30}, "vmp_v"),
        ({"imp_a": 8.09}, "imp_a"),
        ({"method": "exact5", "fifth_point": {"v": 5, "a": 2}}, "fifth_point"),
        ({"method": "exact5", "fifth_point": {"v": 23.6, "a": 7.42}}, "fifth_point"),
        ({"method": "celik", "rsho_ohm": 10}, "rsho_ohm"),
        ({"method": "kou", "cells": 96}, "cells"),
    ],
)
def test_a_refusal_names_the_value_at_fault(api, change, field):
    response = post(api, "fit", **KC175 | change)
    assert (response.status_code, response.json["errors"][0]["field"]) == (422, field)


def test_one_method_failing_leaves_the_others(api):
    response = post(api, "curves", **KC175, cells=96)
    models = by_method(response)
    assert models.pop("kou")["problem"] and all(model["curve"] for model in models.values())
    assert "half-cell" in response.json["warnings"][0]["message"]


def test_exact_fits_have_no_error_at_the_datasheets_points(api):
    models = by_method(post(api, "curves", **WHOLE_KC175))
    assert list(models["exact5"]["errors_percent"].values()) == pytest.approx([0] * 6, abs=0.01)
    # Kou has no shunt, so its current at 5 V is still Isc.
    assert models["kou"]["errors_percent"]["fifth_point"] == pytest.approx(100 * (8.09 / 8.011 - 1), abs=0.001)


@pytest.mark.parametrize(("unit", "series", "volts"), [("module", 10, 10), ("cell", 12, 1 / 4)])
def test_series_adds_voltage_parallel_adds_current_and_the_matched_resistor_takes_it_all(api, unit, series, volts):
    wiring = {"unit": unit, "series": series, "parallel": 2}
    model = by_method(post(api, "curves", **WHOLE_KC175, wiring=wiring, load_ohm=23.6 * volts / 14.84))["exact5"]
    assert (model["curve"]["voltage_v"][-1], model["curve"]["current_a"][0]) == pytest.approx((29.2 * volts, 16.18))
    expected = {"voltage_v": 23.6 * volts, "current_a": 14.84, "power_w": 23.6 * volts * 14.84}
    assert model["on_load"] == pytest.approx(expected, rel=1e-4)
    assert model["curve"]["max_power"] == pytest.approx(expected, rel=1e-4)


def shade(api, cells, percent=100, **more):
    return post(api, "shade", **WHOLE_KC175, method="exact5", shaded_cells=cells, shade_percent=percent, **more).json


def volts_at(curve, amperes):
    return np.interp(amperes, curve["current_a"][::-1], curve["voltage_v"][::-1])


def test_one_dark_cell_drops_the_voltage_as_the_textbook_says(api):
    expected_v = 47 / 48 * 23.6 - 7.42 * (RSH_OHM + RS_OHM) / 48
    assert volts_at(shade(api, [5])["without_bypass"], 7.42) == pytest.approx(expected_v, rel=0.001)


def test_a_bypass_diode_holds_its_group_at_minus_0_6_volts(api):
    answer = shade(api, [0, 1, 2, 3], percent=70)
    assert volts_at(answer["with_bypass"], 7.42) == pytest.approx(2 / 3 * 23.6 - 0.6, rel=0.001)
    assert len(answer["peaks"]) == 2 and answer["group_cells"] == [16, 16, 16]
    assert answer["unshaded"]["max_power"]["power_w"] == pytest.approx(23.6 * 7.42, rel=1e-4)


def test_half_cells_keep_about_half_their_power_with_one_half_dark(api):
    answer = shade(api, list(range(48)), cell_strings=2)
    assert answer["with_bypass"]["current_a"][0] == pytest.approx(8.09 / 2, rel=0.01)
    assert 0.45 < answer["with_bypass"]["max_power"]["power_w"] / (23.6 * 7.42) < 0.5
    assert shade(api, list(range(48)))["with_bypass"]["max_power"]["power_w"] == pytest.approx(0, abs=1e-6)


def test_a_cell_that_the_module_lacks_is_refused(api):
    assert "0 to 47" in shade(api, [48])["errors"][0]["message"]


@pytest.mark.parametrize(
    ("name", "kind", "method", "fifth_point", "rmse"),
    [
        ("open_circuit", "open_circuit", "exact5", {"v": 5, "a": 8.011}, 0.277),
        ("resistive_load", "resistor", "approximate5", {"v": 5.07487, "a": 8.0112}, 3.20),
    ],
)
def test_the_measured_files_give_their_published_errors(api, name, kind, method, fifth_point, rmse):
    points = upload(api, shared(f"modules/kc175_{name}.csv").read_bytes()).json["points"]
    response = post(api, "errors", **WHOLE_KC175 | {"fifth_point": fifth_point}, translation="kc175", points=points)
    assert (response.json["kind"], response.json["warnings"]) == (kind, [])
    assert by_method(response)[method]["rmse"] == pytest.approx(rmse, rel=0.002)


@pytest.mark.parametrize(
    "content",
    [
        "voltage,current\n0,8.09\n23.6,7.42\n29.2,0\n",
        "Curve of my panel\n\nI (mA);U (V)\n8090;0\n7420;23,6\n0;29,2\n".encode("utf-16"),
        "0\t8.09\n23.6\t7.42\n29.2\t0\n",
    ],
)
def test_a_curve_is_read_however_it_is_written(api, content):
    points = upload(api, content).json["points"]
    response = post(api, "errors", **WHOLE_KC175, points=points)
    assert response.json["measured"] == [8.09, 7.42, 0]
    assert by_method(response)["exact5"]["rmse"] == pytest.approx(0, abs=1e-6)
    assert [warning["code"] for warning in response.json["warnings"]] == ["assumed", "assumed"]


def test_units_are_converted_and_skipped_rows_are_counted(api):
    answer = upload(api, "Voc,G (kW/m²),T (°F)\n28,0.8,77\n,0.5,77\n0,0,50\n").json
    assert answer["points"] == [pytest.approx({"voltage_v": 28, "irradiance_w_m2": 800, "cell_temp_c": 25})]
    assert answer["warnings"][0]["message"].endswith(": 2.")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("watts,amps\n1,2\n", "“voltage”"),
        ("voltage,current\n1,2\n3,lots\n", "Line 3"),
        ("voltage,irradiance,temperature\n28,800,298\n", "“298” in column “temperature”. Must be at most 120"),
        ("voltage,irradiance (lux)\n28,800\n", "unit"),
        ("voltage,current\n" + "1,2\n" * 5001, "at most 5,000"),
    ],
    ids=["no voltage", "text", "kelvin", "lux", "too long"],
)
def test_a_bad_table_names_its_fault(api, content, words):
    response = upload(api, content)
    assert response.status_code == 422 and words in response.json["errors"][0]["message"]


def test_points_of_a_whole_string_are_queried(api):
    response = post(api, "errors", **KC175, points=[{"voltage_v": 290}])
    assert "other_module" in [warning["code"] for warning in response.json["warnings"]]


@st.composite
def odd_requests(draw):
    voc_v, isc_a, share = draw(st.floats(0.02, 1000)), draw(st.floats(0.002, 100)), st.floats(0.501, 0.999)
    optional = {
        "cells": st.integers(1, 200),
        "temp_coefficient_percent": st.floats(-1, 0),
        "voc_coefficient_percent": st.floats(-1, 0),
        "isc_coefficient_percent": st.floats(-0.2, 0.6),
        "fifth_point": st.fixed_dictionaries({"v": st.floats(0, voc_v), "a": st.floats(0, isc_a)}),
        "rso_ohm": st.floats(1e-4, 1e6),
        "rsho_ohm": st.floats(1e-4, 1e6),
        "irradiance_w_m2": st.floats(1, 2000),
        "cell_temp_c": st.floats(-50, 120),
        "translation": st.sampled_from(["general", "celik", "kc175"]),
    }
    points = {"voc_v": voc_v, "isc_a": isc_a, "vmp_v": voc_v * draw(share), "imp_a": isc_a * draw(share)}
    return points | draw(st.fixed_dictionaries({}, optional=optional))


@settings(max_examples=60)
@given(body=odd_requests(), method=st.sampled_from(["thermal", "kou", "celik", "exact4", "exact5"]))
def test_any_datasheet_gets_a_curve_or_a_reason(api, body, method):
    for model in post(api, "curves", **body, load_ohm=3).json["models"]:
        assert model["problem"] or min(model["curve"]["max_power"].values()) >= 0
    for model in post(api, "errors", **body, points=[{"voltage_v": 20, "current_a": 1}]).json["models"]:
        assert model["problem"] or model["rmse"] >= 0
    shaded = post(api, "shade", **body, method=method, shaded_cells=[0])
    assert shaded.status_code == 422 or (shaded.status_code == 200 and "null" not in shaded.text)
