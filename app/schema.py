"""The base of every JSON request, and its faults put in plain words."""

from typing import Annotated, Any, NotRequired

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, with_config
from pydantic_core import ErrorDetails
from typing_extensions import TypedDict

Latitude = Annotated[float, Field(ge=-90, le=90, description="Degrees; south is negative.")]
Longitude = Annotated[float, Field(ge=-180, le=180, description="Degrees; west is negative.")]
Tilt = Annotated[float, Field(ge=0, le=90, description="Degrees from the horizontal.")]
Azimuth = Annotated[float, Field(ge=0, le=360, description="Degrees clockwise from north: 180 is south.")]
Percent = Annotated[float, Field(ge=0, le=100)]
# JSON does not tell 10 from 10.0, and programs that compute a count send the latter.
Whole = BeforeValidator(lambda number: int(number) if isinstance(number, float) and number.is_integer() else number)
RowId = Annotated[int, Field(ge=1, lt=2**31), Whole]

MAX_FAULTS_LISTED = 20


class Schema(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


# Puts the docstring under each key of an answer's TypedDict into the OpenAPI document.
documented = with_config(ConfigDict(use_attribute_docstrings=True))


@documented
class Notice(TypedDict):
    code: str
    message: str
    field: NotRequired[str]
    """The path of the request's field that it is about."""


class Option(TypedDict):
    value: str
    label: str


@documented
class Fault(TypedDict):
    field: str
    message: str
    options: NotRequired[list[Option]]
    """Where a file is ambiguous: the values that `field` can take."""


class Refusal(TypedDict):
    errors: list[Fault]


class Location(Schema):
    latitude: Latitude
    longitude: Longitude


_PLAIN_WORDS = {
    "missing": "This is needed.",
    "extra_forbidden": "There is no such field. Check its spelling.",
    "greater_than_equal": "Must be at least {ge}.",
    "greater_than": "Must be more than {gt}.",
    "less_than_equal": "Must be at most {le}.",
    "less_than": "Must be less than {lt}.",
    "float_type": "Must be a number, such as 0.25.",
    "finite_number": "Must be an ordinary number.",
    "int_type": "Must be a whole number.",
    "bool_type": "Must be true or false.",
    "string_type": "Must be text.",
    "string_too_long": "Must be at most {max_length} characters.",
    "literal_error": "Must be {expected}.",
    "too_short": "Needs at least {min_length} entries.",
    "too_long": "Takes at most {max_length} entries.",
    "list_type": "Must be a list.",
    "model_type": "Must be a JSON object.",
    "date_type": "Must be a date, such as 2026-06-21.",
    "date_parsing": "Must be a real date, such as 2026-06-21.",
    "json_invalid": "This is not valid JSON: {error}.",
    "value_error": "{error}",
}


def plain_faults(error: ValidationError) -> list[Fault]:
    """The API's `errors` list. A field is named by its path, such as `faces.0.tilt`."""
    return [
        {"field": ".".join(map(str, fault["loc"])), "message": _plain_message(fault)}
        for fault in error.errors()[:MAX_FAULTS_LISTED]
    ]


def _plain_message(fault: ErrorDetails) -> str:
    if fault["type"] not in _PLAIN_WORDS:
        return fault["msg"] + "."
    if fault["loc"][-1:] == ("latitude",) and _is_longitude_only(fault["input"]):
        return "Latitude runs from -90 to 90. Are latitude and longitude swapped?"
    context = {name: _spell(value) for name, value in fault.get("ctx", {}).items()}
    return _PLAIN_WORDS[fault["type"]].format(**context)


def _is_longitude_only(value: Any) -> bool:
    return isinstance(value, int | float) and 90 < abs(value) <= 180


def _spell(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)
