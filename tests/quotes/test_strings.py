"""Expected values are the worked case of practice.md and case 11 of faults.md."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.catalogue.specs import InverterSpecs, ModuleSpecs
from app.electrical.layout import parse_layout
from app.electrical.system import Extremes, check_system
from tests.quotes.desk import DESIGN, INVERTER, MODULE, form_values

CASE = {
    "module": {key: value for key, value in MODULE.items() if key != "power_w"},
    "inverter": {key: value for key, value in INVERTER.items() if key != "max_imp_a"},
    "coldest_c": -10,
    "hottest_c": 35,
}


def ask(api, **changes):
    return api.post("/api/v1/strings", json=CASE | changes)


def check(faces, layouts=(), inverters=1, **inverter):
    specs = InverterSpecs(**INVERTER | {"ac_kw": 5, "inputs": 2} | inverter)
    return check_system(ModuleSpecs(**MODULE), specs, inverters, faces, Extremes(-10, 35, None), list(layouts), False)


def errors(result):
    return [finding["code"] for finding in result.findings if finding["level"] == "error"]


def test_worked_case(api):
    assert ask(api).json == {
        "min_modules": 5,
        "max_modules": 10,
        "max_strings": 1,
        "cold_voc_v": 56.58,
        "cold_vmp_v": 48.62,
        "hot_vmp_v": 38.06,
        "findings": [],
    }
    twelve = check([12])
    assert twelve.layouts == [parse_layout("6 + 6")]
    assert twelve.findings == []
    assert twelve.dc_ac_ratio == pytest.approx(5.28 / 5)


@pytest.mark.parametrize(
    ("wiring", "code", "named", "unnamed"),
    [
        ({"modules": 10, "strings": 2}, "short_circuit_current", ["26.7 A", "20 A"], " V"),
        ({"modules": 11}, "cold_voltage", ["622 V", "600 V"], "20 A"),
        ({"modules": 4}, "hot_voltage", ["152 V", "160 V"], "600 V"),
    ],
)
def test_each_failure_names_its_own_limit(api, wiring, code, named, unnamed):
    (finding,) = ask(api, wiring=wiring).json["findings"]
    assert (finding["code"], finding["level"]) == (code, "error")
    assert all(text in finding["message"] for text in named)
    assert unnamed not in finding["message"]


def test_lost_energy_is_only_a_warning(api):
    inverter = INVERTER | {"mppt_max_v": 480, "max_isc_a": 30}  # ten give 486.2 V; two strings 20.02 A against 16
    findings = ask(api, inverter=inverter, wiring={"modules": 10, "strings": 2}).json["findings"]
    assert [(one["code"], one["level"]) for one in findings] == [
        ("above_window", "warning"),
        ("clipped_current", "warning"),
    ]


def test_the_lowest_voltage_limit_counts(api):
    answer = ask(api, inverter=INVERTER | {"max_v": 1000}, code_limit_v=600, wiring={"modules": 11}).json
    assert answer["max_modules"] == 10
    assert "wiring code's 600 V" in answer["findings"][0]["message"]


def test_a_limit_met_exactly_is_kept(api):
    assert ask(api, inverter=INVERTER | {"max_v": 565.848}).json["max_modules"] == 10  # 52.2 × 1.084 × 10


@pytest.mark.parametrize(
    "changes",
    [
        {"coldest_c": 40},
        {"module": CASE["module"] | {"voc_coefficient_percent": 0.24}},
        {"module": CASE["module"] | {"vmp_v": 60}},
        {"inverter": INVERTER | {"mppt_min_v": 530}},
    ],
)
def test_impossible_values_are_refused(api, changes):
    assert ask(api, **changes).status_code == 422


def test_faces_never_share_an_input():
    assert check([7, 9]).layouts == [parse_layout("7"), parse_layout("9")]
    assert errors(check([6, 6, 6])) == ["too_few_inputs"]
    assert errors(check([6, 6, 6], inverters=2)) == []
    assert check([10, 3]).findings[0]["message"].startswith("Face 2: A string of 3 falls to 114 V")


def test_strings_go_in_parallel_only_when_inputs_run_out():
    assert check([20], max_isc_a=30).layouts == [parse_layout("10 + 10")]
    assert check([25], max_isc_a=30).layouts == [parse_layout("9 + 2x8")]


def test_an_installers_own_layout_is_checked():
    assert errors(check([20], ["2x10"])) == ["short_circuit_current"]
    assert errors(check([11], ["11"])) == ["cold_voltage"]
    assert errors(check([12], ["5 + 5"])) == ["module_count"]


def test_a_pair_that_cannot_work_says_so():
    assert errors(check([10], mppt_min_v=400)) == ["no_string_length"]  # 11 at least, 10 at most
    assert errors(check([10], max_isc_a=12)) == ["short_circuit_current"]


@given(st.lists(st.integers(0, 60), min_size=1, max_size=3), st.integers(1, 6), st.sampled_from([20, 30, 45]))
def test_a_layout_that_passes_is_safe_and_whole(faces, inputs, max_isc_a):
    result = check(faces, inputs=inputs, max_isc_a=max_isc_a)
    assert [sum(one.modules * one.strings for one in layout) for layout in result.layouts] == faces
    wirings = [wiring for layout in result.layouts for wiring in layout]
    is_sound = len(wirings) <= inputs and all(
        5 <= one.modules <= 10 and one.strings * 13.34 <= max_isc_a for one in wirings
    )
    assert result.fails != is_sound
    if all(count == 0 or count >= 5 for count in faces) and sum(-(-count // 10) for count in faces) <= inputs:
        assert not result.fails


def test_a_failing_check_stops_the_quote_until_it_is_put_right(desk):
    quote = desk.draft(design=DESIGN | {"faces": [{"modules": 11}]})
    desk.edit(quote, action=f"add:{desk.add_item('module', 'Trina 440', MODULE)}")
    inverter = desk.add_item("inverter", "One input", INVERTER | {"ac_kw": 5, "inputs": 1})
    desk.edit(quote, {"coldest_c": "-10", "layouts-0": "11"}, f"add:{inverter}")
    assert "622 V" in desk.get(f"/quotes/{quote}/edit").text
    assert desk.act(quote, "send").status_code == 422
    desk.edit(quote, {"makers_rules": "y"})
    assert desk.act(quote, "send").status_code == 303


def test_the_default_cold_is_below_the_typical_years_coldest_hour(desk):
    quote = desk.draft()
    desk.edit(quote, action=f"add:{desk.find('generic 440')[0]['id']}")
    desk.edit(quote, action=f"add:{desk.find('generic 6 single')[-1]['id']}")
    assert form_values(desk.get(f"/quotes/{quote}/edit").text)["coldest_c"] == ""
    assert "generic item" in desk.get(f"/quotes/{quote}").text
    desk.send(quote)
    strings = desk.record(quote)[0]["strings"]
    assert -35 < strings["coldest_c"] <= -16.7 - 5  # the lowest hour of Greensboro's TMY3 file
    assert strings["code_limit_v"] == 600


def test_a_cec_inverters_test_voltage_is_never_taken_for_a_rating(desk):
    quote = desk.draft()
    desk.edit(quote, action=f"add:{desk.find('generic 440')[0]['id']}")
    desk.edit(quote, action=f"add:{desk.find('sma sb5.0-1sp')[0]['id']}")
    assert "the CEC table gives none" in desk.get(f"/quotes/{quote}/edit").text
