import io
import json
import re

import pandas as pd
import pvlib
import pytest

from app.physics.calendar import HOURS
from app.weather.readers import Choices
from app.weather.stations import offered_station
from tests.stations.files import AIR, FLAGS, GHI, PLACE, YEAR_KWH_M2, csv, hours
from tests.support import shared


@pytest.fixture
def run_import(command):
    def run(content, *flags):
        result = command("import", "-", "--json", *flags, input=content)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    return run


def weather_of(app, station_id):
    with app.app_context():
        return offered_station(station_id).weather()


def test_an_import_prints_the_files_figures_and_serves_the_next_estimate(run_import, client):
    result = run_import(csv(hours()), "--name", "Asheboro", *FLAGS)
    assert (result["latitude"], result["longitude"], result["warnings"]) == (35.6, -79.95, [])
    assert result["ghi_kwh_m2"] == pytest.approx(YEAR_KWH_M2, abs=0.05)
    assert result["air_temp_c"] == pytest.approx(hours()[AIR].mean(), abs=0.01)
    assert {"id": result["id"], "name": "Asheboro", **PLACE}.items() <= next(
        station for station in client.get("/api/v1/stations").json["stations"] if station["name"] == "Asheboro"
    ).items()
    assert client.post("/api/v1/estimate", json={"location": PLACE}).json["weather"]["name"] == "Asheboro"


def test_a_dry_run_saves_nothing(command, run_import):
    before = command("list").output
    result = run_import(csv(hours()), "--dry-run", *FLAGS)
    assert (result["id"], result["changed"], result["usable"]) == (None, False, True)
    assert command("list").output == before


def test_every_choice_has_a_flag(command):
    usage = command("import", "--help").output
    assert [name for name in Choices.model_fields if f"--{name.replace('_', '-')} " not in usage] == []


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ([], "--latitude and --longitude"),
        (["--latitude", "north"], "--latitude: Must be a number"),
        (["--latitude", "nan"], "--latitude: Must be an ordinary number"),
        ([*FLAGS, "--ghi-unit", "J/cm2"], "--ghi-unit"),
        ([*FLAGS, "--station", "999"], "no station with the id 999"),
        ([*FLAGS, "--name", " "], "--name"),
    ],
)
def test_a_refusal_names_the_flag(command, flags, named):
    result = command("import", "-", "--json", *flags, input=csv(hours().loc["2021-06"]))
    assert (result.exit_code, result.stdout) == (1, "")
    assert named in result.stderr


def test_a_clock_shift_is_offered_as_flags(run_import):
    late = csv(hours().shift(2, freq="h"))
    warnings = {one["code"]: one["message"] for one in run_import(late, "--dry-run", *FLAGS)["warnings"]}
    offered = re.search(r"import with (\S+) (\S+)\.$", warnings["clock_shift"]).groups()
    assert run_import(late, "--dry-run", *FLAGS, *offered)["warnings"] == []


def test_stations_are_renamed_hidden_undone_and_deleted(command, run_import):
    station_id = run_import(csv(hours().loc["2021-06"]), *FLAGS)["id"]
    command("rename", station_id, "Väike-Maarja")
    assert f"{station_id}\tVäike-Maarja\t35.6000\t-79.9500\ttoo thin" in command("list").output
    command("hide", 1)
    assert "hidden" in command("list").output
    command("unhide", 1)
    command("undo", command("imports", station_id).output.split("\t")[0])
    command("delete", 1, "--yes")
    listed = command("list").output
    assert (listed.count("in use"), len(listed.splitlines())) == (8, 8)


def test_the_csv_export_marks_filled_hours_and_reads_back(app, command, run_import):
    table = pd.concat([hours(2023), hours(2024, 0.9)])
    table = table.drop(table.loc["2024-05-03":"2024-05-04"].index)
    first = run_import(csv(table), "--name", 'Roof; =1+1, "east"', *FLAGS)["id"]
    exported = command("export", first).stdout_bytes
    rows = pd.read_csv(io.BytesIO(exported), skiprows=5, index_col=0, parse_dates=True)
    assert rows["GHI origin"].value_counts().to_dict() == {"measured": len(table), "ar_model": 48}
    measured = rows[rows["GHI origin"] == "measured"]
    assert (measured.index == table.index + pd.Timedelta("5h30min")).all()
    assert measured[GHI].to_numpy() == pytest.approx(table[GHI].to_numpy(), abs=0.01)

    second = run_import(exported)
    assert (second["latitude"], second["longitude"], second["warnings"]) == (35.6, -79.95, [])
    totals = [weather_of(app, station_id).ghi_w_m2.sum() for station_id in (first, second["id"])]
    assert totals[1] == pytest.approx(totals[0], rel=0.005)


@pytest.mark.parametrize("file_format", ["csv", "epw"])
def test_a_shipped_year_reads_back_hour_for_hour(app, command, run_import, file_format):
    result = run_import(command("export", 1, "--format", file_format).stdout_bytes)
    original, copy = weather_of(app, 1), weather_of(app, result["id"])
    assert (result["period"], copy.site, copy.sample_minute) == ("A typical year", original.site, 30)
    assert copy.ghi_w_m2 == pytest.approx(original.ghi_w_m2, abs=0.5)
    assert copy.air_temp_c == pytest.approx(original.air_temp_c, abs=0.05)


def test_pvlib_reads_the_epw_export(command, run_import):
    station_id = run_import(csv(hours()), "--name", "Roof, east", *FLAGS)["id"]
    rows, header = pvlib.iotools.read_epw(io.StringIO(command("export", station_id, "--format", "epw").stdout))
    assert (header["city"], header["latitude"], header["TZ"], len(rows)) == ("Roof east", 35.6, -5, HOURS)
    assert rows["ghi"].to_numpy() == pytest.approx(hours()[GHI].to_numpy())
    assert rows["temp_air"].to_numpy() == pytest.approx(hours()[AIR].to_numpy(), abs=0.05)
    sun = pvlib.solarposition.get_solarposition(rows.index + pd.Timedelta("30min"), **PLACE)
    closure = rows["dni"].to_numpy() * pvlib.tools.cosd(sun["apparent_zenith"].to_numpy()) + rows["dhi"].to_numpy()
    assert closure == pytest.approx(rows["ghi"].to_numpy(), abs=3)


def test_each_shared_year_imports_without_a_flag_and_keeps_its_totals(app, run_import):
    expected = pd.read_csv(shared("weather/expected.csv")).query("file.str.startswith('years/')")
    assert len(expected) == 11
    for row in expected.itertuples():
        result = run_import(shared(f"weather/{row.file}").read_bytes())
        weather = weather_of(app, result["id"])
        for ghi_kwh_m2 in (result["ghi_kwh_m2"], weather.ghi_w_m2.sum() / 1000):
            assert ghi_kwh_m2 == pytest.approx(row.ghi_kwh_m2_total, rel=0.005), row.file
        for air_temp_c in (result["air_temp_c"], weather.air_temp_c.mean()):
            assert air_temp_c == pytest.approx(row.mean_air_temp_c, abs=0.1), row.file
        assert result["utc_offset_hours"] == row.utc_offset_hours, row.file
