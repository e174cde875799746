"""What a limit's declaration consists of."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from planner.fishery.equations import Path
from planner.fishery.model import Array, Indices
from planner.optimise.limits.units import Scope
from scenarios.policies import Limits

if TYPE_CHECKING:
    from planner.optimise.model.task import Task

#: A fraction cannot pass 100%, and a share can. A rate is a fraction of the stock a year.
Unit = Literal["mass", "effort", "money", "jobs", "count", "rate", "fraction", "share", "year", "switch"]
AT_MOST, AT_LEAST = 1, -1


@dataclass(frozen=True, eq=False)
class Rows:
    """One inequality for each year and column: the excess is at most zero, or NaN where the limit does not apply.

    It is in multiples of its natural size, so that one tolerance serves all.
    """

    excess: Any
    owners: Mapping[Scope, Indices] = field(default_factory=dict)
    """Each column's stock or fleet, unless the columns are the limit's own names in order."""
    long_run: bool = False
    """Whether the one row is on the effort that is held after the last year."""
    only_where: Callable[[], Any] | None = None
    """Elsewhere another limit is tighter, and a breach is that one's."""


def at_most(quantity: Any, level: Any, size: Any = 1.0, **details: Any) -> Rows:
    return Rows((quantity - level) / size, **details)


def at_least(quantity: Any, level: Any, size: Any = 1.0, **details: Any) -> Rows:
    return Rows((level - quantity) / size, **details)


#: Of a path, in numbers or in Pyomo's variables; the limit's level by year and name; and the task.
Statement = Callable[[Path, Array, "Task"], Iterator[Rows]]


@dataclass(frozen=True, eq=False)
class Limit:
    key: str
    """Its field of the scenario's `limits`."""
    words: str
    over: Scope
    sense: int
    unit: Unit
    statement: Statement
    from_zero: Callable[["Task"], tuple[float, str]] = lambda task: (1.0, "")
    """A share of nothing is nothing, so a level of zero is eased by a share of this amount and reference point."""
    read: Callable[["Task"], Array] | None = None
    """Its level, where that is more than its setting."""

    @property
    def default(self) -> Any:
        return Limits.model_fields[self.key].default

    def level(self, task: "Task") -> Array:
        """A stock, fleet or early year that a setting leaves out keeps the default, so no floor lapses by omission."""
        setting = getattr(task.settings, self.key)
        if self.read:
            return self.read(task) if setting is not False else np.zeros((task.fishery.years, 0))
        return self.over.read(task.units, setting, self.default)

    def rows(self, path: Path, task: "Task") -> list[Rows]:
        level = task.level(self.key)
        with np.errstate(divide="ignore", invalid="ignore"):  # an empty stock, or a limit that is NaN
            return [] if np.isnan(level).all() else list(self.statement(path, level, task))

    def owners(self, rows: Rows) -> Indices:
        return rows.owners.get(self.over, np.arange(rows.excess.shape[1]))


LIMITS: dict[str, Limit] = {}


def limit(words: str, over: Scope, sense: int, unit: Unit, **details: Any) -> Callable[[Statement], Statement]:
    """Declares the limit that has the function's name as its key."""

    def declare(statement: Statement) -> Statement:
        LIMITS[statement.__name__] = Limit(statement.__name__, words, over, sense, unit, statement, **details)
        return statement

    return declare
