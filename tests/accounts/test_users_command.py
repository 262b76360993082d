import pytest

from tests.people import PASSWORD, is_signed_in, signed_in, try_password

pytestmark = pytest.mark.usefixtures("quick_hashes")


def test_the_first_account_is_an_admin_and_later_ones_are_installers(app, client, olmo_pv):
    olmo_pv(app, "users add Ann@example.org --name Ann", typed=f"{PASSWORD}\n")
    olmo_pv(app, "users add bob@example.org", typed=f"{PASSWORD}\r\n")
    assert olmo_pv(app, "users list").output.splitlines() == [
        "ann@example.org\tadmin\tactive\tAnn",
        "bob@example.org\tinstaller\tactive\t",
    ]
    assert try_password(client, "bob@example.org", PASSWORD).status_code == 303


def test_a_locked_out_admin_is_let_back_in(app, client, olmo_pv):
    browser = signed_in(app, "ann@example.org", "admin")
    for _ in range(6):
        try_password(client, "ann@example.org", "forgotten")
    assert olmo_pv(app, "users password ann@example.org", typed="sun on the roof").exit_code == 0
    assert not is_signed_in(browser)
    assert try_password(client, "ann@example.org", "sun on the roof").status_code == 303


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("users add bob@example.org", "Use at least 12 characters"),
        ("users disable bob@example.org", "There is no account for bob@example.org"),
        ("users disable admin@example.org", "is the only admin"),
        ("users role admin@example.org installer", "is the only admin"),
    ],
)
def test_a_refusal_names_its_cause(app, admin, olmo_pv, command, message):
    refused = olmo_pv(app, command)
    assert refused.exit_code == 1 and message in refused.output
    assert admin.get("/admin/users").status_code == 200
