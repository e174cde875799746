"""The dynamic model: B[t+1] = B + G(B) - C from the catches, and index = q B exp(noise).

Parameters are rows of (ln r, ln K, ln B0/K). Every function takes many rows at once, so that all the starts of a
search, or all the draws of a bootstrap, share one pass over the years.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.assess.arrays import Array
from planner.assess.observations import Observations
from planner.assess.priors import Prior

PARAMETERS = ("growth_rate", "carrying_capacity", "first_biomass")
GROWTH_RATES = (0.001, 2.0)
CAPACITIES = (1.0, 1000.0)  # times the largest catch
FIRST_DEPLETIONS = (0.02, 5.0)

LEAST_VARIANCE = 1e-16  # keeps the likelihood of made-up, noiseless data finite


@dataclass(frozen=True)
class Problem(Observations):
    first_depletion: float | None  # B0/K; None to estimate it
    prior: Prior | None = None  # on r

    @cached_property
    def averaging(self) -> Array:
        """(observations, indices): a product with it gives each index's mean."""
        return (self.index_of[:, None] == np.arange(len(self.counts))) / self.counts

    @cached_property
    def bounds(self) -> Array:
        """(2, 3): the least and the greatest of each parameter."""
        first = FIRST_DEPLETIONS if self.first_depletion is None else (self.first_depletion,) * 2
        # A prior is given to get a stock that can be planned, so there MSY takes at most the whole stock.
        rates = GROWTH_RATES if self.prior is None else (GROWTH_RATES[0], 1 / self.curve.fmsy(1.0))
        return np.log([rates, self.catch.max() * np.array(CAPACITIES), first]).T

    @property
    def free(self) -> int:
        """How many of the three parameters are estimated."""
        return 3 if self.first_depletion is None else 2

    def centred(self, values: Array) -> Array:
        """Less each index's own mean, which is ln q in closed form."""
        return values - (values @ self.averaging)[..., self.index_of]

    def nll(self, variances: Array) -> Array:
        """The sum over indices of n/2 (ln(2 pi sigma^2) + 1)."""
        return (np.log(2 * np.pi * np.maximum(variances, LEAST_VARIANCE)) + 1) @ self.counts / 2

    def penalty(self, log_rate: Array, centre: Array) -> Array | float:
        return 0.0 if self.prior is None else ((log_rate - centre) / self.prior.spread) ** 2 / 2


@dataclass(frozen=True)
class Fit:
    problem: Problem
    parameters: Array  # (3,)

    @property
    def growth_rate(self) -> float:
        return math.exp(self.parameters[0])

    @property
    def capacity(self) -> float:
        return math.exp(self.parameters[1])

    @property
    def msy(self) -> float:
        return float(self.problem.curve.msy(self.growth_rate, self.capacity))

    @cached_property
    def biomass(self) -> Array:
        """(years + 1,): at the start of each year, and of the year after the data."""
        return self.capacity * depletions(self.problem, self.parameters[None])[0]

    @property
    def highest_harvest_rate(self) -> float:
        return float((self.problem.catch / self.biomass[:-1]).max())

    @cached_property
    def _log_ratios(self) -> Array:
        return self.problem.logs - self.problem.when_observed(np.log(self.biomass))

    @property
    def catchabilities(self) -> Array:
        return np.exp(self._log_ratios @ self.problem.averaging)

    @property
    def residuals(self) -> Array:
        return self.problem.centred(self._log_ratios)

    @property
    def sigmas(self) -> Array:
        return np.sqrt(self.residuals**2 @ self.problem.averaging)

    @property
    def nll(self) -> float:
        return float(self.problem.nll(self.sigmas**2))

    @property
    def aicc(self) -> float | None:
        """Each index costs a q and a sigma. None where there are too few observations for the correction."""
        size, count = len(self.problem.logs), self.problem.free + 2 * len(self.problem.counts)
        return 2 * self.nll + 2 * count * size / (size - count - 1) if size > count + 1 else None

    @property
    def at_bound(self) -> list[str]:
        close = (np.abs(self.problem.bounds - self.parameters) < 1e-3).any(axis=0)
        return [name for name, near in zip(PARAMETERS[: self.problem.free], np.ravel(close), strict=False) if near]


def depletions(problem: Problem, parameters: Array) -> Array:
    """(rows, years + 1) of B/K. A row is NaN from the year in which the catches would have emptied the stock."""
    rate, capacity, first = np.exp(parameters).T
    path = np.empty((len(problem.catch) + 1, len(parameters)))
    path[0] = first
    for year, catch in enumerate(problem.catch):
        following = problem.grown(path[year], rate) - catch / capacity
        path[year + 1] = np.where(following > 0, following, np.nan)
    return path.T
