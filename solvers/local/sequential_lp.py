"""Sequential linear programming on HiGHS: the search proper, which also finds its way into the limits."""

from dataclasses import replace

import highspy
import numpy as np
from scipy import sparse

from solvers import highs
from solvers.cancelling import stop_if_cancelled
from solvers.functions import Array
from solvers.problem import Point, Problem

FIRST_RADIUS = 0.25
FIRST_PENALTY = 3.0
LAST_PENALTY = 3e4


class SequentialLP:
    """Steps to the best point of the linearised programme in a trust region, if the true programme agrees.

    Inequalities may be broken at a price, the penalty, so every linear programme has a solution.
    """

    def __init__(self, problem: Problem, start: Array, after: "SequentialLP | None" = None) -> None:
        """Most of a first step's time goes on finding a basis, so one from a search on the same problem is a help."""
        self.problem = problem
        self.point = problem.point(start)
        self.radius = np.full(len(problem.controls), FIRST_RADIUS)
        self.penalty = FIRST_PENALTY
        self.shortfall = np.inf
        """By how much the last linear programme, too, broke the inequalities."""
        self._last_step = np.zeros(len(problem.controls))
        self._highs = highs.linear_solver()
        self._basis: highspy.HighsBasis | None = after._basis if after else None
        programme = problem.programme
        self._slacks = -sparse.eye_array(programme.height, format="csc")[:, ~programme.is_equality]

    def run(self, tolerance: float, most_steps: int) -> Point:
        """Steps until a step promises less than `tolerance`, raising the penalty while that leaves a limit broken."""
        for _ in range(most_steps):
            if self._step() > tolerance:
                continue
            if self.shortfall < 1e-9 or self.penalty >= LAST_PENALTY:
                break
            self.penalty *= 10
            self.radius = np.maximum(self.radius, FIRST_RADIUS / 8)
        return self.point

    def into_limits(self, most_steps: int) -> Point:
        """Steps until the point is feasible, or no step brings it nearer."""
        for _ in range(most_steps):
            if self.point.feasible or self._step() < 1e-4 * self.point.violations.sum():
                break
        return self.point

    def _step(self) -> float:
        """Tries one step, and returns the gain that was promised."""
        stop_if_cancelled()
        controls, here = self.problem.controls, self.point
        solved = self._solve_linearised()
        if solved is None:
            self.radius /= 2
            return np.inf if self.radius.max() > 1e-12 else 0.0
        step, gain, multipliers = solved
        promised = gain + self.penalty * (here.violations.sum() - self.shortfall)
        step = step[controls]
        trial = self.problem.point(here.x[controls] + step, multipliers)
        achieved = trial.merit(self.penalty) - here.merit(self.penalty)
        self.point = trial if achieved > 0 else replace(here, multipliers=multipliers)
        if achieved < 0.2 * promised:
            self.radius = np.minimum(self.radius, np.abs(step).max()) / (2 if achieved > 0 else 3)
        else:
            turned = step * self._last_step < 0
            pressing = ~turned & (np.abs(step) > 0.99 * self.radius) & (achieved > 0.6 * promised)
            self.radius = np.minimum(self.radius * np.where(turned, 0.5, np.where(pressing, 1.5, 1)), 2)
        if achieved > 0:
            self._last_step = step
        return promised

    def _solve_linearised(self) -> tuple[Array, float, Array] | None:
        """The step, its gain in the objective, and the multipliers."""
        programme, controls, x = self.problem.programme, self.problem.controls, self.point.x
        jacobian = programme.pattern.matrix(programme.slopes(x))
        gradient = jacobian[[-1]].toarray()[0]
        matrix = sparse.hstack([jacobian[:-1].tocsc(), self._slacks], format="csc")
        room = -programme.values(x)[:-1]
        lower, upper = programme.lower - x, programme.upper - x
        lower[controls] = np.maximum(lower[controls], -self.radius)
        upper[controls] = np.minimum(upper[controls], self.radius)
        slacks = self._slacks.shape[1]
        # Each control moves the objective by about 1/len(controls), too little for HiGHS's absolute tolerances.
        scale = len(controls)
        cost = scale * np.concatenate([gradient, np.full(slacks, -self.penalty)])
        columns = np.concatenate([lower, np.zeros(slacks)]), np.concatenate([upper, np.full(slacks, np.inf)])
        if not highs.load(self._highs, cost, matrix, columns, (np.where(programme.is_equality, room, -np.inf), room)):
            return None
        if self._basis is not None:
            self._highs.setBasis(self._basis)
        if highs.run(self._highs) != highs.OPTIMAL:
            self._basis = None
            return None
        self._basis, solution = self._highs.getBasis(), self._highs.getSolution()
        step, slack = np.split(np.array(solution.col_value), [programme.width])
        self.shortfall = float(slack.sum())
        return step, float(gradient @ step), np.array(solution.row_dual) / scale
