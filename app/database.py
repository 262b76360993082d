"""Connecting to the database, and bringing it up to date."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from alembic import command
from alembic.config import Config
from filelock import FileLock
from flask import Flask
from sqlalchemy import URL, event, make_url, text

from app.catalogue.seed import seed_catalogue
from app.extensions import current_settings, db
from app.models.stations import SeedSet
from app.paths import MIGRATIONS
from app.weather.seed import seed_stations
from config import Settings

SEEDS: dict[str, Callable[[], None]] = {"stations": seed_stations, "catalogue": seed_catalogue}
LOCK_WAIT_SECONDS = 300


def database_url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data_dir.resolve() / "olmo-pv.sqlite3"))
    url = make_url(settings.database_url)
    if url.drivername in ("mysql", "mariadb"):
        url = url.set(drivername=f"{url.drivername}+pymysql")
    return url


def init_database(app: Flask, settings: Settings) -> None:
    url = database_url(settings)
    is_sqlite = url.get_backend_name() == "sqlite"
    app.config["SQLALCHEMY_DATABASE_URI"] = url
    app.config["SQLALCHEMY_ENGINE_OPTIONS"] = (
        {"connect_args": {"timeout": 30}}
        if is_sqlite
        else {"pool_pre_ping": True, "connect_args": {"connect_timeout": 3, "charset": "utf8mb4"}}
    )
    db.init_app(app)
    if is_sqlite:
        with app.app_context():
            event.listen(db.engine, "connect", _set_up_sqlite)


def _set_up_sqlite(connection: Any, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def prepare_database() -> None:
    """Migrate, then load the shipped data once. Safe to call from many processes at the same time."""
    with _exclusive():
        command.upgrade(alembic_config(), "head")
        for name, seed in SEEDS.items():
            if db.session.get(SeedSet, name) is None:
                seed()
                db.session.add(SeedSet(name=name))
            db.session.commit()


@contextmanager
def _exclusive() -> Iterator[None]:
    if db.engine.dialect.name == "sqlite":
        with FileLock(f"{db.engine.url.database or current_settings().data_dir / 'memory'}.lock"):
            with db.engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")  # readers never wait for an import
            yield
        return
    name = {"name": f"olmo-pv:{db.engine.url.database}"[:64], "seconds": LOCK_WAIT_SECONDS}
    with db.engine.connect() as connection:
        if not connection.scalar(text("SELECT GET_LOCK(:name, :seconds)"), name):
            raise TimeoutError("Another server is still migrating the database.")
        try:
            yield
        finally:
            connection.execute(text("SELECT RELEASE_LOCK(:name)"), name)
