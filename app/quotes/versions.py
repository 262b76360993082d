"""Saving only what nobody else has changed since it was read."""

from sqlalchemy import update

from app.extensions import db
from app.models.catalogue import Versioned
from app.models.stations import new_revision


class StaleError(Exception):
    """The row changed after the form was opened."""


def claim(row: Versioned, version: str) -> None:
    """Lock the row until the next commit, if it still has this version, and give it a new one.

    Call it before any change: it starts a new transaction, in which everything is read afresh.
    """
    table, row_id = type(row), row.id
    db.session.rollback()
    statement = update(table).where(table.id == row_id, table.version == version).values(version=new_revision())
    if db.session.connection().execute(statement).rowcount != 1:
        db.session.rollback()
        raise StaleError
