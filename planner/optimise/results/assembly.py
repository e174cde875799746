"""Gathers the policies' runs, and the frontier, into results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.projection import replay
from planner.optimise.explain.policy_warnings import about_advice
from planner.optimise.limits.breaches import breaches
from planner.optimise.model.score import yearly_means, yearly_totals
from planner.optimise.model.task import Task
from planner.optimise.results import tables
from planner.optimise.results.catch_options import option_table
from planner.optimise.results.fleet_tables import baseline_table, fleet_tables
from planner.optimise.risk.constant_catch import USUAL_RISK
from planner.optimise.risk.safety import is_limited
from planner.optimise.solve.fixed import simulate
from planner.optimise.solve.frontier import Found, place, trace
from planner.optimise.solve.policy import Run
from planner.optimise.study import Study
from planner.workers import Progress
from reports.plan import messages
from reports.plan.measures import horizon_years
from reports.plan.results import Axis, Frontier, PlanResults, PolicyResult
from scenarios.settings import amounts

_RECENT_YEARS = 10


@dataclass(frozen=True)
class FrontierRequest:
    points: int = 30
    biomass: bool = False
    policy: str | None = None


def assemble(study: Study, runs: Mapping[str, Run], solver: str, is_brief: bool) -> PlanResults:
    """A path keeps all that is worked out from it, so tables are made from copies of the paths, which are dropped."""
    scenario, loaded, horizons = study.scenario, study.loaded, study.basis.horizons
    paths = {name: run.path for name, run in runs.items() if run.path}
    advised = next(iter(runs))
    today = replay(study.fishery(), study.fishery().effort)
    baseline = tables.outcome_table(replace(today), {"": 1, **horizons}, scenario.objective.discount_rate)
    policies = {name: run.result for name, run in runs.items()}
    if advised in paths:
        unusual = [
            *about_advice(study.task(advised), replace(paths[advised]), study.basis),
            *_above_recent_catches(study, paths[advised]),
            *_too_risky(study, advised, policies[advised]),
        ]
        policies[advised] = replace(policies[advised], warnings=[*policies[advised].warnings, *unusual])
    empty = {
        "fleets": tables.fleet_table(replace(today), 1),
        "stocks": tables.stock_table(today, 1),
        "outcomes": baseline,
    }
    by_policy = {kind: tables.stacked("policy", {}, like=like) for kind, like in empty.items()}
    by_policy |= _by_policy(_policy_tables(study, runs, is_brief))
    unchanged = (name for name, path in paths.items() if (path.effort == today.effort[0]).all())
    return PlanResults(
        basis=study.basis,
        reference_points=study.reference_points,
        policies=policies,
        warnings=[*study.warnings, *[messages.tables_cut_short()] * is_brief],
        status_quo=next((name for name in unchanged if policies[name].status == "simulated"), None),
        solver=solver,
        baseline=baseline,
        limits=tables.stacked("policy", {advised: tables.limit_table(study.task(advised))}),
        steady_curve=tables.steady_curve(study.fishery(), study.points),
        baseline_fleets=baseline_table(today, scenario.years),
        history=tables.stacked("stock", loaded.history) if loaded.history else None,
        draws=tables.stacked("stock", loaded.draws) if loaded.draws else None,
        scenario=loaded.as_yaml(),
        options=option_table(study.task(advised), paths.get(advised)),
        **by_policy,
    )


def _policy_tables(
    study: Study, runs: Mapping[str, Run], is_brief: bool
) -> Iterator[tuple[str, dict[str, pd.DataFrame]]]:
    """Each planned policy's name, and its tables by field of the results."""
    years, horizons = study.scenario.years, study.basis.horizons
    shown = horizon_years(study.basis)
    given: set[str] = set()
    for name, run in runs.items():
        if not run.path:
            continue
        path = replace(run.path)
        own = fleet_tables(study.task(name), run.tuned or study.scenario.policies[name], path, catches=not is_brief)
        if is_brief:
            own |= {kind: own[kind][own[kind]["year"].isin(shown)] for kind in ("quotas", "chokes")}
            own = {kind: table for kind, table in own.items() if kind not in given}
            given |= {kind for kind in ("accounts", "quota_efforts") if len(own.get(kind, ()))}
        own |= {"fleets": tables.fleet_table(path, years), "stocks": tables.stock_table(path, years)}
        yield name, own | {"outcomes": tables.outcome_table(path, horizons, run.result.discount_rate)} | run.risk_tables


def _by_policy(found: Iterable[tuple[str, Mapping[str, pd.DataFrame]]]) -> dict[str, pd.DataFrame]:
    """Each kind of table with all the policies' rows. A kind that has no rows is left out."""
    parts: dict[str, dict[str, pd.DataFrame]] = {}
    for policy, own in found:
        for kind, table in own.items():
            if len(table):
                parts.setdefault(kind, {})[policy] = table
    return {kind: tables.stacked("policy", parts.pop(kind)) for kind in list(parts)}


def _too_risky(study: Study, name: str, policy: PolicyResult) -> Iterator[str]:
    worst = policy.risk.worst if policy.risk else None
    if worst and worst.value > USUAL_RISK and (limits := study.scenario.limits_of(name)).max_risk is None:
        settings = ["max_risk: 5%"] if amounts(limits.min_biomass) else ["max_risk: 5%", "min_biomass: 0.5 BMSY"]
        yield messages.too_risky(worst.stock, worst.value, worst.year, settings, policy.kind == "weights")


def _above_recent_catches(study: Study, path: Path) -> Iterator[str]:
    mass = study.basis.mass
    for stock, history in study.loaded.history.items():
        recent = history["catch"].dropna().tail(_RECENT_YEARS)
        advice = path.catch[0, path.fishery.stocks.index(stock)]
        if advice > recent.max() * (1 + 1e-6):
            yield messages.above_recent_catches(stock, advice, len(recent), recent.max(), mass)


def with_frontier(
    results: PlanResults,
    study: Study,
    runs: Mapping[str, Run],
    request: FrontierRequest,
    pool: Executor,
    progress: Progress | None,
) -> PlanResults:
    policy = request.policy or study.lead
    task = replace(study.task(policy), tangent=runs[policy].tangent if policy else None)
    if is_limited(task):
        caution = messages.frontier_may_be_risky(roughly_safe=bool(task.tangent))
        results = replace(results, warnings=[*results.warnings, caution])
    wanted: dict[Axis, bool] = {
        "catch": True,
        "profit": task.fishery.has_profit,
        "jobs": True,
        "biomass": request.biomass,
    }
    axes = [axis for axis in wanted if wanted[axis]]
    front = trace(task, axes, request.points, pool, progress)
    if not front:
        return replace(results, warnings=[*results.warnings, messages.no_frontier()])
    fixed = {name: simulate(task, own) for name, own in study.scenario.policies.items() if not own.weights}
    placements = place(task, axes, {n: (path, not breaches(task, path)) for n, path in fixed.items()}, pool, progress)
    optimised = {
        name: yearly_means(task.goal, replay(task.fishery, run.path.effort))
        for name, run in runs.items()
        if run.path and name not in fixed
    }
    positions = {name: {axis: means[axis] for axis in axes} for name, means in optimised.items()}
    frontier = Frontier(policy, axes, positions, dict(placements))
    return replace(results, frontier=frontier, **_frontier_tables(task, front, study.basis.horizons))


def _frontier_tables(task: Task, front: Sequence[Found], horizons: Mapping[str, int]) -> dict[str, pd.DataFrame]:
    fishery, paths = task.fishery, {point: found.path for point, found in enumerate(front, start=1)}
    years = fishery.start_year + np.arange(fishery.years)
    parts = {
        "frontier_points": lambda path: pd.DataFrame([yearly_means(task.goal, path)]),
        "frontier_paths": lambda path: pd.DataFrame({"year": years} | yearly_totals(path)).head(task.horizon),
        "frontier_outcomes": lambda path: tables.outcome_table(path, horizons, task.goal.discount_rate),
        "frontier_efforts": lambda p: tables.by_year(
            fishery, task.free_years, "fleet", fishery.fleets, effort=p.effort
        ),
    }
    return {
        name: tables.stacked("point", {point: table(path) for point, path in paths.items()})
        for name, table in parts.items()
    }
