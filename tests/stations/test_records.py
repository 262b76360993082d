"""Gaps, coarse steps, and several years."""

import numpy as np
import pandas as pd
import pytest

from app.errors import InputError
from app.physics.calendar import monthly_means, monthly_sums
from app.stations import managing, store
from app.weather.atlas import atlas_months
from app.weather.origin import AIR_ORIGIN, Origin
from app.weather.resampling import delayed
from app.weather.stations import offered_station
from tests.stations.files import AIR, GHI, PLACE, YEAR_KWH_M2, csv, hours, imported, previewed

pytestmark = pytest.mark.usefixtures("database")


def weather_of(saved):
    return offered_station(saved.station.id).weather()


def codes(notes):
    return [note["code"] for note in notes]


def test_one_whole_year_is_used_exactly_as_measured():
    weather = weather_of(imported(hours()))
    assert weather.ghi_w_m2 == pytest.approx(hours()[GHI].to_numpy())
    assert weather.air_temp_c == pytest.approx(hours()[AIR].to_numpy(), abs=1e-4)
    assert (weather.sample_minute, weather.site.utc_offset_hours) == (30, -5)
    # 5 % for the sensor, and 1.645 × 4 % for one year standing for all.
    assert weather.provenance.uncertainty_percent == 8.3


def test_a_leap_day_is_kept_and_shifts_nothing():
    saved = imported(hours(2024))
    assert weather_of(saved).ghi_w_m2 == pytest.approx(hours()[GHI].to_numpy())
    assert len(offered_station(saved.station.id).history().dates) == 366


def test_a_short_gap_is_interpolated_along_the_suns_curve():
    table = hours()
    clearest_day = table[GHI].resample("D").sum().idxmax()
    gap = table.index.isin(clearest_day + pd.to_timedelta([11, 12, 13], unit="h"))
    table[gap] = np.nan
    [year] = previewed(table).record.years
    assert np.array_equal(year.origin() == Origin.INTERPOLATED, gap)
    assert year.series["ghi_w_m2"][gap] == pytest.approx(hours()[GHI][gap].to_numpy(), rel=0.05)
    assert year.series["air_temp_c"][gap] == pytest.approx(hours()[AIR][gap].to_numpy(), abs=2)


def test_long_gaps_are_filled_marked_and_counted():
    table = hours()
    gap = (table.index.day > 10) & (table.index.day <= 15)
    table[gap] = np.nan
    checked = previewed(table)
    [year] = checked.record.years
    assert np.array_equal(year.origin() == Origin.AR_MODEL, gap)
    assert "0 by interpolation and 1,440 by the AR model" in checked.notes()[-1]["message"]
    assert np.array_equal(year.series["ghi_w_m2"][~gap], table[GHI][~gap])
    assert year.series["ghi_w_m2"][gap].sum() == pytest.approx(hours()[GHI][gap].sum(), rel=0.1)
    assert year.series["air_temp_c"][gap].mean() == pytest.approx(hours()[AIR][gap].mean(), abs=1.5)
    filled_days = year.series["ghi_w_m2"][gap].reshape(12, 5, 24).sum(axis=2)
    assert (filled_days.std(axis=1) / filled_days.mean(axis=1)).mean() > 0.1, "not sixty average days"
    assert imported(table).station.uncertainty_percent > 8.3


def test_daily_sums_become_hours_that_keep_each_day():
    days = hours(2024).resample("D").agg({GHI: "sum", AIR: "mean"}).rename(columns={GHI: "GHI (Wh/m2)"})
    checked = previewed(days)
    [year] = checked.record.years
    assert year.series["ghi_w_m2"].reshape(-1, 24).sum(axis=1) == pytest.approx(days.iloc[:, 0].to_numpy(), rel=1e-4)
    assert year.series["air_temp_c"].reshape(-1, 24).mean(axis=1) == pytest.approx(days[AIR].to_numpy(), abs=0.01)
    assert not year.series["ghi_w_m2"].reshape(-1, 24)[:, [0, 1, 2, 22, 23]].any()
    assert codes(checked.notes()) == ["synthetic_hours"]


def test_twelve_monthly_figures_become_a_year_that_keeps_each_month():
    ghi_kwh_m2, air_c = monthly_sums(hours()[GHI].to_numpy()) / 1000, monthly_means(hours()[AIR].to_numpy())
    months = pd.DataFrame({"GHI (kWh/m2)": ghi_kwh_m2, AIR: air_c}, pd.RangeIndex(1, 13, name="Month"))
    weather = weather_of(imported(months))
    assert monthly_sums(weather.ghi_w_m2) / 1000 == pytest.approx(ghi_kwh_m2, abs=0.01)
    assert monthly_means(weather.air_temp_c) == pytest.approx(air_c, abs=0.01)


def test_a_file_without_temperature_takes_the_atlass():
    checked = previewed(hours()[[GHI]])
    assert codes(checked.notes()) == ["no_temperature"]
    assert checked.record.count_hours(Origin.ATLAS, AIR_ORIGIN) == 8760
    air_c = weather_of(imported(hours()[[GHI]])).air_temp_c
    assert monthly_means(air_c) == pytest.approx(atlas_months(**PLACE).air_temp_c, abs=0.01)


def test_a_buoy_needs_its_own_temperature():
    buoy = {"longitude": -49.95, "utc_offset": -3.0}
    assert imported(hours(), **buoy).station.usable
    with pytest.raises(InputError, match="open sea"):
        previewed(hours()[[GHI]], **buoy)


def test_a_thin_record_waits_until_the_rest_of_a_year_is_added():
    first = imported(hours(2021)["2021-07-16":])
    assert codes(first.notes) == ["thin_record"]
    assert "169 of the year's 365 days" in first.notes[0]["message"]
    assert offered_station(first.station.id) is None
    second = imported(hours(2022)[:"2022-07-15"], first.station.id)
    assert second.notes == []
    assert weather_of(second).ghi_w_m2 == pytest.approx(hours()[GHI].to_numpy())


def test_a_year_without_its_june_is_too_thin():
    table = hours()
    assert "too few in June" in imported(table[table.index.month != 6]).station.shortfall


def test_several_years_give_the_mean_months_and_the_spread():
    scales = {2017: 0.90, 2018: 1.0, 2019: 0.92, 2021: 0.98, 2022: 0.85}
    saved = imported(pd.concat(hours(year, scale) for year, scale in scales.items()))
    weather = weather_of(saved)
    assert monthly_sums(weather.ghi_w_m2) == pytest.approx(0.93 * monthly_sums(hours()[GHI].to_numpy()), rel=1e-4)
    # Measured: 0.0608 / 0.93 = 6.54 %, with four degrees of freedom against the usual 4 % with three.
    assert weather.provenance.year_spread_percent == pytest.approx(((4 * 6.54**2 + 3 * 4**2) / 7) ** 0.5, abs=0.01)
    assert weather.provenance.uncertainty_percent == pytest.approx(np.hypot(5, 1.645 * 5.6 / 5**0.5), abs=0.05)
    history = offered_station(saved.station.id).history()
    assert (str(history.dates[0]), str(history.dates[-1])) == ("2017-01-01", "2022-12-31")
    assert np.isnan(history.ghi_kwh_m2).sum() == 366
    assert (history.coldest_c, history.hottest_c) == pytest.approx((hours()[AIR].min(), hours()[AIR].max()))


def test_the_same_values_twice_change_nothing():
    station = imported(hours()).station
    revision, count = station.revision, len(managing.all_stations())
    for again in (imported(hours(), name="Other"), imported(csv(hours()).replace(b",", b";"), station.id)):
        assert (again.station, again.changed, codes(again.notes)) == (station, False, ["already_imported"])
    assert (station.revision, len(station.imports), len(managing.all_stations())) == (revision, 1, count)


def test_newer_hours_stand_and_undo_brings_the_older_back():
    station = imported(hours()).station
    before = offered_station(station.id).weather()
    saved = imported(hours(scale=0.9).loc["2021-06"], station.id)
    assert codes(saved.notes) == ["overlap"]
    ratios = monthly_sums(weather_of(saved).ghi_w_m2) / monthly_sums(before.ghi_w_m2)
    assert ratios == pytest.approx([1] * 5 + [0.9] + [1] * 6, abs=1e-4)
    managing.undo_import("ann", station.imports[1].id)
    assert np.array_equal(weather_of(saved).ghi_w_m2, before.ghi_w_m2)
    station_id = station.id
    assert managing.undo_import("ann", station.imports[0].id) is None
    assert offered_station(station_id) is None


def test_a_shipped_station_takes_a_year_and_gives_it_back():
    station = next(one for one in managing.all_stations() if one.name.startswith("Greensboro"))
    shipped = offered_station(station.id).weather()
    saved = imported(hours(scale=0.89), station.id, latitude=None, longitude=None)
    # The shipped year counts for ten.
    assert weather_of(saved).ghi_w_m2.sum() / 1000 == pytest.approx(0.99 * YEAR_KWH_M2, abs=0.1)
    managing.undo_import("ann", station.imports[-1].id)
    restored = weather_of(saved)
    assert restored.provenance == shipped.provenance
    for name in ("ghi_w_m2", "air_temp_c", "dni_w_m2", "dhi_w_m2", "wind_m_s"):
        assert np.array_equal(getattr(restored, name), getattr(shipped, name))


def test_a_file_from_elsewhere_is_not_appended():
    station = imported(hours()).station
    with pytest.raises(InputError, match="111 km from Asheboro"):
        imported(hours(2022), station.id, latitude=34.6)
    assert len(station.imports) == 1


def test_hours_on_another_minute_are_moved_onto_the_stations_without_loss():
    assert delayed(np.array([0.0, 100, 0, 0]), 0.25).tolist() == [0, 75, 25, 0]
    station = imported(hours(2021)).station
    imported(hours(2022).shift(20, freq="min"), station.id)
    first, second = (year.series["ghi_w_m2"] for year in store.load_years(station)[1][1:])
    centre_hours = [np.average(np.arange(8760) % 24, weights=ghi) for ghi in (first, second)]
    assert second.sum() == pytest.approx(first.sum(), rel=1e-3)
    assert centre_hours[1] - centre_hours[0] == pytest.approx(20 / 60, abs=0.01)
