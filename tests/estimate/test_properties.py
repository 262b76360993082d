"""What holds for every valid request."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from app.estimate import answer as types
from app.estimate.simulation import Simulation
from tests.support import request_for, shipped_year

PLACES = [(36.1, -79.95), (55.317, -160.517), (78.22, 15.63), (-54.8, -68.3), (0, 32.5), (1.87, -157.4), (27.7, 85.3)]
TYPES = {"estimate": types.Estimate, "planes": types.Planes, "advice": types.Advice, "off-grid": types.OffGrid}


def some(**fields):
    return st.fixed_dictionaries({}, optional=fields)


def twelve(values):
    return st.lists(values, min_size=12, max_size=12)


percent, amount, year_number = st.floats(0, 100), st.floats(0, 1e13), st.integers(1, 50)
periods = st.tuples(st.dates(), st.integers(0, 364)).map(
    lambda pair: {
        "start": str(pair[0].replace(year=2028)),
        "end": str(np.datetime64(pair[0].replace(year=2028)) + pair[1]),
    }
)
faces = st.lists(
    some(
        tilt=st.floats(0, 90),
        azimuth=st.floats(0, 360),
        modules=st.integers(0, 100_000),
        ground_area_m2=st.floats(0.1, 1e6),
        mount=st.sampled_from(["fixed", "polar", "two_axis", "one_axis", "vertical_axis"]),
        ground_coverage=st.floats(0.01, 0.99),
    ),
    min_size=1,
    max_size=3,
)
light = {
    "period": periods,
    "model": st.sampled_from(["olmo", "perez"]),
    "sun": st.sampled_from(["precise", "textbook"]),
    "albedo": st.floats(0, 1),
    "horizon": some(heights=st.lists(st.floats(0, 90), max_size=5)),
}
household = some(
    monthly_kwh=st.floats(0, 1e6),
    months_kwh=twelve(st.floats(0, 1e6)),
    price_per_kwh=st.floats(0, 1e6),
    heat_pump_kwh=st.floats(0, 1e6),
    car_kwh=st.floats(0, 1e6),
)
battery = some(capacity_kwh=st.floats(0, 1e5), round_trip_percent=st.floats(10, 100), power_kw=st.floats(0.01, 1e5))
designs = some(
    **light,
    faces=faces,
    module=some(
        power_w=st.floats(5, 2000),
        noct_c=st.floats(20, 80),
        temp_coefficient_percent=st.floats(-1, 0),
        noct_power_w=st.floats(1, 2000),
        low_light_factor=st.floats(0, 0.3),
    ),
    temperature_model=st.sampled_from(["noct", "noct_efficiency", "noct_load", "noct_wind"]),
    power_model=st.sampled_from(["linear", "log", "huld", "diode"]),
    losses=some(reflection_percent=percent, system_percent=st.floats(-5, 99), snow_percent=twelve(percent)),
    inverter=some(ac_kw=st.floats(0.01, 1e6)),
    household=household,
    battery=battery,
    currency=st.sampled_from(["local", "JPY"]),
    tariff=some(export_price_per_kwh=st.floats(0, 1e6), net_metering=st.booleans(), export_cap_kw=st.floats(0, 1e6)),
    costs=some(
        per_kwp=amount, total=amount, subsidy=amount, battery_per_kwh=amount, inverter_replacement_year=year_number
    ),
    finance=some(
        years=year_number,
        price_growth_percent=st.floats(-20, 30),
        discount_percent=st.floats(0, 50),
        loan=some(interest_percent=percent, years=year_number),
    ),
    include=st.just(["days", "worked", "trackers"]),
)


def checked(api, path, place, fields):
    """The answer, or None for a clear refusal. NaN is sent as null, which the schema allows only where stated."""
    response = api.post(f"/api/v1/{path}", json={"location": {"latitude": place[0], "longitude": place[1]}, **fields})
    if response.status_code == 422:
        assert response.json["errors"][0]["field"] in ("module", "off_grid")
        return None
    assert response.status_code == 200
    return TypeAdapter(TYPES[path]).validate_json(response.data, strict=True, extra="forbid")


@settings(max_examples=250)
@given(place=st.sampled_from(PLACES), design=designs)
def test_any_estimate_is_finite_positive_and_adds_up(api, place, design):
    if estimate := checked(api, "estimate", place, design):
        energy_kwh = estimate["year"]["energy_kwh"]
        assert min(figures["energy_kwh"] for figures in [*estimate["months"], estimate["period"]]) >= 0
        assert min(value for value in estimate["flows"].values() if isinstance(value, float)) >= 0
        for parts, key in (("months", "energy_kwh"), ("faces", "energy_kwh"), ("losses", "kwh")):
            assert sum(part[key] for part in estimate[parts]) == pytest.approx(energy_kwh, abs=1e-5)


@settings(max_examples=20)
@given(place=st.sampled_from(PLACES), design=designs, fields=some(**light))
def test_the_other_endpoints_answer_within_their_schema(api, place, design, fields):
    assert np.min(checked(api, "planes", place, fields)["poa_kwh_m2"]) >= 0
    if advice := checked(api, "advice", place, design):
        assert advice["best"]["npv"] >= 0
    if system := checked(api, "off-grid", place, design):
        assert 0 <= system["longest_outage_hours"] <= system["hours_without_power"] <= 8760


homes = st.fixed_dictionaries(
    {
        "faces": st.lists(
            st.fixed_dictionaries({"azimuth": st.floats(0, 360), "modules": st.integers(0, 40)}), min_size=1, max_size=2
        ),
        "household": some(monthly_kwh=st.floats(0, 3000), heat_pump_kwh=st.floats(0, 9000), car_kwh=st.floats(0, 9000)),
        "battery": some(round_trip_percent=st.floats(10, 100), power_kw=st.floats(0.01, 10)),
        "tariff": some(export_cap_kw=st.floats(0, 5)),
    }
)


def flows_with(home, capacity_kwh):
    fields = home | {"battery": home["battery"] | {"capacity_kwh": capacity_kwh}}
    return Simulation(request_for(**fields), shipped_year("Chicago")).flows


@settings(max_examples=100)
@given(home=homes, capacity_kwh=st.floats(0, 3000))
def test_energy_balances_in_every_hour(home, capacity_kwh):
    flows = flows_with(home, capacity_kwh)
    assert min(series.min() for series in vars(flows).values()) >= 0
    assert np.allclose(flows.solar, flows.direct + flows.battery_in + flows.exported + flows.curtailed, atol=1e-9)
    assert np.allclose(flows.use, flows.direct + flows.battery_out + flows.imported, atol=1e-9)
    charge = np.cumsum(flows.battery_in * home["battery"].get("round_trip_percent", 90) / 100 - flows.battery_out)
    assert np.ptp(charge) <= capacity_kwh + 1e-6
    assert charge[-1] == pytest.approx(0, abs=1e-6)


@settings(max_examples=100)
@given(home=homes, capacity_kwh=st.floats(0, 50), more_kwh=st.floats(0, 50))
def test_a_larger_battery_never_lowers_self_sufficiency(home, capacity_kwh, more_kwh):
    assert (
        flows_with(home, capacity_kwh + more_kwh).imported.sum() <= flows_with(home, capacity_kwh).imported.sum() + 1e-6
    )
