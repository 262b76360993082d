"""Expected parameters are the reference table's, in ../shared/modules/README.md."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pvlib import pvsystem

from app.physics.diode import estimates
from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import Datasheet, NoFit
from app.physics.diode.fits import METHODS, exact4, exact5, thermal
from scripts.accuracy.diode_fits import KC175, THESIS_FIFTH_POINT, cec_rows, cec_sheet, good_count

KC175_NOCT = Datasheet(26.5, 6.53, 20.9, 5.99, 0, 0, 48, fifth_point=(4.6, 6.466))
HIP180 = Datasheet(66.4, 3.65, 54, 3.33, -0.173, 0.0011, 96, None, (19, 3.63), 2.9, 3920)
NT175 = Datasheet(44.4, 5.4, 35.4, 4.95, -0.156, 0.00053, 72, None, (0.8, 5.398), 1, 90)
SEM160 = Datasheet(43, 4.7, 34, 4.4, 0, 0, 72, fifth_point=(3.6, 4.68))
Q6LMX3 = Datasheet(0.608, 8.6, 0.5, 8.29, 0, 0, 1, fifth_point=(0.4, 8.55))

TABLE = [
    # sheet, method, Rs, a, Rsh, I₀, Iph
    (KC175, "kou", 0.335240, 1.249452, None, 5.733e-10, None),
    (KC175, "celik", 0.255770, 1.280399, 99.44, 9.71938e-10, 8.110808),
    (KC175, "exact4", 0.0506725, 2.097074, None, 7.25709e-6, None),
    (KC175, "exact5", 0.370141, 0.879225, 62.921, 2.8948e-14, 8.13759),
    (replace(KC175, fifth_point=THESIS_FIFTH_POINT), "approximate5", 0.36375, 0.8995, 64.04, None, None),
    (KC175_NOCT, "exact5", 0.518156, 0.778201, 71.3568, 1.00884e-14, 6.57742),
    (HIP180, "kou", 3.27311, 0.616454, None, None, None),
    (HIP180, "celik", 2.41506, 1.76180, 3920, 1.55694e-16, 3.65225),
    (HIP180, "exact4", -0.0907767, 5.2184, None, None, None),
    (HIP180, "exact5", 0.403688, 4.236377, 952.894, 5.58569e-7, 3.651547),
    (NT175, "kou", 1.18146, 1.268366, None, None, None),
    (NT175, "celik", 0.760913, 1.17312, 90, 1.79349e-16, 5.44565),
    (NT175, "exact4", 0.261774, 3.10042, None, None, None),
    (NT175, "exact5", 0.488866, 2.45242, 399.528, 7.26415e-8, 5.40661),
    (SEM160, "exact5", 1.432113, 0.730836, 178.568, None, 4.73769),
    (Q6LMX3, "exact4", 0.0063183, 0.0167386, None, None, None),
    (Q6LMX3, "exact5", 0.0073902, 0.0132076, 8.01628, None, 8.60793),
]


@pytest.mark.parametrize("row", TABLE, ids=lambda row: f"{row[0].voc_v}V-{row[1]}")
def test_every_value_of_the_reference_table(row):
    sheet, method, *values = row
    circuit = METHODS[method].fit(sheet)
    for name, expected in zip(("rs_ohm", "a_v", "rsh_ohm", "i0_a", "iph_a"), values, strict=True):
        if expected is not None:
            assert getattr(circuit, name) == pytest.approx(expected, rel=0.01 if name == "i0_a" else 0.001, abs=0)


def test_the_default_method_fits_99_percent_of_the_cec_table():
    rows = cec_rows()
    circuits = []
    for row in rows:
        try:
            circuits.append(thermal(cec_sheet(row)))
        except NoFit as error:
            assert "datasheet" in error.message
            circuits.append(None)
    assert len(rows) > 21_000
    assert good_count(rows, circuits) >= 0.99 * len(rows)


@given(
    knee=st.floats(14, 45),
    series_share=st.floats(0.005, 0.2),
    shunt_share=st.floats(8, 500),
    fifth_share=st.floats(0.1, 0.6),
)
def test_exact5_recovers_a_circuit_from_pvlibs_points_of_it(knee, series_share, shunt_share, fifth_share):
    parameters = 10, 10 * np.exp(-knee), 4 * series_share, 4 * shunt_share, 40 / knee
    points = pvsystem.singlediode(*parameters, method="brentq")
    fifth_v = fifth_share * points["v_mp"]
    fifth_point = fifth_v, float(pvsystem.i_from_v(fifth_v, *parameters))
    sheet = Datasheet(points["v_oc"], points["i_sc"], points["v_mp"], points["i_mp"], 0, 0, 60, None, fifth_point)
    found = exact5(sheet)
    assert (found.rs_ohm, found.rsh_ohm, found.a_v) == pytest.approx(parameters[2:], rel=1e-3)


def test_estimated_slopes_are_near_those_read_off_the_printed_curve():
    sheet = estimates.completed(replace(KC175, fifth_point=None, rso_ohm=None, rsho_ohm=None))
    assert sheet.rso_ohm == pytest.approx(0.42, rel=0.05)
    assert sheet.rsho_ohm == pytest.approx(99.44, rel=0.15)
    assert sheet.fifth_point[1] == pytest.approx(
        np.interp(sheet.fifth_point[0], [5.102, 10.135], [8.011, 7.924]), 0.005
    )


@pytest.mark.parametrize("sheet", [KC175, HIP180, NT175], ids=["48", "96", "72"])
def test_the_cells_in_series_are_estimated(sheet):
    points = sheet.voc_v, sheet.isc_a, sheet.vmp_v, sheet.imp_a
    estimated = estimates.datasheet(*points, voc_percent_per_k=100 * sheet.voc_v_per_k / sheet.voc_v)
    assert estimated.cells == pytest.approx(sheet.cells, abs=6)


def test_a_fit_with_negative_resistance_still_has_its_curve():
    circuit = exact4(HIP180)
    assert circuit.negative_parts == ["series resistance"]
    assert circuit.current_a([0, 54, 66.4]) == pytest.approx([3.65, 3.33, 0], abs=1e-6)
    assert circuit.voltage_v([3.33, 0]) == pytest.approx([54, 66.4])
    assert circuit.max_power_w() == pytest.approx(54 * 3.33)


@given(
    light=st.floats(1e-3, 2), knee=st.floats(5, 150), series_share=st.floats(0, 0.6), shunt_share=st.floats(1.5, 1e5)
)
def test_the_fast_maximum_power_equals_pvlibs(light, knee, series_share, shunt_share):
    parameters = 10 * light, 10 * np.exp(-knee), 4 * series_share, 4 * shunt_share / light, 40 / knee
    expected = pvsystem.max_power_point(*parameters, method="brentq")
    voltage_v, current_a = Circuit(*parameters).max_power_point()
    assert voltage_v * current_a == pytest.approx(expected["p_mp"], rel=1e-6)
    assert voltage_v == pytest.approx(expected["v_mp"], rel=1e-3)
