"""A fishery as arrays, in the user's units. Years run along the axis before last, stocks or fleets along the last."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.fishery.catch_curve import CatchCurve
from planner.fishery.growth import Curve

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Fishery:
    """S stocks and F fleets over N years. A pair is a fleet and a stock that it catches; there are M, by fleet.

    Parameters are named as in the scenario, and are NaN where it gives none.
    """

    stocks: tuple[str, ...]
    fleets: tuple[str, ...]
    impact_names: tuple[str, ...]
    start_year: int
    curves: tuple[Curve, ...]
    catch_curve: CatchCurve
    growth_rate: Array  # (N, S), as is the next
    carrying_capacity: Array
    biomass: Array  # (S,), at the start, as are the next five
    processing_jobs: Array
    mcy_factor: Array
    last_catch: Array
    price_flexibility: Array
    usual_landings: Array
    """L0, at which the price is as stated."""
    catchability: Array  # (F, S), in the first year
    price: Array  # (N, M)
    discards: Array  # (M,), as is the next
    quota_share: Array
    effort: Array  # (F,), last year's, as are the next four
    stated_jobs: Array
    crew_share: Array
    cost_exponent: Array
    effort_per_vessel: Array
    yearly: Mapping[str, Array]
    """(N, F) By key, all that a fleet gives as one amount that may vary by year, such as its cost."""
    fishing_power: Array  # (N, F)
    """Catchability over the first year's, as creep raises it."""
    impacts: Array  # (F, impacts)

    @property
    def years(self) -> int:
        return len(self.carrying_capacity)

    @property
    def has_profit(self) -> bool:
        return not (np.isnan(self.price).any() or np.isnan(self.yearly["cost"]).any())

    @property
    def has_jobs(self) -> bool:
        return not np.isnan(self.stated_jobs).any()

    @cached_property
    def is_as_at_first(self) -> list[bool]:
        """By year: whether every stock's r and K are those of the first."""
        both = np.hstack([self.growth_rate, self.carrying_capacity])
        return (both == both[0]).all(axis=1).tolist()

    @cached_property
    def pairs(self) -> tuple[Indices, ...]:
        """(M,) Each pair's fleet, and its stock."""
        return np.nonzero(self.catchability)

    @cached_property
    def _by_curve(self) -> dict[Curve, Indices]:
        return {curve: np.flatnonzero([own == curve for own in self.curves]) for curve in dict.fromkeys(self.curves)}

    def each_curve(self, formula: Callable[..., Any], *arguments: Array) -> Array:
        """`formula(curve, *arguments)` with each stock's own curve."""
        if len(self._by_curve) == 1:
            return formula(self.curves[0], *arguments)
        result = np.empty(np.broadcast_shapes(*(each.shape for each in arguments)), np.result_type(*arguments))
        for curve, members in self._by_curve.items():
            result[..., members] = formula(curve, *(argument[..., members] for argument in arguments))
        return result

    @cached_property
    def msy(self) -> Array:
        """(N, S), as are the next three."""
        return self.each_curve(Curve.msy, self.growth_rate, self.carrying_capacity)

    @cached_property
    def bmsy(self) -> Array:
        return self.each_curve(Curve.bmsy, self.carrying_capacity)

    @cached_property
    def fmsy(self) -> Array:
        return self.msy / self.bmsy

    @cached_property
    def mcy(self) -> Array:
        return self.mcy_factor * self.msy

    @property
    def reference_points(self) -> Mapping[str, Array]:
        """(N, S) By the names that a scenario may use as units."""
        return {"K": self.carrying_capacity, "BMSY": self.bmsy, "MSY": self.msy, "MCY": self.mcy, "FMSY": self.fmsy}

    @cached_property
    def msy_pressure(self) -> Array:
        """(S,) The nominal pressure that fishes the first year's stock at FMSY."""
        return self.catch_curve.pressure_for(self.fmsy[0], self.catch_curve.first_biomass)

    @cached_property
    def solo_effort(self) -> Array:
        """(F,) The effort at which a fleet alone would fish its most vulnerable stock at the MSY rate."""
        return 1 / (self.catchability / self.msy_pressure).max(axis=1)

    @cached_property
    def reference_effort(self) -> Array:
        """(F,) What changes in effort are measured against: last year's, or for an idle fleet `solo_effort`."""
        return np.where(self.effort > 0, self.effort, self.solo_effort)

    @cached_property
    def jobs(self) -> Array:
        """(F,) Per unit of effort. Where none are stated, each fleet's reference effort counts as one."""
        return self.stated_jobs if self.has_jobs else 1 / self.reference_effort

    @cached_property
    def capacity(self) -> Array:
        """(N, F) The most effort that the vessels can make."""
        return self.yearly["vessels"] * self.effort_per_vessel

    @cached_property
    def expected(self) -> "Replicates":
        """The one future in which every parameter is as stated and every year is average."""
        one, yearly = np.ones(1), np.ones((self.years, 1))
        return Replicates(self, one, one, one, self.biomass, yearly, yearly, yearly, yearly, yearly)


@dataclass(frozen=True, eq=False)
class Replicates:
    """R possible futures of a fishery: each one's own parameters and yearly noise."""

    fishery: Fishery
    growth_rate_factor: Array  # (R, S), on the fishery's value in every year, as are the next two
    capacity_factor: Array
    catchability_factor: Array
    biomass: Array  # (R, S), at the start
    growth_noise: Array  # (N, R, S), as are the next three
    biomass_noise: Array
    price_noise: Array
    estimate_noise: Array
    effort_noise: Array  # (N, R, F)

    def growth_rate(self, year: int) -> Array:
        return self._first[0] if self.fishery.is_as_at_first[year] else self._parameters(year)[0]

    def carrying_capacity(self, year: int) -> Array:
        return self._first[1] if self.fishery.is_as_at_first[year] else self._parameters(year)[1]

    def _parameters(self, year: int) -> tuple[Array, Array]:
        rate, capacity = self.fishery.growth_rate[year], self.fishery.carrying_capacity[year]
        return self.growth_rate_factor * rate, self.capacity_factor * capacity

    @cached_property
    def _first(self) -> tuple[Array, Array]:
        return self._parameters(0)

    def bmsy(self, years: int) -> Array:
        """(R, years, S) Each replicate's own, as is `fmsy`."""
        return self.capacity_factor[..., None, :] * self.fishery.bmsy[:years]

    def fmsy(self, years: int) -> Array:
        return self.growth_rate_factor[..., None, :] * self.fishery.fmsy[:years]
