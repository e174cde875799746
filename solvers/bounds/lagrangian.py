"""Brings the Lagrangian bound down, by refining the chains that leave most of the gap."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.bounds.budget import SEARCH_WORK, Budget, Stop
from solvers.bounds.chain import Chain
from solvers.bounds.decomposition import Decomposition
from solvers.bounds.dynamic_programming import Box, input_cells, reachable, sweep
from solvers.functions import Array, Indices
from solvers.local.search import search
from solvers.problem import Point, Problem

_FIRST_CELLS = 24
_GROWTH = 1.5
_MOST_CELLS_A_PASS = 6_000_000  # they take 24 bytes each
_MOST_WORK_A_PASS = 12_000_000
_LEAST_WORK_A_STAGE = 3000  # what the calls cost, however few the cells
_SAFETY = 1e-9


@dataclass(eq=False)
class _Part:
    """A chain, and how far its bound has been brought down."""

    chain: Chain
    value: float
    """At the point."""
    box: Box | None
    cells: int = _FIRST_CELLS
    inside: float = math.inf
    cut_away: float = -math.inf
    rates: Array | None = None
    idle_passes: int = 0

    @property
    def bound(self) -> float:
        return max(self.inside if self.box else -math.inf, self.cut_away)

    def work(self, cells: int) -> float:
        chain = self.chain
        each = (
            cells**2
            * input_cells(chain, cells)
            * (1 + (len(chain.basis.monomials) - 5) / 6 + len(chain.remainders) / 2)
        )
        linked = len(chain.links) * (len(chain.rewards) * 2 * cells**2 + len(chain.changes) * cells**3 / 8)
        return len(chain.rewards) * (each + _LEAST_WORK_A_STAGE) + linked

    def refine(self, allowance: float) -> bool:
        """One more pass. Says whether it gained so little that the cells had to be made finer."""
        assert self.box is not None
        excess, threshold = self.bound - self.value, self.value + allowance
        found = sweep(self.chain, self.box, self.cells, threshold)
        self.inside, self.box = min(self.inside, found.bound), found.box
        self.cut_away = max(self.cut_away, min(threshold, found.bound))
        left = (self.bound - self.value) / excess if excess > 0 else 1.0
        if left <= 0.6:
            return False
        self.rates = found.best_rates() if found.best_rates else self.rates
        finer = round(self.cells * _GROWTH)
        is_finest = self.work(finer) > _MOST_WORK_A_PASS or len(self.chain.rewards) * finer**2 > _MOST_CELLS_A_PASS
        self.idle_passes = self.idle_passes + 1 + 2 * is_finest if left > 0.9 else 0
        self.cells = self.cells if is_finest else finer
        return True


class Lagrangian:
    """The bound that one point's multipliers give."""

    def __init__(self, decomposition: Decomposition, point: Point) -> None:
        split = decomposition.split(point)
        self.constant = split.constant + _SAFETY
        self.parts = [
            _Part(chain, value, reachable(chain)) for chain, value in zip(split.chains, split.values, strict=True)
        ]

    @property
    def bound(self) -> float:
        bounds = [self.constant, *(part.bound for part in self.parts)]
        return -math.inf if -math.inf in bounds else sum(bounds)

    def open_parts(self) -> list[_Part]:
        """Those worth another pass: the ones that leave most of the gap for the fineness of their cells."""
        parts = [part for part in self.parts if part.box and part.idle_passes < 3]
        worst = max((part.bound - part.value for part in parts), default=0.0)
        if worst < (self.bound - self.constant - sum(part.value for part in self.parts)) / 10 / len(self.parts):
            return []
        promise = [(part.bound - part.value) / part.cells for part in parts]
        return [part for part, own in zip(parts, promise, strict=True) if own >= min(max(promise) / 3, max(promise))]

    def refine(self, enough: float, budget: Budget) -> bool:
        """A pass over each open part. Says whether any stalled. Every part gets its first pass, whatever it costs."""
        # What each chain may cut away above its value. Cutting away more is quicker, but leaves a wider gap.
        allowance = max(enough - self.constant - sum(part.value for part in self.parts), 0) / 10 / len(self.parts)
        stalled = False
        for part in self.open_parts():
            if self.bound <= enough or (budget.spent and part.inside < math.inf):
                break
            budget.work -= part.work(part.cells)
            stalled |= part.refine(allowance)
        return stalled

    def resume(self, earlier: "Lagrangian") -> None:
        """Keeps what was learnt with other multipliers. What a lone chain cut away holds no better point."""
        for part, old in zip(self.parts, earlier.parts, strict=True):
            part.cells = max(_FIRST_CELLS, round(old.cells / _GROWTH))
            if len(self.parts) == 1:
                part.box, part.cut_away = old.box, old.cut_away + earlier.constant - self.constant


def close_gap(
    problem: Problem, decomposition: Decomposition, left_out: Indices, point: Point, stop: Stop, budget: Budget
) -> tuple[Point, float]:
    """Refines the bound, and searches again from the chains' best paths whenever that gets hard."""
    pricing = _pricing_point(problem, left_out, point)
    lagrangian, bound = Lagrangian(decomposition, pricing), math.inf
    while True:
        enough = max(stop.enough(point), stop.enough(pricing))
        stalled = lagrangian.refine(enough, budget)
        bound = min(bound, lagrangian.bound)
        finished = bound <= enough or budget.spent or not lagrangian.open_parts()
        if bound > stop.enough(point) and (stalled or finished) and not budget.is_late:
            found = search(problem, [_controls(decomposition, point, lagrangian)])
            budget.work -= SEARCH_WORK * problem.programme.width
            if found.beats(point, margin=1e-7):
                point, pricing, earlier = found, _pricing_point(problem, left_out, found), lagrangian
                lagrangian = Lagrangian(decomposition, pricing)
                lagrangian.resume(earlier)
                finished = budget.spent
        if finished:
            return point, bound


def _pricing_point(problem: Problem, left_out: Indices, point: Point) -> Point:
    """Where binding rows are left out, the multipliers must come from the optimum without them."""
    if point.multipliers[left_out].max(initial=0) < 1e-8:
        return point
    return search(problem.without(left_out), [point.x[problem.controls]])


def _controls(decomposition: Decomposition, point: Point, lagrangian: Lagrangian) -> Array:
    """The controls whose rates come nearest to the chains' best paths."""
    layout = decomposition.layout
    wanted, mix = np.zeros(layout.rates.shape), np.zeros((len(layout.rates), len(layout.controls)))
    for index, (part, steering) in enumerate(zip(lagrangian.parts, decomposition.steering, strict=True)):
        mix[index, steering.controls] = steering.mix[0]
        wanted[index] = 0 if part.rates is None else part.rates - point.x[layout.rates[index]]
    return np.maximum(point.x[layout.controls] + np.linalg.lstsq(mix, wanted, rcond=1e-2)[0], 0).ravel()
