import numpy as np
import pytest
from scipy.signal import lfilter

from app.weather.autoregression import ArModel, Season, autocorrelation, fill_daily_gaps, fit, yule_walker

HALF = ArModel(np.array([0.5]), noise_variance=4, mean=10)


def ar_series(coefficients, count, seed=0):
    return lfilter([1], [1, *(-np.array(coefficients))], np.random.default_rng(seed).normal(size=count))


def test_autocorrelation_divides_every_lag_by_the_whole_count():
    # Departures −2…2: γ(0) = 10/5, γ(1) = 4/5, γ(2) = −1/5.
    assert autocorrelation(np.arange(1.0, 6), 2) == pytest.approx([1, 0.4, -0.1])


def test_yule_walker_solves_the_toeplitz_system():
    # [[1, 0.4], [0.4, 1]] a = [0.4, −0.1], and the noise is γ(0) (1 − a · r).
    model = yule_walker(np.arange(1.0, 6), 2)
    assert model.coefficients == pytest.approx([0.44 / 0.84, -0.26 / 0.84])
    assert model.noise_variance == pytest.approx(2 * (1 - 0.202 / 0.84))
    assert model.mean == 3


@pytest.mark.parametrize("coefficients", [[0.4], [0.7, -0.3], [0.3, 0.0, 0.3]])
def test_aic_mostly_finds_the_order_and_the_fit_its_coefficients(coefficients):
    models = [fit(ar_series(coefficients, 3000, seed)) for seed in range(15)]
    assert np.median([model.order for model in models]) == len(coefficients)
    for model in models:
        assert model.coefficients[: len(coefficients)] == pytest.approx(coefficients, abs=0.08)


@pytest.mark.parametrize("values", [[], [np.nan] * 40, [3.0], [3.0] * 40])
def test_a_series_with_nothing_to_learn_from_gets_order_zero(values):
    model = fit(np.array(values))
    assert (model.order, model.noise_variance) == (0, 0)
    assert np.isfinite(model.forecast(np.array(values), 3)).all()


def test_simulated_series_has_the_models_moments():
    series = HALF.simulate(50_000, np.random.default_rng(1))
    assert series.mean() == pytest.approx(10, abs=0.06)
    assert series.var() == pytest.approx(4 / (1 - 0.25), rel=0.03)
    assert np.corrcoef(series[1:], series[:-1])[0, 1] == pytest.approx(0.5, abs=0.02)


def test_forecast_fades_to_the_mean_while_its_band_widens():
    expected, deviation = HALF.forecast(np.array([7.0, 18.0]), 3)
    assert expected == pytest.approx([14, 12, 11])
    assert deviation == pytest.approx(2 * np.sqrt([1, 1.25, 1.3125]))


def test_a_gap_is_filled_from_both_sides():
    # Between two values an AR(1) process expects a / (1 + a²) of their summed departures; before one, a of it.
    assert HALF.fill(np.array([np.nan, 12, np.nan, 18])) == pytest.approx([11, 12, 10 + 0.4 * (2 + 8), 18])


def test_random_fills_have_the_conditional_variance():
    filled = HALF.fill(np.tile([12, np.nan], 10_000), np.random.default_rng(2))
    assert (filled[::2] == 12).all()
    assert filled[1::2].mean() == pytest.approx(11.6, abs=0.05)
    assert filled[1::2].var() == pytest.approx(4 / 1.25, rel=0.04)


def test_season_finds_the_mean_and_the_spread():
    day = np.tile(np.arange(1.0, 366), 30)
    wave = np.cos(2 * np.pi * day / 365)
    values = 10 - 8 * wave + np.sqrt(5 + 4 * wave) * np.random.default_rng(3).normal(size=len(day))
    season, winter_and_summer = Season.of(day, values), np.array([365, 182.5])
    assert season.mean(winter_and_summer) == pytest.approx([2, 18], abs=0.2)
    assert season.spread(winter_and_summer) == pytest.approx([3, 1], rel=0.1)
    assert season.restore(day, season.remove(day, values)) == pytest.approx(values)


def test_filled_days_beat_the_season_alone():
    day = np.arange(1.0, 366)
    season = 10 - 8 * np.cos(2 * np.pi * day / 365)
    truth, gaps = season + ar_series([0.8], 365), day % 5 == 0
    filled = fill_daily_gaps(day, np.where(gaps, np.nan, truth))
    assert (filled[~gaps] == truth[~gaps]).all()
    # In theory √((1 − a²) / (1 + a²)) = 0.47 of the error is left.
    assert np.std((filled - truth)[gaps]) < 0.65 * np.std((season - truth)[gaps])
