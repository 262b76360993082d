"""The search for the module count and battery size with the highest net present value."""

import math
from collections.abc import Iterable
from operator import itemgetter

import numpy as np

from app.estimate.answer import Advice, Candidate
from app.estimate.figures import share_percent
from app.estimate.production import FaceYield, Production
from app.estimate.request import MAX_MODULES, EstimateRequest
from app.estimate.simulation import Simulation
from app.estimate.sizing import sizing_of
from app.household.flows import HourlyFlows

NPV = itemgetter("npv")
MOST_COUNTS = 36
SMALLEST_BATTERY_KWH = 2.0
BATTERY_SHARES_OF_A_DAY = (0.2, 0.35, 0.5, 0.65, 0.8, 1.0, 1.3)
# A face of unknown size is searched up to its part of this many times the year's use.
UNSIZED_COVER, UNSIZED_LEAST_MODULES = 2, 12


def advice(request: EstimateRequest) -> Advice:
    # A quoted total is the price of one system only; the unit prices hold for all of them.
    costs = request.costs.model_copy(update={"total": None})
    simulation = Simulation(request.model_copy(update={"costs": costs, "period": None}))
    rooms = _rooms(simulation)
    module_counts = _spread_counts(1, sum(rooms))
    day_kwh = simulation.home.use_year_kwh / 365
    battery_sizes = [0.0, *_on_sale(share * day_kwh for share in BATTERY_SHARES_OF_A_DAY)]
    columns = [_candidates(simulation, rooms, modules, battery_sizes) for modules in module_counts]

    nothing = _candidates(simulation, rooms, 0, [0.0])[0]
    best = max([nothing, *(system for column in columns for system in column)], key=NPV)
    if best["battery_kwh"]:
        # The grid is coarse, so look between the best system's neighbours too.
        sizes = _on_sale(np.linspace(0.6, 1.4, 9) * best["battery_kwh"])
        best = max([best, *_candidates(simulation, rooms, best["modules"], sizes)], key=NPV)
    if best["modules"] and len(module_counts) < sum(rooms):
        step = math.ceil(sum(rooms) / len(module_counts))
        counts = _spread_counts(max(best["modules"] - step, 1), min(best["modules"] + step, sum(rooms)))
        best = max([best, *(_candidates(simulation, rooms, one, [best["battery_kwh"]])[0] for one in counts)], key=NPV)

    is_sized = all(face.modules_that_fit is not None for face in simulation.production.faces)
    is_largest = best["modules"] == sum(rooms)
    message = _message(best, is_largest, is_sized, request.finance.years)
    if request.costs.total is not None:
        message += " The search uses the prices per kWp and kWh, not the quoted total."
    return {
        "currency": simulation.home.prices.currency,
        "verdict": "panels_and_battery" if best["battery_kwh"] else "panels_only" if best["modules"] else "no_panels",
        "message": message,
        "best": best,
        "module_counts": module_counts,
        "battery_sizes_kwh": battery_sizes,
        "systems": [[column[row] for column in columns] for row in range(len(battery_sizes))],
        "limited_by_roof": is_largest and is_sized,
    }


def _on_sale(sizes_kwh: Iterable[float]) -> list[float]:
    return sorted({max(round(2 * size_kwh) / 2, SMALLEST_BATTERY_KWH) for size_kwh in sizes_kwh})


def _spread_counts(least: int, most: int) -> list[int]:
    return np.linspace(least, most, min(most - least + 1, MOST_COUNTS)).round().astype(int).tolist()


def _rooms(simulation: Simulation) -> list[int]:
    faces = simulation.production.faces
    full_cover = sizing_of(simulation.production, simulation.home.use_year_kwh)["modules_for_full_cover"] or 0
    unsized = min(math.ceil(max(UNSIZED_COVER * full_cover, UNSIZED_LEAST_MODULES) / len(faces)), MAX_MODULES)
    return [max(unsized, face.face.modules or 0) if face.modules_that_fit is None else face.room for face in faces]


def _fill_best_first(faces: list[FaceYield], rooms: list[int], modules: int) -> list[int]:
    counts = [0] * len(faces)
    for index in sorted(range(len(faces)), key=lambda index: -faces[index].module_kwh):
        counts[index] = min(rooms[index], modules - sum(counts))
    return counts


def _candidates(simulation: Simulation, rooms: list[int], modules: int, battery_sizes: list[float]) -> list[Candidate]:
    home, faces = simulation.home, simulation.production.faces
    production = Production(simulation.scene, simulation.request, faces, _fill_best_first(faces, rooms, modules))
    direct = HourlyFlows.between(production.hourly_kwh, home.use)

    def candidate(battery_kwh: float) -> Candidate:
        flows = home.settle(direct, battery_kwh)
        cash = home.cash_flow(home.bill(flows), production.array_kwp, battery_kwh)
        covered_kwh = max(home.use_year_kwh - float(flows.imported.sum()), 0) if modules else 0
        return {
            "modules": modules,
            "face_modules": production.counts,
            "battery_kwh": battery_kwh,
            "net_price": cash.purchase.net_price,
            "npv": cash.npv,
            "payback_years": cash.payback_years(),
            "self_sufficiency_percent": share_percent(covered_kwh, home.use_year_kwh),
        }

    return [candidate(battery_kwh) for battery_kwh in battery_sizes]


def _message(best: Candidate, is_largest: bool, is_sized: bool, years: int) -> str:
    if not best["modules"]:
        if is_largest:
            return "No panel fits on this roof."
        return f"At these prices no system earns back its cost with interest in {years} years: buy no panels."
    panels = f"{best['modules']} panel{'s' if best['modules'] > 1 else ''}"
    if best["battery_kwh"]:
        message = f"The best value is {panels} with a {best['battery_kwh']:g} kWh battery."
    else:
        message = f"The best value is {panels} and no battery: at these prices a battery costs more than it saves."
    if is_largest:
        message += " That fills the roof." if is_sized else " More may pay too: enter your roof's size to find out."
    return message
