"""The electrical check of a whole system, as far as its datasheets allow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from pydantic import ValidationError

from app.catalogue.specs import InverterSpecs, ModuleSpecs
from app.electrical.layout import Layout, check_dc_ac_ratio, check_layouts, parse_layout, propose
from app.electrical.request import StringInverter, StringModule, StringsRequest
from app.electrical.strings import Finding, StringLimits, error, warning
from app.schema import plain_faults
from app.weather.year import WeatherYear

# A typical year leaves out cold snaps and heat waves.
COLD_MARGIN_K, HOT_MARGIN_K = 5, 2


@dataclass(frozen=True)
class Extremes:
    coldest_c: float
    hottest_c: float
    code_limit_v: float | None


@dataclass(frozen=True)
class SystemCheck:
    findings: list[Finding]
    dc_ac_ratio: float | None = None
    limits: StringLimits | None = None  # None where strings could not be checked
    layouts: list[Layout] = field(default_factory=list)

    @property
    def fails(self) -> bool:
        return any(finding["level"] == "error" for finding in self.findings)

    @property
    def highest_v(self) -> float:
        longest = max((wiring.modules for layout in self.layouts for wiring in layout), default=0)
        return longest * self.limits.cold_voc_v if self.limits else 0


def design_temperatures(weather: WeatherYear, records_c: Sequence[float]) -> tuple[float, float]:
    """The coldest and the hottest air to design for. `records_c` are extremes over many years."""
    extremes_c = [weather.air_temp_c.min() - COLD_MARGIN_K, weather.air_temp_c.max() + HOT_MARGIN_K, *records_c]
    return max(math.floor(min(extremes_c)), -90), min(math.ceil(max(extremes_c)), 60)


def check_system(
    module: ModuleSpecs,
    inverter: InverterSpecs | None,
    inverters: int,
    face_modules: list[int],
    extremes: Extremes,
    own_layouts: list[str],
    makers_rules: bool,
) -> SystemCheck:
    if inverter is None or inverters == 0:
        return SystemCheck([warning("no_inverter", "Add an inverter to check the strings.")])
    ratio = sum(face_modules) * module.power_w / 1000 / (inverter.ac_kw * inverters)
    findings = check_dc_ac_ratio(ratio)
    if makers_rules:
        return SystemCheck(findings, ratio)
    if gaps := _datasheet_gaps(module, inverter):
        return SystemCheck(gaps + findings, ratio)
    try:
        request = StringsRequest(
            module=StringModule(**module.model_dump(include=set(StringModule.model_fields), exclude_none=True)),
            inverter=StringInverter(**inverter.model_dump(include=set(StringInverter.model_fields))),
            **vars(extremes),
        )
    except ValidationError as fault:
        return SystemCheck([error("bad_datasheet", plain_faults(fault)[0]["message"]), *findings], ratio)

    limits, inputs = StringLimits(request), (inverter.inputs or 1) * inverters
    own = [parse_layout(text) if text else [] for text, _ in zip_longest(own_layouts, face_modules)]
    open_faces = [0 if layout else modules for layout, modules in zip(own, face_modules, strict=True)]
    proposed = propose(limits, open_faces, inputs - sum(map(len, own)))
    layouts = [given or found for given, found in zip(own, proposed, strict=True)]
    return SystemCheck(check_layouts(limits, face_modules, layouts, inputs) + findings, ratio, limits, layouts)


def _datasheet_gaps(module: ModuleSpecs, inverter: InverterSpecs) -> list[Finding]:
    gaps = []
    if not (module.voc_v and module.vmp_v and module.isc_a and module.imp_a):
        message = "Strings are not checked: the module's volts and amperes are not known. Pick it from the catalogue."
        gaps.append(warning("module_unknown", message))
    if not (inverter.max_v and inverter.mppt_min_v and inverter.mppt_max_v and inverter.inputs):
        message = (
            "Strings are not checked: the inverter's ratings are not known (the CEC table gives none). "
            "Enter it in your catalogue from its datasheet, and choose it here."
        )
        gaps.append(warning("inverter_unknown", message))
    return gaps
