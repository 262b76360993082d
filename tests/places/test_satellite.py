import dataclasses
import gzip
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import numpy as np
import pytest
from sqlalchemy import func, select, update
from werkzeug import Response

from app.extensions import db
from app.models.base import utc_now
from app.models.satellite import LeaseRow, SatelliteYear
from app.online.leases import held_notes, take_lease
from app.weather.providers import nasa_power, pvgis
from app.weather.satellite import stored_year
from tests.places.mock_services import as_json, nasa_body, pvgis_body, recorded, year_asked

PIEDMONT = {"latitude": 45.0, "longitude": 8.0}
MALTA = {"latitude": 35.9375, "longitude": 14.3754}
# From weather/expected.csv and weather/SOURCES.md.
PIEDMONT_KWH_M2 = 1435.861
MALTA_KWH_M2 = 1894.224
LAST_YEAR = utc_now().year - 1


def start(client, point):
    return client.post("/api/v1/satellite", json=point).json


def status(client, point):
    return client.get("/api/v1/satellite", query_string=point).json


def outcome(client, point):
    for _ in range(1000):
        if (download := status(client, point))["state"] != "running":
            return download
        time.sleep(0.02)
    pytest.fail("The download did not end.")


def refine(client, point):
    assert start(client, point)["state"] == "running"
    return outcome(client, point)


def weather_at(client, point):
    with client.application.app_context():
        return stored_year(**point)


def estimate(client, point):
    return client.post("/api/v1/estimate", json={"location": point}).json


def minutes_off_solar_noon(weather):
    """The sun's mean hour angle under the brightest light: near zero if the clock is right."""
    sky = weather.sky()
    east, _north, up = sky.direction
    return -4 * np.degrees(np.arcsin(np.average(east, weights=sky.ghi_w_m2 * (up > 0))))


def over_the_sea(_request):
    return recorded("pvgis/error_400_over_the_sea.json", 400)


@pytest.fixture
def only_nasa(services, monkeypatch):
    services.answers["pvgis"] = over_the_sea
    monkeypatch.setattr(nasa_power, "YEARS", 2)


def test_one_worker_downloads_and_another_reports_and_uses_the_year(two_workers, services):
    first, second = two_workers
    assert estimate(second, PIEDMONT)["weather"]["source"] == "atlas"
    services.gate.clear()
    assert start(first, PIEDMONT)["state"] == "running"
    assert start(second, PIEDMONT)["state"] == "running"
    assert estimate(first, PIEDMONT)["weather"]["source"] == "atlas"
    services.gate.set()
    assert outcome(second, PIEDMONT)["state"] == "ready"

    answer = estimate(second, {"latitude": 45.01, "longitude": 8.01})
    assert answer["weather"]["source"] == "satellite"
    assert answer["weather"]["name"] == "PVGIS SARAH3, 2005–2023"
    assert "Joint Research Centre" in answer["weather"]["credit"]
    assert answer["year"]["ghi_kwh_m2"] == pytest.approx(PIEDMONT_KWH_M2, abs=0.1)
    assert answer["year"]["air_temp_c"] == pytest.approx(13.56, abs=0.06)
    assert estimate(second, {"latitude": 45.0, "longitude": 8.03})["weather"]["source"] == "atlas"  # 2.4 km
    assert start(second, PIEDMONT)["state"] == "ready"
    assert len(services.calls["pvgis"]) == 1


def test_pvgis_is_asked_and_read_by_its_contract(online, services):
    refine(online, {"latitude": 45.000412, "longitude": 7.999871})
    (call,) = services.calls["pvgis"]
    assert call.args.to_dict() == {"lat": "45.0", "lon": "8.0", "usehorizon": "0", "outputformat": "json"}
    assert call.user_agent.string.startswith("OlmoPV/")
    weather = weather_at(online, PIEDMONT)
    utc_ghi = [row["G(h)"] for row in pvgis_body()["outputs"]["tmy_hourly"]]
    assert weather.ghi_w_m2 == pytest.approx(np.roll(utc_ghi, 1))
    assert weather.sample_minute == pytest.approx(0.1761 * 60)
    assert (weather.site.utc_offset_hours, weather.site.altitude_m) == (1, 250)
    assert weather.provenance.includes_horizon  # the recording says so, whatever was asked


def test_era5_in_a_half_hour_zone(online, services):
    body = pvgis_body()
    body["inputs"]["meteo_data"]["radiation_db"] = "PVGIS-ERA5"
    del body["inputs"]["location"]["irradiance_time_offset"]
    services.answers["pvgis"] = lambda _request: as_json(body)
    delhi = {"latitude": 28.6, "longitude": 77.2}
    refine(online, delhi)
    weather = weather_at(online, delhi)
    # The mean of 12:00 to 13:00 UTC is centred on 18:00 in India.
    assert weather.sample_hours[18] == 18
    assert weather.ghi_w_m2[18] == body["outputs"]["tmy_hourly"][12]["G(h)"]
    assert weather.provenance.uncertainty_percent == pvgis.ERA5_UNCERTAINTY_PERCENT


def test_nasa_power_steps_in_where_pvgis_has_nothing(online, services):
    services.answers["pvgis"] = over_the_sea
    assert refine(online, MALTA)["state"] == "ready"
    assert len(services.calls["pvgis"]) == 1
    assert [year_asked(call) for call in services.calls["nasa"]] == [LAST_YEAR - back for back in range(5)]
    assert services.calls["nasa"][0].args.to_dict() == {
        "parameters": "ALLSKY_SFC_SW_DWN,T2M,WS10M",
        "community": "RE",
        "latitude": "35.938",
        "longitude": "14.375",
        "start": f"{LAST_YEAR}0101",
        "end": f"{LAST_YEAR}1231",
        "format": "JSON",
        "time-standard": "UTC",
    }
    weather = weather_at(online, MALTA)
    assert weather.ghi_w_m2.sum() / 1000 == pytest.approx(MALTA_KWH_M2, abs=0.01)
    assert weather.air_temp_c.mean() == pytest.approx(20.87, abs=0.01)
    assert abs(minutes_off_solar_noon(weather)) < 5
    assert f"POWER project, Hourly API v2.9.9, accessed {utc_now():%Y-%m-%d}" in weather.provenance.credit


def test_nasa_years_are_averaged_in_their_stated_units(online, services, only_nasa):
    bodies = {
        LAST_YEAR: nasa_body(LAST_YEAR, 0.9 * 0.0036, "MJ/hr"),
        LAST_YEAR - 1: nasa_body(LAST_YEAR - 1),
    }
    services.answers["nasa"] = lambda request: as_json(bodies[year_asked(request)])
    refine(online, MALTA)
    assert weather_at(online, MALTA).ghi_w_m2.sum() / 1000 == pytest.approx(0.95 * MALTA_KWH_M2, abs=0.01)


def test_nasa_fill_values_are_bridged_if_few_and_drop_the_year_if_many(online, services, only_nasa):
    def with_gaps(request):
        year = year_asked(request)
        body = nasa_body(year)
        ghi = body["properties"]["parameter"]["ALLSKY_SFC_SW_DWN"]
        ghi |= {stamp: -999.0 for stamp in ghi if stamp[4:].startswith("12" if year == LAST_YEAR else "0715")}
        ghi[f"{year}022912"] = 900.0
        return as_json(body)

    services.answers["nasa"] = with_gaps
    refine(online, MALTA)
    weather = weather_at(online, MALTA)
    assert weather.provenance.name == f"NASA POWER, {LAST_YEAR - 1}"
    july_15 = weather.ghi_w_m2.reshape(365, 24)[194:197]
    assert july_15[1] == pytest.approx((july_15[0] + july_15[2]) / 2, abs=0.01)
    assert weather.ghi_w_m2.sum() / 1000 == pytest.approx(MALTA_KWH_M2, abs=1)


def changed(body, path, value):
    *parents, key = path
    parent = body
    for name in parents:
        parent = parent[name]
    parent[key] = value
    return as_json(body)


NASA_FAULTS = {
    "incorrect: NOT_A_PARAM": lambda: recorded("nasa_power/error_422_bad_parameter.json", 422),
    "Field required": lambda: recorded("nasa_power/error_422_missing_field.json", 422),
    "overloaded or down (status 503)": lambda: Response("<html>", 503),
    "refused the request (status 302)": lambda: Response("", 302, {"Location": "/photon"}),
    "no complete year": lambda: as_json(nasa_body(1999)),
    "could not be read": lambda: changed(nasa_body(LAST_YEAR), ["header", "time_standard"], "LST"),
    "NASA POWER sent an answer that could": lambda: recorded("nasa_power/hourly_point_punjab_one_day.json"),
    "sent an answer that could not": lambda: as_json(nasa_body(LAST_YEAR, ghi_units="langleys")),
}


@pytest.mark.parametrize("cause", NASA_FAULTS)
def test_a_failure_names_its_cause_and_leaves_the_atlas(online, services, only_nasa, cause):
    services.answers["nasa"] = lambda _request: NASA_FAULTS[cause]()
    download = refine(online, MALTA)
    assert download["state"] == "failed"
    assert download["message"].startswith("PVGIS has no data for this point. NASA POWER")
    assert cause in download["message"]
    assert estimate(online, MALTA)["weather"]["source"] == "atlas"
    assert not services.calls["photon"]


def darkened():
    body = pvgis_body()
    return changed(body, ["outputs", "tmy_hourly"], [row | {"G(h)": 0} for row in body["outputs"]["tmy_hourly"]])


@pytest.mark.parametrize(
    ("answer", "cause", "calls"),
    [
        (lambda: Response("", 529), "overloaded", 3),
        (lambda: recorded("pvgis/error_400_bad_startyear.json", 400), "startyear: Incorrect value", 1),
        (lambda: recorded("nominatim/error_blocked.html"), "could not be read", 1),
        (lambda: changed(pvgis_body(), ["outputs", "tmy_hourly"], []), "too many gaps", 1),
        (darkened, "could not be read", 1),
        (lambda: Response(gzip.compress(b" " * 9_000_000), headers={"Content-Encoding": "gzip"}), "too large", 1),
    ],
)
def test_pvgis_faults(online, services, answer, cause, calls):
    services.answers.update(pvgis=lambda _request: answer(), nasa=lambda _request: Response("", 404))
    assert cause in refine(online, PIEDMONT)["message"].split("NASA")[0]
    assert len(services.calls["pvgis"]) == calls


def test_a_passing_fault_is_tried_again_and_so_is_a_failed_point(online, services):
    good, statuses = services.answers["pvgis"], [400, 529, 429]
    services.answers["pvgis"] = lambda request: Response("", statuses.pop(0)) if statuses else good(request)
    services.answers["nasa"] = lambda _request: Response("", 404)
    assert refine(online, PIEDMONT)["state"] == "failed"
    assert refine(online, PIEDMONT)["state"] == "ready"
    assert len(services.calls["pvgis"]) == 4


def test_after_a_rate_limit_the_whole_site_leaves_the_service_alone(make_online_app, services):
    services.answers["pvgis"] = lambda _request: Response("", 429, {"Retry-After": "120"})
    services.answers["nasa"] = lambda _request: Response("", 404)
    for point in (PIEDMONT, MALTA):
        assert "PVGIS has asked this site to slow down" in refine(make_online_app().test_client(), point)["message"]
    assert len(services.calls["pvgis"]) == 1


def test_a_reply_that_trickles_is_cut_off(online, services, monkeypatch):
    def trickle():
        for _ in range(100):
            time.sleep(0.05)
            yield b" "

    monkeypatch.setattr(pvgis, "PVGIS", dataclasses.replace(pvgis.PVGIS, deadline_seconds=0.2))
    services.answers.update(pvgis=lambda _request: Response(trickle()), nasa=lambda _request: Response("", 404))
    assert "PVGIS took too long" in refine(online, PIEDMONT)["message"]


def test_only_four_downloads_run_on_the_whole_site(two_workers, services):
    services.gate.clear()
    services.answers["pvgis"] = services.answers["nasa"] = lambda _request: Response("", 404)

    def start_one(number):
        client = two_workers[number % 2].application.test_client()
        return start(client, {"latitude": 45.0 + number / 10, "longitude": 8.0})["state"]

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(start_one, range(8))) == ["busy"] * 4 + ["running"] * 4
    assert two_workers[0].get("/healthz").status_code == 200


def run_out_all_leases():
    db.session.execute(update(LeaseRow).values(ends_unix_s=time.time() - 1))
    db.session.commit()


def test_a_killed_worker_leaves_no_point_stuck(online, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("app.weather.providers.download._run", lambda *_arguments: None)
        assert start(online, PIEDMONT)["state"] == "running"
    assert status(online, PIEDMONT)["state"] == "running"
    with online.application.app_context():
        run_out_all_leases()
    assert status(online, PIEDMONT)["state"] == "none"
    assert refine(online, PIEDMONT)["state"] == "ready"


def test_a_late_holder_cannot_touch_a_lease_that_has_moved_on(app):
    with app.app_context():
        late = take_lease("turn", 60, "first")
        assert take_lease("turn", 60) is None
        run_out_all_leases()
        assert take_lease("turn", 60, "second")
        late.hold(0)
        assert held_notes(["turn"]) == ["second"]


def test_a_full_store_refuses_until_its_oldest_year_may_go(make_online_app):
    app = make_online_app(satellite_max_years=1)
    client = app.test_client()
    refine(client, PIEDMONT)
    assert start(client, MALTA)["state"] == "unavailable"
    with app.app_context():
        db.session.execute(update(SatelliteYear).values(downloaded_at=utc_now() - timedelta(days=181)))
        db.session.commit()
    assert status(client, PIEDMONT)["state"] == "ready"
    assert refine(client, MALTA)["state"] == "ready"
    for _ in range(100):  # the old year goes just after the new one has come
        if status(client, PIEDMONT)["state"] == "none":
            break
        time.sleep(0.02)
    with app.app_context():
        assert db.session.scalar(select(func.count(SatelliteYear.id))) == 1


def test_nothing_is_sent_offline_or_for_the_open_sea(make_online_app, services):
    assert start(make_online_app(offline=True).test_client(), PIEDMONT)["state"] == "unavailable"
    at_sea = start(make_online_app().test_client(), {"latitude": 30.0, "longitude": -40.0})
    assert "open sea" in at_sea["errors"][0]["message"]
    assert not services.calls


def test_one_visitor_cannot_start_downloads_without_end(make_online_app):
    client = make_online_app(rate_limit=True, offline=True).test_client()
    assert [client.post("/api/v1/satellite", json=PIEDMONT).status_code for _ in range(11)] == [200] * 10 + [429]
