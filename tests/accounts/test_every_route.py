"""Walks every route as visitor, installer and admin."""

import re

import pytest

from app.web.access import EVERYONE
from tests.people import signed_in

# Written down apart from the views, so that opening a page to more people takes two deliberate changes.
PUBLIC = re.compile(r"/(|login|logout|healthz|metrics|(api|labs|q|welcome)/.+)")
ADMIN_ONLY = re.compile(r"/admin/.+")
NO_SUCH_ROW = "987654"


def expected_rule(pattern):
    if PUBLIC.fullmatch(pattern):
        return EVERYONE
    return {"admin"} if ADMIN_ONLY.fullmatch(pattern) else {"admin", "installer"}


def routes(app):
    """(method, pattern, an address that matches it), with signing out last."""
    for rule in sorted(app.url_map.iter_rules(), key=lambda rule: rule.endpoint == "accounts.logout"):
        if rule.endpoint != "static":
            address = re.sub(r"<(?:any\((\w+))?[^>]*>", lambda part: part[1] or NO_SUCH_ROW, rule.rule)
            for method in sorted(rule.methods - {"HEAD", "OPTIONS"}):
                yield method, rule.rule, address


def wrongly_stated(app):
    stated = {
        rule.rule: getattr(app.view_functions[rule.endpoint], "access_rule", ())
        for rule in app.url_map.iter_rules()
        if rule.endpoint != "static"
    }
    return [path for path, rule in stated.items() if (rule if rule == EVERYONE else set(rule)) != expected_rule(path)]


def outcome(response):
    if response.status_code == 302 and response.location.startswith("/login"):
        return "asked to sign in"
    return {403: "forbidden", 500: "failed"}.get(response.status_code, "let in")


def test_every_route_states_the_expected_rule(app):
    assert wrongly_stated(app) == []


def test_a_route_with_no_rule_is_noticed_and_closed_to_all(app):
    app.add_url_rule("/forgotten", "forgotten", lambda: "open")
    assert wrongly_stated(app) == ["/forgotten"]
    assert outcome(app.test_client().get("/forgotten")) == "asked to sign in"
    assert outcome(signed_in(app, "ann@example.org", "admin").get("/forgotten")) == "forbidden"


@pytest.mark.parametrize("role", ["visitor", "installer", "admin"])
def test_each_person_gets_as_far_as_the_rule_says(app, role):
    client = app.test_client() if role == "visitor" else signed_in(app, "ann@example.org", role)
    refusal = "asked to sign in" if role == "visitor" else "forbidden"
    expected, found = {}, {}
    for method, pattern, address in routes(app):
        rule = expected_rule(pattern)
        expected[method, pattern] = "let in" if rule == EVERYONE or role in rule else refusal
        found[method, pattern] = outcome(client.open(address, method=method))
    assert len(found) > 50
    assert found == expected


def test_every_change_made_with_a_cookie_needs_a_csrf_token(app, admin):
    app.config["WTF_CSRF_ENABLED"] = True
    unguarded = [
        pattern
        for method, pattern, address in routes(app)
        if method != "GET"
        and not pattern.startswith(("/api/", "/q/"))  # these act on no cookie
        and "This form is out of date" not in admin.open(address, method=method).text
    ]
    assert unguarded == []
