"""Errors, and Markdown tables of them."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from app.physics.calendar import Array

SUMMARY_HEADER = ("Count", "Bias %", "Median size %", "Nine in ten within %", "Worst %")


def table(header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> str:
    rule = ["---" if column < text_columns else "---:" for column in range(len(header))]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, rule, *rows))


def error_percent(ours: ArrayLike, theirs: ArrayLike) -> Array:
    return 100 * (np.divide(ours, theirs) - 1)


def rmse_percent(ours: Array, theirs: Array) -> float:
    """Relative to the mean, so that dark months and hours do not dominate."""
    return float(100 * np.sqrt(np.mean((ours - theirs) ** 2)) / np.mean(theirs))


def signed(value: ArrayLike) -> str:
    return f"{np.round(np.asarray(value), 1) + 0.0:+.1f}".replace("-", "−")


def median_size(errors: ArrayLike) -> float:
    return float(np.median(np.abs(errors)))


def nine_in_ten(errors: ArrayLike) -> float:
    """The least size that nine errors in ten, or more, do not exceed."""
    return float(np.percentile(np.abs(errors), 90, method="inverted_cdf"))


def summarised(errors: ArrayLike) -> list[str]:
    """The cells under SUMMARY_HEADER."""
    values = np.asarray(errors)
    sizes = median_size(values), nine_in_ten(values), np.abs(values).max()
    return [str(len(values)), signed(values.mean()), *(f"{size:.1f}" for size in sizes)]


def verdict(measured_percent: float, target_percent: float) -> str:
    outcome = "met" if measured_percent <= target_percent else "**missed**"
    return f"{measured_percent:.1f} % (target {target_percent:g} %: {outcome})"
