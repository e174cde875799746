"""A primal-dual interior-point method: Newton steps towards a local optimum.

Linear steps close in on a curved optimum slowly. These converge in a few steps, but nothing guarantees that they do:
the caller checks the point and goes back to linear steps if it is no good.
"""

from collections.abc import Callable

import numpy as np
import qdldl
from scipy import sparse

from solvers.cancelling import stop_if_cancelled
from solvers.functions import Array
from solvers.problem import Point, Problem
from solvers.programme import Pattern, Programme, sum_at

MOST_STEPS = 80
WARM_BARRIER, COLD_BARRIER = 1e-3, 0.1
LAST_BARRIER = 1e-11
# Limits that pin a variable from both sides leave no interior, so each gives this much.
_GIVE = 1e-10
# Near the root of the rounding error. Less lets the factors, which are not pivoted, blow up; more spoils the steps.
_REGULARISATION = 1e-8
_SHORT_ROW = 4
_COLD_SLACK = 0.05  # less jams the first steps against limits that do not bind in the end


class _System:
    """The Newton equations. Short inequalities and bounds are folded into the Hessian; other rows stay rows."""

    def __init__(self, programme: Programme) -> None:
        self.programme, pattern, width = programme, programme.pattern, programme.width
        lengths = np.diff(pattern.starts)
        self.folded = np.append(~programme.is_equality & (lengths[:-1] <= _SHORT_ROW), False)
        self.kept = np.flatnonzero(~self.folded[:-1])
        entries = np.flatnonzero(self.folded[pattern.major])
        counts = lengths[pattern.major[entries]]
        left = np.repeat(entries, counts)
        right = pattern.starts[pattern.major[left]] + np.arange(len(left)) - np.repeat(counts.cumsum() - counts, counts)
        self.left, self.right = left[left <= right], right[left <= right]
        self.bordering = np.flatnonzero(~self.folded[pattern.major] & (pattern.major < programme.height))
        border_rows = width + np.searchsorted(self.kept, pattern.major[self.bordering])
        size = width + len(self.kept)
        down, across = programme.hessian_places
        down = np.concatenate([down, pattern.minor[self.left], pattern.minor[self.bordering], np.arange(size)])
        across = np.concatenate([across, pattern.minor[self.right], border_rows, np.arange(size)])
        self.pattern = Pattern(across, down, (size, size))
        self.diagonal = self.pattern.slot[-size:]
        self.signs = np.where(np.arange(size) < width, 1.0, -1.0)
        self.upper = sparse.csc_matrix((np.zeros(len(self.pattern.minor)), self.pattern.indices, self.pattern.starts))
        """The upper triangle."""
        self.factors: qdldl.Solver | None = None
        self.convexity = 0.0

    def factorise(self, hessian: Array, slopes: Array, stiffness: Array, own: Array) -> Callable[[Array], Array]:
        """`stiffness` is multiplier over slack for each row (infinite for an equality), `own` that of the bounds."""
        width, upper = self.programme.width, self.upper
        folded = stiffness[self.programme.pattern.major[self.left]] * slopes[self.left] * slopes[self.right]
        entries = np.concatenate([hessian, folded, slopes[self.bordering], own, -1 / stiffness[self.kept]])
        exact = self.pattern.sum(entries)
        added = self.convexity / 3 if self.convexity > 1e-7 else 0.0
        while added < 1e8:
            upper.data[:] = exact
            upper.data[self.diagonal] += _REGULARISATION * self.signs
            upper.data[self.diagonal[:width]] += added
            if (factors := self._uphill_factors()) is not None:
                break
            added = max(6 * added, 1e-4)
        else:
            raise FloatingPointError
        self.convexity = added
        upper.data[self.diagonal[width:]] += _REGULARISATION
        lower, diagonal = upper.T, upper.data[self.diagonal]

        def solve(right: Array) -> Array:
            first = factors.solve(right)
            return first + factors.solve(right - upper @ first - lower @ first + diagonal * first)

        return solve

    def _uphill_factors(self) -> qdldl.Solver | None:
        """L D L', if D has one negative entry for each row: with that inertia the step leads uphill."""
        try:
            if self.factors is None:
                self.factors = qdldl.Solver(self.upper, upper=True)
            else:
                self.factors.update(self.upper, upper=True)
        except (RuntimeError, ValueError):  # a pivot of zero
            return None
        pivots = self.factors.factors()[1]
        return self.factors if (pivots < 0).sum() == len(self.kept) and pivots.all() else None


def _longest_step(values: Array, steps: Array) -> float:
    """The largest multiple of `steps`, up to 1, that keeps `values` from going below zero."""
    return 1 / max(1.0, float((-steps / values).max(initial=0)))


class _Iterate:
    """Minimises minus the objective. Inequalities, the bounds last, have slacks and positive multipliers."""

    def __init__(self, problem: Problem, start: Point, cold: bool) -> None:
        self.programme = programme = problem.programme
        barrier = COLD_BARRIER if cold else WARM_BARRIER
        self.most_barrier = max(barrier, 10 * WARM_BARRIER)
        self.system = _System(programme)
        self.scale = len(problem.controls)
        self.rows = np.flatnonzero(~programme.is_equality)
        self.x = start.x.copy()
        arguments, curves = programme.terms.first[programme.terms.curved], programme.terms.curves
        edge = np.full(programme.width, -np.inf)
        np.maximum.at(edge, arguments, curves.least_argument)
        # A state that is curved stays off its lower bound by the length of the steps, and needs no barrier there.
        self.damped = np.setdiff1d(arguments, problem.controls)
        self.floor = np.maximum(edge, programme.lower)[self.damped]
        # A control that starts inside its bound stays inside, where its function is defined.
        inside = problem.controls[edge[problem.controls] >= programme.lower[problem.controls]]
        self.x[inside] = np.maximum(self.x[inside], edge[inside] + (_COLD_SLACK if cold else np.sqrt(barrier)))
        below = np.setdiff1d(np.flatnonzero(np.isfinite(programme.lower)), self.damped)
        above = np.flatnonzero(np.isfinite(programme.upper))
        self.bounded = np.concatenate([below, above])
        self.side = np.concatenate([-np.ones(len(below)), np.ones(len(above))])
        self.bound = np.concatenate([programme.lower[below], programme.upper[above]])
        self.multipliers = start.multipliers * self.scale
        known = np.concatenate([self.multipliers[self.rows], np.zeros(len(self.bounded))])
        room = -self._inequalities(programme.values(self.x))
        least = np.maximum(-room, _COLD_SLACK) if cold else barrier / np.maximum(known, np.sqrt(barrier))
        self.slack = np.maximum(room, least)
        self.dual = barrier / self.slack
        self.error = np.inf

    def _inequalities(self, values: Array) -> Array:
        return np.concatenate([values[self.rows], self.side * (self.x[self.bounded] - self.bound)]) - _GIVE

    def _by_column(self, of_bounds: Array) -> Array:
        return sum_at(self.bounded, of_bounds, self.programme.width)

    def advance(self) -> bool:
        """Takes one predictor-corrector step, unless it has converged. Says whether it has."""
        stop_if_cancelled()
        programme, system, count = self.programme, self.system, len(self.rows)
        pattern, slack, dual = programme.pattern, self.slack, self.dual
        self.multipliers[self.rows] = dual[:count]
        weights = np.append(self.multipliers, -self.scale)
        values, slopes = programme.values(self.x), programme.slopes(self.x)

        def transposed(by_row: Array) -> Array:
            return sum_at(pattern.minor, slopes * by_row[pattern.major], programme.width)

        gradient = transposed(weights) + self._by_column(self.side * dual[count:])
        excess = self._inequalities(values) + slack
        barrier = float(slack @ dual) / len(slack)
        infeasibility = max(np.abs(values[:-1][programme.is_equality]).max(initial=0), np.abs(excess).max())
        steepness = np.abs(gradient).max() / max(1.0, np.abs(weights[:-1]).max() / 100)
        self.error = max(infeasibility, steepness, barrier)
        if infeasibility < 1e-10 and steepness < 1e-7 and barrier < 2 * LAST_BARRIER:
            return True

        ratio = dual / slack
        stiffness = np.full(programme.height, np.inf)
        stiffness[self.rows] = ratio[:count]
        solve = system.factorise(
            programme.curvatures(self.x, weights), slopes, stiffness, self._by_column(ratio[count:])
        )

        def direction(target: Array | float) -> tuple[Array, Array, Array, Array]:
            """Newton's step towards slack * dual = target."""
            offset = excess + target / dual - slack
            by_row = values.copy()
            by_row[self.rows] = offset[:count]
            pushed = np.where(system.folded, by_row * np.append(np.where(system.folded[:-1], stiffness, 0), 0), 0)
            top = gradient + transposed(pushed) + self._by_column(self.side * (ratio * offset)[count:])
            solution = solve(-np.concatenate([top, by_row[system.kept]]))
            step, change = solution[: programme.width], np.zeros(programme.height)
            change[system.kept] = solution[programme.width :]
            moved = sum_at(pattern.major, slopes * step[pattern.minor], programme.height + 1)
            slack_step = -excess - np.concatenate([moved[self.rows], self.side * step[self.bounded]])
            return step, change, slack_step, target / slack - dual - ratio * slack_step

        _, _, slack_step, dual_step = direction(0.0)
        primal_length, dual_length = _longest_step(slack, slack_step), _longest_step(dual, dual_step)
        reachable = (slack + primal_length * slack_step) @ (dual + dual_length * dual_step) / len(slack)
        # Letting the barrier fall far ahead of the other errors strands the point against the wrong bounds.
        aim = max(barrier * (reachable / barrier) ** 2, min(barrier, 1e-2 * max(infeasibility, steepness) ** 1.5))
        aim = min(max(aim, LAST_BARRIER), self.most_barrier)
        step, change, slack_step, dual_step = direction(aim - primal_length * dual_length * slack_step * dual_step)

        margin = max(0.99, 1 - 10 * aim)
        primal_length = min(
            _longest_step(margin * slack, slack_step),
            _longest_step(0.9 * self.x[self.damped] - 0.9 * self.floor, step[self.damped]),
            0.3 / max(np.abs(step[self.damped]).max(initial=0), 1e-9),
        )
        self.x += primal_length * step
        self.slack = slack + primal_length * slack_step
        self.multipliers += primal_length * change
        self.dual = np.maximum(dual + _longest_step(margin * dual, dual_step) * dual_step, 1e-4 * aim / self.slack)
        return False


def interior_point(problem: Problem, start: Point, *, cold: bool = False) -> Point | None:
    """The local optimum near `start`, or None if the steps do not settle on a feasible point.

    A `cold` start may be far from any, and is soon forgotten: the barrier first draws it to the middle of the limits.
    """
    iterate = _Iterate(problem, start, cold)
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            any(iterate.advance() or iterate.error > 1e8 for _ in range(MOST_STEPS))
    except FloatingPointError:
        return None
    point = problem.point(iterate.x[problem.controls], iterate.multipliers / iterate.scale)
    return point if iterate.error < 1e-6 and point.feasible else None
