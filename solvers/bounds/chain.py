"""A chain: an optimal control problem in one state and one rate, stage by stage."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solvers.bounds.intervals import GIVE
from solvers.bounds.mesh import Basis, Mesh, Remainder
from solvers.bounds.range_maxima import range_max
from solvers.functions import Array

_PIECES_A_SIDE = 2


@dataclass(frozen=True, eq=False)
class ChangeGain:
    """The gain from a change of rate between stages: concave and piecewise linear, and forbidden past its ends."""

    changes: Array
    gains: Array

    @classmethod
    def of_pieces(cls, start: float, gain: float, slopes: Array, lengths: Array) -> "ChangeGain":
        """From its left end and its pieces in any order. Far pieces are raised into line with nearer ones."""
        order = np.argsort(-slopes)
        order = order[lengths[order] > 0]
        slopes, lengths = slopes[order], lengths[order]
        peak = int((slopes > 0).sum())
        top, top_gain = start + lengths[:peak].sum(), gain + slopes[:peak] @ lengths[:peak]
        sides = []
        for side, sign in ((np.arange(peak)[::-1], -1), (np.arange(peak, len(slopes)), 1)):
            spans = sign * lengths[side[:_PIECES_A_SIDE]]
            spans[-1:] += sign * lengths[side[_PIECES_A_SIDE:]].sum()
            sides.append((top + np.cumsum(spans), top_gain + np.cumsum(spans * slopes[side[:_PIECES_A_SIDE]])))
        (left, left_gains), (right, right_gains) = sides
        return cls(np.r_[left[::-1], top, right], np.r_[left_gains[::-1], top_gain, right_gains])

    @cached_property
    def reversed(self) -> "ChangeGain":
        return ChangeGain(-self.changes[::-1], self.gains[::-1])

    @cached_property
    def _peak(self) -> int:
        return int(self.gains.argmax())

    def best(self, least: Any, most: Any) -> Array:
        """The largest gain from a change between `least` and `most`."""
        change = np.clip(self.changes[self._peak], least, most)
        allowed = (change >= self.changes[0] - GIVE) & (change <= self.changes[-1] + GIVE)
        return np.where(allowed, np.interp(change, self.changes, self.gains), -np.inf)

    def carry(self, values: Array, edges: Array, from_edges: Array) -> Array:
        """For each cell k of `from_edges`, the most over cells j of `edges` of  values[j] + best(cell j - cell k)."""
        result = np.full((len(from_edges) - 1, values.shape[1]), -np.inf)
        for slope, intercept, own, other, first, last in self._zones(edges, from_edges):
            reached = np.flatnonzero(first <= last)
            if len(reached):
                span = slice(reached[0], reached[-1] + 1)
                tilted = values + slope * own[:, None] if slope else values
                best = range_max(tilted, np.minimum(first[span], last[span]), last[span])
                best += np.where(first <= last, intercept - slope * other, -np.inf)[span, None]
                np.maximum(result[span], best, out=result[span])
        return result

    def _zones(self, edges: Array, from_edges: Array) -> Iterator[tuple[float, float, Array, Array, Any, Any]]:
        """Pairs of cells either span the peak, or are best at their nearest edges, on one straight piece."""
        changes, gains, peak = self.changes.tolist(), self.gains.tolist(), self._peak
        low, high, from_low, from_high = edges[:-1], edges[1:], from_edges[:-1], from_edges[1:]
        first = high.searchsorted(from_low + (changes[peak] - GIVE))
        yield 0.0, gains[peak], low, from_low, first, low.searchsorted(from_high + (changes[peak] + GIVE)) - 1
        for piece in range(len(changes) - 1):
            start, end = changes[piece], changes[piece + 1]
            if end > start:
                slope = (gains[piece + 1] - gains[piece]) / (end - start)
                own, other = (low, from_high) if piece >= peak else (high, from_low)
                first, last = own.searchsorted(other + (start - GIVE)), own.searchsorted(other + (end + GIVE)) - 1
                yield slope, gains[piece] - slope * start + GIVE * abs(slope), own, other, first, last


@dataclass(frozen=True, eq=False)
class Link:
    """A row that spans two stages:  before[stage] + after[stage] <= 0,  the second being of the next stage."""

    before: Array  # (stages, monomials), as is the next
    after: Array
    price: Array  # (stages,): what the rewards give for each unit of its slack, which a path has to hand back


@dataclass(frozen=True, eq=False)
class Chain:
    """Maximise the stages' rewards and the gains from changes. The rate is free while it has those, and then held."""

    basis: Basis
    rewards: Array  # (stages, monomials), as are the next two
    priced_rewards: Array
    """With the limits' priced slack added, so no less wherever the limits hold."""
    moves: Array
    """The next stage's state; nothing for the last."""
    remainders: list[Remainder]
    """Added to the rewards."""
    limits: Array  # (stages, any number, monomials): each at most zero
    links: list[Link]
    changes: list[ChangeGain]
    rate_before: float
    states: Array  # (stages, 2): least and most
    rates: Array  # (free stages, 2)

    def held(self) -> Any:
        """For each stage, the free stage whose rate it has."""
        return np.minimum(np.arange(len(self.rewards)), len(self.changes) - 1)

    def value(self, states: Array, rates: Array, inputs: Array) -> float:
        """Of the path at which the remainders are centred."""
        steps = np.diff(rates, prepend=self.rate_before)
        gains = sum(np.interp(step, own.changes, own.gains) for own, step in zip(self.changes, steps, strict=True))
        points = Mesh(self.basis, slice(None), states[:, None], rates[self.held(), None], inputs)
        return float(points.interpolant(self.priced_rewards).nodes.sum() + gains)
