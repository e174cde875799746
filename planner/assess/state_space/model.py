"""The state-space production model, with x = ln(B/K):

    B[t+1] = (B[t] + G(B[t]) - C[t]) exp(e)         e ~ N(-sigma^2/2, sigma^2)
    ln I[i,t] ~ N(a[i] + x[t], tau[i]^2 + cv[i,t]^2)      a = ln(q K), with a flat prior

Parameters are rows of (ln r, ln K, ln sigma, and ln tau for each index), with a column for each draw.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from planner.assess.arrays import Array
from planner.assess.observations import Observations
from planner.assess.priors import OBSERVATION_SD, Prior, Priors

COLLAPSE = 0.001  # of K: a path that leaves less than this in any year has no weight
FIRST_TAU = 3  # its row among the parameters
_REMOTE = 12  # standard deviations of a prior


@dataclass(frozen=True)
class Model(Observations):
    priors: Priors
    errors: Mapping[str, Array] = field(default_factory=dict)  # each index's stated cv by year; NaN if unknown

    @property
    def parameter_priors(self) -> list[Prior]:
        own = self.priors
        return [own.growth_rate, own.carrying_capacity, own.process_sd, *[OBSERVATION_SD] * len(self.indices)]

    @cached_property
    def stated_variances(self) -> Array:
        """(observations,): cv^2."""
        rows = [self.errors[name][: self.span] if name in self.errors else np.zeros(self.span) for name in self.indices]
        return np.nan_to_num(np.reshape(rows, self.table.shape)[self.index_of, self.year_of]) ** 2

    def variances(self, parameters: Array) -> Array:
        """(observations, draws): tau^2 + cv^2."""
        return np.exp(2 * parameters[FIRST_TAU:])[self.index_of] + self.stated_variances[:, None]

    def _scores(self, parameters: Array) -> Array:
        return np.array([prior.score(row) for prior, row in zip(self.parameter_priors, parameters, strict=True)])

    def is_possible(self, parameters: Array) -> NDArray[np.bool_]:
        """MSY takes at most the whole stock, and no parameter is too remote from its prior to count."""
        is_near = (np.abs(self._scores(parameters)) < _REMOTE).all(axis=0)
        return is_near & (parameters[0] < -np.log(self.curve.fmsy(1.0)))

    def log_prior(self, parameters: Array, paths: Array) -> Array:
        """Of the parameters, the first x and, if it has a prior, the last year's x. Shared constants are left out."""
        first = self.priors.first_depletion
        squares = (self._scores(parameters) ** 2).sum(axis=0) + first.score(paths[0]) ** 2 + 2 * np.log(first.spread)
        if self.priors.last_depletion:
            squares += self.priors.last_depletion.score(paths[-2]) ** 2
        return -squares / 2

    def log_likelihood(self, variances: Array, scales: Array, paths: Array) -> Array:
        """Of the indices, given each draw's a (indices, draws) and x (years + 1, draws)."""
        misses = self.logs[:, None] - scales[self.index_of] - self.when_observed(paths.T).T
        return -(misses**2 / variances + np.log(variances)).sum(axis=0) / 2

    def step(self, log_depletion: Array, parameters: Array, catch: float) -> tuple[Array, NDArray[np.bool_]]:
        """The mean of next year's x, and whether the stock bears the catch."""
        rate, capacity, sigma = np.exp(parameters[:FIRST_TAU])
        left = self.grown(np.exp(log_depletion), rate) - catch / capacity
        return np.log(np.maximum(left, COLLAPSE)) - sigma**2 / 2, left > COLLAPSE
