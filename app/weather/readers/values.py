"""From a column's figures to W/m², °C and m/s."""

import numpy as np

from app.physics.calendar import Array
from app.tables.questions import Question, quoted
from app.tables.stamps import Integers
from app.tables.table import Table
from app.weather.readers import units
from app.weather.readers.columns import Found

_LOWEST_RADIATION = -90  # below a sensor's offset at night lie only codes, such as -99 and -999
_RADIATION_CODES = (9999, 9999.9, 99999, 999999)
_SPIKE_W_M2 = 2000
_RARE_SHARE = 0.005
_HOTTEST_C = 50


def radiation_w_m2(values: Array, unit: str, interval_s: Integers) -> Array:
    """Changes `values`. `interval_s` is the time that an amount of energy was summed over."""
    values[
        (values < _LOWEST_RADIATION) | (values > 1e12) | np.isin(values, np.array(_RADIATION_CODES, values.dtype))
    ] = np.nan
    np.maximum(values, 0, out=values)
    values *= units.POWER_W_M2[unit] if unit in units.POWER_W_M2 else units.ENERGY_J_M2[unit] / interval_s
    return values


def drop_spikes(ghi_w_m2: Array, table: Table) -> None:
    """An hour's mean would hide them from later checks. Many of them mean a wrong unit, and are left to show."""
    spikes = ghi_w_m2 > _SPIKE_W_M2
    if 0 < (count := int(spikes.sum())) <= _RARE_SHARE * len(spikes):
        ghi_w_m2[spikes] = np.nan
        table.warn(
            "spikes", f"Radiation above {_SPIKE_W_M2} W/m² is impossible and counts as a gap ({count:,} values)."
        )


def unit_question(column: Found) -> Question:
    message = f"What is the unit of column {quoted(column.name)}? Energy is taken as the sum over each row's interval."
    return Question("ghi_unit", message, units.GHI_UNITS)


def temperature_c(values: Array, column: Found, table: Table) -> tuple[Array, str]:
    """With the unit that it was in. Changes `values`."""
    values *= column.scale
    values[(values <= -99) | (values >= 999)] = np.nan
    unit = column.unit or _evident_temperature_unit(values, column, table)
    if unit != "C":
        values = values - 273.15 if unit == "K" else (values - 32) / 1.8
    return values, unit


def _evident_temperature_unit(values: Array, column: Found, table: Table) -> str:
    known = values[~np.isnan(values)]
    if not known.size:
        return "C"
    low, middle, high = np.percentile(known, [0.1, 50, 99.9])
    if low > 200 and high < 335 and high - low < 90:
        unit = "K"
    elif high <= _HOTTEST_C and middle < 32:  # as °F it would be frost most of the time
        unit = "C"
    else:
        message = f"What is the unit of column {quoted(column.name)}, which runs from {low:.0f} to {high:.0f}?"
        raise Question("temperature_unit", message, units.TEMPERATURE_UNITS)
    table.warn(
        "assumed_temperature_unit",
        f"Column {quoted(column.name)} names no unit. Its values, {low:.0f} to {high:.0f}, "
        f"were taken as {units.TEMPERATURE_UNITS[unit]}.",
    )
    return unit


def wind_m_s(values: Array, column: Found, table: Table) -> Array:
    if not column.unit:
        table.warn("assumed_wind_unit", f"Column {quoted(column.name)} names no unit and was taken as m/s.")
    values[(values < 0) | (values >= 999)] = np.nan
    values *= column.scale * units.WIND_M_S[column.unit or "m/s"]
    return values
