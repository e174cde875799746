"""What the management loop asks of an operating model, which holds one chunk of replicates.

`year` counts from zero at the first projection year. `state` is the model's own: numbers at age, or biomass.
`f` is its measure of fishing: apical fishing mortality, or the harvest rate.
"""

from dataclasses import dataclass
from typing import Protocol

from planner.evaluate.observations import Errors, LifeHistory, Truth
from planner.fishery.model import Array


@dataclass(frozen=True)
class Record:
    """What truly happened: in one year (replicates,), or in several (years, replicates)."""

    catch: Array
    biomass: Array
    b_bmsy: Array
    f_fmsy: Array


class OperatingModel(Protocol):
    past: Record
    past_mean_length: Array | None
    """None unless lengths are being sampled."""
    start: Array
    fmsy: Array  # (projection years, replicates)
    reference_yield: Array
    counts: dict[str, int]
    """How many replicates met each trouble that the user should hear of."""

    def f_for_effort(self, year: int, state: Array, effort: Array) -> Array: ...

    def effort_for_f(self, year: int, state: Array, f: Array) -> Array:
        """As a multiple of the last historical year's."""

    def f_for_catch(self, year: int, state: Array, catch: Array) -> Array: ...

    def advance(self, year: int, state: Array, f: Array, *, capped: bool) -> tuple[Array, Record]:
        """Next year's state and this year's record. Without `capped`, no ceiling on fishing applies."""

    def biomass(self, year: int, state: Array) -> Array: ...

    def reference_points(self) -> dict[str, Array]:
        """(projection years or 1, replicates or 1) K, BMSY, MSY, MCY and FMSY, as a control rule is told them."""

    def mean_length(self, year: int, state: Array) -> Array: ...

    def index_target(self, exponent: Array) -> Array:
        """The target of an index that equals biomass to this power."""

    def life_history(self, year: int, errors: Errors) -> LifeHistory | None: ...

    def truth(self, year: int, state: Array) -> Truth: ...
