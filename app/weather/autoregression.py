"""Weather as an AR(p) process: fit it, draw from it, forecast with it and fill gaps by it. NaN is a gap."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import spsolve

from app.physics.calendar import Array

MAX_ORDER = 10
_VALUES_PER_COEFFICIENT = 10
_WARM_UP_STEPS = 100
_DAYS_PER_HARMONIC = 120
_MAX_HARMONICS = 3
_LEAST_SPREAD_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class ArModel:
    """x[t] − mean = Σ coefficients[k] · (x[t − 1 − k] − mean) + noise."""

    coefficients: Array
    noise_variance: float = 1.0
    mean: float = 0.0

    @property
    def order(self) -> int:
        return len(self.coefficients)

    def simulate(self, count: int, rng: np.random.Generator) -> Array:
        noise = rng.normal(0, np.sqrt(self.noise_variance), _WARM_UP_STEPS + count)
        return self.mean + self.respond(noise)[_WARM_UP_STEPS:]

    def forecast(self, history: Array, steps: int) -> tuple[Array, Array]:
        """The expected next values and their standard deviations; ±1.645 of these is a 90 % band."""
        expected = self.fill(np.append(history, np.full(steps, np.nan)))[len(history) :]
        impulse_response = self.respond(np.eye(1, steps)[0])
        return expected, np.sqrt(self.noise_variance * np.cumsum(impulse_response**2))

    def fill(self, values: Array, rng: np.random.Generator | None = None) -> Array:
        """The series with its gaps filled from the values on both sides of them.

        Without `rng` a gap gets its expected values, which fade to the mean. With it, it gets one
        random draw, which varies as much as the weather does.
        """
        if not np.isnan(values).any():
            return values.copy()
        # Unknown steps before the start let the first values have their full variance.
        padded = np.append(np.full(_WARM_UP_STEPS, np.nan), values - self.mean)
        gaps, count = np.isnan(padded), len(padded)
        to_noise = sparse.diags_array(list(self._taps), offsets=-np.arange(self.order + 1), shape=(count, count))
        of_gaps = to_noise.tocsc()[:, gaps]
        noise = np.zeros(count) if rng is None else rng.normal(0, np.sqrt(self.noise_variance), count)
        padded[gaps] = spsolve((of_gaps.T @ of_gaps).tocsc(), of_gaps.T @ (noise - to_noise @ np.nan_to_num(padded)))
        return np.where(np.isnan(values), self.mean + padded[_WARM_UP_STEPS:], values)

    def respond(self, noise: Array) -> Array:
        """The process, about zero and starting from rest, that this noise drives."""
        bands = np.repeat(self._taps[:, None], len(noise), axis=1)
        return linalg.lapack.dtbtrs(bands, noise, uplo="L")[0]

    @property
    def _taps(self) -> Array:
        return np.append(1.0, -self.coefficients)


def autocovariance(values: Array, max_lag: int) -> Array:
    """γ(0)…γ(max_lag), each divided by the whole count, which keeps every fit stable."""
    known = np.isfinite(values)
    if not known.any():
        return np.zeros(max_lag + 1)
    centred = np.where(known, values - values[known].mean(), 0)
    padded = np.append(centred, np.zeros(max_lag))
    return np.correlate(padded, centred, "valid") / known.sum()


def autocorrelation(values: Array, max_lag: int) -> Array:
    """r(0)…r(max_lag). A constant series counts as uncorrelated."""
    covariance = autocovariance(values, max_lag)
    return covariance / covariance[0] if covariance[0] > 0 else np.eye(1, max_lag + 1)[0]


def yule_walker(values: Array, order: int) -> ArModel:
    correlation = autocorrelation(values, order)
    coefficients = linalg.solve_toeplitz(correlation[:-1], correlation[1:]) if order else np.zeros(0)
    noise_variance = autocovariance(values, 0)[0] * (1 - coefficients @ correlation[1:])
    known = values[np.isfinite(values)]
    return ArModel(coefficients, float(noise_variance), float(known.mean()) if len(known) else 0.0)


def aic_by_order(values: Array, max_order: int = MAX_ORDER) -> Array:
    """Akaike's criterion for the orders from 0 up; a short series is tried on fewer."""
    count = int(np.isfinite(values).sum())
    orders = np.arange(min(max_order, count // _VALUES_PER_COEFFICIENT) + 1)
    variances = [yule_walker(values, int(order)).noise_variance for order in orders]
    return count * np.log(np.maximum(variances, np.finfo(float).tiny)) + 2 * orders


def fit(values: Array, max_order: int = MAX_ORDER) -> ArModel:
    """The Yule-Walker fit of the order with the lowest AIC."""
    return yule_walker(values, int(np.argmin(aic_by_order(values, max_order))))


@dataclass(frozen=True, eq=False)
class Season:
    """The mean and the spread of a daily series through the year. Days are numbered from 1 January as 1."""

    mean_terms: Array
    variance_terms: Array

    @classmethod
    def of(cls, day: Array, values: Array) -> "Season":
        """Needs one known value or more. The less of the year they cover, the fewer harmonics are fitted."""
        known = np.isfinite(values)
        harmonics = min(_MAX_HARMONICS, len(np.unique(day[known])) // _DAYS_PER_HARMONIC)
        terms = _harmonics(day[known], 2 * harmonics + 1)
        mean_terms = np.linalg.lstsq(terms, values[known])[0]
        return cls(mean_terms, np.linalg.lstsq(terms[:, :3], (values[known] - terms @ mean_terms) ** 2)[0])

    def mean(self, day: Array) -> Array:
        return _harmonics(day, len(self.mean_terms)) @ self.mean_terms

    def spread(self, day: Array) -> Array:
        variance = _harmonics(day, len(self.variance_terms)) @ self.variance_terms
        return np.sqrt(np.maximum(variance, max(_LEAST_SPREAD_SHARE**2 * self.variance_terms[0], 1e-12)))

    def remove(self, day: Array, values: Array) -> Array:
        """Anomalies with a mean of 0 and a spread of 1: what an AR model is fitted to."""
        return (values - self.mean(day)) / self.spread(day)

    def restore(self, day: Array, anomalies: Array) -> Array:
        return self.mean(day) + self.spread(day) * anomalies


def _harmonics(day: Array, count: int) -> Array:
    """The columns 1, sin t, cos t, sin 2t, cos 2t and so on."""
    term = np.arange(count)
    angle = np.multiply.outer(2 * np.pi * day / 365, (term + 1) // 2)
    return np.where(term % 2, np.sin(angle), np.cos(angle))


def fill_daily_gaps(day: Array, values: Array, rng: np.random.Generator | None = None) -> Array:
    """Fill a series of consecutive days, such as clearness or temperature, by its own season and AR model."""
    season = Season.of(day, values)
    anomalies = season.remove(day, values)
    return np.where(np.isnan(values), season.restore(day, fit(anomalies).fill(anomalies, rng)), values)
