"""A linear relaxation of a programme over ranges of its variables, on HiGHS.

Each product and each function gets a column of its own, held between McCormick's planes, or between a chord and
tangents. Every bound is worked out again from HiGHS's duals, so that it does not rest on HiGHS's tolerances.
"""

import math

import numpy as np
from scipy import sparse

from solvers import highs
from solvers.bounds.intervals import GIVE, Interval, term_ranges
from solvers.functions import Array, Indices
from solvers.programme import Programme, Terms, sum_at

_TANGENTS = np.linspace(0, 1, 5)[:, None]
_STEEPEST = 1e5
_PRIMAL, _DUAL = 4, 1


class Relaxation:
    def __init__(self, programme: Programme) -> None:
        self.programme, width = programme, programme.width
        terms, nonlinear = programme.terms, np.flatnonzero(~programme.is_linear)
        own = terms[nonlinear]
        keys = [own.first, own.second, own.function.kind, own.function.parameter, own.function.shift]
        _, firsts, which = np.unique(keys, axis=1, return_index=True, return_inverse=True)
        own = own[firsts]
        self.monomials = Terms(np.arange(len(firsts)), np.ones(len(firsts)), own.first, own.second, own.function)
        self.arguments = np.setdiff1d([own.first, own.second], width)
        """The columns whose ranges make the relaxation loose."""
        columns = terms.first.copy()
        columns[nonlinear] = width + which
        self.width = width + len(firsts)
        self.rows = sparse.csr_array((terms.coefficient, (terms.row, columns)), (programme.height + 1, self.width))
        self.objective = self.rows[[-1]].toarray()[0]
        self.x = np.zeros(self.width)
        """The last optimum."""
        self.work = 0.0
        """Simplex iterations times rows, so far."""
        self._highs, self._basis = highs.linear_solver(presolve="off"), None

    def load(self, ranges: Interval, near: Array) -> bool:
        """Over these ranges, with a tangent at each of the points `near`. Says whether that can be solved."""
        programme, spans = self.programme, term_ranges(self.monomials, ranges)
        self.ranges = Interval(np.append(ranges.low, spans.low - GIVE), np.append(ranges.high, spans.high + GIVE))
        envelopes, room = self._envelopes(ranges, near)
        self._matrix = sparse.vstack([self.rows, envelopes], format="csr")
        self._transposed = self._matrix.T
        most = np.concatenate([-programme.constant[:-1], [np.inf], room])
        is_equality = np.append(programme.is_equality, np.zeros(len(room) + 1, bool))
        self._sides = Interval(np.where(is_equality, most, -np.inf), most + GIVE * ~is_equality)
        self._cost = np.zeros(self.width)
        columns, rows = (self.ranges.low, self.ranges.high), (self._sides.low, self._sides.high)
        if not highs.load(self._highs, self._cost, self._matrix, columns, rows):
            return False
        if self._basis is not None:
            self._highs.setBasis(self._basis)
        return True

    def _envelopes(self, ranges: Interval, near: Array) -> tuple[sparse.csr_array, Array]:
        """Rows  sign (w - a x - b y) <= room  for each monomial w of x and y."""
        monomials, width = self.monomials, self.programme.width
        parts: list[tuple[Terms, Array, Array, Array, Array]] = []
        products = monomials[monomials.second < width]
        x, y = ranges[products.first], ranges[products.second]
        for side, at_x, at_y in ((-1, x.low, y.low), (-1, x.high, y.high), (1, x.low, y.high), (1, x.high, y.low)):
            parts.append((products, np.full(len(at_x), side), at_y, at_x, -at_x * at_y))
        curved, curves = monomials[monomials.curved], monomials.curves
        low, high = np.maximum(ranges.low[curved.first], curves.least_argument), ranges.high[curved.first]
        sign = np.where(curves.is_convex, 1.0, -1.0)
        with np.errstate(all="ignore"):
            is_wide = high - low > 1e-7
            chord = np.where(is_wide, (curves.value(high) - curves.value(low)) / (high - low), np.inf)
            parts.append((curved, sign, chord, 0 * low, curves.value(low) - chord * low))
            for at in (*(low + _TANGENTS * (high - low)), *near[:, curved.first].clip(low, high)):
                parts.append((curved, -sign, curves.slope(at), 0 * low, curves.value(at) - curves.slope(at) * at))
        columns = np.hstack([[width + own.row, own.first, np.minimum(own.second, width - 1)] for own, *_ in parts]).T
        sign, a, b, constant = np.hstack([part[1:] for part in parts])
        # A row that would be ill-scaled is emptied, not removed, so that the basis still fits.
        sound = np.maximum(np.abs(a), np.abs(b)) < _STEEPEST
        entries = np.where(sound, [sign, -sign * a, -sign * b], 0).T
        rows = np.repeat(np.arange(len(sign)), 3)
        matrix = sparse.csr_array((entries.ravel(), (rows, columns.ravel())), (len(sign), self.width))
        return matrix, np.where(sound, sign * constant, 1.0)

    def bound(self) -> float:
        """On the objective; minus infinity if no point is feasible."""
        self._highs.setOptionValue("simplex_strategy", _DUAL)
        # Each column moves the objective too little for HiGHS's absolute tolerances.
        bound = self._maximise(self.objective * 100) / 100 + self.programme.constant[-1]
        self._basis = self._highs.getBasis() if math.isfinite(bound) else self._basis
        return bound

    def tightened(self, least_objective: float) -> Interval:
        """The ranges of the points that score at least so much: each argument is minimised and maximised in turn."""
        height, ranges = self.programme.height, self.ranges
        self._sides.low[height] = least_objective - self.programme.constant[-1]
        self._highs.changeRowBounds(height, self._sides.low[height], np.inf)
        self._highs.setOptionValue("simplex_strategy", _PRIMAL)
        # An end that some optimum comes near can hardly move.
        slight = 0.01 * (ranges.high - ranges.low) + 1e-6
        reached = Interval(self.x.copy(), self.x.copy())
        for sign, ends, seen in ((1, ranges.high, reached.high), (-1, ranges.low, reached.low)):
            for column in self.arguments.tolist():
                if sign * (ends[column] - seen[column]) > slight[column]:
                    cost = np.zeros(self.width)
                    cost[column] = sign
                    if math.isfinite(most := self._maximise(cost)):
                        ends[column] = sign * min(most + GIVE, sign * ends[column])
                        np.minimum(reached.low, self.x, out=reached.low)
                        np.maximum(reached.high, self.x, out=reached.high)
        return ranges[: self.programme.width]

    def misfits(self) -> Array:
        """By column: how much the last optimum gained from the looseness of the monomials that the column is in."""
        monomials, width = self.monomials, self.programme.width
        worth = np.abs(self.objective * 100 - self.rows.T @ self._duals[: self.programme.height + 1])[width:]
        misfit = (worth + 1e-6) * np.abs(self.x[width:] - monomials.values(np.append(self.x[:width], 1.0)))
        return (sum_at(monomials.first, misfit, width + 1) + sum_at(monomials.second, misfit, width + 1))[:-1]

    def _maximise(self, cost: Array) -> float:
        changed: Indices = np.flatnonzero(cost != self._cost)
        self._highs.changeColsCost(len(changed), changed.astype(np.int32), cost[changed])
        self._cost, status = cost, highs.run(self._highs)
        self.work += (highs.iterations(self._highs) + 10) * (self._matrix.shape[0] + 300)
        if status == highs.INFEASIBLE:
            _, exists, ray = self._highs.getDualRay()
            ray = ray / (np.abs(ray).max() or 1)
            return (
                -math.inf if exists and min(self._dual_bound(0 * cost, s * ray) for s in (1, -1)) < -GIVE else math.inf
            )
        if status != highs.OPTIMAL:
            return math.inf
        solution = self._highs.getSolution()
        self.x, self._duals = np.array(solution.col_value), np.array(solution.row_dual)
        return self._dual_bound(cost, self._duals)

    def _dual_bound(self, cost: Array, duals: Array) -> float:
        """For any duals y,  cost x = y A x + (cost - y A) x,  and each part is at most what its ranges allow."""
        sides = np.where(duals > 0, self._sides.high, self._sides.low)
        duals, sides = np.where(np.isfinite(sides), [duals, sides], 0)
        reduced = cost - self._transposed @ duals
        return float(duals @ sides + np.maximum(reduced * self.ranges.low, reduced * self.ranges.high).sum())
