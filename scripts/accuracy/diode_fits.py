"""The calculator's diode fit on the whole CEC table, and its translation on measured modules."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from pvlib import pvsystem
from pvlib.ivtools.sdm import fit_desoto
from scipy.optimize import least_squares

from app.physics.calendar import Array
from app.physics.diode import fits, translation
from app.physics.diode.circuit import Circuit
from app.physics.diode.datasheet import Datasheet, NoFit
from app.physics.diode.translation import SANDIA_LAW, LightLaw
from scripts.accuracy.reference import SHARED
from scripts.accuracy.tables import table

KC175 = Datasheet(29.2, 8.09, 23.6, 7.42, -0.109, 0.00318, 48, None, (5, 8.011), rso_ohm=0.42, rsho_ohm=99.44)
THESIS_FIFTH_POINT = (5.07487, 8.0112)
SANDIA_LIGHT_W_M2 = np.tile([100.0, 200, 400, 600, 800, 1000], 2)
SANDIA_TEMP_C = np.repeat([25.0, 50], 6)


def cec_rows() -> list[Any]:
    return list(pvsystem.retrieve_sam("CECMod").T.itertuples())


def cec_sheet(row: Any) -> Datasheet:
    points = row.V_oc_ref, row.I_sc_ref, row.V_mp_ref, row.I_mp_ref
    return Datasheet(*points, row.beta_oc, row.alpha_sc, row.N_s, row.gamma_r / 100)


def good_count(rows: list[Any], circuits: list[Circuit | None]) -> int:
    """Physical, and within 0.5 % of the table's power by pvlib's solver."""
    found = np.array(
        [
            [one.iph_a, one.i0_a, one.rs_ohm, one.rsh_ohm, one.a_v, row.STC]
            for row, one in zip(rows, circuits, strict=True)
            if one
        ]
    )
    *parameters, rated_w = found[(found > 0).all(axis=1)].T
    return int(np.sum(np.abs(pvsystem.singlediode(*parameters)["p_mp"] / rated_w - 1) <= 0.005))


def _our_fit(row: Any) -> Circuit | None:
    with suppress(NoFit):
        sheet = cec_sheet(row)
        circuit = fits.thermal(sheet)
        translation.general(circuit, sheet, 1000, 25)  # refuses coefficients that contradict each other
        return circuit
    return None


def _desoto_parameters(sheet: Datasheet, solver: str) -> dict[str, float]:
    points = sheet.vmp_v, sheet.imp_a, sheet.voc_v, sheet.isc_a
    with np.errstate(all="ignore"):
        return fit_desoto(*points, sheet.isc_a_per_k, sheet.voc_v_per_k, sheet.cells, root_kwargs={"method": solver})[0]


@cache  # makers list one datasheet under many names
def _desoto_fit(sheet: Datasheet, solver: str) -> Circuit | None:
    with suppress(RuntimeError):
        found = _desoto_parameters(sheet, solver)
        return Circuit(*(found[name] for name in ("I_L_ref", "I_o_ref", "R_s", "R_sh_ref", "a_ref")))
    return None


def desoto_circuit(poa_w_m2: Array, cell_temp_c: Array) -> Circuit:
    """The KC175 by pvlib alone."""
    found = _desoto_parameters(KC175, "lm")
    return Circuit(*pvsystem.calcparams_desoto(poa_w_m2, cell_temp_c, **found))


def kc175_points(name: str) -> tuple[pd.DataFrame, Array, Array]:
    points = pd.read_csv(SHARED / "modules" / f"kc175_{name}.csv")
    return points, points.irradiance_w_m2.to_numpy(), points.cell_temp_c.to_numpy()


def _rms(values: Any) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def _kc175_table() -> tuple[str, float]:
    loads, *on_loads = kc175_points("resistive_load")
    opens, *when_open = kc175_points("open_circuit")
    ours, thesis = fits.thermal(KC175), fits.approximate5(replace(KC175, fifth_point=THESIS_FIFTH_POINT))
    models = {
        "**The calculator's fit and translation**": lambda *at: translation.general(ours, KC175, *at),
        "pvlib: `fit_desoto` and `calcparams_desoto`": desoto_circuit,
        "Approximate five parameters, Celik's k = a": lambda *at: translation.celik(thesis, KC175, *at),
        "The same with k = 1/a³, fitted to this module": lambda *at: translation.kc175(thesis, KC175, *at),
    }
    rows, overall_w = [], []
    for name, model in models.items():
        power_w = np.multiply(*model(*on_loads).on_resistor(loads.load_ohm.to_numpy()))
        error_w = power_w - loads.voltage_v**2 / loads.load_ohm
        overall_w.append(_rms(error_w))
        figures = [*error_w.groupby(loads.load_ohm).agg(_rms), overall_w[-1]]
        figures.append(_rms(model(*when_open).voltage_v(0.0) - opens.voc_v))
        rows.append([name, *(f"{figure:.2f}" for figure in figures)])
    return table(["RMSE", "1 Ω, W", "5 Ω, W", "7 Ω, W", "10 Ω, W", "all, W", "Voc, V"], rows), overall_w[0]


def _sandia_table() -> tuple[str, int, LightLaw]:
    modules = pvsystem.retrieve_sam("SandiaMod").T
    is_crystalline = modules.Material.isin(["c-Si", "mc-Si", "HIT-Si", "EFG mc-Si"])
    cases = []
    for _, row in modules[is_crystalline & ~modules.index.str.contains("__E__")].iterrows():  # (E) is estimated
        measured = pvsystem.sapm(SANDIA_LIGHT_W_M2, SANDIA_TEMP_C, row)
        power_per_k = (measured["p_mp"][-1] / measured["p_mp"][5] - 1) / 25
        points = row.Voco, row.Isco, row.Vmpo, row.Impo
        sheet = Datasheet(*points, row.Bvoco, row.Aisc * row.Isco, row.Cells_in_Series, power_per_k)
        cases.append((fits.thermal(sheet), sheet, [measured[name] for name in ("v_mp", "i_mp", "v_oc")]))

    def ratios(law: LightLaw) -> Array:
        """Ours over Sandia's, by module, then Vmp, Imp and Voc, then condition."""
        circuits = (translation.general(fit, sheet, SANDIA_LIGHT_W_M2, SANDIA_TEMP_C, law) for fit, sheet, _ in cases)
        ours = [[*circuit.max_power_point(), circuit.voltage_v(0.0)] for circuit in circuits]
        return np.array(ours, dtype=float) / np.array([case[2] for case in cases], dtype=float)

    refitted = LightLaw(*least_squares(lambda law: ratios(LightLaw(*law)).ravel() - 1, [1, 0, 1]).x)
    rows = [
        [name, *(f"{_rms(100 * (power - 1)):.1f}" for power in ratios(law)[:, :2, :5].prod(axis=1).T)]
        for name, law in (("ours", SANDIA_LAW), ("De Soto's exponents (1, 0, 1)", LightLaw(1, 0, 1)))
    ]
    celik_errors = []
    for fit, sheet, (vmp_v, imp_a, _) in cases:
        with suppress(NoFit):
            power_w = translation.celik(fit, sheet, SANDIA_LIGHT_W_M2, SANDIA_TEMP_C).max_power_w()
            celik_errors.append(100 * (power_w / (vmp_v * imp_a) - 1)[:5])
    figures = (f"{_rms(errors):.1f}" for errors in np.transpose(celik_errors))
    rows.append([f"Celik's, on the {len(celik_errors)} for which it gives a curve", *figures])
    header = ["RMSE of power at 25 °C, %", *(f"{light:.0f} W/m²" for light in SANDIA_LIGHT_W_M2[:5])]
    return table(header, rows), len(cases), refitted


def section() -> str:
    rows = cec_rows()
    ours = [_our_fit(row) for row in rows]
    fitters = {
        "**The calculator's method**": ours,
        "pvlib's `fit_desoto`, as it comes": [_desoto_fit(cec_sheet(row), "hybr") for row in rows],
        "… with Levenberg-Marquardt": [_desoto_fit(cec_sheet(row), "lm") for row in rows],
    }
    counts = {name: (sum(map(bool, circuits)), good_count(rows, circuits)) for name, circuits in fitters.items()}
    cec = table(
        ["method", "gives an answer", "physical and within 0.5 %", "share"],
        [[name, f"{some:,}", f"{good:,}", f"{100 * good / len(rows):.2f} %"] for name, (some, good) in counts.items()],
    )
    moved = np.mean([one.a_v < fits.thermal_a_v(cec_sheet(row)) for row, one in zip(rows, ours, strict=True) if one])
    kc175, ours_w = _kc175_table()
    sandia, sandia_count, law = _sandia_table()
    return f"""## The single-diode model

Fits to the {len(rows):,} modules of the CEC table, none with a hand-picked start. The target is 99 %. A module with no
answer gets a message that names the values at fault.

{cec}

For {100 * moved:.0f} % of them De Soto's fifth condition leaves no room for positive resistances, and our method takes
the nearest curve that has them. `fit_desoto` keeps the condition, so it solves a stricter problem.

One Kyocera KC175 outdoors, from its datasheet alone: power in four resistors (99 points) and open-circuit voltage (53).

{kc175}

The target of 3.94 W is {"met" if ours_w <= 3.94 else "**missed**"}; the aim of 3.20 W is
{"met" if ours_w < 3.20 else "**missed**"}. Celik's translation does better on this module, but it keeps the shunt
resistance constant and so goes far wrong in dim light on others (below). Ours is worse than De Soto's on Voc alone.

Our translation's three constants come from {sandia_count} other modules, the crystalline ones that Sandia measured
outdoors, by least squares on the Vmp, Imp and Voc of Sandia's model of each.
The fit gives {law.shunt:.2f}, {law.series:.2f} and {law.voltage:.2f}. These errors are therefore in sample:

{sandia}
"""
