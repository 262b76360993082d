from datetime import timedelta

import pytest
from sqlalchemy import select, update

from app.accounts import credentials
from app.extensions import db
from app.models.accounts import Login, PasswordAttempt, User
from app.models.base import utc_now
from tests.people import PASSWORD, add_user, csrf_token, is_signed_in, signed_in, try_password

ANN = "ann@example.org"
NEW_PASSWORD = "päike paistab katusele"

pytestmark = pytest.mark.usefixtures("quick_hashes")


def test_a_fresh_server_has_no_account(app):
    with app.app_context():
        assert db.session.scalars(select(User)).all() == []


def test_the_email_may_be_typed_in_any_case(app_on_each_database):
    add_user(app_on_each_database, "jüri@õun.ee", "installer")
    client = app_on_each_database.test_client()
    assert try_password(client, "juri@oun.ee", PASSWORD).status_code == 422
    assert try_password(client, " JÜRI@Õun.ee ", PASSWORD).status_code == 303
    assert is_signed_in(client)


def test_a_wrong_password_reads_like_an_unknown_email(app, client):
    add_user(app, ANN, "admin")
    wrong = try_password(client, ANN, "not her password").text
    unknown = try_password(client, "bob@example.org", PASSWORD).text
    assert "The email or the password is wrong." in wrong
    assert wrong.replace(ANN, "bob@example.org") == unknown
    assert not is_signed_in(client)


def test_guessing_is_stopped_on_every_server_but_the_owner_still_gets_in(make_app):
    one, other = make_app(), make_app()
    add_user(one, ANN, "admin")
    assert [try_password(one.test_client(), ANN, "a guess").status_code for _ in range(6)] == [422] * 5 + [429]
    refused = try_password(other.test_client(), ANN, PASSWORD)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "900")
    assert try_password(other.test_client(), ANN, PASSWORD, address="192.0.2.7").status_code == 303

    with one.app_context():
        db.session.execute(update(PasswordAttempt).values(at=utc_now() - timedelta(minutes=16)))
        db.session.commit()
    assert try_password(one.test_client(), ANN, PASSWORD).status_code == 303


def test_guessing_is_stopped_across_emails_and_across_addresses(client):
    from_one = [try_password(client, f"{n}@example.org", "a guess").status_code for n in range(31)]
    assert from_one == [422] * 30 + [429]
    on_one = [try_password(client, ANN, "a guess", address=f"192.0.2.{n}").status_code for n in range(51)]
    assert on_one == [422] * 50 + [429]


def test_signing_in_leads_back_to_this_site_only(app, client):
    add_user(app, ANN, "admin")
    login = client.get("/admin/log?before=7").location
    assert try_password(client, ANN, PASSWORD, path=login).location == "/admin/log?before=7"

    home = try_password(client, ANN, PASSWORD).location
    for elsewhere in ("https://example.org/", "//example.org", "/%5Cexample.org", "/%09/example.org", "javascript:1"):
        assert try_password(client, ANN, PASSWORD, path=f"/login?next={elsewhere}").location == home


@pytest.mark.parametrize(("scheme", "secure"), [("http", False), ("https", True)])
def test_the_cookie_is_hidden_from_scripts_and_other_sites(app, client, scheme, secure):
    add_user(app, ANN, "admin")
    try_password(client, ANN, PASSWORD, path=f"{scheme}://localhost/login")
    cookie = client.get_cookie("olmo_pv_session")
    assert (cookie.http_only, cookie.same_site, cookie.secure) == (True, "Lax", secure)


def test_signing_in_needs_the_forms_token(app, client):
    app.config["WTF_CSRF_ENABLED"] = True
    add_user(app, ANN, "admin")
    refused = try_password(client, ANN, PASSWORD)
    assert refused.status_code == 400 and "reload the page" in refused.text
    form = {"email": ANN, "password": PASSWORD, "csrf_token": csrf_token(client.get("/login").text)}
    assert client.post("/login", data=form).status_code == 303


def test_signing_out_ends_a_copy_of_the_cookie_but_no_other_login(app, client):
    desk, phone = signed_in(app, ANN, "admin"), signed_in(app, ANN, "admin")
    client.set_cookie("olmo_pv_session", desk.get_cookie("olmo_pv_session").value)
    assert is_signed_in(client)
    desk.post("/logout")
    assert [is_signed_in(browser) for browser in (desk, client, phone)] == [False, False, True]


def test_a_login_ends_when_it_is_old(app, admin):
    with app.app_context():
        db.session.execute(update(Login).values(expires_at=utc_now()))
        db.session.commit()
    assert not is_signed_in(admin)


def test_a_changed_password_ends_the_other_logins(app_on_each_database):
    desk, phone = (signed_in(app_on_each_database, ANN, "installer") for _ in range(2))
    form = {"current": PASSWORD, "password": NEW_PASSWORD, "again": NEW_PASSWORD}
    assert desk.post("/password", data=form).status_code == 303
    assert is_signed_in(desk) and not is_signed_in(phone)
    assert try_password(phone, ANN, PASSWORD).status_code == 422
    assert try_password(phone, ANN, NEW_PASSWORD.replace("ä", "a\u0308")).status_code == 303


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"current": "not her password"}, "not your current password"),
        ({"again": NEW_PASSWORD + "!"}, "The two passwords differ."),
        ({"password": "too short", "again": "too short"}, "Use at least 12 characters."),
        ({"password": "ab" * 8, "again": "ab" * 8}, "too easy to guess"),
        ({"password": "abcdef" * 40, "again": "abcdef" * 40}, "Use at most 200 characters."),
    ],
)
def test_a_refused_change_keeps_the_old_password(app, client, change, message):
    form = {"current": PASSWORD, "password": NEW_PASSWORD, "again": NEW_PASSWORD} | change
    refused = signed_in(app, ANN, "installer").post("/password", data=form)
    assert refused.status_code == 422 and message in refused.text
    assert try_password(client, ANN, PASSWORD).status_code == 303


def test_passwords_are_stored_as_salted_scrypt(monkeypatch):
    monkeypatch.undo()
    stored = credentials.hash_new_password(NEW_PASSWORD, ANN)
    assert stored.startswith("scrypt:32768:8:3$") and len(stored) <= User.password_hash.type.length
    assert credentials.password_matches(stored, NEW_PASSWORD)


def test_the_api_ignores_the_cookie_and_pages_are_not_stored(admin):
    assert "Cookie" not in admin.get("/api/v1/stations").vary
    assert admin.get("/admin/users").headers["Cache-Control"] == "no-store"


def test_a_script_that_is_signed_out_gets_401(client):
    answer = client.get("/admin/users", headers={"Sec-Fetch-Mode": "cors", "Accept": "application/json"})
    assert answer.status_code == 401 and "sign in" in answer.json["errors"][0]["message"]
