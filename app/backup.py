"""Backup and restore. A backup is a gzipped SQLite database, whichever kind of database it came from.

So the ordinary migrations bring an old backup up to date, and one function copies in both directions.
"""

import gzip
import os
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from app.database import exclusive, migrate, revision_of
from app.errors import InputError
from app.extensions import current_settings, db

SQLITE_SIGNATURE = b"SQLite format 3\0"
BATCH_ROWS = 1000
BATCH_ROWS_WITH_BLOBS = 20


def write_backup(path: Path) -> dict[str, int]:
    """One moment of a database that may be in use, left at its own migration. Returns the rows of each table."""
    with TemporaryDirectory(dir=path.parent, prefix=".olmo-pv-") as folder, _snapshot(db.engine) as source:
        revision = revision_of(source)
        if revision is None:
            raise InputError(
                "database", "This database holds no Olmo PV data. Check OLMO_DATABASE_URL and OLMO_DATA_DIR."
            )
        plain, packed = Path(folder, "plain"), Path(folder, "packed")
        copy = _sqlite(plain)
        migrate(copy, revision)
        with _unchecked_transaction(copy) as target:
            rows = _replace_rows(source, target, _tables(copy))
        packed.touch(mode=0o600)  # it holds customers' details and password hashes
        with plain.open("rb") as content, packed.open("wb") as file:
            with gzip.GzipFile("olmo-pv.sqlite3", "wb", 6, file) as packer:
                shutil.copyfileobj(content, packer)
            file.flush()
            os.fsync(file.fileno())
        packed.replace(path)
    return rows


def restore_backup(path: Path, replace: bool) -> dict[str, int]:
    """All or nothing. Returns the rows of each table."""
    with TemporaryDirectory(dir=current_settings().data_dir, prefix="restore-") as folder:
        copy = _unpacked(path, Path(folder, "plain"))
        migrate(copy)
        tables = _tables(copy)
        with exclusive():
            migrate(db.engine)
            with _snapshot(copy) as source, _unchecked_transaction(db.engine) as target:
                if not replace and any(target.scalar(sa.select(sa.exists(table.select()))) for table in tables):
                    raise InputError(
                        "replace", "This database already holds data. Add --replace to overwrite all of it."
                    )
                return _replace_rows(source, target, tables)


def _unpacked(path: Path, plain: Path) -> sa.Engine:
    refusal = InputError("file", f"{path} is not a backup made by `olmo-pv backup`, or it is damaged or cut short.")
    try:
        with gzip.open(path) as content, plain.open("wb") as file:
            if not content.peek(len(SQLITE_SIGNATURE)).startswith(SQLITE_SIGNATURE):
                raise refusal
            shutil.copyfileobj(content, file)
        copy = _sqlite(plain)
        with copy.connect() as connection:
            if revision_of(connection) is None:
                raise refusal
    except (gzip.BadGzipFile, EOFError, zlib.error, sa.exc.DatabaseError):
        raise refusal from None
    return copy


def _sqlite(path: Path) -> sa.Engine:
    return sa.create_engine(sa.URL.create("sqlite", database=str(path)), poolclass=sa.NullPool, hide_parameters=True)


def _tables(copy: sa.Engine) -> list[sa.TableClause]:
    """Every table of the SQLite copy, with column types that suit both kinds of database."""

    def portable(kind: sa.types.TypeEngine) -> sa.types.TypeEngine:
        return sa.Text() if isinstance(kind, sa.JSON) else kind.as_generic()

    inspector = sa.inspect(copy)
    return [
        sa.table(name, *(sa.column(column["name"], portable(column["type"])) for column in inspector.get_columns(name)))
        for name in inspector.get_table_names()
        if name != "alembic_version"
    ]


@contextmanager
def _snapshot(engine: sa.Engine) -> Iterator[sa.Connection]:
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        yield connection


@contextmanager
def _unchecked_transaction(engine: sa.Engine) -> Iterator[sa.Connection]:
    """Foreign keys are off, so that tables can be emptied and filled in any order."""
    with engine.connect() as connection:
        is_sqlite = engine.dialect.name == "sqlite"
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF" if is_sqlite else "SET foreign_key_checks = 0")
        try:
            yield connection
            connection.commit()
        finally:
            connection.invalidate()  # keeps the changed setting out of the pool


def _replace_rows(source: sa.Connection, target: sa.Connection, tables: list[sa.TableClause]) -> dict[str, int]:
    rows = dict.fromkeys((table.name for table in tables), 0)
    for table in tables:
        target.execute(table.delete())
        has_blobs = any(isinstance(column.type, sa.LargeBinary) for column in table.columns)
        query = table.select().execution_options(yield_per=BATCH_ROWS_WITH_BLOBS if has_blobs else BATCH_ROWS)
        with source.execute(query) as result:
            for batch in result.mappings().partitions():
                try:
                    target.execute(table.insert(), [dict(row) for row in batch])
                except (sa.exc.DataError, sa.exc.IntegrityError) as error:
                    raise InputError("file", f"The table {table.name} does not fit: {error.orig}") from None
                rows[table.name] += len(batch)
    for table in tables:  # last, because in MySQL this commits
        _keep_ids_spent(target, table.name, _last_id(source, table.name))
    return rows


def _last_id(connection: sa.Connection, table: str) -> int:
    if connection.dialect.name != "sqlite":
        definition = connection.exec_driver_sql(f"SHOW CREATE TABLE `{table}`").one()[1]
        return int(found[1]) - 1 if (found := re.search(r" AUTO_INCREMENT=(\d+)", definition)) else 0
    return connection.exec_driver_sql("SELECT seq FROM sqlite_sequence WHERE name = ?", (table,)).scalar() or 0


def _keep_ids_spent(connection: sa.Connection, table: str, last_id: int) -> None:
    """Else a new station could get a deleted one's id, and an old link would show the wrong weather."""
    if last_id <= _last_id(connection, table):
        return
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("DELETE FROM sqlite_sequence WHERE name = ?", (table,))
        connection.exec_driver_sql("INSERT INTO sqlite_sequence VALUES (?, ?)", (table, last_id))
    else:
        connection.exec_driver_sql(f"ALTER TABLE `{table}` AUTO_INCREMENT = {last_id + 1}")
