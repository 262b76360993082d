"""Between the calculator's designs and a quote's options."""

import base64
import re
import zlib
from decimal import Decimal
from typing import Any
from urllib.parse import unquote

import numpy as np
import orjson

from app.catalogue.search import specs_of
from app.catalogue.specs import BatterySpecs, InverterSpecs, ModuleSpecs
from app.errors import InputError
from app.estimate.answer import Estimate
from app.estimate.request import Battery, EstimateRequest
from app.models.catalogue import Company, Equipment
from app.physics.calendar import monthly_sums
from app.quotes.content import MAX_LINES, Content, Line, Option
from app.quotes.totals import Totals, selling_price

Design = dict[str, Any]

SITE_KEYS = ("location", "station", "horizon", "albedo", "sun", "household", "tariff", "finance")
OPTION_KEYS = ("faces", "module", "temperature_model", "power_model", "losses", "inverter")
QUOTED_COSTS = ("per_kwp", "fixed", "battery_per_kwh", "total", "subsidy")
PRICES = {
    "household": ("price_per_kwh",),
    "tariff": ("periods", "export_price_per_kwh"),
    "costs": (*QUOTED_COSTS, "upkeep_per_kwp_year"),
}
# An inverter up to this multiple of one module's power is a microinverter.
MICROINVERTER_RATIO = 1.2


def design_in_link(link: str) -> tuple[EstimateRequest, int | None]:
    """The design, and its catalogue module's id. Only the text is read: the address in it is never visited."""
    parts = dict(re.findall(r"[#&]([dp])=([A-Za-z0-9_-]+)", unquote("".join(link.split()))))
    if "d" not in parts:
        raise InputError("link", "This is not a link to a design. Copy the calculator's whole address, with its #d=.")
    if (design := _decoded(parts["d"])) is None:
        raise InputError("link", "The link is cut short or damaged. Ask for it to be sent again.")
    request = EstimateRequest.model_validate_json(orjson.dumps(design))
    match _decoded(parts.get("p", "")):
        case {"module": {"id": int(module_id)}}:
            return request, module_id
    return request, None


def _decoded(part: str) -> Any:
    try:
        return orjson.loads(base64.urlsafe_b64decode(part + "=="))
    except ValueError:
        return None


def link_fragment(design: Design) -> str:
    """With unit prices in place of the total, the calculator's price follows the changes made there."""
    costs = design["costs"] | ({"total": None} if "per_kwp" in design["costs"] else {})
    text = orjson.dumps(_without_nulls(design | {"costs": costs}))
    return "d=" + base64.urlsafe_b64encode(text).decode().rstrip("=")


def _without_nulls(design: Design) -> Design:
    given = {key: value for key, value in design.items() if value is not None}
    return {key: _without_nulls(value) if isinstance(value, dict) else value for key, value in given.items()}


def design_key(content: Content, index: int) -> str:
    """Names an option as it is now, so that a design coming back from the calculator cannot undo a newer one."""
    option = content.options[index]
    state = [index, content.site, option.design, option.ac_kw, option.battery_kwh]
    return str(zlib.crc32(orjson.dumps(state, option=orjson.OPT_SORT_KEYS)))


def pinned(request: EstimateRequest, answer: Estimate, currency: str) -> Design:
    """The design with the module counts that its author saw, and without prices in any other currency."""
    design = request.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    design["faces"] = [
        face.model_dump(exclude_none=True) | {"modules": result["modules"], "azimuth": result["azimuth"]}
        for face, result in zip(request.faces, answer["faces"], strict=True)
    ]
    if meter := design.get("household", {}).pop("meter", None):  # its hours show when someone is at home
        design["household"]["months_kwh"] = monthly_sums(np.array(meter["hourly_kwh"])).round(1).tolist()
    if answer["economics"]["currency"] != currency:
        for section, keys in PRICES.items():
            design[section] = {key: value for key, value in design.get(section, {}).items() if key not in keys}
    elif request.currency is None:  # naming the currency would change the default
        design.setdefault("household", {})["price_per_kwh"] = answer["assumptions"]["price_per_kwh"]
    return design


def adopt_site(content: Content, design: Design) -> None:
    content.site = {key: design[key] for key in SITE_KEYS if key in design}


def adopt_design(option: Option, design: Design, module: Equipment | None, company: Company, currency: str) -> None:
    """Equipment stays where the design still describes it; otherwise a line without make or price takes its place."""
    wanted = EstimateRequest.model_validate_json(orjson.dumps(design))
    old_faces = option.face_modules if option.design else []
    old_ac_kw, old_battery_kwh = option.ac_kw, option.battery_kwh
    option.design = {key: design[key] for key in OPTION_KEYS if key in design}
    # The quote's own lines set the price.
    option.design["costs"] = {key: value for key, value in design.get("costs", {}).items() if key not in QUOTED_COSTS}
    if option.face_modules != old_faces:
        option.layouts = []

    picked = specs_of(module) if module else None
    if module and isinstance(picked, ModuleSpecs) and _is_same_module(picked, wanted):
        if dict(picked) != dict(option.module) or not option.line("module"):
            option.module = picked
            _put(option, priced_line(module, company, currency))
    elif not (option.line("module") and _is_same_module(option.module, wanted)):
        if wanted.module.voc_v and wanted.module.voc_v == option.module.voc_v:  # the old module's datasheet
            option.design["module"] = {"power_w": wanted.module.power_w}
        option.module = ModuleSpecs(**option.design.get("module", {}))
        _put(option, Line(kind="module", description=f"{wanted.module.power_w:g} W solar module", per="module"))

    if (ac_kw := wanted.inverter.ac_kw) != old_ac_kw:
        option.set_lines([line for line in option.lines if line.kind != "inverter"])
        if ac_kw:
            option.inverter = InverterSpecs(ac_kw=ac_kw)
            _put(option, Line(kind="inverter", description=f"{ac_kw:g} kW inverter"))
    _adopt_battery(option, wanted.battery, is_new=wanted.battery.capacity_kwh != old_battery_kwh)


def _adopt_battery(option: Option, battery: Battery, is_new: bool) -> None:
    if is_new:
        option.set_lines([line for line in option.lines if line.kind != "battery"])
        if battery.capacity_kwh:
            _put(option, Line(kind="battery", description=f"{battery.capacity_kwh:g} kWh battery"))
    if (count := option.count("battery")) > 0:
        option.battery = BatterySpecs(
            capacity_kwh=battery.capacity_kwh / count,
            power_kw=battery.power_kw and max(battery.power_kw / count, 0.01),
            round_trip_percent=battery.round_trip_percent,
        )


def _is_same_module(specs: ModuleSpecs, wanted: EstimateRequest) -> bool:
    return specs.power_w == wanted.module.power_w and wanted.module.voc_v in (None, specs.voc_v)


def _put(option: Option, line: Line) -> None:
    option.set_lines([*(old for old in option.lines if old.kind != line.kind or old.kind == "other"), line])


def priced_line(item: Equipment, company: Company, currency: str) -> Line:
    line = Line.model_validate(
        {"kind": item.kind, "description": item.name, "per": "module" if item.kind == "module" else item.per}
    )
    if item.cost is not None and currency == company.currency:
        line.unit_cost = Decimal(item.cost)
        margin_percent = Decimal(item.margin_percent or company.margin_percent)
        line.unit_price = selling_price(line.unit_cost, margin_percent, currency)
    return line


def add_equipment(option: Option, item: Equipment, company: Company, currency: str) -> None:
    """A module, an inverter or a battery replaces the one before it, in the price and in the design."""
    if item.kind == "other" and len(option.lines) >= MAX_LINES:
        raise InputError("lines", f"An option takes {MAX_LINES} lines at most.")
    line, specs = priced_line(item, company, currency), specs_of(item)
    if isinstance(specs, ModuleSpecs):
        option.module, option.design["module"] = specs, specs.for_estimate()
    elif isinstance(specs, BatterySpecs):
        option.battery = specs
    elif isinstance(specs, InverterSpecs):
        option.inverter = specs
        if specs.ac_kw * 1000 <= option.module.power_w * MICROINVERTER_RATIO:
            line.per = "module"
        losses = option.design.setdefault("losses", {})
        losses.pop("inverter_percent", None)
        if specs.efficiency_percent:
            losses["inverter_percent"] = round(100 - specs.efficiency_percent, 2)
    _put(option, line)


def design_of(content: Content, option: Option, totals: Totals, model: str) -> Design:
    """The estimate request for exactly what is sold, at the quoted price."""
    design = content.site | option.design | {"model": model, "currency": content.currency}
    design["inverter"] = option.design.get("inverter", {}) | {"ac_kw": option.ac_kw}
    if option.battery:
        design["battery"] = {
            "capacity_kwh": option.battery_kwh,
            "round_trip_percent": option.battery.round_trip_percent,
            "power_kw": option.battery.power_kw and option.battery.power_kw * option.count("battery"),
        }
    return design | {"costs": option.design["costs"] | _quoted_costs(option, totals)}


def _quoted_costs(option: Option, totals: Totals) -> dict[str, float]:
    if totals.total <= 0:
        return {}  # the country's typical price stands in
    costs = {"total": float(totals.total), "subsidy": float(totals.total - totals.after_subsidy)}
    amounts = {line.kind: amount for line, amount in zip(option.lines, totals.lines, strict=True)}
    if not option.array_kwp or amounts.get("battery") == 0:
        return costs
    # The pipeline splits the total as these do, which sets what a new battery and a new inverter cost later.
    battery_price = totals.total * amounts.get("battery", 0) / totals.subtotal
    costs["per_kwp"] = round(float((totals.total - battery_price) / option.array_kwp), 2)
    if option.battery:
        costs["battery_per_kwh"] = round(float(battery_price) / option.battery_kwh, 2)
    return costs
