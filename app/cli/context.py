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
def app_as_it_is() -> Iterator[Flask]:
    """An application context that leaves the database alone. Expected faults end as one-line errors."""
    try:
        app = create_app()
        with app.app_context():
            yield app
    except (SettingsError, InputError) as error:
        raise click.ClickException(str(error)) from None
    except OperationalError as error:
        raise click.ClickException(f"The database does not answer: {error.orig}") from None
    except BrokenPipeError:
        raise  # click ends quietly, as `| head` expects
    except OSError as error:
        raise click.ClickException(str(error)) from None


@contextmanager
def ready_app() -> Iterator[Flask]:
    """The same, on a migrated and seeded database."""
    with app_as_it_is() as app:
        prepare_database()
        yield app
