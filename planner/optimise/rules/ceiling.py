"""The ceiling for one stock and one fleet, by stochastic dynamic programming.

It is the expected score of a manager who sees the stock exactly, knows its parameters and last year's noise, and
changes effort freely and exactly, under the same ceilings on rate, catch and effort. It is computed on a grid.
"""

from dataclasses import dataclass, replace

import numpy as np

from planner.fishery.control_rule import Levels
from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array, Fishery, Indices, Replicates
from planner.fishery.projection import Season, asked_rate, managed, step
from planner.fishery.streams import Stream, log_sd, mean_one
from planner.fishery.uncertainty import draw_replicates
from planner.optimise.model.score import score, yearly_score
from planner.optimise.model.task import Task
from planner.optimise.risk.spread import mean_and_error
from planner.optimise.rules.manager import RuleManager, levels_of
from scenarios.policies import Rule
from scenarios.uncertainty import Noise, ParameterCvs
from solvers.cancelling import stop_if_cancelled

_PARAMETERS = ("growth_rate_factor", "capacity_factor", "catchability_factor", "biomass")
_BY_YEAR = ("growth_rate", "carrying_capacity", "price", "fishing_power")
_DRAWS, _FUTURES_A_DRAW = 32, 200
_BEND = 0.1  # of K: the grid is even under this biomass, and geometric above
_BIOMASS_NODES = 21


@dataclass(frozen=True)
class Grid:
    biomasses: int
    efforts: int
    noises: int
    """The values of growth noise, and of biomass noise if that is autocorrelated."""


FINE, COARSE = Grid(300, 80, 7), Grid(110, 24, 5)


@dataclass(frozen=True, eq=False)
class Solution:
    score: float
    biomass: Array
    """The grid."""
    catch: Array
    """The best at each biomass in the second year, after a year of median noise."""


def ceiling(task: Task, rule: Levels, expected_score: tuple[float, float]) -> tuple[float, float]:
    """With its error, given a rule and its expected score with the error of that.

    Uncertain parameters move both scores alike, so a few draws measure the difference well, though not the ceiling.
    """
    assert task.unknowns is not None
    fishery, settings, draws = task.fishery, task.unknowns.settings, task.unknowns.draws
    if not draws and settings.cv == ParameterCvs():
        return best_possible(task, fishery.expected, FINE).score, 0.0
    stream = Stream.of(settings.seed, "ceiling", range(_DRAWS * _FUTURES_A_DRAW))
    futures = draw_replicates(fishery, settings, draws, stream)
    sample = {key: getattr(futures, key)[:_DRAWS] for key in _PARAMETERS}
    futures = replace(futures, **{key: own.repeat(_FUTURES_A_DRAW, axis=0) for key, own in sample.items()})
    scores = score(task.goal, managed(futures, RuleManager(rule, task.decided_years))).reshape(_DRAWS, -1)
    each = (replace(fishery.expected, **{key: own[index] for key, own in sample.items()}) for index in range(_DRAWS))
    lead, error = mean_and_error([best_possible(task, draw, COARSE).score for draw in each] - scores.mean(axis=1))
    return expected_score[0] + lead, float(np.hypot(error, expected_score[1]))


def best_possible(task: Task, draw: Replicates, grid: Grid) -> Solution:
    """For one set of parameters:  V[t](B) = the most, over E, of the mean of  d[t] score(B, E) + V[t+1](B')"""
    assert task.unknowns is not None
    settings, years = task.unknowns.settings, task.fishery.years
    growth = _Chain.of(settings.growth_noise, grid.noises)
    shocks = _Chain.of(
        settings.biomass_noise, grid.noises if settings.biomass_noise.autocorrelation else _BIOMASS_NODES
    )
    biomass, weights = _biomasses(task, draw, grid.biomasses), task.goal.year_weights(years)
    shocked = _Places.of(biomass, shocks.factors[:, None] * biomass)
    hardest = RuleManager(_hardest(task), task.decided_years)
    differs, catch = _differs_from_next(task, hardest.levels), np.full(len(biomass), np.nan)
    # By the state of the growth noise, the state of the biomass noise, and biomass.
    value = np.zeros((len(growth.moves), len(shocks.moves), len(biomass)))
    for year in reversed(range(years)):
        stop_if_cancelled()
        if differs[year]:
            now, after = _options(task, hardest, draw, year, biomass if year else draw.biomass, growth, grid.efforts)
            scores = yearly_score(replace(task.goal, stability=0), now, task.fishery.msy[0])[..., 0]
            places = _Places.of(biomass, after)
        # Before the year's biomass noise has struck what is left.
        left = np.array([shocks.chances(year) @ shocked.read(own[shocks.states]) for own in value])
        onward = np.array([places.read(own[growth.states]) for own in left.swapaxes(0, 1)])
        worth = np.tensordot(growth.chances(year), weights[year] * scores + onward, (1, 1))
        value = worth.max(axis=-1)
        if year == 1:
            best = worth[len(worth) // 2, worth.shape[1] // 2].argmax(axis=-1)
            catch = now.catch[len(growth.factors) // 2, np.arange(len(biomass)), best, 0, 0]
    return Solution(value.item(), biomass, catch)


@dataclass(frozen=True, eq=False)
class _Chain:
    """A noise with a few values. Its state is last year's value if it is autocorrelated; otherwise it has just one."""

    factors: Array
    usual: Array
    """Their chances in the long run."""
    moves: Array
    """(states, values) Their chances, given the state."""

    @classmethod
    def of(cls, noise: Noise, count: int) -> "_Chain":
        """By Gauss and Hermite's rule; or if it is autocorrelated, by Rouwenhorst's."""
        from scipy.special import comb

        if not noise.cv:
            return cls(np.ones(1), np.ones(1), np.ones((1, 1)))
        normal, usual = np.polynomial.hermite_e.hermegauss(count)
        moves = usual[None] / usual.sum()
        if noise.autocorrelation:
            normal, usual = np.linspace(-1, 1, count) * np.sqrt(count - 1), comb(count - 1, np.arange(count))
            stay, power = (1 + noise.autocorrelation) / 2, np.polynomial.polynomial.polypow
            ups, downs = [1 - stay, stay], [stay, 1 - stay]
            moves = np.array([np.convolve(power(ups, up), power(downs, count - 1 - up)) for up in range(count)])
        factors, usual = mean_one(normal, log_sd(noise.cv)), usual / usual.sum()
        return cls(factors / (usual @ factors), usual, moves)

    @property
    def states(self) -> Indices:
        """That each value leads to."""
        return np.arange(len(self.factors)) % len(self.moves)

    def chances(self, year: int) -> Array:
        return self.moves if year else self.usual[None]


@dataclass(frozen=True, eq=False)
class _Places:
    """Where some biomasses (n, ...) lie on the grid, to interpolate each of n functions at its own."""

    below: Indices
    share: Array

    @classmethod
    def of(cls, grid: Array, biomass: Array) -> "_Places":
        place = np.interp(biomass, grid, np.arange(len(grid)))
        below = np.minimum(place.astype(np.intp), len(grid) - 2)
        return cls((below.T + len(grid) * np.arange(len(biomass))).T, place - below)

    def read(self, values: Array) -> Array:
        """From values (n, grid)."""
        flat = values.ravel()
        return flat[self.below] + self.share * np.diff(flat)[self.below]


def _biomasses(task: Task, draw: Replicates, count: int) -> Array:
    """From nothing to as far above K as the noise may carry an unfished stock."""
    assert task.unknowns is not None
    fishery, noise = task.fishery, task.unknowns.settings.biomass_noise
    capacity = (draw.capacity_factor * fishery.carrying_capacity).max()
    memory = 1 / np.clip(2 * (draw.growth_rate_factor * fishery.growth_rate).min(), 1 / fishery.years, 1)
    memory *= (1 + max(noise.autocorrelation, 0)) / (1 - max(noise.autocorrelation, 0))
    top = max(1.5 * capacity, draw.biomass.item()) * np.exp(min(2.5 * log_sd(noise.cv).item() * np.sqrt(memory), 3))
    return _BEND * capacity * np.sinh(np.linspace(0, np.arcsinh(top / (_BEND * capacity)), count))


def _hardest(task: Task) -> Levels:
    """The rule that fishes as hard as the ceilings allow."""
    has_quotas = not np.isnan(np.fmin(task.level("max_harvest_rate"), task.level("max_catch"))).all()
    levels = levels_of(task.units, Rule(cutoff_biomass=0, fleet_quotas=has_quotas and task.settings.fleet_quotas))
    levels |= {key: task.level(key) for key in ("max_catch", "max_impact")}
    rate, trigger = task.harvest_ceiling
    return levels | {"harvest_rate": rate, "trigger_biomass": trigger, "max_effort": task.effort_ceiling}


def _differs_from_next(task: Task, hardest: Levels) -> np.ndarray:
    """(N,) Whether a year's options are not those of the year after."""
    fishery = task.fishery
    yearly = [getattr(fishery, key) for key in _BY_YEAR] + [*fishery.yearly.values()]
    yearly += [own for key, own in hardest.items() if key != "fleet_quotas"]
    differs = np.append(np.diff(np.nan_to_num(np.hstack(yearly), nan=-1), axis=0).any(axis=1), True)
    differs[: max(task.decided_years.years, 1)] = True
    return differs


def _options(
    task: Task, hardest: RuleManager, draw: Replicates, year: int, biomass: Array, growth: _Chain, efforts: int
) -> tuple[Path, Array]:
    """One year, by growth noise, biomass and effort; and what is left of the stock before the biomass noise."""
    fishery, biomass = task.fishery, biomass[:, None, None]
    estimate = biomass * draw.catchability_factor if year else fishery.biomass
    most = hardest(Season(year, biomass, estimate, draw.catchability_factor))
    # Where far more than FMSY is allowed, most of the efforts tried are still near it.
    bend = np.log(np.clip(hardest.levels["harvest_rate"][year] / fishery.fmsy[year], 1.001, 50))
    shares = np.expm1(bend * np.linspace(0, 1, efforts)) / np.expm1(bend)
    effort = most * (shares[:, None] if year >= task.decided_years.years else 1)
    that_year = replace(draw, fishery=_from_year(fishery, year), growth_noise=growth.factors[None, :, None, None, None])
    pressure = nominal_pressure(that_year.fishery, effort, 0)
    rate = asked_rate(that_year, pressure, biomass)
    catch, after = step(that_year, 0, biomass, rate)
    arrays = (np.broadcast_to(own, catch.shape)[..., None, :] for own in (effort, pressure, rate, catch, biomass))
    return Path(that_year, *arrays), after[..., 0]


def _from_year(fishery: Fishery, year: int) -> Fishery:
    yearly = {key: own[year:] for key, own in fishery.yearly.items()}
    return replace(fishery, yearly=yearly, **{key: getattr(fishery, key)[year:] for key in _BY_YEAR})
