"""Made-up files whose truth is known: pvlib's clear sky under seeded clouds."""

import io
import zipfile
from functools import cache

import numpy as np
import openpyxl
import pandas as pd
import pvlib

from tests.support import TALLINN

BERLIN = {"latitude": 52.52, "longitude": 13.405}


@cache
def weather(start="2023-05-13", days=20, step_minutes=60, place=(TALLINN["latitude"], TALLINN["longitude"])):
    """Columns `ghi` and `temp`, indexed by the middle of each interval in UTC."""
    step = pd.Timedelta(minutes=step_minutes)
    middles = pd.date_range(start, periods=days * 1440 // step_minutes, freq=step, tz="UTC") + step / 2
    zenith = pvlib.solarposition.ephemeris(middles, *place)["apparent_zenith"]
    clouds = np.random.default_rng(1).uniform(0.3, 1, days).repeat(len(middles) // days)
    ghi = pvlib.clearsky.haurwitz(zenith)["ghi"] * clouds
    return pd.DataFrame({"ghi": ghi.round(1), "temp": (ghi / 50 - 3).round(1)})


def stamps(frame, stamp="end", zone="UTC"):
    """The times that a file would write, without their offset."""
    half_step = (frame.index[1] - frame.index[0]) / 2
    return (frame.index + {"start": -1, "middle": 0, "end": 1}[stamp] * half_step).tz_convert(zone).tz_localize(None)


def table(header, *columns, separator=","):
    rows = [header, *zip(*columns, strict=True)]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def plain(frame, times=None, names=("time (UTC)", "GHI (W/m2)", "Temperature (°C)"), separator=","):
    return table(names, stamps(frame) if times is None else times, frame.ghi, frame.temp, separator=separator)


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=5) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def codes(result):
    return [warning["code"] for warning in result.warnings]
