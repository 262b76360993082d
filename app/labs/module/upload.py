"""Reading a table of points measured on a module."""

from typing_extensions import TypedDict

from app.labs.module.request import MAX_POINTS, MeasuredPoint
from app.labs.tables import LAB_TABLE, checked_row
from app.schema import Notice, documented
from app.tables import Row, Rows, read_rows
from app.tables.document import Source
from app.tables.questions import quoted, refusal

COLUMNS = {
    "voltage_v": ["voltage", "V", "Voc", "voc_v", "open circuit voltage", "U", "volts", "Spannung", "tensione"],
    "current_a": ["current", "I", "amps", "amperes", "Strom", "corrente"],
    "irradiance_w_m2": ["irradiance", "G", "POA", "poa_w_m2", "light", "radiation", "Einstrahlung"],
    "cell_temp_c": ["cell temperature", "cell temp", "module temperature", "module temp", "temperature", "temp", "T"],
    "load_ohm": ["load", "resistance", "resistor", "R"],
}
# For each column, the factor and the offset that turn a unit into ours. The first is ours.
UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "voltage_v": {"V": (1, 0), "mV": (1e-3, 0), "volt": (1, 0), "volts": (1, 0)},
    "current_a": {"A": (1, 0), "mA": (1e-3, 0), "amp": (1, 0), "amps": (1, 0)},
    "irradiance_w_m2": {"W/m²": (1, 0), "kW/m²": (1000, 0), "mW/cm²": (10, 0), "suns": (1000, 0)},
    "cell_temp_c": {"°C": (1, 0), "K": (1, -273.15), "°F": (5 / 9, -160 / 9)},
    "load_ohm": {"Ω": (1, 0), "kΩ": (1000, 0), "ohm": (1, 0), "ohms": (1, 0), "kohm": (1000, 0)},
}


@documented
class MeasuredPoints(TypedDict):
    points: list[dict[str, float]]
    """Ready to be the `points` of POST /diode/errors."""
    warnings: list[Notice]


def read_points(source: Source) -> MeasuredPoints:
    table = read_rows(source, COLUMNS, required=["voltage_v"], headerless=True, limits=LAB_TABLE)
    if len(table.rows) > MAX_POINTS:
        raise refusal(f"The table has {len(table.rows):,} rows, and at most {MAX_POINTS:,} are compared.")
    if table.headers.keys() == {"voltage_v"}:
        raise refusal("Beside the voltage, the table needs a column named “current”, “irradiance” or “temperature”.")
    conversions = {key: _conversion(table, key) for key in table.headers}
    points = [point for row in table.rows if (point := _point(row, conversions))]
    if not points:
        raise refusal("No row has a number in every column.")
    warnings = list(table.warnings)
    if skipped := len(table.rows) - len(points):
        message = f"Rows left out for an empty cell or for want of light: {skipped}."
        warnings.append({"code": "rows_skipped", "message": message})
    if unused := [quoted(header) for header in table.other_headers if header][:10]:
        warnings.append({"code": "columns_unused", "message": f"Columns not used: {', '.join(unused)}."})
    return {"points": [point.model_dump(exclude_none=True) for point in points], "warnings": warnings}


def _conversion(table: Rows, key: str) -> tuple[float, float]:
    def plain(unit: str) -> str:
        return "".join(letter for letter in unit.replace("²", "2").casefold() if letter.isalnum()).removeprefix("deg")

    unit = plain(table.unit(key))
    known = {"": (1.0, 0.0)} | {plain(name): conversion for name, conversion in UNITS[key].items()}
    if unit not in known:
        raise refusal(f"The unit of column {quoted(table.headers[key])} is not known. Use {next(iter(UNITS[key]))}.")
    return known[unit]


def _point(row: Row, conversions: dict[str, tuple[float, float]]) -> MeasuredPoint | None:
    values = {}
    for key, (factor, offset) in conversions.items():
        if (value := row.number(key, row.table.unit(key) or next(iter(UNITS[key])))) is None:
            return None
        values[key] = value * factor + offset
    return checked_row(MeasuredPoint, row, values) if values.get("irradiance_w_m2", 1) >= 1 else None
