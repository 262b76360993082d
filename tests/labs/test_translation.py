"""Other light and temperature. The KC175's published errors are in ../shared/modules/README.md."""

from dataclasses import replace

import numpy as np
import pytest
from pvlib import pvsystem

from app.errors import InputError
from app.physics.diode import translation
from app.physics.diode.fits import approximate5, exact5, thermal
from app.physics.diode.module_power import datasheet_of, diode_power_w
from app.physics.module import Module
from scripts.accuracy.diode_fits import KC175, THESIS_FIFTH_POINT, desoto_circuit, kc175_points
from tests.support import GREENSBORO, shared

CS6K = Module(power_w=275, voc_v=38.3, isc_a=9.31, vmp_v=31.3, imp_a=8.8, temp_coefficient_percent=-0.41)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def resistor_errors_w(circuit_at):
    shared("modules")
    points, *conditions = kc175_points("resistive_load")
    power_w = np.multiply(*circuit_at(*conditions).on_resistor(points.load_ohm.to_numpy()))
    return (power_w - points.voltage_v**2 / points.load_ohm).set_axis(points.load_ohm)


def test_the_published_open_circuit_error():
    shared("modules")
    points, *conditions = kc175_points("open_circuit")
    voc_v = translation.kc175(exact5(KC175), KC175, *conditions).voltage_v(0.0)
    assert rms(voc_v - points.voc_v) == pytest.approx(0.277, abs=0.0005)


def test_the_published_errors_on_resistors():
    fitted = approximate5(replace(KC175, fifth_point=THESIS_FIFTH_POINT))
    errors_w = resistor_errors_w(lambda *at: translation.kc175(fitted, KC175, *at))
    assert [rms(errors_w[ohm]) for ohm in (1, 5, 7, 10)] == pytest.approx([1.2276, 3.2617, 2.7824, 4.4724], rel=0.001)
    assert rms(errors_w) == pytest.approx(3.20, abs=0.005)


def test_the_general_translation_is_no_worse_than_de_soto():
    desoto_w = rms(resistor_errors_w(desoto_circuit))
    assert desoto_w == pytest.approx(3.94, abs=0.005)
    assert rms(resistor_errors_w(lambda *at: translation.general(thermal(KC175), KC175, *at))) <= desoto_w


def test_celiks_voc_follows_his_formula():
    fitted = exact5(KC175)
    expected_v = 29.2 - 0.109 * 20 + 0.879225 * 318.15 / 298.15 * np.log(0.5)
    assert translation.celik(fitted, KC175, 500, 45).voltage_v(0.0) == pytest.approx(expected_v, rel=1e-5)


def test_the_general_translation_keeps_the_datasheets_coefficients():
    hot = translation.general(thermal(KC175), KC175, 1000, 65)
    assert hot.voltage_v(0.0) == pytest.approx(29.2 - 40 * 0.109)
    assert hot.current_a(0.0) == pytest.approx(8.09 + 40 * 0.00318, rel=1e-5)


@pytest.mark.parametrize("module", [Module(), CS6K, Module(power_w=20, temp_coefficient_percent=-0.5, voc_v=22)])
def test_the_calculators_power_is_the_rating_and_follows_its_coefficient(module):
    cell_c = np.array([25.0, 50, -10, 75])
    expected_w = module.power_w * (1 + module.temp_coefficient_percent / 100 * (cell_c - 25))
    power_w = diode_power_w(np.full(4, 1000.0), cell_c, module)
    assert power_w[:2] == pytest.approx(expected_w[:2], rel=1e-5)
    assert power_w == pytest.approx(expected_w, rel=0.01)


def test_a_year_of_conditions_equals_pvlibs_solver():
    rng = np.random.default_rng(1)
    poa_w_m2, cell_c = rng.uniform(1, 1400, 2000), rng.uniform(-40, 95, 2000)
    sheet = datasheet_of(CS6K)
    at = translation.general(thermal(sheet), sheet, poa_w_m2, cell_c)
    expected_w = pvsystem.singlediode(at.iph_a, at.i0_a, at.rs_ohm, at.rsh_ohm, at.a_v)["p_mp"] * 275 / (31.3 * 8.8)
    assert diode_power_w(poa_w_m2, cell_c, CS6K) == pytest.approx(expected_w.to_numpy(), rel=1e-6)


def test_darkness_gives_nothing_and_more_light_gives_more():
    poa_w_m2 = np.array([0, 1e-9, 0.5, 1, 5, 50, 500, 1500])
    power_w = diode_power_w(poa_w_m2, np.full(8, 25.0), Module())
    assert power_w[0] == 0 and (np.diff(power_w) > 0).all()
    assert diode_power_w(np.array([]), np.array([]), Module()).size == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"vmp_v": 8.8, "imp_a": 31.3}, "must be below Voc"),
        ({"power_w": 440}, "Vmp × Imp is 275 W"),
        ({"voc_v": 31.4}, "Check"),
        ({"temp_coefficient_percent": 0, "voc_coefficient_percent": -1}, "contradict"),
    ],
)
def test_an_impossible_module_gets_a_message(change, words):
    with pytest.raises(InputError, match=words) as caught:
        diode_power_w(np.array([800.0]), np.array([40.0]), CS6K.model_copy(update=change))
    assert caught.value.field == "module"


def test_an_estimate_by_the_diode_model_is_a_little_below_the_linear_one(api):
    def year_kwh(model):
        request = {"location": GREENSBORO, "faces": [{"modules": 10}], "power_model": model}
        return api.post("/api/v1/estimate", json=request).json["year"]["energy_kwh"]

    assert 0.96 < year_kwh("diode") / year_kwh("linear") < 1  # only dim light sets them apart
