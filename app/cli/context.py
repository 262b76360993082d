from collections.abc import Iterator
from contextlib import contextmanager

import click
from flask import Flask
from sqlalchemy.exc import OperationalError

from app.database import prepare_database
from app.errors import InputError
from app.factory import create_app
from config import SettingsError


@contextmanager
def ready_app() -> Iterator[Flask]:
    """An application context on a migrated, seeded database. Expected faults end as one-line errors."""
    try:
        app = create_app()
        with app.app_context():
            prepare_database()
            yield app
    except (SettingsError, InputError) as error:
        raise click.ClickException(str(error)) from None
    except OperationalError as error:
        raise click.ClickException(f"The database does not answer: {error.orig}") from None
