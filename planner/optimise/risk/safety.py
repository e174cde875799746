"""The limit `max_risk`.

A chance cannot be a row of the model. But the risk is within 5% when the 5% quantile of biomass is above the floor,
and the logarithm of that quantile is nearly linear in the fishing pressures. Each round simulates the plan, draws that
tangent for each stock and year, and plans again. The result is then checked on draws that played no part in it.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from planner.fishery.equations import Path
from planner.fishery.model import Array, Replicates
from planner.fishery.projection import Season, project
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.score import Goal, changes
from planner.optimise.model.task import Tangent, Task
from planner.optimise.risk.ensemble import Ensemble, for_stocks_alone
from planner.optimise.risk.floor import Floor, error
from planner.optimise.risk.quantiles import Lowest, ranks_of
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
_PLAINLY = 6.0  # standard errors
_NEAR = 0.005  # of FMSY, on average over the years


@dataclass(frozen=True, eq=False)
class Plan:
    compiled: CompiledProblem
    point: Point
    """While a plan is tuned, its multipliers and violations are those of `compiled.within` a tangent."""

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
        self.aim = np.nan_to_num(self.limit) - _CAUTION * self.error
        self.applies = self.floor.holds & ~np.isnan(self.limit)
        self.least = self._least_risk()
        self.counted = self.applies & (self.least <= self.aim)
        self._last: tuple[Path, Array, _Finding] | None = None
        self._slopes: tuple[Path, Array] | None = None

    def _least_risk(self) -> Array:
        """(N + 1, S) With no fishing but what is decided. The first draws are enough if it is plainly small."""
        under, seen = np.zeros(self.applies.shape), 0
        for replicates in self.tuning:
            under += self.floor.count_under(self._paths(replicates, self.task.decided_years.least_fishing))
            seen += len(replicates.biomass)
            if not (self.applies & (under / seen > self.aim - _PLAINLY * error(self.limit, seen))).any():
                break
        return under / seen

    def ensemble(self, name: str) -> Ensemble:
        return Ensemble(self.task.fishery, self.unknowns, name, self.replicates)

    def _paths(self, replicates: Replicates, plan: Path, biomass_only: bool = True) -> Path:
        """As `managed` gives them, without the work of making estimates that a plan never reads."""
        manager, efficiency = following(self.task, plan.effort), replicates.catchability_factor
        return project(
            replicates,
            lambda year, biomass: manager(Season(year, biomass, biomass, efficiency)),
            biomass_only=biomass_only,
        )

    def chances(self, ensemble: Ensemble, path: Path, *, once: bool = False) -> Array:
        return self.floor.chances(ensemble, partial(self._paths, plan=path), once=once)

    def examine(self, path: Path) -> _Finding:
        if not (self._last and self._last[0] is path and self._last[1] is self.aim):
            self._last = path, self.aim, self._examined(path)
        return self._last[2]

    def _examined(self, path: Path) -> _Finding:
        """An eighth of the draws give the slopes, and are enough for a plan that is plainly too risky."""
        aims = np.fmax(self.aim, self.least) + np.array([0, 0.5])[:, None, None] * self.error
        aims, limit = np.where(self.counted, aims, 0), np.nan_to_num(self.limit)
        lowest, seen = Lowest(self.counted.shape, int(ranks_of(aims, self.replicates).max()) + 1), 0
        known, total = self._slopes_near(path), np.zeros((*self.counted.shape, self.task.free_years))
        for replicates in self.tuning:
            for_slopes = known is None and seen < self.replicates / 8
            margins = self.floor.margins(paths := self._paths(replicates, path, biomass_only=not for_slopes))
            if for_slopes:
                total += margins.shape[2] * slopes(paths, path.effort, margins, limit, self.task.free_years)
            seen += margins.shape[2]
            lowest.add(margins)
            if for_slopes and seen >= self.replicates / 8:
                known = np.where(np.abs(total) < 1e-5 * seen, 0, total / seen)
                self._slopes = path, known
                plainly = aims[1] + _PLAINLY * error(limit, seen)
                if (self.counted & (lowest.share_under_zero(seen) > plainly)).any():
                    break
        assert known is not None
        quantiles = np.take_along_axis(lowest.in_order()[None], ranks_of(aims, seen)[..., None], axis=3)[..., 0]
        at, over = np.where(self.counted, np.log(np.maximum(1 + quantiles, _COLLAPSED)), np.nan)
        # A closure is safe in every year that counts, whatever a tangent from far away says.
        room = np.maximum(at + _load(known, path), 0)
        return _Finding(Tangent(known, room), too_risky=over < 0)

    def _slopes_near(self, path: Path) -> Array | None:
        """The last, if they were found for almost the same fishing."""
        if self._slopes is None:
            return None
        moved = np.abs(path.pressure - self._slopes[0].pressure) / self.task.fishery.msy_pressure
        return self._slopes[1] if moved.mean(axis=0).max() < _NEAR else None

    def confirm(self, plan: Plan, attempt: int) -> Array:
        return self.chances(self.ensemble(f"confirming {attempt}"), plan.path, once=True)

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
    found = _confirmed(judge := Judge(free.compiled.task), free)
    return found and _account(judge, *found, free, bound)


def safe_path(free: Plan, *, confirm: bool = True) -> Path | None:
    """The path alone. It need not be confirmed on fresh draws where its risk is never stated."""
    judge = Judge(free.compiled.task)
    if not confirm and (plan := _best_on_tuning_draws(judge, free)):
        return plan.path
    return found[0].path if (found := _confirmed(judge, free)) else None


def _confirmed(judge: Judge, free: Plan) -> tuple[Plan, Array] | None:
    """A safe plan, and its chances on fresh draws."""
    first_aim = judge.aim
    for attempt in range(_ATTEMPTS):
        if (plan := _best_on_tuning_draws(judge, free)) is None:
            break
        chances = judge.confirm(plan, attempt)
        if not (excess := judge.excess(chances)).any():
            return plan, chances
        judge.aim = judge.aim - np.where(excess > 0, excess + judge.error / 2, 0)
    judge.aim = first_aim
    if (found := _last_resort(judge)) is None:
        return None
    plan, chances = found
    better = _tuned(
        judge, Plan(free.compiled, free.compiled.problem.point(plan.point.x[free.compiled.problem.controls]))
    )
    if better is not None and not judge.excess(own := judge.confirm(better, _ATTEMPTS + 1)).any():
        plan, chances = better, own
    return plan, chances


def _best_on_tuning_draws(judge: Judge, free: Plan) -> Plan | None:
    return _tuned(judge, free) if judge.examine(free.path).too_risky.any() else free


def _tuned(judge: Judge, plan: Plan) -> Plan | None:
    """From a plan and how it fares, the best plan met on the way that is safe on the tuning draws."""
    compiled, finding = plan.compiled, judge.examine(plan.path)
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
        after = Plan(compiled, follow(compiled.within(replace(finding.tangent, room=room)), plan.point))
        settled = abs(after.point.objective - plan.point.objective) < _WORTH_A_ROUND
        if (settled and best is plan) or not (plan.point.feasible or after.point.feasible):
            break
        plan, finding = after, judge.examine(after.path)
    return best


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
    compiled = CompiledProblem(replace(judge.task, tangent=tangent))
    stand_in = Plan(compiled, follow(compiled.problem, plan.point))
    pressing = _load(tangent.slopes, stand_in.path) > tangent.room - 10 * TOLERANCE
    stocks = [name for name, years in zip(fishery.stocks, pressing.T, strict=True) if years.any()]
    return SafePlan(plan.path, stand_in, replace(safety, cost=_cost(judge, stocks, plan.path, free.path, bound)))


def _cost(judge: Judge, stocks: list[str], safe: Path, risky: Path, bound: float | None) -> SafetyCost:
    goal, risk = judge.task.goal, judge.worst(judge.chances(judge.tuning, risky))
    assert risk is not None
    catch = float(risky.catch[judge.task.advice_year].sum())
    return SafetyCost(stocks, risk, catch, **changes(goal, risky, safe), bound=bound)
