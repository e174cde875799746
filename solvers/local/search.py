"""The local search: sequential linear programming from each start, then Newton steps from the most promising."""

from collections.abc import Iterable, Sequence

import numpy as np

from solvers.functions import Array
from solvers.local.interior_point import interior_point
from solvers.local.sequential_lp import SequentialLP
from solvers.problem import Point, Problem

_ROUGH_GAIN = 2e-3
_ROUGH_STEPS = 8
_SURE_GAIN = 1e-10
_SURE_STEPS = 300
# From this many controls on, a few linear programmes take longer than all the Newton steps, so those go first.
_MANY_CONTROLS = 400


def search(problem: Problem, starts: Sequence[Array]) -> Point:
    """The best local optimum found from these controls. If it is not `feasible`, no feasible point was found."""
    if len(problem.controls) >= _MANY_CONTROLS:
        points = [problem.point(start) for start in starts]
        if found := interior_point(problem, points[0], cold=True):
            if not any(point.beats(found) for point in points):
                return found
            starts = [found.x[problem.controls], *starts]
    runs: list[SequentialLP] = []
    for start in starts:
        runs.append(SequentialLP(problem, start, runs[-1] if runs else None))
        runs[-1].run(_ROUGH_GAIN, _ROUGH_STEPS)
    penalty = max(run.penalty for run in runs)
    runs.sort(key=lambda run: -run.point.merit(penalty))
    point = _finish(problem, runs[0])
    if not point.feasible:
        point = find_feasible(problem, [run.point.x[problem.controls] for run in runs])
        if point.feasible:
            return _finish(problem, SequentialLP(problem, point.x[problem.controls]), fallback=point)
    return point


def follow(problem: Problem, near: Point) -> Point:
    """The local optimum near that of a problem that differs a little."""
    same_rows = len(near.multipliers) == problem.programme.height
    start = problem.point(near.x[problem.controls], near.multipliers if same_rows else None)
    found = interior_point(problem, start) if same_rows or len(problem.controls) >= _MANY_CONTROLS else None
    if found is not None and not start.beats(found):
        return found
    return _finish(problem, SequentialLP(problem, near.x[problem.controls]), fallback=start)


def find_feasible(problem: Problem, starts: Iterable[Array]) -> Point:
    """A feasible point, or else the one that breaks the rows least, with multipliers that weigh those in conflict."""
    aimless = problem.without_objective
    best: Point | None = None
    for start in (*starts, problem.programme.lower[problem.controls]):
        point = SequentialLP(aimless, start).into_limits(_SURE_STEPS // 5)
        if best is None or point.beats(best):
            best = point
        if best.feasible:
            break
    assert best is not None
    return problem.point(best.x[problem.controls], best.multipliers)


def _finish(problem: Problem, run: SequentialLP, fallback: Point | None = None) -> Point:
    best = fallback if fallback is not None and fallback.feasible else None
    for gain, steps in ((np.inf, 0), (_ROUGH_GAIN / 100, 5 * _ROUGH_STEPS), (_SURE_GAIN, _SURE_STEPS)):
        point = run.run(gain, steps)
        if point.beats(best, margin=-1e-12):
            best = point
        if run.shortfall > 1e-3:
            continue
        polished = interior_point(problem, point)
        if polished is not None and not (best is not None and best.beats(polished, margin=1e-8)):
            return polished
    assert best is not None
    return best
