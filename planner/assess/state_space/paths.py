"""A path of the stock for each draw of the parameters, proposed from a Laplace approximation.

With each yearly step replaced by its tangent, the path x and the scales a are jointly normal. Their precision matrix
is tridiagonal in x, with a border for a, so the years can be eliminated one by one, for all draws at once.
"""

from dataclasses import dataclass

import numpy as np

from planner.assess.arrays import Array
from planner.assess.state_space.model import FIRST_TAU, Model

_LEAST_SURVIVAL = 0.15  # of B + G, in the tangents only
_LONGEST_MOVE = 0.7
_STEEPEST_FALL = 0.7  # of a stock far above K, in the tangents only
_DEGREES = 8  # of freedom in Student's t for the scales, and one more for each index


@dataclass(frozen=True)
class Paths:
    log_depletion: Array  # (years + 1, draws): x
    scales: Array  # (indices, draws): a
    log_weight: Array  # (draws,): the joint density over that of proposing x and a, without a constant


@dataclass(frozen=True)
class _Normal:
    """exp(-z'Pz/2 + h'z) for z = (x, a). The last axis of each array is the draws."""

    diagonal: Array  # (years + 1,): P[x[t], x[t]]
    beside: Array  # (years,): P[x[t], x[t+1]]
    border: Array  # (years + 1, 1 + indices): h[x[t]], then P[x[t], a]
    corner: Array  # (indices, 1 + indices): h[a], then P[a, a]


def tangents(model: Model, parameters: Array, trial: Array) -> tuple[Array, Array]:
    """(years, draws) each: next year's x is about intercept + slope x, near the trial path."""
    rate, capacity, sigma = np.exp(parameters[:FIRST_TAU])
    trial = np.minimum(trial[:-1], np.log1p(_STEEPEST_FALL / rate))
    depletion = np.exp(trial)
    grown = model.grown(depletion, rate)
    left = grown - model.catch[:, None] / capacity
    held = np.maximum(left, _LEAST_SURVIVAL * grown)
    slopes = depletion * model.growth_slope(depletion, rate) / held
    return np.log(held) - sigma**2 / 2 - slopes * trial, slopes


def draw_paths(model: Model, parameters: Array, trial: Array, refinements: int, random: np.random.Generator) -> Paths:
    """`trial` is a guess at each draw's path, which Gauss-Newton steps refine."""
    variances = model.variances(parameters)
    known, precision = _without_dynamics(model, variances), np.exp(-2 * parameters[2])
    for _ in range(refinements):
        normal = _eliminated(known, *tangents(model, parameters, trial), precision)
        path = _offsets(normal, _mean_scales(normal))
        for year, pull in enumerate(normal.beside / normal.diagonal[1:]):
            path[year + 1] -= pull * path[year]
        move = path - trial
        trial = trial + move * (_LONGEST_MOVE / np.maximum(np.abs(move).max(axis=0), _LONGEST_MOVE))

    intercepts, slopes = tangents(model, parameters, trial)
    normal = _eliminated(known, intercepts, slopes, precision)
    scales, log_weight = _draw_scales(normal, random)
    shocks = random.standard_normal(trial.shape)
    path = _offsets(normal, scales) + shocks / np.sqrt(normal.diagonal)
    log_weight += (shocks**2 - np.log(normal.diagonal)).sum(axis=0) / 2 - len(model.catch) * parameters[2]
    for year, catch in enumerate(model.catch):
        # Each x follows the true step from the one before, or a long run without an index would drift from it.
        mean, survives = model.step(path[year], parameters, catch)
        curvature = precision * (mean - intercepts[year] - slopes[year] * path[year])
        path[year + 1] += (curvature - normal.beside[year] * path[year]) / normal.diagonal[year + 1]
        log_weight = np.where(survives, log_weight - precision * (path[year + 1] - mean) ** 2 / 2, -np.inf)
    log_weight += model.log_prior(parameters, path) + model.log_likelihood(variances, scales, path)
    return Paths(path, scales, log_weight)


def _without_dynamics(model: Model, variances: Array) -> _Normal:
    """What the indices and the priors on B/K say, which no tangent changes."""
    years, indices, count = len(model.catch), len(model.indices), variances.shape[1]
    weights, logs = np.zeros((years + 1, indices, count)), np.zeros((years + 1, indices))
    weights[model.year_of, model.index_of], logs[model.year_of, model.index_of] = 1 / variances, model.logs
    early, late = np.tile(1 - model.shares, (years + 1, 1)), np.tile(model.shares, (years + 1, 1))

    def over_indices(factors: Array) -> Array:
        return (factors[:, None] @ weights)[:, 0]

    diagonal = over_indices(early**2)
    border = np.concatenate([over_indices(early * logs)[:, None], early[..., None] * weights], axis=1)
    if late.any():
        diagonal[1:] += over_indices(late**2)[:-1]
        border[1:] += np.concatenate([over_indices(late * logs)[:, None], late[..., None] * weights], axis=1)[:-1]
    for year, prior in ((0, model.priors.first_depletion), (years - 1, model.priors.last_depletion)):
        if prior:
            diagonal[year] += prior.spread**-2
            border[year, 0] += prior.centre / prior.spread**2
    corner = np.zeros((indices, 1 + indices, count))
    corner[:, 0] = np.einsum("ti,tin->in", logs, weights)
    corner[range(indices), range(1, 1 + indices)] = weights.sum(axis=0) * (1 + 1e-9)  # stays positive when rounded
    return _Normal(diagonal, over_indices(early * late)[:-1], border, corner)


def _eliminated(known: _Normal, intercepts: Array, slopes: Array, precision: Array) -> _Normal:
    """With the steps added, and then each year's x integrated out of the rows before it, from the last to the first."""
    diagonal, border, pulls = known.diagonal.copy(), known.border.copy(), precision * slopes
    diagonal[1:] += precision
    diagonal[:-1] += pulls * slopes
    border[1:, 0] += precision * intercepts
    border[:-1, 0] -= pulls * intercepts
    beside = known.beside - pulls
    for year in reversed(range(len(beside))):
        ratio = beside[year] / diagonal[year + 1]
        diagonal[year] -= ratio * beside[year]
        border[year] -= ratio * border[year + 1]
    by_draw = (border / np.sqrt(diagonal)[:, None]).transpose(2, 1, 0).copy()
    corner = known.corner - (by_draw[:, 1:] @ by_draw.transpose(0, 2, 1)).transpose(1, 2, 0)
    return _Normal(diagonal, beside, border, corner)


def _mean_scales(normal: _Normal) -> Array:
    corner = normal.corner.transpose(2, 0, 1)
    return np.linalg.solve(corner[..., 1:], corner[..., :1])[..., 0].T.astype(float, copy=False)


def _draw_scales(normal: _Normal, random: np.random.Generator) -> tuple[Array, Array]:
    """From Student's t, and minus the logarithm of its density."""
    size, _, count = normal.corner.shape
    degrees = _DEGREES + size
    root = np.linalg.cholesky(normal.corner[:, 1:].transpose(2, 0, 1), upper=True)
    shocks = random.standard_normal((count, size)) / np.sqrt(random.chisquare(degrees, (count, 1)) / degrees)
    log_density = np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1)
    log_density -= (degrees + size) / 2 * np.log1p((shocks**2).sum(axis=1) / degrees)
    return _mean_scales(normal) + np.linalg.solve(root, shocks[..., None])[..., 0].T, -log_density


def _offsets(normal: _Normal, scales: Array) -> Array:
    """The mean of each x given the scales, before the year before has its say."""
    return (normal.border[:, 0] - np.einsum("tin,in->tn", normal.border[:, 1:], scales)) / normal.diagonal
