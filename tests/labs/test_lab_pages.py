from playwright.sync_api import expect

from tests.browser import serious_axe_findings

CURVE = {"name": "curve.csv", "mimeType": "text/csv", "buffer": b"V;I\n0;8,09\n23,6;7,42\n29,2;0\n"}


def fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 800})
    expect(page.locator("html")).to_have_js_property("scrollWidth", 360)
    return serious_axe_findings(page) == []


def test_the_module_lab_follows_its_controls(page, live_url):
    page.goto(f"{live_url}/labs/module")
    figures = page.locator("#curves-figures")
    expect(figures).to_contain_text("175.1 W")
    page.get_by_label("A table of points").set_input_files(CURVE)
    expect(page.locator("#measured-table")).to_contain_text("Current at 3 points")

    page.get_by_role("button", name="Clear the shade").click()
    expect(page.locator("#shade-figures")).to_contain_text("0 % lost, 1 peak")
    page.get_by_role("button", name="Cell 1", exact=True).press("ArrowDown")
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Cell 2", exact=True)).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#shade-figures")).not_to_contain_text("0 % lost")

    page.get_by_label("Peak voltage").fill("30,5")
    expect(page.locator("#vmp_v-error")).to_contain_text("Vmp (30.5 V) must be below Voc")
    page.get_by_label("Peak voltage").fill("23,6")
    page.get_by_label("In series", exact=True).fill("2")
    page.get_by_label("Cell temperature").fill("65")
    expect(figures).to_contain_text("49.68 V")  # 2 × (29.2 − 40 × 0.109)
    page.wait_for_url("**/*cell_temp_c=65*")
    page.reload()
    expect(figures).to_contain_text("49.68 V")
    assert fits_a_phone(page)


def test_the_module_lab_takes_the_calculators_panel_and_the_catalogues(page, live_url):
    page.goto(f"{live_url}/labs/module?power_w=400")
    expect(page.locator("#curves-figures")).to_contain_text("400 W")
    expect(page.locator("#module-note")).to_contain_text("typical")
    expect(page.locator("#fits-notices")).to_contain_text("Estimated: a fifth point")
    page.get_by_label("Find a module").fill("a10j-s72-175")
    page.locator("#catalogue-found button").first.click()
    expect(page.get_by_role("row", name="Exact 4")).to_contain_text("Not physical")


def test_the_sky_lab_follows_its_place_and_date(page, live_url):
    page.goto(f"{live_url}/labs/sky?latitude=69.65&longitude=18.96&date=2026-06-21&tilt=10")
    expect(page.locator("#polar-note")).to_contain_text("Polar day")
    expect(page.locator("#outlook-figures")).to_contain_text("AR(")
    page.get_by_label("Date", exact=True).fill("2026-12-21")
    expect(page.locator("#polar-note")).to_contain_text("Polar night")
    expect(page.locator("#clearness-problem")).to_contain_text("No model covers")

    page.get_by_role("button", name="Change the place").click()
    page.get_by_label("Latitude", exact=True).fill("12.97, 77.59")
    page.keyboard.press("Enter")
    expect(page.locator("#clearness-figures")).to_contain_text("4.65 kWh/m²")
    expect(page.locator("#day-figures")).to_contain_text("UTC+05:30")
    assert fits_a_phone(page)
