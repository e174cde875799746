"""The parts of the risk analysis that belong to the scenario, not to one policy."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from planner.fishery.uncertainty import Unknowns, stale_draws
from planner.optimise.model.task import Task
from planner.optimise.risk import decisions
from planner.optimise.risk.constant_catch import accepted_risk, kobe_table, risk_based_mcy
from planner.optimise.risk.ensemble import sample_size
from planner.optimise.solve.policy import Job, Run
from planner.workers import Progress, run_all
from reports.plan import messages
from reports.plan.results import PlanResults
from reports.plan.risk.results import RiskBasis
from scenarios.uncertainty import Noise


def with_risk(results: PlanResults, job: Job, run: Run, pool: Executor, progress: Progress | None) -> PlanResults:
    """`job` and `run` are the advised policy's, whose floor and limit on risk are used."""
    task, fishery, unknowns = job.task, job.task.fishery, job.task.unknowns
    if unknowns is None:
        return results
    job = replace(job, policy=run.tuned or job.policy)
    variants = decisions.variants(job) if run.path else {}
    pieces: list[Callable[[], Any]] = [partial(kobe_table, task), partial(risk_based_mcy, task)]
    pieces += [partial(decisions.decide, each, run.path) for each in variants.values() if run.path]
    kobe, mcy, *rows = run_all(pool, _do, pieces, "Weighing the risks", progress)
    basis = RiskBasis(
        replicates=unknowns.settings.replicates,
        sampled=sample_size(fishery, unknowns, task.horizon),
        seed=unknowns.settings.seed,
        drawn=list(unknowns.draws),
        cv=_sources(task, unknowns),
        mcy={name: None if np.isnan(own) else own for name, own in zip(fishery.stocks, mcy.tolist(), strict=True)},
        mcy_risk=dict(zip(fishery.stocks, accepted_risk(task).tolist(), strict=True)),
        mcy_years=fishery.years,
    )
    table = decisions.decision_table(job, run.path, dict(zip(variants, rows, strict=True))) if run.path else None
    stale = (messages.stale_draws(*each) for each in stale_draws(fishery, unknowns.draws))
    warnings = [*results.warnings, *stale, *_understated(basis)]
    return replace(results, risk=basis, kobe=kobe, decisions=table, warnings=warnings)


def _do(piece: Callable[[], Any]) -> Any:
    return piece()


def _sources(task: Task, unknowns: Unknowns) -> dict[str, float]:
    stated = dict(unknowns.settings.cv) if len(unknowns.draws) < len(task.fishery.stocks) else {}
    noises = {key: value.cv for key, value in unknowns.settings if isinstance(value, Noise)}
    return {key: cv for key, cv in (stated | noises).items() if cv}


def _understated(basis: RiskBasis) -> Iterator[str]:
    if not (basis.cv or basis.drawn):
        yield messages.nothing_varies()
