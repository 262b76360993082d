"""Numbers as people type them, slips, damaged links, and a server that is slow or away."""

import re

from playwright.sync_api import expect

from tests.page.visitor import TEN_PANELS, enter, estimate_after, field, link_to, messages_of, open_design

# Text, then its value in an ordinary field and in one that holds thousands.
SPELLINGS = [
    ("0,25", 0.25, 0.25),
    ("2,61", 2.61, 2.61),
    (" .5 ", 0.5, 0.5),
    ("0,325", 0.325, 0.325),
    ("−0,35", -0.35, -0.35),
    ("3.500", 3.5, 3500),
    ("3,500", 3.5, 3500),
    ("3 500", 3500, 3500),
    ("3\u202f500,5", 3500.5, 3500.5),
    ("3’500", 3500, 3500),
    ("1.234,5", 1234.5, 1234.5),
    ("1,234.5", 1234.5, 1234.5),
    ("1.234.567", 1234567, 1234567),
    ("1,50,000", 150000, 150000),
    ("", None, None),
]
NOT_NUMBERS = ["abc", "1,2,3", "1.2.3", "12 5", "4 kW", "0x10", "1e999", "Infinity", "-", "1,234,5"]


def test_spellings_of_a_number(page, live_url):
    page.goto(f"{live_url}/login")
    script = """async (texts) => {
        const {parseNumber} = await import("/static/js/lib/numbers.js");
        const told = (value) => (Number.isNaN(value) ? "refused" : value);
        return texts.map((text) => [text, told(parseNumber(text)), told(parseNumber(text, {thousands: true}))]);
    }"""
    expected = [*map(list, SPELLINGS), *([text, "refused", "refused"] for text in NOT_NUMBERS)]
    assert page.evaluate(script, [text for text, *_ in expected]) == expected


def test_slips_are_questioned_beside_their_field(page, live_url):
    open_design(page, live_url)
    estimate_after(page, lambda: enter(page, "Electricity use", "3.500"))
    _, answer = estimate_after(page, lambda: field(page, "Unit of the electricity use").select_option("12"))
    assert round(answer["sizing"]["use_year_kwh"], 6) == 3500
    expect(messages_of(page, "Electricity use")).to_have_text("Read as 3500.")
    estimate_after(page, lambda: enter(page, "Electricity use", "3,5"))
    expect(messages_of(page, "Electricity use")).to_contain_text("unusual for a home")
    _, answer = estimate_after(page, lambda: enter(page, "Electricity use", "3,500"))
    assert round(answer["sizing"]["use_year_kwh"], 6) == 3500

    for text, message in (("0.44", "Did you mean 440?"), ("4400", "Must be at most"), ("<b>4</b>", "Type a number")):
        enter(page, "Panel power", text)
        expect(messages_of(page, "Panel power")).to_contain_text(message)
        expect(field(page, "Panel power")).to_have_attribute("aria-invalid", "true")
        expect(page.locator("#answer")).to_have_attribute("inert", "")
    page.locator("#trouble").get_by_role("button", name="Show me").click()
    expect(field(page, "Panel power")).to_be_focused()

    estimate_after(page, lambda: enter(page, "Panel power", ""))
    expect(page.locator("#trouble")).to_be_hidden()
    expect(page.locator("#answer")).not_to_have_attribute("inert", "")


def test_a_typed_price_keeps_its_currency_across_a_border(page, live_url):
    open_design(page, live_url, TEN_PANELS | {"currency": "local"})
    expect(field(page, "Electricity price")).to_have_attribute("placeholder", re.compile(r"0\.\d+"))
    enter(page, "Electricity price", "0,32")
    expect(field(page, "Currency")).to_have_value("USD")
    _, answer = estimate_after(page, lambda: enter(page, "Latitude", "45.5"))  # Ontario
    assert (answer["assumptions"]["country"], answer["economics"]["currency"]) == ("CA", "USD")

    estimate_after(page, lambda: field(page, "Currency").select_option("SEK"))
    expect(page.locator("#currency-hint")).to_contain_text("now count as SEK")
    expect(page.locator("#f-household-price_per_kwh-unit")).to_have_text("SEK/kWh")


def test_a_slow_answer_never_overwrites_a_newer_one(page, live_url):
    open_design(page, live_url)
    held = []
    page.route("**/api/v1/estimate", lambda route: held.append(route), times=1)
    for tilt in ("10", "20", "0"):
        field(page, "Tilt slider").fill(tilt)
    with page.expect_response(lambda response: '"tilt":0' in (response.request.post_data or "")):
        held[0].continue_()
    expect(page.locator("#month-table tfoot")).to_contain_text(re.compile(r"1,61[5-9]\.\d"))  # level: 1617.4 kWh/m²


def test_an_outage_is_told_and_can_be_retried(page, live_url, console_errors):
    open_design(page, live_url)
    page.route("**/api/v1/estimate", lambda route: route.abort(), times=1)
    field(page, "Tilt slider").fill("10")
    expect(page.locator("#trouble")).to_contain_text("cannot be reached")
    _, answer = estimate_after(page, page.get_by_role("button", name="Try again").click)
    assert answer["faces"][0]["tilt"] == 10
    expect(page.locator("#trouble")).to_be_hidden()
    assert "ERR_FAILED" in console_errors.pop()


def test_damaged_links_are_told_and_break_nothing(page, live_url):
    page.goto(link_to(live_url, TEN_PANELS)[:-9])
    expect(page.get_by_text("This link is damaged")).to_be_visible()
    for design in ([], {"faces": "x"}, {"faces": [None]}, {"location": {"latitude": "1"}}, {"period": {"start": 1}}):
        open_design(page, live_url)
        page.goto(link_to(live_url, design))
        expect(page.get_by_text("This link is damaged")).to_be_visible()

    page.goto(link_to(live_url, TEN_PANELS | {"<b>x</b>": 1}))
    expect(page.locator("#trouble")).to_contain_text("<b>x</b>: There is no such field")
    expect(page.get_by_role("link", name="Start over")).to_be_visible()

    page.goto(link_to(live_url, {"location": {"latitude": 0, "longitude": -30}}))
    expect(page.locator("#place-error")).to_contain_text("sea")
