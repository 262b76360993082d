"""Plain tables and the layouts that have no sample: columns, units, dates and steps."""

import numpy as np
import pandas as pd
import pytest

from app.errors import InputError
from app.weather.readers import Choices, Question, read_weather
from tests.readers.files import codes, plain, stamps, table, weather, workbook
from tests.support import TALLINN

TRUTH = weather()
ENDS = stamps(TRUTH)
NAMES = ["GHI (W/m2)", "Temperature (°C)"]


def read(content, **choices):
    return read_weather(content.encode() if isinstance(content, str) else content, Choices(**TALLINN | choices))


def assert_true_to(record, truth=TRUTH):
    assert (record.start, record.sample_minute) == (truth.index[0].to_datetime64().astype("datetime64[h]"), 30)
    np.testing.assert_allclose(record.ghi_w_m2, truth.ghi, atol=0.01)
    np.testing.assert_allclose(record.air_temp_c, truth.temp, atol=0.01)


def question(content, **choices):
    with pytest.raises(Question) as asked:
        read(content, **choices)
    return asked.value.field, [option.value for option in asked.value.options]


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y/%m/%d %H:%M",
        "%d.%m.%Y %H.%M",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%Y %I:%M %p",
        "%m/%d/%y %H:%M",
        "%d.%m.%y %H:%M",
        "%d-%b-%y %H:%M",
        "%a %d %B %Y %H:%M:%S GMT",
        "%b %d, %Y %I %p",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y%m%dT%H%M%S",
        "%Y-%m-%d %H",
    ],
)
def test_date_spellings(spelling):
    assert_true_to(read(plain(TRUTH, ENDS.strftime(spelling), separator=";")))


STARTS = stamps(TRUTH, "start")
SECONDS = ENDS.as_unit("s").astype("int64")
TIME_COLUMNS = {
    "date and time": {"Date": ENDS.strftime("%d.%m.%Y"), "Time": ENDS.strftime("%H:%M")},
    "hours to 24": {"Date": STARTS.strftime("%Y%m%d"), "Hour": STARTS.hour + 1},
    "clock to 24:00": {"Date": STARTS.date, "Time": [f"{hour + 1}:00" for hour in STARTS.hour]},
    "00:00 closing its day": {"Date": STARTS.date, "Time": ENDS.strftime("%H:%M")},
    "periods": {"Date": STARTS.date, "Period": STARTS.strftime("%H:%M-") + ENDS.strftime("%H:%M")},
    "start and end": {"To": ENDS, "From": STARTS},
    "parts": {"Jahr": ENDS.year, "Monat": ENDS.month, "Tag": ENDS.day, "Stunde": ENDS.hour, "Minute": ENDS.minute},
    "month names": {"Year": ENDS.year, "Month": ENDS.month_name(), "Day": ENDS.day, "Hour": ENDS.hour},
    "day of year": {"Year": ENDS.year, "DOY": ENDS.day_of_year, "HHMM": ENDS.hour * 100},
    "unix seconds": {"timestamp": SECONDS},
    "unix milliseconds": {"time": SECONDS * 1000},
    "spreadsheet days": {"Date": np.round(SECONDS / 86400 + 25569, 5)},
    "offsets": {"time": ENDS.tz_localize("UTC").tz_convert("America/St_Johns")},
    "unknown name": {"x": ENDS},
}


@pytest.mark.parametrize("form", TIME_COLUMNS)
def test_time_in_one_column_or_several(form):
    columns = TIME_COLUMNS[form]
    assert_true_to(read(table([*columns, *NAMES], *columns.values(), TRUTH.ghi, TRUTH.temp), time_zone="UTC"))


@pytest.mark.parametrize(
    ("unit", "per_w_m2"),
    [("W/m²", 1), ("kW m-2", 0.001), ("Wh/m^2", 1 / 6), ("kWh/m2", 1 / 6000), ("J/cm²", 0.06), ("MJ/m2", 0.0006)],
)
def test_radiation_units_in_ten_minute_steps(unit, per_w_m2):
    truth = weather(days=3, step_minutes=10)
    names = ("time (UTC)", f"Global radiation [{unit}]", NAMES[1])
    record = read(plain(truth.assign(ghi=truth.ghi * per_w_m2), stamps(truth, "middle"), names))
    assert_true_to(record, truth.resample("h").mean())
    assert record.file_ghi_kwh_m2 == pytest.approx(truth.ghi.sum() / 6000)


@pytest.mark.parametrize(
    ("name", "scale", "zero"), [("Air temp °F", 1.8, 32), ("T2m (K)", 1, 273.15), ("temp_f", 1.8, 32)]
)
def test_temperature_units(name, scale, zero):
    assert_true_to(read(plain(TRUTH.assign(temp=TRUTH.temp * scale + zero), names=("time UTC", NAMES[0], name))))


def test_an_unnamed_unit_is_taken_only_where_the_values_leave_no_doubt_and_is_said():
    names = ("time (UTC)", "ghi", "temp")
    record = read(plain(TRUTH, names=names))
    assert_true_to(record)
    assert codes(record) == ["assumed_ghi_unit", "assumed_temperature_unit"]
    odd = plain(TRUTH.assign(ghi=TRUTH.ghi * 0.36, temp=TRUTH.temp * 1.8 + 32), names=names)
    assert question(odd)[0] == "ghi_unit"
    assert question(odd, ghi_unit="J/cm2") == ("temperature_unit", ["C", "F", "K"])
    assert_true_to(read(odd, ghi_unit="J/cm2", temperature_unit="F"))


def test_day_or_month_first_is_asked_only_if_both_fit():
    truth = weather("2023-05-01", days=10)
    times = stamps(truth).strftime("%d/%m/%Y %H:%M")
    assert question(plain(truth, times)) == ("date_order", ["day_first", "month_first"])
    assert_true_to(read(plain(truth, times), date_order="day_first"), truth)
    assert_true_to(read(plain(truth, times, ["time (DD/MM/YYYY UTC)", *NAMES])), truth)


def test_a_decimal_mark_that_nothing_shows_is_asked():
    ghi = [f"{value:,.0f}" for value in TRUTH.ghi * 3.6]
    content = table(["time (UTC)", "GHI (kJ/m2)"], ENDS, ghi, separator="\t")
    assert question(content) == ("decimal", ["point", "comma"])
    assert read(content, decimal="point").file_ghi_kwh_m2 == pytest.approx(TRUTH.ghi.sum() / 1000, rel=1e-3)


def test_columns_that_only_look_right_are_passed_over_and_rivals_are_asked_about():
    decoys = [
        "Clear sky GHI (W/m2)",
        "Global tilted (W/m2)",
        "GHI max (W/m2)",
        "Module temperature (C)",
        "Dew point (C)",
    ]
    assert_true_to(read(table(["time UTC", *decoys, *NAMES], ENDS, *[TRUTH.ghi * 2] * 5, TRUTH.ghi, TRUTH.temp)))
    rivals = table(["time UTC", "GHI A (W/m2)", "GHI B (W/m2)", NAMES[1]], ENDS, TRUTH.ghi * 2, TRUTH.ghi, TRUTH.temp)
    assert question(rivals) == ("ghi_column", ["GHI A (W/m2)", "GHI B (W/m2)"])
    assert_true_to(read(rivals, ghi_column="ghi b"))
    assert_true_to(read(rivals, ghi_column="3"))


def test_a_table_without_a_header_is_read_by_column_numbers():
    content = plain(TRUTH).split("\n", 1)[1]
    assert question(content) == ("ghi_column", ["column 2", "column 3"])
    assert_true_to(read(content, ghi_column="2", temperature_column="3", time_zone="UTC"))


def test_the_place_comes_from_title_rows_or_is_asked():
    record = read_weather(
        f"Station: Harku\nLatitude: 59°26' N\nLongitude;24,754\n\n{plain(TRUTH, separator=';')}".encode()
    )
    assert (record.name, record.site.longitude, record.site.utc_offset_hours) == ("Harku", 24.754, 2)
    assert record.site.latitude == pytest.approx(59 + 26 / 60)
    with pytest.raises(Question) as asked:
        read_weather(plain(TRUTH).encode())
    assert asked.value.flag == "--latitude and --longitude"


def test_remarks_repeated_headers_and_order_do_not_matter():
    header, *rows = plain(TRUTH).splitlines()
    rows = rows[::-1]
    lines = [header, *rows[:50], "sensor cleaned,by the janitor,", "", header, *rows[50:], "Total,1,2"]
    record = read("\n".join(lines))
    assert_true_to(record)
    assert codes(record) == []


def test_faulty_cells_become_gaps_and_are_named():
    ghi = TRUTH.ghi.astype(object)
    ghi.iloc[[10, 11, 12, 13]] = ["oops", -999, "", "NaN"]
    times = list(ENDS)
    times[14] = "2023-02-30 10:00:00"
    record = read(plain(TRUTH.assign(ghi=ghi), times))
    assert np.flatnonzero(np.isnan(record.ghi_w_m2)).tolist() == [10, 11, 12, 13, 14]
    assert [warning["message"][:7] for warning in record.warnings] == ["Line 16", "Line 12"]


def test_duplicates_are_counted_and_two_stations_in_one_file_refused():
    header, *rows = plain(TRUTH).splitlines()
    record = read("\n".join([header, *rows, *rows[:30], f"{ENDS[10]},5,5"]))
    assert_true_to(record)
    assert (record.duplicates, record.conflicting_duplicates) == (31, 1)
    with pytest.raises(InputError, match="several stations"):
        read(plain(TRUTH) + plain(TRUTH * 0.9))


def test_a_change_of_step_keeps_the_energy():
    fine = weather(days=6, step_minutes=10)
    hourly = fine.resample("h").mean()
    times = [*hourly.index[:72], *(fine.index[432:] - pd.Timedelta(minutes=5))]
    wh_m2 = [*hourly.ghi[:72], *(fine.ghi[432:] / 6)]
    record = read(table(["start", "GHI (Wh/m2)"], times, wh_m2))
    np.testing.assert_allclose(record.ghi_w_m2, hourly.ghi, atol=0.01)
    assert (record.air_temp_c, record.sample_minute) == (None, 30)


def test_a_spike_does_not_hide_in_its_hour_and_progress_reaches_the_end():
    truth = weather(days=3, step_minutes=10)
    shares = []
    content = plain(truth.assign(ghi=truth.ghi.mask(truth.index == truth.index[2], 6000)), stamps(truth, "middle"))
    record = read_weather(content.encode(), Choices(**TALLINN), shares.append)
    assert (record.ghi_w_m2[0], codes(record), shares[-1]) == (0, ["spikes"], 1)


def test_daily_sums_with_only_the_extremes_of_temperature():
    days = pd.date_range("2024-02-27", periods=4).date
    record = read(
        table(["date", "Solar radiation (MJ/m2)", "Tmin (C)", "Tmax (C)"], days, [8.64] * 4, [-4] * 4, [2] * 4)
    )
    assert (record.resolution, str(record.start), record.typical) == ("day", "2024-02-27", False)
    assert (record.ghi_w_m2.tolist(), record.air_temp_c.tolist()) == (pytest.approx([100] * 4), [-1] * 4)


MONTHS = pd.date_range("2025-01", periods=12, freq="MS")
DAILY_KWH_M2 = np.array([0.3, 1, 2.2, 3.8, 5.3, 5.7, 5.3, 4.1, 2.5, 1.1, 0.4, 0.2])


@pytest.mark.parametrize(
    "months", [MONTHS.month, MONTHS.strftime("%b"), MONTHS.strftime("%Y-%m")], ids=lambda m: str(m[0])
)
@pytest.mark.parametrize(
    ("unit", "factor"), [("kWh/m2/day", 1), ("kWh/m2", 1), ("kWh/m2", MONTHS.days_in_month), ("W/m2", 1000 / 24)]
)
def test_twelve_monthly_means(months, unit, factor):
    record = read(table(["Month", f"GHI ({unit})", NAMES[1]], months, DAILY_KWH_M2 * factor, range(12)))
    assert (record.resolution, str(record.start)) == ("month", "2025-01")
    np.testing.assert_allclose(record.ghi_w_m2, DAILY_KWH_M2 * 1000 / 24, atol=0.001)
    assert record.file_ghi_kwh_m2 == pytest.approx(DAILY_KWH_M2 @ MONTHS.days_in_month)


def test_monthly_means_with_the_months_across():
    rows = [["", *MONTHS.strftime("%B"), "Year"], ["GHI (kWh/m2/day)", *DAILY_KWH_M2, 2.7], [NAMES[1], *range(13)]]
    record = read(workbook(A=rows))
    np.testing.assert_allclose(record.ghi_w_m2, DAILY_KWH_M2 * 1000 / 24, atol=0.001)
    assert record.air_temp_c.tolist() == list(range(12))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (plain(TRUTH[::3]), "3 hours apart"),
        (plain(TRUTH, ["soon"] * len(TRUTH)), "“soon” in column “time \\(UTC\\)” is not a date"),
        (plain(TRUTH.assign(ghi="")), "has no values"),
        (plain(TRUTH.assign(ghi="bright")), "“bright” in column “GHI \\(W/m2\\)” is not a number"),
        (plain(TRUTH).replace(".", ","), "more values than the header"),
        ("<!doctype html><title>404</title>", "web page"),
        ('{"hourly": []}', "only PVGIS"),
    ],
    ids=range(7),
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


ESTONIAN = [
    *("Aasta", "Kuu", "Päev", "Kell (UTC)", "Tunni keskmine summaarne kiirgus W/m²", "Õhurõhk jaama kõrgusel hPa"),
    *("Õhutemperatuur °C", "Tunni miinimum õhutemperatuur °C", "Tunni maksimum õhutemperatuur °C"),
    *("10 minuti keskmine tuule suund °", "10 minuti keskmine tuule kiirus m/s", "Tunni maksimum tuule kiirus m/s"),
]


@pytest.mark.parametrize("stamp", ["start", "end"])
def test_the_estonian_workbook(stamp):
    rows = [
        [time.year, time.month, time.day, time.time(), ghi, None, temp, temp - 1, temp + 1, 180, 3.5, 9]
        for time, ghi, temp in zip(stamps(TRUTH, stamp), TRUTH.ghi, TRUTH.temp, strict=True)
    ]
    record = read(workbook(Leht1=[["Tallinn-Harku"], ["Andmed: Keskkonnaagentuur", "2004-2024"], ESTONIAN, *rows]))
    assert_true_to(record)
    assert (record.layout, record.timing.decided_by, record.timing.stamp) == ("Estonian weather service", "sun", stamp)
    assert set(record.wind_m_s) == {3.5}


@pytest.mark.parametrize(
    ("names", "zone"),
    [
        ("Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [UTC],Kokonaissäteily (W/m2),Ilman lämpötila [°C]", "UTC"),
        ("Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika],Kokonaissäteily (W/m2),Lämpötila [°C]", "EET"),
        ("Observation station,Year,Month,Day,Time [UTC],Global radiation [W/m2],Air temperature [°C]", "UTC"),
    ],
)
def test_fmi(names, zone):
    times = stamps(TRUTH, zone=zone)
    ghi = ["-", *TRUTH.ghi[1:]]
    columns = [["Kumpula"] * len(times), times.year, times.month, times.day, times.strftime("%H:%M"), ghi, TRUTH.temp]
    content = table(names.split(","), *columns, separator='","')
    record = read("".join(f'"{line}"\n' for line in content.splitlines()))
    assert_true_to(record, TRUTH.assign(ghi=[np.nan, *TRUTH.ghi[1:]]))
    assert (record.layout, record.name, codes(record)) == ("FMI", "Kumpula", [])


def test_solargis_whose_missing_code_is_also_a_temperature():
    times = stamps(TRUTH, "middle")
    ghi, temp = [-9, *TRUTH.ghi[1:]], [-9, -9, *TRUTH.temp[2:]]
    columns = [times.strftime("%d.%m.%Y"), times.strftime("%H:%M"), ghi, ghi, ghi, temp, temp]
    content = table(["Date", "Time", "GHI", "DNI", "DIF", "TEMP", "WS"], *columns, separator=";")
    record = read_weather(f"#Site name: Roof\n#Latitude: 59.437\n#Longitude: 24.754\n#Data:\n{content}".encode())
    assert_true_to(record, TRUTH.assign(ghi=[np.nan, *ghi[1:]], temp=[np.nan, *temp[1:]]))
    assert (record.layout, record.name, record.timing.stamp) == ("Solargis", "Roof", "middle")
