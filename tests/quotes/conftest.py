import shutil

import pytest

from tests.conftest import build_app, close
from tests.quotes.desk import Desk


@pytest.fixture(scope="session")
def warm_app(seeded_data_dir, tmp_path_factory):
    return build_app(shutil.copytree(seeded_data_dir, tmp_path_factory.mktemp("quotes") / "data"))


@pytest.fixture
def app(warm_app, seeded_data_dir):
    """One app for all these tests, since compiling its templates and queries takes longer than most of them."""
    warm_app.config["WTF_CSRF_ENABLED"] = False
    yield warm_app
    close(warm_app)
    data_dir = warm_app.config["SETTINGS"].data_dir
    shutil.rmtree(data_dir)
    shutil.copytree(seeded_data_dir, data_dir)


@pytest.fixture
def desk(app):
    return Desk(app)
