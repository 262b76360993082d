"""The build's arithmetic, on maps small enough to work by hand."""

import numpy as np
import pytest

from scripts.build_atlas.grids import centres, extend, regression, resample


def test_resampling_wraps_a_grid_that_starts_at_greenwich():
    values = np.array([[0.0, 10, 20, 30], [100, 110, 120, 130]])
    onto = np.array([-10.0, 0]), np.array([-135.0, -45, 90])
    resampled = resample(values, np.array([-10.0, 10]), np.array([0.0, 90, 180, 270]), onto)
    assert resampled == pytest.approx(np.array([[25, 15, 10], [75, 65, 60]]))


def test_extending_follows_known_cells_nearby_and_the_guess_far_away():
    known = np.full((180, 360), np.nan)
    known[80:100, :10] = 7
    filled = extend(known, np.array(5.0), np.ones(known.shape, bool), reach_km=1000)
    assert (filled[80:100, :10] == 7).all()
    assert filled[90, -1] == pytest.approx(7, abs=0.15)  # one cell away, across the date line
    assert filled[90, 180] == pytest.approx(5)


def test_regression_predicts_the_unknown_cells():
    latitudes, longitudes = np.meshgrid(*centres(30), indexing="ij")
    truth = 3 + 2 * latitudes - longitudes
    assert regression(np.where(latitudes > 0, truth, np.nan), [latitudes, longitudes], np.ones(1)) == pytest.approx(
        truth
    )
