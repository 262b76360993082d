"""A quote from draft to answer, and its end."""

import csv
import io
from datetime import timedelta

import pytest
from sqlalchemy import delete, select, update

from app.extensions import db
from app.models.base import Base, utc_now
from app.models.quotes import Quote
from app.models.stations import Station
from tests.quotes.desk import DESIGN, Desk, accept, form_values, line


def test_an_unfinished_quote_says_what_it_lacks(app):
    desk = Desk(app, company=None)
    response = desk.act(desk.start(), "send")
    assert response.status_code == 422
    for words in ("company has no name", "customer has no name", "No line has a price"):
        assert words in response.text


def test_a_sent_quote_outlives_its_station_its_prices_and_our_code(app, desk, client, monkeypatch):
    quote = desk.draft(design=DESIGN | {"station": 1})
    draft = desk.draft(design=DESIGN | {"station": 1})
    link = desk.send(quote)

    def seen():
        return client.get(link).data, client.get(f"{link}/quote.pdf").data, desk.record(quote)

    before = seen()
    desk.submit("/company", {"name": "Other", "tax_percent": "5", "model": "olmo", "terms": "New", "currency": "USD"})
    with app.app_context():
        db.session.execute(delete(Station))
        db.session.commit()
    assert "station is not available" in desk.get(f"/quotes/{draft}/edit").text
    monkeypatch.setattr("app.quotes.review.estimate", None)
    monkeypatch.setattr("app.quotes.pdf.typst", None)
    assert seen() == before
    assert desk.get(f"/quotes/{quote}/quote.pdf").data == before[1]
    assert (before[2][0]["answer"]["model"], before[2][0]["answer"]["weather"]["station"]) == ("perez", 1)


def test_a_sent_quote_cannot_be_edited_or_deleted(desk):
    quote = desk.draft()
    values = form_values(desk.get(f"/quotes/{quote}/edit").text) | {"customer-name": "Changed"}
    desk.send(quote)
    assert desk.post(f"/quotes/{quote}/edit", data=values).status_code == 409
    assert desk.post(f"/quotes/{quote}/edit", data=values | {"version": desk.row(quote).version}).status_code == 422
    assert desk.act(quote, "delete").status_code == 422
    assert desk.row(quote).customer_name == "Mari Maasikas"


def test_a_stale_form_keeps_its_entries_and_overwrites_nothing(desk):
    quote = desk.draft()
    old = form_values(desk.get(f"/quotes/{quote}/edit").text)
    desk.edit(quote, {"customer-name": "Newer"})
    response = desk.post(f"/quotes/{quote}/edit", data=old | {"message": "Typed at length"})
    assert (response.status_code, form_values(response.text)["message"]) == (409, "Typed at length")
    assert desk.post(f"/quotes/{quote}/edit", data=form_values(response.text)).status_code == 409
    for action in ("send", "delete"):
        assert desk.act(quote, action, version=old["version"]).status_code == 409
    assert (desk.row(quote).customer_name, desk.row(quote).status) == ("Newer", "draft")


def test_the_customer_accepts_one_option_once(desk, client):
    quote = desk.draft()
    desk.edit(quote, action="add-option")
    desk.edit(quote, line(1, "Installation", "1", "5200"), option=1)
    link = desk.send(quote)
    assert client.post(link, data={"action": "accept", "choice": "1", "name": "Mari"}).status_code == 422
    assert accept(client, link, "2").status_code == 422
    assert accept(client, link, "1").status_code == 303
    assert client.post(link, data={"action": "decline"}).status_code == 422
    row = desk.row(quote)
    assert (row.state, row.accepted_option, row.total, row.answered_by) == ("accepted", 1, "8680.00", "Mari Maasikas")
    assert desk.act(quote, "revise").status_code == 422


def test_a_declined_quote_shows_its_reason(desk, client):
    quote = desk.draft()
    client.post(desk.send(quote), data={"action": "decline", "note": "<b>Too dear</b>"})
    assert desk.row(quote).state == "declined"
    assert "&lt;b&gt;Too dear" in desk.get(f"/quotes/{quote}").text


def test_a_quote_expires_at_midnight_at_the_site(app, desk, client):
    quote = desk.draft(design=DESIGN | {"location": {"latitude": 32.1, "longitude": -110.9}})
    link, row = desk.send(quote), desk.row(quote)
    assert (row.expires_at.date() - row.valid_until, row.expires_at.hour) == (timedelta(days=1), 7)  # Tucson is UTC-7
    assert timedelta(days=30) <= row.expires_at - row.sent_at <= timedelta(days=31)
    with app.app_context():
        db.session.execute(update(Quote).values(expires_at=utc_now()))
        db.session.commit()
    assert accept(client, link).status_code == 422
    assert "expired" in client.get(link).text
    assert row.number in desk.get("/quotes?state=expired").text
    assert row.number not in desk.get("/quotes?state=sent").text


def test_a_revoked_link_is_dead(desk, client):
    quote = desk.draft()
    link = desk.send(quote)
    desk.act(quote, "link", action="revoke")
    desk.act(quote, "link", action="renew")
    for response in (client.get(link), client.get(f"{link}/quote.pdf"), accept(client, link)):
        assert response.status_code == 404
    assert client.get(f"/q/{desk.row(quote).link_token}").headers["Cache-Control"] == "no-store"


def test_a_sent_revision_replaces_the_one_before(desk, client):
    first = desk.draft()
    old_link = desk.send(first)
    second = desk.revise(first)
    assert desk.revise(first) == second
    assert (desk.row(second).label, desk.row(first).state) == (f"{desk.row(first).number} rev. 2", "sent")
    new_link = desk.send(second)
    assert (accept(client, old_link).status_code, accept(client, new_link).status_code) == (422, 303)
    assert (desk.row(first).state, desk.row(second).state) == ("replaced", "accepted")


def test_a_revision_is_not_sent_over_an_acceptance(desk):
    first = desk.draft()
    desk.send(first)
    second = desk.revise(first)
    desk.act(first, "answer", choice="0")
    assert desk.act(second, "send").status_code == 422
    assert (desk.row(first).state, desk.row(second).state) == ("accepted", "draft")


def test_numbering_follows_the_profile_and_never_repeats(desk):
    desk.submit("/company", {"number_prefix": "P/{year}/", "restart_at": "41"})
    first = desk.start()
    desk.submit("/company", {"restart_at": "41"})
    desk.act(first, "duplicate")
    assert [desk.row(row).number for row in (1, 2)] == [f"P/{utc_now().year}/{count}" for count in ("0041", "0042")]


def test_search_and_export_on_each_database(app_on_each_database):
    desk = Desk(app_on_each_database)
    desk.draft("Jüri Õunapuu 🌞")
    desk.send(desk.draft("=SUM(A1) Щербаков"))
    for query, found in (("ounapuu JURI", "Jüri"), ("щерб", "Щербаков"), ("-0002", "Щербаков")):
        page = desk.get("/quotes", query_string={"q": query}).text
        assert [name for name in ("Jüri", "Щербаков") if name in page] == [found]
    newest, oldest = csv.DictReader(io.StringIO(desk.get("/quotes.csv").data.decode("utf-8-sig")))
    assert (newest["customer"], newest["state"], newest["total"]) == ("'=SUM(A1) Щербаков", "sent", "7440.00")
    assert oldest["customer"] == "Jüri Õunapuu 🌞"


@pytest.mark.parametrize("page", ["0", "x", "9" * 30])
def test_any_page_number_gives_a_page(desk, page):
    desk.draft()
    assert "Mari Maasikas" in desk.get(f"/quotes?page={page}").text


def test_erasure_leaves_no_trace_in_any_table(app, desk, client):
    quote, bystander = desk.draft("Zelda Quux"), desk.draft("Someone Else")
    desk.edit(quote, {"customer-email": "quux@example.org", "site_address": "Quux Lane 1", "message": "Dear Quux"})
    link = desk.send(quote)
    client.post(link, data={"action": "decline", "name": "Z. Quux", "note": "Quux says no"})
    desk.revise(quote)
    desk.act(quote, "duplicate")
    offered = desk.get(f"/quotes/{quote}/erase").text
    assert (offered.count('name="quote"'), "Someone Else" in offered) == (2, False)
    desk.post(f"/quotes/{quote}/erase", data={"quote": [quote, 4, bystander]})

    with app.app_context():
        tables = [table for table in Base.metadata.sorted_tables if not table.name.startswith(("station", "equipment"))]
        stored = repr([list(map(tuple, db.session.execute(select(table)))) for table in tables])
    assert "quux" not in stored.lower()
    assert stored.count('"latitude"') == 1  # the bystander's
    assert (client.get(link).status_code, desk.get(f"/quotes/{quote}/quote.pdf").status_code) == (404, 410)
    assert (desk.row(quote).total, desk.row(bystander).customer_name) == ("7440.00", "Someone Else")
    assert desk.get("/quotes").text.count("Erased") == 3
