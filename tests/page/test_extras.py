"""What lies under "More options" and in the further results, in Chromium."""

import json
import re
from datetime import date, timedelta
from urllib.parse import parse_qs

import pytest
from playwright.sync_api import expect

from tests.browser import serious_axe_findings
from tests.page.visitor import (
    TEN_PANELS,
    chart_series,
    design_in,
    enter,
    estimate_after,
    field,
    figure,
    link_to,
    number_in,
    open_design,
    open_options,
)
from tests.people import sign_in_page
from tests.support import shared


def click(page, name):
    return page.get_by_role("button", name=name, exact=True).click


def test_faces_shade_and_ground(page, live_url):
    open_design(page, live_url)
    open_options(page, "roof", "Size and faces")
    field(page, "Width").fill("5,5")
    enter(page, "Length", "2,7")
    expect(page.get_by_text(re.compile(r"Room for 4\spanels"))).to_be_visible()
    expect(page.locator("#cautions")).to_contain_text("of these 10 panels fit")

    estimate_after(page, click(page, "Add a face"))
    request, _ = estimate_after(page, lambda: enter(page, "Direction (azimuth)", "270"))
    assert request["faces"] == [{"modules": 10, "width_m": 5.5, "length_m": 2.7}, {"azimuth": 270}]
    expect(page.locator("#roof-tabs")).to_have_text("Face 1: southFace 2: west")
    estimate_after(page, click(page, "Remove face 1"))
    expect(field(page, "Direction (azimuth)")).to_have_value("270")

    page.get_by_role("button", name="Draw it on the map").click()
    for x, y in ((300, 200), (360, 200), (360, 240), (300, 240)):
        page.locator("#map").click(position={"x": x, "y": y})
    request, answer = estimate_after(page, click(page, "Use this face"))
    assert request["faces"][0]["ground_area_m2"] > 0
    assert answer["faces"][0]["modules_that_fit"] is not None

    open_options(page, "roof", "Shade")
    assert len(chart_series(page, "horizon-chart")) == 4
    pixel = """([azimuth, height]) => {
        const {x, y} = Chart.getChart("horizon-chart").scales;
        return {x: x.getPixelForValue(azimuth), y: y.getPixelForValue(height)};
    }"""
    page.locator("#horizon-chart").hover(position=page.evaluate(pixel, [90, 30]))
    page.mouse.down()
    page.locator("#horizon-chart").hover(position=page.evaluate(pixel, [180, 30]))
    page.mouse.up()
    expect(field(page, "Skyline heights in degrees")).to_have_value(" ".join(["0"] * 12 + ["30"] * 13 + ["0"] * 23))
    expect(page.locator("#shade-loss")).to_contain_text("Shade takes")

    horizon_file = page.get_by_label("Load a PVGIS horizon file")
    horizon_file.set_input_files({"name": "h.txt", "mimeType": "text/plain", "buffer": b"5\n95\n5\n5"})
    expect(page.locator("#horizon-error")).to_contain_text("95°")
    horizon_file.set_input_files(shared("providers/pvgis/printhorizon_45n_8e.json"))
    expect(field(page, "Skyline heights in degrees")).to_have_value(re.compile(r"^1.1 0.8 1.1 "))
    expect(page.locator("#horizon-error")).to_be_hidden()
    click(page, "Add a tree or building")()
    expect(field(page, "Direction from the roof")).to_be_focused()

    open_options(page, "roof", "Ground, snow and dirt")
    field(page, "Ground around the house").select_option(label="Fresh snow")
    expect(field(page, "Albedo")).to_have_value("0.85")
    page.get_by_label("Snow covers the panels").check()
    enter(page, "January snow loss in percent", "100")
    expect(page.locator("#month-table tbody td").first).to_have_text("0")


def test_battery_tariff_loan_and_advice(page, live_url):
    open_design(page, live_url, TEN_PANELS | {"household": {"price_per_kwh": 0.4}, "costs": {"per_kwp": 1200}})
    open_options(page, "panels", "Battery")
    _, answer = estimate_after(page, lambda: enter(page, "Usable capacity", "7,5"))
    assert number_in(figure(page, "flow-figures", "From the battery")) == round(answer["flows"]["battery_out_kwh"])
    assert "Into the battery" in chart_series(page, "summer-chart")

    open_options(page, "panels", "Tariff")
    estimate_after(page, click(page, "Add a time-of-use price"))
    request, _ = estimate_after(page, field(page, "Jan").uncheck)
    assert request["tariff"]["periods"] == [
        {"start_hour": 22, "end_hour": 7, "price_per_kwh": 0.4, "months": list(range(2, 13))}
    ]

    open_options(page, "panels", "The years ahead")
    _, answer = estimate_after(page, page.get_by_label("Pay with a loan").check)
    page.get_by_text("Year by year").click()
    expect(page.locator("#cash-table thead")).to_contain_text("Loan")
    totals = [year["cumulative"] for year in answer["economics"]["cash_flow"]]
    assert chart_series(page, "cash-chart")["Running total"] == totals

    with page.expect_response("**/api/v1/advice") as response:
        click(page, "Find my best system")()
    best = response.value.json()["best"]
    assert chart_series(page, "advice-chart")["Best"][0]["y"] == best["npv"]
    _, answer = estimate_after(page, click(page, "Use this system"))
    assert answer["economics"]["npv"] == pytest.approx(best["npv"])
    expect(page.locator("#advice-result")).to_be_visible()

    estimate_after(page, lambda: enter(page, "Electricity price", "0.05"))
    expect(page.locator("#advice-result")).to_be_hidden()
    click(page, "Find my best system")()
    expect(page.locator("#advice-message")).to_contain_text("no panels")


def test_every_section_opens_on_a_small_phone_without_faults(page, live_url):
    page.set_viewport_size({"width": 360, "height": 740})
    parts = {
        "faces": [{}, {"azimuth": 90}],
        "horizon": {"obstacles": [{"azimuth": 135, "height_m": 6, "distance_m": 15, "width_m": 8}]},
        "tariff": {"periods": [{"price_per_kwh": 0.1}]},
        "household": {"months_kwh": [300] * 12},
        "finance": {"loan": {}},
    }
    open_design(page, live_url, TEN_PANELS | parts)
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    expect(page.locator("#worked-steps")).to_contain_text("12 × 300 / 365")
    expect(page.locator("#tracker-figures")).to_contain_text("Two-axis tracker")
    first, *steps, last = map(number_in, page.locator("#loss-table td:last-child").all())
    assert first + sum(steps) == pytest.approx(last, abs=len(steps) / 2 + 1)

    battery = figure(page, "off-grid-figures", "Battery")
    three_days_kwh = number_in(battery)
    enter(page, "Days without sun to bridge", "6")
    expect(battery).not_to_contain_text(str(three_days_kwh))
    assert number_in(battery) == pytest.approx(2 * three_days_kwh, abs=0.2)

    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert serious_axe_findings(page) == []

    field(page, "Worst day from").select_option("fourier")
    expect(page.locator("#f-off_grid-source-messages")).not_to_be_empty()
    expect(page.locator("#off-grid-result")).to_be_hidden()


def test_a_meter_file_is_used_but_stays_out_of_the_link(page, live_url):
    open_design(page, live_url)
    open_options(page, "panels", "Household")
    days = [date(2025, 1, 1) + timedelta(days) for days in range(365)]
    rows = "".join(f"{day}T{hour:02}:00-05:00,0.5\n" for day in days for hour in range(24))
    upload = {"name": "<b>use</b>.csv", "mimeType": "text/csv", "buffer": f"start,reading\n{rows}".encode()}
    page.get_by_label("Load a meter file").set_input_files(upload)
    page.locator("#meter-reply").select_option(
        label=re.search(r".*\bkWh.*", page.locator("select#meter-reply").inner_text())[0]
    )
    _, answer = estimate_after(page, click(page, "Read it this way"))
    assert (answer["flows"]["profile"], answer["sizing"]["use_year_kwh"]) == ("meter", pytest.approx(4380))
    expect(page.locator("#meter-status")).to_contain_text("<b>use</b>.csv holds 4,380")
    expect(field(page, "Electricity use")).to_be_disabled()

    click(page, "Copy link")()
    link = page.url
    assert design_in(link) == TEN_PANELS | {"household": {}}
    assert page.evaluate("localStorage.length + sessionStorage.length") == 0

    request, _ = estimate_after(page, click(page, "Keep only its monthly totals"))
    assert request["household"]["months_kwh"][:2] == [372, 336]

    page.goto("about:blank")
    page.goto(link)
    expect(page.locator("#cautions")).to_contain_text("made with a meter file")


def test_an_installer_takes_a_catalogue_panel_into_a_quote(page, app, live_url):
    open_design(page, live_url)
    expect(page.get_by_role("button", name="Make a quote")).to_have_count(0)

    sign_in_page(page, app, live_url, "fitter@example.org", "installer")
    request, _ = estimate_after(page, page.locator("#map").click)
    assert request["model"] == "perez"

    page.get_by_text("Pick a panel from the catalogue").click()
    field(page, "Maker or model").fill("kyocera 175")
    request, _ = estimate_after(page, page.locator("#catalogue-matches").get_by_text("Kyocera").first.click)
    assert request["module"]["power_w"] == pytest.approx(175, abs=1)
    open_options(page, "panels", "Calculation")
    estimate_after(page, lambda: field(page, "Power model").select_option("diode"))
    lab = page.locator("#module-lab").get_attribute("href")

    with page.expect_request(lambda request: "design=" in (request.post_data or "")) as posted:
        click(page, "Make a quote")()
    form = parse_qs(posted.value.post_data)
    assert json.loads(form["design"][0])["power_model"] == "diode"
    assert lab.endswith(f"?module={form['module_id'][0]}")
    page.wait_for_url(re.compile("/quotes/"))
    assert posted.value.response().status in (302, 303)


def test_a_link_keeps_what_the_page_has_no_control_for(page, live_url):
    face = {"mount": "one_axis", "ground_coverage": 0.4, "modules": 10}
    page.goto(link_to(live_url, {"location": TEN_PANELS["location"], "faces": [face], "period": None}))
    expect(page.locator("#sentence")).to_be_visible()
    request, _ = estimate_after(page, lambda: enter(page, "Inverter loss", "3"))
    assert request["faces"] == [face]
    assert "currency" not in request


@pytest.mark.parametrize("width", [1440, 390])
def test_nothing_moves_when_the_heat_map_arrives(page, live_url, width):
    page.set_viewport_size({"width": width, "height": 900})
    held = []
    page.route("**/api/v1/planes", lambda route: held.append(route))
    open_design(page, live_url)
    below = page.locator("#roof details.options")
    below.scroll_into_view_if_needed()
    before = below.evaluate("fold => fold.offsetTop")
    while not held:
        page.wait_for_timeout(25)
    held[0].continue_()
    expect(page.locator(".heat-directions")).to_contain_text("south", ignore_case=True)
    assert below.evaluate("fold => fold.offsetTop") == before
