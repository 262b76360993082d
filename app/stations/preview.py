"""What a file would add, and what is wrong with it, before anything is saved."""

from dataclasses import dataclass

import numpy as np

from app.schema import Notice
from app.stations.checks import Finding, Inspection
from app.stations.measurements import AIR
from app.stations.record import Record, atlas_at, complete_record
from app.stations.report import Draft, Report
from app.stations.timeline import Grid, lay_out
from app.weather.origin import AIR_ORIGIN, Origin

_CODES_OF_CHECKS = ("clock_shift", "clock_wanders", "duplicates")


@dataclass(frozen=True, eq=False)
class Preview:
    draft: Draft
    record: Record  # of this file alone
    checks: list[Finding]

    @property
    def refusal(self) -> Finding | None:
        """The last one, since a wrong place, which light at night gives away, makes the units look wrong too."""
        return next((check for check in reversed(self.checks) if check.verdict == "refused"), None)

    @property
    def air_temp_c(self) -> float | None:
        """The file's own mean, or that of the atlas's temperature which stands in for it."""
        if self.draft.report.air_temp_c is not None or not self.record.years:
            return self.draft.report.air_temp_c
        return float(np.nanmean(np.concatenate([year.series[AIR] for year in self.record.years])))

    def notes(self) -> list[Notice]:
        """What is worth knowing besides the checks."""
        notes = [note for note in self.draft.report.warnings if note["code"] not in _CODES_OF_CHECKS]
        count = self.record.count_hours
        if self.draft.report.air_temp_c is None:
            notes.append(Notice(code="no_temperature", message="The file has no air temperature: the atlas's is used."))
        elif hours := count(Origin.ATLAS, AIR_ORIGIN):
            message = f"The file has too little air temperature: the atlas's is used for {hours:,} hours."
            notes.append(Notice(code="no_temperature", message=message))
        elif hours := count(Origin.INTERPOLATED, AIR_ORIGIN) + count(Origin.AR_MODEL, AIR_ORIGIN):
            notes.append(Notice(code="temperature_gaps", message=f"Hours of temperature filled in: {hours:,}."))
        short, long = count(Origin.INTERPOLATED), count(Origin.AR_MODEL)
        if short or long:
            message = f"Hours of radiation filled in: {short:,} by interpolation and {long:,} by the AR model."
            notes.append(Notice(code="gaps", message=message))
        if (step := self.draft.measurements.step) != "hour":
            message = f"The file has one value a {step}. Each is kept, and a model spreads it over the hours."
            notes.append(Notice(code="synthetic_hours", message=message))
        return notes


def preview(draft: Draft) -> Preview:
    report, measurements = draft.report, draft.measurements
    grid = Grid.fitting(report.site, [measurements])
    years = list(lay_out(measurements, grid).values())
    checks = [_clock(report), _duplicates(report)]
    if years:
        inspection = Inspection(years, measurements.step, grid)
        given = (report.choices.ghi_unit is not None, report.choices.temperature_unit is not None)
        checks = [*inspection.units(atlas_at(report.site), *given), *checks, *inspection.clean()]
    return Preview(draft, complete_record(years, grid), checks)


def _clock(report: Report) -> Finding:
    if shift := report.clock_shift:
        return Finding("clock_shift", "Clock", "warning", shift.message, correction=shift.correction)
    for note in report.warnings:
        if note["code"] == "clock_wanders":
            return Finding("clock_shift", "Clock", "warning", note["message"])
    return Finding("clock_shift", "Clock", "passed", "No shift against the sun was found.")


def _duplicates(report: Report) -> Finding:
    if report.duplicates:
        message = next(note["message"] for note in report.warnings if note["code"] == "duplicates")
        return Finding("duplicates", "Duplicates", "warning", message)
    return Finding("duplicates", "Duplicates", "passed", "No time occurs twice.")
