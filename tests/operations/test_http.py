"""What surrounds every view: static files, compression, proxies, errors, logs and metrics."""

import gzip
import json
import logging
import re

import pytest
from flask import request

from app.logs import JsonFormatter
from app.paths import STATIC
from app.web import static_files
from app.web.access import public
from tests.people import PASSWORD, add_user, try_password
from tests.support import GREENSBORO

GZIP = {"Accept-Encoding": "br, gzip"}


def test_static_files_are_fingerprinted_compressed_and_kept(api):
    address = re.search(r'"(/static/[0-9a-f]{12}/)css/base.css"', api.get("/").text)[1] + "js/lib/api.js"
    source = (STATIC / "js/lib/api.js").read_bytes()
    packed, plain = api.get(address, headers=GZIP), api.get(address, headers={"Accept-Encoding": "gzip;q=0"})
    assert gzip.decompress(packed.data) == plain.data == source
    assert packed.cache_control.immutable and packed.cache_control.max_age == 365 * 24 * 3600
    assert list(packed.vary) == ["Accept-Encoding"] and packed.headers["ETag"] != plain.headers["ETag"]
    assert api.get(address, headers={"If-None-Match": plain.headers["ETag"]}).status_code == 304


def test_the_fingerprint_follows_the_content(tmp_path, monkeypatch):
    monkeypatch.setattr(static_files, "STATIC", tmp_path)
    fingerprints = []
    for content in ("one", "two", "one"):
        (tmp_path / "a.js").write_text(content)
        fingerprints.append(static_files.fingerprint.__wrapped__())
    assert fingerprints[0] == fingerprints[2] != fingerprints[1]


@pytest.mark.parametrize("folder", ["/static", "/static/0123456789ab"])
def test_a_file_asked_for_by_another_version_is_served_but_not_kept(api, folder):
    answer = api.get(f"{folder}/css/base.css")
    assert answer.status_code == 200 and answer.cache_control.no_cache


@pytest.mark.parametrize("name", ["nothing.js", "css", "../config.py", "0123456789ab/../../config.py", "a%00b"])
def test_only_files_of_the_static_folder_are_served(api, name):
    assert api.get(f"/static/{name}").status_code == 404


def test_pages_and_large_answers_are_compressed(api):
    assert gzip.decompress(api.get("/", headers=GZIP).data) == api.get("/").data
    hours = api.post("/api/v1/estimate/hourly.csv", json={"location": GREENSBORO}, headers=GZIP)
    assert len(gzip.decompress(hours.data).splitlines()) > 8760
    assert api.get("/api/v1/stations", headers=GZIP).content_encoding is None


@pytest.mark.parametrize(
    ("proxies", "seen"),
    [
        (0, "10.0.0.1 http://localhost/echo"),
        (1, "198.51.100.2 https://solar.example.org/echo"),
        (2, "192.0.2.1 https://solar.example.org/echo"),
    ],
)
def test_forwarded_headers_count_only_from_trusted_proxies(make_app, proxies, seen):
    app = make_app(trusted_proxies=proxies)
    app.add_url_rule("/echo", "echo", public(lambda: f"{request.remote_addr} {request.url}"))
    headers = {
        "X-Forwarded-For": "203.0.113.9, 192.0.2.1, 198.51.100.2",
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Host": "solar.example.org",
    }
    answer = app.test_client().get("/echo", headers=headers, environ_base={"REMOTE_ADDR": "10.0.0.1"})
    assert answer.text == seen
    assert ("Strict-Transport-Security" in answer.headers) == (proxies > 0)


def test_every_link_stays_under_the_prefix(make_app):
    app = make_app(url_prefix="tools/solar/")
    client = app.test_client()
    assert client.get("/tools/solar").location.endswith("/tools/solar/")
    assert client.get("/healthz").status_code == 200  # from a proxy that strips the prefix

    add_user(app, "ann@example.org", "admin")
    login = client.get("/tools/solar/admin/users").location
    assert try_password(client, "ann@example.org", PASSWORD, path=login).location == "/tools/solar/admin/users"
    assert client.get_cookie("olmo_pv_session", path="/tools/solar")

    pages = [rule.rule for rule in app.url_map.iter_rules() if "GET" in rule.methods and not rule.arguments]
    html = "".join(
        answer.text for page in pages if (answer := client.get(f"/tools/solar{page}")).mimetype == "text/html"
    )
    links = set(re.findall(r'(?:href|src|action)="(/[^"]*)"', html))
    assert len(links) > 20
    assert [link for link in links if not link.startswith("/tools/solar/")] == []


def test_an_oversized_body_and_an_oversized_id_get_plain_refusals(admin):
    large = admin.post("/api/v1/estimate", data=b" " * 2_000_001)
    assert large.status_code == 413 and "2 MB" in large.json["errors"][0]["message"]
    assert admin.post(f"/admin/users/{10**30}/disable").status_code == 404


def test_logs_are_json_with_nothing_private(app, client, caplog):
    @app.get("/fails/<token>")
    @public
    def fails(token):
        raise ValueError(f"{request.args['name']} has {token}")

    app.config["PROPAGATE_EXCEPTIONS"] = False
    caplog.set_level(logging.INFO)
    client.get("/welcome/s3cret")
    client.get("/s3cret")
    client.get("/api/v1/places/nearest?latitude=59.4371&longitude=24.7541")
    try_password(client, "ann@example.org", "s3cret")
    assert client.get("/fails/s3cret?name=Maasikas").status_code == 500
    logging.getLogger("a library").warning("No answer: redis://:s3cret@cache /point?lat=59.4371 /q/%s", "s3cret" * 4)

    text = [JsonFormatter().format(record) for record in caplog.records]
    assert not re.search(r"s3cret|59\.4371|ann@|Maasikas", "".join(text))
    lines = [json.loads(line) for line in text]
    assert [(line["route"], line["status"]) for line in lines if line["message"] == "request"] == [
        ("/welcome/<token>", 404),
        ("unknown", 404),
        ("/api/v1/places/nearest", 200),
        ("/login", 422),
        ("/fails/<token>", 500),
    ]
    (failure,) = next(line["exceptions"] for line in lines if "exceptions" in line)
    assert failure["type"] == "ValueError" and failure["stack"][-1].endswith(" fails")


def test_metrics_are_for_this_machine_or_the_token(make_app):
    client = make_app().test_client()
    client.get("/healthz")
    assert 'olmo_http_requests_total{method="GET",route="/healthz",status="200"} 1.0' in client.get("/metrics").text
    assert client.get("/metrics", environ_base={"REMOTE_ADDR": "192.0.2.1"}).status_code == 403
    assert client.get("/metrics", headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 403

    client = make_app(metrics_token="for prometheus").test_client()
    assert client.get("/metrics", headers={"Authorization": "Bearer wrông"}).status_code == 403
    assert client.get("/metrics", headers={"Authorization": "Bearer for prometheus"}).status_code == 200
