"""Which limits hold a plan back, and what easing each would gain.

The shadow prices say which limits bind and for whom. The gains come from solving again: where two limits bind at once
the prices are not unique, and would promise what easing one alone does not give.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.easing import describe, eased_a_step, keys_in_force
from planner.optimise.limits.limit import Rows
from planner.optimise.limits.units import STOCKS
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.formulation import row_name
from planner.optimise.model.score import changes, yearly_means
from planner.optimise.model.task import Task
from reports.plan.results import Basis, BindingLimit, Choke
from solvers.local.search import follow
from solvers.problem import Point

_TIGHT = 1e-6
_FREE = 1e-8  # a multiplier this small is the solver's rounding
#: A gain in score under this, a twentieth of one per cent of the best steady state, is next to nothing.
WORTH_SAYING = 5e-4
_SLIGHT = 1e-3  # of the plan's catch, profit or jobs


@dataclass
class _Relief:
    """What easing a limit does to the rows that bind, which need not be its own: a TAC sets the fleets' quotas too."""

    gains: dict[int, float] = field(default_factory=lambda: defaultdict(float))
    """By stock or fleet: the shadow prices times the room that the rows get."""
    years: set[int] = field(default_factory=set)


def explain(compiled: CompiledProblem, point: Point, basis: Basis) -> tuple[list[BindingLimit], Choke | None]:
    """The binding limits, costliest first, and in a mixed fishery the stock whose limits cost most."""
    task, path = compiled.task, compiled.path(point)
    prices = _shadow_prices(compiled, point, path)
    found, by_stock = [], defaultdict[str, dict[str, float]](dict)
    means = yearly_means(task.goal, path)
    worth_gaining = {axis: _SLIGHT * abs(means[axis]) for axis in ("catch", "profit", "jobs")}
    for key in keys_in_force(task):
        easier, names = eased_a_step(task, key), LIMITS[key].over.names(task.fishery)
        relief = _relief(key, prices, easier, path)
        if sum(relief.gains.values()) < WORTH_SAYING / 10:
            continue
        recompiled = CompiledProblem(easier)
        better = follow(recompiled.problem, point)
        if not better.feasible or (gained := changes(task.goal, path, recompiled.path(better)))["score"] < WORTH_SAYING:
            continue
        # A gain in score may be in steadier jobs alone, which nobody would ease a limit for.
        if not (task.goal.depletion or any((gained[axis] or 0) > least for axis, least in worth_gaining.items())):
            continue
        ranked = sorted(relief.gains, key=lambda own: -relief.gains[own])
        for own in ranked if LIMITS[key].over is STOCKS else ():
            by_stock[names[own]][key] = relief.gains[own]
        concerned, change = [names[own] for own in ranked if names[own]], describe(task, easier, key, basis)
        found.append(BindingLimit(key, concerned, sorted(relief.years), change, **gained))
    # Under a limit on risk, the stocks for which that binds are the costliest.
    choke = _choke(task, by_stock) if task.tangent is None else None
    return sorted(found, key=lambda limit: -limit.score), choke


def _shadow_prices(compiled: CompiledProblem, point: Point, path: Path) -> dict[str, list[tuple[Rows, Array]]]:
    """For each limit with a row that binds: its rows, and their prices."""
    values, found = compiled.programme.values(point.x), {}
    price = np.where((values[:-1] > -_TIGHT) & (point.multipliers > _FREE), point.multipliers, 0)
    for key, limit in LIMITS.items():
        parts = [(rows, np.zeros(rows.excess.shape)) for rows in limit.rows(path, compiled.task)]
        for part, (_, own) in enumerate(parts):
            if places := compiled.programme.rows[row_name(key, part)]:
                own.T[tuple(np.array(list(places)).T)] = price[list(places.values())]
        if any(own.any() for _, own in parts):
            found[key] = parts
    return found


def _relief(key: str, prices: dict[str, list[tuple[Rows, Array]]], easier: Task, path: Path) -> _Relief:
    relief, scope = _Relief(), LIMITS[key].over
    for bound_key, parts in prices.items():
        limit = LIMITS[bound_key]
        for (rows, price), eased in zip_longest(parts, limit.rows(path, easier)):
            # A row that is lifted counts as moved by a tenth of its size.
            room = np.nan_to_num(rows.excess - (eased.excess if eased else np.nan), nan=0.1)
            years, columns = np.nonzero((price > 0) & (room > _TIGHT))
            owners = limit.owners(rows) if limit.over is scope else rows.owners.get(scope)
            for year, column in zip(years.tolist(), columns.tolist(), strict=True) if owners is not None else ():
                relief.gains[int(owners[column])] += price[year, column] * room[year, column]  # type: ignore[index]
                relief.years.update([] if rows.long_run else [easier.fishery.start_year + year])
    return relief


def _choke(task: Task, by_stock: dict[str, dict[str, float]]) -> Choke | None:
    fishery = task.fishery
    totals = {stock: sum(costs.values()) for stock, costs in by_stock.items()}
    if len(fishery.stocks) == 1 or sum(totals.values()) <= 0:
        return None
    stock = max(totals, key=lambda name: totals[name])
    catching = np.flatnonzero(fishery.catchability[:, fishery.stocks.index(stock)])
    keys = sorted(by_stock[stock], key=lambda key: -by_stock[stock][key])
    return Choke(stock, [fishery.fleets[fleet] for fleet in catching], keys, totals[stock] / sum(totals.values()))
