import re
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from app.accounts import audit, users
from app.errors import InputError
from app.extensions import db
from app.models.accounts import User
from app.models.base import utc_now
from tests.browser import serious_axe_findings
from tests.people import PASSWORD, add_user, is_signed_in, sign_in_page, signed_in, try_password

BOB = "bob@example.org"
CHOSEN = {"password": "sun on the roof", "again": "sun on the roof"}

pytestmark = pytest.mark.usefixtures("quick_hashes")


def link_on(page):
    return re.search(r'value="http://localhost(/welcome/[^"]+)"', page.text)[1]


def invite(admin, email=BOB, **fields):
    return admin.post("/admin/users", data={"email": email, "role": "installer"} | fields)


def test_an_invitation_works_once(app_on_each_database):
    link = link_on(invite(signed_in(app_on_each_database, "ann@example.org", "admin")))
    bob, late = app_on_each_database.test_client(), app_on_each_database.test_client()
    assert bob.get(link).status_code == bob.get(link).status_code == 200
    assert bob.post(link, data=CHOSEN).status_code == 303
    assert is_signed_in(bob) and bob.get("/admin/users").status_code == 403
    assert late.post(link, data=CHOSEN).status_code == 404


def test_of_two_who_use_one_link_at_once_the_second_fails(app, admin, client):
    link = link_on(invite(admin))
    with app.app_context():
        read_early = users.user_of_link(link.removeprefix("/welcome/"))
        db.session.expunge(read_early)
    client.post(link, data=CHOSEN)
    with app.app_context(), pytest.raises(InputError, match="changed a moment ago"):
        users.set_password(BOB, read_early, "another long password")


def test_a_link_is_not_stored_and_ends_when_old_or_replaced(app, admin, client):
    first = link_on(invite(admin))
    with app.app_context():
        bob = db.session.scalar(select(User).where(User.email == BOB))
        assert bob.link_digest not in first
        assert timedelta(days=6) < bob.link_expires_at - utc_now() <= timedelta(days=7)
    second = link_on(admin.post(f"/admin/users/{bob.id}/reset"))
    assert (client.get(first).status_code, client.get(second).status_code) == (404, 200)
    with app.app_context():
        db.session.execute(update(User).values(link_expires_at=utc_now()))
        db.session.commit()
    assert "Ask an admin for a new one" in client.get(second).text


def test_a_reset_ends_the_old_password_and_the_logins(app, admin):
    bob = signed_in(app, BOB, "installer")
    link = link_on(admin.post(f"/admin/users/{add_user(app, BOB, 'installer')}/reset"))
    assert not is_signed_in(bob)
    assert try_password(bob, BOB, PASSWORD).status_code == 422
    bob.post(link, data=CHOSEN)
    assert is_signed_in(bob)


def test_disabling_ends_logins_for_good_and_is_logged(app, admin):
    bob = signed_in(app, BOB, "installer")
    account = f"/admin/users/{add_user(app, BOB, 'installer')}"
    admin.post(f"{account}/disable")
    assert not is_signed_in(bob)
    assert try_password(app.test_client(), BOB, PASSWORD).status_code == 422
    assert admin.post(f"{account}/reset").status_code == 422
    admin.post(f"{account}/enable")
    assert not is_signed_in(bob)
    assert try_password(bob, BOB, PASSWORD).status_code == 303
    with app.app_context():
        deeds = [(entry.actor, entry.action, entry.subject) for entry in audit.latest("accounts")]
    assert deeds == [("admin@example.org", "enabled", BOB), ("admin@example.org", "disabled", BOB)]


def test_a_new_role_holds_at_once(app, admin):
    bob = signed_in(app, BOB, "admin")
    account = f"/admin/users/{add_user(app, BOB, 'admin')}"
    assert admin.post(f"{account}/role", data={"role": "owner"}).status_code == 422
    admin.post(f"{account}/role", data={"role": "installer"})
    assert bob.get("/admin/users").status_code == 403


def test_an_admin_cannot_lock_themselves_out(app, admin):
    own = f"/admin/users/{add_user(app, 'admin@example.org', 'admin')}"
    assert {admin.post(f"{own}/{action}").status_code for action in ("disable", "reset", "role")} == {422}
    assert admin.get("/admin/users").status_code == 200


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"email": "Admin@Example.org"}, "There is already an account for admin@example.org."),
        ({"email": "bob"}, "That is not an email address."),
        ({"email": "b" * 300 + "@example.org"}, "That is not an email address."),
        ({"name": "B" * 121}, "at most 120 characters"),
        ({"role": "owner"}, "Not a valid choice"),
    ],
)
def test_a_bad_invitation_says_why(admin, fields, message):
    refused = invite(admin, **fields)
    assert refused.status_code == 422 and message in refused.text


def test_the_log_is_paged_and_keeps_text_as_text(app, admin):
    with app.app_context():
        for number in range(101):
            audit.record("ann@example.org", "renamed", f"<i>{number}</i>" + "x" * 300)
        db.session.commit()
    newest = admin.get("/admin/log").text
    assert "&lt;i&gt;100&lt;" in newest and "&lt;i&gt;0&lt;" not in newest
    oldest = admin.get(re.search(r'href="([^"]+)">Older', newest)[1]).text
    assert oldest.count("Renamed") == 1 and "&lt;i&gt;0&lt;" in oldest


def test_an_admin_invites_an_installer_in_chromium(page, app, live_url):
    sign_in_page(page, app, live_url, "ann@example.org", "admin", then="/admin/users")
    assert serious_axe_findings(page) == []
    page.get_by_label("Email").fill(BOB)
    page.get_by_role("button", name="Make an invitation link").click()
    link = page.get_by_label("One-time link").input_value()
    page.get_by_text("Account", exact=True).click()
    page.get_by_role("button", name="Sign out").click()

    page.goto(link)
    assert serious_axe_findings(page) == []
    page.get_by_label("New password", exact=True).fill(CHOSEN["password"])
    page.get_by_label("New password again").fill(CHOSEN["again"])
    page.get_by_role("button", name="Save the password").click()
    page.get_by_text("Your password is saved").wait_for()
