"""One request, run through the year. Every answer of every interface is read off this."""

from functools import cached_property

from app.estimate.home import Home
from app.estimate.production import Production, face_yields
from app.estimate.request import EstimateRequest
from app.estimate.scene import Scene
from app.estimate.sizing import sized_production
from app.household.flows import HourlyFlows
from app.weather.year import WeatherYear


class Simulation:
    def __init__(self, request: EstimateRequest, weather: WeatherYear | None = None) -> None:
        self.request = request
        self.scene = Scene(request, weather)
        self.home = Home(request, self.scene.weather)
        faces = face_yields(self.scene, request, request.model)
        self.production = sized_production(self.scene, request, faces, self.home.use_year_kwh)

    @cached_property
    def flows(self) -> HourlyFlows:
        direct = HourlyFlows.between(self.production.hourly_kwh, self.home.use)
        return self.home.settle(direct, self.request.battery.capacity_kwh)

    def energy_kwh_with(self, model: str, mount: str | None = None) -> float:
        """The same modules under another radiation model, or on another mount."""
        request = self.request
        if mount:
            faces = [face.model_copy(update={"mount": mount}) for face in request.faces]
            request = request.model_copy(update={"faces": faces})
        return Production(
            self.scene, request, face_yields(self.scene, request, model), self.production.counts
        ).energy_kwh
