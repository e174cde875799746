"""How fishing pressure turns into a harvest rate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Under the exponential curve no effort takes a whole stock. This much Z takes 99.3% of it, and stands for all.
MOST_PRESSURE = 5.0


def mean_survival(pressure: Any) -> Any:
    """(1 - exp(-Z)) / Z:  the share of the stock that is left, on average over the year."""
    some = np.where(pressure == 0, 1e-300, pressure)
    # The series keeps a complex step exact where the quotient would cancel it.
    return np.where(np.abs(some) < 1e-5, 1 - some / 2 + some**2 / 6, -np.expm1(-some) / some)


@dataclass(frozen=True, eq=False)
class CatchCurve:
    """For the nominal pressure P = sum of q E:  Z = P (B/B1)^(beta - 1),  and H = Z or 1 - exp(-Z).

    Stocks run along the last axis of every argument.
    """

    is_exponential: NDArray[np.bool_]
    elasticity: NDArray[np.float64]
    first_biomass: NDArray[np.float64]
    """B1, as the scenario states it, also where the true stock is taken to differ."""

    @cached_property
    def is_proportional(self) -> bool:
        """Whether H = P for every stock."""
        return bool(not self.is_exponential.any() and (self.elasticity == 1).all())

    def crowding(self, biomass: Any) -> Any:
        """Z/P:  how much more of a smaller stock the same effort meets."""
        if biomass.dtype != object:
            biomass = np.maximum(biomass, 1e-30 * self.first_biomass)
        return (biomass / self.first_biomass) ** (self.elasticity - 1)

    def per_pressure(self, pressure: Any, biomass: Any, survival: Callable[[Any], Any] = mean_survival) -> Any:
        """H/P and C/P, which hold at a pressure of zero too. With a `survival` to suit, all may be Pyomo's."""
        if self.is_proportional:
            return np.ones(len(self.elasticity)), biomass
        crowding = self.crowding(biomass)
        thinning = np.ones_like(total := pressure * crowding)
        thinning[..., self.is_exponential] = survival(total[..., self.is_exponential])
        return crowding * thinning, crowding * biomass * thinning

    def rate(self, pressure: Any, biomass: Any) -> Any:
        """H, which under the linear curve may ask for more than the stock holds."""
        return pressure if self.is_proportional else pressure * self.per_pressure(pressure, biomass)[0]

    def pressure_for(self, rate: Any, biomass: Any) -> Any:
        """The P that gives this harvest rate."""
        if self.is_proportional:
            return rate
        thinned = -np.log1p(-np.minimum(rate, -np.expm1(-MOST_PRESSURE)))
        return np.where(self.is_exponential, thinned, rate) / self.crowding(biomass)
