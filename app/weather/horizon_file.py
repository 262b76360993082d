"""A skyline from PVGIS's horizon output (JSON or CSV), or from the plain list of heights that PVGIS takes."""

import re

import numpy as np
import orjson

from app.tables import read_rows
from app.tables.document import Source, open_document
from app.tables.limits import Limits
from app.tables.numbers import parse_number
from app.tables.questions import quoted, refusal

LIMITS = Limits(file_mb=1, rows=5000, whole_mb=1, sheet_mb=5)
MIN_HEIGHTS, MAX_HEIGHTS = 4, 360
_WIDEST_GAP_DEGREES = 90

# PVGIS's azimuth, from -180 to 180 with 0 at south, and the height there.
Point = tuple[float, float]


def read_horizon(source: Source) -> list[float]:
    """Heights in degrees, evenly spaced clockwise from north."""
    with open_document(source, LIMITS) as document:
        text = "" if document.is_workbook else document.text(LIMITS.file_mb).strip()
        is_table = document.is_workbook or re.search(r"h.?hor\b", text, re.IGNORECASE)
    if text.startswith("{"):
        return _from_points(_json_points(text))
    if is_table:
        return _from_points(_table_points(source))
    heights = _checked(_listed_heights(text))
    if len(heights) <= MAX_HEIGHTS:
        return heights
    return _resampled(np.linspace(0, 360, len(heights), endpoint=False), heights)


def _json_points(text: str) -> list[Point]:
    try:
        return [
            (float(point["A"]), float(point["H_hor"])) for point in orjson.loads(text)["outputs"]["horizon_profile"]
        ]
    except orjson.JSONDecodeError as error:
        raise refusal(f"Line {error.lineno} is not valid JSON. Download the file again.") from None
    except (KeyError, TypeError, ValueError):
        raise refusal("This JSON file holds no horizon profile. In PVGIS, download the “Horizon” as JSON.") from None


def _table_points(source: Source) -> list[Point]:
    points = []
    for row in read_rows(source, {"A": (), "H_hor": ()}, required=("A", "H_hor"), limits=LIMITS).rows:
        if row.text("A")[:1].isalpha():  # the legend under the table
            continue
        azimuth, height = row.number("A", "°"), row.number("H_hor", "°")
        if azimuth is None or height is None:
            raise refusal(f"Line {row.line} needs both an azimuth (A) and a height (H_hor).")
        points.append((azimuth, height))
    return points


def _listed_heights(text: str) -> list[float]:
    """One height a line, or all on one line. Anything else could be pairs with azimuths in an unknown convention."""
    lines = [line for raw in text.strip("[]").splitlines() if (line := raw.strip(' \t,;"')) and line[0] != "#"]
    if len(lines) > 1 and not any(map(str.isdigit, lines[0])):  # a title
        del lines[0]
    if len(lines) == 1:
        lines = re.split(r",?[\s;]+" if re.search(r"[\s;]", lines[0]) else ",", lines[0])
    heights = []
    for cell in lines[: LIMITS.rows + 1]:
        number = None if " " in cell else parse_number(cell, "°")
        if number is None:
            raise refusal(
                f"{quoted(cell)} is not a height in degrees. Give one height a line, clockwise from north, "
                "or PVGIS's horizon file with its columns A and H_hor."
            )
        heights.append(min(number.under("point"), number.under("comma"), key=abs))  # no height is in thousands
    return heights


def _checked(heights: list[float]) -> list[float]:
    if not MIN_HEIGHTS <= len(heights) <= LIMITS.rows:
        raise refusal(f"A skyline needs from {MIN_HEIGHTS} to {LIMITS.rows} heights.")
    for height in heights:
        if not -90 <= height <= 90:
            raise refusal(f"A skyline cannot be {height:g}° high. Heights are angles above level, up to 90°.")
    return [max(height, 0.0) for height in heights]  # from a hilltop it lies below level, and hides nothing


def _from_points(points: list[Point]) -> list[float]:
    heights = _checked([height for _, height in points])
    if not all(-180 <= azimuth <= 180 for azimuth, _ in points):
        raise refusal("In a PVGIS file, the azimuth A runs from −180° to 180°, with 0° at south. This one does not.")
    azimuths, firsts = np.unique([(azimuth + 180) % 360 for azimuth, _ in points], return_index=True)
    gaps = np.diff(azimuths, append=azimuths[0] + 360)
    if gaps.max() > min(_WIDEST_GAP_DEGREES, 4 * np.median(gaps)):
        raise refusal(f"The skyline has a gap of {gaps.max():g}°. Is the file cut short?")
    return _resampled(azimuths, [heights[index] for index in firsts])


def _resampled(azimuths: np.ndarray, heights: list[float]) -> list[float]:
    evenly = np.linspace(0, 360, min(len(heights), MAX_HEIGHTS), endpoint=False)
    return np.interp(evenly, azimuths, heights, period=360).round(2).tolist()
