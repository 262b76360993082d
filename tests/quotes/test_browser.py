from pathlib import Path

from playwright.sync_api import expect

from tests.browser import serious_axe_findings
from tests.people import sign_in_page
from tests.quotes.desk import pdf_text
from tests.support import GREENSBORO


def press(page, name):
    page.get_by_role("button", name=name).click()


def pick(page, kind, words, name):
    press(page, f"{kind}…")
    page.get_by_label("Search the catalogue").fill(words)
    press(page, name)
    line = page.get_by_role("group", name=kind, exact=True)
    expect(line.get_by_label("Item")).to_have_value(name)
    return line


def assert_usable(page):
    assert serious_axe_findings(page) == []
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.set_viewport_size({"width": 1440, "height": 900})


def test_from_sign_in_to_an_accepted_quote(app, live_url, page):
    sign_in_page(page, app, live_url, "ann@example.org", "installer", then="/company")
    page.get_by_label("Company name").fill("Päike OÜ")
    page.get_by_label("Currency").select_option("USD")
    page.get_by_label("Tax rate").fill("10")
    press(page, "Save the profile")
    expect(page.get_by_text("The profile is saved")).to_be_visible()

    page.get_by_role("link", name="Calculator").click()
    page.wait_for_load_state()  # typing must wait for the page's scripts
    for axis, degrees in GREENSBORO.items():
        page.get_by_label(axis.capitalize(), exact=True).fill(str(degrees))
    page.keyboard.press("Enter")
    press(page, "Make a quote")

    page.get_by_label("Customer's name").fill("Jüri Õunapuu")
    pick(page, "Module", "generic 440", "Generic 440 W TOPCon module").get_by_label("Unit price").fill("100")
    pick(page, "Inverter", "3 single", "Generic 3 kW single-phase inverter").get_by_label("Unit price").fill("899,5")
    press(page, "Change the design")
    expect(page.get_by_role("button", name="Save to the quote")).to_be_visible()
    page.locator('[name="faces.0.modules"]').fill("9")
    page.keyboard.press("Tab")
    press(page, "Save to the quote")

    press(page, "Add a line")
    page.keyboard.type("Scaffold")
    page.get_by_label("Unit price").last.fill("200.50")
    expect(page.locator("#summary")).to_contain_text("$2,200.00")  # (9 × 100 + 899.50 + 200.50) × 1.1
    expect(page.locator("#strings")).to_contain_text("1 string of 9")
    assert_usable(page)

    press(page, "Add an option")
    expect(page.get_by_label("Name of this option")).to_have_value("Option B")
    page.get_by_label("Name of this option").fill("With a battery")
    pick(page, "Battery", "5 kwh", "Generic 5 kWh LFP battery").get_by_label("Unit price").fill("3000")
    press(page, "Preview and send")
    press(page, "Freeze and get the link")
    link, installers_page = page.get_by_label("Your customer's link").input_value(), page.url

    cookies = page.context.cookies()
    page.context.clear_cookies()
    page.goto(link)
    assert_usable(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    assert "Jüri Õunapuu" in pdf_text(Path(download.value.path()).read_bytes())
    page.get_by_role("radio", name="With a battery").check()
    page.get_by_label("Your full name").fill("Jüri Õunapuu")
    page.get_by_label("I have read the quote").check()
    press(page, "Accept the quote")
    expect(page.get_by_text("You accepted With a battery")).to_be_in_viewport()

    page.context.add_cookies(cookies)
    page.goto(installers_page)
    expect(page.get_by_text("Accepted: With a battery, $5,500.00")).to_be_visible()
