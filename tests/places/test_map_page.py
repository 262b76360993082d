"""Step 2 of the calculator, in Chromium."""

import math
import re

import pytest
from playwright.sync_api import expect
from werkzeug import Response

from tests.browser import serious_axe_findings

PAIRS = {
    "59.437, 24.754": (59.437, 24.754),
    "59.437,24.754": (59.437, 24.754),
    "59,437 24,754": (59.437, 24.754),
    "59,437, 24,754": (59.437, 24.754),
    "59,437,24,754": (59.437, 24.754),
    "59,437;24,754": (59.437, 24.754),
    "59.437\t24.754\n": (59.437, 24.754),
    "59 24": (59, 24),
    "(−33.87, +151.21)": (-33.87, 151.21),
    "36.1 -79.95": (36.1, -79.95),
    "lat: 36.1, lon: -79.95": (36.1, -79.95),
    "36.1° N, 79.95° W": (36.1, -79.95),
    "79.95W 36.1N": (36.1, -79.95),
    "59°26'15\"N 24°45'18\"E": (59.4375, 24.755),
    "59°26′15″N24°45′18″E": (59.4375, 24.755),
    "59°26'13,2\"N, 24°45'14,4\"E": (59.437, 24.754),
    "59º 26' 15'' 24º 45' 18''": (59.4375, 24.755),
    "S 33° 52.2' E 151° 12.6'": (-33.87, 151.21),
    "33 52 12 s 151 12 36 e": (-33.87, 151.21),
    "59 30 24 45": (59.5, 24.75),
    "-0°30' -78°30'": (-0.5, -78.5),
    "59:26:15 24:45:18": (59.4375, 24.755),
    "https://maps.example/place/x/@59.4,24.7,17z/data=!3d59.437!4d24.754": (59.437, 24.754),
    "https://maps.example/#map=17/-33.87/151.21": (-33.87, 151.21),
    "geo:59.437,24.754?z=3": (59.437, 24.754),
    "59,437": None,
    "59°26'": None,
    "59N 24N": None,
    "59°61'N 24°45'E": None,
    "-59N 24E": None,
    "Pikk 1, 10123": None,
    "": None,
}


@pytest.fixture
def open_map(page, serve):
    """Opens the calculator of an app and scrolls to the map."""

    def open_at(app):
        page.goto(serve(app))
        page.locator("#map").scroll_into_view_if_needed()
        return page

    return open_at


def point(page):
    return tuple(float(page.input_value(f"#{axis}")) for axis in ("latitude", "longitude"))


def enter(page, selector, text):
    page.fill(selector, text)
    page.press(selector, "Enter")


def click_from_centre(page, right, down):
    box = page.locator("#map").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down)


def test_coordinates_and_faces_are_read_as_meant(open_map, app):
    page = open_map(app)

    def call(module, function, arguments):
        script = "async ([url, name, all]) => { const module = await import(url); return all.map(module[name]) }"
        with app.test_request_context():
            return page.evaluate(script, [app.url_for("static", filename=f"js/map/{module}.js"), function, arguments])

    read = [pair and (pair["latitude"], pair["longitude"]) for pair in call("coordinates", "parsePair", list(PAIRS))]
    assert dict(zip(PAIRS, read, strict=True)) == PAIRS

    # At 60° north a degree is 55,800 m eastwards and 111,412 m northwards (WGS 84).
    def face(*metres):
        return [{"lat": 60 + north / 111_412, "lng": 179.9999 + east / 55_800} for east, north in metres]

    faces = [
        face((0, 0), (10, 0), (10, 5), (0, 5)),
        face((10, 0), (0, 0), (0, 5), (10, 5)),
        face((0, 5), (10, 5), (10, 0), (0, 0)),
        face((0, 0), (6, 6), (0, 6)),
        face((0, 0), (10, 0), (0, 5), (10, 5)),
    ]
    *sound, bow_tie = call("face-geometry", "measureFace", faces)
    assert [(one["ground_area_m2"], one["azimuth"]) for one in sound] == [(50, 180), (50, 180), (50, 0), (18, 135)]
    assert [one["crossesItself"] for one in [*sound, bow_tie]] == [False] * 4 + [True]


def test_offline_by_pointer(open_map, app):
    page = open_map(app)
    expect(page.locator(".town-label", has_text="Tartu")).to_be_attached()
    click_from_centre(page, 0, 0)
    assert point(page) == pytest.approx((58.7, 25.0), abs=0.02)
    expect(page.locator("#weather-note")).to_contain_text("World atlas")
    expect(page.locator("#refine-button")).to_be_hidden()

    pin = page.locator(".place-pin").bounding_box()
    page.mouse.move(pin["x"] + 15, pin["y"] + 15)
    page.mouse.down()
    page.mouse.move(pin["x"] + 15 + 91, pin["y"] + 15, steps=4)
    page.mouse.up()
    assert point(page) == pytest.approx((58.7, 26.0), abs=0.03)  # a degree is 91 px at zoom 7

    page.check("#radiation-switch")
    expect(page.locator("#radiation-legend")).to_contain_text("1,000")
    expect(page.locator(".leaflet-image-layer")).to_have_count(3)

    enter(page, "#place-search", "greensboro nc")
    page.get_by_role("button", name="Weather station Greensboro").click()
    assert point(page) == (36.1, -79.95)
    expect(page.locator("#weather-note")).to_contain_text("Greensboro, North Carolina")

    enter(page, "#latitude", "-16.8 179.95")
    page.locator("#map").scroll_into_view_if_needed()
    click_from_centre(page, 18, 0)
    assert point(page) == pytest.approx((-16.8, -179.95), abs=0.01)
    expect(page.locator(".place-pin")).to_be_in_viewport()


def test_by_keyboard_on_a_narrow_screen(open_map, app):
    page = open_map(app)
    page.set_viewport_size({"width": 360, "height": 740})
    page.focus("#place-search")
    page.keyboard.type("parnu")
    expect(page.get_by_role("option").first).to_have_text(re.compile("Pärnu.*Estonia"))
    page.keyboard.press("ArrowDown")
    assert serious_axe_findings(page) == []
    page.keyboard.press("Enter")
    assert point(page) == (58.386, 24.497)
    expect(page.locator("#place-name")).to_contain_text("Near Pärnu")

    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    expect(page.locator("#map")).to_be_focused()
    page.keyboard.press("ArrowUp")
    page.wait_for_function("() => !document.querySelector('.leaflet-pan-anim')")
    page.keyboard.press("Enter")
    assert point(page)[0] == pytest.approx(58.386 + 20 * 360 / 2**16 * math.cos(math.radians(58.4)), abs=0.01)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_typed_slips_get_a_hint(open_map, app):
    page = open_map(app)
    page.fill("#latitude", "24,754")
    enter(page, "#longitude", "59°26′13″")
    expect(page.locator("#place-error")).to_contain_text("open sea")
    page.get_by_role("button", name="Use Tallinn").click()
    assert point(page) == pytest.approx((59.437, 24.754), abs=0.001)
    expect(page.locator("#place-error")).to_be_hidden()

    enter(page, "#latitude", "151.21, -33.87")
    expect(page.locator("#latitude")).to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="Swap them").click()
    expect(page.locator("#place-name")).to_contain_text("Australia")

    enter(page, "#longitude", "east-ish")
    expect(page.locator("#place-error")).to_contain_text("Write the longitude like")

    page.click("#place-locate")
    expect(page.locator("#place-error")).to_contain_text("Your browser")
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({"latitude": -1.2921, "longitude": 36.8219})
    page.click("#place-locate")
    expect(page.locator("#place-name")).to_contain_text("Kenya")


def test_online_with_tiles_addresses_and_a_satellite_year(open_map, make_online_app, services):
    page = open_map(make_online_app())
    expect(page.locator(".leaflet-control-attribution")).to_contain_text("© OpenStreetMap contributors")
    expect(page.locator("img.leaflet-tile-loaded").first).to_be_attached()
    assert services.calls["tiles"][0].referrer == page.url.split("#")[0]

    page.locator("#place-search").press_sequentially("Observatoire 61")
    expect(page.get_by_role("option", name="as an address")).to_be_visible()
    assert not services.calls["photon"]
    page.keyboard.press("Enter")
    page.get_by_role("option", name="Observatoire de Paris").click()
    assert point(page) == (48.836509, 2.336525)
    assert len(services.calls["photon"]) == 1

    enter(page, "#place-search", "45, 8")
    expect(page.locator("#refine")).to_contain_text("sends the point's coordinates to PVGIS")
    good = services.answers["pvgis"]
    services.answers["pvgis"] = services.answers["nasa"] = lambda _request: Response("", 404)
    page.click("#refine-button")
    expect(page.locator("#refine-status")).to_contain_text("The atlas answer still stands")

    services.answers["pvgis"] = good
    services.gate.clear()
    page.click("#refine-button")
    expect(page.locator("#refine-status")).to_contain_text("Asking PVGIS")
    expect(page.locator("#refine-progress")).to_be_visible()
    services.gate.set()
    expect(page.locator("#weather-note")).to_contain_text("PVGIS SARAH3")
    expect(page.locator("#refine")).to_be_hidden()


def test_outlines_stand_in_for_tiles_that_fail(open_map, make_online_app, services):
    services.answers["tiles"] = lambda _request: Response("not a picture")
    page = open_map(make_online_app())
    expect(page.locator(".town-label", has_text="Tartu")).to_be_attached()
    expect(page.locator("canvas.leaflet-tile-loaded").first).to_be_attached()


def test_a_drawn_face_goes_to_the_roof_step(open_map, app):
    page = open_map(app)
    enter(page, "#place-search", "60, 25.5")
    page.click("details:has(#faces-options) > summary")
    page.click("#faces-options > summary")
    page.click("[data-draw-face]")
    expect(page.locator("#face-status")).to_contain_text("lower edge")
    # At zoom 20 and 60° north a pixel is 7.46 cm. The gutter is the west side.
    for right, down in [(-50, -80), (-50, 80), (50, 80), (50, -80)]:
        click_from_centre(page, right, down)
    expect(page.locator("#face-status")).to_contain_text(re.compile(r"89\.\d.m² seen from above, facing west \(270°\)"))
    assert point(page) == (60, 25.5)
    with page.expect_request(lambda request: "ground_area_m2" in (request.post_data or "")) as asked:
        page.click("#face-use")
    face = asked.value.post_data_json["faces"][0]
    assert (face["ground_area_m2"], face["azimuth"]) == (pytest.approx(89.4, abs=0.5), 270)

    page.click("[data-draw-face]")
    page.keyboard.press("Enter")
    expect(page.locator("#face-status")).to_contain_text("the other end")
    page.keyboard.press("Backspace")
    expect(page.locator("#face-status")).to_contain_text("one end")
    page.keyboard.press("Escape")
    expect(page.locator("[data-draw-face]")).to_be_focused()
    expect(page.locator("#face-tools")).to_be_hidden()
