import numpy as np
import pytest

from app.errors import InputError
from app.stations.measurements import GHI as GHI_SERIES
from tests.stations.files import AIR, GHI, YEAR_KWH_M2, hours, imported, previewed

pytestmark = pytest.mark.usefixtures("database")


def faults(checked):
    return {check.code: check for check in checked.checks if check.verdict != "passed"}


def stored_ghi(checked, stamp):
    return checked.record.years[0].series[GHI_SERIES][hours().index.get_loc(stamp)]


def test_a_real_year_passes_every_check():
    checked = previewed(hours())
    assert len(checked.checks) == 7
    assert faults(checked) == {}
    assert checked.notes() == []


def test_months_that_are_timed_differently_get_a_warning_and_no_correction():
    table = hours()
    late = table.index.month.isin([2, 5, 7, 10])
    table.loc[late, GHI] = table[GHI].shift(1, fill_value=0)[late]
    early = table.index.month.isin([3, 6, 8, 11])
    table.loc[early, GHI] = table[GHI].shift(-1, fill_value=0)[early]
    clock = faults(previewed(table))["clock_shift"]
    assert (clock.verdict, clock.correction) == ("warning", {})
    assert "about 120 minutes later than others" in clock.message


def test_impossible_values_become_gaps_and_are_filled():
    table = hours()
    table.loc["2021-12-10 12:00", GHI] = 1300  # the sun gives 720 W/m² above the air at that hour
    table.loc["2021-03-03 03:00", AIR] = 75
    checked = previewed(table)
    message = faults(checked)["physical_limits"].message
    assert "Radiation is impossible in 1 hour, on 10 December 2021" in message
    assert "Temperature is impossible in 1 hour, on 3 March 2021" in message
    assert stored_ghi(checked, "2021-12-10 12:00") < 720


def test_light_at_night_is_reported_and_removed():
    table = hours()
    table.loc["2021-05-04 00:00":"2021-05-04 01:00", GHI] = [80, 60]
    checked = previewed(table)
    assert "2 hours, first on 4 May 2021" in faults(checked)["night_radiation"].message
    assert stored_ghi(checked, "2021-05-04 00:00") == 0


def test_values_above_a_clear_sky_are_reported_and_kept():
    table = hours()
    table.loc["2021-12-10 12:00", GHI] = 800
    checked = previewed(table)
    assert list(faults(checked)) == ["above_clear_sky"]
    assert stored_ghi(checked, "2021-12-10 12:00") == 800


@pytest.mark.parametrize("reading", [0, 412])
def test_a_stuck_sensor_does_not_reach_the_total(reading):
    table = hours()
    table.loc["2021-06-01":"2021-06-14", GHI] = reading
    checked = previewed(table)
    assert "Radiation stands still" in faults(checked)["stuck_sensor"].message
    assert checked.record.years[0].series[GHI_SERIES].sum() / 1000 == pytest.approx(YEAR_KWH_M2, rel=0.015)


def test_duplicates_are_a_check():
    table = hours()
    checked = previewed(table.iloc[np.r_[:100, 90:8760]])
    assert list(faults(checked)) == ["duplicates"]
    assert checked.draft.report.ghi_kwh_m2 == pytest.approx(YEAR_KWH_M2, abs=0.1)


@pytest.mark.parametrize(
    ("column", "convert", "choice"),
    [
        (GHI, lambda w_m2: w_m2 * 0.36, {"ghi_unit": "J/cm2"}),
        (AIR, lambda celsius: celsius * 1.8 + 32, {"temperature_unit": "F"}),
    ],
)
def test_a_mislabelled_unit_is_refused_until_the_right_one_is_given(column, convert, choice):
    table = hours()
    table[column] = convert(table[column])
    with pytest.raises(InputError, match="unit") as refusal:
        imported(table)
    assert [refusal.value.field] == list(choice)
    assert faults(previewed(table, **choice)) == {}


def test_a_shifted_clock_is_found_and_its_correction_works():
    late = hours().shift(2, freq="h")
    shift = faults(previewed(late))["clock_shift"]
    assert shift.verdict == "warning"
    corrected = previewed(late, **shift.correction)
    assert faults(corrected) == {}
    assert np.array_equal(corrected.record.years[0].series[GHI_SERIES], hours()[GHI])


def test_a_file_from_the_other_side_of_the_world_is_not_saved():
    with pytest.raises(InputError, match="falls at night"):
        imported(hours(), longitude=79.95)
