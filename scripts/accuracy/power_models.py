"""The power models and the temperature formulas on two measured arrays."""

import json
from typing import Any

import pandas as pd

from app.physics.calendar import Array
from app.physics.module import Module
from app.physics.power import POWER_MODELS
from app.physics.temperature import TEMPERATURE_MODELS
from scripts.accuracy.reference import SHARED
from scripts.accuracy.tables import error_percent, rmse_percent, signed, table

SITE = SHARED / "measured" / "sites" / "albuquerque_2020"
LEAST_LIGHT_W_M2 = 50
DIM_W_M2 = 300


class MeasuredArray:
    def __init__(self, hours: pd.DataFrame, about: dict[str, Any]) -> None:
        sheet = about["module"]
        self.name, self.count = sheet["model"], about["module_count"]
        self.module = Module(
            power_w=sheet["p_max_w"],
            noct_c=sheet["noct_c"],
            temp_coefficient_percent=sheet["gamma_pmax_percent_per_c"],
            efficiency_percent=sheet["efficiency_percent"],
            voc_v=sheet["v_oc"],
            isc_a=sheet["i_sc"],
            vmp_v=sheet["v_mp"],
            imp_a=sheet["i_mp"],
            cells=sheet["cells_in_series"],
        )
        columns = ["poa_35_180", "temp_air", "wind_speed", about["temperature_column"], about["power_column"]]
        whole = hours.loc[hours.poa_35_180 >= LEAST_LIGHT_W_M2, columns].dropna().to_numpy().T
        self.poa_w_m2, self.air_c, self.wind_m_s, self.module_c, self.power_w = whole

    def cell_c(self, formula: str) -> Array:
        return TEMPERATURE_MODELS[formula](self.poa_w_m2, self.air_c, self.wind_m_s, self.module)

    def modelled_w(self, model: str, cell_c: Array) -> Array:
        return self.count * POWER_MODELS[model](self.poa_w_m2, cell_c, self.module)

    def energy_error(self, model: str, cell_c: Array) -> str:
        return signed(error_percent(self.modelled_w(model, cell_c).sum(), self.power_w.sum()))

    def power_row(self, model: str) -> list[str]:
        ours_w, dim = self.modelled_w(model, self.module_c), self.poa_w_m2 < DIM_W_M2
        levelled_w = ours_w * self.power_w.sum() / ours_w.sum()
        return [
            self.energy_error(model, self.module_c),
            signed(error_percent(ours_w[dim].sum(), self.power_w[dim].sum())),
            f"{rmse_percent(ours_w, self.power_w):.1f}",
            f"{rmse_percent(levelled_w, self.power_w):.1f}",
        ]

    def temperature_row(self, formula: str) -> list[str]:
        cell_c = self.cell_c(formula)
        error_k = cell_c - self.module_c
        energies = (self.energy_error(model, cell_c) for model in POWER_MODELS)
        return [signed(error_k.mean()), f"{(error_k**2).mean() ** 0.5:.1f}", *energies]


def section() -> str:
    hours = pd.read_csv(SITE.with_suffix(".csv"))
    about = json.loads(SITE.with_suffix(".json").read_text(encoding="utf-8"))
    arrays = [MeasuredArray(hours, array) for array in about["arrays"]]
    power = table(
        ["array", "model", "energy, %", f"below {DIM_W_M2} W/m², %", "hourly RMSE, %", "RMSE less the bias, %"],
        [[array.name, f"`{model}`", *array.power_row(model)] for array in arrays for model in POWER_MODELS],
        text_columns=2,
    )
    temperature = table(
        ["array", "formula", "bias, K", "RMSE, K", *(f"energy by `{model}`, %" for model in POWER_MODELS)],
        [[array.name, f"`{name}`", *array.temperature_row(name)] for array in arrays for name in TEMPERATURE_MODELS],
        text_columns=2,
    )
    return f"""## Power models and cell temperature

Two arrays at Sandia National Laboratories in Albuquerque through 2020 (Theristis et al., doi:10.1002/pip.3729):
{len(arrays[0].power_w):,} and {len(arrays[1].power_w):,} hours with {LEAST_LIGHT_W_M2} W/m² or more. The models get the
datasheet and the light measured on the plane, and are compared with DC power. **No loss is taken off**, so every model
should read a few percent high: reflection, dirt, wiring, mismatch and ageing are all in the measurement.

With the measured module temperature:

{power}

With the temperature from the air's. The formulas give the cell's, and the measurement is the module's; in full sun a
cell is a few kelvin warmer than the module's back. The site is windy, which only `noct_wind` knows.

{temperature}
"""
