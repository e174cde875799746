"""Reference points of the age-structured stock: MSY year by year, and the reference yield."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.evaluate.ages.dynamics import Population
from planner.evaluate.search import Columns, best_on_grid, peak, pick
from planner.fishery.model import Array

FMSY_LIMITS = (1e-8, 3.0)
REFERENCE_F_LIMITS = (0.001, 10.0)
REFERENCE_YEARS = 5
YEARS_AT_ONCE = 17


@dataclass(frozen=True)
class Msy:
    """Each is (years, replicates), and holds for that year's mortality, growth, maturity and selectivity."""

    f: Array
    spawners: Array
    biomass: Array


class SteadyStates:
    """Per-recruit sums for each of some years of each replicate, laid side by side as cases."""

    def __init__(self, population: Population, years: slice) -> None:
        def by_age(values: Array) -> Array:
            return np.ascontiguousarray(values[years].swapaxes(0, 1)).reshape(values.shape[1], -1)

        self.mortality = population.natural_mortality[years].ravel()
        self.steepness = np.resize(population.steepness, len(self.mortality))
        self.weight, self.spawning_weight = by_age(population.weight), by_age(population.spawning_weight)
        self.selectivity = by_age(population.selectivity)
        self.unfished, survival = self.spawning_weight[-1], np.exp(-self.mortality)
        for weight in self.spawning_weight[-2::-1]:
            self.unfished = weight + survival * self.unfished

    def _ages(self, f: Array, cases: Columns) -> Iterator[tuple[int, Array, Array, Array]]:
        """From the oldest age down: the age, f v, Z and exp(-Z). A sum of l x is then  x + exp(-Z) (the sum so far)."""
        m = self.mortality[cases]
        for age in reversed(range(len(self.weight))):
            fishing = f * pick(self.selectivity[age], cases)
            z = fishing + m
            yield age, fishing, z, np.exp(-z)

    def standing(self, f: Array) -> tuple[Array, Array]:
        """Spawners and biomass per recruit: sums of l w."""
        spawners, biomass = np.zeros_like(f), np.zeros_like(f)
        for age, _, _, survival in self._ages(f, slice(None)):
            spawners = self.spawning_weight[age] + survival * spawners
            biomass = self.weight[age] + survival * biomass
        return spawners, biomass

    def recruits(self, spawners_per_recruit: Array, cases: Columns = slice(None)) -> Array:
        """R/R0 = (4 h phi - (1 - h) phi0) / ((5 h - 1) phi). It is left negative past collapse, to guide the search."""
        h, phi = self.steepness[cases], np.maximum(spawners_per_recruit, 1e-200)
        return (4 * h * phi - (1 - h) * self.unfished[cases]) / ((5 * h - 1) * phi)

    def catch(self, f: Array, cases: Columns) -> Array:
        """Recruits times the yield per recruit, the sum of l w (f v/Z) (1 - exp(-Z))."""
        spawners, caught = np.zeros_like(f), np.zeros_like(f)
        for age, share, z, survival in self._ages(f, cases):
            share /= z
            share *= pick(self.weight[age], cases)
            caught -= share
            caught *= survival
            caught += share
            spawners *= survival
            spawners += pick(self.spawning_weight[age], cases)
        return self.recruits(spawners, cases) * caught


def msy_by_year(population: Population, unfished_recruits: Array) -> Msy:
    years, count = population.natural_mortality.shape
    middle = SteadyStates(population, slice(years // 2, years // 2 + 1))
    rough = best_on_grid(middle.catch, np.geomspace(0.002, FMSY_LIMITS[1], 24), count)
    start = peak(middle.catch, rough, FMSY_LIMITS, 1e-2)
    blocks = []
    for first in range(0, years, YEARS_AT_ONCE):  # the search's own arrays would double a chunk's memory
        states = SteadyStates(population, slice(first, first + YEARS_AT_ONCE))
        f = peak(states.catch, np.resize(start, len(states.mortality)), FMSY_LIMITS, 1e-5)
        spawners, biomass = states.standing(f)
        recruits = states.recruits(spawners)
        blocks.append(np.reshape([f, recruits * spawners, recruits * biomass], (3, -1, count)))
    f, spawners, biomass = np.concatenate(blocks, axis=1)
    return Msy(f, spawners * unfished_recruits, biomass * unfished_recruits)


def reference_yield(population: Population, numbers: Array, start: Array) -> Array:
    """The largest mean catch over the last five of the population's years that any constant f gives."""
    years = len(population.natural_mortality)
    counted = min(REFERENCE_YEARS, years)

    def late_catch(f: Array, columns: Columns) -> Array:
        part, alive, caught = population.part(slice(0, years), columns), pick(numbers, columns), np.zeros_like(f)
        for year in range(years):
            fishing = part.fishing(year, f)
            if year >= years - counted:
                caught += part.catch(year, alive, fishing)
            alive = part.next_numbers(year, alive, fishing)
        return caught / counted

    best = peak(late_catch, np.clip(start, *REFERENCE_F_LIMITS), REFERENCE_F_LIMITS, 1e-3)
    return late_catch(best, slice(None))
