"""Bounds on the functions of a chain's stages, over each cell of a mesh.

A function is worked out exactly at the cells' corners, together with a bound on how far it strays, inside a cell, from
the multilinear interpolation of those values. That bound falls with the square of the cells' size.
Arrays have the axes (stage, input, rate, state), each of length one where the function does not depend on it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

import numpy as np

from solvers.bounds.intervals import HUGE, Interval, finite
from solvers.functions import IDENTITY, SQUARE, Array, Functions

#: The variables of a stage. Those that are defined by these follow.
ONE, STATE, RATE, INPUT, FIRST_DEFINED = range(5)
_LOOSE = 0.05


def over_corners(pick: np.ufunc, nodes: Array, skip: int = 0) -> Array:
    """For each cell, the largest or least value at its corners."""
    if nodes.shape[-3] > 1 and skip != -3:
        nodes = pick(nodes[..., 1:, :, :], nodes[..., :-1, :, :])
    if nodes.shape[-2] > 1 and skip != -2:
        nodes = pick(nodes[..., 1:, :], nodes[..., :-1, :])
    if nodes.shape[-1] > 1 and skip != -1:
        nodes = pick(nodes[..., 1:], nodes[..., :-1])
    return nodes


def at_corners(cells: Array) -> Array:
    """For each node of the last axis, the larger value of the cells beside it."""
    padded = np.concatenate([cells[..., :1], cells, cells[..., -1:]], axis=-1)
    return np.maximum(padded[..., 1:], padded[..., :-1])


@dataclass(frozen=True, eq=False)
class Interpolant:
    nodes: Array
    error: Array | None = None
    """By cell; None where interpolation is exact."""

    def __add__(self, other: "Interpolant") -> "Interpolant":
        return Interpolant(self.nodes + other.nodes, _sum([self.error, other.error]))

    def scaled(self, factor: Array) -> "Interpolant":
        return Interpolant(factor * self.nodes, None if self.error is None else np.abs(factor) * self.error)

    def __mul__(self, other: "Interpolant") -> "Interpolant":
        """Two factors that both vary along an axis have a covariance: at most a quarter of their steps' product."""
        shared = [axis for axis in (-3, -2, -1) if self.nodes.shape[axis] > 1 < other.nodes.shape[axis]]
        errors: list[Array | None] = [self._step(axis) * other._step(axis) / 4 for axis in shared]
        if self.error is not None:
            errors.append(self.error * _sum([other._size, other.error]))
        if other.error is not None:
            errors.append(other.error * self._size)
        error = _sum(errors)
        return Interpolant(self.nodes * other.nodes, None if error is None else np.minimum(error, HUGE))

    def through(self, function: Functions) -> "Interpolant":
        """Interpolation errs by no more than the chord does over the cell's range."""
        low, high = self.corners.low, self.corners.high
        if self.error is None and function.kind == SQUARE:
            return Interpolant(function.value(self.nodes), (high - low) ** 2 / 4)
        with np.errstate(over="ignore", invalid="ignore"):
            if self.error is None:  # a convex function sags by at most twice what it does in the middle
                error = np.abs(function.value(low) + function.value(high) - 2 * function.value((low + high) / 2))
            else:
                left, right = function.slope(low - self.error), function.slope(high + self.error)
                error = (high - low) * np.abs(right - left) / 4 + self.error * np.maximum(np.abs(left), np.abs(right))
            outside = (low if self.error is None else low - self.error) < function.least_argument
            return Interpolant(finite(function.value(self.nodes)), np.where(outside, HUGE, np.fmin(error, HUGE)))

    @cached_property
    def corners(self) -> Interval:
        return Interval(over_corners(np.minimum, self.nodes), over_corners(np.maximum, self.nodes))

    @cached_property
    def _size(self) -> Array:
        return over_corners(np.maximum, np.abs(self.nodes))

    def _step(self, axis: int) -> Array:
        return over_corners(np.maximum, np.abs(np.diff(self.nodes, axis=axis)), skip=axis)


def _sum(parts: Sequence[Array | None]) -> Any:
    given = [part for part in parts if part is not None]
    return sum(given[1:], given[0]) if given else None


@dataclass(frozen=True, eq=False)
class Envelope:
    """The least and the most of a linear function of the controls, for each value of the rate that they give."""

    slopes: Array  # (stages, lines)
    intercepts: Interval

    @classmethod
    def of(cls, weights: Array, mix: Array, controls: Interval) -> "Envelope":
        """For  weights x,  given  rate = mix x.  All are (stages, controls).

        It is a continuous knapsack, whose dual has a line for each control.
        """
        slopes = weights / mix
        rest = controls[:, None].scaled(weights[:, None] - slopes[:, :, None] * mix[:, None])
        return cls(slopes, Interval(rest.low.sum(axis=2), rest.high.sum(axis=2)))

    def ends(self, block: slice, rates: Array) -> tuple[Array, Array]:
        """At the nodes, moved outward so far that the straight lines between them enclose the function's range."""

        def concave(slopes: Array, intercepts: Array) -> Array:
            def at(points: Array) -> Array:
                return (slopes[:, :, None] * points[:, None] + intercepts[:, :, None]).min(axis=1)

            nodes = at(rates)
            if rates.shape[1] > 1:
                nodes += at_corners(2 * at((rates[:, 1:] + rates[:, :-1]) / 2) - nodes[:, 1:] - nodes[:, :-1])
            return nodes[:, None, :, None]

        slopes, intercepts = self.slopes[block], self.intercepts[block]
        return -concave(-slopes, -intercepts.low), concave(slopes, intercepts.high)


@dataclass(frozen=True, eq=False)
class Monomial:
    """The product of two of a stage's variables, or a function of the first, whose parameters are by stage."""

    first: int
    second: int
    function: Functions


@dataclass(frozen=True, eq=False)
class Basis:
    """Every function of a stage is a vector of coefficients, one for each monomial. The first monomial is 1."""

    monomials: list[Monomial]
    definitions: Array  # (stages, defined variables, monomials)
    input: Envelope | None
    """The range of a second linear function of the controls, beside the rate, on which the stages depend."""


@dataclass(frozen=True, eq=False)
class Remainder:
    """(variable - centre) y,  where y is a linear function of the controls that is free within its envelope."""

    variable: int
    centre: Array  # (stages,)
    envelope: Envelope


Q = TypeVar("Q", Interpolant, Interval)


def _evaluate(basis: Basis, block: slice, variables: list[Q]) -> tuple[list[Q], list[Q]]:
    """All the variables, and the monomials."""

    @cache
    def monomial(index: int) -> Q:
        own = basis.monomials[index]
        if own.function.kind != IDENTITY:
            return variables[own.first].through(own.function[block, None, None, None])
        return variables[own.first] * variables[own.second] if own.second != ONE else variables[own.first]

    for form in basis.definitions[block].transpose(1, 2, 0):
        parts = [monomial(index).scaled(row[:, None, None, None]) for index, row in enumerate(form) if row.any()]
        variables.append(sum(parts[1:], parts[0]) if parts else variables[ONE])
    return variables, [monomial(index) for index in range(len(basis.monomials))]


class Mesh:
    """A block of stages cut into cells. `states` and `rates` hold the edges, (stages, cells + 1), or one point each.

    The input runs over so many cells of its envelope, unless its values are given.
    """

    def __init__(self, basis: Basis, block: slice, states: Array, rates: Array, inputs: int | Array = 1) -> None:
        self.basis, self.block, self.rates = basis, block, rates
        nodes = [np.ones((1, 1, 1, 1)), states[:, None, None], rates[:, None, :, None], np.zeros((1, 1, 1, 1))]
        if basis.input and isinstance(inputs, int):
            least, most = basis.input.ends(block, rates)
            nodes[INPUT] = least + (most - least) * np.linspace(0, 1, inputs + 1)[:, None, None]
        elif basis.input:
            nodes[INPUT] = np.reshape(inputs, (-1, 1, 1, 1))
        self.variables, monomials = _evaluate(basis, block, list(map(Interpolant, nodes)))
        self.shape = (len(states), nodes[INPUT].shape[1], rates.shape[1], states.shape[1])
        self._nodes = _stacked([each.nodes for each in monomials], self.shape)
        self._inexact = [index for index, each in enumerate(monomials) if each.error is not None]
        self._errors = _stacked([monomials[index].error for index in self._inexact] or [np.zeros((1, 1, 1, 1))])
        self._inexact = self._inexact or [ONE]

    def interpolant(self, forms: Array) -> Interpolant:
        """For coefficients (stages, monomials)."""
        return Interpolant(_combined(forms, self._nodes), _combined(np.abs(forms[:, self._inexact]), self._errors))

    def most(self, forms: Array, remainders: Sequence[Remainder] = ()) -> Array:
        """No point of a cell gives more than this."""
        total = self.interpolant(forms)
        for remainder in remainders:
            low, high = self._either_end(remainder, self.variables, Interpolant)
            errors = [end.error for end in (low, high) if end.error is not None]
            total += Interpolant(np.maximum(low.nodes, high.nodes), np.maximum(*errors) if errors else None)
        most = over_corners(np.maximum, total.nodes)
        most += 0 if total.error is None else total.error
        if self._intervals is None:
            return most
        variables, lowest, highest = self._intervals
        rough = _combined(np.maximum(forms, 0), highest) + _combined(np.minimum(forms, 0), lowest)
        for remainder in remainders:
            ends = self._either_end(remainder, variables, lambda nodes: Interpolant(nodes).corners)
            rough += np.maximum(ends[0].high, ends[1].high)
        return np.minimum(most, rough)

    def least(self, forms: Array) -> Array:
        return -self.most(-forms)

    def _either_end(self, remainder: Remainder, variables: list[Q], exact: Callable[[Array], Q]) -> list[Q]:
        moved = variables[remainder.variable] + exact(-remainder.centre[self.block, None, None, None])
        return [moved * exact(end) for end in remainder.envelope.ends(self.block, self.rates)]

    @cached_property
    def _intervals(self) -> tuple[list[Interval], Array, Array] | None:
        """Near a pole, as of a negative power at zero, plain intervals give the better bound."""
        if self._errors.max() < _LOOSE:
            return None
        variables, monomials = _evaluate(self.basis, self.block, [v.corners for v in self.variables[:FIRST_DEFINED]])
        cells = (self.shape[0], *(max(nodes - 1, 1) for nodes in self.shape[1:]))
        return variables, _stacked([m.low for m in monomials], cells), _stacked([m.high for m in monomials], cells)


def _stacked(arrays: Sequence[Any], shape: tuple[int, ...] | None = None) -> Array:
    """(stages, arrays, input, rate, state)"""
    shape = shape or tuple(map(max, zip(*(array.shape for array in arrays), strict=True)))
    stack = np.empty((shape[0], len(arrays), *shape[1:]))
    for index, array in enumerate(arrays):
        stack[:, index] = array
    return stack


def _combined(forms: Array, stack: Array) -> Array:
    return (forms[:, None] @ stack.reshape(*stack.shape[:2], -1)).reshape(len(forms), *stack.shape[2:])
