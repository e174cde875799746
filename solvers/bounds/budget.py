"""When a proof stops."""

import math
import time
from dataclasses import dataclass

from solvers.cancelling import stop_if_cancelled
from solvers.problem import Point

#: What a local search costs for each column. Work is counted in cells of dynamic programming.
SEARCH_WORK = 2000


@dataclass(frozen=True)
class Stop:
    """Without `seconds` the effort is bounded by work, so that results repeat."""

    gap: float = 1e-3
    seconds: float | None = None

    def enough(self, point: Point, share: float = 1.0) -> float:
        return point.objective + share * self.gap * abs(point.objective)


class Budget:
    """So much work or, under a time limit, that share of the time."""

    def __init__(self, stop: Stop, work: float, share: float) -> None:
        self.work = work * share if stop.seconds is None else math.inf
        self.deadline = time.monotonic() + (math.inf if stop.seconds is None else share * stop.seconds)

    @property
    def is_late(self) -> bool:
        return time.monotonic() > self.deadline

    @property
    def spent(self) -> bool:
        return not self.allows(0)

    def allows(self, work: float) -> bool:
        stop_if_cancelled()
        # A cell takes about a ten-millionth of a second.
        return self.work > work and time.monotonic() + work * 1e-7 < self.deadline
