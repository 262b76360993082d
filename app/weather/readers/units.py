"""The units of weather columns."""

import re

from app.tables.names import folded, unit_in, words

GHI_UNITS = {
    unit: unit.replace("2", "²") for unit in ("W/m2", "kW/m2", "Wh/m2", "kWh/m2", "J/m2", "kJ/m2", "MJ/m2", "J/cm2")
}
TEMPERATURE_UNITS = {"C": "°C", "F": "°F", "K": "kelvin"}
POWER_W_M2 = {"W/m2": 1.0, "kW/m2": 1000.0}
ENERGY_J_M2 = {"Wh/m2": 3600.0, "kWh/m2": 3.6e6, "J/m2": 1.0, "kJ/m2": 1e3, "MJ/m2": 1e6, "J/cm2": 1e4}
WIND_M_S = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "kn": 0.514444}

_RADIATION = re.compile(
    r"(?<![a-z])(?:(k|m) ?)?(w[- .]?hr?|w|j|watts?)[ /_.·*]*(?:per )?(c)?(?:m[ ^*]*-?2|sq\w* ?m|qm)"
)
_TEMPERATURE = {"C": "c|degc|celsius|gradc|oc", "F": "f|degf|fahrenheit", "K": "k|degk|kelvin"}
_WIND = {"m/s": r"m ?/ ?s|\bm ?s\b|mps", "km/h": r"km ?/? ?h|kph", "mph": r"mp ?/? ?h", "kn": r"\b(kn|kts?|knots?)\b"}


def radiation_unit(name: str) -> str | None:
    found = _RADIATION.search(folded(name))
    if not found:
        return None
    quantity = "J" if found[2] == "j" else "Wh" if "h" in found[2] else "W"
    unit = f"{ {'k': 'k', 'm': 'M'}.get(found[1], '') }{quantity}/{found[3] or ''}m2"
    return unit if unit in GHI_UNITS else None


def is_per_day(name: str) -> bool:
    return bool(re.search(r"\b(day|d|daily|tag|jour|dia)\b", words(name)))


def temperature_unit(name: str) -> str | None:
    last = (words(unit_in(name)) or words(name) or name).split()[-1:]
    return next((unit for unit, pattern in _TEMPERATURE.items() if last and re.fullmatch(pattern, last[0])), None)


def wind_unit(name: str) -> str | None:
    text = folded(name).replace("_", " ")
    return next((unit for unit, pattern in _WIND.items() if re.search(pattern, text)), None)
