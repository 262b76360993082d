"""The homeowner's way through the page, in Chromium."""

import csv
import re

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
    messages_of,
    number_in,
    open_design,
    open_options,
)

# Olmo's model for Greensboro on a plane tilted 35° to the south, from the design's check values.
GREENSBORO_MONTHS_KWH_M2 = [120.2, 125.0, 167.4, 177.1, 170.0, 171.7, 177.8, 181.0, 161.1, 155.8, 113.9, 116.2]


def column(page, index):
    return [
        float(text.replace(",", ""))
        for text in page.locator(f"#month-table tbody td:nth-of-type({index})").all_inner_texts()
    ]


def test_five_steps_from_one_click_to_the_monthly_table(page, make_app, serve):
    app = make_app(map_latitude=36.1, map_longitude=-79.95, url_prefix="/solar")
    url = serve(app)
    page.goto(f"{url}/solar/")
    page.get_by_role("link", name="Find my roof").click()
    expect(page.get_by_role("heading", name="Where and when")).to_be_focused()
    assert serious_axe_findings(page) == []

    estimate_after(page, page.locator("#map").click)
    expect(page.locator("#weather-note")).to_contain_text("Greensboro")
    assert column(page, 3) == pytest.approx(GREENSBORO_MONTHS_KWH_M2, rel=0.003)
    # 1.12 × 4800 kWh / (0.44 kW × 1837.2 kWh/m²) = 6.65
    expect(page.locator("#sentence")).to_contain_text(re.compile(r"7\spanels would make"))

    estimate_after(page, lambda: field(page, "Tilt slider").fill("90"))
    expect(field(page, "Tilt")).to_have_value("90")
    assert number_in(figure(page, "plane-figures", "Sunlight on this roof")) == pytest.approx(1199.8, rel=0.003)

    request, answer = estimate_after(page, lambda: enter(page, "Electricity price", "0,25"))
    assert request["household"] == {"price_per_kwh": 0.25}
    expect(page.locator("#sizing-facts")).to_contain_text("$12,000")  # 10 × 4800 kWh × 0.25

    assert chart_series(page, "month-chart")["Solar energy"] == [month["energy_kwh"] for month in answer["months"]]
    assert serious_axe_findings(page) == []

    with page.expect_download() as download:
        page.get_by_role("button", name="Monthly CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text(encoding="utf-8-sig").splitlines()))
    assert [rows[0]["Month"], rows[-1]["Month"], len(rows)] == ["January", "Year", 13]
    assert float(rows[-1]["Sun on the panels (kWh/m²)"]) == pytest.approx(1199.8, rel=0.003)
    with page.expect_download() as download:
        page.get_by_role("button", name="Hourly CSV").click()
    assert len(download.value.path().read_text().splitlines()) == 8761

    page.get_by_role("button", name="Copy link").click()
    assert design_in(page.url)["faces"] == [{"tilt": 90}]
    sentence = page.locator("#sentence").inner_text()
    page.reload()
    expect(page.locator("#sentence")).to_have_text(sentence)
    expect(field(page, "Electricity price")).to_have_value("0.25")


def test_heat_map_compass_and_best_plane_turn_the_roof(page, live_url):
    open_design(page, live_url)
    heat_map = page.locator(".heat-field")
    heat_map.scroll_into_view_if_needed()
    expect(page.locator(".heat-directions")).to_have_text("northeastsouthwestnorth")
    box = heat_map.bounding_box()
    request, _ = estimate_after(page, lambda: heat_map.click(position={"x": box["width"] / 4, "y": box["height"] / 3}))
    assert request["faces"][0] == pytest.approx({"modules": 10, "tilt": 60, "azimuth": 90}, abs=1)
    expect(page.locator(".drawings")).to_contain_text("Facing east")

    compass = page.locator(".compass")
    box = compass.bounding_box()
    estimate_after(page, lambda: compass.click(position={"x": box["width"] / 2, "y": 10}))
    expect(messages_of(page, "Direction (azimuth)")).to_contain_text("looks away from the sun")

    estimate_after(page, page.get_by_role("button", name="Use the best plane").click)
    expect(page.locator("#plane-figures")).to_contain_text(re.compile(r"100\s% of the best"))
    expect(page.get_by_role("link", name="Open this place in the sky lab")).to_have_attribute(
        "href", re.compile(rf"latitude=36.1&longitude=-79.95&tilt={field(page, 'Tilt').input_value()}&")
    )

    estimate_after(page, lambda: page.goto(link_to(live_url, {"location": {"latitude": -33.87, "longitude": 151.21}})))
    expect(field(page, "Direction (azimuth)")).to_have_value("0")
    expect(page.locator(".heat-directions")).to_have_text("southwestnortheastsouth")


def test_one_day_shows_its_hours_before_a_clear_sky(page, live_url):
    open_design(page, live_url)
    request, answer = estimate_after(page, page.get_by_label("One day").check)
    assert request["period"]["start"] == request["period"]["end"]
    expect(page.locator("#day-caption")).to_contain_text("21 June")
    clear_sky = chart_series(page, "day-chart")["With a clear sky"]
    assert [point["y"] for point in clear_sky] == answer["hours"]["clear_sky_w_m2"]

    estimate_after(page, page.get_by_label("A period").check)
    field(page, "To").fill("2001-01-01")
    expect(page.locator("#period .messages")).to_have_text("The period ends before it starts.")
    field(page, "From").fill("2000-12-30")
    expect(page.locator("#month-table tfoot")).to_contain_text("30 December to 1 January")


def test_classic_preset_gives_the_bare_chain_and_can_be_undone(page, live_url):
    open_design(page, live_url, TEN_PANELS | {"model": "perez", "losses": {"system_percent": 9}})
    open_options(page, "panels", "Calculation")
    _, answer = estimate_after(page, page.get_by_label("Classic calculation").check)
    assert answer["year"]["poa_kwh_m2"] == pytest.approx(1851.6, rel=0.003)
    assert [step["code"] for step in answer["losses"] if round(step["kwh"], 6)] == ["level", "tilt", "heat", "inverter"]
    expect(page.locator("#cautions")).to_contain_text("classic calculation leaves out")

    request, _ = estimate_after(page, page.get_by_label("Classic calculation").uncheck)
    assert (request["model"], request["losses"]) == ("perez", {"system_percent": 9})


def test_the_printed_report_has_the_design_and_its_charts_but_no_form(page, live_url):
    open_design(page, live_url)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#design-facts")).to_contain_text(re.compile(r"10\spanels, tilt 35°, facing south"))
    expect(page.locator("#loss-table")).to_be_visible()
    expect(page.locator("input:visible, button:visible")).to_have_count(0)
    assert page.evaluate("Boolean(Chart.getChart('cash-chart'))")
