"""One-step-ahead residuals, which are independent and standard normal if the model is right, and their tests."""

import numpy as np
from scipy import stats

from planner.assess.arrays import Array
from planner.assess.state_space.paths import tangents
from planner.assess.state_space.sampler import Sample

LAGS = 4
_DIFFUSE = 1e4  # the variance of a scale before its index is seen


def one_step_residuals(sample: Sample) -> Array:
    """(observations,), from a Kalman filter at the median parameters, on the tangents along the mean path.

    The state is this year's x, next year's, and the scales. Each index's first value only sets its scale, and is NaN.
    """
    model, parameters = sample.model, sample.quantiles(sample.parameters)[:, None]
    intercepts, slopes = (
        np.append(own, 0) for own in tangents(model, parameters, (sample.log_depletion @ sample.weights)[:, None])
    )
    variances, first, last = (
        model.variances(parameters)[:, 0],
        model.priors.first_depletion,
        model.priors.last_depletion,
    )
    mean = np.array([0, first.centre, *(sample.scales @ sample.weights)])
    covariance = np.diag([0, first.spread**2, *[_DIFFUSE] * len(model.indices)])
    residuals = np.empty(len(model.logs))

    def observe(loading: Array, value: float, variance: float) -> float:
        gain = covariance @ loading
        miss, spread = value - loading @ mean, loading @ gain + variance
        mean[:] += gain * miss / spread
        covariance[:] -= np.outer(gain, gain) / spread
        return miss / np.sqrt(spread)

    unit = np.eye(len(mean))
    for year in range(model.span):
        step = np.vstack([unit[1], slopes[year] * unit[1], unit[2:]])
        mean[:], covariance[:] = step @ mean + intercepts[year] * unit[1], step @ covariance @ step.T
        covariance[1, 1] += np.exp(2 * parameters[2, 0])
        for each in sorted(np.flatnonzero(model.year_of == year), key=lambda own: model.shares[model.index_of[own]]):
            index = model.index_of[each]
            loading = unit[0] + model.shares[index] * (unit[1] - unit[0]) + unit[2 + index]
            residuals[each] = observe(loading, model.logs[each], variances[each])
        if last and year == len(model.catch) - 1:
            observe(unit[0], last.centre, last.spread**2)
    residuals[np.cumsum(model.counts) - model.counts] = np.nan
    return residuals


def p_values(residuals: Array) -> dict[str, float]:
    """Of the t-test for bias, the Ljung-Box test for autocorrelation, and the Shapiro-Wilk test for normality."""
    size, centred = len(residuals), residuals - residuals.mean()
    lags = np.arange(1, min(LAGS, size - 2) + 1)
    correlations = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / (centred @ centred)
    return {
        "bias": float(stats.ttest_1samp(residuals, 0).pvalue),
        "autocorrelation": float(stats.chi2.sf(size * (size + 2) * (correlations**2 / (size - lags)).sum(), len(lags))),
        "normality": float(stats.shapiro(residuals).pvalue),
    }
