import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.household.clock import clock_of
from app.household.flows import HourlyFlows, Use
from app.money.cash_flow import CashFlow, Purchase, internal_rate_of_return, loan_flows
from app.money.request import Costs, Finance, Loan, PricePeriod
from app.money.tariff import Bill, first_year_bill, hourly_prices
from tests.support import TALLINN, answer

NO_REPLACEMENT = Costs(inverter_replacement_percent=0, battery_replacement_percent=0)
STEADY = Finance(price_growth_percent=0, degradation_percent=0)


@pytest.mark.parametrize(
    ("price", "export_price", "years"),
    [(0.3, 0, pytest.approx(16.7, abs=0.05)), (0.3, 0.08, pytest.approx(10.3, abs=0.05)), (0, 0, None)],
)
def test_export_income_shortens_the_payback(price, export_price, years):
    flows = HourlyFlows.between(np.full(8760, 4000 / 8760), Use(np.full(8760, 1200 / 8760)))
    bill = first_year_bill(flows, np.full(8760, price), export_price, net_metering=False)
    assert CashFlow(Purchase(6000, 0, 0, 0), bill, NO_REPLACEMENT, STEADY).payback_years() == years


def test_a_year_of_the_cash_flow_by_hand():
    finance = Finance(price_growth_percent=10, degradation_percent=1)
    costs = Costs(inverter_replacement_year=3, battery_replacement_year=3, battery_replacement_percent=50)
    cash = CashFlow(Purchase(5000, 2000, 1000, 50), Bill(0, 600, 100), costs, finance)
    assert cash.net[0] == -6000
    assert cash.net[1] == pytest.approx(650)
    assert cash.net[3] == pytest.approx(600 * 1.21 * 0.9801 + 100 * 0.9801 - 50 * 1.21 - 500 - 1000)


def test_a_replacement_that_undoes_the_payback_delays_it():
    costs = Costs(inverter_replacement_year=13, inverter_replacement_percent=25)
    cash = CashFlow(Purchase(1200, 0, 0, 0), Bill(0, 100, 0), costs, STEADY)
    assert cash.payback_years() == pytest.approx(15)


@pytest.mark.parametrize("horizon_years", [25, 6])
def test_a_loan_is_repaid_in_full(horizon_years):
    flows = loan_flows(10_000, Loan(share_percent=80, interest_percent=6, years=10), horizon_years)
    assert flows[1] == pytest.approx(npf.pmt(0.06, 10, 8000))
    assert npf.npv(0.06, flows) == pytest.approx(0, abs=1e-6)


@settings(max_examples=100)
@given(
    price=st.floats(1000, 30_000), savings=st.floats(150, 5000), discount=st.floats(0, 15), years=st.integers(15, 25)
)
def test_npv_and_irr_agree_with_numpy_financial(price, savings, discount, years):
    cash = CashFlow(
        Purchase(price, 0, 0, 20), Bill(0, savings, 40), Costs(), Finance(discount_percent=discount, years=years)
    )
    assert cash.npv == pytest.approx(npf.npv(discount / 100, cash.net), abs=1e-6)
    assert internal_rate_of_return(cash.net.tolist()) == pytest.approx(npf.irr(cash.net), abs=1e-7)


def test_the_answers_figures_follow_from_its_cash_flow(api):
    money = answer(api, location=TALLINN, battery={"capacity_kwh": 5}, costs={"subsidy": 1500})["economics"]
    net, energy = ([year[key] for year in money["cash_flow"]] for key in ("net", "energy_kwh"))
    costs = [-year["upkeep"] - year["investment"] for year in money["cash_flow"]]
    assert net[0] == 1500 - money["system_price"]
    assert (money["npv"], money["irr_percent"]) == pytest.approx((npf.npv(0.05, net), 100 * npf.irr(net)), abs=1e-5)
    assert money["cost_per_kwh"] == pytest.approx(npf.npv(0.05, costs) / npf.npv(0.05, energy))


def test_p90_combines_the_three_spreads_and_lengthens_the_payback(api):
    estimate = answer(api, model="perez", costs={"per_kwp": 1000})
    # √((7/1.645)² + 4² + (8/1.645)²) = 7.60 %
    assert estimate["uncertainty"]["p90_kwh"] / estimate["year"]["energy_kwh"] == pytest.approx(
        1 - 1.2816 * 0.076, abs=1e-4
    )
    money = estimate["economics"]
    assert money["payback_years_p10"] < money["payback_years"] < money["payback_years_p90"]


def test_a_night_price_runs_over_midnight_on_the_clock():
    prices = hourly_prices(
        0.3, [PricePeriod(price_per_kwh=0.1, start_hour=22, end_hour=7)], clock_of("Europe/Berlin", 1)
    )
    winter, summer = prices[:24], prices[180 * 24 : 181 * 24]
    assert np.flatnonzero(winter == 0.3).tolist() == list(range(7, 22))
    assert np.flatnonzero(summer == 0.3).tolist() == list(range(6, 21))


@pytest.mark.parametrize(("solar_kwh", "savings", "export_income"), [(2, 2 * 0.3, 0), (5, 3 * 0.3, 2 * 0.05)])
def test_net_metering_credits_export_up_to_the_import(solar_kwh, savings, export_income):
    flows = HourlyFlows.between(np.array([solar_kwh, 0.0]), Use(np.array([1.0, 2.0])))
    bill = first_year_bill(flows, np.full(2, 0.3), 0.05, net_metering=True)
    assert (bill.savings, bill.export_income) == pytest.approx((savings, export_income))


@pytest.mark.parametrize(
    ("latitude", "longitude", "currency", "installed_per_kwp", "co2"),
    [(52.52, 13.4, "EUR", 1500, 381), (28.61, 77.21, "INR", 60_000, 713), (36.1, -79.95, "USD", 2800, 369)],
)
def test_defaults_suit_the_country(api, latitude, longitude, currency, installed_per_kwp, co2):
    five_kwp = {"faces": [{"modules": 10}], "module": {"power_w": 500}}
    estimate = answer(api, location={"latitude": latitude, "longitude": longitude}, currency="local", **five_kwp)
    assert estimate["economics"]["currency"] == currency
    assert estimate["economics"]["system_price"] == pytest.approx(5 * installed_per_kwp, rel=0.005)
    assert estimate["assumptions"]["co2_g_per_kwh"] == co2


def test_the_currency_does_not_change_whether_it_pays(api):
    euros, yen = (answer(api, location=TALLINN, currency=code)["economics"] for code in ("EUR", "JPY"))
    assert yen["system_price"] > 100 * euros["system_price"]
    assert yen["simple_payback_years"] == pytest.approx(euros["simple_payback_years"], rel=0.01)
