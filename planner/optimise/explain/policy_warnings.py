"""Warnings about a policy's path: their facts, which reports/plan/messages.py words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from planner.fishery.catch_curve import MOST_PRESSURE
from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.fishery.projection import replay
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.task import Task
from planner.optimise.solve.fixed import rule_quota
from reports.plan import messages, words
from reports.plan.results import Basis, Breach
from reports.plan.risk.results import Safety
from scenarios.policies import Policy, Rule
from scenarios.settings import amounts

_SHORT_OF_DECIDED = 0.01
_ALMOST_NO_FISHING = 0.1  # of FMSY
_MUCH_UNCAUGHT = 0.1
_SLIGHT_GAIN = 0.01
_MOST_NAMED = 4
_MUCH_INCOME = _MUCH_EFFORT = 0.25  # of a fleet's revenue, and of its effort
_SCALES = {"biological": "MSY", "economic": "MEY", "employment": "BE"}


def where(hit: np.ndarray, names: Sequence[str], basis: Basis) -> tuple[list[str], list[int], int]:
    """The names and the years that a mask (years, names) marks, and the last year that is shown."""
    years = basis.start_year + np.flatnonzero(hit.any(axis=1))
    return list(compress(names, np.ravel(hit.any(axis=0)))), years.tolist(), words.last_year(basis)


def about_path(task: Task, path: Path, basis: Basis, breaches: Sequence[Breach]) -> Iterator[str]:
    fishery = task.fishery
    pressure = np.where(path.opening_biomass > 0, path.f_fmsy, 0)
    overfishing = pressure > 1 + TOLERANCE
    if overfishing.any():
        yield messages.overfishing(*where(overfishing, fishery.stocks, basis), pressure.max() - 1)
    all_of_it = np.where(fishery.catch_curve.is_exponential, -np.expm1(-MOST_PRESSURE), 1)
    emptied = (path.opening_biomass > 0) & ((path.asked_rate > all_of_it - 1e-12) | (path.biomass[1:] <= 0))
    if emptied.any():
        yield messages.takes_whole_stock(*where(emptied, fishery.stocks, basis))
    for breach in breaches:
        if not (breach.key == "max_harvest_rate" and _is_fmsy(task)):
            limit, names = basis.limit_names[breach.key], words.worth_naming(breach.names, basis)
            yield messages.breaks_limit(breach.key, limit, names, breach.years, words.last_year(basis))


def _is_fmsy(task: Task) -> bool:
    """Then the warning of overfishing has said it already."""
    return bool(np.allclose(task.level("max_harvest_rate"), task.fishery.fmsy, rtol=1e-12, atol=0))


def about_steady_states(task: Task, policy: Policy) -> Iterator[str]:
    """Those that the policy is measured against or built from, and that empty a stock."""
    mixture = policy.weights or policy.blend
    uses = [_SCALES.get(name, name) for name in (mixture.shares() if mixture else ())]
    efforts = str(amounts(policy.effort) + amounts(task.settings.min_effort) + amounts(task.settings.max_effort))
    for name, state in task.points.by_name().items():
        if state and state.emptied and (name in uses or f"E{name}" in efforts):
            yield messages.steady_state_empties(name, state.emptied, scales_score=bool(policy.weights) and name in uses)


def about_advice(task: Task, path: Path, basis: Basis) -> Iterator[str]:
    """Of the policy that is advised."""
    fishery = task.fishery
    allowed = rule_quota(task.units, Rule())(0, fishery.biomass)
    for stock in np.flatnonzero(path.catch[0] > allowed + TOLERANCE * fishery.msy[0])[:_MOST_NAMED]:
        yield messages.above_ices_rule(fishery.stocks[stock], path.catch[0, stock], allowed[stock], basis.mass)
    yield from _about_other_species(task, path)
    if fishery.has_profit and fishery.price_flexibility.any():
        today, shown = replay(fishery, fishery.effort), slice(task.horizon)
        at_todays_prices = replace(path)
        at_todays_prices.price_response = today.price_response
        gain, from_prices = ((path.profit.total - own.profit.total)[shown].sum() for own in (today, at_todays_prices))
        if gain > 0 and from_prices > _SLIGHT_GAIN * gain:
            yield messages.gain_paid_by_buyers(from_prices / gain, words.last_year(basis))


def _about_other_species(task: Task, path: Path) -> Iterator[str]:
    fishery = task.fishery
    depends = fishery.yearly["other_income"][0] * fishery.effort > _MUCH_INCOME * task.units.today.revenue.by_fleet[0]
    rise = path.effort[: task.horizon].max(axis=0) / fishery.reference_effort - 1
    if (concerned := depends & (rise > _MUCH_EFFORT)).any():
        yield messages.more_effort_on_other_species(list(compress(fishery.fleets, concerned)), rise[concerned].max())


def about_limits(task: Task, basis: Basis) -> Iterator[str]:
    """Of a policy that was optimised."""
    late = list(compress(task.fishery.stocks, task.years_to_deadline >= task.horizon))
    if late and not np.isnan(task.level("min_biomass")).all():
        yield messages.floor_applies_late(late, words.last_year(basis))
    if not task.has_tail:
        yield messages.no_tail()
    if np.nanmax(task.level("max_effort_increase"), initial=0) >= 5:
        yield messages.rise_not_a_percentage()


def about_quotas(task: Task, quota: Array, path: Path) -> Iterator[str]:
    """In the first year, the stock whose quota stops the fleets while much of the others' is left."""
    own, catch = quota[0], path.catch[0]
    left = np.divide(own - catch, own, out=np.where(own == 0, 0.0, np.nan), where=own > 0)
    if (left <= TOLERANCE).any() and (unused := np.nansum(own - catch)) > _MUCH_UNCAUGHT * np.nansum(own):
        stock = task.fishery.stocks[np.nanargmin(left)]
        yield messages.quotas_left_uncaught(stock, unused / np.nansum(own), task.fishery.start_year)


def about_decided(task: Task, path: Path) -> Iterator[str]:
    stated = task.decided_years.stated_catch
    for year, stock in np.argwhere(path.catch < (1 - _SHORT_OF_DECIDED) * stated):
        name, when = task.fishery.stocks[stock], task.fishery.start_year + year
        yield messages.decided_catch_not_taken(name, when, path.catch[year, stock] / stated[year, stock])


def about_safety(safety: Safety, task: Task, path: Path) -> Iterator[str]:
    fishery, first = task.fishery, task.decided_years.whole_years
    concerned: dict[tuple[float, tuple[int, ...]], list[str]] = {}
    for stock, years in safety.left_out.items():
        concerned.setdefault((safety.limit[stock], tuple(years)), []).append(stock)
    for (limit, left_out), stocks in concerned.items():
        yield messages.unsafe_even_if_closed(stocks, limit, left_out, left_out[-1])
        if first < (until := left_out[-1] + 1 - fishery.start_year) <= fishery.years:
            pressure = dict(zip(fishery.stocks, path.f_fmsy[first:until].mean(axis=0), strict=True))
            if shut := [stock for stock in stocks if pressure[stock] < _ALMOST_NO_FISHING]:
                yield messages.almost_closed_for_safety(shut, limit, left_out[-1] + 1)
