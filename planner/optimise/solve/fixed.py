"""Policies that are followed, not optimised. Each is a manager, who serves one expected path or many replicates."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from planner.fishery.control_rule import plain_quota
from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array, Fishery
from planner.fishery.projection import Manager, Season, managed, todays_mix
from planner.fishery.quotas import effort_to_fill, multiples, pressure_to_take
from planner.optimise.limits.units import Units
from planner.optimise.model.decided import DecidedYears
from planner.optimise.model.task import Task
from planner.optimise.rules.manager import RuleManager, levels_of
from scenarios.policies import FIRST_QUOTA, LAST_QUOTA, Policy, Rule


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
        return RuleManager(levels_of(units, policy.rule), DecidedYears.of(units, policy.decided))
    effort = units.by_fleet(policy.effort)
    return holding(np.where(np.isnan(effort), fishery.effort, effort))


def holding(effort: Array) -> Manager:
    """Efforts (n, F), whatever becomes of the stocks. The last is held to the end."""
    return lambda season: effort[min(season.year, len(effort) - 1)]


def following(task: Task, effort: Array) -> Manager:
    """An optimised plan's efforts (n, F), except that a catch that is already decided is taken in every future."""
    held, decided = holding(effort), task.decided_years
    return lambda season: decided.carried_out(season.year, season.biomass, season.efficiency, held(season))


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
    """By year and estimate, whatever the year before's quota was."""
    return partial(plain_quota, levels_of(units, rule))


def _multiples(fishery: Fishery, quota: Array, effort: Array, season: Season) -> Array:
    """(..., S) How many times this effort takes each quota."""
    needed = pressure_to_take(fishery, season.biomass, quota) / season.efficiency
    return multiples(needed, nominal_pressure(fishery, effort, season.year))


def _least(values: Array) -> Any:
    """With nothing left to catch, the fleets stay in port."""
    least = values.min(axis=-1)
    return np.where(np.isinf(least), 0.0, least)
