"""The Pareto frontier: the plans that no other beats on every axis.

Each is found by pushing out from a reference point as far as the limits allow, on all axes at once (Pascoletti and
Serafini). Unlike a weighted sum, that also finds the parts of a frontier that are not convex. The next reference
points are the middles of the widest gaps between the plans found so far.
"""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np
import pyomo.core as pyo

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.formulation import formulate
from planner.optimise.model.score import yearly_means, yearly_total
from planner.optimise.model.task import Task
from planner.optimise.solve.starts import starts
from planner.workers import Progress, run_all
from reports.plan.results import Axis, Placement
from solvers.local.search import follow, search
from solvers.problem import Point, Problem

# A little weight on every axis, so that none is left lower than it need be.
_TIE_BREAK = 1e-3
_SAME = 1e-6
_FAR = 1e3


@dataclass(frozen=True, eq=False)
class Aim:
    """Go as far as possible from `reference` along `direction`, both in multiples of the axes' sizes.

    An axis with no direction is only kept up to its reference, and one with a reference of NaN is free.
    """

    task: Task
    axes: Sequence[Axis]
    reference: Array
    direction: Array
    near: Point | None = None
    also_from: tuple[Array, ...] = ()


@dataclass(frozen=True, eq=False)
class Found:
    point: Point
    path: Path
    position: Array
    """Its yearly means, in multiples of the axes' sizes."""


def axis_sizes(task: Task, axes: Sequence[Axis]) -> Array:
    points = task.points
    sizes = {
        "catch": points.msy.catch,
        "profit": points.mey.operating_profit if points.mey else points.msy.revenue or 1.0,
        "jobs": (points.be or points.msy).jobs or 1.0,
        "biomass": task.fishery.carrying_capacity[0].sum(),
    }
    return np.array([sizes[axis] for axis in axes])


def position(task: Task, axes: Sequence[Axis], path: Path) -> Array:
    means = yearly_means(task.goal, path)
    return np.array([means[axis] for axis in axes]) / axis_sizes(task, axes)


@lru_cache(maxsize=1)
def _from_origin(task: Task, axes: tuple[Axis, ...], direction: tuple[float | None, ...]) -> CompiledProblem:
    """Maximise advance - stability m,  subject to  mean[k] >= advance direction[k]  on each axis that is not free."""
    goal, sizes = task.goal, axis_sizes(task, axes)
    slight = dict(zip(axes, _TIE_BREAK / sizes, strict=True))
    tie_break = {"landings": slight["catch"], "profit": slight.get("profit", 0), "jobs": slight["jobs"]}
    task = replace(task, goal=replace(goal, **tie_break, depletion=_TIE_BREAK * ("biomass" in axes)))
    model, weights = formulate(task), goal.year_weights(task.fishery.years)
    model.pyomo.advance = advance = pyo.Var(bounds=(-_FAR, _FAR))
    model.pyomo.score.expr += advance
    shortfall = np.zeros((1, len(axes)), object)
    for k, step in enumerate(direction):
        if step is not None:
            short = -(weights * yearly_total(model, axes[k])).sum() / float(sizes[k])
            shortfall[0, k] = advance + short / step if step else short
    model.add("reach", shortfall)
    return CompiledProblem(task, model)


def _compile(aim: Aim) -> tuple[CompiledProblem, Problem]:
    """Most aims differ only in their reference, which moves the rows' constants, so they share one model."""
    direction = aim.direction / aim.direction[aim.direction > 0].mean()
    steps = tuple(
        None if free else step for step, free in zip(direction.tolist(), np.isnan(aim.reference), strict=True)
    )
    compiled = _from_origin(aim.task, tuple(aim.axes), steps)
    reach, constant = compiled.programme.rows["reach"], compiled.programme.constant.copy()
    for (k, _), row in reach.items():
        constant[row] += aim.reference[k] / (direction[k] or 1)
    return compiled, replace(compiled.problem, programme=replace(compiled.programme, constant=constant))


def pursue(aim: Aim) -> Found | None:
    compiled, problem = _compile(aim)
    point = follow(problem, aim.near) if aim.near else search(problem, starts(compiled, *aim.also_from))
    if not point.feasible:
        return None
    path = compiled.path(point)
    return Found(point, path, position(aim.task, aim.axes, path))


def trace(task: Task, axes: Sequence[Axis], count: int, pool: Executor, progress: Progress | None) -> list[Found]:
    """Up to `count` plans, by rising jobs: fewer where the axes hardly conflict, and none if no plan is feasible."""
    ends = [Aim(task, axes, np.where(own, 0.0, np.nan), own) for own in np.eye(len(axes))]
    corners = [found for found in run_all(pool, pursue, ends, "Frontier: its ends", progress) if found]
    if not corners:
        return []
    spread = np.ptp([corner.position for corner in corners], axis=0)
    scale = np.maximum(spread, max(spread.max() / 100, _SAME))
    front: list[Found] = []
    for corner in corners:
        front = _with(front, corner, scale, 1e-3)
    tried: set[tuple[Found, Found]] = set()
    while len(front) < count and len(tried) < 2 * count:
        gaps = [gap for gap in _gaps(front, scale) if gap[1] not in tried and gap[0] > 1e-3]
        # The batches do not depend on the number of workers, so neither do the plans.
        batch = [gap for gap in gaps if gap[0] > 0.7 * gaps[0][0]][: count - len(front)]
        if not batch:
            break
        tried.update(pair for _, pair in batch)
        aims = [_between(task, axes, *pair, scale) for _, pair in batch]
        for (width, _), found in zip(batch, run_all(pool, pursue, aims), strict=True):
            front = _with(front, found, scale, min(width / 4, 1 / count)) if found else front
            if progress:
                progress("Frontier", len(front), count)
    return sorted(front[:count], key=lambda found: found.position[axes.index("jobs")])


def _between(task: Task, axes: Sequence[Axis], one: Found, other: Found, scale: Array) -> Aim:
    near = replace(one.point, x=(one.point.x + other.point.x) / 2)
    return Aim(task, axes, (one.position + other.position) / 2, scale, near)


def _gaps(front: Sequence[Found], scale: Array) -> list[tuple[float, tuple[Found, Found]]]:
    """Pairs of plans with no other between them, the furthest apart first."""
    places = np.array([found.position for found in front]) / scale
    gaps = []
    for i, j in combinations(range(len(front)), 2):
        width = float(np.linalg.norm(places[i] - places[j]))
        if np.linalg.norm(places - (places[i] + places[j]) / 2, axis=1).min() > 0.45 * width:
            gaps.append((width, (front[i], front[j])))
    return sorted(gaps, key=lambda gap: -gap[0])


def _with(front: list[Found], new: Found, scale: Array, apart: float) -> list[Found]:
    """The front with a new plan, unless it is beaten or adds nothing; and without those that it beats."""
    kept = [old for old in front if not (new.position >= old.position - _SAME).all()]
    for old in kept:
        if (old.position >= new.position - _SAME).all() or np.linalg.norm(
            (old.position - new.position) / scale
        ) < apart:
            return front
    return [*kept, new]


def place(
    task: Task, axes: Sequence[Axis], fixed: Mapping[str, tuple[Path, bool]], pool: Executor, progress: Progress | None
) -> Iterator[tuple[str, Placement]]:
    """For each fixed policy's path, and whether it keeps the limits: the most profit, or else catch, at no loss."""
    axis: Axis = "profit" if "profit" in axes else "catch"
    sizes, raised = axis_sizes(task, axes), axes.index(axis)
    aims = [
        Aim(task, axes, position(task, axes, path), np.eye(len(axes))[raised], also_from=(path.effort,))
        for path, _ in fixed.values()
    ]
    founds = run_all(pool, pursue, aims, "Frontier: the fixed policies", progress)
    for (name, (_, complies)), aim, found in zip(fixed.items(), aims, founds, strict=True):
        means = dict(zip(axes, (aim.reference * sizes).tolist(), strict=True))
        reached = [float(found.position[raised] * sizes[raised])] if found else []
        best = max(reached + [means[axis]] * complies, default=None)
        gain = (best - means[axis]) / abs(means[axis]) if best is not None and means[axis] else None
        yield name, Placement(means, axis, best, gain)
