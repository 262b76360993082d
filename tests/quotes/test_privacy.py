"""What one company, or a customer, can see of another's."""

import io
import re

import pytest
from PIL import Image
from sqlalchemy import select

from app.extensions import db
from app.models.base import Base
from tests.quotes.desk import DESIGN, MODULE, Desk, accept, form_values, pdf_text

SECRETS = ("Päike", "Maasikas", "Secret", "97.31", "2468.13", "2,468.13", "ann@example.org")
TABLES = ("company", "company_member", "company_invitation", "equipment", "quote", "quote_document")


def png():
    data = io.BytesIO()
    Image.new("RGB", (30, 10), "red").save(data, "PNG")
    return io.BytesIO(data.getvalue()), "logo.png"


@pytest.fixture
def ids(app, desk):
    """Ann's company with one of everything; the values for each kind of id in a route."""
    desk.submit("/company", {"logo": png()})
    desk.submit("/company/team", {"email": "carl@example.org"})
    desk.submit("/company/team", {"email": "dora@example.org"})
    Desk(app, "dora@example.org", None).post("/company/invitations/2/join")
    item = desk.add_item("module", "Secret module", MODULE, cost="97.31")
    draft, sent = desk.draft(), desk.draft()
    desk.send(sent)
    return {
        "quote_id": [draft, sent],
        "item_id": [item],
        "invitation_id": [1],
        "member_id": [1, 2, 3],
        "kind": ["module"],
    }


def stored(app):
    queries = {name: select(Base.metadata.tables[name]) for name in TABLES}
    queries["equipment"] = queries["equipment"].filter_by(source="own")
    with app.app_context():
        return {(name, tuple(row)) for name, query in queries.items() for row in db.session.execute(query)}


def every_request(app, ids):
    """Read from the routing table, so that a new route is covered without being listed."""
    for rule in app.url_map.iter_rules():
        if rule.endpoint.startswith(("quotes.", "company.")) and "token" not in rule.arguments:
            for values in [{name: value} for name in rule.arguments for value in ids[name]] or [{}]:
                for method in rule.methods & {"GET", "POST"}:
                    yield method, app.url_map.bind("").build(rule.endpoint, values), values.keys() - {"kind"}


@pytest.mark.parametrize("role", ["installer", "admin"])
def test_no_route_reads_or_changes_another_company(app, desk, ids, role):
    form = form_values(desk.get("/quotes/1/edit").text) | {"customer-name": "Overwritten", "choice": "0", "quote": 1}
    form = {key: value for key, value in form.items() if not key.startswith("lines")}
    before = stored(app)
    other = Desk(app, "bob@example.org", "Rival", role)
    requests = list(every_request(app, ids))
    assert len(requests) > 45
    for method, path, names_a_row in requests:
        response = other.client.open(path, method=method, data=form, query_string={"like": ids["item_id"][0]})
        assert response.status_code == 404 if names_a_row else response.status_code < 500, path
        assert not any(secret.encode() in response.data for secret in SECRETS), path
    assert other.get("/company/logo.png").status_code == 404
    assert desk.get("/company/logo.png").mimetype == "image/png"
    assert before <= stored(app)


def test_a_visitor_is_sent_to_sign_in_by_every_route(app, client, ids):
    for method, path, _ in every_request(app, ids):
        assert "/login" in client.open(path, method=method).location, path


def test_ids_inside_forms_and_queries_reach_nothing_either(app, desk, client, ids):
    (item,), key = ids["item_id"], re.search(r"option=(\d+)", desk.edit(1, action="design").location)[1]
    before = stored(app)
    other = Desk(app, "bob@example.org", "Rival")
    own = other.start(DESIGN | {"module": MODULE}, quote=1, option=key, module_id=item)
    pages = [
        other.get(f"/quotes/{own}/edit"),
        other.edit(own, action=f"add:{item}", status=422),
        other.upload("list.csv", b"name,cost\nOther,1\n"),
    ]
    assert not any(secret in page.text for page in pages for secret in SECRETS)
    assert other.find("secret") == client.get("/api/v1/catalogue/modules?q=secret").json["modules"] == []
    assert client.get(f"/api/v1/catalogue/modules/{item}").status_code == 404

    other.upload("list.csv", b"name,cost\nSecret module,1\n")
    other.edit(own, {"customer-name": "Mari Maasikas"})
    other.post(f"/quotes/{own}/erase", data={"quote": [own, *ids["quote_id"]]})
    assert before <= stored(app)


def test_the_customer_never_sees_cost_or_margin(desk, client):
    quote = desk.draft()
    link = desk.send(quote)
    seen = client.get(link).text + pdf_text(client.get(f"{link}/quote.pdf").data)
    seen += accept(client, link).text + client.get(link).text
    seen = re.sub(r"<svg.*?</svg>", "", seen).replace(",", "")
    assert "7440.00" in seen
    # Unit costs, 12 × 97.31, their sum, and the margin of 6000 less that.
    for hidden in ("97.31", "2468.13", "1167.72", "3635.85", "2364.15", "argin"):
        assert hidden not in seen
    assert "margin €2,364.15" in desk.get(f"/quotes/{quote}").text


def test_colleagues_share_everything_until_one_is_removed(app, desk):
    quote = desk.draft()
    carl = Desk(app, "carl@example.org", "Carl Alone")
    own = carl.draft("Carl's Customer")
    desk.submit("/company/team", {"email": "Carl@Example.org"})
    assert carl.get(f"/quotes/{quote}").status_code == 404
    carl.post("/company/invitations/1/join")
    carl.edit(quote, {"customer-name": "By Carl"})
    assert (desk.row(quote).customer_name, desk.get(f"/quotes/{own}").status_code) == ("By Carl", 404)
    assert carl.post("/company/team/1/remove").status_code == 404  # the founder

    desk.post(re.search(r"/company/team/\d+/remove", desk.get("/company/team").text)[0])
    assert carl.get(f"/quotes/{quote}").status_code == 404
    carl.post(re.search(r"/company/invitations/\d+/join", carl.get("/quotes").text)[0])
    assert carl.get(f"/quotes/{own}").status_code == 200
