import io
import re
import threading
from datetime import timedelta

import pytest
from sqlalchemy import func, select, update

from app.extensions import db
from app.models.base import utc_now
from app.models.stations import StationUpload, StationUploadPart
from app.stations import managing, store, uploads
from tests.browser import serious_axe_findings
from tests.people import sign_in_page, signed_in
from tests.stations.files import CLOCK, GHI, PLACE, csv, hours
from tests.support import shared

HOSTILE_NAME = "<img src=x onerror=alert(1)>`${alert(2)}`{{7*7}}\\"


@pytest.fixture(autouse=True)
def wait_for_the_reading(monkeypatch):
    monkeypatch.setattr(uploads, "WAIT_SECONDS", 60)


def upload(client, content, name="logger.csv", **form):
    response = client.post("/admin/stations/uploads", data={"file": (io.BytesIO(content), name), **form})
    assert response.status_code == 303
    return response.location


def answer(client, address, **choices):
    return client.post(f"{address}/read", data=PLACE | CLOCK | choices, follow_redirects=True)


def save(client, address, preview, **form):
    reading = re.search(r'name="reading" value="(\w+)"', preview.text)[1]
    return client.post(f"{address}/save", data={"reading": reading, "name": "Asheboro", **form}, follow_redirects=True)


def station_names(client):
    return [station["name"] for station in client.get("/api/v1/stations").json["stations"]]


def change_uploads(app, **values):
    with app.app_context():
        db.session.execute(update(StationUpload).values(**values))
        db.session.commit()


def stored_parts(app):
    with app.app_context():
        return db.session.scalar(select(func.count()).select_from(StationUploadPart))


def test_each_step_may_reach_another_server(app_on_each_database, make_app, monkeypatch):
    monkeypatch.setattr(store, "PART_BYTES", 40_000)
    other = make_app(database_url=app_on_each_database.config["SETTINGS"].database_url)
    one, two = (signed_in(app, "ann@example.org", "admin") for app in (app_on_each_database, other))
    address = upload(one, csv(hours()))
    assert 'id="pick-map"' in two.get(address).text
    answer(two, address)
    preview = one.get(address)
    assert "1,566" in preview.text
    assert "Asheboro" not in station_names(one)
    assert "logger.csv is saved" in save(two, address, preview).text
    assert "Asheboro" in station_names(one)
    assert "ann@example.org imported logger.csv into" in one.get("/admin/stations").text
    assert (one.get(address).status_code, stored_parts(other)) == (404, 0)


def test_a_question_lists_its_options_and_keeps_earlier_answers(admin):
    table = hours().loc["2021-06"].rename(columns={GHI: "GHI east (W/m2)"})
    address = upload(admin, csv(table.assign(**{"GHI west (W/m2)": table.iloc[:, 0]})))
    question = answer(admin, address).text
    assert re.findall(r'type="radio" name="ghi_column" value="([^"]+)"', question) == [
        *list(table.columns[:1]),
        "GHI west (W/m2)",
    ]
    assert 'value="-79.95"' in question
    assert "not used for estimates" in answer(admin, address, ghi_column="GHI west (W/m2)").text


def test_faults_stand_beside_their_field_and_lose_nothing(admin):
    address = upload(admin, csv(hours()))
    refused = answer(admin, address, latitude="95")
    assert refused.status_code == 422
    assert 'id="latitude-error">Latitude runs from -90 to 90.' in refused.text
    preview = answer(admin, address, latitude="35,6")
    assert 'id="name-error"' in save(admin, address, preview, name="").text
    assert 'id="station-error"' in save(admin, address, preview, station="1").text
    assert "is saved" in save(admin, address, preview).text


def test_only_what_was_previewed_is_saved(admin):
    address = upload(admin, csv(hours()))
    first_preview = answer(admin, address)
    wrong_unit = answer(admin, address, ghi_unit="J/cm2")
    assert "Nothing was saved" in save(admin, address, first_preview).text
    assert save(admin, address, wrong_unit).status_code == 422
    assert "Asheboro" not in station_names(admin)


def test_a_place_at_sea_without_temperature_is_asked_again(admin):
    page = answer(admin, upload(admin, csv(hours().loc["2021-06", [GHI]])), longitude=-49.95, utc_offset=-3).text
    assert "open sea" in page
    assert 'id="pick-map"' in page


@pytest.mark.parametrize("content", [b"", b"\x89PNG\r\n\x1a\n" + bytes(500)])
def test_a_file_that_is_no_table_gets_a_message(admin, content):
    assert "could not be read" in admin.get(upload(admin, content)).text


def test_progress_shows_and_a_discarded_reading_stops(app, admin, monkeypatch):
    half_read, go_on, ended = threading.Event(), threading.Event(), threading.Event()
    finished = []

    def read_slowly(*arguments):
        try:
            arguments[-1](0.5)
            half_read.set()
            go_on.wait(60)
            arguments[-1](0.6)
            finished.append(True)
        finally:
            ended.set()

    for name, value in {"read_draft": read_slowly, "WAIT_SECONDS": 0, "PROGRESS_EVERY_SECONDS": 0}.items():
        monkeypatch.setattr(uploads, name, value)
    address = upload(admin, b"large")
    assert half_read.wait(60)
    assert admin.get(f"{address}/progress").json == {"reading": True, "percent": 50}
    assert 'value="50"' in admin.get(address).text
    admin.post(f"{address}/discard")
    go_on.set()
    assert ended.wait(60)
    assert (finished, stored_parts(app)) == ([], 0)


def test_a_reading_whose_server_died_can_be_started_again(app, admin):
    address = upload(admin, csv(hours()))
    change_uploads(app, state="reading", touched_at=utc_now() - timedelta(minutes=3))
    assert admin.get(f"{address}/progress").json["reading"] is False
    assert "interrupted" in admin.get(address).text
    assert "1,566" in answer(admin, address).text


def test_a_file_stored_in_part_is_never_read_and_goes_after_a_day(app, admin):
    address = upload(admin, csv(hours()))
    change_uploads(app, state="arriving")
    assert answer(admin, address).status_code == 404
    change_uploads(app, touched_at=utc_now() - timedelta(hours=25))
    admin.get("/admin/stations")
    assert stored_parts(app) == 0


def test_a_station_is_exported_hidden_and_deleted_with_a_log(admin):
    assert admin.post("/admin/stations/1/rename", data={"name": "x" * 121}).status_code == 422
    admin.post("/admin/stations/1/rename", data={"name": 'Võru "1"\r\n'})
    for ending, lines in (("typical.epw", 8768), ("typical.csv", 8767), ("record.csv", 8767)):
        response = admin.get(f"/admin/stations/1/{ending}")
        assert response.headers["Content-Disposition"] == f"attachment; filename=Voru_1-{ending}"
        assert len(response.text.splitlines()) == lines
    admin.post("/admin/stations/1/hide")
    assert 'Võru "1"' not in station_names(admin)
    admin.post("/admin/stations/1/unhide")
    assert 'Võru "1"' in station_names(admin)
    log = admin.post("/admin/stations/1/delete", follow_redirects=True).text
    assert re.findall(r"<p>admin@example.org (\w+)", log) == ["deleted", "showed", "hid", "renamed"]
    assert admin.get("/admin/stations/1").status_code == 404


def test_an_admin_uploads_helsinki_and_the_next_click_near_it_uses_it(make_app, serve, page):
    app = make_app(map_latitude=60.16, map_longitude=24.94, map_zoom=11)
    app.config["WTF_CSRF_ENABLED"] = True
    url = serve(app)
    sign_in_page(page, app, url, "ann@example.org", "admin", then="/admin/stations")
    page.get_by_label("Weather file").set_input_files(shared("weather/years/helsinki_lighthouse_tmyx.epw"))
    page.get_by_role("button", name="Upload and preview").click()
    page.get_by_role("img", name="radiation for each day and hour").wait_for()
    assert "1,034 kWh/m²" in page.inner_text("main")
    assert serious_axe_findings(page) == []
    page.get_by_role("button", name="Save").click()
    page.get_by_role("heading", name="Helsinki Lighthouse In use").wait_for()

    page.get_by_role("link", name="Calculator").click()
    page.locator("#map.leaflet-container").scroll_into_view_if_needed()
    page.wait_for_load_state("networkidle")  # the map listens once its scripts have come
    with page.expect_response("**/api/v1/estimate") as response:
        page.locator("#map").click()
    assert response.value.json()["weather"]["name"] == "Helsinki Lighthouse"
    page.locator("#place-picker").get_by_text("Helsinki Lighthouse").first.wait_for()


def test_the_coverage_map_works_offline_and_shows_names_as_text(app, live_url, page):
    with app.app_context():
        managing.rename("ann", 2, HOSTILE_NAME)
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    sign_in_page(page, app, live_url, "ann@example.org", "admin", then="/admin/stations")
    markers = page.locator('#coverage-map path[stroke="#fff"]')
    markers.first.hover()
    assert markers.count() == 9
    assert page.inner_text(".leaflet-tooltip").strip() == HOSTILE_NAME
    assert serious_axe_findings(page) == []
    markers.first.click()
    page.get_by_role("heading", name=HOSTILE_NAME).wait_for()
    assert [address for address in requested if not address.startswith((live_url, "data:"))] == []
