"""Interval arithmetic, and the ranges that a programme's rows leave its variables."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.functions import Array, Functions, Mask
from solvers.programme import Programme, Terms, sum_at

#: Stands for infinity, since zero times it is zero.
HUGE = 1e100
#: Every range and limit is widened by this much, which is far more than the rounding error of the arithmetic.
GIVE = 1e-9
_UNBOUNDED = 1e9


def finite(values: Any) -> Array:
    return np.minimum(np.maximum(values, -HUGE), HUGE)


@dataclass(frozen=True, eq=False)
class Interval:
    low: Array
    high: Array

    def __getitem__(self, places: Any) -> "Interval":
        return Interval(self.low[places], self.high[places])

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __mul__(self, other: "Interval") -> "Interval":
        return self._spanning(*(one * two for one in (self.low, self.high) for two in (other.low, other.high)))

    def scaled(self, factor: Array) -> "Interval":
        return self._spanning(factor * self.low, factor * self.high)

    def through(self, function: Functions) -> "Interval":
        turn = np.clip(function.turning_point, self.low, self.high)
        with np.errstate(over="ignore"):
            return self._spanning(*map(function.value, (self.low, self.high, turn)))

    @staticmethod
    def _spanning(*values: Array) -> "Interval":
        low = high = values[0]
        for value in values[1:]:
            low, high = np.minimum(low, value), np.maximum(high, value)
        return Interval(finite(low), finite(high))

    @property
    def is_empty(self) -> bool:
        return bool((self.low > self.high).any())


def term_ranges(terms: Terms, ranges: Interval) -> Interval:
    extended = Interval(np.append(ranges.low, 1.0), np.append(ranges.high, 1.0))
    first = extended[terms.first]
    if len(terms.curved):
        curved = first[terms.curved].through(terms.curves)
        first.low[terms.curved], first.high[terms.curved] = curved.low, curved.high
    if (terms.second < len(ranges.low)).any():
        first = first * extended[terms.second]
    return first.scaled(terms.coefficient)


def tightened(programme: Programme, rows: Mask, rounds: int, ranges: Interval | None = None) -> Interval:
    """Bound propagation: each linear term of these rows must fit in what the row's other terms leave it."""
    keep = np.append(rows, False)[programme.terms.row]
    terms, linear = programme.terms[keep], np.flatnonzero(programme.is_linear[keep])
    row, column, slope = terms.row[linear], terms.first[linear], terms.coefficient[linear]
    constant, is_equality = programme.constant[row], programme.is_equality[row]
    ranges = ranges or Interval(finite(programme.lower), finite(programme.upper))

    def others(ends: Array, if_unbounded: float) -> Array:
        unbounded = np.abs(ends) > _UNBOUNDED
        bounded = np.where(unbounded, 0, ends)
        total = sum_at(terms.row, bounded, programme.height)[row] - bounded[linear] + constant
        return np.where(sum_at(terms.row, unbounded, programme.height)[row] > unbounded[linear], if_unbounded, total)

    for _ in range(rounds):
        each = term_ranges(terms, ranges)
        most = (GIVE - others(each.low, -np.inf)) / slope
        least = np.where(is_equality, -GIVE - others(each.high, np.inf), -np.inf) / slope
        low, high = ranges.low.copy(), ranges.high.copy()
        np.maximum.at(low, column, np.where(slope > 0, least, most))
        np.minimum.at(high, column, np.where(slope > 0, most, least))
        moved = max((low - ranges.low).max(), (ranges.high - high).max())
        ranges = Interval(low, high)
        if moved < 1e-6 or ranges.is_empty:
            break
    return ranges
