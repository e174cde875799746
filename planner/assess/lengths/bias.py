"""The catch curve's bias, and the factor that corrects it.

The catch curve gives every fish of one length one age, and takes all on its line as fully selected. In truth the
largest fish are the fast growers, younger than it thinks, and the gear still misses some of the smallest. Both bend
the line. So a steady state that has both is fitted to the counts, and the line is fitted to what that model expects.
The model's own Z over that line's is the factor.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, softmax, xlogy

from planner.assess.lengths.catch_curve import CatchCurve, Mask, fit_lines, midpoints
from planner.assess.lengths.growth import Curve, Floats

USUAL_CV, USUAL_WIDTH = 0.08, 0.2
"""Of length at age; and of the ogive from 50% to 95%, as a share of the length at the catch curve's highest point."""
PRIOR_SD = np.array([0.25, 0.45, 0.5, 0.7])
"""Of the parameters:  ln(Z / the line's Z),  ln(CV / USUAL_CV),  ln(L50 / that length),  ln(width / USUAL_WIDTH)."""
FOOT = 0.1
"""The model is fitted from where the ascending limb reaches this share of the highest point."""
UNCOUNTED = 1000
"""Percentages tell the model as much as this many fish would."""
CANDIDATES, DEGREES_OF_FREEDOM = 200, 5
DEVIATES = np.linspace(-4, 4, 65)
SHARES = softmax(-(DEVIATES**2) / 2)


@dataclass(frozen=True)
class Bias:
    factor: float
    length_cv: float
    """Both are posterior means."""
    draws: Floats
    """Of the factor."""


@dataclass(frozen=True)
class SteadyState:
    """Each fish has an Linf of its own, normal about the curve's, and the gear's selection is logistic in length."""

    curve: CatchCurve
    edges: Floats
    growth: Curve
    top: float
    """The length at the catch curve's highest point."""
    fitted: Mask

    def expected(self, parameters: Floats) -> Floats:
        """Fish by class. The share longer than L is the mean over the fish of (1 - L / its Linf)^(Z/K)."""
        z, cv, l50, width = np.exp(parameters) * (self.curve.z, USUAL_CV, self.top, USUAL_WIDTH * self.top)
        linf = self.growth.linf * np.maximum(1 + cv * DEVIATES, 0.01)
        longer = np.maximum(1 - self.edges[:, None] / linf, 0) ** (z / self.growth.k) @ SHARES
        caught = -np.diff(longer) * expit(np.log(19) * (midpoints(self.edges) - l50) / width) + 1e-300
        # The floor keeps one giant, or one slip of the pen, from deciding the spread.
        return caught / caught[self.fitted].sum() * self.curve.counts[self.fitted].sum() + 1e-3

    def residuals(self, expected: Floats, scatter: float) -> Floats:
        """Deviance residuals of negative binomial counts, whose variance is  mean + (scatter mean)^2."""
        count, mean, size = self.curve.counts[self.fitted], expected[..., self.fitted], max(scatter, 0.01) ** -2
        deviance = xlogy(count, count / mean) - (count + size) * np.log((count + size) / (mean + size))
        return np.sign(count - mean) * np.sqrt(2 * np.maximum(deviance, 0))


def correction(
    curve: CatchCurve,
    edges: Floats,
    growth: Curve,
    scatter: float,
    draws: int,
    rng: np.random.Generator,
    *,
    counted: bool = True,
) -> Bias:
    """By importance sampling from a t distribution at the posterior's mode. `scatter` is that of year classes."""
    if not counted:
        curve = replace(curve, counts=curve.counts / curve.counts.sum() * UNCOUNTED)
    model = _steady_state(curve, edges, growth)

    def misfit(parameters: Floats) -> Floats:
        return np.append(model.residuals(model.expected(parameters), scatter), parameters / PRIOR_SD)

    starts = np.array([[0, 0, shift, 0] for shift in (-0.05, -0.2, -0.5, -1.0)])
    start = min(starts, key=lambda each: np.sum(misfit(each) ** 2))
    mode = least_squares(misfit, start, bounds=(-6 * PRIOR_SD, 6 * PRIOR_SD), ftol=1e-4)
    # A model that fits badly knows less than its likelihood says.
    classes = int(model.fitted.sum())
    dispersion = max(1.0, np.sum(mode.fun[:classes] ** 2) / max(classes - len(PRIOR_SD), 1))
    precision = mode.jac[:classes].T @ mode.jac[:classes] / dispersion + np.diag(PRIOR_SD**-2)

    steps = rng.standard_normal((CANDIDATES, len(PRIOR_SD)))
    steps /= np.sqrt(rng.chisquare(DEGREES_OF_FREEDOM, (CANDIDATES, 1)) / DEGREES_OF_FREEDOM)
    steps[0] = 0
    candidates = np.clip(mode.x + steps @ np.linalg.inv(np.linalg.cholesky(precision)), -6 * PRIOR_SD, 6 * PRIOR_SD)
    expected = np.array([model.expected(each) for each in candidates])
    deviance = np.sum(model.residuals(expected, scatter) ** 2, axis=1) / dispersion
    proposed = -(DEGREES_OF_FREEDOM + len(PRIOR_SD)) * np.log1p(np.sum(steps**2, axis=1) / DEGREES_OF_FREEDOM)
    log_weights = -(deviance + np.sum((candidates / PRIOR_SD) ** 2, axis=1) + proposed) / 2

    slopes = -fit_lines(curve.age, np.log(expected / curve.duration), curve.used)[1]
    falling = slopes > 0
    if not falling.any():
        return Bias(1.0, USUAL_CV, np.ones(draws))
    factors, weights = (curve.z * np.exp(candidates[:, 0]) / slopes)[falling], softmax(log_weights[falling])
    cv = USUAL_CV * np.exp(candidates[falling, 1])
    return Bias(float(weights @ factors), float(weights @ cv), rng.choice(factors, draws, p=weights))


def _steady_state(curve: CatchCurve, edges: Floats, growth: Curve) -> SteadyState:
    index, first = np.arange(curve.counts.size), int(curve.used.argmax())
    rate = np.nan_to_num(curve.counts / curve.duration)
    top = int(rate[: first + 1].argmax())
    foot = index[(index < top) & (rate < FOOT * rate[top])].max(initial=0)
    # The last class often holds every larger fish too.
    return SteadyState(curve, edges, growth, float(midpoints(edges)[top]), (index >= foot) & (index < index[-1]))
