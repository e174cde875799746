"""The mean length of a sample of the catch, drawn from its sampling distribution instead of fish by fish."""

import numpy as np

from planner.evaluate.ages.biology import Biology
from planner.evaluate.ages.dynamics import total
from planner.fishery.model import Array

AGE_OFFSETS = np.arange(-6, 6) / 10
LENGTH_SDS = 2.0
NODES = 8


class LengthSampler:
    """Knows the mean and variance of the length of a caught fish of each age in each year."""

    def __init__(self, biology: Biology, sample_size: Array, noise: Array, bin_width: float) -> None:
        self._selectivity, self._size, self._noise = biology.selectivity, sample_size, noise
        # The integrals are dear and change smoothly with growth, so each age's are taken at three sizes that
        # span its years, and a parabola through them serves every year.
        low, high = biology.length.min(axis=0), biology.length.max(axis=0)
        middle, reach = (low + high) / 2, (high - low) / 2
        small, usual, large = (_moments(biology, length) for length in (low, middle, high))
        x = (biology.length - middle) / np.maximum(reach, 1e-12)
        self._mean, self._variance = (_parabola(x, *values) for values in zip(small, usual, large, strict=True))
        np.maximum(self._variance, 0, out=self._variance)
        self._variance += bin_width**2 / 12

    def __call__(self, year: int, numbers: Array) -> Array:
        vulnerable = numbers * self._selectivity[year] + 1e-300
        expected = self._size * vulnerable / vulnerable.sum(axis=0)
        fish = np.rint(expected)
        # A few fish among many ages can all round to none; a sample is never empty.
        fish = np.where(fish.any(axis=0), fish, expected)
        spread = np.sqrt(total(fish, self._variance[year]))
        return (total(fish, self._mean[year]) + spread * self._noise[year]) / fish.sum(axis=0)


def _parabola(x: Array, left: Array, middle: Array, right: Array) -> Array:
    """Through the three values at x = -1, 0 and 1."""
    y = x * ((left + right) / 2 - middle)
    y += (right - left) / 2
    y *= x
    y += middle
    return y


def _moments(biology: Biology, length_at_age: Array) -> tuple[Array, Array]:
    """Mean and variance by age, over the age offsets, of a cut normal around the growth curve weighted by the gear."""
    nodes, weights = np.polynomial.legendre.leggauss(NODES)
    z = LENGTH_SDS * nodes[:, None, None]
    density = weights[:, None, None] * np.exp(-(z**2) / 2)
    relative = 1 + biology.length_cv * z
    powers = np.array([density * relative**power for power in range(3)])[:, :, 0]
    k, age = biology.k.mean(axis=0), biology.ages - biology.t0
    asymptote = length_at_age / -np.expm1(-k * age)
    first, second = np.zeros_like(length_at_age), np.zeros_like(length_at_age)
    for offset in AGE_OFFSETS:
        centre = asymptote * -np.expm1(-k * np.maximum(age + offset, 0))
        chance = biology.gear(centre * relative)
        mass, once, twice = np.einsum("mnr,nar->mar", powers, chance)
        first += centre * once / mass
        second += centre**2 * twice / mass
    mean = first / len(AGE_OFFSETS)
    return mean, second / len(AGE_OFFSETS) - mean**2
