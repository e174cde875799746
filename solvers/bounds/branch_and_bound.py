"""Spatial branch and bound on the linear relaxation, for the gap that the chains leave.

It needs no structure, but only small problems repay it.
"""

import heapq
import math
from itertools import count

import numpy as np

from solvers.bounds.budget import SEARCH_WORK, Budget, Stop
from solvers.bounds.intervals import Interval, tightened
from solvers.bounds.relaxation import Relaxation
from solvers.local.search import search
from solvers.problem import Point, Problem

# What the simplex method does in the time of one cell of dynamic programming.
_LP_WORK = 2.5
# Tightening goes on while a round takes off this share of what is left.
_WORTH_A_ROUND = 0.1


class BranchAndBound:
    """With no `point`, the aim is to show that there is none."""

    def __init__(self, problem: Problem, point: Point | None, stop: Stop, budget: Budget) -> None:
        self.problem, self.point, self.stop, self.budget = problem, point, stop, budget
        self.relaxation = Relaxation(problem.programme)
        self.cut_away = -math.inf
        self._nodes = 0

    @property
    def target(self) -> float:
        return self.stop.enough(self.point, 0.9) if self.point else -1.0

    def bound(self, ranges: Interval) -> float:
        order, width = count(), self.problem.programme.width
        sizes, queue = None, [(-math.inf, 0, ranges)]
        while queue and (sizes is None or (-queue[0][0] > self.target and not self.budget.spent)):
            inherited, _, ranges = heapq.heappop(queue)
            bound, ranges = self._settle(ranges, -inherited)
            spans = ranges.high - ranges.low
            sizes = spans + 1e-9 if sizes is None else sizes
            if bound <= self.target or math.isinf(bound):
                self.cut_away = max(self.cut_away, bound)
                continue
            self._improve()
            column = int((self.relaxation.misfits() * spans / sizes).argmax())
            middle = (
                ranges.low[column]
                + ranges.high[column]
                + self.relaxation.x[column].clip(ranges.low[column], ranges.high[column])
            ) / 3
            is_cut = np.arange(width) == column
            for half in (
                Interval(ranges.low, np.where(is_cut, middle, ranges.high)),
                Interval(np.where(is_cut, middle, ranges.low), ranges.high),
            ):
                heapq.heappush(queue, (-bound, next(order), half))
        return max(self.cut_away, -queue[0][0] if queue else -math.inf)

    def _settle(self, ranges: Interval, bound: float) -> tuple[float, Interval]:
        """The bound on a node, and its ranges, tightened for as long as that pays."""
        relaxation, programme = self.relaxation, self.problem.programme
        size = earlier = math.inf
        while True:
            ranges = tightened(programme, np.ones(programme.height, bool), 5, ranges)
            if ranges.is_empty:
                return -math.inf, ranges
            last = relaxation.x[: programme.width]
            if relaxation.load(ranges, np.array([self.point.x if self.point else last, last])):
                bound = min(bound, relaxation.bound())
            self.budget.work -= relaxation.work / _LP_WORK
            relaxation.work, before = 0, size
            size = float((ranges.high - ranges.low)[relaxation.arguments].sum())
            is_slow = size > (1 - _WORTH_A_ROUND) * before
            is_slow = is_slow and bound - self.target > (1 - _WORTH_A_ROUND) * (earlier - self.target)
            if bound <= self.target or math.isinf(bound) or is_slow or not self._can_afford_a_round():
                return bound, ranges
            self.cut_away, earlier = max(self.cut_away, self.target), bound
            ranges = relaxation.tightened(self.target)

    def _can_afford_a_round(self) -> bool:
        return self.budget.allows(len(self.relaxation.arguments) * self.relaxation.width * 500 / _LP_WORK)

    def _improve(self) -> None:
        """Searches from the relaxation's optimum, ever more rarely."""
        self._nodes += 1
        if self.point and not self._nodes & (self._nodes - 1) and not self.budget.spent:
            found = search(self.problem, [self.relaxation.x[self.problem.controls]])
            self.budget.work -= SEARCH_WORK * self.problem.programme.width
            self.point = found if found.beats(self.point, margin=1e-7) else self.point
