"""The values of one file, as they are stored. Users' databases hold this format: extend it, never change it."""

import hashlib
import json
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from app.physics.calendar import Array
from app.weather.packing import pack, unpack

Step = Literal["hour", "day", "month"]

GHI = "ghi_w_m2"
AIR = "air_temp_c"
DNI = "dni_w_m2"
DHI = "dhi_w_m2"
WIND = "wind_m_s"


@dataclass(frozen=True, eq=False)
class Measurements:
    """Consecutive values, each the mean over its step. NaN is a gap."""

    step: Step
    start: datetime  # the middle of the first hour in UTC, or the first day
    typical: bool  # they stand for any year; they lie in the reference year and wrap around it
    series: dict[str, Array]

    def to_bytes(self) -> bytes:
        """A line of JSON, then the packed series."""
        header = {"step": self.step, "start": self.start.isoformat(), "typical": self.typical}
        return json.dumps(header).encode() + b"\n" + pack(dict(sorted(self.series.items())))

    @classmethod
    def from_bytes(cls, blob: bytes) -> "Measurements":
        line, _, packed = blob.partition(b"\n")
        header = json.loads(line)
        return cls(header["step"], datetime.fromisoformat(header["start"]), header["typical"], unpack(packed))

    def fingerprint(self) -> str:
        return hashlib.sha256(self.to_bytes()).hexdigest()
