"""Meter exports that are tables: a row for each interval, or a row for each day with a column for each interval."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from app.geo.zones import Region
from app.household.meters.columns import EXPORT, NOT_USE, Columns, find_columns, unit_named, unit_question
from app.household.meters.readings import ENERGY_KWH, POWER_KW, MeterChoices, Readings
from app.physics.calendar import Array
from app.tables.clocks import (
    HOUR_S,
    Clock,
    interval_lengths_s,
    named_clock,
    states_its_offsets,
    step_name,
    usual_step_s,
    utc_seconds,
)
from app.tables.names import words
from app.tables.questions import quoted, refusal
from app.tables.series import Series, read_series
from app.tables.stamps import Integers
from app.tables.table import Table
from app.tables.time_columns import TimeColumns, find_time_columns
from app.tables.times import DAY_S, Times

MAX_CONFLICTS = 4  # as many as one misdated hour of quarters brings


@dataclass(frozen=True, eq=False)
class _Register:
    """One of the meter's counts, in the file's order."""

    is_export: bool
    times: Times
    row_numbers: np.ndarray
    figures: Array
    kwh_per_figure: Array
    is_power: np.ndarray
    """Then `kwh_per_figure` is for an hour."""


def read_table(table: Table, choices: MeterChoices, region: Region) -> Readings:
    time = find_time_columns(table, choices.time_column)
    columns = find_columns(table, choices, set(time.columns.values()))
    labels = [column for column in (columns.unit, columns.register) if column is not None]
    table.sheet = replace(
        table.sheet, max_rows=table.sheet.max_rows // len(columns.imports)
    )  # the limit is on readings
    series = read_series(table, time, [*columns.imports, *columns.exports], labels, choices.date_order, choices.decimal)
    if not series.times.has_year:
        raise refusal("The dates have no year, which is needed to tell weekdays from weekends.")
    registers = _registers(series, columns)
    imports = [register for register in registers if not register.is_export]
    if not imports:
        raise refusal("The file holds only electricity that was exported. Export the consumption too.")

    written_s = np.unique(np.concatenate([register.times.written_s for register in imports]))
    step_s = _step_s(written_s)
    clock = _clock(time, choices, region, step_s)
    edge, reason = _edge(time, columns, choices, written_s, step_s)
    parts = [_intervals(register, table, clock, edge, step_s) for register in registers]
    import_parts = [part for part, register in zip(parts, registers, strict=True) if not register.is_export]
    start_s, length_s, kwh = (np.concatenate(arrays) for arrays in zip(*import_parts, strict=True))
    exported = (part[2] for part, register in zip(parts, registers, strict=True) if register.is_export)
    has_offsets = states_its_offsets(series.times)
    zone = "carry their offsets from UTC" if has_offsets else f"were read as {clock}"
    timing = f"Steps of {step_name(step_s)}. Times {zone}, and mark the {edge} of each interval{reason}."
    return Readings(
        columns.layout,
        start_s,
        length_s,
        kwh,
        sum(float(np.nansum(np.abs(kwh))) for kwh in exported),
        timing if step_s < DAY_S else "One row a day.",
        list({warning["code"]: warning for warning in reversed(table.warnings)}.values())[::-1],
        None if has_offsets else clock.zone,
    )


def _step_s(written_s: Integers) -> int:
    step_s = usual_step_s(written_s)
    if not step_s:
        raise refusal("All rows have the same time. The table needs a date and a time of day that move on.")
    if step_s > DAY_S:
        raise refusal(
            f"The rows are {step_name(step_s)} apart, which says nothing of the hours. "
            "Export hourly or daily readings, or type the use of each month."
        )
    return step_s


def _clock(time: TimeColumns, choices: MeterChoices, region: Region, step_s: int) -> Clock:
    if step_s == DAY_S:
        return named_clock("standard", region)
    if not choices.time_zone and time.utc_offset_hours is not None:
        return Clock(time.utc_offset_hours)
    return named_clock(choices.time_zone or time.zone or "clock", region)


def _edge(
    time: TimeColumns, columns: Columns, choices: MeterChoices, written_s: Integers, step_s: int
) -> tuple[str, str]:
    """Which end the times mark, and why, unless that was stated."""
    if edge := "start" if columns.is_wide else choices.stamp or time.edge or columns.edge:
        return edge, ""
    if step_s < DAY_S and written_s[0] % DAY_S == step_s:
        return "end", ", since the first is one step after midnight"
    return "start", " (assumed)" if written_s[0] % DAY_S else ", since the first is at midnight"


def _registers(series: Series, columns: Columns) -> list[_Register]:
    rows = np.arange(len(series.row_numbers))
    groups = {"": rows}
    if columns.register is not None:
        label = series.labels[columns.register]
        groups = {words(text): rows[label.codes == code] for code, text in enumerate(label.texts)}
    registers = []
    for name, group in groups.items():
        if not len(group) or NOT_USE.search(name) or "gas" in name.split():
            continue
        if columns.is_wide:
            registers.append(_wide_register(series, columns, group, bool(EXPORT.search(name))))
            continue
        offsets = series.times.offsets_minutes
        times = Times(series.times.written_s[group], None if offsets is None else offsets[group], True)
        for column, unit in (columns.imports | columns.exports).items():
            is_export = column in columns.exports or bool(EXPORT.search(name))
            factors = _factors(series, columns, unit, group)
            registers.append(
                _Register(is_export, times, series.row_numbers[group], series.values[column][group], *factors)
            )
    return registers


def _wide_register(series: Series, columns: Columns, rows: Integers, is_export: bool) -> _Register:
    count = len(columns.imports)
    days_s = series.times.written_s[rows] // DAY_S * DAY_S
    times = Times(np.add.outer(days_s, np.arange(0, DAY_S, DAY_S // count)).ravel(), None, True)
    figures = np.array([series.values[column][rows] for column in columns.imports]).T.ravel()
    each_slot = np.repeat(rows, count)
    factors = _factors(series, columns, next(iter(columns.imports.values())), each_slot)
    return _Register(is_export, times, series.row_numbers[each_slot], figures, *factors)


def _factors(series: Series, columns: Columns, unit: str | None, rows: Integers) -> tuple[Array, np.ndarray]:
    units, codes = [unit], np.zeros(len(rows), int)
    if unit is None and columns.unit is not None:
        label = series.labels[columns.unit]
        units, codes = list(map(unit_named, label.texts)), label.codes[rows]
        for code in np.unique(codes):
            if label.texts[code] and not units[code] and not NOT_USE.search(words(label.texts[code])):
                raise unit_question(f"The unit {quoted(label.texts[code])} is not known.")
    factors = np.array([(ENERGY_KWH | POWER_KW).get(name or "", np.nan) for name in units])
    return factors[codes], np.array([name in POWER_KW for name in units])[codes]


def _intervals(
    register: _Register, table: Table, clock: Clock, edge: str, step_s: int
) -> tuple[Integers, Integers, Array]:
    """Starts in UTC, lengths and kWh."""
    utc_s = _utc_s(register.times, clock, edge, step_s)
    rows = _without_duplicates(register, utc_s, table)
    rows = rows[np.argsort(utc_s[rows], kind="stable")]
    utc_s, figures = utc_s[rows], (register.figures * register.kwh_per_figure)[rows]
    if clock.zone and not register.is_export and not np.diff(utc_s).all():
        message = (
            "The file has readings in the hour that clocks skip in spring. Its times were still read as clock time; "
            "if they are standard time or UTC all year, choose that time zone."
        )
        table.warn("no_clock_change", message)
    is_power = register.is_power[rows]
    known = ~np.isnan(figures)
    if not is_power.any() and _is_running_total(figures[known]):
        table.warn("running_total", "The readings only ever grow, so they were taken as the meter's running total.")
        moments_s, first = np.unique(utc_s[known], return_index=True)
        used = np.diff(figures[known][first])
        return moments_s[:-1], np.diff(moments_s), np.where(used < 0, np.nan, used)  # a fall is a new meter
    length_s = interval_lengths_s(utc_s, step_s)
    return (
        utc_s - (length_s if edge == "end" else 0),
        length_s,
        np.where(is_power, figures * length_s / HOUR_S, figures),
    )


def _utc_s(times: Times, clock: Clock, edge: str, step_s: int) -> Integers:
    plainly = utc_seconds(times, clock)
    if edge == "start" or not clock.zone:
        return plainly
    # At a clock change, some meters stamp an interval's end by the clock that its start had.
    by_start = utc_seconds(Times(times.written_s - step_s, times.offsets_minutes, True), clock) + step_s
    return min(by_start, plainly, key=lambda utc_s: -len(np.unique(utc_s)))


def _without_duplicates(register: _Register, utc_s: Integers, table: Table) -> Integers:
    rows = pd.DataFrame({"written": register.times.written_s, "utc": utc_s, "figure": register.figures})
    rows = rows.iloc[np.argsort(np.isnan(register.figures), kind="stable")]  # an empty row yields to a filled one
    is_repeat = rows.duplicated(["written", "utc"])
    conflicts = rows.index[is_repeat & ~rows.duplicated() & rows["figure"].notna()]
    if is_repeat.any():
        first = (conflicts if len(conflicts) else rows.index[is_repeat]).min()
        fault = f"{table.sheet.place(register.row_numbers[first])} repeats an earlier row's time"
        if len(conflicts) > MAX_CONFLICTS:
            raise refusal(
                f"{fault} with another reading ({len(conflicts):,} such rows). "
                "The file may hold several meters, or lack the time of day, the minutes or AM and PM."
            )
        table.warn("duplicates", f"{fault}. Such rows were left out ({int(is_repeat.sum()):,} in all).")
    return np.sort(rows.index[~is_repeat].to_numpy())


def _is_running_total(figures: Array) -> bool:
    changes = np.diff(figures)
    return len(changes) > 20 and (changes < 0).mean() < 0.002 and (changes > 0).mean() > 0.2
