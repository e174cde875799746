"""All the work on one policy. It is a pure function of its job, so it gives the same numbers wherever it runs."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.optimise.explain import policy_warnings
from planner.optimise.explain.binding import explain
from planner.optimise.explain.conflict import diagnose
from planner.optimise.explain.stoppages import about_stoppages
from planner.optimise.limits.breaches import breaches
from planner.optimise.model.compiled import AGREEMENT, CompiledProblem
from planner.optimise.model.errors import ModelError
from planner.optimise.model.score import score
from planner.optimise.model.task import Tangent, Task
from planner.optimise.risk.safety import Plan, is_limited, keep_safe, safe_path
from planner.optimise.risk.spread import spread
from planner.optimise.rules.adaptive import appraised, best_rule
from planner.optimise.solve.fixed import following, manager_of, simulate
from planner.optimise.solve.starts import starts
from reports.plan import messages
from reports.plan.results import Basis, Conflict, PolicyResult
from scenarios.policies import Objective, Policy
from solvers import external
from solvers.bounds.budget import Stop
from solvers.bounds.proof import Proof, disprove, prove
from solvers.local.search import search
from solvers.problem import Point

HIGHS = "highs"


@dataclass(frozen=True)
class Method:
    solver: str = HIGHS
    stop: Stop = Stop()  # noqa: RUF009 (frozen)


@dataclass(frozen=True, eq=False)
class Job:
    policy: Policy
    objective: Objective
    task: Task
    basis: Basis
    method: Method
    scored: bool = True
    rivals: tuple[Policy, ...] = ()
    """The scenario's fixed policies. The best that keeps the limits is one of the search's starts."""


@dataclass(frozen=True, eq=False)
class Run:
    result: PolicyResult
    path: Path | None = None
    risk_tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    tangent: Tangent | None = None
    tuned: Policy | None = None
    """The rule that an adaptive policy comes to, as a fixed policy."""


def run_policy(job: Job) -> Run:
    mixture = job.policy.weights or job.policy.blend
    result = PolicyResult(
        status="simulated",
        kind=job.policy.kind,
        stop_at=job.policy.stop_at,
        weights=mixture.shares() if mixture else {},
        discount_rate=job.objective.discount_rate,
        stability=job.task.goal.stability,
        diminishing_returns=job.task.goal.diminishing_returns,
        tail_years=job.task.fishery.years - job.task.horizon,
        decided_years=job.task.decided_years.whole_years,
    )
    if job.policy.adaptive:
        return _adaptive(job, result)
    if job.policy.weights:
        return _optimised(job, result)
    path, quota = simulate(job.task, job.policy), job.task.units.by_stock(job.policy.catch)
    warnings = [] if job.policy.stop_at else list(policy_warnings.about_quotas(job.task, quota, path))
    return _described(job, replace(result, warnings=warnings), path)


def best_path(job: Job) -> Path | None:
    """The policy's path alone, with no explanations; None if no plan is found. A rule is only roughly tuned."""
    if not job.policy.weights:
        return simulate(job.task, job.policy)
    compiled = CompiledProblem(job.task)
    if not (point := search(compiled.problem, starts(compiled, *_best_rival(job)))).feasible:
        return None
    plan = Plan(compiled, prove(compiled.problem, compiled.layout, point, job.method.stop).point)
    if not job.policy.adaptive:
        return _within_risk(plan, confirm=False)
    found = best_rule(job.task, job.policy, plan.path, roughly=True)
    return simulate(job.task, found.policy) if found else None


def _within_risk(plan: Plan, confirm: bool = True) -> Path | None:
    return safe_path(plan, confirm=confirm) if is_limited(plan.compiled.task) else plan.path


def _described(job: Job, result: PolicyResult, path: Path, tuned: Policy | None = None) -> Run:
    task, is_fixed, followed = job.task, not job.policy.weights, tuned or job.policy
    broken, tables = breaches(task, path), {}
    if task.unknowns:
        manager = following(task, path.effort) if followed.weights else manager_of(task, followed)
        # An optimised plan's limit on risk has been confirmed already, on draws of its own.
        found = spread(task, manager, job.basis, result.discount_rate, check_limit=is_fixed)
        broken, tables = broken + found.breaches, found.tables
        sees_truth = followed.rule and not task.unknowns.settings.estimate_noise.cv
        flattered = [messages.sees_true_biomass()] if sees_truth else []
        result = replace(result, risk=found.risk, warnings=[*result.warnings, *flattered])
        if found.score:
            result = replace(result, expected_score=found.score[0], expected_score_error=found.score[1])
    result = replace(
        result,
        score=float(score(task.goal, path)) if job.scored else None,
        tail_effort=dict(zip(task.fishery.fleets, path.effort[task.free_years - 1].tolist(), strict=True)),
        breaches=broken,
        warnings=[
            *policy_warnings.about_path(task, path, job.basis, broken),
            *policy_warnings.about_decided(task, path),
            *result.warnings,
            *policy_warnings.about_steady_states(task, job.policy),
        ],
    )
    return Run(result, path, tables, tuned=tuned)


def _optimised(job: Job, result: PolicyResult) -> Run:
    compiled, stop = CompiledProblem(job.task), job.method.stop
    point, warnings = _local_optimum(job, compiled)
    if not point.feasible:
        return _no_plan(job, result, proved=disprove(compiled.problem, compiled.layout, point, stop))
    proof = prove(compiled.problem, compiled.layout, point, stop)
    compiled.confirm(proof.point)
    plan = Plan(compiled, proof.point)
    path, safety = plan.path, None
    if is_limited(job.task):
        if (safe := keep_safe(plan, proof.bound)) is None:
            return _no_plan(job, result, proved=False)
        path, plan, safety = safe.path, safe.stand_in, safe.safety
        warnings += policy_warnings.about_safety(safety, job.task, path)
        if safety.cost:
            proof = prove(plan.compiled.problem, plan.compiled.layout, plan.point, stop)
    binding, choke = explain(plan.compiled, plan.point, job.basis)
    warnings += about_stoppages(plan.compiled.task, path, job.basis)
    warnings += policy_warnings.about_limits(job.task, job.basis)
    result = replace(result, keeps_fleet_quotas=not np.isnan(job.task.level("fleet_quotas")).all())
    result = replace(result, status="optimised", binding=binding, choke=choke, warnings=warnings, safety=safety)
    run = replace(_described(job, result, path), tangent=plan.compiled.task.tangent)
    if broken := run.result.breaches and breaches(job.task, path, waive_decided=True):
        raise ModelError(f"the model's plan breaks {broken[0].key} when it is projected")
    return replace(run, result=_with_bound(run.result, proof))


def _adaptive(job: Job, result: PolicyResult) -> Run:
    """The best plan that does not react gives the fleets' proportions, and is what the rule is compared with."""
    task, compiled, stop = job.task, CompiledProblem(job.task), job.method.stop
    point, warnings = _local_optimum(job, compiled)
    if not point.feasible:
        return _no_plan(job, result, proved=disprove(compiled.problem, compiled.layout, point, stop))
    plan = Plan(compiled, prove(compiled.problem, compiled.layout, point, stop).point)
    compiled.confirm(plan.point)
    fixed = _within_risk(plan)
    if (found := best_rule(task, job.policy, fixed or plan.path)) is None:
        conflict = Conflict(False, ["max_risk"], []) if fixed else diagnose(task, job.basis, proved=False)
        return Run(replace(result, status="infeasible", conflict=conflict))
    path = simulate(task, found.policy)
    warnings += policy_warnings.about_safety(found.safety, task, path) if found.safety else ()
    warnings += policy_warnings.about_limits(task, job.basis)
    result = replace(result, status="optimised", warnings=warnings, safety=found.safety)
    result = replace(result, keeps_fleet_quotas=found.tuned.rule.fleet_quotas)
    run = _described(job, result, path, found.policy)
    result, quotas = appraised(task, found, run.result, fixed)
    return replace(run, result=result, risk_tables=run.risk_tables | {"rules": quotas})


def _with_bound(result: PolicyResult, proof: Proof) -> PolicyResult:
    if proof.bound is None or (replayed := result.score) is None:
        return result
    if replayed > proof.bound + AGREEMENT * max(1, abs(replayed)):
        raise ModelError(f"the projection scores {replayed:.9g}, which is above the model's bound, {proof.bound:.9g}")
    bound = max(proof.bound, replayed)  # they may differ by rounding
    gap = (bound - replayed) / abs(replayed) if replayed else None
    return replace(result, bound=bound, gap=gap, weak_bound=not proof.separable)


def _no_plan(job: Job, result: PolicyResult, proved: bool) -> Run:
    return Run(replace(result, status="infeasible", conflict=diagnose(job.task, job.basis, proved)))


def _local_optimum(job: Job, compiled: CompiledProblem) -> tuple[Point, list[str]]:
    first, solver = starts(compiled, *_best_rival(job)), job.method.solver
    if solver == HIGHS:
        return search(compiled.problem, first), []
    found = external.solve(solver, compiled.model.pyomo, compiled.problem.complete(first[0]), job.method.stop)
    if found is None:
        return search(compiled.problem, first), [messages.solver_found_no_plan(solver)]
    # Its point meets the limits only to its own tolerance, and comes without the multipliers that the proof needs.
    return search(compiled.problem, [found[compiled.problem.controls]]), []


def _best_rival(job: Job) -> list[Array]:
    paths = [path for policy in job.rivals if not breaches(job.task, path := simulate(job.task, policy))]
    return [max(paths, key=lambda path: score(job.task.goal, path)).effort] if paths else []
