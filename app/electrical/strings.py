"""The limits of one inverter input, and why a wiring breaks them."""

import math
from typing import Literal

from typing_extensions import TypedDict

from app.electrical.request import StringsRequest, Wiring
from app.schema import documented

STC_C = 25
ROOF_RISE_K = 35
BRIGHT_SUN_FACTOR = 1.25
# A string that meets a limit exactly must not fail on the last bit of a float.
SLACK = 1e-9


@documented
class Finding(TypedDict):
    code: str
    level: Literal["error", "warning"]
    """An error endangers the equipment or stops it working; a warning costs energy or asks for a check."""
    message: str


def error(code: str, message: str) -> Finding:
    return {"code": code, "level": "error", "message": message}


def warning(code: str, message: str) -> Finding:
    return {"code": code, "level": "warning", "message": message}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


class StringLimits:
    def __init__(self, request: StringsRequest) -> None:
        module, inverter = request.module, request.inverter
        self.request = request
        self.hot_cell_c = request.hottest_c + ROOF_RISE_K
        self.cold_voc_v = _at(module.voc_v, module.voc_coefficient_percent, request.coldest_c)
        self.cold_vmp_v = _at(module.vmp_v, module.temp_coefficient_percent, request.coldest_c)
        self.hot_vmp_v = _at(module.vmp_v, module.temp_coefficient_percent, self.hot_cell_c)
        self.string_isc_a = module.isc_a * BRIGHT_SUN_FACTOR
        ceilings_v = {
            "the inverter's": inverter.max_v,
            "the module's": module.max_system_v or math.inf,
            "the wiring code's": request.code_limit_v or math.inf,
        }
        self.limit_owner, self.limit_v = min(ceilings_v.items(), key=lambda ceiling: ceiling[1])
        self.min_modules = math.ceil(inverter.mppt_min_v / self.hot_vmp_v - SLACK)
        self.max_modules = _times_within(self.limit_v, self.cold_voc_v)
        self.max_tracked_modules = _times_within(inverter.mppt_max_v, self.cold_vmp_v)
        self.max_strings = _times_within(inverter.max_isc_a, self.string_isc_a) if inverter.max_isc_a else 1

    def check_pairing(self) -> list[Finding]:
        """What is wrong however the modules are wired."""
        findings = []
        if self.min_modules > self.max_modules:
            message = (
                f"No string length suits this inverter: hot days need at least {counted(self.min_modules, 'module')} "
                f"to reach {self.request.inverter.mppt_min_v:g} V, but more than {self.max_modules} "
                f"pass {self.limit_owner} {self.limit_v:g} V limit in the cold."
            )
            findings.append(error("no_string_length", message))
        if self.max_strings == 0:
            findings.append(self._too_much_current(1))
        if self.request.inverter.max_isc_a is None:
            message = (
                "The inverter's short-circuit rating is not known. "
                f"Check that an input takes {self.string_isc_a:.1f} A for each string."
            )
            findings.append(warning("current_unchecked", message))
        return findings

    def check(self, wiring: Wiring) -> list[Finding]:
        return self._check_voltage(wiring.modules) + self._check_current(wiring.strings)

    def _check_voltage(self, modules: int) -> list[Finding]:
        inverter, string = self.request.inverter, f"A string of {modules}"
        cold = f"at {self.request.coldest_c:g} °C"
        if modules > self.max_modules:
            message = (
                f"{string} reaches {modules * self.cold_voc_v:.0f} V open-circuit {cold}, above {self.limit_owner} "
                f"{self.limit_v:g} V limit. The longest safe string has {counted(self.max_modules, 'module')}."
            )
            return [error("cold_voltage", message)]
        if modules < self.min_modules:
            message = (
                f"{string} falls to {modules * self.hot_vmp_v:.0f} V with cells at {self.hot_cell_c:g} °C, below the "
                f"{inverter.mppt_min_v:g} V that the inverter needs to track. It takes at least {self.min_modules}."
            )
            return [error("hot_voltage", message)]
        if modules > self.max_tracked_modules:
            message = (
                f"{string} works at {modules * self.cold_vmp_v:.0f} V {cold}, above the tracking window's "
                f"{inverter.mppt_max_v:g} V. That is safe, but loses some energy on cold days."
            )
            return [warning("above_window", message)]
        return []

    def _check_current(self, strings: int) -> list[Finding]:
        inverter, working_a = self.request.inverter, strings * self.request.module.imp_a
        if inverter.max_isc_a and strings > self.max_strings:
            return [self._too_much_current(strings)]
        if inverter.max_imp_a and working_a > inverter.max_imp_a + SLACK:
            message = (
                f"With {counted(strings, 'string')}, an input is offered {working_a:.1f} A but uses "
                f"{inverter.max_imp_a:g} A at most. That is safe, but loses some energy in full sun."
            )
            return [warning("clipped_current", message)]
        return []

    def _too_much_current(self, strings: int) -> Finding:
        message = (
            f"{counted(strings, 'string')} on one input can give {strings * self.string_isc_a:.1f} A in bright sun "
            f"(Isc × {BRIGHT_SUN_FACTOR}), above the input's {self.request.inverter.max_isc_a:g} A "
            "short-circuit rating."
        )
        return error("short_circuit_current", message)


def _at(stc_value: float, coefficient_percent: float, cell_c: float) -> float:
    return stc_value * (1 + coefficient_percent / 100 * (cell_c - STC_C))


def _times_within(limit: float, step: float) -> int:
    return math.floor(limit / step + SLACK)
