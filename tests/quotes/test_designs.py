"""From the calculator into a quote, and back."""

import base64
import json
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.quotes.desk import DESIGN, INVERTER, MODULE, Desk, form_values, reduction
from tests.support import GREENSBORO


def link_to(design):
    return "https://solar.example/#d=" + base64.urlsafe_b64encode(json.dumps(design).encode()).decode().rstrip("=")


def to_calculator(desk, quote, option=0):
    address = urlsplit(desk.edit(quote, action="design", option=option).location)
    return json.loads(base64.urlsafe_b64decode(address.fragment[2:] + "==")), dict(parse_qsl(address.query))


def sent_request(desk, quote):
    desk.edit(quote, {"customer-name": "Mari", "lines-0-unit_price": "500"})
    desk.send(quote)
    return desk.record(quote)[0]["request"]


def test_payback_follows_from_the_quoted_price(desk):
    quote = desk.draft()
    desk.edit(quote, reduction(0, "subsidy", "1000"))
    desk.send(quote)
    costs = {"total": 7440, "subsidy": 1000}
    expected = desk.post("/api/v1/estimate", json=DESIGN | {"costs": costs}).json["economics"]
    assert desk.record(quote)[0]["answer"]["economics"] == expected
    assert expected["cash_flow"][0]["cumulative"] == -6440


def test_what_is_simulated_is_what_is_sold(desk):
    quote = desk.draft()
    inverter = desk.add_item("inverter", "Hybrid", INVERTER | {"ac_kw": 2.5, "inputs": 1, "efficiency_percent": 97})
    battery = desk.add_item("battery", "Store", {"capacity_kwh": 4, "power_kw": 2}, cost="800")
    desk.edit(quote, action=f"add:{inverter}")
    desk.edit(quote, {"lines-1-quantity": "2"}, "add-option")
    desk.edit(quote, action=f"add:{battery}", option=1)
    desk.edit(quote, {"lines-2-quantity": "2"}, "add-option", option=1)
    values = form_values(desk.get(f"/quotes/{quote}/edit?option=2").text)
    without_battery = {key: value for key, value in values.items() if not key.startswith("lines-2-")}
    assert desk.post(f"/quotes/{quote}/edit?option=2", data=without_battery).status_code == 303
    assert "3 options at most" in desk.edit(quote, action="add-option", status=422).text
    desk.send(quote)

    plain, stored, removed = desk.record(quote)
    assert (plain["request"]["inverter"]["ac_kw"], plain["request"]["losses"]["inverter_percent"]) == (5, 3)
    assert stored["request"]["battery"] == {"capacity_kwh": 8, "power_kw": 4, "round_trip_percent": 90}
    assert stored["totals"]["total"] == "9920.00"  # (6000 + 2 × 1000) × 1.24
    # Year 13 buys 60 % of the 2,480 battery and 10 % of the other 7,440.
    assert stored["answer"]["economics"]["cash_flow"][13]["investment"] == pytest.approx(-2232)
    assert removed["answer"] == plain["answer"]


def test_a_homeowners_link_opens_as_a_quote_with_the_companys_model(desk):
    design = {"location": GREENSBORO, "currency": "EUR", "period": {"start": "2026-11-01", "end": "2027-02-28"}}
    seen = desk.post("/api/v1/estimate", json=design).json
    page = desk.post("/quotes", data={"link": f" {link_to(design)}\n"}, follow_redirects=True)
    assert "radiation model, Perez" in page.text
    request = sent_request(desk, 1)
    assert (request["model"], request["period"]) == ("perez", None)
    assert request["faces"][0]["modules"] == seen["sizing"]["modules"]

    desk.submit("/company", {"model": "olmo"})
    assert sent_request(desk, desk.start())["model"] == "olmo"


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("https://solar.example/", "not a link to a design"),
        (link_to(DESIGN)[:-30], "cut short"),
        (link_to(DESIGN | {"albedo": 7}), "albedo"),
        (link_to(DESIGN | {"station": 999}), "station is not available"),
    ],
)
def test_a_faulty_link_is_explained(desk, link, words):
    response = desk.post("/quotes", data={"link": link})
    assert (response.status_code, words in response.text, desk.row(1)) == (422, True, None)


def test_prices_in_another_currency_are_never_relabelled(desk):
    quote = desk.start(DESIGN | {"currency": "JPY", "household": {"price_per_kwh": 31}, "costs": {"subsidy": 90_000}})
    assert "The design was in JPY" in desk.get(f"/quotes/{quote}/edit").text
    request = sent_request(desk, quote)
    assert (request["currency"], request["household"]["price_per_kwh"], request["costs"]["subsidy"]) == ("EUR", None, 0)


def test_a_new_company_takes_its_first_designs_currency(app):
    newcomer = Desk(app, company=None)
    assert newcomer.row(newcomer.start({"location": GREENSBORO})).currency == "USD"


def test_a_module_picked_in_the_calculator_keeps_its_name(desk):
    picked = desk.get("/api/v1/catalogue/modules?q=generic+500").json["modules"][0]
    quote = desk.start(DESIGN | {"module": picked["module"]}, module_id=picked["id"])
    assert form_values(desk.get(f"/quotes/{quote}/edit").text)["lines-0-item"] == picked["name"]
    extras = link_to({"module": {"id": picked["id"]}}).split("=")[-1]
    pasted = {"link": f"{link_to(DESIGN | {'module': picked['module']})}&p={extras}"}
    assert form_values(desk.post("/quotes", data=pasted, follow_redirects=True).text)["lines-0-item"] == picked["name"]
    quote = desk.start(DESIGN | {"module": {"power_w": 300}}, module_id=picked["id"])
    assert form_values(desk.get(f"/quotes/{quote}/edit").text)["lines-0-item"] == "300 W solar module"


def test_a_changed_design_keeps_equipment_and_prices_but_no_meter_hours(desk):
    meter = {"hourly_kwh": [0.5] * 8760, "calendar_year": 2025}
    quote = desk.draft(design=DESIGN | {"household": {"meter": meter}})
    desk.edit(quote, action=f"add:{desk.add_item('module', 'Trina 440', MODULE, cost='80')}")
    desk.edit(quote, action=f"add:{desk.add_item('battery', 'Store', {'capacity_kwh': 4}, cost='800')}")
    design, query = to_calculator(desk, quote)
    assert design["household"]["months_kwh"][0] == 372  # 31 × 24 × 0.5
    design["faces"][0]["modules"] = 14
    assert desk.start(design, **query) == quote
    desk.send(quote)
    (option,) = desk.record(quote)
    assert option["totals"]["subtotal"] == "6600.00"  # 14 × 100 + 1000 + 4200
    assert option["request"]["household"]["meter"] is None


def test_another_power_drops_the_old_modules_datasheet(desk):
    quote = desk.draft()
    desk.edit(quote, action=f"add:{desk.add_item('module', 'Trina 440', MODULE, cost='80')}")
    design, query = to_calculator(desk, quote)
    shown = desk.post("/api/v1/estimate", json=design).json["economics"]["system_price"]
    assert shown == pytest.approx(6696, abs=0.03)  # (1200 + 4200) × 1.24, through a price per kWp in cents
    design["module"]["power_w"] = 450
    desk.start(design, **query)
    module = sent_request(desk, quote)["module"]
    assert (module["power_w"], module["voc_v"]) == (450, None)


def test_a_design_from_an_old_tab_goes_into_a_copy(desk):
    quote = desk.draft()
    design, query = to_calculator(desk, quote)
    assert desk.start(design | {"faces": [{"modules": 20}]}, **query) == quote
    copy = desk.start(design | {"faces": [{"modules": 5}]}, **query)
    assert (desk.row(quote).array_kwp, desk.row(copy).array_kwp) == (8.8, 2.2)


def test_standard_items_follow_the_design(desk):
    desk.add_item("other", "Rails", cost="40", per="module", in_every_quote="y")
    desk.add_item("other", "Labour", cost="300", margin_percent="25", per="kwp", in_every_quote="y")
    desk.add_item("other", "Scaffold", cost="500")
    assert desk.row(desk.start()).total == "3362.88"  # (12 × 50 + 5.28 × 400) × 1.24


def test_live_sums_save_nothing(desk):
    quote = desk.draft()
    values = form_values(desk.get(f"/quotes/{quote}/edit").text)
    answer = desk.post(f"/quotes/{quote}/recalculate", data=values | {"lines-0-unit_price": "100"}).json
    assert answer["lines"]["lines-0"] == {"quantity": "12", "amount": "€1,200.00"}
    assert "€6,696.00" in answer["summary"]
    faulty = desk.post(f"/quotes/{quote}/recalculate", data=values | {"lines-1-quantity": "x"}).json
    assert faulty["faults"] == {"lines-1-quantity": "Must be a number."}
    assert desk.row(quote).total == "7440.00"
