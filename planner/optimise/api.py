"""`planner.plan` and `planner.frontier`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any, cast, overload

import solvers.pyomo_loading  # noqa: F401
from planner.fishery.model import Replicates
from planner.optimise.results.assembly import FrontierRequest, assemble, with_frontier
from planner.optimise.risk.analysis import with_risk
from planner.optimise.size import must_be_brief
from planner.optimise.solve.policy import HIGHS, Job, Method, Run, best_path, run_policy
from planner.optimise.study import Study
from planner.workers import Progress, executor, run_all
from reports.language import available
from reports.plan.results import Conflict, PlanResults, PolicyResult
from scenarios.errors import InputError, Mistake, suggest
from scenarios.quantities import number
from scenarios.source import Input, Source
from solvers.bounds.budget import Stop
from solvers.external import SolverError, find_solver

MOST_POINTS = 200


@overload
def plan(scenario: Input | Source, **options: Any) -> PlanResults: ...  # type: ignore[overload-overlap]
@overload
def plan(scenario: Iterable[Input], **options: Any) -> list[PlanResults]: ...
def plan(  # type: ignore[misc]
    scenario: Input | Source | Iterable[Input],
    *,
    gap: float | str = Stop.gap,
    time_limit: float | None = None,
    solver: str = HIGHS,
    frontier: bool = False,
    replicates: int | None = None,
    seed: int | None = None,
    language: str | None = None,
    workers: int | Executor = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> PlanResults | list[PlanResults]:
    """Optimises or simulates each policy of a scenario: a YAML file, its text, or a mapping with the same keys.

    A list of scenarios gives a list of results. The search stops when no plan can score more than `gap` higher, or
    else after a fixed amount of work, or after `time_limit` seconds a policy if that is given.
    `replicates` and `seed` take the place of those in the scenario's `uncertainty`, and `language` that of the
    scenario's `language`, in which the report is written.
    Raises InputError for bad input. A policy whose limits cannot be met has the status "infeasible".
    """
    several = isinstance(scenario, Iterable) and not isinstance(scenario, str | Mapping)
    method = _method(solver, gap, time_limit)
    _check_language(language)
    studies = _studies(cast(Iterable[Input], scenario if several else [scenario]), replicates, seed)
    with executor(workers, scheduler) as pool:
        results = _plan_all(studies, method, FrontierRequest() if frontier else None, pool, progress)
    results = [replace(own, language=language) for own in results]
    return results if several else results[0]


def draft(scenario: Input | Source, policy: str | None = None) -> PlanResults:
    """A quick look at one policy, by default the first: the search's plan, which `plan` may yet improve.

    It has no score, proof, binding limits or risks, and does not say why no plan was found.
    """
    study = Study(scenario, recall=True)
    name = next(iter(study.scenario.policies)) if policy is None else _known(policy, study)
    job = _job(study, name, Method(stop=Stop(gap=math.inf)))
    path, mixture = best_path(job), job.policy.weights or job.policy.blend
    result = PolicyResult(
        status="infeasible" if path is None else "optimised" if job.policy.weights else "simulated",
        kind=job.policy.kind,
        weights=mixture.shares() if mixture else {},
        discount_rate=job.objective.discount_rate,
        conflict=Conflict(False, [], []) if path is None else None,
    )
    return assemble(study, {name: Run(result, path)}, HIGHS, must_be_brief([study.size], 0))


def frontier(
    scenario: Input,
    *,
    points: int = FrontierRequest.points,
    biomass: bool = False,
    policy: str | None = None,
    language: str | None = None,
    workers: int | Executor = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> PlanResults:
    """Plans a scenario, and maps the trade-offs between catch, profit, jobs and, if asked, biomass.

    The frontier keeps the limits, discount rate and stability of `policy`: by default the first that is optimised.
    """
    if not 2 <= points <= MOST_POINTS:
        raise InputError(f"points: found {points}; must be from 2 to {MOST_POINTS}")
    _check_language(language)
    study = Study(scenario)
    policy = None if policy is None else _known(policy, study)
    with executor(workers, scheduler) as pool:
        (results,) = _plan_all([study], Method(), FrontierRequest(points, biomass, policy), pool, progress)
    return replace(results, language=language)


def _check_language(language: str | None) -> None:
    if language is not None and language not in available():
        raise InputError(f"language: found {language!r}; choose from {', '.join(available())}")


def _known(policy: str, study: Study) -> str:
    if policy not in study.scenario.policies:
        raise InputError(f"there is no policy called '{policy}': {suggest(policy, study.scenario.policies)}")
    return policy


def _method(solver: str, gap: float | str, time_limit: float | None) -> Method:
    try:
        gap = number(gap)
    except ValueError as error:
        raise InputError(f"gap: found {gap!r}; {error}") from None
    if not 0 <= gap < 1:
        raise InputError(
            f"gap: found {gap:g}; must be from 0 to under 1: for a tenth of a per cent write 0.001 or 0.1%"
        )
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"time limit: found {time_limit:g}; must be above 0 seconds")
    try:
        if solver.lower() != HIGHS:
            find_solver(solver.lower())
    except SolverError as error:
        raise InputError(str(error)) from None
    return Method(solver.lower(), Stop(gap, time_limit))


def _studies(scenarios: Iterable[Input], replicates: int | None, seed: int | None) -> list[Study]:
    """All of them, or the mistakes of all of them."""
    studies: list[Study] = []
    mistakes: list[Mistake] = []
    for given in scenarios:
        try:
            studies.append(Study(given, replicates, seed))
        except InputError as error:
            mistakes += error.mistakes
    if mistakes:
        raise InputError(mistakes)
    return studies


def _job(study: Study, name: str, method: Method) -> Job:
    scenario = study.scenario
    fixed = tuple(policy for policy in scenario.policies.values() if not policy.weights)
    policy, objective = scenario.policies[name], scenario.objective_of(name)
    return Job(policy, objective, study.task(name), study.basis, method, bool(study.lead), fixed)


def _run_lightly(job: Job) -> Run:
    """Keeps nothing that was worked out on the way, and sends back no copy of the fishery: there may be 200 jobs."""
    return _on(run_policy(replace(job, task=replace(job.task))), None)


def _on(run: Run, replicates: Replicates | None) -> Run:
    return replace(run, path=run.path and replace(run.path, replicates=cast(Replicates, replicates)))


def _plan_all(
    studies: Sequence[Study], method: Method, request: FrontierRequest | None, pool: Executor, progress: Progress | None
) -> list[PlanResults]:
    is_brief = must_be_brief([study.size for study in studies], request.points if request else 0)
    by_study = [[_job(study, name, method) for name in study.scenario.policies] for study in studies]
    jobs = [job for own in by_study for job in own]
    try:
        light = run_all(pool, _run_lightly, jobs, "Planning policies", progress)
        finished = iter([_on(run, job.task.fishery.expected) for job, run in zip(jobs, light, strict=True)])
    except SolverError as error:
        raise InputError(str(error)) from None
    everything = []
    for study, (advised, *_) in zip(studies, by_study, strict=True):
        runs = {name: next(finished) for name in study.scenario.policies}
        results = assemble(study, runs, method.solver, is_brief)
        results = with_risk(results, advised, next(iter(runs.values())), pool, progress)
        everything.append(with_frontier(results, study, runs, request, pool, progress) if request else results)
    return everything
