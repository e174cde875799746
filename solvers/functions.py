"""The functions of one variable that a programme may hold. Each is convex or concave throughout."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

IDENTITY, SQUARE, EXP, POWER, LOG, X_LOG_X = range(6)
#: From this kind on, the argument is taken to be positive.
FIRST_POSITIVE = POWER
_TINY = 1e-30


class _Formulas(NamedTuple):
    """Of the argument y and the parameter a."""

    value: Callable[[Any, Any], Any]
    slope: Callable[[Any, Any], Any]
    curvature: Callable[[Any, Any], Any]


_FORMULAS = {
    SQUARE: _Formulas(lambda y, a: y * y, lambda y, a: 2 * y, lambda y, a: 0 * y + 2),
    EXP: _Formulas(lambda y, a: np.exp(a * y), lambda y, a: a * np.exp(a * y), lambda y, a: a * a * np.exp(a * y)),
    POWER: _Formulas(lambda y, a: y**a, lambda y, a: a * y ** (a - 1), lambda y, a: a * (a - 1) * y ** (a - 2)),
    LOG: _Formulas(lambda y, a: np.log(y), lambda y, a: 1 / y, lambda y, a: -1 / y**2),
    X_LOG_X: _Formulas(lambda y, a: y * np.log(y), lambda y, a: np.log(y) + 1, lambda y, a: 1 / y),
}


@dataclass(frozen=True, eq=False)
class Functions:
    """With y = x + shift:  y^2,  exp(parameter y),  y^parameter,  ln y  or  y ln y.

    There is one kind for all, or one for each place along the last axis.
    """

    kind: Any
    parameter: Array
    shift: Array

    def __getitem__(self, places: Any) -> "Functions":
        kind = self.kind[places] if np.ndim(self.kind) else self.kind
        return Functions(kind, self.parameter[places], self.shift[places])

    def value(self, x: Array) -> Array:
        return self._apply(0, x)

    def slope(self, x: Array) -> Array:
        return self._apply(1, x)

    def curvature(self, x: Array) -> Array:
        return self._apply(2, x)

    @property
    def is_convex(self) -> Mask:
        return self.curvature(1 - self.shift) >= 0

    @property
    def least_argument(self) -> Array:
        return np.where(self.kind >= FIRST_POSITIVE, -self.shift, -np.inf)

    @property
    def turning_point(self) -> Array:
        """Where the slope is zero, for those that are not monotonic."""
        return (self.kind == X_LOG_X) / math.e - self.shift

    @cached_property
    def _by_kind(self) -> dict[int, Mask]:
        return {kind: self.kind == kind for kind in set(np.ravel(self.kind).tolist())}

    def _apply(self, order: int, x: Array) -> Array:
        def formula(kind: int, y: Array, parameter: Array) -> Array:
            return _FORMULAS[kind][order](np.maximum(y, _TINY) if kind >= FIRST_POSITIVE else y, parameter)

        y = x + self.shift
        if len(self._by_kind) == 1:
            return formula(next(iter(self._by_kind)), y, self.parameter)
        for kind, own in self._by_kind.items():
            y[..., own] = formula(kind, y[..., own], self.parameter[own])
        return y
