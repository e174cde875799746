"""A tuned rule beside the fixed plan, the ICES rule and itself with better data, on futures it was not tuned on."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.fishery.control_rule import SHAPE, Levels, plain_quota
from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array
from planner.fishery.projection import Manager, Season, asked_rate, managed, step
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.score import score, yearly_total
from planner.optimise.model.task import Task
from planner.optimise.risk.ensemble import Ensemble, sample_size
from planner.optimise.risk.floor import Floor
from planner.optimise.risk.spread import mean_and_error
from planner.optimise.rules.manager import RuleManager
from reports.plan.rules.results import STEEP_FALL, Estimate, Means, Performance, Steadiness
from scenarios.policies import Rule
from scenarios.quantities import join
from solvers.cancelling import stop_if_cancelled

_ON_CHANGE = ("max_catch_increase", "max_catch_decrease", "max_effort_increase", "max_effort_decrease")
_POINTS, _POINTS_IF_SEVERAL = 14, 7  # in a look-up table, about
_STEPS = np.array([1, 2, 2.5, 5, 10])


@dataclass(frozen=True, eq=False)
class Record:
    """Of one manager, by future."""

    means: dict[str, Array]
    falls: Array  # (R, S), as shares of the years, as is the next
    closures: Array
    risk: Estimate | None

    def against(self, tuned: "Record", stocks: tuple[str, ...]) -> Performance:
        steadiness = {
            name: Steadiness(_estimate(falls), _estimate(closures), _estimate(closures > 0))
            for name, falls, closures in zip(stocks, self.falls.T, self.closures.T, strict=True)
        }
        gain = {key: own - tuned.means[key] for key, own in self.means.items()}
        return Performance(_means(self.means), _means(gain), self.risk, steadiness)


def record(task: Task, manager: Manager) -> Record:
    assert task.unknowns is not None
    fishery, floor, shown = task.fishery, Floor(task), task.horizon
    ensemble = Ensemble(fishery, task.unknowns, replicates=sample_size(fishery, task.unknowns, shown))
    weights, axes = (
        task.goal.year_weights(fishery.years),
        ("catch", *["profit"] * fishery.has_profit, "jobs", "biomass"),
    )
    parts, under = [], np.zeros((shown + 1, len(fishery.stocks)))
    for replicates in ensemble:
        stop_if_cancelled()
        paths = managed(replicates, manager)
        under += floor.count_under(paths)[: shown + 1]
        means = [score(task.goal, paths), *(yearly_total(paths, axis) @ weights for axis in axes)]
        parts.append([*means, *_unsteadiness(task, paths, manager)])
    *means, falls, closures = map(np.concatenate, zip(*parts, strict=True))
    worst = floor.worst(under / ensemble.replicates, floor.holds[: shown + 1], ensemble.replicates)
    risk = Estimate(worst.value, worst.error) if worst else None
    return Record(dict(zip(("score", *axes), means, strict=True)), falls, closures, risk)


def _unsteadiness(task: Task, paths: Path, manager: Manager) -> tuple[Array, Array]:
    """(R, S) The shares of the years shown, and not decided, with a steep fall and with a closure."""
    fishery, amounts = task.fishery, paths.catch[:, : task.horizon]
    if isinstance(manager, RuleManager):
        amounts = np.stack(
            [np.broadcast_to(own, amounts[:, 0].shape) for own in manager.quotas[: task.horizon]], axis=1
        )
    first = min(task.decided_years.years, task.horizon - 1)
    before = np.concatenate([np.broadcast_to(fishery.last_catch, amounts[:, :1].shape), amounts[:, :-1]], axis=1)
    now, before = amounts[:, first:], before[:, first:]
    counted = np.maximum((~np.isnan(before)).sum(axis=1), 1)
    falls = (now < (1 - STEEP_FALL - TOLERANCE) * before).sum(axis=1) / counted
    return falls, (now <= TOLERANCE * fishery.msy[0]).mean(axis=1)


def _estimate(values: Array) -> Estimate:
    return Estimate(*mean_and_error(values))


def _means(values: dict[str, Array]) -> Means:
    means: dict[str, Any] = {"profit": None} | {key: _estimate(own) for key, own in values.items()}
    return Means(**means)


def with_better_data(task: Task) -> Task | None:
    """With half the error in the estimates, in the same futures; None if they have none."""
    assert task.unknowns is not None
    settings, noise = task.unknowns.settings, task.unknowns.settings.estimate_noise
    halved = settings.model_copy(update={"estimate_noise": noise.model_copy(update={"cv": noise.cv / 2})})
    return replace(task, unknowns=replace(task.unknowns, settings=halved)) if noise.cv else None


def by_stock(task: Task, rule: Rule) -> dict[str, dict[str, Any]]:
    """Each stock's part of a written rule. That of a fishery's only stock is all of it."""
    stocks, stated = task.fishery.stocks, rule.model_dump(exclude_unset=True)
    if len(stocks) == 1:
        return {stocks[0]: stated}

    def own(setting: Any, stock: str) -> Any:
        return setting.get(stock) if isinstance(setting, dict) and setting.keys() <= set(stocks) else setting

    keys = [key for key in stated if Rule.ranges_over(key) == "stock"]
    return {stock: {key: value for key in keys if (value := own(stated[key], stock)) is not None} for stock in stocks}


def as_procedures(task: Task, levels: Levels) -> dict[str, dict[str, Any]]:
    """By stock, the settled rule in terms that suit a stock of any size, with its fleets' tightest limits."""
    fishery, year, procedures = task.fishery, settled_year(task, levels), {}
    units = dict.fromkeys((*SHAPE[1:], "suspend_below"), "BMSY") | {"max_catch": "MSY"}
    today = np.where(fishery.effort > 0, fishery.effort, np.nan)
    by_fleet = {
        "max_effort_increase": levels["max_effort_increase"][year],
        "max_effort": levels["max_effort"][year] / today,
    }
    for index, stock in enumerate(fishery.stocks):
        sizes = {unit: own[year, index] for unit, own in fishery.reference_points.items()}
        values = {key: levels[key][year, index] for key in Rule.model_fields if Rule.ranges_over(key) == "stock"}
        values |= {key: values[key] / sizes[unit] for key, unit in units.items()}
        catching = fishery.catchability[:, index] > 0
        values |= {key: np.fmin.reduce(own[catching], initial=np.nan) for key, own in by_fleet.items()}
        procedures[stock] = {
            key: join(
                float(f"{value:.{3 if key in units else 4}g}"),
                (units | {"max_effort": "current"}).get(key, "") if value else "",
            )
            for key, value in values.items()
            if not np.isnan(value)
        }
    return procedures


def quota_table(task: Task, levels: Levels, ices: Levels) -> pd.DataFrame:
    """The quotas for a range of estimates, with the rule's corners, in the year from which it holds for longest."""
    fishery, year = task.fishery, settled_year(task, levels)
    top = np.maximum.reduce([fishery.carrying_capacity[year], fishery.biomass, levels["trigger_biomass"][year]])
    points = _POINTS if len(top) == 1 else _POINTS_IF_SEVERAL
    power = 10 ** np.floor(np.log10(top / points))
    interval = power * _STEPS[np.abs(np.log(_STEPS[:, None] * power * points / top)).argmin(axis=0)]
    # Twenty points to each round one make a smooth curve.
    steps = np.arange(20 * int(np.ceil(top / interval).max()) + 1)[:, None]
    corners = np.array([levels[key][year] for key in SHAPE[1:3]])
    estimate = np.vstack([steps / 20 * interval, corners])
    is_round = np.vstack([np.broadcast_to(steps % 20 == 0, (len(steps), len(top))), np.ones(corners.shape, bool)])
    columns = {"estimate": estimate, "quota": plain_quota(levels, year, estimate)}
    columns["catch"] = _within_ceilings(task, levels, year, estimate) if len(fishery.stocks) == 1 else estimate * np.nan
    columns |= {"ices_quota": plain_quota(ices, year, estimate), "listed": is_round}
    is_shown = (estimate <= np.ceil(top / interval) * interval * (1 + 1e-9)).T.ravel()
    table = pd.DataFrame(
        {"year": fishery.start_year + year, "stock": np.repeat(fishery.stocks, len(estimate))}
        | {name: own.T.ravel() for name, own in columns.items()}
    )[is_shown]
    parts = (own.sort_values(["estimate", "listed"]) for _, own in table.groupby("stock", sort=False))
    return pd.concat([own.drop_duplicates("estimate", keep="last") for own in parts], ignore_index=True)


def _within_ceilings(task: Task, levels: Levels, year: int, estimate: Array) -> Array:
    """(n, 1) What the fleets take of one stock if the estimate is right, whatever they did the year before."""
    lifted = {key: levels[key] * np.nan for key in _ON_CHANGE}
    effort = RuleManager({**levels, **lifted}, task.decided_years)(Season(year, estimate, estimate))
    expected = task.fishery.expected
    rate = asked_rate(expected, nominal_pressure(task.fishery, effort, year), estimate)
    return step(expected, year, estimate, rate)[0]


def settled_year(task: Task, levels: Levels) -> int:
    """The index of the first year shown in the longest run of years with one and the same rule, after those decided."""
    first = min(task.decided_years.years, task.horizon - 1)
    values = np.nan_to_num(np.hstack([levels[key] for key in (*SHAPE, "max_catch")])[first : task.horizon], nan=-1)
    starts = np.flatnonzero(np.append(True, np.diff(values, axis=0).any(axis=1)))
    return first + int(starts[np.diff(starts, append=len(values)).argmax()])
