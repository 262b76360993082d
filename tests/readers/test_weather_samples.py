"""Real files, against the totals and time conventions published beside them."""

import csv
from functools import cache

import numpy as np
import pytest

from app.errors import InputError
from app.weather.readers import Choices, Question, read_weather
from tests.readers.files import zipped
from tests.support import shared

# Minutes from a stamp as written to the middle of what it measured, by SOURCES.md. None: the file has no GHI.
CENTRES = {
    "years/helsinki_lighthouse_tmyx.epw": -30,
    "years/stockholm_arlanda_tmyx.epw": -30,
    "years/london_city_tmyx.epw": -30,
    "years/brisbane_pvgis_tmy.epw": -30,
    "years/chad_sahara_pvgis_tmy.epw": -52,
    "years/sand_point_alaska_tmy3.csv": -30,
    "years/miami_tmy2.tm2": -30,
    "years/piedmont_45n_8e_pvgis_tmy.csv": 0.1761 * 60,
    "years/phoenix_nsrdb_tmy.csv": 0,
    "years/kuala_lumpur_nsrdb_2020_utc.csv": 0,
    "years/queensland_nsrdb_tmy_utc.csv": 0,
    "formats/pvgis_tmy_45n_8e.epw": -0.8239 * 60,
    "formats/pvgis_tmy_45n_8e.json": 0.1761 * 60,
    "formats/pvgis_tmy_45n_8e_old_no_offset.csv": 10,
    "formats/pvgis_hourly_horizontal_2020_2021.json": 0,
    "formats/pvgis_hourly_tilted_short.csv": None,
    "formats/nsrdb_psm3_30min_2017.csv": 0,
    "formats/sam_csv_from_nasa_power.csv": 30,
    "formats/nasa_power_hourly_utc_malta.csv": 30,
    "formats/nasa_power_hourly_lst_chicago_no_ghi.csv": None,
    "formats/nasa_power_daily_mj_el_oued.csv": 720,
    "formats/open_meteo_hourly_jutland_rewritten.csv": -30,
    "formats/open_meteo_hourly_stockholm_no_ghi.csv": None,
    "formats/open_meteo_daily_berlin_fahrenheit.csv": 720,
    "formats/dwd_try2015_aachen.dat": -30,
    "formats/dwd_10min_solar_01766.zip": -5,
    "formats/knmi_hourly_de_bilt_2000.txt": -30,
    "formats/smhi_global_irradiance_goteborg.csv": -30,
    "formats/meteoswiss_hourly_zurich.csv": -30,
    "formats/toa5_10min_copenhagen.dat": None,
    "formats/surfrad_alamosa_1min.dat": -0.5,
    "formats/midc_1min_golden.txt": 0,
    "formats/midc_raw_1min_tucson.txt": 0,
    "formats/cams_radiation_1min.csv": 0.5,
    "formats/estonia_harku_2024_no_ghi.csv": None,
}


@cache
def expected():
    with shared("weather/expected.csv").open() as file:
        return {row["file"]: row for row in csv.DictReader(file)}


@cache
def sample(name):
    path, row = shared(f"weather/{name}"), expected()[name]
    if "position from memory" not in row["how"]:
        return read_weather(path)
    return read_weather(path, Choices(latitude=float(row["latitude"]), longitude=float(row["longitude"])))


def test_every_sample_is_tested():
    assert set(CENTRES) == set(expected())


@pytest.mark.parametrize("name", [name for name, centre in CENTRES.items() if centre is not None])
def test_totals_place_and_time_convention(name):
    record, row = sample(name), expected()[name]
    assert record.file_ghi_kwh_m2 == pytest.approx(float(row["ghi_kwh_m2_total"]), abs=0.001)
    temperature = pytest.approx(float(row["mean_air_temp_c"]), abs=0.01) if row["mean_air_temp_c"] else None
    assert record.file_air_temp_c == temperature
    place = (float(row["latitude"]), float(row["longitude"]))
    assert (record.site.latitude, record.site.longitude) == pytest.approx(place, abs=0.001)
    assert (record.rows, record.timing.step_minutes) == (int(row["rows"]), int(row["step_minutes"]))
    assert record.timing.utc_offset_hours == float(row["utc_offset_hours"])
    leeway = 3 if record.timing.decided_by == "sun" else 0.01
    assert record.timing.centre_minutes == pytest.approx(CENTRES[name], abs=leeway)
    assert (record.clock_shift, record.duplicates) == (None, 0)
    if record.rows > 4:
        hours = 24 if record.resolution == "day" else 1
        assert np.nansum(record.ghi_w_m2) * hours / 1000 == pytest.approx(record.file_ghi_kwh_m2, rel=0.001)


@pytest.mark.parametrize("name", [name for name, centre in CENTRES.items() if centre is None])
def test_a_file_without_global_radiation_says_so_before_asking_anything_else(name):
    assert not expected()[name]["ghi_kwh_m2_total"]
    with pytest.raises(InputError, match="holds no global horizontal radiation"):
        read_weather(shared(f"weather/{name}"))


def test_one_year_in_three_formats_lands_on_the_same_hours():
    table = sample("years/piedmont_45n_8e_pvgis_tmy.csv")
    for other in map(sample, ["formats/pvgis_tmy_45n_8e.epw", "formats/pvgis_tmy_45n_8e.json"]):
        assert (other.typical, other.includes_horizon, other.sample_minute) == (True, True, table.sample_minute)
        np.testing.assert_allclose(other.ghi_w_m2, table.ghi_w_m2, atol=0.01)
    assert "the rows are in UTC" in sample("formats/pvgis_tmy_45n_8e.epw").timing.description


def test_tmy3_and_epw_of_one_station_land_on_the_same_hours():
    name = "years/sand_point_alaska_tmy3.csv"
    lines = ["LOCATION,Sand Point,AK,USA,TMY3,703165,55.317,-160.517,-9,7", "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"]
    for row in list(csv.reader(shared(f"weather/{name}").read_text().splitlines()))[2:]:
        month, day, year = row[0].split("/")
        lines.append(f"{year},{month},{day},{row[1][:2]},60,?,{row[31]},0,0,0,0,0,0,{row[4]},{row[7]},{row[10]}")
    epw, tmy3 = read_weather(zipped({"a.stat": "x", "a.epw": "\n".join(lines)})), sample(name)
    assert (epw.start, epw.sample_minute, epw.site) == (tmy3.start, 30, tmy3.site)
    np.testing.assert_array_equal(epw.ghi_w_m2, tmy3.ghi_w_m2)
    np.testing.assert_array_equal(epw.dni_w_m2, tmy3.dni_w_m2)


def test_a_logger_file_loads_once_its_questions_are_answered():
    path = shared("weather/formats/toa5_10min_copenhagen.dat")
    answers = {"ghi_column": "SWUpper", "temperature_column": "Asp_temp_L", "time_zone": "UTC", "ghi_unit": "W/m2"}
    given = {}
    for field, answer in answers.items():
        with pytest.raises(Question) as asked:
            read_weather(path, Choices(**given))
        assert asked.value.field == field
        assert answer in [option.value for option in asked.value.options]
        given[field] = answer
    record = read_weather(path, Choices(**given))
    assert record.file_air_temp_c == pytest.approx(13.81, abs=0.01)
    assert (record.site.latitude, record.site.longitude) == pytest.approx((55.6885, 12.5822), abs=0.001)


@pytest.mark.parametrize(
    "name", ["formats/open_meteo_hourly_jutland_rewritten.csv", "years/helsinki_lighthouse_tmyx.epw"]
)
def test_a_sample_saved_again_by_a_european_spreadsheet(name):
    text = shared(f"weather/{name}").read_text().replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    record = read_weather(f"Ilm\r\n\r\n{text}".encode("utf-16"))
    assert record.site == sample(name).site
    np.testing.assert_array_equal(record.ghi_w_m2, sample(name).ghi_w_m2)
