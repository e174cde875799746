"""The search for the likelihood's maximum: a grid, and then a descent from many starts at once."""

import numpy as np
from numpy.typing import NDArray

from planner.assess.arrays import Array
from planner.assess.likelihood.dynamic import GROWTH_RATES, LEAST_VARIANCE, Fit, Problem, depletions

_STARTS = 40
_MOST_STEPS = 300
_SETTLED = 1e-9  # gain in log-likelihood
_STEEP = 30  # d ln B / d ln K
_CORRECTIONS = 4


def _log_slopes(problem: Problem, parameters: Array, path: Array) -> Array:
    """(rows, free, years): the derivatives of ln B/K, by differentiating the projection year by year."""
    rate, capacity, first = np.exp(parameters).T
    path = path.T[: problem.reach]
    carried = problem.growth_slope(path, rate)
    slopes = np.zeros((len(path), 3, len(parameters)))
    slopes[0, 2] = first
    slopes[1:, 0] = rate * problem.curve.production(path[:-1])
    slopes[1:, 1] = problem.catch[: len(path) - 1, None] / capacity
    for year in range(1, len(path)):
        slopes[year] += carried[year - 1] * slopes[year - 1]
    return (slopes[:, : problem.free] / path[:, None]).transpose(2, 1, 0)


def _objective(problem: Problem, parameters: Array, logs: Array, centres: Array) -> tuple[Array, Array, Array]:
    path = depletions(problem, parameters)
    residuals = problem.centred(logs - problem.when_observed(np.log(path)))
    value = problem.nll(residuals**2 @ problem.averaging) + problem.penalty(parameters[:, 0], centres)
    return np.where(np.isnan(path[:, -1]), np.inf, value), residuals, path


def _normal_equations(
    problem: Problem, parameters: Array, centres: Array, residuals: Array, slopes: Array
) -> tuple[Array, Array]:
    """Gauss-Newton's curvature and the downhill gradient, each index weighted by its own 1/sigma^2."""
    slopes = problem.centred(problem.when_observed(slopes))
    variances = np.maximum(residuals**2 @ problem.averaging, LEAST_VARIANCE)
    weighted = slopes / variances[:, None, problem.index_of]
    curvature, downhill = weighted @ slopes.transpose(0, 2, 1), (weighted @ residuals[:, :, None])[:, :, 0]
    if problem.prior is not None:
        curvature[:, 0, 0] += problem.prior.spread**-2
        downhill[:, 0] -= (parameters[:, 0] - centres) / problem.prior.spread**2
    return curvature, downhill


def _step(problem: Problem, here: Array, curvature: Array, downhill: Array, damping: Array) -> Array:
    """The damped step. A parameter that presses on its bound stays there."""
    free = problem.free
    low, high = problem.bounds[:, :free]
    moving = ~np.where(downhill < 0, here[:, :free] <= low, here[:, :free] >= high)
    curvature = curvature * (moving[:, :, None] & moving[:, None, :])
    # The term in the trace keeps the system solvable on a ridge, where r and K trade off exactly.
    ridge = damping + 1e-13 * np.trace(curvature, axis1=1, axis2=2)
    return np.linalg.solve(curvature + ridge[:, None, None] * np.eye(free), (downhill * moving)[:, :, None])[..., 0]


def _anchored(slopes: Array) -> tuple[NDArray[np.intp], NDArray[np.bool_], Array]:
    """Each row's most sensitive year, whether it is steep, and the basis in which the row takes its steps.

    Under BMSY, a given series of catches magnifies any change in K year after year, so after decades of depletion the
    likelihood's valley is far too narrow to follow in r and K. A steep row steps in that year's ln B/K, not in ln K.
    """
    anchors = np.abs(slopes[:, 1]).argmax(axis=1)
    there = slopes[np.arange(len(slopes)), :, anchors]
    steep = np.abs(there[:, 1]) > _STEEP
    basis = np.tile(np.eye(slopes.shape[1]), (len(slopes), 1, 1))
    basis[steep, 1] = -there[steep] / there[steep, 1:2]
    basis[steep, 1, 1] = 1 / there[steep, 1]
    return anchors, steep, basis


def _capacity_through(problem: Problem, parameters: Array, path: Array, anchors: NDArray[np.intp]) -> Array:
    """The ln K whose projection meets `path` in the anchor year, by Newton's method on the whole path at once."""
    (rate, _, first), log_capacity = np.exp(parameters).T, parameters[:, 1]
    path, rows = path.T.copy(), np.arange(len(anchors))
    path[0] = first
    for _ in range(_CORRECTIONS):
        taken = problem.catch[: len(path) - 1, None] / np.exp(log_capacity)
        carried = problem.growth_slope(path, rate)
        shifts = np.zeros((len(path), 2, len(rows)))  # what mends the dynamics, and what a change in ln K adds
        shifts[1:, 0] = problem.grown(path[:-1], rate) - taken - path[1:]
        shifts[1:, 1] = taken
        for year in range(1, len(path)):
            shifts[year] += carried[year - 1] * shifts[year - 1]
        change = (-shifts[anchors, 0, rows] / shifts[anchors, 1, rows]).clip(-1, 1)
        path = (path + shifts[:, 0] + change * shifts[:, 1]).clip(path / 2, path * 2)
        log_capacity = log_capacity + change
    return log_capacity


def descend(problem: Problem, starts: Array, logs: Array, centres: Array) -> tuple[Array, Array]:
    """Bounded Levenberg-Marquardt from each start, on its own row of log indices. Returns optima and values."""
    best = starts.copy()
    values, residuals, paths = _objective(problem, best, logs, centres)
    damping = np.full(len(best), 1e-2)
    live = np.flatnonzero(np.isfinite(values))
    for _ in range(_MOST_STEPS):
        if not len(live):
            break
        trial = best[live]
        slopes = _log_slopes(problem, trial, paths[live])
        anchors, steep, basis = _anchored(slopes)
        slopes[steep] = basis[steep].transpose(0, 2, 1) @ slopes[steep]
        curvature, downhill = _normal_equations(problem, trial, centres[live], residuals[live], slopes)
        step = _step(problem, trial, curvature, downhill, damping[live])
        taken = step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
        trial[:, : problem.free] += (basis @ taken[:, :, None])[..., 0]
        trial = trial.clip(*problem.bounds)
        if steep.any():
            expected = paths[live[steep], : problem.reach] * np.exp(
                (taken[steep, None] @ slopes[steep])[:, 0].clip(-3, 3)
            )
            with np.errstate(all="ignore"):  # a row that goes astray gets no value, and its step is not taken
                found = _capacity_through(problem, trial[steep], expected, anchors[steep])
            trial[steep, 1] = found.clip(*problem.bounds[:, 1])
        value, residual, path = _objective(problem, trial, logs[live], centres[live])
        gain = values[live] - value
        better = gain > 0
        won = live[better]
        best[won], values[won], residuals[won], paths[won] = (
            trial[better],
            value[better],
            residual[better],
            path[better],
        )
        promised = (step * downhill).sum(axis=1)
        damping[live] *= np.where(gain > promised / 4, 0.25, np.where(better, 2.0, 8.0))
        live = live[promised > _SETTLED]
    return best, values


def candidates(problem: Problem) -> Array:
    """(cells, capacities, 3): a grid over r and B0/K, each with values of K that crowd towards the least possible.

    The likelihood's valley runs just above the K at which the catches would have emptied the stock.
    """
    low, high = problem.bounds
    rates = np.log(np.concatenate([np.geomspace(GROWTH_RATES[0], 0.1, 7), np.geomspace(0.14, np.exp(high[0]), 13)]))
    firsts = np.log([0.02, 0.05, 0.12, 0.25, 0.5, 0.75, 1, 1.4, 2.2, 4]) if problem.free == 3 else low[2:]
    cells = np.array([(rate, high[1], first) for rate in rates for first in firsts])
    emptied = np.full(len(cells), low[1])
    for _ in range(14):
        trial = cells.copy()
        trial[:, 1] = (emptied + cells[:, 1]) / 2
        survives = np.isfinite(depletions(problem, trial)[:, -1])
        cells[:, 1], emptied = np.where(survives, trial[:, 1], cells[:, 1]), np.where(survives, emptied, trial[:, 1])
    grid = np.repeat(cells[:, None], 20, axis=1)
    grid[:, :, 1] = np.minimum(grid[:, :, 1] + np.geomspace(0.002, high[1] - low[1], 20), high[1])
    return grid


def grid_values(problem: Problem, points: Array, logs: Array, centres: Array) -> Array:
    """(rows of logs, points): the objective everywhere, from one projection of each point and a matrix product."""
    path = depletions(problem, points)
    possible = np.isfinite(path[:, -1])
    shapes, logs = problem.centred(problem.when_observed(np.log(path[possible]))), problem.centred(logs)
    total = np.zeros((len(logs), len(shapes))) + problem.penalty(points[possible, 0], centres[:, None])
    for index, count in enumerate(problem.counts):
        shape, log = shapes[:, problem.index_of == index], logs[:, problem.index_of == index]
        squares = (log**2).sum(axis=1)[:, None] + (shape**2).sum(axis=1) - 2 * log @ shape.T
        total += count / 2 * np.log(np.maximum(squares / count, LEAST_VARIANCE))
    values = np.full((len(logs), len(points)), np.inf)
    values[:, possible] = total
    return values


def fit(problem: Problem) -> Fit | None:
    """The maximum of the likelihood, from the best cells of the grid. None if no stock could have borne the catches."""
    grid = candidates(problem)
    centre = np.array([problem.prior.centre if problem.prior else 0.0])
    values = grid_values(problem, grid.reshape(-1, 3), problem.logs[None], centre).reshape(grid.shape[:2])
    cells = np.argsort(values.min(axis=1), kind="stable")[:_STARTS]
    starts = grid[cells, values.argmin(axis=1)[cells]]
    optima, reached = descend(problem, starts, np.tile(problem.logs, (len(starts), 1)), centre.repeat(len(starts)))
    return Fit(problem, optima[np.argmin(reached)]) if np.isfinite(reached).any() else None
