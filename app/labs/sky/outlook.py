"""A station's daily clearness as an AR process, and what it expects for the days after the record."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from typing_extensions import TypedDict

from app.errors import InputError
from app.physics.calendar import Array
from app.physics.fourier_clearness import DAYS, above_air_kwh_m2
from app.schema import Notice, RowId, Schema, documented
from app.weather import autoregression
from app.weather.autoregression import ArModel, Season
from app.weather.stations import offered_station

BAND_SIGMAS = 1.645  # 90 %
LEAST_DAYS = 30
# On darker days twilight outweighs the sun, and the clearness index means nothing.
LEAST_ABOVE_AIR_KWH_M2 = 0.3
_LAGS = 20
_DAYS_SHOWN = 45


@dataclass(frozen=True)
class ClearnessProcess:
    season: Season
    model: ArModel
    # Clearness is bounded and a normal distribution is not, so the band is cut at the record's extremes.
    limits: tuple[float, float]

    @classmethod
    def fit(cls, day: Array, clearness: Array) -> Self:
        season = Season.of(day, clearness)
        model = autoregression.fit(season.remove(day, clearness))
        return cls(season, model, (float(np.nanmin(clearness)), float(np.nanmax(clearness))))

    def outlook(self, day: Array, clearness: Array, next_days: Array) -> Array:
        """The rows low, expected and high, for the days that follow the given ones."""
        expected, sigma = self.model.forecast(self.season.remove(day, clearness), len(next_days))
        anomalies = expected + np.outer([-BAND_SIGMAS, 0, BAND_SIGMAS], sigma)
        return np.clip(self.season.restore(next_days, anomalies), *self.limits)


def day_of_year(dates: NDArray[np.datetime64]) -> Array:
    return (dates - dates.astype("datetime64[Y]")).astype(float) + 1


def level_above_air_kwh_m2(latitude: float, day: Array) -> Array:
    return np.interp(day, DAYS, above_air_kwh_m2(latitude, DAYS))


def clearness_of(latitude: float, day: Array, ghi_kwh_m2: Array) -> Array:
    above_air = level_above_air_kwh_m2(latitude, day)
    return ghi_kwh_m2 / np.where(above_air >= LEAST_ABOVE_AIR_KWH_M2, above_air, np.nan)


class OutlookQuery(Schema):
    station: RowId
    days: Annotated[int, Field(ge=1, le=30)] = 10


class RecordedDay(TypedDict):
    date: str
    ghi_kwh_m2: float | None
    usual_kwh_m2: float


@documented
class ExpectedDay(TypedDict):
    date: str
    ghi_kwh_m2: float
    low_kwh_m2: float
    """With `high_kwh_m2`, a band meant to hold nine days in ten."""
    high_kwh_m2: float
    usual_kwh_m2: float
    """The season's mean."""


@documented
class Outlook(TypedDict):
    """The model is of the daily clearness index, less its seasonal mean and over its seasonal spread."""

    name: str
    typical: bool
    """The station has only a typical year, so the dates are nominal."""
    days_fitted: int
    autocorrelation: list[float]
    """From lag 0, in days."""
    model_autocorrelation: list[float]
    chance_level: float
    """Independent days would stay within plus or minus this at 19 lags in 20."""
    order: int
    coefficients: list[float]
    noise_variance: float
    aic: list[float]
    """For each order from 0. The lowest is chosen."""
    recent: list[RecordedDay]
    outlook: list[ExpectedDay]
    warnings: list[Notice]


def station_outlook(query: OutlookQuery) -> Outlook:
    station = offered_station(query.station)
    if station is None:
        raise InputError("station", "There is no such station.")
    history = station.history()
    day = day_of_year(history.dates)
    clearness = clearness_of(station.latitude, day, history.ghi_kwh_m2)
    known_days = int(np.isfinite(clearness).sum())
    if known_days < LEAST_DAYS:
        raise InputError(
            "station",
            f"{station.name} has {known_days} measured days, and an outlook needs {LEAST_DAYS}. "
            "Days drawn from monthly means do not count.",
        )
    process = ClearnessProcess.fit(day, clearness)
    anomalies = process.season.remove(day, clearness)
    next_dates = history.dates[-1] + np.arange(1, query.days + 1)
    next_days = day_of_year(next_dates)
    band_kwh_m2 = process.outlook(day, clearness, next_days) * level_above_air_kwh_m2(station.latitude, next_days)

    def usual_kwh_m2(days: Array) -> list[float]:
        usual = np.clip(process.season.mean(days), *process.limits)
        return (usual * level_above_air_kwh_m2(station.latitude, days)).round(3).tolist()

    last = slice(-_DAYS_SHOWN, None)
    recent = zip(history.dates[last], history.ghi_kwh_m2[last].round(3).tolist(), usual_kwh_m2(day[last]), strict=True)
    coming = zip(next_dates, band_kwh_m2.T.round(3).tolist(), usual_kwh_m2(next_days), strict=True)
    return {
        "name": station.name,
        "typical": history.typical,
        "days_fitted": known_days,
        "autocorrelation": autoregression.autocorrelation(anomalies, _LAGS).round(4).tolist(),
        "model_autocorrelation": model_autocorrelation(process.model, _LAGS).round(4).tolist(),
        "chance_level": 1.96 / known_days**0.5,
        "order": process.model.order,
        "coefficients": process.model.coefficients.tolist(),
        "noise_variance": process.model.noise_variance,
        "aic": autoregression.aic_by_order(anomalies).round(2).tolist(),
        "recent": [
            {"date": str(date), "ghi_kwh_m2": None if np.isnan(ghi) else ghi, "usual_kwh_m2": usual}
            for date, ghi, usual in recent
        ],
        "outlook": [
            {"date": str(date), "ghi_kwh_m2": ghi, "low_kwh_m2": low, "high_kwh_m2": high, "usual_kwh_m2": usual}
            for date, (low, ghi, high), usual in coming
        ],
        "warnings": [_TYPICAL_YEAR] if history.typical else [],
    }


_TYPICAL_YEAR: Notice = {
    "code": "typical_year",
    "message": "This station has only a typical year, so the outlook is for the days after its 31 December. "
    "It shows the method and forecasts no real date.",
}


def model_autocorrelation(model: ArModel, max_lag: int) -> Array:
    response = model.respond(np.eye(1, 1000)[0])
    return np.correlate(np.append(response, np.zeros(max_lag)), response, "valid") / (response @ response)
