"""Warnings: likely slips in the request, and reasons to trust the answer less."""

from collections.abc import Iterator

from app.estimate.answer import Estimate
from app.estimate.simulation import Simulation
from app.estimate.sizing import is_period_dark
from app.schema import Notice
from app.weather.select import is_land_when_swapped

MODEL_DIFFERENCE_PERCENT = 8
FAR_STATION_KM = 50
CLIPPING_PERCENT = 3
# Money figures this many times above or below the country's are taken for a slip.
PRICE_SLIP_FACTOR = 8


def notices(simulation: Simulation, answer: Estimate) -> list[Notice]:
    checks = (_about_weather, _about_faces, _about_equipment, _about_household)
    return [notice for check in checks for notice in check(simulation, answer)]


def _notice(code: str, field: str, message: str) -> Notice:
    return {"code": code, "message": message, "field": field}


def _about_weather(simulation: Simulation, answer: Estimate) -> Iterator[Notice]:
    location, difference = simulation.request.location, answer["cross_check"]["difference_percent"]
    if difference is not None and abs(difference) > MODEL_DIFFERENCE_PERCENT:
        yield _notice(
            "models_differ",
            "model",
            f"The {answer['cross_check']['model'].title()} model gives {abs(difference):.0f} % "
            f"{'more' if difference > 0 else 'less'} energy for this roof. Perez is usually closer to measurements.",
        )
    if (distance_km := answer["weather"]["distance_km"]) > FAR_STATION_KM:
        message = f"This station is {distance_km:,.0f} km away. The result is for its weather and sun, not yours."
        yield _notice("far_station", "station", message)
    if location.latitude < -60 and is_land_when_swapped(location):
        yield _notice("swapped", "location", "This point is in Antarctica. Are latitude and longitude swapped?")
    if simulation.scene.shade and simulation.scene.weather.provenance.includes_horizon:
        message = "This weather already holds the shade of hills. Enter only nearby obstacles, or hills count twice."
        yield _notice("horizon_twice", "horizon", message)


def _about_faces(simulation: Simulation, answer: Estimate) -> Iterator[Notice]:
    scene, sizing = simulation.scene, answer["sizing"]
    for index, face in enumerate(answer["faces"]):
        from_equator = abs((face["azimuth"] - scene.equator_azimuth + 180) % 360 - 180)
        if face["mount"] == "fixed" and face["tilt"] >= 10 and from_equator > 120 and abs(scene.site.latitude) > 15:
            side = "south" if scene.equator_azimuth else "north"
            message = f"This face looks away from the sun. Here the sunny side is {side}, {scene.equator_azimuth:.0f}°."
            yield _notice("faces_pole", f"faces.{index}.azimuth", message)
        if face["modules_that_fit"] is not None and face["modules"] > face["modules_that_fit"]:
            message = f"Only {face['modules_that_fit']} of these {face['modules']} panels fit on this face."
            yield _notice("too_many_modules", f"faces.{index}.modules", message)

    if all(face.modules is not None for face in simulation.request.faces):
        return
    if is_period_dark(simulation.production.faces):
        message = "The panels get next to no sun in this period, so their number is chosen for the whole year."
        yield _notice("dark_period", "period", message)
    elif answer["period"]["days"] < 365:
        message = "The number of panels is chosen for the sun of this period, not of the whole year."
        yield _notice("sized_on_period", "period", message)
    is_full = all(face["modules"] == face["modules_that_fit"] for face in answer["faces"])
    if is_full and sizing["modules"] < (sizing["modules_by_rule"] or 0):
        message = f"Your use calls for {sizing['modules_by_rule']} panels; the roof has room for {sizing['modules']}."
        yield _notice("roof_full", "faces", message)


def _about_equipment(simulation: Simulation, answer: Estimate) -> Iterator[Notice]:
    request, array_kwp, last_loss = simulation.request, answer["sizing"]["array_kwp"], answer["losses"][-1]
    if not 50 <= request.module.power_w <= 800:
        message = f"{request.module.power_w:g} W is unusual for one panel. Most have 350 to 600 W."
        yield _notice("unusual_module_power", "module.power_w", message)
    if array_kwp > 1000:
        yield _notice("huge_array", "faces", f"{array_kwp:,.0f} kWp is a power station, not a roof. Check the units.")
    if request.inverter.ac_kw and 0 < array_kwp < request.inverter.ac_kw / 4:
        message = (
            f"A {request.inverter.ac_kw:g} kW inverter is far too large for {array_kwp:.1f} kWp. Is that in watts?"
        )
        yield _notice("oversized_inverter", "inverter.ac_kw", message)
    if last_loss["code"] == "clipping" and -last_loss["percent"] > CLIPPING_PERCENT:
        message = f"The inverter's limit cuts off {-last_loss['percent']:.0f} % of the year's energy."
        yield _notice("clipping", "inverter.ac_kw", message)
    if request.battery.capacity_kwh > max(100, 20 * answer["sizing"]["use_day_kwh"]):
        yield _notice("huge_battery", "battery.capacity_kwh", "This battery is very large. Its capacity is in kWh.")
    for name in ("system_percent", "inverter_percent"):
        if 0 < (percent := getattr(request.losses, name)) < 0.5:
            message = f"This loss is in percent. Did you mean {percent * 100:g}?"
            yield _notice("loss_as_fraction", f"losses.{name}", message)


def _about_household(simulation: Simulation, answer: Estimate) -> Iterator[Notice]:
    home, monthly_kwh = simulation.home, answer["sizing"]["use_year_kwh"] / 12
    if not 20 <= monthly_kwh <= 3000:
        message = f"{_plain(monthly_kwh)} kWh a month is unusual for a home. Most use 100 to 1,500 kWh a month."
        yield _notice("unusual_use", "household.monthly_kwh", message)
    for field, name, what in (
        ("household.price_per_kwh", "price_per_kwh", "a kWh"),
        ("costs.per_kwp", "per_kwp", "a kWp of panels"),
    ):
        given, usual = getattr(home.prices, name), getattr(home.default_prices, name)
        if given and not usual / PRICE_SLIP_FACTOR < given < usual * PRICE_SLIP_FACTOR:
            message = f"Here {what} usually costs about {_plain(usual)} {home.prices.currency}. Check the unit."
            yield _notice("unusual_price", field, message)
    if home.prices.export_price_per_kwh > 3 * max(home.prices.price_per_kwh, home.default_prices.price_per_kwh):
        message = "This export price is far above the price that you pay. Check the unit."
        yield _notice("unusual_price", "tariff.export_price_per_kwh", message)
    if simulation.request.household.meter:
        message = "Meter hours are taken as steady. Peaks within an hour can lower the share you use by a few points."
        yield _notice("meter_hours", "household.meter", message)


def _plain(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"
