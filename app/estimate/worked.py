"""The formulas with the visitor's own numbers: the first face's sunniest hour, then the year."""

import math
from datetime import datetime, timedelta

from app.estimate.answer import Estimate, WorkedStep
from app.estimate.simulation import Simulation
from app.physics.calendar import REFERENCE_YEAR
from app.physics.sizing import LOSS_ALLOWANCE
from app.physics.sky import MIN_COS_ZENITH

TEMPERATURE_FORMULAS = {
    "noct": "Tc = Ta + (NOCT − 20)/800 × G",
    "noct_efficiency": "Tc = Ta + (NOCT − 20)/800 × G × (1 − η/0.9)",
    "noct_load": "Tc = Ta + (NOCT − 20)/800 × G − 0.25 (NOCT − 20) × P/P_noct",
    "noct_wind": "Tc = Ta + (NOCT − 20)/800 × G × (1 − η/0.9) × 9.5/(5.7 + 1.94 × wind)",
}
POWER_FORMULAS = {
    "linear": "P = P_stc × G/1000 × (1 − γ (Tc − 25))",
    "log": "P = P_stc × G/1000 × (1 + α ΔT)(1 − γv ΔT)(1 + δ ln(G/1000))",
    "huld": "P = P_stc × G/1000 × η(ln(G/1000), Tc − 25), with the fitted polynomial η of PVGIS",
    "diode": "P = the highest V × I on I = Iph − I₀ (exp((V + I Rs)/a) − 1) − (V + I Rs)/Rsh",
}


def _step(title: str, formula: str, numbers: str, note: str = "") -> WorkedStep:
    return {"title": title, "formula": formula, "numbers": numbers, "note": note}


def worked_steps(simulation: Simulation, answer: Estimate) -> list[WorkedStep]:
    light_w_m2 = (
        simulation.production.faces[0].poa_w_m2 * simulation.scene.lit_in_period * simulation.scene.sky.sun_is_up
    )
    steps = []
    if light_w_m2.any():
        hour = int(light_w_m2.argmax())
        steps += [*_light_steps(simulation, hour), *_module_steps(simulation, hour)]
    return [*steps, *_year_steps(simulation, answer), *_money_steps(simulation, answer)]


def _light_steps(simulation: Simulation, hour: int) -> list[WorkedStep]:
    scene, face = simulation.scene, simulation.production.faces[0]
    sky, ghi, poa = scene.sky, scene.sky.ghi_w_m2[hour], face.poa_w_m2[hour]
    moment = datetime(REFERENCE_YEAR, 1, 1) + timedelta(hours=float(sky.hours[hour]))
    zenith = sky.sun.zenith[hour]
    incidence = math.degrees(math.acos(min(face.plane.cos_incidence(sky)[hour], 1)))
    steps = [
        _step(
            "Where the sun is",
            "cos θ = cos θz cos β + sin θz sin β cos(sun's azimuth − roof's azimuth)",
            f"θz = {zenith:.1f}° from overhead, azimuth {sky.sun.azimuth[hour]:.1f}°, so θ = {incidence:.1f}°",
            f"The sunniest hour on the first face: {moment.day} {moment:%B} at {moment:%H:%M} standard time, "
            f"by the {simulation.request.sun} sun. Every hour of the year is worked in the same way.",
        )
    ]
    if parts := face.light.components:
        numbers = f"{parts.direct[hour]:.0f} + {parts.sky[hour]:.0f} + {parts.ground[hour]:.0f} = {poa:.0f} W/m²"
        note = f"From {ghi:.0f} W/m² on level ground."
        return [*steps, _step("Light on the panels (Perez)", "G = sun and its halo + sky + ground", numbers, note)]
    above_air, cos_zenith = sky.above_air_w_m2[hour], max(sky.direction[2][hour], MIN_COS_ZENITH)
    clearness, theta, theta_z = sky.clearness[hour], math.radians(incidence), math.radians(zenith)
    return [
        *steps,
        _step(
            "How clear the sky is",
            "Kt = GHI / (G₀ cos θz)",
            f"{ghi:.0f} / ({above_air:.0f} × {cos_zenith:.3f}) = {clearness:.3f}",
            "GHI is the light on level ground and G₀ the light above the air. Kt is kept between 0 and 1.",
        ),
        _step(
            "Light on the panels (Olmo)",
            "G = GHI × exp(−Kt (θ² − θz²)) × (1 + ρ sin²(θ/2))",
            f"{ghi:.0f} × exp(−{clearness:.3f} × ({theta:.3f}² − {theta_z:.3f}²)) × "
            f"(1 + {scene.albedo:g} × sin²({theta:.3f}/2)) = {face.unshaded_w_m2[hour]:.0f} W/m²",
            "Angles are in radians." + (f" Shade leaves {poa:.0f} W/m²." if scene.shade else ""),
        ),
    ]


def _module_steps(simulation: Simulation, hour: int) -> list[WorkedStep]:
    request, face = simulation.request, simulation.production.faces[0]
    module, poa, cell_c = request.module, face.poa_w_m2[hour], face.cell_temp_c[hour]
    air_c, power_w = simulation.scene.lit_air_temp_c[hour], face.bare_module_w[hour]
    heating = f"Ta = {air_c:.1f} °C, NOCT = {module.noct_c:g} °C and G = {poa:.0f} W/m² give"
    if request.temperature_model == "noct":
        heating = f"{air_c:.1f} + ({module.noct_c:g} − 20)/800 × {poa:.0f} ="
    output = f"G = {poa:.0f} W/m² and Tc = {cell_c:.1f} °C give"
    if request.power_model == "linear":
        gamma = abs(module.temp_coefficient_percent) / 100
        output = f"{module.power_w:g} × {poa:.0f}/1000 × (1 − {gamma:.4g} × ({cell_c:.1f} − 25)) ="
    return [
        _step("How warm the cells get", TEMPERATURE_FORMULAS[request.temperature_model], f"{heating} {cell_c:.1f} °C"),
        _step("One panel's power", POWER_FORMULAS[request.power_model], f"{output} {power_w:.0f} W"),
    ]


def _year_steps(simulation: Simulation, answer: Estimate) -> list[WorkedStep]:
    sizing, year, module = answer["sizing"], answer["year"], simulation.request.module
    factors = " × ".join(f"{1 + step['percent'] / 100:.3f}" for step in answer["losses"][1:])
    day_kwh_m2 = answer["period"]["poa_kwh_m2"] / answer["period"]["days"]
    steps = [
        _step(
            "Your daily use",
            "Cd = 12 Cm / 365",
            f"12 × {sizing['use_year_kwh'] / 12:,.0f} / 365 = {sizing['use_day_kwh']:.2f} kWh",
        ),
        _step(
            "One panel's day",
            "Emod = P_stc × Kexp",
            f"{module.power_w / 1000:g} kW × {day_kwh_m2:.2f} kWh/m² = {sizing['module_day_kwh']:.3f} kWh",
            "Kexp is the mean daily radiation on the panels over the chosen period.",
        ),
    ]
    if sizing["modules_by_rule"] is not None:
        steps.append(
            _step(
                "How many panels",
                f"N = {LOSS_ALLOWANCE} Cd / Emod, rounded up",
                f"{LOSS_ALLOWANCE} × {sizing['use_day_kwh']:.2f} / {sizing['module_day_kwh']:.3f} "
                f"→ {sizing['modules_by_rule']}",
                f"The rule allows for less than a real system loses. This result is for {sizing['modules']} panels.",
            )
        )
    steps.append(
        _step(
            "The year's energy",
            "E = kWp × GHI × what each step of the loss diagram leaves",
            f"{sizing['array_kwp']:.2f} × {year['ghi_kwh_m2']:,.0f} × {factors} = {year['energy_kwh']:,.0f} kWh",
            "The steps: " + "; ".join(step["label"].lower() for step in answer["losses"][1:]) + ".",
        )
    )
    if year["performance_ratio"] is not None:
        numbers = f"{year['energy_kwh']:,.0f} / ({sizing['array_kwp']:.2f} × {year['poa_kwh_m2']:,.0f})"
        steps.append(
            _step(
                "Performance ratio",
                "PR = E / (kWp × radiation on the panels)",
                f"{numbers} = {year['performance_ratio']:.3f}",
            )
        )
    return steps


def _money_steps(simulation: Simulation, answer: Estimate) -> list[WorkedStep]:
    sizing, money, prices = answer["sizing"], answer["economics"], simulation.home.prices
    currency, battery_kwh = money["currency"], simulation.request.battery.capacity_kwh
    price = "as quoted:"
    if simulation.request.costs.total is None:
        price = (
            f"{sizing['array_kwp']:.2f} × {prices.per_kwp:,.0f} + {prices.fixed if sizing['modules'] else 0:,.0f} + "
            f"{battery_kwh:g} × {prices.battery_per_kwh:,.0f} ="
        )
    years = money["simple_payback_years"]
    return [
        _step(
            "The system's price",
            "kWp × cost per kWp + fixed cost + battery kWh × cost per kWh",
            f"{price} {money['system_price']:,.0f} {currency}",
        ),
        _step(
            "Ten years of grid electricity",
            "10 × the yearly bill, at today's prices",
            f"10 × {money['bill_before']:,.0f} = {money['grid_cost_10_years']:,.0f} {currency}",
        ),
        _step(
            "Simple payback",
            "price after subsidy / (first-year savings + export income)",
            f"{money['net_price']:,.0f} / {money['first_year_benefit']:,.0f} = "
            + ("never" if years is None else f"{years:.1f} years"),
            "The payback shown above also counts upkeep, replacements, ageing and rising prices.",
        ),
        _step(
            "The classic calculator's price",
            "Cm × N × electricity price",
            f"{sizing['use_year_kwh'] / 12:,.0f} × {sizing['modules']} × {prices.price_per_kwh:g} = "
            f"{money['classic_price']:,.0f} {currency}",
            "For comparison only: it has no physical meaning, and grows with the square of the use.",
        ),
    ]
