"""The answer's money, and how sure its energy is."""

import math

import numpy as np

from app.estimate.answer import Assumptions, CashYear, Economics, Uncertainty
from app.estimate.home import Home
from app.estimate.simulation import Simulation
from app.money.cash_flow import CashFlow, internal_rate_of_return
from app.money.defaults import co2_g_per_kwh, country_name
from app.weather.year import Provenance

# Standard deviations of a normal spread that hold nine in ten: on both sides, and on one.
BAND_90, ONE_SIDED_90 = 1.645, 1.2816
# Where no spread was measured. PVGIS gives 3 % for northern Italy; cloudier places vary more.
YEAR_TO_YEAR_PERCENT = 4.0
# NREL found four simulators within ±8 % of nine measured systems (NREL/TP-6A20-61497).
MODEL_BAND_PERCENT = 8.0


def uncertainty_of(energy_kwh: float, provenance: Provenance, from_perez_percent: float) -> Uncertainty:
    """Perez is closer to measurements, so another model's distance from it counts as a further error."""
    weather = provenance.uncertainty_percent / BAND_90
    years = YEAR_TO_YEAR_PERCENT if provenance.year_spread_percent is None else provenance.year_spread_percent
    model = math.hypot(MODEL_BAND_PERCENT / BAND_90, from_perez_percent)
    total = math.hypot(weather, years, model)
    return {
        "p50_kwh": energy_kwh,
        "p90_kwh": energy_kwh * max(1 - ONE_SIDED_90 * total / 100, 0),
        "weather_percent": weather,
        "year_to_year_percent": years,
        "model_percent": model,
        "total_percent": total,
    }


def assumptions_of(home: Home) -> Assumptions:
    prices, given_co2 = home.prices, home.request.finance.co2_g_per_kwh
    return {
        "country": home.country,
        "country_name": country_name(home.country),
        "note": prices.note,
        "price_per_kwh": prices.price_per_kwh,
        "export_price_per_kwh": prices.export_price_per_kwh,
        "per_kwp": prices.per_kwp,
        "fixed": prices.fixed,
        "battery_per_kwh": prices.battery_per_kwh,
        "upkeep_per_kwp_year": prices.upkeep_per_kwp_year,
        "co2_g_per_kwh": co2_g_per_kwh(home.country) if given_co2 is None else given_co2,
    }


def economics_of(simulation: Simulation, uncertainty: Uncertainty, grid_g_per_kwh: float) -> Economics:
    home, production, flows = simulation.home, simulation.production, simulation.flows
    bill = home.bill(flows)
    cash = home.cash_flow(bill, production.array_kwp, simulation.request.battery.capacity_kwh)
    purchase, benefit = cash.purchase, bill.savings + bill.export_income
    swing = min(ONE_SIDED_90 * uncertainty["total_percent"] / 100, 1)
    irr = internal_rate_of_return((cash.income + cash.outlay).tolist())
    usable_kwh = max(production.energy_kwh - float(flows.curtailed.sum()), 0)
    displaced_kwh = max(usable_kwh - float(flows.battery_in.sum() - flows.battery_out.sum()), 0)
    return {
        "currency": home.prices.currency,
        "system_price": purchase.price,
        "net_price": purchase.net_price,
        "classic_price": home.use_year_kwh / 12 * production.modules * home.prices.price_per_kwh,
        "grid_cost_10_years": 10 * bill.before,
        "bill_before": bill.before,
        "bill_after": bill.before - benefit,
        "first_year_benefit": benefit,
        "payback_years": cash.payback_years(),
        "payback_years_p90": cash.payback_years(1 - swing),
        "payback_years_p10": cash.payback_years(1 + swing),
        "simple_payback_years": purchase.net_price / benefit if benefit > 1e-6 else None,
        "npv": cash.npv,
        "irr_percent": None if irr is None else 100 * irr,
        "cost_per_kwh": cash.cost_per_kwh(usable_kwh),
        "co2_avoided_kg_year": displaced_kwh * grid_g_per_kwh / 1000,
        "cash_flow": _cash_years(cash, production.energy_kwh),
    }


def _cash_years(cash: CashFlow, first_year_kwh: float) -> list[CashYear]:
    columns = (cash.savings, cash.export_income, cash.upkeep, cash.investment, cash.loan, cash.net, cash.net.cumsum())
    rows = np.array([cash.output_share * first_year_kwh, *columns]).T.tolist()
    return [
        {
            "year": year,
            "energy_kwh": energy_kwh,
            "savings": savings,
            "export_income": export_income,
            "upkeep": upkeep,
            "investment": investment,
            "loan": loan,
            "net": net,
            "cumulative": cumulative,
        }
        for year, (energy_kwh, savings, export_income, upkeep, investment, loan, net, cumulative) in enumerate(rows)
    ]
