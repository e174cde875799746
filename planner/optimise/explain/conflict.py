"""Why a policy has no plan: the limits in conflict, and the least change to each that gives one."""

from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.easing import describe, eased, keys_in_force, lifted
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.task import Task
from planner.optimise.risk.safety import can_be_safe
from planner.optimise.solve.starts import starts
from reports.plan.results import Basis, Change, Conflict
from solvers.local.search import find_feasible

_FIGURES = 4
_MOST_EASING = 1e4


def diagnose(task: Task, basis: Basis, proved: bool) -> Conflict:
    keys = []
    # Lift each limit for good if the rest still conflict. The defaults go first, to leave what the user wrote.
    rest = task
    for key in sorted(keys_in_force(task), key=lambda key: key in task.settings.model_fields_set):
        if _has_plan(lifted(rest, key)):
            keys.append(key)
        else:
            rest = lifted(rest, key)
    changes = [change for key in keys if (change := _least_change(task, key, basis))]
    return Conflict(proved, keys, changes)


def _has_plan(task: Task) -> bool:
    compiled = CompiledProblem(task)
    return find_feasible(compiled.problem, starts(compiled)).feasible and can_be_safe(task)


def _least_change(task: Task, key: str, basis: Basis) -> Change | None:
    """By bisection, on values rounded as they will be shown, so that the one shown is one that was tried."""
    if not _has_plan(lifted(task, key)):
        return None
    if LIMITS[key].unit == "switch":
        return describe(task, lifted(task, key), key, basis)
    tried = {repr(eased(task, key, 0).settings): False}

    def works(by: float) -> bool:
        easier = eased(task, key, by, _FIGURES)
        if (setting := repr(easier.settings)) not in tried:
            tried[setting] = _has_plan(easier)
        return tried[setting]

    too_little, enough = 0.0, 0.25
    while not works(enough):
        too_little, enough = enough, 2 * enough
        if enough > _MOST_EASING:
            return None
    while enough - too_little > 1e-4 * max(enough, 1):
        middle = (too_little + enough) / 2
        too_little, enough = (too_little, middle) if works(middle) else (middle, enough)
    return describe(task, eased(task, key, enough, _FIGURES), key, basis)
