import numpy as np
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.physics import battery, power, sizing, temperature
from app.physics.inverter import converted_w
from app.physics.module import Module

LIGHT, AIR = np.array([771.525]), np.array([20.0])


def test_check_hour_temperature_and_power():
    cell_c = temperature.noct(LIGHT, AIR, None, Module())
    assert cell_c == pytest.approx([44.110], abs=1e-3)
    assert power.linear(LIGHT, cell_c, Module()) == pytest.approx([316.765], abs=1e-3)


def test_efficiency_lowers_the_rise_above_the_air():
    # 24.110 K × (1 − 0.18/0.9)
    assert temperature.noct_efficiency(LIGHT, AIR, None, Module(efficiency_percent=18)) == pytest.approx(
        [39.288], abs=1e-3
    )


def test_load_cools_the_cell():
    # 44.110 − 0.25 × 25 × 316.765/330
    assert temperature.noct_load(LIGHT, AIR, None, Module(noct_power_w=330)) == pytest.approx([38.111], abs=1e-3)


def test_log_power_by_hand_and_never_negative():
    module = Module(isc_coefficient_percent=0.05, voc_coefficient_percent=-0.3, low_light_factor=0.1)
    # 440 × 0.5 × 1.01 × 0.94 × (1 + 0.1 ln 0.5)
    watts = power.log(np.array([500, 0.001, 0]), np.array([45.0, 25, 25]), module)
    assert watts == pytest.approx([194.390, 0, 0], abs=1e-3)


def test_part_load_curve_equals_pvlib():
    dc_w = np.linspace(1, 6000, 200)
    expected = pvlib.inverter.pvwatts(dc_w, 4000 / 0.96, 0.96)
    assert np.minimum(converted_w(dc_w, 0.96, 4000), 4000) == pytest.approx(expected)


def test_modules_that_fit():
    # 9.4 m × 3.6 m inside the margins: 8 × 2 upright beats 5 × 3 lying.
    assert sizing.modules_on_rectangle(10, 4.2, Module()) == 16
    assert sizing.modules_on_rectangle(1, 1, Module()) == 0
    # 40 m² / cos 60° × 0.7 / 1.998 m²
    assert sizing.modules_on_outline(40, 60, Module()) == 28


def test_a_full_face_passes_its_share_on():
    assert sizing.share_out(20, [1, 2], [100, 3]) == [14, 3]
    assert sizing.share_out(20, [1, 1], [100, 100]) == [10, 10]
    assert sizing.share_out(-1, [1], [100]) == [0]


@settings(max_examples=60)
@given(
    hours=st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), min_size=1, max_size=40),
    capacity_kwh=st.integers(0, 12),
    power_kw=st.integers(1, 5),
)
def test_battery_equals_an_hour_by_hour_loop_that_has_settled(hours, capacity_kwh, power_kw):
    surplus, deficit = np.array(hours).T / 8
    level = 0.0
    for _ in range(250):
        steps = []
        for spare, lacking in zip(surplus, deficit, strict=True):
            into = min(spare, power_kw, (capacity_kwh - level) / 0.5)
            out = min(lacking, power_kw, (level + into * 0.5) * 0.5)
            level += into * 0.5 - out / 0.5
            steps.append((into, out))
    assert pytest.approx(np.array(steps)) == np.array(battery.cycle(surplus, deficit, capacity_kwh, power_kw, 0.25)).T
