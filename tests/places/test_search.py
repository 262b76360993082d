import dataclasses
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sqlalchemy import select, update
from werkzeug import Response

from app.extensions import db
from app.geo import addresses
from app.geo.towns import FILE
from app.models.base import utc_now
from app.models.satellite import AddressAnswer
from tests.places.mock_services import as_json, recorded
from tests.support import TALLINN


def towns(api, text):
    return api.get("/api/v1/places", query_string={"q": text}).json["places"]


@pytest.mark.parametrize(
    ("text", "name", "where"),
    [
        ("parnu", "Pärnu", "Estonia"),
        ("  PÄRNU ", "Pärnu", "Estonia"),
        ("Pa\u0308rnu", "Pärnu", "Estonia"),
        ("tall", "Tallinn", "Estonia"),
        ("tromso", "Tromsø", "Norway"),
        ("lodz", "Łódź", "Poland"),
        ("suva", "Suva", "Fiji"),
        ("München", "Munich", "Germany"),
        ("Cologne", "Köln", "Germany"),
        ("Москва", "Moscow", "Russia"),
        ("東京", "Tokyo", "Japan"),
        ("st etienne", "Saint-Étienne", "France"),
        ("paris", "Paris", "France"),
        ("Paris, Texas", "Paris", "Texas, United States"),
        ("springfield il", "Springfield", "Illinois, United States"),
        ("london canada", "London", "Canada"),
        ("perth, UK", "Perth", "United Kingdom"),
        ("Rüütli 5, 80010 Pärnu", "Pärnu", "Estonia"),
        ("Rüütli 5 Pärnu", "Pärnu", "Estonia"),
        ("Tartu mnt 5, Tallinn", "Tallinn", "Estonia"),
    ],
)
def test_the_best_town_comes_first_with_its_country(api, text, name, where):
    best = towns(api, text)[0]
    assert best["name"] == name
    assert best["detail"].endswith(where)


def test_only_a_whole_name_is_exact(api):
    texts = ("tallinn", "tallinn estonia", "talli", "Pikk 1, Tallinn", "Tallinn 5")
    assert [towns(api, text)[0]["exact"] for text in texts] == [True, True, False, False, False]
    best = towns(api, "tallinn")[0]
    assert (best["latitude"], best["longitude"]) == pytest.approx(tuple(TALLINN.values()), abs=0.01)


@pytest.mark.parametrize("text", ["", "p", "zzzzq", "|,", ".*", "%"])
def test_no_town(api, text):
    assert towns(api, text) == []


@settings(max_examples=20)
@given(st.text("sanpä東😀 ,.|\t\n\0\\(*15", max_size=200))
def test_any_text_gets_a_short_list(api, text):
    assert len(towns(api, text)) <= 8


def test_the_towns_stay_small():
    assert FILE.stat().st_size < 3_500_000


def in_view(api, **view):
    return [town["name"] for town in api.get("/api/v1/places/in-view", query_string=view).json["places"]]


def test_labels_cover_small_towns_and_cross_the_date_line(api):
    estonia = in_view(api, south=57.5, west=21.5, north=59.8, east=28.3)
    assert estonia[0] == "Tallinn"
    assert {"Tartu", "Pärnu", "Kuressaare", "Kärdla"} <= set(estonia)
    assert {"Suva", "Apia"} <= set(in_view(api, south=-20, west=175, north=-12, east=190))
    assert in_view(api, south=0, west=-140, north=0, east=-140) == []
    assert api.get("/api/v1/places/in-view?south=5&west=0&north=1&east=1").status_code == 422


@pytest.mark.parametrize(
    ("latitude", "longitude", "kind", "country"),
    [
        (24.754, 59.437, "swapped", "Estonia"),
        (-79.95, 36.1, "swapped", "United States"),
        (12.5, 41.9, "swapped", "Italy"),
        (39.74, 104.99, "longitude_sign", "United States"),
        (33.87, 151.21, "latitude_sign", "Australia"),
    ],
)
def test_a_slip_is_noticed(api, latitude, longitude, kind, country):
    slip = api.get(f"/api/v1/places/nearest?latitude={latitude}&longitude={longitude}").json["slip"]
    assert slip["kind"] == kind
    assert slip["town"]["detail"].endswith(country)


@pytest.mark.parametrize(("latitude", "longitude"), [(59.437, 24.754), (-24.0, 128.0), (90, 180), (-16.8, -180)])
def test_a_town_or_a_real_wilderness_is_no_slip(api, latitude, longitude):
    assert api.get(f"/api/v1/places/nearest?latitude={latitude}&longitude={longitude}").json["slip"] is None


def search(client, text):
    return client.post("/api/v1/places/addresses", json={"q": text}).json


@pytest.fixture
def unthrottled(monkeypatch):
    monkeypatch.setattr(addresses, "SECONDS_BETWEEN_CALLS", 0)


def test_an_address_gets_a_label_and_its_latitude_first(online, services):
    services.answers["photon"] = lambda _request: recorded("photon/search_one_building.json")
    answer = search(online, "221b Baker St & Co")
    assert answer["places"] == [
        {
            "name": "The Sherlock Holmes Museum and shop",
            "detail": "Baker Street 221b, Marylebone, London, England, United Kingdom",
            "latitude": 51.523763,
            "longitude": -0.158474,
        }
    ]
    assert "OpenStreetMap" in answer["credit"]
    assert services.calls["photon"][0].args.to_dict() == {"q": "221b Baker St & Co", "limit": "6"}


def test_cache_and_throttle_hold_across_workers(two_workers, services, monkeypatch):
    monkeypatch.setattr(addresses, "SECONDS_BETWEEN_CALLS", 60)
    first, second = two_workers
    found = search(first, "Paris 🗼")["places"]
    assert [place["detail"] for place in found[:2]] == ["Île-de-France, France", "Texas, United States"]
    assert search(second, " paris  🗼")["places"] == found
    assert search(second, "Lyon")["problem"]["code"] == "busy"
    assert len(services.calls["photon"]) == 1


def test_the_cache_expires_and_is_bounded(online, services, unthrottled, monkeypatch):
    monkeypatch.setattr(addresses, "MAX_CACHED_SEARCHES", 3)
    services.answers["photon"] = lambda _request: recorded("photon/search_no_results.json")
    assert search(online, "nowhere") == search(online, "nowhere")
    assert len(services.calls["photon"]) == 1
    with online.application.app_context():
        db.session.execute(update(AddressAnswer).values(fetched_at=utc_now() - timedelta(days=31)))
        db.session.commit()
    search(online, "nowhere")
    assert len(services.calls["photon"]) == 2
    for number in range(6):
        search(online, f"nowhere {number}")
    with online.application.app_context():
        assert 1 <= len(db.session.scalars(select(AddressAnswer)).all()) <= 3


@pytest.mark.parametrize(
    "answer",
    [
        lambda: recorded("nominatim/error_blocked.html"),
        lambda: Response("", 502),
        lambda: as_json({"features": [{"geometry": {"coordinates": [0, 200]}, "properties": {}}]}),
        lambda: as_json([]),
    ],
)
def test_a_failure_is_told_and_not_cached(online, services, unthrottled, answer):
    good = services.answers["photon"]
    services.answers["photon"] = lambda _request: answer()
    assert search(online, "Paris")["problem"]["code"] == "failed"
    services.answers["photon"] = good
    assert len(search(online, "Paris")["places"]) == 3


def test_a_silent_service_is_given_up(online, services, monkeypatch):
    monkeypatch.setattr(addresses, "PHOTON", dataclasses.replace(addresses.PHOTON, deadline_seconds=0.1))
    services.gate.clear()
    assert search(online, "Paris")["problem"]["message"] == "The address service took too long to answer."


def test_offline_no_address_is_sent(make_online_app, services):
    assert search(make_online_app(offline=True).test_client(), "Paris")["problem"]["code"] == "offline"
    assert not services.calls
