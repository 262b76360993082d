"""What the PVWatts and PVGIS endpoints share."""

from collections.abc import Callable
from typing import Annotated, Any, Self, TypeVar

from flask import Blueprint, Response, request
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError
from werkzeug.exceptions import HTTPException

from app.errors import InputError
from app.schema import Fault, plain_faults
from app.weather.year import WeatherYear
from app.web.errors import DATABASE_ERRORS

T = TypeVar("T")
# Both services are linear in the system's size, so one module of 1 kW is simulated and scaled.
UNIT_MODULE_W = 1000
Code = Annotated[T, BeforeValidator(lambda text: int(text) if str(text).isdecimal() and len(str(text)) < 9 else text)]


def split_on(separator: str) -> BeforeValidator:
    return BeforeValidator(lambda text: text.split(separator))


class Query(BaseModel):
    """Both services ignore parameters that they do not know, and take an empty one as absent."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @classmethod
    def of_request(cls) -> Self:
        return cls.model_validate({name: value for name, value in request.args.items() if value.strip()})

    def given(self, *names: str) -> list[str]:
        return [name for name in names if name in self.model_fields_set]


def weather_origin(weather: WeatherYear) -> str:
    about = weather.provenance
    return f"Olmo PV {about.source}: {about.name}"


def answer_errors_with(
    blueprint: Blueprint, refuse: Callable[[list[Fault]], Response], fail: Callable[[int, str], Response]
) -> None:
    """`refuse` words bad input as the imitated service does, and `fail` any other error."""

    def http_error(error: HTTPException) -> Response:
        response = fail(error.code or 500, error.description or "")
        response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
        return response

    def bad_input(error: Any) -> Response:
        if isinstance(error, ValidationError):
            return refuse(plain_faults(error))
        return refuse([{"field": error.field, "message": error.message}])

    blueprint.register_error_handler(ValidationError, bad_input)
    blueprint.register_error_handler(InputError, bad_input)
    blueprint.register_error_handler(HTTPException, http_error)
    for error_type in DATABASE_ERRORS:
        blueprint.register_error_handler(error_type, lambda _: fail(503, "The database does not answer. Try again."))
