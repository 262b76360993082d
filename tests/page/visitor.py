"""Driving the calculator as a visitor does."""

import base64
import json
import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.support import GREENSBORO

TEN_PANELS = {"location": GREENSBORO, "currency": "USD", "faces": [{"modules": 10}]}


def link_to(url, design):
    return f"{url}/#d={base64.urlsafe_b64encode(json.dumps(design).encode()).decode().rstrip('=')}"


def design_in(link):
    return json.loads(base64.urlsafe_b64decode(parse_qs(urlsplit(link).fragment)["d"][0] + "=="))


def open_design(page, url, design=TEN_PANELS):
    page.goto(link_to(url, design))
    expect(page.locator("#sentence")).to_be_visible()


def open_options(page, step, title):
    options = page.locator(f"#{step} details.options")
    if options.get_attribute("open") is None:
        options.get_by_text("More options", exact=True).click()
    options.locator("summary", has=page.get_by_role("heading", name=title)).click()


def field(page, label):
    return page.get_by_label(label, exact=True).locator("visible=true")


def enter(page, label, text):
    field(page, label).fill(text)
    field(page, label).blur()


def messages_of(page, label):
    return page.locator(".field", has=field(page, label)).locator(".messages")


def estimate_after(page, action):
    """The request that the action causes, and its answer, once the page shows it."""
    expect(page.locator("#results")).not_to_have_attribute("aria-busy", "true")  # with an earlier change
    with page.expect_response("**/api/v1/estimate") as response:
        action()
    assert response.value.ok, response.value.text()
    answer = response.value.json()
    expect(page.locator("#glance")).to_contain_text(f"{answer['year']['energy_kwh']:,.0f} kWh")
    return response.value.request.post_data_json, answer


def figure(page, list_id, label):
    return page.locator(f"#{list_id} > div", has=page.locator("dt", has_text=label)).locator("dd").first


def number_in(locator):
    return float(re.search(r"-?[\d,]*\.?\d+", locator.inner_text().replace("−", "-"))[0].replace(",", ""))


def chart_series(page, canvas_id):
    """{label: data} of a chart, which is drawn only once it is in sight."""
    canvas = page.locator(f"#{canvas_id}")
    canvas.scroll_into_view_if_needed()
    expect(canvas.locator("..")).not_to_have_attribute("aria-busy", "true")
    script = "id => window.Chart.getChart(id)?.data.datasets.map(({label, data}) => [label, data])"
    for _ in range(200):
        if datasets := page.evaluate(script, canvas_id):
            return dict(datasets)
        page.wait_for_timeout(25)
    raise AssertionError(f"{canvas_id} was not drawn")
