"""How far Z could lie from its estimate, given the growth curve: a bootstrap, and sampling error alone."""

from __future__ import annotations

import numpy as np
from scipy.linalg import eigh
from scipy.special import ndtr, ndtri

from planner.assess.lengths.catch_curve import CatchCurve, fit_lines, log_rates
from planner.assess.lengths.growth import Floats

SPREADS = np.concatenate([[0], np.geomspace(0.005, 2, 120)])  # Candidates for the sd of log year-class strength.


def bootstrap(curve: CatchCurve, draws: int, rng: np.random.Generator, *, counted: bool = True) -> Floats:
    """Z refitted to fish drawn again with replacement, from year classes of other strengths.

    Resampling fish alone gives intervals that are far too narrow when recruitment varies, and resampling the
    regression's points gives narrow ones even when it does not. Frequencies that are not `counted` fish, such as
    percentages, cannot be resampled: all their scatter is put down to year classes.
    """
    counts = np.broadcast_to(curve.counts, (draws, curve.counts.size))
    if counted:
        total = curve.counts.sum()
        counts = rng.multinomial(round(total), curve.counts / total, size=draws).astype(float)
    shared = _shared_year_classes(curve.age[curve.used])
    strength = rng.multivariate_normal(np.zeros(len(shared)), shared, size=draws, method="cholesky")
    return _refit(curve, counts[:, curve.used] * np.exp(year_class_spread(curve, counted=counted) * strength))


def monte_carlo(curve: CatchCurve, draws: int, rng: np.random.Generator) -> Floats:
    """Z refitted with Poisson error on the count of each bin."""
    return _refit(curve, rng.poisson(curve.counts[curve.used], size=(draws, curve.used.sum())).astype(float))


def bias_corrected(draws: Floats, estimate: float, factors: Floats | float = 1.0) -> tuple[float, float]:
    """The percentiles Phi(2 z0 +- 1.96), z0 being the normal quantile of the share of draws below the estimate.

    They are those of the draws times their `factors`.
    """
    half_a_draw = 0.5 / draws.size
    z0 = ndtri(np.clip(np.mean(draws < estimate), half_a_draw, 1 - half_a_draw))
    low, high = np.quantile(draws * factors, ndtr(2 * z0 + np.array([-1.96, 1.96])))
    return float(low), float(high)


def year_class_spread(curve: CatchCurve, *, counted: bool = True) -> float:
    """The sd of the scatter about the line that sampling does not explain, by restricted maximum likelihood.

    Var(y) = diag(1 / count) + sd^2 R,  R[i, j] = exp(-|age[i] - age[j]|).
    """
    age, y = curve.age[curve.used], curve.log_rate[curve.used]
    expected = np.exp(curve.intercept - curve.z * age) * curve.duration[curve.used]
    sampling = np.diag(1 / expected if counted else np.full(age.size, 1e-8))
    # Contrasts that no line affects, rotated so that both variances are diagonal.
    contrasts = np.linalg.svd(np.column_stack([np.ones(age.size), age]))[0][:, 2:]
    ratios, axes = eigh(contrasts.T @ _shared_year_classes(age) @ contrasts, contrasts.T @ sampling @ contrasts)
    variance = 1 + SPREADS[:, None] ** 2 * ratios
    deviance = (np.log(variance) + (axes.T @ contrasts.T @ y) ** 2 / variance).sum(axis=1)
    return float(SPREADS[deviance.argmin()])


def _shared_year_classes(age: Floats) -> Floats:
    """Bins less than a year apart hold the same year classes, and so stray from the line together."""
    return np.exp(-np.abs(age[:, None] - age))


def _refit(curve: CatchCurve, counts: Floats) -> Floats:
    y = log_rates(counts, curve.duration[curve.used])
    z = -fit_lines(curve.age[curve.used], y, np.isfinite(y))[1]
    return z[np.isfinite(z)]
