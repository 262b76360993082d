"""PVWatts v8's parameters as a request of ours."""

from typing import Annotated, Literal

from pydantic import Field

from app.errors import InputError
from app.estimate.request import EstimateRequest, Face, Inverter, Losses, MonthlyPercent
from app.physics.module import Module
from app.schema import Azimuth, Latitude, Location, Longitude, Tilt
from app.web.compat.shared import UNIT_MODULE_W, Code, Query, split_on

# Temperature coefficient and efficiency, in percent, of standard, premium and thin-film modules.
MODULE_TYPES = {0: (-0.37, 19), 1: (-0.35, 21), 2: (-0.32, 18)}
OPEN_RACK, ROOF, ONE_AXIS, BACKTRACKING, TWO_AXIS = range(5)
MOUNTS: dict[int, Literal["fixed", "one_axis", "two_axis"]] = {
    ONE_AXIS: "one_axis",
    BACKTRACKING: "one_axis",
    TWO_AXIS: "two_axis",
}
RACK_NOCT_C, ROOF_NOCT_C = 45, 49


class PvwattsQuery(Query):
    system_capacity: Annotated[float, Field(ge=0.05, le=500_000)]
    module_type: Code[Literal[0, 1, 2]]
    losses: Annotated[float, Field(ge=-5, le=99)]
    array_type: Code[Literal[0, 1, 2, 3, 4]]
    tilt: Tilt
    azimuth: Azimuth  # pypvwatts lets 360 through
    lat: Latitude | None = None
    lon: Longitude | None = None
    file_id: str | None = None
    dataset: Literal["nsrdb", "tmy2", "tmy3", "intl"] = "nsrdb"
    radius: Annotated[int, Field(ge=0)] = 100
    timeframe: Literal["monthly", "hourly"] = "monthly"
    dc_ac_ratio: Annotated[float, Field(ge=0.01, le=100)] = 1.2
    gcr: Annotated[float, Field(ge=0.01, le=0.99)] = 0.4
    inv_eff: Annotated[float, Field(ge=90, le=99.5)] = 96
    bifaciality: Annotated[float, Field(ge=0, le=1)] = 0
    albedo: Annotated[list[Annotated[float, Field(gt=0, lt=1)]], split_on("|")] = [0.2]  # noqa: RUF012
    use_wf_albedo: Code[Literal[0, 1]] = 0
    soiling: Annotated[MonthlyPercent, split_on("|")] | None = None

    def design(self, location: Location) -> EstimateRequest:
        """For 1 kW."""
        if len(self.albedo) not in (1, 12):
            raise InputError("albedo", "Must be one value, or twelve joined by |.")
        coefficient_percent, efficiency_percent = MODULE_TYPES[self.module_type]
        mount = MOUNTS.get(self.array_type, "fixed")
        return EstimateRequest(
            location=location,
            model="perez",
            albedo=sum(self.albedo) / len(self.albedo),
            faces=[Face(tilt=self.tilt, azimuth=self.azimuth, modules=1, mount=mount, ground_coverage=self.gcr)],
            module=Module(
                power_w=UNIT_MODULE_W,
                noct_c=ROOF_NOCT_C if self.array_type == ROOF else RACK_NOCT_C,
                temp_coefficient_percent=coefficient_percent,
                efficiency_percent=efficiency_percent,
            ),
            temperature_model="noct_wind",
            losses=Losses(
                system_percent=self.losses, inverter_percent=100 - self.inv_eff, soiling_percent=self.soiling
            ),
            inverter=Inverter(ac_kw=1 / self.dc_ac_ratio),
        )

    def warnings(self) -> list[str]:
        notes = [
            f"'{name}' is not used: the weather is this server's best for the point, as station_info says."
            for name in self.given("dataset", "radius")
        ]
        if self.array_type == OPEN_RACK or (self.array_type in (ROOF, TWO_AXIS) and self.given("gcr")):
            notes.append("'gcr' is not used for this array_type: rows do not shade each other.")
        if self.array_type == ONE_AXIS:
            notes.append("'array_type' 2 is computed as 3: the rows backtrack instead of shading each other.")
        if self.bifaciality:
            notes.append("'bifaciality' is not used: light on the rear side is left out.")
        if self.use_wf_albedo:
            notes.append("'use_wf_albedo' is not used: this server's weather has no albedo.")
        if len(set(self.albedo)) > 1:
            notes.append("'albedo' is used as the mean of its twelve values.")
        if self.system_capacity > 1000:
            notes.append("'system_capacity' is in kW, and this is over a megawatt. Was it meant in watts?")
        return notes
