"""Strings for a whole roof. Faces never share an input, and strings in parallel have one length."""

import math
import re
from collections import Counter

from app.electrical.request import Wiring
from app.electrical.strings import Finding, StringLimits, counted, error, warning

Layout = list[Wiring]  # of one face: an entry for each input

USUAL_DC_AC = (0.8, 1.5)
MAX_IN_SERIES_OR_PARALLEL = 100
STRING_COUNTS_TRIED = 12


def propose(limits: StringLimits, face_modules: list[int], inputs: int) -> list[Layout]:
    """The layout with the least in parallel that fits the inputs. Where none does, a near miss to explain."""
    longest = min(max(limits.max_modules, 1), MAX_IN_SERIES_OR_PARALLEL)
    tracked = min(max(limits.max_tracked_modules, 1), longest)
    for parallel in range(1, min(max(limits.max_strings, 1), MAX_IN_SERIES_OR_PARALLEL) + 1):
        for length in (tracked, longest):
            layouts = [_face_layout(modules, limits.min_modules, length, parallel) for modules in face_modules]
            wirings = [wiring for layout in layouts for wiring in layout]
            if len(wirings) <= inputs and all(wiring.modules >= limits.min_modules for wiring in wirings):
                return layouts
    return layouts


def _face_layout(modules: int, shortest: int, longest: int, parallel: int) -> Layout:
    if modules == 0:
        return []
    fewest = math.ceil(modules / longest)
    most = max(fewest, min(modules // shortest, fewest + STRING_COUNTS_TRIED))
    return min((_even_strings(modules, strings, parallel) for strings in range(fewest, most + 1)), key=len)


def _even_strings(modules: int, strings: int, parallel: int) -> Layout:
    length, longer = divmod(modules, strings)
    return [
        Wiring(modules=in_series, strings=min(parallel, count - wired))
        for in_series, count in ((length + 1, longer), (length, strings - longer))
        for wired in range(0, count, parallel)
    ]


def check_layouts(limits: StringLimits, face_modules: list[int], layouts: list[Layout], inputs: int) -> list[Finding]:
    findings = limits.check_pairing()
    if any(finding["level"] == "error" for finding in findings):
        return findings
    for number, (modules, layout) in enumerate(zip(face_modules, layouts, strict=True), start=1):
        of_face = [finding for wiring in dict.fromkeys(layout) for finding in limits.check(wiring)]
        wired = sum(wiring.modules * wiring.strings for wiring in layout)
        if wired != modules:
            of_face.append(error("module_count", f"The strings hold {wired} modules, but the face has {modules}."))
        for finding in of_face:
            finding["message"] = f"Face {number}: " * (len(layouts) > 1) + finding["message"]
            if finding not in findings:
                findings.append(finding)
    needed = sum(map(len, layouts))
    if needed > inputs:
        message = (
            f"These strings need {needed} MPPT inputs, and there {'is' if inputs == 1 else 'are'} {inputs}. "
            f"An input takes {counted(limits.max_strings, 'string')} of up to {counted(limits.max_modules, 'module')}, "
            "all on one face. Choose another inverter, or more of them."
        )
        findings.append(error("too_few_inputs", message))
    return findings


def check_dc_ac_ratio(ratio: float) -> list[Finding]:
    low, high = USUAL_DC_AC
    if ratio > high:
        message = f"The modules have {ratio:.2f} times the inverter's power. Above {high}, much is clipped"
        return [warning("dc_ac_high", f"{message}, and the inverter's warranty may not allow it.")]
    if ratio < low:
        message = f"The modules have only {ratio:.2f} times the inverter's power. A smaller inverter would do."
        return [warning("dc_ac_low", message)]
    return []


def parse_layout(text: str) -> Layout:
    """`2x10 + 7` is two strings of ten on one input, and one of seven on another."""
    layout = []
    for part in text.split("+"):
        match = re.fullmatch(r"\s*(?:([1-9][0-9]?)\s*[xX×*]\s*)?([1-9][0-9]?)\s*", part)
        if not match:
            raise ValueError("Write 6 + 6 for strings on separate inputs, or 2x10 for two strings of ten on one.")
        layout.append(Wiring(strings=int(match[1] or 1), modules=int(match[2])))
    return layout


def describe_layout(layout: Layout) -> str:
    parts = []
    for wiring, inputs in Counter(layout).items():
        where = "one input" if inputs == 1 else f"each of {inputs} inputs"
        parts.append(f"{counted(wiring.strings, 'string')} of {wiring.modules} on {where}")
    return "; ".join(parts)
