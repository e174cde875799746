"""All the work on an adaptive policy, once the best path that does not react is known."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.projection import Manager
from planner.optimise.model.task import Task
from planner.optimise.risk.safety import Judge, is_limited
from planner.optimise.rules import appraisal
from planner.optimise.rules.ceiling import ceiling
from planner.optimise.rules.family import Family
from planner.optimise.rules.manager import RuleManager, levels_of
from planner.optimise.rules.tuning import MOST_TUNED, Tuned, tune
from planner.optimise.solve.fixed import following
from reports.plan.results import PolicyResult
from reports.plan.risk.results import Safety
from reports.plan.rules import messages
from reports.plan.rules.results import Performance, Tuning
from scenarios.policies import Policy, Rule


@dataclass(frozen=True, eq=False)
class Adaptive:
    policy: Policy
    """The tuned rule, as a fixed policy."""
    tuned: Tuned
    family: Family
    judge: Judge | None

    @property
    def safety(self) -> Safety | None:
        if not (judge := self.judge) or self.tuned.chances is None:
            return None
        fishery = judge.task.fishery
        limit = {name: float(own) for name, own in zip(fishery.stocks, judge.limit, strict=True) if own > 0}
        years = zip(fishery.stocks, (judge.applies & ~judge.counted).T, strict=True)
        left_out = {name: (fishery.start_year + np.flatnonzero(own)).tolist() for name, own in years if own.any()}
        return Safety(limit, judge.replicates, judge.worst(self.tuned.chances), left_out)


def best_rule(task: Task, policy: Policy, plan: Path, *, roughly: bool = False) -> Adaptive | None:
    """The fleets keep the proportions of `plan`. None if no rule is found within the limit on risk."""
    family, judge = Family(task, plan), Judge(task) if is_limited(task) else None
    if (tuned := tune(task, family, judge, roughly=roughly)) is None:
        return None
    kept = {key: getattr(policy, key) for key in ("decided", "objective", "limits") if key in policy.model_fields_set}
    return Adaptive(Policy.model_construct(rule=tuned.rule, **kept), tuned, family, judge)


def appraised(
    task: Task, found: Adaptive, result: PolicyResult, fixed: Path | None
) -> tuple[PolicyResult, pd.DataFrame]:
    """The result with all that is said of the rule, and its table of quotas. `fixed` is the best plan, if any."""
    assert task.unknowns is not None
    fishery, decided, rule = task.fishery, task.decided_years, found.tuned.rule
    levels, ices = levels_of(task.units, rule), levels_of(task.units, Rule())
    own = appraisal.record(task, RuleManager(levels, decided))

    def beside(manager: Manager, on: Task = task) -> Performance:
        return appraisal.record(on, manager).against(own, fishery.stocks)

    surer = appraisal.with_better_data(task)
    again = tune(surer, found.family, found.judge, found.tuned.candidate) if surer else None
    tuning = Tuning(
        policy=found.policy.model_dump(exclude_unset=True),
        tuned=own.against(own, fishery.stocks),
        fixed_plan=beside(following(task, fixed.effort)) if fixed else None,
        ices_rule=beside(RuleManager(ices, decided)),
        better_data=beside(RuleManager(levels_of(task.units, again.rule), decided), surer) if surer and again else None,
        estimate_noise=task.unknowns.settings.estimate_noise.cv,
        effort_ceiling=found.tuned.candidate.effort_ceiling,
        procedures=appraisal.as_procedures(task, levels),
    )
    warnings = [*result.warnings, *_warnings(task, tuning)]
    result = replace(result, rule=appraisal.by_stock(task, rule), tuning=tuning, warnings=warnings)
    if len(fishery.stocks) == len(fishery.fleets) == 1 and result.expected_score is not None:
        value, error = ceiling(task, levels, (result.expected_score, result.expected_score_error or 0))
        result = replace(result, ceiling=value, ceiling_error=error)
    return result, appraisal.quota_table(task, levels, ices)


def _warnings(task: Task, tuning: Tuning) -> Iterator[str]:
    if (fixed := tuning.fixed_plan) and fixed.gain.score.value > 0 and not tuning.is_level_with_plan:
        yield messages.fixed_plan_scores_more(tuning.tuned.means.score.value, fixed.means.score.value)
    if len(task.fishery.stocks) > MOST_TUNED + 1:
        yield messages.stocks_tuned_together(MOST_TUNED)
