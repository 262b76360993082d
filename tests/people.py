"""People who sign in. Import the functions; the fixtures need no import."""

import re

import pytest
from click.testing import CliRunner
from werkzeug.security import generate_password_hash

from app.accounts.logins import find_user
from app.cli import main
from app.extensions import db
from app.models.accounts import User

PASSWORD = "correct horse battery"
QUICK_METHOD = "pbkdf2:sha256:1"  # real hashes would cost each test half a second
QUICK_HASH = generate_password_hash(PASSWORD, QUICK_METHOD)


def add_user(app, email, role, name=""):
    """Adds the user, with PASSWORD, unless they exist. Returns their id."""
    with app.app_context():
        user = find_user(email) or User(email=email, role=role, name=name, password_hash=QUICK_HASH)
        db.session.add(user)
        db.session.commit()
        return user.id


def csrf_token(html):
    return re.search(r'name="csrf_token"[^>]* value="([^"]+)"', html)[1]


def signed_in(app, email, role):
    """A test client on which this user is signed in. Call it outside any app context."""
    add_user(app, email, role)
    client = app.test_client()
    form = {"email": email, "password": PASSWORD}
    if app.config["WTF_CSRF_ENABLED"]:
        form["csrf_token"] = csrf_token(client.get("/login").text)
    assert client.post("/login?next=/", data=form).status_code == 303
    return client


def try_password(client, email, password, path="/login", address="127.0.0.1"):
    return client.post(path, data={"email": email, "password": password}, environ_base={"REMOTE_ADDR": address})


def is_signed_in(client):
    return client.get("/password").status_code == 200


def sign_in_page(page, app, url, email, role, then="/"):
    """Signs in through the form, in Chromium, on `app` served at `url`, and goes on to the path `then`."""
    add_user(app, email, role)
    page.goto(f"{url}/login?next={then}")
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(lambda address: "/login" not in address)


@pytest.fixture
def admin(app):
    return signed_in(app, "admin@example.org", "admin")


@pytest.fixture
def installer(app):
    return signed_in(app, "installer@example.org", "installer")


@pytest.fixture
def quick_hashes(monkeypatch):
    monkeypatch.setattr("app.accounts.credentials.HASH_METHOD", QUICK_METHOD)


@pytest.fixture
def olmo_pv():
    """The operator: `olmo_pv(app, "users list")` runs the command on that app's database."""

    def run(app, arguments, typed="", **variables):
        settings = app.config["SETTINGS"]
        environment = {"OLMO_DATA_DIR": str(settings.data_dir), "OLMO_DATABASE_URL": settings.database_url}
        return CliRunner().invoke(main, arguments, typed, environment | variables, catch_exceptions=False)

    return run
