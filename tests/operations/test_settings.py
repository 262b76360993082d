import re
import stat
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from app.web.sessions import stored_secret_key
from config import Settings
from tests.people import is_signed_in, signed_in
from tests.support import ROOT


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("OLMO_OFFLINE", "flase"),
        ("OLMO_MAP_LATITUDE", "91"),
        ("OLMO_SECRET_KEY", "s3cret"),
        ("OLMO_SECRET_KEY_FILE", "no/such/file"),
        ("OLMO_DATABASE_URL", "s3cret"),
        ("OLMO_DATABASE_URL", "postgresql://olmo:s3cret@127.0.0.1/olmo"),
        ("OLMO_REDIS_URL", "s3cret@127.0.0.1"),
        ("OLMO_URL_PREFIX", "/two words"),
    ],
)
def test_a_bad_setting_is_named_but_not_quoted(app, olmo_pv, variable, value):
    refused = olmo_pv(app, "migrate", **{variable: value})
    assert refused.exit_code == 1 and variable in refused.output and "s3cret" not in refused.output


def test_switches_and_files_are_read(tmp_path):
    (tmp_path / "key").write_text("a key kept in a file\n")
    given = {"OLMO_RATE_LIMIT": "off", "OLMO_OFFLINE": "", "OLMO_SECRET_KEY_FILE": str(tmp_path / "key")}
    settings = Settings.from_environment(given)
    assert (settings.rate_limit, settings.offline, settings.secret_key) == (False, False, "a key kept in a file")


def test_those_who_start_together_make_one_private_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(stored_secret_key, [tmp_path] * 8))
    assert len(key) == 64
    assert stat.S_IMODE((tmp_path / "secret_key").stat().st_mode) == 0o600


def test_a_login_holds_on_every_server_with_the_same_key(make_app):
    first = make_app(secret_key=None)
    cookie = signed_in(first, "ann@example.org", "admin").get_cookie("olmo_pv_session")
    for key, accepted in ((None, True), (first.secret_key, True), ("some other long key", False)):
        client = make_app(secret_key=key).test_client()
        client.set_cookie(cookie.key, cookie.value)
        assert is_signed_in(client) == accepted


def test_every_setting_is_documented():
    documented = re.findall(r"^\| `OLMO_(\w+)`", (ROOT / "docs/settings.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(documented) == sorted(name.upper() for name in Settings.model_fields)


@pytest.mark.parametrize(("file", "extras"), [("requirements.txt", []), ("requirements-dev.txt", ["dev"])])
def test_the_pins_cover_pyproject(file, extras):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = project["dependencies"] + [name for extra in extras for name in project["optional-dependencies"][extra]]
    pins = [re.fullmatch(r"([\w-]+)==(\S+)( ; .+)?", line) for line in (ROOT / file).read_text().splitlines()]
    assert all(pins)
    unmet = [
        str(need)
        for need in map(Requirement, declared)
        if not any(pin[1] == canonicalize_name(need.name) and pin[2] in need.specifier for pin in pins)
    ]
    assert unmet == [], "run `make requirements`"
