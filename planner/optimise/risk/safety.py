"""The limit `max_risk`.

A chance cannot be a row of the model. But the risk is within 5% when the 5% quantile of biomass is above the floor,
and the logarithm of that quantile is nearly linear in the fishing pressures. Each round simulates the plan, draws that
tangent for each stock and year, and plans again. The result is then checked on draws that played no part in it.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.fishery.projection import managed
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.score import Goal, changes
from planner.optimise.model.task import Tangent, Task
from planner.optimise.risk.ensemble import Ensemble, for_stocks_alone
from planner.optimise.risk.floor import Floor, error
from planner.optimise.risk.tangent import slopes
from planner.optimise.solve.fixed import following
from planner.optimise.solve.starts import starts
from reports.plan.risk.results import Chance, Safety, SafetyCost
from solvers.local.search import follow, search
from solvers.problem import Point

LEAST_REPLICATES = 20_000
_LEAST_EVENTS = 200
# In standard errors. The worst of many years on fresh draws lies about this far above what was aimed at.
_CAUTION = 3.0
_ROUNDS = 25
_ATTEMPTS = 4
_WORTH_A_ROUND = 5e-5
_COLLAPSED = 0.05
_CUSHION = 0.005


@dataclass(frozen=True, eq=False)
class Plan:
    compiled: CompiledProblem
    point: Point

    @cached_property
    def path(self) -> Path:
        return self.compiled.path(self.point)


@dataclass(frozen=True, eq=False)
class SafePlan:
    path: Path
    stand_in: Plan
    """The optimum under the tangent at that path, close by: what the proof and the explanations work on."""
    safety: Safety


@dataclass(frozen=True, eq=False)
class _Finding:
    """How a plan fares on the tuning draws, by stock and year."""

    tangent: Tangent
    too_risky: np.ndarray


def _load(slope: Array, path: Path) -> Array:
    """(N + 1, S) The left side of a tangent's rows."""
    return np.einsum("tsu,us->ts", slope, path.pressure[: slope.shape[2]])


class Judge:
    """Knows in which years the limit counts, and how a plan fares in them."""

    def __init__(self, task: Task) -> None:
        assert task.unknowns is not None
        self.task, self.unknowns, self.floor = task, for_stocks_alone(task.unknowns), Floor(task)
        self.limit = task.level("max_risk")[0]
        self.replicates = max(LEAST_REPLICATES, round(_LEAST_EVENTS / np.nanmin(self.limit)))
        self.error = np.nan_to_num(error(self.limit, self.replicates))
        self.tuning = self.ensemble("tuning")
        self.least = self.chances(self.tuning, task.decided_years.least_fishing)
        self.aim = np.nan_to_num(self.limit) - _CAUTION * self.error
        self.applies = self.floor.holds & ~np.isnan(self.limit)
        self.counted = self.applies & (self.least <= self.aim)

    def ensemble(self, name: str) -> Ensemble:
        return Ensemble(self.task.fishery, self.unknowns, name, self.replicates)

    def chances(self, ensemble: Ensemble, path: Path) -> Array:
        return self.floor.chances(ensemble, lambda replicates: managed(replicates, following(self.task, path.effort)))

    def examine(self, path: Path) -> _Finding:
        aims = np.fmax(self.aim, self.least) + np.array([0, 0.5])[:, None, None] * self.error
        ranks = np.where(self.counted, np.clip(aims * self.replicates, 0, self.replicates - 1), 0).astype(int)
        lowest, seen = np.empty((*self.counted.shape, 0)), 0
        slope, chunks = np.zeros((*self.counted.shape, self.task.free_years)), 0
        for replicates in self.tuning:
            margins = self.floor.margins(paths := managed(replicates, following(self.task, path.effort)))
            if seen < self.replicates / 4:
                slope += slopes(paths, path.effort, margins, np.nan_to_num(self.limit), self.task.free_years)
                chunks += 1
            seen += margins.shape[2]
            lowest = np.concatenate([lowest, margins], axis=2)
            if lowest.shape[2] > ranks.max() + 1:
                lowest = np.partition(lowest, ranks.max(), axis=2)[..., : ranks.max() + 1]
        quantiles = np.take_along_axis(np.sort(lowest, axis=2)[None], ranks[..., None], axis=3)[..., 0]
        at, over = np.where(self.counted, np.log(np.maximum(1 + quantiles, _COLLAPSED)), np.nan)
        slope /= chunks
        slope[np.abs(slope) < 1e-5] = 0
        # A closure is safe in every year that counts, whatever a tangent from far away says.
        room = np.maximum(at + _load(slope, path), 0)
        return _Finding(Tangent(slope, room), too_risky=over < 0)

    def confirm(self, plan: Plan, attempt: int) -> Array:
        return self.chances(self.ensemble(f"confirming {attempt}"), plan.path)

    def excess(self, chances: Array) -> Array:
        """(S,) By how much each stock's worst year is over the limit."""
        return np.where(self.counted, chances - self.limit, 0).max(axis=0, initial=0)

    def worst(self, chances: Array) -> Chance | None:
        return self.floor.worst(chances, self.counted, self.replicates, self.limit)


def is_limited(task: Task) -> bool:
    return bool(((task.floor > 0) & ~np.isnan(task.level("max_risk")[0])).any())


def can_be_safe(task: Task) -> bool:
    """If so, `keep_safe` finds a plan."""
    return not is_limited(task) or _last_resort(Judge(task)) is not None


def keep_safe(free: Plan, bound: float | None) -> SafePlan | None:
    """The best plan found within the limit, given the best without it and its bound; None if none is found."""
    judge = Judge(free.compiled.task)
    for attempt in range(_ATTEMPTS):
        finding = judge.examine(free.path)
        plan = _tuned(judge, free, finding) if finding.too_risky.any() else free
        if plan is None:
            break
        chances = judge.confirm(plan, attempt)
        if not (excess := judge.excess(chances)).any():
            return _account(judge, plan, chances, free, bound)
        judge.aim = judge.aim - np.where(excess > 0, excess + judge.error / 2, 0)
    if (found := _last_resort(judge := Judge(free.compiled.task))) is None:
        return None
    plan, chances = found
    start = Plan(free.compiled, free.compiled.problem.point(plan.point.x[free.compiled.problem.controls]))
    better = _tuned(judge, start, judge.examine(start.path))
    if better is not None and not judge.excess(own := judge.confirm(better, _ATTEMPTS + 1)).any():
        plan, chances = better, own
    return _account(judge, plan, chances, free, bound)


def _tuned(judge: Judge, plan: Plan, finding: _Finding) -> Plan | None:
    """From a plan and how it fares, the best plan met on the way that is safe on the tuning draws."""
    best, settled, cushion, missed = None, False, np.zeros(judge.counted.shape), np.inf
    for turn in range(_ROUNDS):
        if plan.point.feasible and not finding.too_risky.any():
            gained = best is None or plan.point.beats(best.point, _WORTH_A_ROUND)
            best = plan if best is None or plan.point.beats(best.point) else best
            if settled or not gained:
                break
        # A tangent knows no curvature, so plans can swing for ever just past the limit: then leave room for that.
        misses = np.where(finding.too_risky, _load(finding.tangent.slopes, plan.path) - finding.tangent.room, 0)
        if misses.max() > missed / 2:
            cushion += np.minimum(misses, _CUSHION * turn)
        missed = misses.max() or np.inf
        room = np.maximum(finding.tangent.room - cushion, 0)
        after = _within(replace(finding.tangent, room=room), judge.task, plan)
        settled = abs(after.point.objective - plan.point.objective) < _WORTH_A_ROUND
        if (settled and best is plan) or not (plan.point.feasible or after.point.feasible):
            break
        plan, finding = after, judge.examine(after.path)
    return best


def _within(tangent: Tangent, task: Task, near: Plan) -> Plan:
    compiled = CompiledProblem(replace(task, tangent=tangent))
    return Plan(compiled, follow(compiled.problem, near.point))


def _last_resort(judge: Judge) -> tuple[Plan, Array] | None:
    """The plan that keeps the stocks largest, and its chances on fresh draws, if even that one is safe."""
    compiled = CompiledProblem(replace(judge.task, goal=Goal(depletion=1.0)))
    safest = Plan(compiled, search(compiled.problem, starts(compiled)))
    if not safest.point.feasible or judge.examine(safest.path).too_risky.any():
        return None
    chances = judge.confirm(safest, _ATTEMPTS)
    return None if judge.excess(chances).any() else (safest, chances)


def _account(judge: Judge, plan: Plan, chances: Array, free: Plan, bound: float | None) -> SafePlan:
    fishery = judge.task.fishery
    safety = Safety(
        limit={name: float(limit) for name, limit in zip(fishery.stocks, judge.limit, strict=True) if limit > 0},
        replicates=judge.replicates,
        confirmed=judge.worst(chances),
        left_out={
            name: (fishery.start_year + np.flatnonzero(years)).tolist()
            for name, years in zip(fishery.stocks, (judge.applies & ~judge.counted).T, strict=True)
            if years.any()
        },
    )
    if plan is free:
        return SafePlan(plan.path, free, safety)
    tangent = judge.examine(plan.path).tangent
    # The plan itself must be among those that the bound covers.
    tangent = replace(tangent, room=np.maximum(tangent.room, _load(tangent.slopes, plan.path)))
    stand_in = _within(tangent, judge.task, plan)
    pressing = _load(tangent.slopes, stand_in.path) > tangent.room - 10 * TOLERANCE
    stocks = [name for name, years in zip(fishery.stocks, pressing.T, strict=True) if years.any()]
    return SafePlan(plan.path, stand_in, replace(safety, cost=_cost(judge, stocks, plan.path, free.path, bound)))


def _cost(judge: Judge, stocks: list[str], safe: Path, risky: Path, bound: float | None) -> SafetyCost:
    goal, risk = judge.task.goal, judge.worst(judge.chances(judge.tuning, risky))
    assert risk is not None
    return SafetyCost(stocks, risk, float(risky.catch[0].sum()), **changes(goal, risky, safe), bound=bound)
