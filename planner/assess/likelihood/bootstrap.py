"""How far the fit can be trusted: a bootstrap of its residuals, and refits without the last years."""

import math
from dataclasses import dataclass

import numpy as np

from planner.assess.arrays import Array
from planner.assess.likelihood.dynamic import Fit, depletions
from planner.assess.likelihood.search import candidates, descend, fit, grid_values
from planner.workers import Progress

_PATHS = 5000
_BATCH = 1000  # draws
_BATCH_VALUES = 1_000_000


@dataclass(frozen=True)
class Draws:
    """Each (draws,), but for `paths`."""

    growth_rate: Array
    capacity: Array
    last_biomass: Array  # at the start of the last year of data
    biomass: Array  # and of the year after
    catchability_factor: Array  # the indices' q over the fit's
    paths: Array  # (at most _PATHS, years + 1) of biomass


def resampled(best: Fit, count: int, random: np.random.Generator) -> Array:
    """(count, observations) of log indices: the fitted values, plus residuals drawn within each index."""
    problem = best.problem
    size = len(problem.logs)
    # Residuals are smaller than the errors, by the freedom that fitting used up.
    errors = best.residuals * math.sqrt(size / max(size - problem.free - len(problem.counts), 1))
    firsts = np.cumsum(problem.counts) - problem.counts
    picks = firsts[problem.index_of] + random.integers(problem.counts[problem.index_of], size=(count, size))
    return problem.logs - best.residuals + errors[picks]


def bootstrap(best: Fit, count: int, seed: int, progress: Progress | None = None) -> Draws:
    problem = best.problem
    random = np.random.default_rng(seed)
    grid = candidates(problem).reshape(-1, 3)
    size = min(_BATCH, max(_BATCH_VALUES // max(len(problem.logs), len(problem.catch), len(grid) // 4), 1))
    batches, paths = [], []
    for done in range(0, count, size):
        logs = resampled(best, min(size, count - done), random)
        # Each draw has a prior of its own, or the intervals would treat the prior's median as known.
        prior = problem.prior
        centres = random.normal(prior.centre, prior.spread, len(logs)) if prior else np.zeros(len(logs))
        parameters = refit(best, grid, logs, centres)
        rate, capacity, _ = np.exp(parameters).T
        biomass = capacity[:, None] * depletions(problem, parameters)
        log_q = (logs - problem.when_observed(np.log(biomass))) @ problem.averaging
        factor = np.exp((log_q - np.log(best.catchabilities)).mean(axis=1))
        batches.append(np.array([rate, capacity, biomass[:, -2], biomass[:, -1], factor]))
        if done < _PATHS:
            paths.append(biomass[: _PATHS - done])
        if progress:
            progress("Bootstrap", done + len(logs), count)
    rate, capacity, last, following, factor = np.hstack(batches)
    return Draws(rate, capacity, last, following, factor, np.concatenate(paths))


def refit(best: Fit, grid: Array, logs: Array, centres: Array) -> Array:
    """Each draw's optimum, sought from the fit and from its own best grid point: it may lie in another valley."""
    problem = best.problem
    elsewhere = grid[grid_values(problem, grid, logs, centres).argmin(axis=1)]
    starts = np.concatenate([np.tile(best.parameters, (len(logs), 1)), elsewhere])
    optima, values = descend(problem, starts, np.tile(logs, (2, 1)), np.tile(centres, 2))
    (near, far), (near_value, far_value) = np.split(optima, 2), np.split(values, 2)
    return np.where((far_value < near_value)[:, None], far, near)


def retrospective(best: Fit) -> dict[int, Fit]:
    """The fit without its last 1, 2, ... years, by the number left out."""
    fits = {dropped: fit(problem) for dropped, problem in best.problem.peels().items()}
    return {dropped: earlier for dropped, earlier in fits.items() if earlier}
