"""Damaged files give a sound result or a clear refusal, and nothing else."""

import random
import re
from functools import cache

import numpy as np
import pytest

from app.errors import InputError
from app.household.meters import MeterChoices, read_meter
from app.tables import read_rows
from app.weather.readers import Choices, read_weather
from tests.readers.files import plain, stamps, unzipped, weather, workbook, zipped
from tests.support import TALLINN, shared

ROUNDS = 3  # for each file
ODD_CELLS = [b"", b"0", b"-1", b"1e999", b"1e300", b"nan", b"9" * 25, b'"', b"\0", b"\xff", b"\n", b",", b";", b"24:00"]
ODD_CELLS += [b"1900-01-01", b"2100", b"99", b"29", b"1,234", b"<", b"\xd9\xa3", b"\xc2\xb2", b"(", b"+14:00", b"Jan"]


def damaged(content, rng):
    if content.startswith(b"PK") and rng.random() < 0.7:
        members = unzipped(content)
        name = max(members, key=lambda name: len(members[name]) * rng.random())
        return zipped(members | {name: damaged(members[name], rng)})
    for _ in range(rng.choice([1, 1, 2, 6])):
        lines = content.split(b"\n")
        at = int(len(lines) * rng.random() ** 3)  # headers deserve the most blows
        words = [match.span() for match in re.finditer(rb"[\w.]+", lines[at])] or [(0, 0)]
        start, end = rng.choice(words)
        match rng.randrange(8):
            case 0:
                lines = [content[: rng.randrange(len(content) + 1)]]
            case 1:
                del lines[at : at + rng.choice([1, 3, 1000])]
            case 2:
                lines.insert(at, rng.choice(lines))
            case 3:
                lines[at] = lines[at][:start] + rng.randbytes(3) + lines[at][start + 3 :]
            case 4:
                lines = [content.replace(lines[at][start:end] or b",", rng.choice(ODD_CELLS))]
            case _:
                lines[at] = lines[at][:start] + rng.choice(ODD_CELLS) + lines[at][end:]
        content = b"\n".join(lines)
    return content


def start_of(path):
    """A sample cut to a few days, and still well formed."""
    content = path.read_bytes()
    if path.suffix == ".xml":
        return content[: content.index(b"<IntervalReading>", 14_000)] + b"</IntervalBlock></content></entry></feed>"
    if path.suffix == ".json":
        return content[: content.index(b"}", 9000)] + b"}]}}"
    return content if path.suffix == ".zip" else b"\n".join(content[:40_000].split(b"\n")[:120])


@cache
def made_up():
    truth = weather(days=3)
    names = ["time (UTC)", "GHI (W/m2)", "Use (kWh)"]
    months = "Month;GHI (kWh/m2);Temperature (C)\n" + "".join(f"{month};{month}0,5;3\n" for month in range(1, 13))
    rows = zip(stamps(truth), truth.ghi, truth.temp, strict=True)
    return [plain(truth, names=names).encode(), months.encode(), workbook(A=[names, *rows])]


def check_weather(content):
    record = read_weather(content, Choices(**TALLINN, time_zone="clock" if len(content) % 2 else None))
    assert np.isfinite(record.file_ghi_kwh_m2) and 0 <= record.sample_minute < 60
    assert not np.isinf(record.ghi_w_m2).any() and not (record.ghi_w_m2 < 0).any()


def check_meter(content):
    meter = read_meter(content, MeterChoices(**TALLINN))
    assert meter.hourly_kwh.shape == (8760,) and (meter.hourly_kwh >= 0).all() and meter.hourly_kwh.max() <= 100_000
    assert np.isfinite([meter.file_kwh, meter.export_kwh]).all() and 1990 <= meter.calendar_year <= 2100


def check_rows(content):
    for row in read_rows(content, {"time": ["month"], "ghi": []}, ["ghi"], headerless=True).rows:
        assert np.isfinite(row.number("ghi") or 0)


def outcome(check, content):
    try:
        check(content)
    except InputError as refusal:
        assert re.fullmatch(r"[A-Z“].{10,500}[.?]", refusal.message), refusal.message
        return "refused"
    return "read"


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(("check", "folder"), [(check_weather, "weather"), (check_meter, "meters"), (check_rows, None)])
def test_damaged_files_are_read_or_clearly_refused(check, folder):
    paths = sorted(shared(folder).rglob("*.*")) if folder else []
    files = [start_of(path) for path in paths if path.name not in ("SOURCES.md", "expected.csv")] + made_up() * 5
    rng = random.Random(8)
    outcomes = [outcome(check, damaged(content, rng)) for content in files for _ in range(ROUNDS)]
    assert min(outcomes.count("read"), outcomes.count("refused")) > len(outcomes) / 10
