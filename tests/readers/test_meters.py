import io

import numpy as np
import pandas as pd
import pytest

from app.errors import InputError
from app.household.meters import MeterChoices, read_meter
from app.tables import Question
from tests.readers.files import BERLIN, codes, table, workbook, zipped
from tests.support import shared

# Place, layout, kWh imported and exported, by SOURCES.md.
SAMPLES = {
    "octopus_half_hourly.csv": ((51.5, -0.1), "Octopus Energy", 3881.428, 0),
    "pge_hourly.csv": ((37.8, -122.3), "PG&E", 3912.35, 0),
    "green_button_hourly.xml": ((34.05, -118.2), "Green Button XML", 5089.595, 0),
    "fingrid_datahub_hourly.csv": ((60.2, 24.9), "Fingrid Datahub", 6566.01, 0),
    "fingrid_datahub_15min_with_missing.csv": ((60.2, 24.9), "Fingrid Datahub", 135.32, 0),
    "enedis_linky_load_curve.csv": ((48.9, 2.3), "Enedis", 1830.51, 0),
    "fluvius_15min_english.csv": ((51.2, 4.4), "Fluvius", 1462.321, 124.93),
    "fluvius_15min_dutch.csv": ((51.2, 4.4), "Fluvius", 18.192, 0),
    "nem12_5min_with_solar.csv": ((-27.5, 153.0), "NEM12", 270.738, 589.172),
    "e_distribuzione_15min_wide.csv": ((41.9, 12.5), "e-distribuzione", 269.281, 0),
}
HOURS_2025 = pd.date_range("2025-01-01", periods=8760, freq="h")
HEADER = ["time", "Consumption (kWh)"]


def read(content, **choices):
    return read_meter(content.encode() if isinstance(content, str) else content, MeterChoices(**BERLIN | choices))


def sample(name):
    latitude, longitude = SAMPLES[name][0]
    return read(shared(f"meters/{name}"), latitude=latitude, longitude=longitude)


def constant(times, value=1, header=HEADER, separator=","):
    return table(header, times, [value] * len(times), separator=separator)


def on_berlin_clocks(standard_hours):
    return standard_hours.tz_localize("Etc/GMT-1").tz_convert("Europe/Berlin").tz_localize(None)


def upload(api, content, **query):
    return api.post(
        "/api/v1/meter", query_string=BERLIN | query, data={"file": (io.BytesIO(content.encode()), "a.csv")}
    )


def estimate(api, content, **request):
    household = {"meter": upload(api, content).json["meter"], "price_per_kwh": 0.4}
    answer = api.post("/api/v1/estimate", json={"location": BERLIN, "household": household, **request})
    assert answer.status_code == 200, answer.json
    return answer.json


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_gives_its_totals(name):
    meter = sample(name)
    assert (meter.layout, round(meter.file_kwh, 3), round(meter.export_kwh, 3)) == SAMPLES[name][1:]
    assert meter.hourly_kwh.shape == (8760,) and (meter.hourly_kwh >= 0).all()
    assert ("has_export" in codes(meter)) == (meter.export_kwh > 0)
    assert not {"duplicates", "unreadable_times", "unreadable_values", "no_clock_change"} & set(codes(meter))


@pytest.mark.parametrize(
    ("name", "standard_time", "kwh"),
    [
        ("octopus_half_hourly.csv", "01-01 00:00", 0.396 + 0.172),
        ("green_button_hourly.xml", "02-01 00:00", 0.385),
        ("fingrid_datahub_hourly.csv", "01-01 02:00", 1.56),
        ("pge_hourly.csv", "03-10 02:00", 0.19),  # written 02:00, an hour that those clocks skipped
        ("fluvius_15min_english.csv", "10-29 01:00", 0.276 + 0.286 + 0.269 + 0.295),
        ("fluvius_15min_english.csv", "10-29 02:00", 0.261 + 0.268 + 0.273 + 0.286),
        ("e_distribuzione_15min_wide.csv", "08-31 23:00", 0.139 + 0.258 + 0.207 + 0.101),
    ],
)
def test_readings_land_on_their_hour_of_standard_time(name, standard_time, kwh):
    assert sample(name).hourly_kwh[HOURS_2025.get_loc(f"2025-{standard_time}")] == pytest.approx(kwh)


@pytest.mark.parametrize("order", [1, -1])
def test_the_hours_that_summer_time_skips_and_repeats(order):
    kwh = 1 + np.arange(8760) % 7
    meter = read(table(HEADER, on_berlin_clocks(HOURS_2025)[::order], kwh[::order]))
    np.testing.assert_allclose(meter.hourly_kwh, kwh)
    meter = read(constant(on_berlin_clocks(HOURS_2025)))
    assert (meter.file_kwh, meter.hourly_kwh.sum(), meter.warnings) == (8760, pytest.approx(8760), [])


@pytest.mark.parametrize("by_the_starting_clock", [False, True])
def test_end_stamps_across_clock_changes(by_the_starting_clock):
    hour = pd.Timedelta(hours=1)
    ends = on_berlin_clocks(HOURS_2025) + hour if by_the_starting_clock else on_berlin_clocks(HOURS_2025 + hour)
    kwh = 1 + np.arange(8760) % 7
    np.testing.assert_allclose(read(table(HEADER, ends, kwh)).hourly_kwh, kwh)


@pytest.mark.parametrize("step", ["h", "15min"])
def test_a_leap_year_at_any_step_does_not_shift_march(step):
    times = pd.date_range("2024-01-01", "2025-01-01", freq=step, inclusive="left")
    meter = read(constant(times, header=["time", "Load (kW)"]))
    assert (meter.file_kwh, meter.hourly_kwh.sum(), meter.calendar_year) == (8784, pytest.approx(8760), 2024)
    assert "leap_day" in codes(meter)
    marked = read(table(["time", "kW"], times, (times.strftime("%m-%d") == "03-01") * 1), time_zone="standard")
    assert set(HOURS_2025[marked.hourly_kwh > 0].strftime("%m-%d")) == {"03-01"}


@pytest.mark.parametrize("first_day", ["2025-01-01", "2023-07-12", "2024-04-01"])
def test_weekends_stay_weekends_whenever_the_year_starts(first_day):
    times = pd.date_range(first_day, periods=8760, freq="h")
    meter = read(table(HEADER, times, (times.day_of_week >= 5) * 1), time_zone="standard")
    hours = pd.date_range(f"{meter.calendar_year}-01-01", f"{meter.calendar_year}-12-31 23:00", freq="h")
    np.testing.assert_allclose(meter.hourly_kwh, hours[hours.strftime("%m-%d") != "02-29"].day_of_week >= 5)


def test_a_file_that_ignores_daylight_saving_keeps_its_clock_hours_and_total():
    meter = read(table(HEADER, HOURS_2025, (HOURS_2025.day_of_week >= 5) * 1))
    assert (meter.hourly_kwh.sum(), codes(meter)) == (pytest.approx(2496), ["no_clock_change"])
    assert meter.hourly_kwh[on_berlin_clocks(HOURS_2025).day_of_week < 5].sum() == 0


def test_a_day_without_use_is_not_a_gap_and_no_battery_stores_nothing(api):
    kwh = np.where(HOURS_2025.day_of_year == 40, 0, 0.1)
    flows = estimate(api, table(HEADER, on_berlin_clocks(HOURS_2025), kwh), battery={"capacity_kwh": 0})["flows"]
    assert read(table(HEADER, on_berlin_clocks(HOURS_2025), kwh)).hourly_kwh.sum() == pytest.approx(364 * 2.4)
    assert flows["battery_loss_kwh"] == 0


def test_a_load_above_the_array_exports_nothing(api):
    load = constant(HOURS_2025, 1300, ["time", "Power (W)"])
    answer = estimate(api, load, faces=[{"modules": 2}], module={"power_w": 300}, inverter={"ac_kw": 0.6})
    assert answer["flows"]["export_kwh"] == 0
    assert answer["flows"]["import_kwh"] == pytest.approx(11388 - answer["year"]["energy_kwh"], abs=0.5)


@pytest.mark.parametrize(("name", "value"), [("Verbrauch (kWh)", "0,125"), ("Verbrauch (kW)", "0,5")])
def test_renamed_and_extra_columns_as_energy_or_power(api, name, value):
    times = pd.date_range("2025-01-01 00:15", periods=35040, freq="15min").strftime("%d.%m.%Y %H:%M")
    answer = upload(
        api, f"\ufeffMesszeitpunkt;{name};Qualität;\n" + "".join(f"{time};{value};G;\n" for time in times)
    ).json
    assert (answer["file_kwh"], answer["year_kwh"], answer["measured_percent"]) == (4380, 4380, 100)
    assert (answer["first_day"], answer["last_day"]) == ("2025-01-01", "2025-12-31")
    assert sum(answer["months_kwh"]) == pytest.approx(4380)


def test_part_of_a_year_is_completed_with_its_own_habits_and_a_warning():
    june = HOURS_2025[HOURS_2025.month == 6]
    meter = read(table(HEADER, june, ((june.day_of_week == 2) & (june.hour == 18)) * 10), time_zone="clock")
    clock = on_berlin_clocks(HOURS_2025)
    used = meter.hourly_kwh > 0
    assert set(zip(clock[used].day_of_week, clock[used].hour, strict=True)) == {(2, 18)} and used.sum() == 53
    assert meter.hourly_kwh[used & (clock.month == 6)] == pytest.approx(10)
    assert meter.hourly_kwh[used & (clock.month == 1)].min() > 11  # a standard home uses more in winter
    assert (round(meter.measured_percent), codes(meter)) == (8, ["partial_year"])


def test_of_several_years_the_latest_is_used():
    times = pd.date_range("2022-01-01", "2023-12-31 23:00", freq="h")
    meter = read(table(["time (UTC+1)", "kWh"], times, times.year - 2021))
    assert (meter.calendar_year, set(meter.hourly_kwh), codes(meter)) == (2023, {2}, ["older_readings"])


def test_utc_hours_are_split_in_a_half_hour_zone():
    times = HOURS_2025[:240]
    meter = read(table(["time (UTC)", "kWh"], times, (times.hour == 6) * 2), latitude=28.61, longitude=77.21)
    assert meter.hourly_kwh[34:38].tolist() == pytest.approx([0, 1, 1, 0])


WEEKS = HOURS_2025[:336]
KWH = 0.5 + np.arange(336) % 5 / 10
SAME_USE = {
    "watt-hours": table(["Zeit", "Bezug [Wh]"], WEEKS, KWH * 1000),
    "running total": table(["time", "Meter reading (kWh)"], HOURS_2025[:337], 9000 + np.cumsum([0, *KWH])),
    "beside export and cost": table(["time", "Export kWh", "Cost of use", "Import kWh"], WEEKS, KWH * 0, KWH * 2, KWH),
    "a unit column": table(["start", "value", "unit"], WEEKS, KWH * 1000, ["Wh"] * 336),
    "two registers": table(["time", "Register", "kWh"], [*WEEKS] * 2, ["Day"] * 336 + ["Night"] * 336, [*KWH / 2] * 2),
    "twice over": table(HEADER, [*WEEKS] * 2, [*KWH] * 2),
    "a row a day": "Use in kWh\n" + table(["Date", *range(1, 25)], WEEKS[::24].date, *KWH.reshape(-1, 24).T),
    "a workbook": workbook(A=[HEADER, *zip(WEEKS, KWH, strict=True)]),
    "zipped": zipped({"use.csv": table(HEADER, WEEKS, KWH)}),
}


@pytest.mark.parametrize("form", SAME_USE)
def test_plain_tables(form):
    meter = read(SAME_USE[form])
    np.testing.assert_allclose(meter.hourly_kwh[:336], KWH, atol=1e-5)
    assert meter.file_kwh == pytest.approx(KWH.sum())


def test_a_change_from_hours_to_quarters_keeps_the_power():
    times = [*WEEKS[:100], *pd.date_range(WEEKS[100], periods=800, freq="15min")]
    assert read(constant(times, 2, ["start", "kW"])).hourly_kwh[:300] == pytest.approx(2)


def test_daily_totals_are_spread_with_a_warning():
    meter = read(constant(HOURS_2025[::24].date, 12))
    assert meter.hourly_kwh.reshape(365, 24).sum(axis=1) == pytest.approx(12, abs=1e-4)
    assert (meter.hourly_kwh[19] > meter.hourly_kwh[3], codes(meter)) == (True, ["coarse_readings"])


def test_negative_readings_are_export():
    meter = read(table(["time", "Net (kWh)"], WEEKS, np.where(WEEKS.hour == 12, -2, 1)))
    assert (meter.file_kwh, meter.export_kwh) == (14 * 23, 28)


def test_green_button_blocks_follow_their_links():
    def channel(name, unit, direction, value):
        readings = "".join(
            f"<e:IntervalReading><e:timePeriod><e:duration>3600</e:duration><e:start>{1736000000 + hour * 3600}"
            f"</e:start></e:timePeriod><e:value>{value}</e:value></e:IntervalReading>"
            for hour in range(48)
        )
        return (
            f'<entry><link rel="related" href="{name}/blocks"/><link rel="related" href="{name}/type"/></entry>'
            f'<entry><link rel="up" href="{name}/blocks"/><e:IntervalBlock>{readings}</e:IntervalBlock></entry>'
            f'<entry><link rel="self" href="{name}/type"/><e:ReadingType><e:flowDirection>{direction}</e:flowDirection>'
            f"<e:powerOfTenMultiplier>-3</e:powerOfTenMultiplier><e:uom>{unit}</e:uom></e:ReadingType></entry>"
        )

    channels = channel("gas", 169, 1, 9e6) + channel("out", 72, 19, 250_000) + channel("in", 72, 1, 500_000)
    meter = read(f'<feed xmlns:e="http://naesb.org/espi">{channels}</feed>')
    assert (meter.file_kwh, meter.export_kwh) == pytest.approx((24, 12))


def test_rival_columns_are_a_question():
    content = table(["time", "Import T1 (kWh)", "Import T2 (kWh)"], WEEKS, KWH, KWH * 2)
    with pytest.raises(Question) as asked:
        read(content)
    totals = [read(content, column=option.value).file_kwh for option in asked.value.options]
    assert totals == pytest.approx(KWH.sum() * np.array([1, 2, 3]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (constant(WEEKS[:5]), "less than a day"),
        (constant(WEEKS, "null"), "no column of readings"),
        (constant(WEEKS, 1e7), "Check the column and its unit"),
        (constant(WEEKS, header=["time", "USAGE (therms)"]), "not electricity"),
        (constant(pd.date_range("2025-01", periods=12, freq="MS").date), "type the use of each month"),
        (constant(WEEKS) + constant(WEEKS, 2), "Line 339 repeats .* several meters"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><feed>&b;</feed>', "document type"),
        ("<feed><entry>", "cut short"),
        ("Grandeur metier;Unite\nProduction;W\n" + constant(WEEKS, 5, ["Horodate", "Valeur"], ";"), "of production"),
    ],
    ids=range(9),
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_the_api_asks_by_naming_a_query_parameter(api):
    content = constant(WEEKS, 500, ["time", "value"])
    asked = upload(api, content)
    fault = asked.json["errors"][0]
    assert (asked.status_code, fault["field"]) == (422, "unit")
    assert {"value": "W", "label": "W, the mean power"} in fault["options"]
    assert upload(api, content, unit="W").json["file_kwh"] == 168


def test_the_api_needs_a_file_within_its_limit(api):
    assert api.post("/api/v1/meter", query_string=BERLIN).json["errors"][0]["field"] == "file"
    too_large = {"CONTENT_LENGTH": "60000000", "CONTENT_TYPE": "multipart/form-data; boundary=x"}
    assert api.post("/api/v1/meter", query_string=BERLIN, environ_overrides=too_large).status_code == 413


def test_the_api_stores_nothing_and_takes_megabytes(app, client, tmp_path):
    def stored():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file() and "-shm" not in path.name}

    before = stored()
    answer = upload(client, table([*HEADER, "note"], HOURS_2025, [1] * 8760, ["x" * 300] * 8760))
    assert (answer.json["file_kwh"], "Set-Cookie" in answer.headers) == (8760, False)
    assert stored() == before
