"""Random numbers that belong to a replicate, however the replicates are shared out.

Every named quantity has its own generator, and replicate i reads the i-th stretch of it. So replicate 7 is the same
in a run of 10 or of 10,000, on one worker or on many, and adding a quantity disturbs no other.
"""

import hashlib
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from planner.fishery.model import Array


@dataclass(frozen=True)
class Stream:
    """The random numbers of some replicates. Each draw has the replicates on its last axis."""

    seed: int
    name: str
    replicates: NDArray[np.int64]
    """Their numbers, from zero, in rising order."""

    @classmethod
    def of(cls, seed: int, name: str, chunk: range) -> Self:
        return cls(seed, name, np.arange(chunk.start, chunk.stop, dtype=np.int64))

    def __len__(self) -> int:
        return len(self.replicates)

    def branch(self, name: str, columns: NDArray[np.intp] | slice = slice(None)) -> Self:
        """An independent stream, for all of these replicates or some."""
        return replace(self, name=f"{self.name}/{name}", replicates=self.replicates[columns])

    def uniform(self, quantity: str, *shape: int) -> Array:
        """Uniform on (0, 1), shaped (*shape, replicates)."""
        return np.ascontiguousarray(self._rows(quantity, int(np.prod(shape))).T).reshape(*shape, len(self))

    def _rows(self, quantity: str, each: int) -> Array:
        """(replicates, each) Uniform numbers in the order in which they are made."""
        key = int.from_bytes(hashlib.sha256(f"{self.name}/{quantity}".encode()).digest()[:16])
        bits = np.random.PCG64DXSM(np.random.SeedSequence([self.seed, key]))
        first, last = int(self.replicates[0]), int(self.replicates[-1])
        bits.advance(first * each)
        raw = bits.random_raw((last - first + 1, each))
        raw = raw if len(raw) == len(self) else raw[self.replicates - first]
        # 52 bits and half a step keep both ends open, so that no normal draw is infinite.
        unit = (raw >> np.uint64(12)).view(np.int64).astype(float)
        unit += 0.5
        unit *= 2.0**-52
        return unit

    def between(self, quantity: str, limits: tuple[float, float]) -> Array:
        low, high = limits
        return low + (high - low) * self.uniform(quantity)

    def normal(self, quantity: str, *shape: int) -> Array:
        """By inversion, which takes one number a draw, so that a replicate's stretch can be found."""
        from scipy.special import ndtri

        return ndtri(self.uniform(quantity, *shape))

    def yearly(self, quantity: str, years: int, width: int, log_sd: ArrayLike, rho: float) -> Array:
        """(years, replicates, width) Multipliers with mean one, whose logarithms follow `autocorrelate`."""
        from scipy.special import ndtri

        shocks = np.empty((years, len(self), width))
        for year, own in enumerate(shocks):
            ndtri(self._rows(f"{quantity} {year}", width), out=own)
        for own in (series := autocorrelate(shocks, rho) if rho else shocks):
            own[:] = mean_one(own, log_sd)
        return series

    def multiplier(self, quantity: str, log_sd: ArrayLike, *shape: int) -> Array:
        """Log-normal with mean one, and exactly one where `log_sd` is zero."""
        if not np.any(log_sd):
            return np.ones((*shape, len(self)))
        return mean_one(self.normal(quantity, *shape), log_sd)


def mean_one(normal: Array, log_sd: ArrayLike) -> Array:
    """The log-normal multipliers that go with standard normal draws."""
    sd = np.asarray(log_sd, dtype=float)
    return np.exp(sd * normal - sd**2 / 2)


def autocorrelate(shocks: Array, rho: float | Array) -> Array:
    """e[0] = shock[0];  e[t] = rho e[t-1] + sqrt(1 - rho^2) shock[t]."""
    series = shocks * np.sqrt(1 - rho**2)
    series[0] = shocks[0]
    for t in range(1, len(series)):
        series[t] += rho * series[t - 1]
    return series


def log_sd(cv: ArrayLike) -> Array:
    """The standard deviation of the logarithm of a log-normal quantity with this coefficient of variation."""
    return np.sqrt(np.log1p(np.square(np.asarray(cv, dtype=float))))
