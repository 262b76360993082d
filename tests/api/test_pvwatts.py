import json
from xml.etree import ElementTree

import limits
import numpy as np
import pytest
from pypvwatts import PVWatts

from benchmarks.harness import pvwatts as pysam_pvwatts
from tests.support import shipped_year

PATH = "/api/pvwatts/v8.json"
ROOF = {
    "lat": 36.1,
    "lon": -79.95,
    "system_capacity": 4,
    "module_type": 0,
    "array_type": 1,
    "losses": 14,
    "tilt": 30,
    "azimuth": 180,
}


def ask(api, status=200, **changes):
    response = api.get(PATH, query_string=ROOF | changes)
    assert response.status_code == status, response.text
    assert response.headers["Access-Control-Allow-Origin"] == "*"
    return response.json


def test_pypvwatts_works_with_only_its_url_changed(live_url, monkeypatch):
    monkeypatch.setattr(PVWatts, "PVWATTS_QUERY_URL", live_url + PATH)
    result = PVWatts.request(**ROOF)
    assert result.ac_annual == pytest.approx(5519, rel=0.01)
    assert result.station_info["tz"] == -5


@pytest.mark.parametrize(("azimuth", "pysam_kwh"), [(180, 5519), (90, 4511), (270, 4529), (0, 3274)])
def test_each_direction_matches_pysam(api, azimuth, pysam_kwh):
    assert ask(api, azimuth=azimuth)["outputs"]["ac_annual"] == pytest.approx(pysam_kwh, rel=0.015)


@pytest.mark.parametrize(
    "changes",
    [
        {"array_type": 0},
        {"array_type": 2, "tilt": 0},
        {"array_type": 3, "tilt": 0},
        {"array_type": 4},
        {"module_type": 1},
        {"module_type": 2},
        {"dc_ac_ratio": 2, "inv_eff": 92},
    ],
    ids=str,
)
def test_other_systems_are_within_3_percent_of_pysam(api, changes):
    peer = pysam_pvwatts(shipped_year("Greensboro"), **{"system_capacity": 4, "tilt": 30, "gcr": 0.4} | changes)
    peer.execute()
    assert ask(api, **changes)["outputs"]["ac_annual"] == pytest.approx(peer.Outputs.ac_annual, rel=0.03)


def test_envelope_units_and_documented_formulas(api):
    body = ask(api, timeframe="hourly", gcr="", soiling="|".join(["0"] * 12))
    outputs, days = body["outputs"], [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    assert list(body) == ["inputs", "errors", "warnings", "version", "ssc_info", "station_info", "outputs"]
    assert (body["inputs"]["tilt"], body["inputs"]["soiling"], body["warnings"]) == ("30", [0] * 12, [])
    assert body["station_info"]["weather_data_source"] == "Olmo PV station: Greensboro, North Carolina"
    assert {len(outputs[name]) for name in ("ac", "dc", "poa", "dn", "df", "tamb", "tcell", "wspd", "alb")} == {8760}
    assert sum(outputs["ac"]) / 1000 == pytest.approx(outputs["ac_annual"])
    assert outputs["solrad_annual"] == pytest.approx(np.mean(np.divide(outputs["poa_monthly"], days)))
    assert outputs["capacity_factor"] == pytest.approx(100 * outputs["ac_annual"] / (4 * 8760))


def test_a_half_hour_zone_is_reported_as_it_is(api):
    assert ask(api, lat=28.61, lon=77.21)["station_info"]["tz"] == 5.5


def test_the_answers_file_id_selects_the_same_weather(api):
    by_place = ask(api)
    assert ask(api, lat="", lon="", file_id=by_place["station_info"]["location"])["outputs"] == by_place["outputs"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("dataset", "tmy3"),
        ("radius", 5),
        ("gcr", 0.5),
        ("bifaciality", 0.7),
        ("use_wf_albedo", 1),
        ("albedo", "0.6|" + "|".join(["0.2"] * 11)),
        ("array_type", 2),
        ("system_capacity", 4400),
    ],
)
def test_what_is_not_honoured_is_named_in_a_warning(api, name, value):
    assert f"'{name}'" in ask(api, **{name: value})["warnings"][0]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("tilt", 91),
        ("losses", ""),
        ("lat", ""),
        ("array_type", 9),
        ("soiling", "1|x"),
        ("file_id", "0-1"),
        ("tilt", "nan"),
    ],
)
def test_bad_parameters_get_422_in_the_envelope(api, name, value):
    body = ask(api, 422, **{name: value})
    assert body["errors"][0].startswith(f"'{name}")
    assert body["outputs"] == {}


def test_open_sea_gets_the_words_that_callers_match(api):
    assert ask(api, 422, lat=0, lon=-140)["errors"][0].startswith("No climate data found with dataset")


def test_xml_and_jsonp(api):
    expected = ask(api)["outputs"]["ac_annual"]
    xml = api.get("/api/pvwatts/v8.xml", query_string=ROOF | {"<odd>": "1", "note": "\0<b>"})
    assert float(ElementTree.fromstring(xml.data).findtext("outputs/ac-annual")) == expected
    script = api.get(PATH, query_string=ROOF | {"callback": "show"}).text
    assert json.loads(script.removeprefix("/**/show(").removesuffix(");"))["outputs"]["ac_annual"] == expected
    assert "callback" in ask(api, 422, callback="alert(1)//")["errors"][0]


def test_the_rate_limit_answers_as_the_gateway_does(make_app, monkeypatch):
    monkeypatch.setattr("app.rate_limits.ALL_REQUESTS", limits.parse("1/day"))
    client = make_app(rate_limit=True).test_client()
    ask(client)
    assert ask(client, 429)["error"]["code"] == "OVER_RATE_LIMIT"
