"""A nonlinear programme as sparse arrays, with its first and second derivatives."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from solvers.functions import IDENTITY, Array, Functions, Indices, Mask


def sum_at(places: Indices, values: Any, size: int) -> Array:
    """At each of `size` places, the sum of the values that belong there."""
    return np.bincount(places, values, size).astype(float, copy=False)


@dataclass(frozen=True, eq=False)
class Terms:
    """Each adds  coefficient * function(x[first]) * x[second]  to its row.

    One column past the last stands for the number 1. Only a term whose function is the identity has a second factor.
    """

    row: Indices
    coefficient: Array
    first: Indices
    second: Indices
    function: Functions

    def __getitem__(self, keep: Any) -> "Terms":
        return Terms(self.row[keep], self.coefficient[keep], self.first[keep], self.second[keep], self.function[keep])

    @cached_property
    def curved(self) -> Indices:
        """The terms with a function."""
        return np.flatnonzero(self.function.kind != IDENTITY)

    @cached_property
    def curves(self) -> Functions:
        return self.function[self.curved]

    def values(self, extended: Array) -> Array:
        """At a point that has the number 1 appended."""
        factor = extended[self.first]
        if len(self.curved):
            factor[self.curved] = self.curves.value(factor[self.curved])
        return self.coefficient * factor * extended[self.second]


class Pattern:
    """A fixed sparsity pattern, into which entries that may repeat are summed."""

    def __init__(self, major: Indices, minor: Indices, shape: tuple[int, int]) -> None:
        keys, self.slot = np.unique(major.astype(np.int64) * shape[1] + minor, return_inverse=True)
        self.major, self.minor = keys // shape[1], keys % shape[1]
        self.indices = self.minor.astype(np.int32)
        self.starts = np.searchsorted(self.major, np.arange(shape[0] + 1)).astype(np.int32)
        self.shape = shape

    def sum(self, entries: Array) -> Array:
        return sum_at(self.slot, entries, len(self.minor))

    def matrix(self, values: Array) -> sparse.csr_array:
        return sparse.csr_array((values, self.indices, self.starts), self.shape)


@dataclass(frozen=True, eq=False)
class Programme:
    """Maximise the last row, subject to each other row = 0 or <= 0, and to bounds."""

    terms: Terms
    constant: Array
    is_equality: Mask
    lower: Array
    upper: Array
    columns: Mapping[str, Mapping[Any, int]]
    """By the name of a variable, then by its index. Auxiliary variables come after these."""
    rows: Mapping[str, Mapping[Any, int]]
    """By the name of a constraint, then by its index. The definitions of auxiliary variables come after these."""

    @property
    def width(self) -> int:
        return len(self.lower)

    @property
    def height(self) -> int:
        """The number of constraints, and so the row of the objective."""
        return len(self.is_equality)

    def table(self, variable: str) -> Indices:
        """The columns of a variable that is indexed by two ranges."""
        places = self.columns[variable]
        return np.fromiter(places.values(), np.intp).reshape(max(places)[0] + 1, -1)

    def values(self, x: Array) -> Array:
        """Every row, the objective last."""
        return sum_at(self.terms.row, self.terms.values(np.append(x, 1.0)), self.height + 1) + self.constant

    def violations(self, values: Array) -> Array:
        return np.where(self.is_equality, np.abs(values[:-1]), np.maximum(values[:-1], 0))

    @cached_property
    def products(self) -> Indices:
        """The terms with two variables."""
        return np.flatnonzero(self.terms.second != self.width)

    @cached_property
    def is_linear(self) -> Mask:
        """By term."""
        return (self.terms.second == self.width) & (self.terms.function.kind == IDENTITY)

    @cached_property
    def pattern(self) -> Pattern:
        """Of the Jacobian, by rows, the objective last."""
        terms, products = self.terms, self.products
        rows = np.concatenate([terms.row, terms.row[products]])
        return Pattern(rows, np.concatenate([terms.first, terms.second[products]]), (self.height + 1, self.width))

    def slopes(self, x: Array) -> Array:
        """The Jacobian's entries, in the order of `pattern`."""
        terms, products = self.terms, self.products
        by_first = terms.coefficient * np.append(x, 1.0)[terms.second]
        by_first[terms.curved] *= terms.curves.slope(x[terms.first[terms.curved]])
        return self.pattern.sum(np.concatenate([by_first, terms.coefficient[products] * x[terms.first[products]]]))

    @cached_property
    def hessian_places(self) -> tuple[Indices, Indices]:
        """Each pair of columns is given one way round only."""
        terms = self.terms
        own = terms.first[terms.curved]
        return np.append(terms.first[self.products], own), np.append(terms.second[self.products], own)

    def curvatures(self, x: Array, weights: Array) -> Array:
        """The Hessian of the weighted sum of all rows, as entries at `hessian_places`."""
        terms = self.terms
        weighted = terms.coefficient * weights[terms.row]
        own = weighted[terms.curved] * terms.curves.curvature(x[terms.first[terms.curved]])
        return np.append(weighted[self.products], own)

    def with_rows(self, matrix: sparse.coo_array, constant: Array) -> "Programme":
        """With the rows  matrix x + constant <= 0,  which have no name, after those that have one."""
        old, count, place = self.terms, matrix.nnz, sum(map(len, self.rows.values()))
        cut = int(old.row.searchsorted(place))

        def spliced(own: Any, new: Any) -> Any:
            return np.concatenate([own[:cut], np.broadcast_to(new, count), own[cut:]])

        function = old.function
        terms = Terms(
            spliced(old.row + len(constant) * (old.row >= place), place + matrix.row),
            spliced(old.coefficient, matrix.data),
            spliced(old.first, matrix.col),
            spliced(old.second, self.width),
            Functions(spliced(function.kind, IDENTITY), spliced(function.parameter, 1.0), spliced(function.shift, 0.0)),
        )
        is_equality = np.insert(self.is_equality, place, np.zeros(len(constant), bool))
        return replace(self, terms=terms, constant=np.insert(self.constant, place, constant), is_equality=is_equality)

    def without(self, rows: Indices) -> "Programme":
        """With these rows emptied, so that they always hold. Emptying the last leaves a search for any point."""
        constant = self.constant.copy()
        constant[rows] = -np.append(~self.is_equality, False)[rows].astype(float)
        return replace(self, terms=self.terms[~np.isin(self.terms.row, rows)], constant=constant)
