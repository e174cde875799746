"""Importance weights: their effective sample size, tempering, Pareto smoothing, quantiles and resampling."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from planner.assess.arrays import Array

_LEAST_TAIL = 5


def normalised(log_weights: Array) -> Array:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def effective_size(weights: Array) -> float:
    """Kish's, of weights that add up to one."""
    return float(1 / (weights @ weights))


def tempering_power(log_weights: Array, size: float) -> float:
    """The largest power, up to 1, to which the weights can be raised and keep this effective sample size."""
    low, high = -40.0, 0.0  # its logarithm
    if effective_size(normalised(log_weights)) >= size:
        return 1.0
    for _ in range(12):
        middle = (low + high) / 2
        is_enough = effective_size(normalised(math.exp(middle) * log_weights)) >= size
        low, high = (middle, high) if is_enough else (low, middle)
    return math.exp(low)


def pareto_smoothed(log_weights: Array) -> tuple[Array, float]:
    """Weights whose largest are replaced by the quantiles of a generalised Pareto distribution, and its shape k.

    The method is that of Vehtari and others (2024). Above k = 0.7, the weights cannot be trusted.
    """
    weights = normalised(log_weights)
    size = int(min(len(weights) / 5, 3 * math.sqrt(len(weights))))
    order = np.argsort(weights)
    tail, threshold = order[len(order) - size :], weights[order[-size - 1]]
    excess = weights[tail] - threshold
    if size < _LEAST_TAIL or excess[size // 4] < 1e-100:
        return weights, math.inf
    shape, scale = _generalised_pareto(excess)
    quantiles = scale * np.expm1(-shape * np.log1p(-(np.arange(size) + 0.5) / size)) / shape
    weights[tail] = np.minimum(threshold + quantiles, weights.max())
    return weights / weights.sum(), shape


def _generalised_pareto(excess: Array) -> tuple[float, float]:
    """Shape and scale from sorted values, by the estimator of Zhang and Stephens (2009)."""
    size = len(excess)
    points = 30 + math.isqrt(size)
    grid = 1 / excess[-1] + (1 - np.sqrt(points / (np.arange(points) + 0.5))) / (3 * excess[size // 4])
    shapes = np.log1p(-grid[:, None] * excess).mean(axis=1)
    best = grid @ normalised(size * (np.log(-grid / shapes) - shapes - 1))
    shape = float(np.log1p(-best * excess).mean())
    return min((size * shape + 5) / (size + 10), 20), -shape / best  # drawn a little towards 0.5


def quantiles(values: Array, weights: Array, levels: float | Sequence[float]) -> Array:
    """Along the last axis, which is the draws."""
    return np.quantile(values, levels, axis=-1, weights=weights, method="inverted_cdf")


def resample(weights: Array, count: int, random: np.random.Generator) -> NDArray[np.intp]:
    """Which draws to keep, by systematic resampling, in a random order."""
    picks = np.searchsorted(np.cumsum(weights), (np.arange(count) + random.random()) / count)
    return random.permutation(np.minimum(picks, len(weights) - 1))
