"""Telling a file's format by its content, and the formats that are not a table under a header."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import orjson

from app.tables.document import Document
from app.tables.questions import refusal
from app.tables.sheet import Cells, Sheet
from app.tables.stamps import month_number
from app.tables.table import Table, headerless_table, series_sheet, series_table, sheets_of
from app.weather.readers.layout import Column, Reading
from app.weather.readers.layouts import PVGIS_CREDIT, TABLE_LAYOUTS, plain
from app.weather.readers.preamble import degrees, number

_EPW_FIELDS = {0: "year", 1: "month", 2: "day", 3: "hour", 6: "dry bulb", 13: "GHI", 14: "DNI", 15: "DHI", 21: "wind"}
_SURFRAD_FIELDS = {0: "year", 2: "month", 3: "day", 4: "hour", 5: "minute", 8: "GHI (W/m2)", 12: "DNI (W/m2)"}
_SURFRAD_FIELDS |= {14: "DHI (W/m2)", 38: "air temperature (C)", 42: "wind speed (m/s)"}
_TMY2_FIELDS = {"year": (1, 3), "month": (3, 5), "day": (5, 7), "hour": (7, 9), "GHI": (17, 21), "DNI": (23, 27)}
_TMY2_FIELDS |= {"DHI": (29, 33), "dry bulb": (67, 71), "wind": (95, 98)}
_TMY2_SITE = re.compile(r"\s*\d{5} (.{22}) .. +(-?\d+) ([NS]) +(\d+) +(\d+) ([EW]) +(\d+) +(\d+) +(-?\d+)\s*$", re.M)


def identify(document: Document, part: str | None) -> Reading:
    start = document.head.lstrip()
    if start.startswith("<"):
        raise refusal("This is a web page or an XML file, not a weather table. Perhaps the download failed.")
    if site := _TMY2_SITE.match(document.head):
        return _tmy2(document, site)
    sheet = _pvgis_json(document) if start.startswith("{") else series_sheet(sheets_of(document), part)
    if reading := _epw(sheet) or _surfrad(sheet):
        return reading
    file = plain(series_table(_months_downwards(sheet)))
    return next(filter(None, (layout(file) for layout in TABLE_LAYOUTS)), file)


def _months_downwards(sheet: Sheet) -> Sheet:
    """A table with a column for each month, turned to have a row for each."""
    for index, row in enumerate(sheet.head[:50]):
        if len(row) > 12 and list(map(month_number, row[1:13])) == list(range(1, 13)):
            lines = [["Month", *row[1:13]], *(line[:13] for line in sheet.head[index + 1 :] if len(line) > 12)]
            rows = sheet.head[:index] + [list(column) for column in zip(*lines, strict=True)]
            return replace(sheet, rows=rows.__iter__)
    return sheet


def _by_position(sheet: Sheet, first_row: int, fields: dict[int, str]) -> Table:
    table = headerless_table(sheet, first_row, [fields.get(at, f"column {at + 1}") for at in range(max(fields) + 1)])
    if not table.sample:
        raise refusal("The file has a header but no rows.")
    return table


def _hourly_columns(scale: float, missing_temperature: float) -> dict[str, Column]:
    return {name: Column(name, "W/m2") for name in ("ghi", "dni", "dhi")} | {
        "temperature": Column("dry bulb", "C", scale, missing_temperature),
        "wind": Column("wind", "m/s", scale),
    }


def _epw(sheet: Sheet) -> Reading | None:
    rows = {row[0].upper(): index for index, row in enumerate(sheet.head[:20]) if row}
    if "LOCATION" not in rows or "DATA PERIODS" not in rows:
        return None
    site, periods = (sheet.head[rows[name]] + [""] * 10 for name in ("LOCATION", "DATA PERIODS"))
    is_hourly = number(periods[2]) in (1, None)
    if not is_hourly:
        raise refusal("This EPW file has several rows an hour, which cannot be read. Use an hourly one, or a table.")
    table = _by_position(sheet, rows["DATA PERIODS"] + 1, _EPW_FIELDS)
    above = list(filter(None, table.preamble))
    header = " ".join(",".join(row) for row in above)
    reading = Reading(
        table,
        layout="EPW",
        credit="Climate.OneBuilding.Org" if "onebuilding" in header.lower() else "",
        name=None if site[1].lower() in ("unknown", "-", "") else re.sub(r"\.(?=\w)", " ", site[1]),
        latitude=degrees(site[6], 90),
        longitude=degrees(site[7], 180),
        utc_offset_hours=number(site[8]),
        altitude_m=number(site[9]),
        stamp="end",
        columns=_hourly_columns(1, 99.9),
        typical=any(row[0].upper().startswith("COMMENTS") and "typical year" in " ".join(row).lower() for row in above),
        modelled="ERA5" in header,
    )
    if site[4] != "ECMWF/ERA" and "Irradiance Time Offset" not in header:
        return reading
    stated = re.search(r"Irradiance Time Offset \(h\):\s*(-?0[.,]\d+|-1)", header)
    offset_minutes = (number(stated[1]) or 0) * 60 if stated else None
    return replace(
        reading,
        layout="PVGIS EPW",
        credit=PVGIS_CREDIT,
        may_be_utc=True,
        stamp="end" if offset_minutes == -60 else "instant",  # -1 h is written for means over the hour
        instant_minutes=offset_minutes,
        instant_window=(-60, -1),
        includes_horizon=True,
        modelled=True,
    )


def _surfrad(sheet: Sheet) -> Reading | None:
    if len(sheet.head) < 3 or sheet.head[1][3:5] != ["m", "version"]:
        return None
    latitude, west, altitude = sheet.head[1][:3]
    longitude = degrees(west, 180)
    return Reading(
        _by_position(sheet, 2, _SURFRAD_FIELDS),
        layout="SURFRAD",
        credit="NOAA SURFRAD",
        name=" ".join(sheet.head[0]),
        latitude=degrees(latitude, 90),
        longitude=None if longitude is None else -abs(longitude),  # every station is in the west, signed or not
        altitude_m=number(altitude),
        utc_offset_hours=0,
        stamp="end",
    )


def _tmy2(document: Document, site: re.Match[str]) -> Reading:
    def rows() -> Iterator[Cells]:
        for line in document.lines():
            yield [line[start:end].strip() for start, end in _TMY2_FIELDS.values()]

    sheet = Sheet(rows, document.share_read, document.limits.rows, separator=",")
    return Reading(
        _by_position(sheet, site[0].rstrip().count("\n") + 1, dict(enumerate(_TMY2_FIELDS))),
        layout="TMY2",
        credit="NREL",
        name=site[1].strip().title(),
        latitude=degrees(f"{site[4]}°{site[5]}' {site[3]}", 90),
        longitude=degrees(f"{site[7]}°{site[8]}' {site[6]}", 180),
        utc_offset_hours=number(site[2]),
        altitude_m=number(site[9]),
        stamp="end",
        columns=_hourly_columns(0.1, 9999),
        typical=True,
    )


def _pvgis_json(document: Document) -> Sheet:
    """As the rows of PVGIS's CSV, which then has one reader."""
    try:
        answer = orjson.loads(document.text(document.limits.whole_mb))
        inputs, outputs = answer["inputs"], answer["outputs"]
        hours: list[dict[str, Any]] = outputs.get("tmy_hourly") or outputs["hourly"]
        facts = {key.replace("_", " "): value for key, value in inputs["location"].items()}
        facts["slope"] = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
        facts["horizon"] = "no" if inputs.get("meteo_data", {}).get("use_horizon") is False else "yes"
        names = list(hours[0])
        rows = [[f"{key}: {value}"] for key, value in facts.items() if value is not None] + [names]
        rows += [[str(hour.get(name, "")) for name in names] for hour in hours]
    except orjson.JSONDecodeError as error:
        raise refusal(f"This is not valid JSON: line {error.lineno} is damaged or cut short.") from None
    except (LookupError, TypeError, AttributeError):
        raise refusal("Of JSON files, only PVGIS's typical years and hourly series can be read. Use CSV.") from None
    return Sheet(lambda: iter(rows), lambda: 1.0, document.limits.rows)
