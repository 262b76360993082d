"""The readers' choices as typed text: the command's flags and the page's form are both made from these."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import ValidationError

from app.errors import InputError
from app.schema import plain_faults
from app.weather.readers import Choices


@dataclass(frozen=True)
class ChoiceField:
    help: str
    options: tuple[str, ...]
    is_number: bool


CHOICE_FIELDS = {
    name: ChoiceField(
        help=" ".join(schema.get("description", schema["anyOf"][0].get("description", "")).split()),
        options=tuple(schema["anyOf"][0].get("enum", ())),
        is_number=schema["anyOf"][0]["type"] == "number",
    )
    for name, schema in Choices.model_json_schema()["properties"].items()
}


def parse_choices(typed: Mapping[str, str | None]) -> Choices:
    """Blanks are left open. No choice runs into thousands with a separator, so a comma is a decimal mark."""
    given: dict[str, str | float] = {}
    for name, field in CHOICE_FIELDS.items():
        if text := (typed.get(name) or "").strip():
            given[name] = _number(name, text) if field.is_number else text
    try:
        return Choices.model_validate(given)
    except ValidationError as error:
        fault = plain_faults(error)[0]
        raise InputError(fault["field"], fault["message"]) from None


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _number(name: str, text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-").removesuffix("°"))
    except ValueError:
        raise InputError(name, "Must be a number, such as 5.5.") from None
