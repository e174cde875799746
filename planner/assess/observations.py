"""What either fit is given: a growth curve, the catches, and the indices of abundance."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from planner.assess.arrays import Array
from planner.fishery.growth import Curve

LEAST_POINTS = 5  # in an index: with fewer, the curve can pass through them all and take all the weight
MOST_PEELS = 5


@dataclass(frozen=True)
class Observations:
    curve: Curve
    catch: Array  # (years,)
    indices: Mapping[str, Array]  # each (span,), NaN in the gaps
    timing: Mapping[str, float] = field(default_factory=dict, kw_only=True)  # the share of the year gone; 0 if absent

    @property
    def span(self) -> int:
        """The years of the indices: those of the catches, or one more."""
        return len(next(iter(self.indices.values()), self.catch))

    @property
    def reach(self) -> int:
        """The years whose biomass the indices depend on."""
        return len(self.catch) + 1 if self.shares.any() else self.span

    @cached_property
    def table(self) -> Array:
        """(indices, span)"""
        return np.array(list(self.indices.values())).reshape(len(self.indices), self.span)

    @cached_property
    def _observed(self) -> tuple[NDArray[np.intp], ...]:
        return np.nonzero(np.isfinite(self.table))

    @property
    def index_of(self) -> NDArray[np.intp]:
        """(observations,): which index each observation belongs to."""
        return self._observed[0]

    @property
    def year_of(self) -> NDArray[np.intp]:
        return self._observed[1]

    @cached_property
    def logs(self) -> Array:
        return np.log(self.table[self._observed])

    @cached_property
    def counts(self) -> NDArray[np.intp]:
        return np.bincount(self.index_of)

    @cached_property
    def shares(self) -> Array:
        """(indices,): how much of its year has gone when each is measured."""
        return np.array([self.timing.get(name, 0.0) for name in self.indices])

    def when_observed(self, log_biomass: Array) -> Array:
        """(..., observations) from (..., years + 1): ln B at each one's time of year."""
        start = log_biomass[..., self.year_of]
        if not self.shares.any():
            return start
        following = log_biomass[..., np.minimum(self.year_of + 1, len(self.catch))]
        return start + self.shares[self.index_of] * (following - start)

    def grown(self, depletion: Array, growth_rate: Array | float) -> Array:
        """(B + G(B)) / K, from B/K."""
        return depletion + growth_rate * self.curve.production(depletion)

    def growth_slope(self, depletion: Array, growth_rate: Array | float) -> Array:
        """The derivative of `grown` by B/K."""
        return 1 + growth_rate * self.curve.slope(depletion)

    def peels(self) -> dict[int, Self]:
        """The data as they stood 1, 2, ... years earlier, by the number of years left out."""
        found = {}
        for dropped in range(1, min(MOST_PEELS, len(self.catch) - LEAST_POINTS) + 1):
            kept = {name: values[:-dropped] for name, values in self.indices.items()}
            kept = {name: values for name, values in kept.items() if np.isfinite(values).sum() >= LEAST_POINTS}
            if kept and self.catch[:-dropped].any():
                found[dropped] = replace(self, catch=self.catch[:-dropped], indices=kept)
        return found


def mohns_rho(full: Array, peeled: Mapping[int, Array]) -> float | None:
    """The mean relative error of each shortened fit's last value, against the full fit's value for that year."""
    pairs = [(values[-1], full[len(values) - 1]) for values in peeled.values()]
    errors = [earlier / later - 1 for earlier, later in pairs if later > 0]
    return float(np.mean(errors)) if errors else None
