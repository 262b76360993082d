"""Whatever the place, step and gaps, a record comes out whole."""

from datetime import datetime, timedelta

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from app.physics.sun import Site
from app.stations.measurements import AIR, GHI, Measurements
from app.stations.record import build_record
from app.weather.origin import Origin
from app.weather.synthetic import cloudless_w_m2
from app.web.stations.overview import Overview

SITES = [Site(78.92, 11.93, 1), Site(-89.98, 0, 0), Site(27.7, 85.3, 5.75), Site(1.87, -157.4, 14), Site(0, -30, -2)]


def measurements(site, step, first_day, days, lost_share, seed):
    rng = np.random.default_rng(seed)
    light = np.resize(np.roll(cloudless_w_m2(site), -24 * first_day), (days, 24)) * rng.uniform(0.3, 0.9, (days, 1))
    start = datetime(2023, 1, 1) + timedelta(days=first_day)
    if step == "hour":
        ghi, start = light.ravel(), start + timedelta(hours=0.5 - site.utc_offset_hours)
    else:
        ghi = light.mean(axis=1)[:: 30 if step == "month" else 1]
    air = rng.normal(5, 3, len(ghi))
    ghi[rng.random(len(ghi)) < lost_share] = np.nan
    air[1:][rng.random(len(air) - 1) < lost_share] = np.nan
    return Measurements(step, start, False, {GHI: ghi, AIR: air})


FILES = st.tuples(
    st.sampled_from(["hour", "day", "month"]),
    st.integers(0, 364),
    st.sampled_from([1, 2, 40, 365, 500]),
    st.sampled_from([0, 0.1, 0.8, 1]),
    st.integers(0, 9),
)


@settings(max_examples=15)
@given(st.sampled_from(SITES), st.lists(FILES, min_size=1, max_size=3))
@example(SITES[0], [("hour", 0, 365, 0.1, 0)])
@example(SITES[0], [("hour", 350, 2, 0, 0)])
@example(SITES[1], [("day", 100, 500, 0.1, 0), ("hour", 0, 40, 0.8, 0)])
def test_a_record_has_no_hole_and_no_impossible_value(site, files):
    with np.errstate(invalid="raise", divide="raise"):
        record = build_record(site, [measurements(site, *file) for file in files])
        years = record.all_years()
        Overview(record.grid, years)
    for year in years:
        within = year.origin() <= Origin.AR_MODEL
        assert ((year.series[GHI][within] >= 0) & (year.series[GHI][within] < 1400)).all()
        assert (np.abs(year.series[AIR][within]) < 60).all()
    if not record.shortfall():
        assert np.isfinite([years[0].series[GHI], years[0].series[AIR]]).all()
        assert 5 <= record.climate.uncertainty_percent(5) < 20
