"""Our simulations under PVGIS's names."""

from typing import Any

import numpy as np
import pandas as pd

from app.errors import InputError
from app.estimate import figures
from app.estimate.request import Face
from app.estimate.simulation import Simulation
from app.money.cash_flow import CashFlow, Purchase
from app.money.request import Costs, Finance
from app.money.tariff import Bill
from app.physics.calendar import DAYS_IN_MONTH, HOURS, REFERENCE_YEAR, Array
from app.physics.sun import precise_sun
from app.weather.year import WeatherYear, align_to_standard_time
from app.web.compat.pvgis_design import PvcalcQuery, SeriesQuery, SystemQuery

UPKEEP_SHARE = 0.02
# What PVGIS itself writes where it has no spectral data.
NO_SPECTRAL_FIGURE = "? (0)"

VARIABLES = {
    "E_d": ("Mean energy of a day", "kWh/d"),
    "E_m": ("Mean energy of a month", "kWh/mo"),
    "E_y": ("Energy of the year", "kWh/y"),
    "H(i)_d": ("Mean radiation on the modules in a day", "kWh/m2/d"),
    "H(i)_m": ("Mean radiation on the modules in a month", "kWh/m2/mo"),
    "H(i)_y": ("Radiation on the modules in the year", "kWh/m2/y"),
    "SD_m": ("Standard deviation of a month's energy between years, where measured", "kWh"),
    "SD_y": ("Standard deviation of the energy between years, where measured", "kWh"),
    "l_aoi": ("Change by reflection", "%"),
    "l_spec": ("Change by the spectrum, which is not modelled", "%"),
    "l_tg": ("Change by temperature and low light", "%"),
    "l_total": ("All changes together", "%"),
    "LCOE_pv": ("Discounted cost of a kWh, with 2 % of the system's cost as yearly upkeep", "per kWh"),
    "P": ("Power of the system", "W"),
    "G(i)": ("Irradiance on the modules", "W/m2"),
    "Gb(i)": ("Beam irradiance on the modules", "W/m2"),
    "Gd(i)": ("Diffuse irradiance on the modules", "W/m2"),
    "Gr(i)": ("Irradiance on the modules from the ground", "W/m2"),
    "H_sun": ("Elevation of the sun", "degree"),
    "T2m": ("Air temperature", "degree Celsius"),
    "WS10m": ("Wind speed", "m/s"),
    "Int": ("1 where the hour is synthetic, from the atlas", "flag"),
    "RH": ("Relative humidity, not available", "%"),
    "G(h)": ("Global horizontal irradiance", "W/m2"),
    "Gb(n)": ("Direct normal irradiance", "W/m2"),
    "Gd(h)": ("Diffuse horizontal irradiance", "W/m2"),
    "IR(h)": ("Thermal irradiance, not available", "W/m2"),
    "WD10m": ("Wind direction, not available", "degree"),
    "SP": ("Air pressure, not available", "Pa"),
}


def mounting_inputs(query: SystemQuery, face: Face, is_tilt_searched: bool) -> dict[str, Any]:
    unset = {"value": "-", "optimal": "-"}
    if face.mount != "fixed":
        slope = unset if face.mount == "two_axis" else {"value": face.tilt, "optimal": is_tilt_searched}
        return {"slope": slope, "azimuth": unset}
    return {
        "slope": {"value": face.tilt, "optimal": is_tilt_searched},
        "azimuth": {"value": (face.azimuth or 0) - 180, "optimal": bool(query.optimalangles)},
        "type": "free-standing" if query.mountingplace == "free" else "building-integrated",
    }


def _rounded(values: dict[str, Any]) -> dict[str, Any]:
    return {name: round(value, 2) + 0.0 if isinstance(value, float) else value for name, value in values.items()}


def monthly_and_totals(query: PvcalcQuery, simulation: Simulation) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    months, year, _ = figures.time_figures(simulation.production)
    monthly = [
        {
            "month": month["month"],
            "E_d": month["energy_kwh"] * query.peakpower / days,
            "E_m": month["energy_kwh"] * query.peakpower,
            "H(i)_d": month["poa_kwh_m2"] / days,
            "H(i)_m": month["poa_kwh_m2"],
            "SD_m": None,
        }
        for month, days in zip(months, DAYS_IN_MONTH.tolist(), strict=True)
    ]
    energy_kwh, poa_kwh_m2 = year["energy_kwh"] * query.peakpower, year["poa_kwh_m2"]
    changes = {step["code"]: step["percent"] for step in figures.loss_steps(simulation.production)}
    spread_percent = simulation.scene.weather.provenance.year_spread_percent
    spread_kwh = None if spread_percent is None else energy_kwh * spread_percent / 100
    totals = {
        "E_d": energy_kwh / 365,
        "E_m": energy_kwh / 12,
        "E_y": energy_kwh,
        "H(i)_d": poa_kwh_m2 / 365,
        "H(i)_m": poa_kwh_m2 / 12,
        "H(i)_y": poa_kwh_m2,
        "SD_m": spread_kwh and spread_kwh / 12,
        "SD_y": spread_kwh,
        "l_aoi": changes["reflection"],
        "l_spec": NO_SPECTRAL_FIGURE,
        "l_tg": changes["heat"],
        "l_total": figures.gain_percent(year["energy_kwh"], poa_kwh_m2),
    }
    cost = {"LCOE_pv": _cost_per_kwh(query, energy_kwh)} if query.pvprice else {}
    return [_rounded(month) for month in monthly], _rounded(totals) | cost


def _cost_per_kwh(query: PvcalcQuery, energy_kwh: float) -> float | None:
    if query.systemcost is None or query.interest is None:
        raise InputError("systemcost" if query.systemcost is None else "interest", "This is needed with pvprice=1.")
    purchase = Purchase(query.systemcost, 0, 0, query.systemcost * UPKEEP_SHARE)
    finance = Finance(
        years=query.lifetime, discount_percent=query.interest, price_growth_percent=0, degradation_percent=0
    )
    cost = CashFlow(purchase, Bill(0, 0, 0), Costs(inverter_replacement_percent=0), finance).cost_per_kwh(energy_kwh)
    return cost and round(cost, 3)


def utc_sample_minute(weather: WeatherYear) -> float:
    return _to_utc(weather)[1]


def _to_utc(weather: WeatherYear) -> tuple[int, float]:
    return align_to_standard_time(weather.sample_minute / 60, -weather.site.utc_offset_hours)


def _utc_table(weather: WeatherYear, series: dict[str, Array | None], years: range, minute: int) -> pd.DataFrame:
    """The index holds PVGIS's stamps. A series that the weather lacks is NaN."""
    shift, _ = _to_utc(weather)
    columns = {
        name: np.full(HOURS, np.nan) if hours is None else np.roll(hours, shift) for name, hours in series.items()
    }
    days = pd.date_range(str(REFERENCE_YEAR), periods=365).strftime("%m%d").tolist()
    stamps = [f"{year}{day}:{hour:02}{minute:02}" for year in years for day in days for hour in range(24)]
    return pd.DataFrame({name: np.tile(hours.round(2) + 0.0, len(years)) for name, hours in columns.items()}, stamps)


def hourly_table(query: SeriesQuery, simulation: Simulation) -> pd.DataFrame:
    weather, sky, production = simulation.scene.weather, simulation.scene.sky, simulation.production
    series: dict[str, Array | None] = {}
    if query.pvcalculation:
        if query.peakpower is None or not query.given("loss"):
            raise InputError("loss" if query.peakpower else "peakpower", "This is needed with pvcalculation=1.")
        series["P"] = sky.spread(production.ac_w) * query.peakpower
    parts = production.faces[0].light.components
    if query.components and parts:
        # PVGIS counts the sun's halo as diffuse.
        beam = parts.direct * sky.parts.dni / np.maximum(sky.parts.dni + sky.parts.circumsolar, 1e-9)
        lit = {"Gb(i)": beam, "Gd(i)": parts.direct - beam + parts.sky, "Gr(i)": parts.ground}
        series |= {name: sky.spread(values) for name, values in lit.items()}
    else:
        series["G(i)"] = sky.spread(production.poa_w_m2)
    series |= {
        "H_sun": np.maximum(90 - precise_sun(weather.site, weather.sample_hours).zenith, 0),
        "T2m": weather.air_temp_c,
        "WS10m": weather.wind_m_s,
        "Int": np.full(HOURS, float(weather.provenance.source == "atlas")),
    }
    return _utc_table(weather, series, query.years, min(round(utc_sample_minute(weather)), 59)).rename_axis("time")


def typical_year_table(weather: WeatherYear) -> pd.DataFrame:
    sky = weather.sky()
    series = {
        "T2m": weather.air_temp_c,
        "RH": None,
        "G(h)": weather.ghi_w_m2,
        "Gb(n)": sky.spread(sky.parts.dni),
        "Gd(h)": sky.spread(sky.parts.dhi),
        "IR(h)": None,
        "WS10m": weather.wind_m_s,
        "WD10m": None,
        "SP": None,
    }
    return _utc_table(weather, series, range(REFERENCE_YEAR, REFERENCE_YEAR + 1), 0).rename_axis("time(UTC)")
