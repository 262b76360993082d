"""Many estimates, of which a bad one does not stop the rest."""

from typing import Annotated

from pydantic import Field, SkipValidation, ValidationError
from typing_extensions import TypedDict

from app.errors import InputError
from app.estimate.answer import Estimate
from app.estimate.pipeline import estimate
from app.estimate.request import EstimateRequest
from app.schema import Fault, Schema, documented, plain_faults

MAX_BATCH = 100


class BatchRequest(Schema):
    requests: Annotated[list[SkipValidation[EstimateRequest]], Field(max_length=MAX_BATCH)]


@documented
class Outcome(TypedDict):
    estimate: Estimate | None
    """Null where there are errors."""
    errors: list[Fault]


class Batch(TypedDict):
    results: list[Outcome]


def try_estimate(request_json: str) -> Outcome:
    try:
        return {"estimate": estimate(EstimateRequest.model_validate_json(request_json)), "errors": []}
    except ValidationError as error:
        return {"estimate": None, "errors": plain_faults(error)}
    except InputError as error:
        return {"estimate": None, "errors": [{"field": error.field, "message": error.message}]}
