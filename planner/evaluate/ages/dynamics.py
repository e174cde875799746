"""One year in the life of an age-structured stock. `f` is the apical fishing mortality of each replicate."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from planner.evaluate.search import Columns, pick
from planner.fishery.model import Array

LAST_STEP = 1e-5
"""A Newton step this short, relative to f, leaves an error of about its square."""


def total(numbers: Array, per_fish: Array) -> Array:
    """The sum over ages of their product."""
    return np.einsum("...ar,...ar->...r", numbers, per_fish)


@dataclass(frozen=True)
class Population:
    """All that moves numbers at age from one year to the next."""

    natural_mortality: Array  # (years, replicates)
    weight: Array  # (years, ages, replicates), as are the next two
    spawning_weight: Array
    selectivity: Array
    recruits: Array  # (years + 1, replicates): unfished recruitment times the year's deviation
    steepness: Array  # (replicates,), as is the next
    unfished_spawners: Array
    max_f: float

    def part(self, years: slice, columns: Columns = slice(None)) -> Self:
        """Some replicates over some years, which are then counted from zero."""
        return replace(
            self,
            natural_mortality=pick(self.natural_mortality[years], columns),
            weight=pick(self.weight[years], columns),
            spawning_weight=pick(self.spawning_weight[years], columns),
            selectivity=pick(self.selectivity[years], columns),
            recruits=pick(self.recruits[years.start : years.stop + 1], columns),
            steepness=self.steepness[columns],
            unfished_spawners=self.unfished_spawners[columns],
        )

    @cached_property
    def _beverton_holt(self) -> tuple[Array, Array]:
        h = self.steepness
        return 4 * h / (5 * h - 1), self.unfished_spawners * (1 - h) / (5 * h - 1) + np.finfo(float).tiny

    def fishing(self, year: int, f: Array) -> Array:
        """F at age:  min(f v, max_f)."""
        return np.minimum(f * self.selectivity[year], self.max_f)

    def spawners(self, year: int, numbers: Array) -> Array:
        return total(numbers, self.spawning_weight[year])

    def next_numbers(self, year: int, numbers: Array, fishing: Array) -> Array:
        """N[a+1] = N[a] exp(-F - M), with no plus group;  N[1] = R 4 h S / (S0 (1 - h) + (5 h - 1) S)."""
        most, half = self._beverton_holt
        spawners = self.spawners(year, numbers)
        after = np.empty_like(numbers)
        older = np.subtract(-self.natural_mortality[year], fishing[:-1], out=after[1:])
        np.exp(older, out=older)
        older *= numbers[:-1]
        after[0] = self.recruits[year + 1] * most * spawners / (half + spawners)
        return after

    def catch(self, year: int, numbers: Array, fishing: Array) -> Array:
        """Baranov:  C = sum of N w (F/Z) (1 - exp(-Z))."""
        return _baranov(numbers * self.weight[year], fishing, self.natural_mortality[year])

    def mortality_for(self, year: int, numbers: Array, catch: Array) -> Array:
        """The f that takes this catch; or max_f if that takes less."""
        v, m = self.selectivity[year], self.natural_mortality[year]
        return _mortality(numbers * self.weight[year], v, m, catch, np.zeros_like(catch), self.max_f)

    def felt(self, year: int, numbers: Array, f: Array) -> Array:
        """f itself; or, where the cap binds at some age, the uncapped f that takes the same catch."""
        bound = np.flatnonzero(f > self._cap_binds[year])
        if not len(bound):
            return f
        v, m = pick(self.selectivity[year], bound), self.natural_mortality[year, bound]
        biomass, felt = pick(numbers, bound) * pick(self.weight[year], bound), f.copy()
        catch = _baranov(biomass, np.minimum(f[bound] * v, self.max_f), m)
        felt[bound] = _mortality(biomass, v, m, catch, self._cap_binds[year, bound], f[bound])
        return felt

    @cached_property
    def _cap_binds(self) -> Array:
        """(years, replicates): the f at which the most selected age reaches max_f."""
        return self.max_f / self.selectivity.max(axis=1)


def _baranov(biomass: Array, fishing: Array, m: Array) -> Array:
    z = fishing + m
    return total(biomass, fishing / z * (1 - np.exp(-z)))


def _mortality(biomass: Array, v: Array, m: Array, catch: Array, least: Array, most: Array | float) -> Array:
    """The f, with no cap at any age, that takes this catch; or the most if that takes less.

    Catch is concave in f, so Newton's method rises to the answer from below and cannot overshoot.
    """
    vulnerable, f, moving = biomass * v, least, catch > 0
    for _ in range(100):
        z = f * v + m
        survival = np.exp(-z)
        share = (1 - survival) / z
        slope = total(vulnerable, survival + m / z * (share - survival))
        step = (catch - f * total(vulnerable, share)) / np.maximum(slope, 1e-200)
        f = np.where(moving, np.minimum(f + step, most), f)
        moving &= (step > LAST_STEP * f) & (f < most)
        if not moving.any():
            break
    return f
