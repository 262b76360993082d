"""Time zones, daylight saving, stamps and wrong clocks."""

import numpy as np
import pandas as pd
import pytest

from app.weather.readers import Choices, Question, read_weather
from tests.readers.files import codes, plain, stamps, weather
from tests.support import TALLINN

NAMES = ("time", "GHI (W/m2)", "Temperature (C)")
SPRING_TO_AUTUMN = weather("2023-02-01", days=285)


def read(frame, times, **choices):
    return read_weather(plain(frame, times, NAMES).encode(), Choices(**TALLINN | choices))


def assert_on_time(record, truth):
    centres = record.period_starts + np.timedelta64(round(record.sample_minute * 60), "s")
    np.testing.assert_array_equal(centres, truth.index.tz_localize(None))
    np.testing.assert_allclose(record.ghi_w_m2, truth.ghi, atol=0.001)
    assert record.clock_shift is None


def test_a_silent_file_is_asked_for_its_zone():
    with pytest.raises(Question) as asked:
        read(weather(), stamps(weather()))
    assert [option.value for option in asked.value.options] == ["UTC", "standard", "clock"]
    assert "--utc-offset" in asked.value.flag


@pytest.mark.parametrize("stamp", ["start", "middle", "end"])
@pytest.mark.parametrize("step_minutes", [30, 60])
def test_the_sun_decides_the_stamp_and_the_result_says_so(stamp, step_minutes):
    truth = weather(step_minutes=step_minutes)
    record = read(truth, stamps(truth, stamp, "Etc/GMT-2"), time_zone="standard")
    assert (record.timing.stamp, record.timing.decided_by, record.sample_minute) == (stamp, "sun", 30)
    assert (
        f"mark the {stamp} of each interval, as found by comparing the radiation with the sun"
        in record.timing.description
    )
    np.testing.assert_allclose(record.ghi_w_m2, truth.ghi.resample("h").mean(), atol=0.001)


def test_a_logger_that_rests_at_night_is_still_placed_by_the_sun():
    truth = weather()
    is_lit = (truth.ghi > 0).to_numpy()
    assert read(truth[is_lit], stamps(truth, "start")[is_lit], time_zone="UTC").timing.stamp == "start"


def test_without_a_whole_day_the_stamp_is_asked():
    morning = weather()[:9]
    with pytest.raises(Question) as asked:
        read(morning, stamps(morning), time_zone="UTC")
    assert asked.value.field == "stamp"
    assert_on_time(read(morning, stamps(morning), time_zone="UTC", stamp="end"), morning)


@pytest.mark.parametrize(("zone", "order"), [("clock", 1), ("Europe/Helsinki", -1)])
def test_clock_time_loses_no_hour_when_clocks_change(zone, order):
    truth = SPRING_TO_AUTUMN
    record = read(truth[::order], stamps(truth, zone="Europe/Tallinn")[::order], time_zone=zone)
    assert_on_time(record, truth)
    assert (record.duplicates, record.timing.daylight_saving, record.site.utc_offset_hours) == (0, True, 2)


@pytest.mark.parametrize(("offset", "place"), [(5.5, (28.61, 77.21)), (5.75, (27.7, 85.3)), (9.5, (-34.9, 138.6))])
def test_zones_of_half_and_quarter_hours_are_kept_as_given(offset, place):
    ahead = pd.Timedelta(hours=offset)
    truth = weather(pd.Timestamp("2025-03-15") - ahead, days=10, place=place)
    record = read(truth, stamps(truth) + ahead, latitude=place[0], longitude=place[1], utc_offset=offset)
    assert_on_time(record, truth)
    assert record.site.utc_offset_hours == offset


@pytest.mark.parametrize("hours", [1, -2, 11])
def test_a_wrong_clock_is_found_and_its_correction_mends_it(hours):
    truth = weather()
    times, choices = stamps(truth) + pd.Timedelta(hours=hours), {"time_zone": "UTC", "stamp": "end"}
    record = read(truth, times, **choices)
    assert (record.clock_shift.correction, codes(record)) == ({"shift_minutes": -60 * hours}, ["clock_shift"])
    assert_on_time(read(truth, times, **choices | record.clock_shift.correction), truth)


@pytest.mark.parametrize(
    ("true_zone", "chosen"), [("Europe/Tallinn", {"utc_offset": 2}), ("Etc/GMT-2", {"time_zone": "clock"})]
)
@pytest.mark.parametrize("stamp", ["start", "end"])
def test_daylight_saving_that_was_missed_or_imagined_is_found(true_zone, chosen, stamp):
    truth = SPRING_TO_AUTUMN
    times = stamps(truth, stamp, true_zone)
    shift = read(truth, times, **chosen).clock_shift
    assert "daylight saving" in shift.message
    assert_on_time(read(truth, times, **chosen | shift.correction), truth)


def test_a_choice_that_contradicts_the_file_wins_with_a_warning():
    record = read_weather(plain(weather()).encode(), Choices(**TALLINN, utc_offset=2))
    assert (record.timing.utc_offset_hours, codes(record)) == (2, ["time_zone", "clock_shift"])


def test_title_rows_can_state_the_stamp_the_zone_and_a_typical_year():
    titles = "# Name: Roof\n# Typical year\n# Stamp: start\n# Time zone: UTC+05:30\n"
    record = read_weather((titles + plain(weather(), names=NAMES)).encode(), Choices(**TALLINN))
    assert (record.typical, record.timing.stamp, record.timing.utc_offset_hours) == (True, "start", 5.5)


def test_months_of_different_years_are_one_typical_year():
    truth = weather("2025-01-01", days=365)
    times = [time.replace(year=2008 + time.month % 5) for time in stamps(truth, "start")]
    record = read(truth, times, time_zone="UTC")
    assert record.typical
    assert_on_time(record, truth)
