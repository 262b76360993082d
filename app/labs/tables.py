"""What the labs' two readers of users' tables share."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from app.schema import Schema, plain_faults
from app.tables import Row
from app.tables.limits import Limits
from app.tables.questions import quoted, refusal

# Flask's own limit on a request is 2 MB.
LAB_TABLE = Limits(file_mb=2, rows=10_000, whole_mb=2, sheet_mb=10)

Checked = TypeVar("Checked", bound=Schema)


def checked_row(schema: type[Checked], row: Row, values: Mapping[str, Any]) -> Checked:
    """The row's values as a schema whose fields are the table's keys, or a refusal that names the cell."""
    try:
        return schema.model_validate({key: value for key, value in values.items() if value not in (None, "")})
    except ValidationError as error:
        fault = plain_faults(error)[0]
        key, place = fault["field"], row.table.sheet.place(row.line)
        cell = quoted(row.text(key)) if row.text(key) else "the empty cell"
        raise refusal(f"{place}: {cell} in column {quoted(row.table.headers[key])}. {fault['message']}") from None
