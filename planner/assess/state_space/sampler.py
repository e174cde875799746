"""Draws from the posterior, by adaptive importance sampling."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.assess.arrays import Array
from planner.assess.state_space import weights as weighing
from planner.assess.state_space.model import FIRST_TAU, Model
from planner.assess.state_space.paths import draw_paths
from planner.assess.state_space.proposal import Proposal
from planner.fishery.fractile import fractile_catch
from solvers.cancelling import stop_if_cancelled

EFFECTIVE_SIZE = 2000
REFIT_SIZE = 300
MOST_PARETO_K = 0.7

_BATCH = 2000
_MOST_PROPOSED = {EFFECTIVE_SIZE: 60_000, REFIT_SIZE: 20_000}
_MOST_ROUNDS = 25
_TEMPERED_SIZE = 200
_GOOD_POWER, _GOOD_ROUNDS = 0.6, 3
_NUMBERS_AT_ONCE = 200_000
_NUMBERS_KEPT = 4_000_000
_LEAST_KEPT = 25


class NoSampleError(Exception):
    """No stock that the priors allow could have borne the catches."""


@dataclass(frozen=True)
class Sample:
    """Weighted draws. The last axis of each array is the draws."""

    model: Model
    parameters: Array
    log_depletion: Array  # (years + 1,)
    scales: Array  # (indices,): ln(q K)
    weights: Array
    pareto_k: float
    proposed: int
    wanted: int  # the effective sample size
    log_evidence: float  # the marginal likelihood, without a constant that models of the same data share

    @property
    def has_converged(self) -> bool:
        """A refit gives only medians, which a heavy tail of weights hardly harms."""
        return self.effective_size >= self.wanted and (self.pareto_k <= MOST_PARETO_K or self.wanted == REFIT_SIZE)

    @cached_property
    def proposal(self) -> Proposal:
        """For a like model."""
        return Proposal.fitted(self.parameters, self.log_depletion, self.weights)

    @property
    def effective_size(self) -> float:
        return weighing.effective_size(self.weights)

    @property
    def growth_rate(self) -> Array:
        return np.exp(self.parameters[0])

    @property
    def carrying_capacity(self) -> Array:
        return np.exp(self.parameters[1])

    @property
    def process_sd(self) -> Array:
        return np.exp(self.parameters[2])

    @property
    def msy(self) -> Array:
        return self.model.curve.msy(self.growth_rate, self.carrying_capacity)

    @property
    def fmsy(self) -> Array:
        return self.model.curve.fmsy(self.growth_rate)

    @cached_property
    def biomass(self) -> Array:
        """(years + 1,): at the start of each year, and of the year after the data."""
        return np.exp(self.log_depletion + self.parameters[1])

    @property
    def b_bmsy(self) -> Array:
        return np.exp(self.log_depletion) / self.model.curve.msy_depletion

    @property
    def f_fmsy(self) -> Array:
        """(years,)"""
        return self.model.catch[:, None] / self.biomass[:-1] / self.fmsy

    @property
    def fitted_logs(self) -> Array:
        """(observations,): ln(q B) at each."""
        return self.scales[self.model.index_of] + self.model.when_observed(self.log_depletion.T).T

    @property
    def ices_catch(self) -> float:
        return fractile_catch(self.fmsy * self.biomass[-1], self.b_bmsy[-1], self.weights)

    def median(self, values: Array) -> float:
        return float(self.quantiles(values))

    def quantiles(self, values: Array, levels: float | Sequence[float] = 0.5) -> Array:
        return weighing.quantiles(values, self.weights, levels)

    def variance(self, values: Array) -> float:
        return float((values - values @ self.weights) ** 2 @ self.weights)


class _Batch(NamedTuple):
    """Those of the proposed draws that have any weight."""

    parameters: Array
    log_depletion: Array
    scales: Array
    log_weights: Array


def sample_posterior(model: Model, random: np.random.Generator, least_proposed: int = 0) -> Sample:
    """Stops at an effective sample of EFFECTIVE_SIZE, or gives up short of it."""
    rate, *others = model.parameter_priors
    possible = replace(rate, median=min(rate.median, 1 / model.curve.fmsy(1.0)))
    proposal = Proposal.like([possible, *others], len(model.catch))
    first = _propose(model, proposal, random, refinements=6)
    proposal = _adapt(model, proposal, first, _GOOD_ROUNDS, random)
    return _draw(model, proposal, random, EFFECTIVE_SIZE, least_proposed)


def sample_near(model: Model, near: Sample, random: np.random.Generator) -> Sample:
    """A smaller sample, enough for medians, that starts from the posterior of a like model."""
    taus = [FIRST_TAU + list(near.model.indices).index(name) for name in model.indices]
    proposal = Proposal(
        near.proposal.mixture.of([*range(FIRST_TAU), *taus]), near.proposal.path[: len(model.catch) + 1]
    )
    first = _propose(model, proposal, random)
    if len(first.log_weights) > REFIT_SIZE and (sample := _weighed(model, [first], REFIT_SIZE)).has_converged:
        return sample
    proposal = _adapt(model, proposal, first, 1, random)
    return _draw(model, proposal, random, REFIT_SIZE)


def _adapt(model: Model, proposal: Proposal, batch: _Batch, good_rounds: int, random: np.random.Generator) -> Proposal:
    """Moves the proposal towards the posterior in rounds, through tempered weights."""
    for _ in range(_MOST_ROUNDS):
        if (count := len(batch.log_weights)) >= 2 * len(batch.parameters):
            power = weighing.tempering_power(batch.log_weights, min(_TEMPERED_SIZE, count / 2))
            weights = weighing.normalised(power * batch.log_weights)
            proposal = Proposal.fitted(batch.parameters, batch.log_depletion, weights)
            if not (good_rounds := good_rounds - (power > _GOOD_POWER)):
                break
        batch = _propose(model, proposal, random)
    return proposal


def _draw(
    model: Model, proposal: Proposal, random: np.random.Generator, wanted: int, least_proposed: int = 0
) -> Sample:
    """Batches whose weights are not tempered. If they are slow to add up, the proposal learns from them too."""
    batches, sample = [], None
    for proposed in range(_BATCH, _MOST_PROPOSED[wanted] + 1, _BATCH):
        batches.append(_propose(model, proposal, random))
        if proposed >= least_proposed and sum(len(batch.log_weights) for batch in batches) > _LEAST_KEPT:
            sample = _weighed(model, batches, wanted)
            if sample.has_converged or sample.log_depletion.size > _NUMBERS_KEPT:
                break
            if sample.effective_size > _TEMPERED_SIZE and len(batches) % 2 == 0:
                proposal = sample.proposal
    if sample is None:
        raise NoSampleError
    return sample


def _weighed(model: Model, batches: Sequence[_Batch], wanted: int) -> Sample:
    parameters, paths, scales, log_weights = map(np.hstack, zip(*batches, strict=True))
    weights, shape = weighing.pareto_smoothed(log_weights)
    proposed = _BATCH * len(batches)
    evidence = float(np.logaddexp.reduce(log_weights)) - math.log(proposed)
    return Sample(model, parameters, paths, scales, weights, shape, proposed, wanted, evidence)


def _propose(model: Model, proposal: Proposal, random: np.random.Generator, refinements: int = 1) -> _Batch:
    stop_if_cancelled()
    parameters = proposal.mixture.draw(_BATCH, random)
    parameters = parameters[:, model.is_possible(parameters)]
    pieces = math.ceil(_BATCH * len(model.catch) * (1 + len(model.indices)) / _NUMBERS_AT_ONCE)
    with np.errstate(all="ignore"):  # a draw that goes astray gets no weight
        drawn = [
            draw_paths(model, own, proposal.trial_paths(own), refinements, random)
            for own in np.array_split(parameters, pieces, 1)
        ]
    log_weights = np.concatenate([own.log_weight for own in drawn]) - proposal.mixture.log_density(parameters)
    paths, scales = np.hstack([own.log_depletion for own in drawn]), np.hstack([own.scales for own in drawn])
    kept = np.isfinite(log_weights)
    return _Batch(parameters[:, kept], paths[:, kept], scales[:, kept], log_weights[kept])
