"""The product's own answer for one plane."""

from typing import Any

from app.estimate.answer import Estimate
from app.estimate.pipeline import estimate
from app.estimate.request import EstimateRequest
from app.weather.year import WeatherYear


def kilowatt_on(weather: WeatherYear, tilt: float, azimuth: float, model: str, **options: Any) -> Estimate:
    """1 kWp with the default losses and module, unless `options` hold other fields of the request."""
    request = {
        "location": {"latitude": weather.site.latitude, "longitude": weather.site.longitude},
        "model": model,
        "faces": [{"tilt": tilt, "azimuth": azimuth, "modules": 1}],
    } | options
    request["module"] = {"power_w": 1000} | options.get("module", {})
    return estimate(EstimateRequest.model_validate(request), weather)
