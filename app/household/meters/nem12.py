"""NEM12, Australia's format: a 200 row opens a channel, and each 300 row is one of its days."""

import re
from datetime import UTC, datetime

import numpy as np

from app.geo.zones import Region
from app.household.meters.readings import ENERGY_KWH, Readings
from app.physics.calendar import Array
from app.tables.clocks import HOUR_S, step_name, utc_name
from app.tables.numbers import is_missing, parse_number
from app.tables.questions import Question, quoted, refusal
from app.tables.sheet import Cells, Sheet
from app.tables.table import is_figure
from app.tables.times import DAY_S

_KWH = {unit.lower(): kwh for unit, kwh in ENERGY_KWH.items()}
_MARKET_OFFSET_HOURS = 10

Days = dict[tuple[str, int], Array]  # by channel and the day's start; a later row replaces an earlier one


def is_nem12(sheet: Sheet) -> bool:
    kinds = [row[0].removesuffix(".0") for row in sheet.head[:10] if row]
    return "200" in kinds and "300" in kinds and any(len(row) > 25 for row in sheet.head[:10])


def read_nem12(sheet: Sheet, region: Region, meter: str | None) -> Readings:
    meters = _read_meters(sheet)
    if len(meters) > 1 and meter not in meters:
        raise Question("part", "The file holds several meters. Which one is this home's?", list(meters)[:100])
    days = meters.get(meter or "") or next(iter(meters.values()), {})
    imports = [(start_s, kwh) for (channel, start_s), kwh in days.items() if channel.startswith("E")]
    if not imports:
        raise refusal("The NEM12 file has no channel of electricity taken from the grid (E1).")
    # The national market keeps one time all year; Western Australia and the Northern Territory are outside it.
    in_market = region.country == "AU" and region.zone not in ("Australia/Perth", "Australia/Darwin")
    offset_hours = _MARKET_OFFSET_HOURS if in_market else region.utc_offset_hours
    starts_s = np.concatenate([start_s + np.arange(0, DAY_S, DAY_S // len(kwh)) for start_s, kwh in imports])
    lengths_s = np.concatenate([np.full(len(kwh), DAY_S // len(kwh)) for _, kwh in imports])
    return Readings(
        "NEM12",
        starts_s - round(offset_hours * HOUR_S),
        lengths_s,
        np.concatenate([kwh for _, kwh in imports]),
        sum(float(np.nansum(kwh)) for (channel, _), kwh in days.items() if channel.startswith("B")),
        f"Steps of {step_name(lengths_s[-1])}, with times in {utc_name(offset_hours)} all year.",
    )


def _read_meters(sheet: Sheet) -> dict[str, Days]:
    meters: dict[str, Days] = {}
    channel: Cells = []
    value_count = 0
    for number, row in enumerate(sheet.rows(), 1):
        row = [cell.strip().removesuffix(".0") for cell in row]
        if row[:1] not in (["200"], ["300"]) and sum(map(is_figure, row[:24])) > 20:
            raise refusal(f"{sheet.place(number)} has a day's readings but starts with {quoted(row[0])}, not 300.")
        if row[:1] == ["200"]:
            if len(row) < 9 or not re.fullmatch("[1-9][0-9]?", row[8]) or 60 % int(row[8]):
                raise refusal(f"{sheet.place(number)} opens a channel without its unit and its step in minutes.")
            if row[4][:1].upper() in ("E", "B") and row[7].lower() not in _KWH:
                raise refusal(f"{sheet.place(number)} gives the unit {quoted(row[7])}. It should be kWh, Wh or MWh.")
            channel = row
        elif row[:1] == ["300"] and channel and channel[7].lower() in _KWH:
            start_s, values = _day(row, 1440 // int(channel[8]), sheet.place(number))
            meters.setdefault(channel[1], {})[channel[4].upper(), start_s] = values * _KWH[channel[7].lower()]
            if (value_count := value_count + len(values)) > sheet.max_rows:
                raise refusal(f"The file has more than {sheet.max_rows:,} readings. Export a shorter period.")
    return meters


def _day(row: Cells, count: int, where: str) -> tuple[int, Array]:
    cells, quality = row[2 : 2 + count], "".join(row[2 + count : 3 + count])
    if not re.fullmatch(r"(19|20)\d{6}", "".join(row[1:2])) or len(cells) < count or quality[:1].isdigit():
        raise refusal(f"{where} should have a date such as 20250131 and then {count} readings.")
    try:
        start_s = int(datetime.strptime(row[1], "%Y%m%d").replace(tzinfo=UTC).timestamp())
    except ValueError:
        raise refusal(f"{where}: {quoted(row[1])} is not a date.") from None
    values = {}
    for cell in set(cells):
        number = parse_number(cell)
        if number is None and not is_missing(cell):
            raise refusal(f"{where}: {quoted(cell)} is not a number.")
        is_known = number is not None and quality != "N"  # N marks a day without data
        values[cell] = number.under("comma" if "," in cell else "point") if number and is_known else np.nan
    return start_s, np.array([values[cell] for cell in cells])
