"""Single reads for the estimate's hot path, on a pool of their own: one round trip each, outside any transaction."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Executable
from sqlalchemy.exc import DBAPIError

from app.extensions import db

BIND = "lookups"
ENGINE_OPTIONS = {"isolation_level": "AUTOCOMMIT", "skip_autocommit_rollback": True, "pool_pre_ping": False}


def look_up(statement: Executable, **parameters: Any) -> Sequence[Any]:
    """Sees only what is committed."""
    try:
        return _rows(statement, parameters)
    except DBAPIError as error:
        if not error.connection_invalidated:
            raise
        return _rows(statement, parameters)  # the pool has just dropped its connections from before an outage


def _rows(statement: Executable, parameters: dict[str, Any]) -> Sequence[Any]:
    with db.engines[BIND].connect() as connection:
        return connection.execute(statement, parameters).all()
