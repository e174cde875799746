"""Where the local search starts."""

import numpy as np

from planner.fishery.model import Array
from planner.fishery.projection import cut_to_rates, project
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.task import Task

# Past this many efforts each start costs seconds, and large mixed fisheries average their local optima away.
_MANY_EFFORTS = 150


def starts(compiled: CompiledProblem, *others: Array) -> list[Array]:
    """Controls that aim at steady efforts from light to heavy, then those of the given efforts (years, F)."""
    task = compiled.task
    points, today = task.points, task.fishery.reference_effort
    light = points.mey.effort if points.mey else points.msy.effort / 2
    aims = [(light + points.msy.effort) / 2, today]
    if len(compiled.problem.controls) <= _MANY_EFFORTS:
        aims.append(light / 2)
    return [compiled.controls(effort) for effort in (*(_careful(task, aim) for aim in aims), *others)]


def _careful(task: Task, aim: Array) -> Array:
    """Efforts that move towards `aim` without overfishing, so that no stock collapses under the first guess."""
    fishery = task.fishery
    step = np.nan_to_num(task.level("max_effort_increase"), nan=1e9) * fishery.reference_effort
    effort = fishery.effort

    def control(year: int, biomass: Array) -> Array:
        nonlocal effort
        health = np.minimum(biomass / fishery.bmsy[year], 1)
        most = np.minimum(fishery.fmsy[year] * health, 0.5)
        effort = cut_to_rates(fishery, year, biomass, np.minimum(aim, effort + step[year]), most)
        return effort

    return project(fishery.expected, control, task.free_years).effort
