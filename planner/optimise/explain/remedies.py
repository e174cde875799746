"""Changes to a scenario that a warning may suggest. Each is tried by planning again before it is printed."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from planner.fishery.equations import Path
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.easing import with_limit
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.task import Task
from reports.plan.explanations import typed_setting
from scenarios.quantities import Quantity
from scenarios.settings import Setting, steps
from solvers.local.search import search

#: New values, by their keys under `limits` or `objective`.
Remedy = Mapping[str, Setting]


def planned_with(task: Task, path: Path, remedy: Remedy) -> Path | None:
    """The plan that the remedy gives in place of `path`; None if it gives none."""
    for key, setting in remedy.items():
        if key in LIMITS:
            task = with_limit(task, key, setting)
        else:
            task = replace(task, goal=replace(task.goal, **{key: setting}))
    compiled = CompiledProblem(task)
    point = search(compiled.problem, [compiled.controls(path.effort)])
    return compiled.path(point) if point.feasible else None


def typed(remedy: Remedy) -> list[str]:
    """As the lines of a scenario; none if they are too long to print."""
    texts = [typed_setting(key, setting) for key, setting in remedy.items()]
    return list(filter(None, texts)) if all(texts) else []


def set_where(task: Task, key: str, where: NDArray[np.bool_], value: Quantity | None) -> Setting:
    """A limit with this value in the years and for the names that a mask (N, names) marks, and as it was elsewhere."""
    limit, start = LIMITS[key], task.fishery.start_year
    schedules = {}
    for name, marked in zip(limit.over.names(task.fishery), where.T, strict=True):
        stated = steps(getattr(task.settings, key), name, limit.default)
        schedule: dict[int, Quantity | None] = {}
        for year, is_marked in enumerate(marked, start):
            own = value if is_marked else [amount for first, amount in stated if first <= year][-1]
            if not schedule or own != next(reversed(schedule.values())):
                schedule[year] = own
        schedules[name] = schedule if len(schedule) > 1 else schedule[start]
    first, *others = schedules.values()
    if all(own == first for own in others):
        return first
    return {name: own for name, own in schedules.items() if own != limit.default}
