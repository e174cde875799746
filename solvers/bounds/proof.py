"""Proves how good a point is, or that there is none, and improves the point on the way.

The bound falls back in steps: the Lagrangian relaxation into chains; then the linear relaxation, which takes any
programme but is weak on a long one; then none.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.bounds.branch_and_bound import BranchAndBound
from solvers.bounds.budget import Budget, Stop
from solvers.bounds.decomposition import Decomposition
from solvers.bounds.intervals import Interval, tightened
from solvers.bounds.lagrangian import Lagrangian, close_gap
from solvers.bounds.structure import Layout, NotSeparable
from solvers.problem import Point, Problem

_WORK = 50_000_000  # and so much more for each chain:
_WORK_A_CHAIN = 1_500_000
# Rows priced above this in all leave almost no room, and their prices can make a worse bound than leaving them out.
_DEAR = 1.0
# Past this many columns, branching gains nothing on the chains' bound.
_SMALL = 400
_NO_BOUND = 1e6


@dataclass(frozen=True, eq=False)
class Proof:
    point: Point
    """The best known at the end."""
    bound: float | None
    """No feasible point exceeds it. None if nothing was proved."""
    separable: bool
    """Whether all the rows fell apart into chains. If not, the bound is true but may be far from tight."""


def prove(problem: Problem, layout: Layout, point: Point, stop: Stop) -> Proof:
    """`point` must be feasible."""
    work, bound, is_small = _WORK + _WORK_A_CHAIN * len(layout.states), math.inf, problem.programme.width <= _SMALL
    if decomposition := _decomposed(problem, layout):
        attempts = [(decomposition.non_separable, 0.6 if is_small else 1.0)]
        if point.multipliers[decomposition.joint].sum() > _DEAR:
            attempts = [(decomposition.non_separable, attempts[0][1] - 0.2), (decomposition.joint, 0.2)]
        for left_out, share in attempts:
            if bound > stop.enough(point):
                point, own = close_gap(problem, decomposition, left_out, point, stop, Budget(stop, work, share))
                bound = min(bound, own)
    if bound > stop.enough(point) and (is_small or bound > _NO_BOUND):
        tree = BranchAndBound(problem, point, stop, Budget(stop, 3 * work, 0.4))
        bound, point = min(bound, tree.bound(_ranges(problem, layout))), tree.point or point
    separable = decomposition is not None and not len(decomposition.non_separable)
    # The point may be outside the limits by the search's tolerance, and so a hair above the bound.
    # More than a hair means that the limits are met only within that tolerance: then claim nothing.
    return Proof(point, max(bound, point.objective) if point.objective - 1e-6 < bound < _NO_BOUND else None, separable)


def disprove(problem: Problem, layout: Layout, nearest: Point, stop: Stop) -> bool:
    """Whether it is certain that no point is feasible. `nearest` is the point that `find_feasible` ended at.

    With no objective every feasible point scores zero, so a bound under zero leaves room for none.
    """
    aimless, work, enough = problem.without_objective, _WORK + _WORK_A_CHAIN * len(layout.states), -1e-7
    if decomposition := _decomposed(aimless, layout):
        lagrangian, budget = Lagrangian(decomposition, nearest), Budget(stop, work, 0.6)
        while lagrangian.bound > enough and lagrangian.open_parts() and not budget.spent:
            lagrangian.refine(enough, budget)
        if lagrangian.bound <= enough:
            return True
    return BranchAndBound(aimless, None, stop, Budget(stop, work, 0.4)).bound(_ranges(aimless, layout)) <= enough


def _decomposed(problem: Problem, layout: Layout) -> Decomposition | None:
    try:
        return Decomposition(problem, layout)
    except NotSeparable:
        return None


def _ranges(problem: Problem, layout: Layout) -> Interval:
    programme = problem.programme
    return tightened(programme, np.ones(programme.height, bool), 2 * layout.states.shape[1] + 10)
