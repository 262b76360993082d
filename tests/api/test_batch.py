import csv
import io
import json

import pytest
from click.testing import CliRunner

from app.cli import main
from tests.support import GREENSBORO, answer

TEN_MODULES_KWH = 7365 * 0.97 * 0.86
SITES = """Sites for spring

Name;Lat;Lon;Tilt (°);Panels;Colour
=Pärnu maja;36,1;-79,95;35;10;red
No number;36,1;west;35;10;
Too steep;36,1;-79,95;135;10;
At sea;0;-140;;;
Last;36,1;-79,95;;;
"""


@pytest.fixture
def run(app):
    environment = {"OLMO_DATA_DIR": str(app.config["SETTINGS"].data_dir)}
    return lambda content: CliRunner().invoke(main, ["estimate", "-"], input=content, env=environment)


def test_a_bad_request_in_a_batch_does_not_stop_the_rest(api):
    requests = [{"location": GREENSBORO, "albedo": 3}, 7, {"location": GREENSBORO}]
    bad, odd, good = api.post("/api/v1/estimate/batch", json={"requests": requests}).json["results"]
    assert (bad["estimate"], bad["errors"][0]["field"], odd["estimate"]) == (None, "albedo", None)
    assert good == {"estimate": answer(api), "errors": []}
    assert api.post("/api/v1/estimate/batch", json={"requests": requests * 40}).status_code == 422


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_command_answers_a_request(run, encoding):
    result = run(json.dumps({"location": GREENSBORO, "faces": [{"modules": 10}]}).encode(encoding))
    assert json.loads(result.stdout)["year"]["energy_kwh"] == pytest.approx(TEN_MODULES_KWH, rel=0.003)


def test_the_command_fails_on_a_bad_request(run):
    result = run("{}")
    assert result.exit_code == 1
    assert json.loads(result.stdout) == {"errors": [{"field": "location", "message": "This is needed."}]}


def test_the_command_goes_on_past_bad_rows(run):
    result = run(SITES.encode())
    first, no_number, too_steep, at_sea, last = csv.DictReader(io.StringIO(result.stdout))
    assert result.exit_code == 0
    assert (first["name"], float(first["energy_kwh"])) == ("'=Pärnu maja", pytest.approx(TEN_MODULES_KWH, rel=0.003))
    assert "west" in no_number["error"]
    assert too_steep["error"] == "tilt: Must be at most 90."
    assert "sea" in at_sea["error"]
    assert (last["modules"], last["error"]) == ("7", "")
    assert "Columns not used: Colour" in result.stderr
    assert "5/5" in result.stderr
