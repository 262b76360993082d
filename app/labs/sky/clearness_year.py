"""A regional clearness model's year on a plane."""

from typing_extensions import TypedDict

from app.labs.clearness import RegionalModel, daily_clearness, regional_models
from app.labs.sky.day import PlaneRequest
from app.physics.fourier_clearness import DAYS, liu_jordan_kwh_m2
from app.schema import documented


@documented
class ClearnessModel(TypedDict):
    name: str
    south: float
    north: float
    west: float
    east: float
    country: str | None
    """If given, the model holds only in that country's part of the bounds."""
    stations: int
    left_out_percent: float
    """RMSE of a month's clearness at a station that was left out of the fit."""
    others_mean_percent: float
    """The same for the plain mean of the other stations. A useful model is below it."""


class ClearnessModels(TypedDict):
    models: list[ClearnessModel]


class ModelDay(TypedDict):
    day: int
    clearness: float
    poa_kwh_m2: float


@documented
class ClearnessYear(TypedDict):
    """The lists run from 1 January to 31 December."""

    model: ClearnessModel
    clearness: list[float]
    water_cm: list[float]
    ghi_kwh_m2: list[float]
    poa_kwh_m2: list[float]
    worst: ModelDay
    """The low point of a curve through monthly means. Single days are darker."""
    best: ModelDay
    mean_poa_kwh_m2: float


def list_models() -> ClearnessModels:
    return {"models": [_summary(model) for model in regional_models()]}


def clearness_year(request: PlaneRequest) -> ClearnessYear:
    latitude = request.location.latitude
    model, clearness = daily_clearness(latitude, request.location.longitude, "location")
    poa_kwh_m2 = liu_jordan_kwh_m2(clearness, latitude, request.tilt, request.facing, request.albedo)

    def day(index: int) -> ModelDay:
        return {"day": index + 1, "clearness": float(clearness[index]), "poa_kwh_m2": float(poa_kwh_m2[index])}

    return {
        "model": _summary(model),
        "clearness": clearness.round(4).tolist(),
        "water_cm": model.series.water_cm(latitude, DAYS).round(3).tolist(),
        "ghi_kwh_m2": liu_jordan_kwh_m2(clearness, latitude, 0, 180, 0).round(3).tolist(),
        "poa_kwh_m2": poa_kwh_m2.round(3).tolist(),
        "worst": day(int(poa_kwh_m2.argmin())),
        "best": day(int(poa_kwh_m2.argmax())),
        "mean_poa_kwh_m2": float(poa_kwh_m2.mean()),
    }


def _summary(model: RegionalModel) -> ClearnessModel:
    area = model.area
    return {
        "name": model.name,
        "south": area.south,
        "north": area.north,
        "west": area.west,
        "east": area.east,
        "country": area.country,
        "stations": model.station_count,
        "left_out_percent": model.left_out_percent,
        "others_mean_percent": model.others_mean_percent,
    }
