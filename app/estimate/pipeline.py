"""The one estimate pipeline: a request in, the API's answer out."""

from app.estimate import figures
from app.estimate.answer import Estimate, TrackerYield, Weather
from app.estimate.economics import assumptions_of, economics_of, uncertainty_of
from app.estimate.hours import mean_days
from app.estimate.notices import notices
from app.estimate.request import EstimateRequest
from app.estimate.simulation import Simulation
from app.estimate.sizing import sizing_of
from app.estimate.worked import worked_steps
from app.geo.distance import distance_km
from app.physics.trackers import TRACKERS
from app.schema import Location
from app.weather.year import WeatherYear


def estimate(request: EstimateRequest, weather: WeatherYear | None = None) -> Estimate:
    """Without `weather`, the best one for the point is chosen, which needs an application context."""
    return answer_of(Simulation(request, weather))


def answer_of(simulation: Simulation) -> Estimate:
    request, production, weather = simulation.request, simulation.production, simulation.scene.weather
    other_model = "olmo" if request.model == "perez" else "perez"
    other_kwh = simulation.energy_kwh_with(other_model)
    difference_percent = figures.gain_percent(other_kwh, production.energy_kwh)
    from_perez_percent = (difference_percent or 0) if other_model == "perez" else 0
    uncertainty = uncertainty_of(production.energy_kwh, weather.provenance, from_perez_percent)
    assumptions = assumptions_of(simulation.home)
    months, year, period = figures.time_figures(production)
    answer: Estimate = {
        "model": request.model,
        "weather": describe_weather(weather, request.location),
        "months": months,
        "year": year,
        "period": period,
        "faces": figures.face_results(production),
        "cross_check": {"model": other_model, "energy_kwh": other_kwh, "difference_percent": difference_percent},
        "sizing": sizing_of(production, simulation.home.use_year_kwh),
        "losses": figures.loss_steps(production),
        "flows": figures.flow_figures(simulation),
        "uncertainty": uncertainty,
        "economics": economics_of(simulation, uncertainty, assumptions["co2_g_per_kwh"]),
        "assumptions": assumptions,
        "warnings": [],
    }
    answer["warnings"] = notices(simulation, answer)
    _add_optional_parts(simulation, answer)
    return answer


def _add_optional_parts(simulation: Simulation, answer: Estimate) -> None:
    include, is_one_day = simulation.request.include, answer["period"]["days"] == 1
    if is_one_day or "days" in include:
        days = mean_days(simulation)
        if is_one_day:
            answer["hours"] = days["period"]
        if "days" in include:
            answer["days"] = days
    if "worked" in include:
        answer["worked"] = worked_steps(simulation, answer)
    if "trackers" in include:
        answer["trackers"] = _tracker_yields(simulation)


def _tracker_yields(simulation: Simulation) -> list[TrackerYield]:
    energies = {mount: simulation.energy_kwh_with(simulation.request.model, mount) for mount in ("fixed", *TRACKERS)}
    return [
        {"mount": mount, "energy_kwh": energy_kwh, "gain_percent": figures.gain_percent(energy_kwh, energies["fixed"])}
        for mount, energy_kwh in energies.items()
    ]


def describe_weather(weather: WeatherYear, location: Location) -> Weather:
    site, about = weather.site, weather.provenance
    return {
        "source": about.source,
        "name": about.name,
        "distance_km": distance_km(location.latitude, location.longitude, site.latitude, site.longitude),
        "uncertainty_percent": about.uncertainty_percent,
        "credit": about.credit,
        "credit_url": about.credit_url,
        "station": about.station_id,
        "latitude": site.latitude,
        "longitude": site.longitude,
        "altitude_m": site.altitude_m,
        "utc_offset_hours": site.utc_offset_hours,
    }
