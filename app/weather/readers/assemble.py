"""From a file's rows to its record."""

from dataclasses import dataclass, replace

import numpy as np

from app.geo.zones import Region, region_of
from app.physics.calendar import Array
from app.physics.sun import Site
from app.tables.clocks import (
    HOUR_S,
    Clock,
    interval_lengths_s,
    states_its_offsets,
    step_name,
    usual_step_s,
    utc_seconds,
)
from app.tables.questions import Question, quoted, refusal
from app.tables.series import Series
from app.tables.stamps import Integers
from app.tables.time_columns import TimeColumns
from app.tables.times import DAY_S, Times
from app.weather.readers import grid, sun_check, timing, units, values
from app.weather.readers.columns import RADIATION, Found
from app.weather.readers.layout import Reading
from app.weather.readers.record import Choices, ClockShift, Record, Resolution, Timing

MAX_YEARS = 100
MAX_CONFLICTING_SHARE = 0.1
_CLEAR_DAYS = (0.45, 0.9)  # the clearness of a place's clearest days
_LARGEST_DAY_KWH_M2 = 13
_SUN_CHECK_STEP_S = 300  # finer rows add nothing but memory


def place_of(reading: Reading, choices: Choices) -> tuple[float, float]:
    latitude = reading.latitude if choices.latitude is None else choices.latitude
    longitude = reading.longitude if choices.longitude is None else choices.longitude
    if latitude is None or longitude is None or abs(latitude) > 90 or abs(longitude) > 180:
        message = "The file does not say where the station is. Give its latitude and longitude."
        raise Question("latitude", message, flag="--latitude and --longitude")
    return latitude, longitude


@dataclass(frozen=True)
class _Placed:
    """Where the rows lie in time."""

    grid: grid.Grid
    timing: Timing
    utc_offset_hours: float  # of the station
    clock_shift: ClockShift | None = None


class Assembly:
    """Its steps change the rows' arrays in place, since ten years of minutes leave no room for copies."""

    def __init__(
        self, reading: Reading, choices: Choices, time: TimeColumns, columns: dict[str, Found], series: Series
    ) -> None:
        self.reading, self.choices, self.time, self.columns = reading, choices, time, dict(columns)
        self.table = reading.table
        self.latitude, self.longitude = place_of(reading, choices)
        self.region: Region = region_of(self.latitude, self.longitude)
        self.times, self.row_numbers = series.times, series.row_numbers
        self.rows = len(self.row_numbers)
        self.data = {name: series.values[column.index] for name, column in columns.items()}
        if len({column.index for column in columns.values()}) < len(columns):
            self.data = {name: figures.copy() for name, figures in self.data.items()}
        series.values.clear()
        self.main = "ghi" if "ghi" in columns else "beam"
        self.typical = reading.typical or not self.times.has_year or grid.is_spliced(self.times.written_s)
        self.duplicates = self.conflicting = 0

    def record(self) -> Record:
        if np.ptp(self.times.written_s) > MAX_YEARS * 366 * DAY_S and not self.typical:
            raise refusal(f"The dates span more than {MAX_YEARS} years. Is one of them mistyped?")
        self._drop_codes()
        if self.typical:
            moved, has_place = grid.in_reference_year(self.times.written_s)
            self.times = replace(self.times, written_s=moved)
            self._keep(has_place)
        step_s = usual_step_s(np.sort(self.times.written_s))
        resolution = self._resolution(step_s)
        placed, interval_s = self._place_hours(step_s) if resolution == "hour" else self._place_dates(resolution)
        temperature = self._temperature_c()
        series = {name: placed.grid.means(self.data[name]) for name in RADIATION if name in self.data}
        if "wind" in self.data:
            series["wind"] = placed.grid.means(values.wind_m_s(self.data["wind"], self.columns["wind"], self.table))
        kept = {name: means for name, means in series.items() if not np.isnan(means).all()}
        altitude_m = self.reading.altitude_m if self.choices.altitude is None else self.choices.altitude
        if placed.clock_shift:
            self.table.warn("clock_shift", placed.clock_shift.message)
        return Record(
            layout=self.reading.layout,
            name="".join(filter(str.isprintable, self.reading.name or ""))[:120].strip() or None,
            credit=self.reading.credit[:255],
            site=Site(
                self.latitude,
                self.longitude,
                float(placed.utc_offset_hours),
                altitude_m if altitude_m is not None and -500 <= altitude_m <= 9000 else 0.0,
            ),
            resolution=resolution,
            start=placed.grid.start,
            sample_minute=placed.grid.sample_minute,
            typical=self.typical,
            ghi_w_m2=series["ghi"],
            air_temp_c=None if temperature is None else placed.grid.means(temperature),
            dni_w_m2=kept.get("dni"),
            dhi_w_m2=kept.get("dhi"),
            wind_m_s=kept.get("wind"),
            includes_horizon=self.reading.includes_horizon,
            modelled=self.reading.modelled,
            timing=placed.timing,
            clock_shift=placed.clock_shift,
            rows=self.rows,
            duplicates=self.duplicates,
            conflicting_duplicates=self.conflicting,
            file_ghi_kwh_m2=float(np.nansum(self.data["ghi"] * interval_s)) / units.ENERGY_J_M2["kWh/m2"],
            file_air_temp_c=None if temperature is None else _mean(temperature, interval_s),
            columns={name: _label(column) for name, column in self.columns.items()},
            warnings=self.table.warnings,
        )

    def _drop_codes(self) -> None:
        for name, column in self.columns.items():
            if column.missing is None:
                continue
            is_code = self.data[name] == column.missing
            if name == "temperature" and abs(column.missing) < 60:  # may be a real temperature
                is_code &= np.isnan(self.data[self.main])
            self.data[name][is_code] = np.nan

    def _keep(self, rows: np.ndarray) -> None:
        offsets = self.times.offsets_minutes
        self.times = Times(self.times.written_s[rows], None if offsets is None else offsets[rows], self.times.has_year)
        self.row_numbers = self.row_numbers[rows]
        for name in self.data:
            self.data[name] = self.data[name][rows]

    def _resolution(self, step_s: int) -> Resolution:
        if not step_s:
            raise refusal("All rows have the same time. The table needs a date and a time of day that move on.")
        if step_s <= HOUR_S:
            return "hour"
        if step_s == DAY_S:
            return "day"
        if 28 * DAY_S <= step_s <= 31 * DAY_S:
            return "month"
        raise refusal(f"The rows are {step_name(step_s)} apart. Steps of up to an hour, a day or a month can be read.")

    def _sort_out_duplicates(self, keys: Integers) -> Integers:
        """Orders the rows by `keys` and keeps one for each, the first that has radiation."""
        if (np.diff(keys) > 0).all():
            return keys
        order = np.lexsort((np.isnan(self.data[self.main]), keys))
        keys = keys[order]
        self._keep(order)
        del order
        is_first = np.diff(keys, prepend=keys[0] - 1) > 0
        if is_first.all():
            return keys
        radiation = self.data[self.main]
        conflicts = np.abs(radiation - radiation[is_first][np.cumsum(is_first) - 1]) > 0
        self.duplicates, self.conflicting = int((~is_first).sum()), int(conflicts.sum())
        example = self.table.sheet.place(int(self.row_numbers[conflicts if self.conflicting else ~is_first].min()))
        if self.conflicting > max(MAX_CONFLICTING_SHARE * len(keys), 2):
            raise refusal(
                f"{example} repeats an earlier row's time with other radiation ({self.conflicting:,} such rows). "
                "The file may hold several stations, or lack the time of day, the minutes or AM and PM."
            )
        differing = f", {self.conflicting:,} of them with other radiation" if self.conflicting else ""
        message = (
            f"{example} repeats an earlier row's time. Such rows were left out ({self.duplicates:,} in all{differing})."
        )
        self.table.warn("duplicates", message)
        self._keep(is_first)
        return keys[is_first]

    def _place_hours(self, step_s: int) -> tuple[_Placed, Integers]:
        reading, choices = self.reading, self.choices
        clock = timing.find_clock(reading, self.time, self.times, choices, self.region)
        # A fixed local offset is the station's own; other clocks say nothing of it.
        is_own = clock.utc_offset_hours and not clock.zone and not states_its_offsets(self.times)
        station_offset = clock.utc_offset_hours if is_own else self.region.utc_offset_hours
        utc_s = self._sort_out_duplicates(utc_seconds(self.times, clock))
        utc_s += round((choices.shift_minutes or 0) * 60)
        interval_s = interval_lengths_s(utc_s, step_s)
        self._convert_radiation(interval_s)
        if step_s < HOUR_S:
            values.drop_spikes(self.data["ghi"], self.table)

        def measure() -> sun_check.Days:
            every = max(_SUN_CHECK_STEP_S // int(interval_s.max()), 1)
            rows = (utc_s[::every], self.data["ghi"][::every], interval_s[::every] * every)
            return sun_check.measured_days(*rows, self.latitude, self.longitude)

        days, notes = measure(), []
        self._confirm_unit(days.clearness)
        is_chosen = choices.time_zone or choices.utc_offset is not None
        if reading.may_be_utc and not is_chosen and timing.rows_are_utc(reading, clock, days):
            notes.append(f"The header says {clock}, but the sun shows that the rows are in UTC.")
            utc_s += round(clock.utc_offset_hours * HOUR_S)
            clock, days, station_offset = Clock(0), measure(), self.region.utc_offset_hours
        if choices.shift_minutes:
            notes.append(f"They were shifted by {choices.shift_minutes:+g} minutes.")
        placing = timing.find_placing(reading, self.time, choices, step_s, days)
        shift = None
        if not self.typical and not states_its_offsets(self.times):
            shift = timing.find_daylight_saving_slip(days, clock, placing, step_s, self.region)
        shift = shift or timing.find_shift(days, placing, step_s, choices)
        if not shift and (wander := timing.find_wander(days)):
            self.table.warn("clock_wanders", wander)
        if placing.stamp == "instant":
            utc_s += round(placing.instant_minutes * 60)
        else:
            utc_s += (timing.STAMP_SHARES[placing.stamp] * interval_s).astype(np.int64)
        hours = grid.hour_grid(utc_s, interval_s, station_offset, self.typical)
        described = timing.describe(self.times, clock, placing, step_s, notes)
        return _Placed(hours, described, station_offset, shift), interval_s

    def _place_dates(self, resolution: Resolution) -> tuple[_Placed, Integers]:
        monthly = resolution == "month"
        self._sort_out_duplicates(grid.calendar_grid(self.times.written_s, monthly, self.typical).slots)
        written_s = self.times.written_s
        interval_s = grid.month_lengths_s(written_s) if monthly else np.full(len(written_s), DAY_S)
        are_daily_sums = not monthly or self._has_daily_means()
        self._convert_radiation(np.full(len(written_s), DAY_S) if are_daily_sums else interval_s)
        top = sun_check.top_of_atmosphere_w_m2(self.latitude, (written_s + interval_s / 2) / DAY_S)
        self._confirm_unit((self.data["ghi"] / np.maximum(top, 1))[(top > 50) & ~np.isnan(self.data["ghi"])])
        description = f"One row a {resolution}."
        if monthly and self.columns[self.main].unit in units.ENERGY_J_M2:
            description += f" Radiation is {'the mean daily sum' if are_daily_sums else 'the sum over the month'}."
        step_minutes = 365 / 12 * 1440 if monthly else 1440.0
        stated = (self.choices.utc_offset, self.reading.utc_offset_hours)
        row_offset = next((offset for offset in stated if offset is not None and abs(offset) <= 14), 0.0)
        described = Timing(step_minutes, row_offset, False, "start", step_minutes / 2, "file", description)
        dates = grid.calendar_grid(written_s, monthly, self.typical)
        return _Placed(dates, described, self.choices.utc_offset or self.region.utc_offset_hours), interval_s

    def _has_daily_means(self) -> bool:
        """Whether monthly rows give the mean day's sum. No day anywhere is as large as a place's best month."""
        column = self.columns[self.main]
        if column.unit not in units.ENERGY_J_M2 or units.is_per_day(column.name):
            return True
        figures = self.data[self.main]
        largest_j_m2 = figures[figures < 9999].max(initial=0) * units.ENERGY_J_M2[column.unit]
        return largest_j_m2 < _LARGEST_DAY_KWH_M2 * units.ENERGY_J_M2["kWh/m2"]

    def _convert_radiation(self, interval_s: Integers) -> None:
        for name in RADIATION:
            if name in self.data:
                values.radiation_w_m2(self.data[name], self.columns[name].unit or "W/m2", interval_s)
        if "ghi" not in self.data:
            self.data["ghi"] = self.data.pop("beam") + self.data["dhi"]
        if not (self.data["ghi"] >= 0).any():
            name = quoted(self.columns[self.main].name)
            raise refusal(f"The file holds no global horizontal radiation (GHI): column {name} has no values.")

    def _confirm_unit(self, clearness: Array) -> None:
        """A column without a unit was read as W/m². That stands only if its clearest days fit the sun."""
        column = self.columns[self.main]
        if column.unit:
            return
        if not len(clearness) or not _CLEAR_DAYS[0] <= np.quantile(clearness, 0.9) <= _CLEAR_DAYS[1]:
            raise values.unit_question(column)
        self.columns[self.main] = replace(column, unit="W/m2")
        message = f"Column {quoted(column.name)} names no unit. It was taken as W/m², which fits the sun at this place."
        self.table.warn("assumed_ghi_unit", message)

    def _temperature_c(self) -> Array | None:
        if "coldest" in self.data:
            coldest, warmest = self.columns.pop("coldest"), self.columns.pop("warmest")
            extremes = np.array([self.data["coldest"], self.data["warmest"]])
            self.data["temperature"] = np.where((np.abs(extremes) < 999).all(axis=0), extremes.mean(axis=0), np.nan)
            self.columns["temperature"] = replace(coldest, name=f"the mean of {coldest.name} and {warmest.name}")
        if "temperature" not in self.data:
            return None
        column = self.columns["temperature"]
        temperature, unit = values.temperature_c(self.data["temperature"], column, self.table)
        self.columns["temperature"] = replace(column, unit=unit)
        return None if np.isnan(temperature).all() else temperature


def _mean(figures: Array, weights: Integers) -> float:
    known = ~np.isnan(figures)
    return round(float(np.average(figures[known], weights=weights[known])), 4)


def _label(column: Found) -> str:
    unit = units.GHI_UNITS.get(column.unit or "") or units.TEMPERATURE_UNITS.get(column.unit or "") or column.unit
    return f"{column.name[:200]}, read as {unit}" if unit else column.name[:200]
