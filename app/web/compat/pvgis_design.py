"""PVGIS's parameters as requests of ours. Its `aspect` is our azimuth less 180, in both hemispheres."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.errors import InputError
from app.estimate.planes import best_plane, best_tilt
from app.estimate.production import FaceYield
from app.estimate.request import EstimateRequest, Face, Horizon, Losses
from app.estimate.scene import Scene
from app.physics.calendar import REFERENCE_YEAR
from app.physics.module import Module
from app.schema import Latitude, Location, Longitude, Tilt
from app.weather.year import WeatherYear
from app.web.compat.shared import UNIT_MODULE_W, Code, Query, split_on

Flag = Code[Literal[0, 1]]
Year = Annotated[int, Field(ge=1900, le=2100)]
PeakPower = Annotated[float, Field(gt=0, le=1e8)]
Loss = Annotated[float, Field(ge=-5, le=99)]

TECHNOLOGIES: dict[str, Any] = {
    "crystSi": "c-Si",
    "crystSi2025": "c-Si-2025",
    "CIS": "CIS",
    "CdTe": "CdTe",
    "Unknown": "c-Si",
}
# The NOCTs at which our wind formula warms a module as PVGIS's does at 2 m/s.
NOCT_C = {"free": 45, "building": 59}
MAX_YEARS = 20


class PlaceQuery(Query):
    lat: Latitude
    lon: Longitude
    usehorizon: Flag = 1
    userhorizon: Annotated[list[Tilt], Field(max_length=360), split_on(",")] | None = None
    raddatabase: str | None = None
    outputformat: Literal["csv", "json", "basic", "epw"] = "csv"
    browser: Flag = 0

    @property
    def location(self) -> Location:
        return Location(latitude=self.lat, longitude=self.lon)

    @property
    def horizon(self) -> Horizon | None:
        return Horizon(heights=self.userhorizon) if self.userhorizon and self.usehorizon else None

    def warnings(self, weather: WeatherYear) -> list[str]:
        notes = ["raddatabase is not used: radiation_db names this server's weather."] if self.raddatabase else []
        has_terrain = weather.provenance.includes_horizon
        if self.usehorizon and not self.userhorizon and not has_terrain:
            notes.append("usehorizon: this server has no terrain model, so hills cast no shade.")
        if has_terrain and (self.horizon or not self.usehorizon):
            notes.append("usehorizon, userhorizon: this weather already holds the terrain's shade, which stays in.")
        if self.userhorizon and not self.usehorizon:
            notes.append("userhorizon is not used, because usehorizon is 0.")
        return notes


class TmyQuery(PlaceQuery):
    startyear: Year | None = None
    endyear: Year | None = None

    def warnings(self, weather: WeatherYear) -> list[str]:
        if self.horizon:
            raise InputError("userhorizon", "This server applies it in PVcalc and seriescalc only.")
        years = [f"{name} is not used: there is one typical year." for name in self.given("startyear", "endyear")]
        label = f"The year {REFERENCE_YEAR} is only a label. Values that this weather lacks are empty."
        return [*super().warnings(weather), *years, label]


class SystemQuery(PlaceQuery):
    outputformat: Literal["csv", "json", "basic"] = "csv"
    angle: Tilt = 0
    aspect: Annotated[float, Field(ge=-180, le=180)] = 0
    pvtechchoice: Literal["crystSi", "crystSi2025", "CIS", "CdTe", "Unknown"] = "crystSi"
    mountingplace: Literal["free", "building"] = "free"
    optimalinclination: Flag = 0
    optimalangles: Flag = 0
    loss: Loss = 0

    def design(self, face: Face) -> EstimateRequest:
        """For 1 kW. PVGIS's loss includes the inverter."""
        return EstimateRequest(
            location=self.location,
            model="perez",
            horizon=self.horizon,
            faces=[face.model_copy(update={"modules": 1})],
            module=Module(
                power_w=UNIT_MODULE_W, noct_c=NOCT_C[self.mountingplace], technology=TECHNOLOGIES[self.pvtechchoice]
            ),
            temperature_model="noct_wind",
            power_model="huld",
            losses=Losses(system_percent=self.loss, inverter_percent=0),
        )

    def fixed_face(self, weather: WeatherYear) -> Face:
        scene, azimuth = Scene(self.design(Face()), weather), self.aspect + 180
        if self.optimalangles:
            best = best_plane(scene, "perez")
            return Face(tilt=best["tilt"], azimuth=best["azimuth"])
        return Face(tilt=best_tilt(scene, "perez", azimuth) if self.optimalinclination else self.angle, azimuth=azimuth)

    def with_best_tilt(self, tracker: Face, weather: WeatherYear) -> Face:
        request = self.design(tracker)
        scene = Scene(request, weather)

        def sunniest(tilts: range) -> Face:
            faces = (tracker.model_copy(update={"tilt": tilt}) for tilt in tilts if 0 <= tilt <= 90)
            return max(faces, key=lambda face: FaceYield(scene, request, face, "perez").poa_kwh_m2)

        roughly = int(sunniest(range(0, 91, 10)).tilt)
        return sunniest(range(roughly - 5, roughly + 6))

    def warnings(self, weather: WeatherYear) -> list[str]:
        unknown = ["pvtechchoice Unknown is computed as crystSi."] if self.pvtechchoice == "Unknown" else []
        return [*super().warnings(weather), *unknown]


class PvcalcQuery(SystemQuery):
    peakpower: PeakPower
    loss: Loss
    fixed: Annotated[int, Field(ge=0, le=1000)] = 1
    inclined_axis: Flag = 0
    vertical_axis: Flag = 0
    twoaxis: Flag = 0
    inclinedaxisangle: Tilt = 0
    verticalaxisangle: Tilt = 0
    inclined_optimum: Flag = 0
    vertical_optimum: Flag = 0
    pvprice: Flag = 0
    systemcost: Annotated[float, Field(ge=0, le=1e13)] | None = None
    interest: Annotated[float, Field(ge=0, le=50)] | None = None
    lifetime: Annotated[int, Field(ge=1, le=50)] = 25

    def mountings(self, weather: WeatherYear) -> dict[str, tuple[Face, bool]]:
        """Each system asked for, and whether its tilt was searched for."""
        systems = {}
        if self.fixed:
            systems["fixed"] = (self.fixed_face(weather), bool(self.optimalangles or self.optimalinclination))
        vertical = Face(mount="vertical_axis", tilt=self.verticalaxisangle)
        inclined = Face(mount="one_axis", tilt=self.inclinedaxisangle)
        for name, is_asked, face, is_searched in (
            ("vertical_axis", self.vertical_axis, vertical, self.vertical_optimum),
            ("inclined_axis", self.inclined_axis, inclined, self.inclined_optimum),
            ("two_axis", self.twoaxis, Face(mount="two_axis"), 0),
        ):
            if is_asked:
                systems[name] = (self.with_best_tilt(face, weather) if is_searched else face, bool(is_searched))
        if not systems:
            raise InputError("fixed", "Ask for at least one system, fixed or tracking.")
        return systems


class SeriesQuery(SystemQuery):
    startyear: Year | None = None
    endyear: Year | None = None
    pvcalculation: Flag = 0
    peakpower: PeakPower | None = None
    trackingtype: Code[Literal[0, 1, 2, 3, 4, 5]] = 0
    components: Flag = 0

    @property
    def years(self) -> range:
        first = self.startyear or self.endyear or REFERENCE_YEAR
        years = range(first, (self.endyear or first) + 1)
        if not 1 <= len(years) <= MAX_YEARS:
            raise InputError("endyear", f"Must be from 0 to {MAX_YEARS - 1} years after startyear.")
        return years

    def mounting(self, weather: WeatherYear) -> tuple[str, Face, bool]:
        is_searched = bool(self.optimalangles or self.optimalinclination)
        if self.trackingtype == 0:
            return "fixed", self.fixed_face(weather), is_searched
        name, face = {
            1: ("inclined_axis", Face(mount="one_axis", tilt=0)),
            2: ("two_axis", Face(mount="two_axis")),
            3: ("vertical_axis", Face(mount="vertical_axis", tilt=self.angle)),
            4: ("inclined_axis", Face(mount="one_axis", tilt=0, azimuth=90)),
            5: ("inclined_axis", Face(mount="one_axis", tilt=self.angle)),
        }[self.trackingtype]
        is_searched = is_searched and self.trackingtype in (3, 5)
        return name, self.with_best_tilt(face, weather) if is_searched else face, is_searched

    def warnings(self, weather: WeatherYear) -> list[str]:
        typical = (
            "startyear, endyear: every year holds the same typical year, without 29 February, not its own weather."
        )
        return [*super().warnings(weather), typical]
