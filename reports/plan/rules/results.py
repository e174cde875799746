"""What an adaptive policy adds to a plan's summary. Every error is one Monte Carlo standard error."""

from dataclasses import dataclass
from typing import Any

#: A quota that is less than the year before's by more than this share has fallen steeply.
STEEP_FALL = 0.2
#: Scores that differ by less than this share, or by fewer than so many errors, are much the same.
_LEVEL, _ERRORS = 0.01, 3


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float


@dataclass(frozen=True)
class Means:
    """Over the futures: the score, and the yearly means weighted as in the score, tail included."""

    score: Estimate
    catch: Estimate
    profit: Estimate | None
    jobs: Estimate
    biomass: Estimate


@dataclass(frozen=True)
class Steadiness:
    """Of one stock's quota, or its catch under a plan that sets none, over the futures and the years shown."""

    steep_falls: Estimate
    """The share of the years in which it falls by more than a fifth."""
    closures: Estimate
    """The share of the years in which it is zero."""
    any_closure: Estimate
    """The chance of one or more."""


@dataclass(frozen=True)
class Performance:
    """Of the tuned rule, or of what it is compared with, on the same futures."""

    means: Means
    gain: Means
    """What it has more than the tuned rule; the errors are of the paired differences."""
    risk: Estimate | None
    """Of being under the floor, for the worst stock and year shown."""
    steadiness: dict[str, Steadiness]


@dataclass(frozen=True)
class Tuning:
    policy: dict[str, Any]
    """The rule as a policy of a scenario, which gives the same figures."""
    tuned: Performance
    fixed_plan: Performance | None
    """The best efforts that do not react; None if there are none within the limit on risk."""
    ices_rule: Performance
    better_data: Performance | None
    """The rule tuned again with half the estimate_noise; None if there is no such noise."""
    estimate_noise: float
    effort_ceiling: float | None
    """If the rule has one of its own: as a multiple of the fixed plan's efforts, or of its last for one fleet."""
    procedures: dict[str, dict[str, Any]]
    """By stock: the rule as a procedure of an evaluation file, with masses as multiples of BMSY and MSY."""

    @property
    def is_level_with_plan(self) -> bool:
        """Whether the rule and the fixed plan score much the same."""
        if (plan := self.fixed_plan) is None:
            return False
        return abs(plan.gain.score.value) <= max(_LEVEL * abs(plan.means.score.value), _ERRORS * plan.gain.score.error)
