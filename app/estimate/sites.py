"""A table of sites, one a row, as estimates."""

import json
from typing import Any

from app.errors import InputError
from app.estimate.answer import Estimate
from app.estimate.batch import try_estimate
from app.tables.rows import Row

# Each column's place in the request, and the other names that it may have.
NUMBER_COLUMNS = {
    "latitude": ("location.latitude", ["lat"]),
    "longitude": ("location.longitude", ["lon", "lng", "long"]),
    "tilt": ("faces.0.tilt", ["slope"]),
    "azimuth": ("faces.0.azimuth", []),
    "modules": ("faces.0.modules", ["panels"]),
    "power_w": ("module.power_w", ["module power", "panel power"]),
    "ac_kw": ("inverter.ac_kw", ["inverter kw"]),
    "battery_kwh": ("battery.capacity_kwh", ["battery"]),
    "monthly_kwh": ("household.monthly_kwh", ["monthly use"]),
    "price_per_kwh": ("household.price_per_kwh", ["price"]),
    "system_percent": ("losses.system_percent", ["losses"]),
    "station": ("station", []),
}
COLUMNS = {"name": ["site", "id", "place"], "model": [], "currency": []} | {
    key: aliases for key, (_, aliases) in NUMBER_COLUMNS.items()
}
RESULT_COLUMNS = (
    "line", "name", "latitude", "longitude", "weather", "tilt", "azimuth", "modules", "array_kwp", "poa_kwh_m2",
    "energy_kwh", "p90_kwh", "self_sufficiency_percent", "currency", "system_price", "payback_years", "warnings",
    "error",
)  # fmt: skip
_COLUMN_OF_FIELD = {path: key for key, (path, _) in NUMBER_COLUMNS.items()}


def site_result(row: Row) -> dict[str, Any]:
    """Under RESULT_COLUMNS. A row that cannot be used has an `error`, and no figures."""
    result = {"line": row.line, "name": row.text("name")}
    try:
        request = _request(row)
    except InputError as error:
        return result | {"error": error.message}
    outcome = try_estimate(json.dumps(request))
    if outcome["estimate"] is None:
        faults = (f"{_COLUMN_OF_FIELD.get(one['field'], one['field'])}: {one['message']}" for one in outcome["errors"])
        return result | {"error": " ".join(faults)}
    return result | request["location"] | _figures(outcome["estimate"])


def _request(row: Row) -> dict[str, Any]:
    request: dict[str, Any] = {"location": {}, "faces": [{}]}
    for key, (path, _) in NUMBER_COLUMNS.items():
        if (number := row.number(key, "°")) is not None:
            part, _, name = path.rpartition(".")
            holder = request["faces"][0] if part == "faces.0" else request.setdefault(part, {}) if part else request
            holder[name] = number
    if model := row.text("model"):
        request["model"] = model.lower()
    if currency := row.text("currency"):
        request["currency"] = "local" if currency.lower() == "local" else currency.upper()
    return request


def _figures(answer: Estimate) -> dict[str, Any]:
    face, money, payback_years = answer["faces"][0], answer["economics"], answer["economics"]["payback_years"]
    return {
        "weather": f"{answer['weather']['source']}: {answer['weather']['name']}",
        "tilt": face["tilt"],
        "azimuth": face["azimuth"],
        "modules": face["modules"],
        "array_kwp": round(answer["sizing"]["array_kwp"], 3),
        "poa_kwh_m2": round(answer["year"]["poa_kwh_m2"], 1),
        "energy_kwh": round(answer["year"]["energy_kwh"]),
        "p90_kwh": round(answer["uncertainty"]["p90_kwh"]),
        "self_sufficiency_percent": round(answer["flows"]["self_sufficiency_percent"], 1),
        "currency": money["currency"],
        "system_price": round(money["system_price"]),
        "payback_years": payback_years and round(payback_years, 1),
        "warnings": " ".join(warning["message"] for warning in answer["warnings"]),
    }
