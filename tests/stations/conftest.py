import pytest
from click.testing import CliRunner

from app.cli import main


@pytest.fixture
def database(app):
    with app.app_context():
        yield


@pytest.fixture
def command(app):
    """Runs `olmo-pv stations ...` on the database of `app`."""
    environment = {"OLMO_DATA_DIR": str(app.config["SETTINGS"].data_dir)}

    def run(*arguments, **options):
        return CliRunner(env=environment).invoke(
            main, ["stations", *map(str, arguments)], catch_exceptions=False, **options
        )

    return run
