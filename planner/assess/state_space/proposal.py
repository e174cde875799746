"""The distribution from which parameters are proposed: a mixture of Student's t, fitted to weighted draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.assess.arrays import Array
from planner.assess.priors import Prior
from planner.assess.state_space.model import FIRST_TAU
from planner.assess.state_space.weights import effective_size

_DEGREES = 3  # of freedom, and one more for each parameter: heavy tails waste more in more dimensions
_MOST_COMPONENTS = 4
_DRAWS_PER_DIMENSION = 8  # effective ones, that a component needs
_DEFENSIVE_SHARE = 0.1
_EM_STEPS = 6
_SHRINKAGE = 16
_FIRST_DEPLETION = 0.7
_TRIAL_DEPLETIONS = (0.005, 3.0)


@dataclass(frozen=True)
class Mixture:
    shares: Array  # (components,)
    means: Array  # (components, parameters)
    covariances: Array  # (components, parameters, parameters)

    @classmethod
    def like(cls, priors: Sequence[Prior]) -> Self:
        centres, variances = [own.centre for own in priors], [own.spread**2 for own in priors]
        return cls(np.ones(1), np.array([centres]), np.diag(variances)[None])

    @classmethod
    def fitted(cls, points: Array, weights: Array) -> Self:
        """By weighted EM, from an even split along K. One more component, twice as wide, guards the tails."""
        kept = weights > 1e-3 / len(weights)
        points, weights = points[:, kept], weights[kept] / weights[kept].sum()
        size = effective_size(weights)
        count = int(np.clip(size / (_DRAWS_PER_DIMENSION * len(points)), 1, _MOST_COMPONENTS))
        order = np.argsort(points[1])
        group = np.empty(len(weights), dtype=int)
        group[order] = np.minimum((np.cumsum(weights[order]) - weights[order] / 2) * count, count - 1)
        mixture = cls._from(points, weights * (group == np.arange(count)[:, None]), size)
        for _ in range(_EM_STEPS if count > 1 else 0):
            log_roots, distances = mixture._distances(points)
            logs = (np.log(mixture.shares) - log_roots)[:, None] - distances / 2
            belonging = np.exp(logs - logs.max(axis=0))
            mixture = cls._from(points, belonging * (weights / belonging.sum(axis=0)), size)
        whole = cls._from(points, weights[None], size)
        return cls(
            np.append((1 - _DEFENSIVE_SHARE) * mixture.shares, _DEFENSIVE_SHARE),
            np.concatenate([mixture.means, whole.means]),
            np.concatenate([mixture.covariances, 2 * whole.covariances]),
        )

    @classmethod
    def _from(cls, points: Array, weights: Array, size: float) -> Self:
        """`weights` is (components, draws). A component of few draws leans on the variances of them all."""
        total = weights.sum(axis=0)
        overall = np.diag((points - (points @ total)[:, None]) ** 2 @ total + 1e-10)
        weights = weights[weights.sum(axis=1) > 1e-6]
        shares = weights.sum(axis=1)
        means = weights @ points.T / shares[:, None]
        offsets = points - means[..., None]
        covariances = (offsets * weights[:, None]) @ offsets.transpose(0, 2, 1) / shares[:, None, None]
        unknowns = len(points) ** 2 / _SHRINKAGE
        leaning = (unknowns / (unknowns + shares * size))[:, None, None]
        return cls(shares / shares.sum(), means, (1 - leaning) * covariances + leaning * overall)

    def of(self, rows: Sequence[int]) -> Self:
        """The marginal distribution of some parameters."""
        return type(self)(self.shares, self.means[:, rows], self.covariances[:, rows][:, :, rows])

    @property
    def _degrees(self) -> int:
        return _DEGREES + self.means.shape[1]

    def _distances(self, points: Array) -> tuple[Array, Array]:
        """For each component, half the logarithm of its determinant, and the squared Mahalanobis distances."""
        roots = np.linalg.cholesky(self.covariances)
        scores = np.linalg.inv(roots) @ (points - self.means[..., None])
        return np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1), (scores**2).sum(axis=1)

    def log_density(self, points: Array) -> Array:
        """Without its constant."""
        log_roots, distances = self._distances(points)
        logs = (np.log(self.shares) - log_roots)[:, None] - (self._degrees + len(points)) / 2 * np.log1p(
            distances / self._degrees
        )
        return np.logaddexp.reduce(logs, axis=0)

    def draw(self, count: int, random: np.random.Generator) -> Array:
        """(parameters, count)"""
        parts = []
        roots = np.linalg.cholesky(self.covariances)
        for size, mean, root in zip(random.multinomial(count, self.shares), self.means, roots, strict=True):
            shocks = random.standard_normal((len(mean), size)) / np.sqrt(
                random.chisquare(self._degrees, size) / self._degrees
            )
            parts.append(mean[:, None] + root @ shocks)
        return np.hstack(parts)


@dataclass(frozen=True)
class Proposal:
    """The mixture, and a first guess at the path that goes with any parameters."""

    mixture: Mixture
    path: Array  # (years + 1, 1 + FIRST_TAU): the regression of x on 1, ln r, ln K and ln sigma

    @classmethod
    def like(cls, priors: Sequence[Prior], years: int) -> Self:
        path = np.zeros((years + 1, 1 + FIRST_TAU))
        path[:, 0] = np.log(_FIRST_DEPLETION)
        return cls(Mixture.like(priors), path)

    @classmethod
    def fitted(cls, parameters: Array, paths: Array, weights: Array) -> Self:
        terms = _terms(parameters)
        path = np.linalg.lstsq((terms * weights) @ terms.T, (terms * weights) @ paths.T)[0].T.astype(float)
        return cls(Mixture.fitted(parameters, weights), path)

    def trial_paths(self, parameters: Array) -> Array:
        return (self.path @ _terms(parameters)).clip(*np.log(_TRIAL_DEPLETIONS))


def _terms(parameters: Array) -> Array:
    return np.vstack([np.ones(parameters.shape[1]), parameters[:FIRST_TAU]])
