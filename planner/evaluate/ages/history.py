"""The years before management: a pattern of effort, scaled so that it leaves the stock at the drawn depletion."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from planner.evaluate.ages.biology import Biology
from planner.evaluate.ages.dynamics import Population, total
from planner.evaluate.search import Columns, falling_root, pick
from planner.fishery.model import Array
from planner.fishery.streams import Stream, autocorrelate
from scenarios.evaluation import Fleet, Stock

CATCHABILITY_LIMITS = (0.00011, 13.5)
USUAL_CATCHABILITIES = (0.15, 0.4)
ROUNDS = 100
LEAST_EFFORT = 0.01


@dataclass(frozen=True)
class History:
    population: Population
    unfished_recruits: Array  # (replicates,), as are the next three
    unfished_biomass: Array
    redrawn: NDArray[np.bool_]
    missed: NDArray[np.bool_]
    """Still could not reach its depletion after every redraw, and is left as near to it as it gets."""
    f: Array  # (historical years, replicates)
    numbers: Array  # (historical years + 1, ages, replicates)


def draw_history(stock: Stock, fleet: Fleet, biology: Biology, stream: Stream) -> History:
    years, ages, count = biology.weight.shape
    past = fleet.history_years
    r0 = stream.between("unfished_recruits", stock.unfished_recruits)
    spawners, biomass = (r0 * _unfished(biology, w) for w in (biology.spawning_weight, biology.weight))
    sd = stream.between("recruitment_sd", stock.recruitment_sd)
    rho = stream.between("recruitment_autocorrelation", stock.recruitment_autocorrelation)
    effort_sd = stream.between("effort_sd", fleet.effort_sd)
    survivorship = np.exp(-biology.natural_mortality[0] * (biology.ages - 1))

    # The rounds fill these in, each for the replicates that are still pending.
    cohorts, steepness, f = np.empty((ages + years, count)), np.empty(count), np.empty((past, count))
    population = Population(
        biology.natural_mortality, biology.weight, biology.spawning_weight, biology.selectivity,
        cohorts[ages - 1 :], steepness, spawners, fleet.max_fishing_mortality,
    )  # fmt: skip
    pending, redrawn = np.arange(count), np.zeros(count, dtype=bool)
    for attempt in range(ROUNDS + 1):
        redrawn[pending] = attempt > 0
        draws = stream.branch(f"history {attempt}", pending)
        cohorts[:, pending] = r0[pending] * _deviations(sd[pending], rho[pending], ages + years, draws)
        steepness[pending] = draws.between("steepness", stock.steepness)
        effort = _effort(fleet, effort_sd[pending], draws)
        first = pick(cohorts[:ages][::-1] * survivorship, pending)
        depletion = draws.between("depletion", stock.depletion)
        q, reached = _catchability(population.part(slice(0, past), pending), first, effort, depletion)
        f[:, pending] = q * effort
        pending = pending[~reached]
        if not len(pending):
            break

    numbers = [cohorts[:ages][::-1] * survivorship]
    for year in range(past):
        numbers.append(population.next_numbers(year, numbers[-1], population.fishing(year, f[year])))
    return History(population, r0, biomass, redrawn, np.isin(np.arange(count), pending), f, np.array(numbers))


def _unfished(biology: Biology, weight: Array) -> Array:
    """Unfished stock per recruit, as a mean over the years that the first cohort takes to mature."""
    span = np.minimum(np.ceil(biology.maturity_age[0]), len(weight))
    years = int(span.max())
    by_year = total(np.exp(-biology.natural_mortality[:years, None] * (biology.ages - 1)), weight[:years])
    return (by_year * (np.arange(years)[:, None] < span)).sum(axis=0) / span


def _deviations(sd: Array, rho: Array, cohorts: int, stream: Stream) -> Array:
    """Autocorrelated log-normal multipliers of recruitment, whose long-run mean is one."""
    centre = -(sd**2) / 2 * (1 - rho) / np.sqrt(1 - rho**2)
    return np.exp(autocorrelate(centre + sd * stream.normal("recruitment", cohorts), rho))


def _effort(fleet: Fleet, sd: Array, stream: Stream) -> Array:
    """Straight lines between the drawn efforts, as shares of the greatest stated, with yearly noise."""
    knots = sorted(fleet.effort)
    drawn = [stream.between(f"effort {i}", fleet.effort[year]) for i, year in enumerate(knots)]
    years = np.arange(knots[0], knots[-1] + 1)
    weights = [np.interp(years, knots, unit)[:, None] for unit in np.eye(len(knots))]
    pattern = sum(w * e for w, e in zip(weights, drawn, strict=True)) / max(high for _, high in fleet.effort.values())
    return np.where(pattern > 0, pattern, LEAST_EFFORT) * stream.multiplier("effort noise", sd, len(years))


def _catchability(
    population: Population, first: Array, effort: Array, depletion: Array
) -> tuple[Array, NDArray[np.bool_]]:
    """The q for which f = q E leaves S/S0 = depletion at the start of the last year, and whether there is one."""
    last, count = len(effort) - 1, len(depletion)

    def excess(q: Array, columns: Columns) -> Array:
        part, numbers = population.part(slice(0, last + 1), columns), pick(first, columns)
        for year, f in enumerate(q * pick(effort[:last], columns)):
            numbers = part.next_numbers(year, numbers, part.fishing(year, f))
        return np.log(np.maximum(part.spawners(last, numbers) / part.unfished_spawners / depletion[columns], 1e-300))

    low, high = CATCHABILITY_LIMITS
    q = falling_root(excess, USUAL_CATCHABILITIES, CATCHABILITY_LIMITS, count)
    reached = np.isfinite(q)
    if len(missed := np.flatnonzero(~reached)):
        q[missed] = np.where(excess(np.full(len(missed), low), missed) < 0, low, high)
    return q, reached
