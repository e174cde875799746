"""The Deriso-Schnute delay-difference model, fitted to the catch and effort of many replicates at once.

Predicted catch is proportional to MSY, so the best MSY has a closed form and the search is over logit U and ln q
alone, U being the harvest rate at MSY. It takes damped Newton steps, and each replicate stops by itself.
"""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaln, expit, logit

from planner.evaluate.ages.biology import age_at
from planner.evaluate.observations import LifeHistory
from planner.fishery.model import Array

PRIOR_CV = 0.3
LOGIT_LIMIT = 7.0
LOG_Q_LIMITS = (np.log(1e-3), np.log(20.0))
"""Effort has mean one, so q is the mean fishing mortality. Under 0.001, fishing has left no mark to fit."""
LEAST_CATCH = 1e-15
ITERATIONS = 60
TOLERANCE = 3e-3
"""Of the last Newton step, which leaves an error of about its square."""
SHORTEST_STEP = 1e-8
LONGEST_STEP = 1.0
H = 1e-4
STENCIL = H * np.array([[0, 0, 0, 1, -1, 1], [0, 1, -1, 0, 0, 1]])[..., None]
LEVELS, LEVEL_OF_POINT = 3, (0, 1, 2, 0, 0, 1)
"""The stencil's first three points have every value of q, so the others need no exponentials of their own."""


@dataclass(frozen=True)
class Problem:
    log_catch: Array  # (years, replicates), as are the next two
    effort: Array
    used: Array
    """1 in years with a catch, else 0: a closure says nothing of the stock."""
    effort_unit: Array  # (replicates,), as are the rest
    lag: NDArray[np.intp]
    rho: Array
    alpha: Array
    recruit_weight: Array
    survival: Array

    @classmethod
    def of(cls, catch: Array, index: Array, life: LifeHistory) -> Self:
        lag = np.ceil(np.maximum(1, age_at(life.maturity_length, life.linf, life.k, life.t0)))
        lag = np.where(lag <= life.max_age / 2, lag, np.ceil(life.max_age / 2))
        heaviest = life.weight_a * life.linf**life.weight_b
        w, w1, w2 = (heaviest * (-np.expm1(-life.k * (lag + i - life.t0))) ** life.weight_b for i in range(3))
        rho = (w2 - heaviest) / (w1 - heaviest)
        effort, used = catch / index, catch > 0
        unit = effort.mean(axis=0)
        return cls(
            np.log(np.where(used, catch, 1)), effort / unit, used.astype(float), unit, lag.astype(np.intp),
            rho, heaviest * (1 - rho), w, np.exp(-life.natural_mortality),
        )  # fmt: skip

    def part(self, columns: NDArray[np.intp]) -> Self:
        return replace(self, **{f.name: getattr(self, f.name).take(columns, axis=-1) for f in fields(self)})

    def per_recruit(self, u: Array | float) -> tuple[Array, Array]:
        """Biomass per recruit p at a steady harvest rate, and the slope of yield per recruit, p + U dp/dU."""
        s = self.survival * (1 - u)
        p = (self.alpha * s / (1 - s) + self.recruit_weight) / (1 - self.rho * s)
        return p, p - u * self.survival * (self.alpha / (1 - s) ** 2 + self.rho * p) / (1 - self.rho * s)

    def highest_logit(self) -> Array:
        """U cannot pass the peak of yield per recruit, where recruitment no longer depends on the stock."""
        low, high = np.full_like(self.rho, -LOGIT_LIMIT), np.full_like(self.rho, LOGIT_LIMIT)
        for _ in range(24):
            middle = (low + high) / 2
            rising = self.per_recruit(expit(middle))[1] > 0
            low, high = np.where(rising, middle, low), np.where(rising, high, middle)
        return low

    def solve(self, theta: Array) -> tuple[Array, Array, Array]:
        """The objective at theta = (logit U, ln q); and at its first point, the best MSY and next year's biomass.

        theta is (2, points, replicates). The points are one, or those of the stencil.
        """
        u, q = expit(theta[0]), np.exp(theta[1])
        p, slope = self.per_recruit(u)
        c = (1 - u) ** 2 * slope
        predicted, next_biomass = self._project(c, q)
        log_scale, variance = self._residuals(predicted)
        objective = self.used.sum(axis=0) / 2 * (np.log(2 * np.pi * (variance + 1e-12)) + 1) - self._log_prior(u)
        scale = np.exp(log_scale) / self.recruit_weight
        return objective, scale * (u * (p - c / (1 - u)))[0], np.exp(log_scale) * next_biomass[0]

    def _project(self, c: Array, q: Array) -> tuple[Array, Array]:
        """Catches and next year's biomass, from an unfished start, in units in which R = X / (c + X) and w_k = 1."""
        years, lag = len(self.effort), int(self.lag.max())
        p0 = self.per_recruit(0.0)[0]
        biomass, c = (p0 - c) / self.recruit_weight, c / self.recruit_weight
        recruits = np.empty((lag + years, *c.shape))  # by the year of spawning
        recruits[:lag] = 1 - c * self.recruit_weight / p0
        numbers = recruits[0] / (1 - self.survival)
        arriving = np.arange(c.size).reshape(c.shape) + (lag + 1 - self.lag) * c.size
        alpha, rho, survival = (
            np.tile(x * self.survival, (len(c), 1)) for x in (self.alpha / self.recruit_weight, self.rho, 1)
        )
        catch = np.exp(-q[:LEVELS] * self.effort[:, None]).take(LEVEL_OF_POINT[: len(q)], axis=1)
        for t, escaping in enumerate(catch):  # each year's share that escapes gives way to its catch
            spawners = escaping * biomass
            numbers *= escaping
            np.subtract(biomass, spawners, escaping)
            np.divide(spawners, c + spawners, recruits[lag + t])
            new = recruits[t:].take(arriving, mode="clip")
            biomass = alpha * numbers
            spawners *= rho
            biomass += spawners
            biomass += new
            numbers *= survival
            numbers += new
        return catch, biomass

    def _residuals(self, predicted: Array) -> tuple[Array, Array]:
        """The mean of ln(catch / predicted) at the first point, and its variance at each. Overwrites `predicted`.

        Only the first needs logarithms: as near to it as the others are,  ln(a / b) = 2 (a - b) / (a + b).
        """
        if not predicted.min() > LEAST_CATCH:
            np.maximum(predicted, LEAST_CATCH, out=predicted)
        centre, years = predicted[:, 0].copy(), self.used.sum(axis=0)
        residuals = (self.log_catch - np.log(centre)) * self.used
        mean = residuals.sum(axis=0) / years
        residuals -= mean * self.used
        variance = np.tile(_dot(residuals, residuals) / years, (predicted.shape[1], 1))
        closures = not self.used.all()
        for point in range(1, len(variance)):
            change = predicted[:, point] - centre
            change /= np.add(predicted[:, point], centre, out=predicted[:, 0])
            if closures:
                change *= self.used
            squares = _dot(change, change) - change.sum(axis=0) ** 2 / years
            variance[point] += 4 * (squares - _dot(residuals, change)) / years
        return mean, variance

    def _log_prior(self, u: Array) -> Array:
        """A beta density with mean 1 - exp(-M/2)."""
        mean = 1 - np.sqrt(self.survival)
        size = (1 - mean) / (PRIOR_CV**2 * mean) - 1
        a, b = mean * size, (1 - mean) * size
        return (a - 1) * np.log(u) + (b - 1) * np.log1p(-u) - np.where(size > 0, betaln(a, b), np.nan)


@dataclass(frozen=True)
class Fit:
    """Its properties have one value a replicate; NaN where the fit failed."""

    problem: Problem
    theta: Array
    history_years: int

    @property
    def harvest_rate(self) -> Array:
        return expit(self.theta[0])

    @property
    def catchability(self) -> Array:
        return np.exp(self.theta[1])

    @property
    def effort_ratio(self) -> Array:
        """The effort at MSY over that of the last year before management."""
        return -np.log1p(-self.harvest_rate) / self.catchability / self.problem.effort[self.history_years - 1]

    @property
    def objective(self) -> Array:
        return self.problem.solve(self.theta[:, None])[0][0]

    @property
    def msy(self) -> Array:
        return self.problem.solve(self.theta[:, None])[1]

    @property
    def next_biomass(self) -> Array:
        return self.problem.solve(self.theta[:, None])[2]


def fit(catch: Array, index: Array, life: LifeHistory, history_years: int, last: Fit | None = None) -> Fit:
    """Starts from the `last` fit, as an analyst would; without one, or if that fails, from U = 1 - exp(-M/2), q = M."""
    problem = Problem.of(catch, index, life)
    ones = np.ones_like(problem.rho)
    low = np.array([-LOGIT_LIMIT * ones, LOG_Q_LIMITS[0] * ones])
    high = np.array([problem.highest_logit(), LOG_Q_LIMITS[1] * ones])

    def search(start: Array, columns: NDArray[np.intp]) -> Array:
        least, most = low[:, columns], high[:, columns]
        found, converged = _minimise(problem.part(columns), np.clip(start[:, columns], least, most), least, most)
        # The peak of yield per recruit is a real answer. The other limits mean that the data do not tell.
        told = (np.abs(found[0]) < LOGIT_LIMIT - 1e-3) & (found[1] > least[1]) & (found[1] < most[1])
        return np.where(converged & told, found, np.nan)

    usual = np.array([logit(1 - np.sqrt(problem.survival)), np.log(life.natural_mortality)])
    before = np.full_like(usual, np.nan)
    if last:
        before[:] = last.theta[0], last.theta[1] + np.log(problem.effort_unit / last.problem.effort_unit)
    resumed = np.isfinite(before).all(axis=0)
    theta = search(np.where(resumed, before, usual), np.arange(len(ones)))
    if len(again := np.flatnonzero(resumed & np.isnan(theta[0]))):
        theta[:, again] = search(usual, again)
    return Fit(problem, theta, history_years)


def _minimise(problem: Problem, start: Array, low: Array, high: Array) -> tuple[Array, NDArray[np.bool_]]:
    theta, converged = start.copy(), np.zeros(start.shape[1], dtype=bool)
    values = problem.solve(theta[:, None] + STENCIL)[0]
    radius = np.full(len(converged), LONGEST_STEP)
    active = np.flatnonzero(np.isfinite(values).all(axis=0))
    for _ in range(ITERATIONS):
        here, limits = theta[:, active], (low[:, active], high[:, active])
        step = _newton_step(values[:, active], here <= limits[0], here >= limits[1])
        length = np.abs(step).max(axis=0)
        trial = np.clip(here + step * np.minimum(1, radius[active] / length.clip(1e-300)), *limits)
        done = length < TOLERANCE
        theta[:, active[done]], converged[active[done]] = trial[:, done], True
        going = ~done & (radius[active] > SHORTEST_STEP)
        active, trial, length = active[going], trial[:, going], np.minimum(length, radius[active])[going]
        if not len(active):
            break
        tried = problem.part(active).solve(trial[:, None] + STENCIL)[0]
        better = np.isfinite(tried).all(axis=0) & (tried[0] <= values[0, active])
        theta[:, active[better]], values[:, active[better]] = trial[:, better], tried[:, better]
        radius[active] = np.where(better, np.minimum(2 * radius[active], LONGEST_STEP), length / 4)
    return theta, converged


def _newton_step(values: Array, at_low: NDArray[np.bool_], at_high: NDArray[np.bool_]) -> Array:
    """From the objective on the stencil. A parameter that presses on its limit stays there."""
    centre, north, south, east, west, corner = values
    gradient = np.array([east - west, north - south]) / (2 * H)
    free = ~((at_low & (gradient > 0)) | (at_high & (gradient < 0)))
    gx, gy = gradient * free
    xx, yy = np.where(free, np.array([east + west, north + south]) - 2 * centre, H**2) / H**2
    xy = (corner - east - north + centre) / H**2 * free.all(axis=0)
    # Where the surface curves down, shifting the curvature up by twice as much makes the step go downhill.
    least = (xx + yy) / 2 - np.hypot((xx - yy) / 2, xy)
    shift = np.maximum(-2 * least, 0) + 1e-9
    xx, yy = xx + shift, yy + shift
    return np.array([xy * gy - yy * gx, xy * gx - xx * gy]) / (xx * yy - xy**2)


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("tr,tr->r", a, b)
