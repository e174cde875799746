"""Policies that are followed, not optimised. Each is a manager, who serves one expected path or many replicates."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array, Fishery, Replicates
from planner.fishery.projection import project, todays_mix
from planner.fishery.quotas import effort_to_fill, pressure_to_take
from planner.optimise.limits.units import Units
from planner.optimise.model.task import Task
from scenarios.policies import FIRST_QUOTA, LAST_QUOTA, Policy, Rule


@dataclass(frozen=True, eq=False)
class Season:
    """The state of the stocks as a year opens. Each array is (..., S)."""

    year: int
    biomass: Array
    estimate: Array
    """Of the biomass."""
    efficiency: Array | float = 1.0
    """True catchability over the scenario's."""


#: Each fleet's planned effort, (F,) or (..., F).
Manager = Callable[[Season], Array]


def managed(replicates: Replicates, manager: Manager, years: int | None = None) -> Path:
    """The first estimate is the scenario's biomass. Later ones are catch rates over the scenario's catchability.

    So a manager never learns the stock's true scale, which in a fit is tied to its growth rate.
    """
    stated, efficiency = (
        np.broadcast_to(replicates.fishery.biomass, replicates.biomass.shape),
        replicates.catchability_factor,
    )

    def control(year: int, biomass: Array) -> Array:
        estimate = biomass * efficiency * replicates.estimate_noise[year] if year else stated
        return manager(Season(year, biomass, estimate, efficiency))

    return project(replicates, control, years)


def simulate(task: Task, policy: Policy) -> Path:
    return managed(task.fishery.expected, manager_of(task, policy))


def manager_of(task: Task, policy: Policy) -> Manager:
    fishery, units = task.fishery, task.units
    if policy.blend:
        steady, shares = task.points.by_name(), policy.blend.shares()
        efforts = [shares[name] * state.effort for name, state in steady.items() if state and name in shares]
        return holding(np.sum(efforts, axis=0)[None])
    if policy.stop_at:
        return stopping_at(fishery, units.by_stock(policy.catch), policy.stop_at)
    if policy.catch is not None:
        return under_quota(fishery, units.by_stock(policy.catch))
    if policy.rule:
        return by_rule(units, policy.rule)
    effort = units.by_fleet(policy.effort)
    return holding(np.where(np.isnan(effort), fishery.effort, effort))


def holding(effort: Array) -> Manager:
    """Efforts (n, F), whatever becomes of the stocks. The last is held to the end."""
    return lambda season: effort[min(season.year, len(effort) - 1)]


def under_quota(fishery: Fishery, quota: Array) -> Manager:
    """All fleets scale together, in today's proportions, until the first stock reaches its quota (N, S)."""
    mix = todays_mix(fishery)
    is_fished = nominal_pressure(fishery, mix, 0) > 0

    def manager(season: Season) -> Array:
        if np.isnan(quota[season.year, is_fished]).all():
            return fishery.effort
        return mix * _least(_multiples(fishery, quota[season.year], mix, season))[..., None]

    return manager


def stopping_at(fishery: Fishery, quota: Array, stop_at: str) -> Manager:
    """Each fleet fishes until it has filled its share of its first quota (N, S), of its last, or of a named stock's.

    One that the named stock does not limit stops at its last. One that no quota limits keeps today's effort.
    """

    def manager(season: Season) -> Array:
        efforts = effort_to_fill(fishery, season.year, season.biomass, quota[season.year])
        efforts = efforts / np.atleast_1d(season.efficiency)[..., None, :]
        if stop_at == FIRST_QUOTA:
            stop = _least(np.where(np.isnan(efforts), np.inf, efforts))
        else:
            stop = np.where(np.isfinite(efforts), efforts, 0).max(axis=-1)
        if stop_at not in (FIRST_QUOTA, LAST_QUOTA):
            named = efforts[..., fishery.stocks.index(stop_at)]
            stop = np.where(np.isfinite(named), named, stop)
        return np.where(np.isnan(efforts).all(axis=-1), fishery.effort, stop)

    return manager


def rule_quota(units: Units, rule: Rule) -> Callable[[int, Array], Array]:
    """By year and estimate:  harvest_rate min(1, estimate / trigger) estimate,  and none under the cutoff."""
    target, trigger, cutoff = (units.by_stock(value, getattr(Rule(), key)) for key, value in rule)

    def quota(year: int, estimate: Array) -> Array:
        health = estimate / np.fmax(np.maximum(estimate, 1e-300), trigger[year])
        return target[year] * health * estimate * ~(estimate < cutoff[year])

    return quota


def by_rule(units: Units, rule: Rule) -> Manager:
    """Each fleet scales from today's effort until the first of its own stocks would reach its quota."""
    fishery, quota = units.fishery, rule_quota(units, rule)
    mix, caught = todays_mix(fishery), [np.flatnonzero(row) for row in fishery.catchability]

    def manager(season: Season) -> Array:
        multiples = _multiples(fishery, quota(season.year, season.estimate), mix, season)
        is_free = np.isnan(quota(season.year, fishery.biomass))
        scales = [_least(multiples[..., own]) + is_free[own].all() for own in caught]
        return mix * np.stack(scales, axis=-1)

    return manager


def _multiples(fishery: Fishery, quota: Array, effort: Array, season: Season) -> Array:
    """(..., S) How many times this effort takes each quota."""
    needed = pressure_to_take(fishery, season.biomass, quota) / season.efficiency
    pressure = nominal_pressure(fishery, effort, season.year)
    return np.divide(needed, pressure, out=np.full(needed.shape, np.inf), where=pressure > 0)


def _least(multiples: Array) -> Any:
    """With nothing left to catch, the fleets stay in port."""
    least = multiples.min(axis=-1)
    return np.where(np.isinf(least), 0.0, least)
