"""An installer at work, through the same forms that a browser posts."""

import io
import json
import re
import subprocess
from html.parser import HTMLParser
from shutil import which

from app.extensions import db
from app.models.quotes import Quote
from tests.people import signed_in
from tests.support import GREENSBORO, absent

DESIGN = {
    "location": GREENSBORO,
    "model": "perez",
    "currency": "EUR",
    "faces": [{"tilt": 30, "azimuth": 180, "modules": 12}],
    "household": {"monthly_kwh": 400, "price_per_kwh": 0.25},
}
# The worked case of practice.md.
MODULE = {
    "power_w": 440,
    "voc_v": 52.2,
    "isc_a": 10.67,
    "vmp_v": 44.0,
    "imp_a": 10.01,
    "voc_coefficient_percent": -0.24,
    "temp_coefficient_percent": -0.30,
}
INVERTER = {"max_v": 600, "mppt_min_v": 160, "mppt_max_v": 520, "max_isc_a": 20, "max_imp_a": 16}


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._open, self._in_template = {}, None, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self._in_template |= tag == "template"
        if self._in_template:
            return
        if tag == "input" and "name" in given and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio") or "checked" in given:
                self.values[given["name"]] = given.get("value", "")
        elif tag in ("select", "textarea"):
            self._open = (tag, given["name"])
        elif tag == "option" and ("selected" in given or self._open[1] not in self.values):
            self.values[self._open[1]] = given["value"]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = data.removeprefix("\r\n")
            self._open = None


def form_values(html):
    """What a browser would post from the page as it stands."""
    controls = _Controls()
    controls.feed(html)
    return controls.values


def pdf_text(pdf):
    if not which("pdftotext"):
        absent("pdftotext")
    return subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()


def line(number, item, quantity, price, cost=""):
    values = {
        "kind": "other",
        "item": item,
        "quantity": quantity,
        "per": "each",
        "unit_price": price,
        "unit_cost": cost,
    }
    return {f"lines-{number}-{key}": value for key, value in values.items()}


def reduction(number, kind, value, item=""):
    return {f"reductions-{number}-{key}": given for key, given in {"kind": kind, "value": value, "item": item}.items()}


class Desk:
    def __init__(self, app, email="ann@example.org", company="Päike OÜ", role="installer"):
        self.app, self.client = app, signed_in(app, email, role)
        self.get, self.post = self.client.get, self.client.post
        if company:
            self.submit("/company", {"name": company, "tax_percent": "24"})

    def submit(self, path, changes, status=303):
        response = self.post(path, data=form_values(self.get(path).text) | changes)
        assert response.status_code == status, re.findall(r'class="[^"]*error"[^>]*>([^<]+)', response.text)
        return response

    def upload(self, name, data):
        return self.post("/company/catalogue", data={"file": (io.BytesIO(data), name)}, follow_redirects=True)

    def find(self, query):
        return self.get("/company/catalogue/search", query_string={"q": query}).json["items"]

    def add_item(self, kind, name, specs=(), **values):
        specs = {f"specs-{key}": value for key, value in dict(specs).items()}
        self.submit(f"/company/catalogue/new/{kind}", {"name": name, **values, **specs})
        return self.find(name)[0]["id"]

    def start(self, design=DESIGN, **fields):
        response = self.post("/quotes/from-design", data={"design": json.dumps(design), **fields})
        assert response.status_code == 303, response.text
        return int(re.search(r"/quotes/(\d+)/edit", response.location)[1])

    def edit(self, quote_id, changes=(), action="save", option=0, status=303):
        return self.submit(f"/quotes/{quote_id}/edit?option={option}", {**dict(changes), "action": action}, status)

    def draft(self, customer="Mari Maasikas", design=DESIGN):
        """12 modules at 150 (cost 97.31) and 4,200 of work (cost 2,468.13): 7,440.00 with 24 % tax."""
        quote_id = self.start(design)
        prices = {"lines-0-unit_price": "150", "lines-0-unit_cost": "97.31"}
        self.edit(quote_id, {"customer-name": customer, **prices, **line(1, "Installation", "1", "4200", "2468.13")})
        return quote_id

    def act(self, quote_id, action, /, **fields):
        return self.post(f"/quotes/{quote_id}/{action}", data={"version": self.row(quote_id).version, **fields})

    def send(self, quote_id):
        """Gives the customer's link."""
        response = self.act(quote_id, "send")
        assert response.status_code == 303, response.text
        return re.search(r"/q/\w+", self.get(response.location).text)[0]

    def revise(self, quote_id):
        return int(re.search(r"\d+", self.act(quote_id, "revise").location)[0])

    def row(self, quote_id):
        with self.app.app_context():
            return db.session.get(Quote, quote_id)

    def record(self, quote_id):
        return self.get(f"/quotes/{quote_id}/record.json").json["options"]


def accept(customer, link, choice="0"):
    return customer.post(link, data={"action": "accept", "choice": choice, "name": "Mari Maasikas", "agreed": "y"})
