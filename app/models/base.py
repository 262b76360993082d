from datetime import UTC, datetime

from sqlalchemy import LargeBinary, MetaData
from sqlalchemy.dialects.mysql import MEDIUMBLOB
from sqlalchemy.orm import DeclarativeBase

# MySQL's plain BLOB stops at 64 kB. In a migration this is sa.LargeBinary(2**24 - 1).
MediumBlob = LargeBinary(2**24 - 1).with_variant(MEDIUMBLOB(), "mysql")


class Base(DeclarativeBase):
    # Named constraints let a later migration alter them, on SQLite too.
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )


def utc_now() -> datetime:
    """Times are stored as UTC without a zone, in whole seconds, which both databases keep exactly."""
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)
