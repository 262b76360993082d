import os
import shutil
import threading
import uuid

import pytest
import sqlalchemy as sa
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings
from werkzeug.serving import make_server

from app.database import close_connections, prepare_database
from app.factory import create_app
from config import Settings
from tests.support import absent

pytest_plugins = ["tests.browser", "tests.people"]

os.environ["OLMO_OFFLINE"] = "1"
MYSQL_SERVER = os.environ.get("OLMO_TEST_MYSQL_URL", "mysql+pymysql://root@127.0.0.1:3306")

hypothesis_settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")


def build_app(data_dir, **overrides):
    defaults = {"offline": True, "rate_limit": False, "secret_key": "only-for-the-tests"}
    app = create_app(Settings(data_dir=data_dir, **defaults | overrides))
    app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
    with app.app_context():
        prepare_database()
    return app


def close(app):
    with app.app_context():
        close_connections()


@pytest.fixture(scope="session")
def seeded_data_dir(tmp_path_factory):
    folder = tmp_path_factory.mktemp("seeded")
    close(build_app(folder))
    return folder


@pytest.fixture
def make_app(seeded_data_dir, tmp_path):
    """Builds apps with the given settings. Those of one test share its own copy of a seeded SQLite file."""
    data_dir = shutil.copytree(seeded_data_dir, tmp_path / "data")
    apps = []

    def make(**overrides):
        apps.append(build_app(data_dir, **overrides))
        return apps[-1]

    yield make
    for app in apps:
        close(app)


@pytest.fixture
def app(make_app):
    return make_app()


@pytest.fixture
def client(app):
    return app.test_client()


@pytest.fixture(scope="session")
def api(seeded_data_dir, tmp_path_factory):
    """A client shared by all tests that store nothing; quicker than `client`."""
    return build_app(shutil.copytree(seeded_data_dir, tmp_path_factory.mktemp("api") / "data")).test_client()


@pytest.fixture
def mysql_url():
    """An empty database of this test's own, on the MySQL or MariaDB server."""
    server = sa.create_engine(MYSQL_SERVER, poolclass=sa.NullPool)
    name = f"olmo_test_{uuid.uuid4().hex[:12]}"
    try:
        with server.connect() as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {name}")
    except sa.exc.OperationalError:
        absent("A MySQL server at OLMO_TEST_MYSQL_URL")
    yield server.url.set(database=name).render_as_string(hide_password=False)
    with server.connect() as connection:
        connection.exec_driver_sql(f"DROP DATABASE {name}")


@pytest.fixture(params=["sqlite", "mysql"])
def app_on_each_database(request, make_app):
    if request.param == "sqlite":
        return make_app()
    return make_app(database_url=request.getfixturevalue("mysql_url"))


@pytest.fixture
def serve():
    """`serve(any_wsgi_app)` runs it on loopback until the test has ended, and gives its URL."""
    servers = []

    def start(wsgi_app):
        server = make_server("127.0.0.1", 0, wsgi_app, threaded=True)
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
        servers.append(server)
        return f"http://127.0.0.1:{server.server_port}"

    yield start
    for server in servers:
        server.shutdown()


@pytest.fixture
def live_url(app, serve):
    """`app` on loopback, with CSRF checks on as in production."""
    app.config["WTF_CSRF_ENABLED"] = True
    return serve(app)
