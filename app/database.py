"""Connecting to the database, and bringing it up to date."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from flask import Flask
from sqlalchemy import URL, Connection, Engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from app import lookups
from app.catalogue.seed import seed_catalogue
from app.errors import InputError
from app.extensions import db
from app.models.stations import SeedSet
from app.paths import MIGRATIONS
from app.weather.seed import seed_stations
from config import Settings, SettingsError

SEEDS: dict[str, Callable[[], None]] = {"stations": seed_stations, "catalogue": seed_catalogue}
SQLITE_OPTIONS = {"connect_args": {"timeout": 30}}
MYSQL_OPTIONS = {
    "pool_pre_ping": True,  # the first request after an outage gets a fresh connection
    "isolation_level": "READ COMMITTED",  # no gap locks, so that workers rarely deadlock
    "connect_args": {"connect_timeout": 3, "read_timeout": 120, "write_timeout": 120, "charset": "utf8mb4"},
}


def database_url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data_dir.resolve() / "olmo-pv.sqlite3"))
    try:
        url = make_url(settings.database_url)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.drivername in ("mysql", "mariadb", "mysql+pymysql", "mariadb+pymysql") and url.database:
        return url.set(drivername="mysql+pymysql")  # this dialect serves both, and heeds the mysql_* table options
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(database=str(Path(str(url.database)).resolve()))
    raise SettingsError("OLMO_DATABASE_URL: Must look like mysql://USER:PASSWORD@HOST/DATABASE or sqlite:///FILE")


def init_database(app: Flask, settings: Settings) -> None:
    url = database_url(settings)
    is_sqlite = url.get_backend_name() == "sqlite"
    app.config["SQLALCHEMY_DATABASE_URI"] = url
    options = {"hide_parameters": True, **(SQLITE_OPTIONS if is_sqlite else MYSQL_OPTIONS)}
    app.config["SQLALCHEMY_ENGINE_OPTIONS"] = options
    app.config["SQLALCHEMY_BINDS"] = {lookups.BIND: {"url": url, **options, **lookups.ENGINE_OPTIONS}}
    db.init_app(app)
    app.teardown_appcontext(_release_connection)  # runs before the extension's own
    if is_sqlite:
        with app.app_context():
            event.listen(db.engine, "connect", _set_up_sqlite)


def close_connections() -> None:
    db.session.remove()
    for engine in db.engines.values():
        engine.dispose()


def _release_connection(_error: BaseException | None) -> None:
    """The closing rollback fails if the database has just gone, which must not turn a finished answer into a 500."""
    with suppress(DBAPIError):
        db.session.remove()


def _set_up_sqlite(connection: Any, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")  # an erased customer must not linger in free pages


def revision_of(connection: Connection) -> str | None:
    """The last migration that a database has had."""
    return MigrationContext.configure(connection).get_current_revision()


def migrate(engine: Engine, revision: str = "head") -> None:
    config = Config(attributes={"engine": engine})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]  # newest first
    with engine.connect() as connection:
        current = revision_of(connection)
    if {current, revision} - {None, "head", *known}:
        raise InputError("database", "This data is from a newer Olmo PV. Upgrade this one first.")
    if current != known[0]:
        command.upgrade(config, revision)


def prepare_database() -> None:
    """Migrate, then load the shipped data once. Safe to call from many processes at the same time."""
    with exclusive():
        migrate(db.engine)
        for name, seed in SEEDS.items():
            if db.session.get(SeedSet, name) is None:
                seed()
                db.session.add(SeedSet(name=name))
            db.session.commit()


@contextmanager
def exclusive() -> Iterator[None]:
    """Waits until no other process is migrating, seeding or restoring. The lock ends with its holder."""
    if db.engine.dialect.name == "sqlite":
        with FileLock(f"{db.engine.url.database}.lock"):
            with db.engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")  # readers never wait for an import
            yield
        return
    name = {"name": f"olmo-pv:{db.engine.url.database}"[:64]}
    with db.engine.connect() as connection:
        while connection.scalar(text("SELECT GET_LOCK(:name, 10)"), name) != 1:
            pass  # short waits stay within the connection's read timeout
        try:
            yield
        finally:
            connection.execute(text("SELECT RELEASE_LOCK(:name)"), name)
