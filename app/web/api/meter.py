from dataclasses import asdict

from flask import Blueprint, Response, request
from typing_extensions import TypedDict

from app.extensions import limiter
from app.household.meters import LIMITS, MeterChoices, read_meter
from app.physics.calendar import monthly_sums
from app.schema import Notice, documented
from app.tables.limits import MEGABYTE
from app.tables.questions import Question, refusal
from app.web.api.endpoint import endpoint, json_response

blueprint = Blueprint("meter_api", __name__, url_prefix="/api/v1")


@documented
class MeterYearAnswer(TypedDict):
    hourly_kwh: list[float]
    """8760 hours from 1 January 00:00 in the place's standard time."""
    calendar_year: int
    """The hours fall on this year's weekdays."""


@documented
class MeterAnswer(TypedDict):
    meter: MeterYearAnswer
    """Pass it as `household.meter` of an estimate."""
    months_kwh: list[float]
    """Of that year, January first."""
    year_kwh: float
    """Of that year, with its gaps filled."""
    measured_percent: float
    """The share of that year's hours that come from readings."""
    file_kwh: float
    """Taken from the grid, over all the file's readings."""
    export_kwh: float
    """Given to the grid, over all the file's readings."""
    first_day: str
    last_day: str
    layout: str
    timing: str
    """How the file's times were understood, in a sentence."""
    warnings: list[Notice]


@endpoint(blueprint, "POST", "/meter", upload=True)
@limiter.limit("20/minute")
def meter(query: MeterChoices) -> MeterAnswer:
    """Turn an electricity meter's export into a year of hourly use. Nothing is stored.

    It takes CSV, .xlsx, Green Button XML and NEM12, zipped or not, up to 50 MB. Where the file leaves a choice open,
    the 422 answer's `field` names the query parameter to add, and its `options` list the values.
    """
    request.max_content_length = (LIMITS.file_mb + 1) * MEGABYTE  # with room for the form around the file
    if "file" not in request.files:
        raise refusal("Send the meter's export as the form field `file`.")
    read = read_meter(request.files["file"].stream, query)
    return {
        "meter": {"hourly_kwh": read.hourly_kwh.round(5).tolist(), "calendar_year": read.calendar_year},
        "months_kwh": monthly_sums(read.hourly_kwh).round(3).tolist(),
        "year_kwh": round(float(read.hourly_kwh.sum()), 3),
        "measured_percent": round(read.measured_percent, 1),
        "file_kwh": round(read.file_kwh, 3),
        "export_kwh": round(read.export_kwh, 3),
        "first_day": read.first_day.isoformat(),
        "last_day": read.last_day.isoformat(),
        "layout": read.layout,
        "timing": read.timing,
        "warnings": read.warnings,
    }


@blueprint.errorhandler(Question)
def ask(question: Question) -> Response:
    fault = {"field": question.field, "message": question.message, "options": list(map(asdict, question.options))}
    return json_response({"errors": [fault]}, 422)
