"""A programme together with its controls, and the points that they give."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solvers.definitions import Definitions
from solvers.functions import Array, Indices
from solvers.programme import Programme

#: A row that is out by no more than this holds.
FEASIBLE = 1e-7
# A control this near its lower bound is there, but for the solver's rounding.
_AT_BOUND = 1e-9


@dataclass(frozen=True, eq=False)
class Problem:
    programme: Programme
    definitions: Definitions
    repair: Callable[[Array], Array] | None = None
    """From controls that may take other variables past their bounds, to controls nearby that do not."""

    @property
    def controls(self) -> Indices:
        return self.definitions.controls

    def without(self, rows: Indices) -> "Problem":
        return replace(self, programme=self.programme.without(rows))

    @property
    def without_objective(self) -> "Problem":
        return self.without(np.array([self.programme.height]))

    def complete(self, controls: Array) -> Array:
        """A whole point that meets the equalities."""
        programme, least = self.programme, self.programme.lower[self.controls]
        controls = np.where(controls > least + _AT_BOUND, controls, least)
        x = self.definitions.complete(controls, programme)
        if self.repair and not ((x >= programme.lower) & (x <= programme.upper + _AT_BOUND)).all():
            return self.definitions.complete(self.repair(controls), programme, clip=True)
        return x

    def point(self, controls: Array, multipliers: Array | None = None) -> "Point":
        x = self.complete(controls)
        values = self.programme.values(x)
        multipliers = np.zeros(self.programme.height) if multipliers is None else multipliers
        return Point(x, float(values[-1]), self.programme.violations(values), multipliers)


@dataclass(frozen=True, eq=False)
class Point:
    x: Array
    objective: float
    violations: Array
    multipliers: Array
    """What the objective gains for each unit by which a row is allowed to exceed zero."""

    @property
    def feasible(self) -> bool:
        return bool(self.violations.max(initial=0) <= FEASIBLE)

    def merit(self, penalty: float) -> float:
        return self.objective - penalty * float(self.violations.sum())

    def beats(self, other: "Point | None", margin: float = 1e-9) -> bool:
        if other is None or self.feasible != other.feasible:
            return other is None or self.feasible
        if self.feasible:
            return self.objective > other.objective + margin
        return bool(self.violations.sum() < other.violations.sum() - margin)
