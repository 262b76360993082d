"""Single reads for the estimate's hot path, on a pool of their own: one round trip each, outside any transaction."""

from collections import namedtuple
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from sqlalchemy import Dialect, Engine, Select

from app.extensions import db

AnySelect: TypeAlias = "Select[*tuple[Any, ...]]"

BIND = "lookups"
ENGINE_OPTIONS = {"isolation_level": "AUTOCOMMIT", "pool_reset_on_return": None, "pool_pre_ping": False}


def look_up(statement: AnySelect, **parameters: float) -> Sequence[Any]:
    """Sees only what is committed. Values come as the driver gives them, so a Boolean may be 0 or 1."""
    engine = db.engines[BIND]
    try:
        return _ask_driver(engine, statement, parameters)
    except engine.dialect.loaded_dbapi.Error:
        # The connection may date from before an outage. The main pool checks its own, and words the error.
        engine.dispose()
        with db.engine.connect() as connection:
            return connection.execute(statement, parameters).all()


def _ask_driver(engine: Engine, statement: AnySelect, parameters: dict[str, float]) -> list[Any]:
    """SQLAlchemy's own execution takes several times as long as such a query."""
    sql, order, row_type = _compiled(statement, engine.dialect)
    connection = engine.raw_connection()
    try:
        cursor = connection.cursor()
        cursor.execute(sql, [parameters[name] for name in order] if order else parameters)
        return [row_type(*row) for row in cursor.fetchall()]
    finally:
        connection.close()


@lru_cache(maxsize=16)
def _compiled(statement: AnySelect, dialect: Dialect) -> tuple[str, list[str] | None, Any]:
    compiled = statement.compile(dialect=dialect)
    return str(compiled), compiled.positiontup, namedtuple("Row", statement.selected_columns.keys())
