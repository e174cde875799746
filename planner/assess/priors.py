"""What is believed of a stock before its indices are seen."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Self

from planner.assess.arrays import Array

_Z_90 = NormalDist().inv_cdf(0.95)

#: Schaefer's r by the species' resilience, as CMSY and JABBA have it.
RESILIENCE = {"very low": (0.015, 0.1), "low": (0.05, 0.5), "medium": (0.2, 0.8), "high": (0.6, 1.5)}


@dataclass(frozen=True)
class Prior:
    """A lognormal belief."""

    median: float
    spread: float  # the standard deviation of the logarithm

    @classmethod
    def between(cls, low: float, high: float) -> Self:
        """The one that lies in this range nine times in ten."""
        return cls(math.sqrt(low * high), math.log(high / low) / 2 / _Z_90)

    @property
    def range(self) -> tuple[float, float]:
        factor = math.exp(_Z_90 * self.spread)
        return self.median / factor, self.median * factor

    @property
    def centre(self) -> float:
        return math.log(self.median)

    def score(self, logs: Array) -> Array:
        """How many standard deviations each logarithm lies above the centre."""
        return (logs - self.centre) / self.spread


GROWTH_RATE = Prior(0.3, 0.75)
CAPACITY_IN_CATCHES = Prior(8.0, 1.0)  # times the largest catch
FIRST_DEPLETION = Prior(0.9, 0.25)
FREE_DEPLETION = Prior(0.6, 0.6)
PROCESS_SD = Prior(0.08, 0.5)
OBSERVATION_SD = Prior(0.15, 0.7)


@dataclass(frozen=True, kw_only=True)
class Beliefs:
    """The priors that the user gave."""

    growth_rate: Prior | None = None
    carrying_capacity: Prior | None = None
    first_depletion: Prior | None = None  # B/K at the start of the first year
    last_depletion: Prior | None = None  # and of the last
    process_sd: Prior | None = None

    @property
    def fixed_start(self) -> float | None:
        """The first B/K of the likelihood fit, which has no prior on it. None to estimate it."""
        first = self.first_depletion
        return None if first == FREE_DEPLETION else 1.0 if first is None else first.median


@dataclass(frozen=True, kw_only=True)
class Priors:
    growth_rate: Prior
    carrying_capacity: Prior
    first_depletion: Prior
    last_depletion: Prior | None
    process_sd: Prior

    @classmethod
    def of(cls, beliefs: Beliefs, largest_catch: float) -> Self:
        """The user's, and the defaults for the rest."""
        capacity = Prior(CAPACITY_IN_CATCHES.median * largest_catch, CAPACITY_IN_CATCHES.spread)
        return cls(
            growth_rate=beliefs.growth_rate or GROWTH_RATE,
            carrying_capacity=beliefs.carrying_capacity or capacity,
            first_depletion=beliefs.first_depletion or FIRST_DEPLETION,
            last_depletion=beliefs.last_depletion,
            process_sd=beliefs.process_sd or PROCESS_SD,
        )
