"""Catch, landings, prices, revenue, costs and jobs, each written once.

The arrays hold numbers, or Pyomo expressions. Projections, steady states, risk and the optimiser's model all use these.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from planner.fishery.model import Array, Fishery, Indices, Replicates

#: Keeps the price finite at no landings, and so the worth of the first tonne.
FIRST_TONNE = 0.01


def combine(values: Any, weights: Array) -> Any:
    """values @ weights. Expressions get no term for a weight of zero."""
    if values.dtype != object:
        return values @ weights
    combined = np.zeros((*values.shape[:-1], weights.shape[1]), object)
    for column, own in enumerate(weights.T):
        if len(used := np.flatnonzero(own)):
            combined[..., column] = (own[used] * values[..., used]).sum(axis=-1)
    return combined


def _add_up(values: Any, owners: Indices, count: int) -> Any:
    """Along the last axis, for each of `count` owners."""
    members = sparse.csr_array((np.ones(len(owners)), (np.arange(len(owners)), owners)), (len(owners), count))
    if values.dtype == object:
        return combine(values, members.toarray())
    return (values.reshape(-1, len(owners)) @ members).reshape(*values.shape[:-1], count)


def nominal_pressure(fishery: Fishery, effort: Any, years: int | slice) -> Any:
    """P = sum over the fleets of  q (1 + creep)^t E"""
    return combine(fishery.fishing_power[years] * effort, fishery.catchability)


@dataclass(frozen=True, eq=False)
class _Pressures:
    """All that an amount needs of its path. If it held the path, which holds it, neither would be freed promptly."""

    fishery: Fishery
    effective_effort: Any
    pressure: Any

    @cached_property
    def pair_pressure(self) -> Any:
        return self.fishery.catchability[self.fishery.pairs] * self.effective_effort[..., self.fishery.pairs[0]]


@dataclass(frozen=True, eq=False)
class Amount:
    """Something that each fleet gets from its catches, and from its effort or its vessels.

    Each part is a weight by pair, times the pair's nominal pressure, times a factor by stock. Kept so, a total needs
    no term for each pair where the fleets' weights are alike.
    """

    source: _Pressures
    parts: tuple[tuple[Array, Any], ...]
    own: Any = 0
    """By fleet."""

    def times(self, *, by_pair: Any = 1, by_stock: Any = None, by_fleet: Any = None) -> "Amount":
        weight = by_pair if by_fleet is None else by_pair * by_fleet[..., self.source.fishery.pairs[0]]
        parts = [(weight * own, factor if by_stock is None else factor * by_stock) for own, factor in self.parts]
        return Amount(self.source, tuple(parts), self.own if by_fleet is None else by_fleet * self.own)

    def __add__(self, other: Any) -> "Amount":
        """Another amount, or an array by fleet."""
        parts, own = (other.parts, other.own) if isinstance(other, Amount) else ((), other)
        return Amount(self.source, self.parts + parts, self.own + own)

    def __sub__(self, other: Any) -> "Amount":
        minus = np.full(len(self.source.fishery.fleets), -1)
        return self + (other.times(by_fleet=minus) if isinstance(other, Amount) else -other)

    @property
    def by_pair(self) -> Any:
        """(..., n, M) Without what is the fleet's own, as is `by_stock`."""
        stock = self.source.fishery.pairs[1]
        return sum(weight * self.source.pair_pressure * factor[..., stock] for weight, factor in self.parts)

    @cached_property
    def by_fleet(self) -> Any:
        fishery = self.source.fishery
        return (_add_up(self.by_pair, fishery.pairs[0], len(fishery.fleets)) if self.parts else 0) + self.own

    @cached_property
    def by_stock(self) -> Any:
        return sum(self._weighted_pressure(weight) * factor for weight, factor in self.parts)

    @cached_property
    def total(self) -> Any:
        """(..., n)"""
        return sum(np.sum(each, axis=-1) for each in (self.by_stock, self.own) if np.ndim(each))

    def _weighted_pressure(self, weight: Array) -> Any:
        """The weight that a stock's fleets have in common, times its pressure; and what some have beyond that."""
        source, stock, count = self.source, self.source.fishery.pairs[1], len(self.source.fishery.stocks)
        common = np.full((*weight.shape[:-1], count), np.inf)
        np.fmin.at(common.T, stock, weight.T)
        common[np.isinf(common)] = 0
        beyond = weight - common[..., stock]
        if not len(pairs := np.flatnonzero(np.atleast_2d(beyond).any(axis=0))):
            return common * source.pressure
        return common * source.pressure + _add_up(
            beyond[..., pairs] * source.pair_pressure[..., pairs], stock[pairs], count
        )


@dataclass(eq=False)
class Path:
    """What becomes of a fishery over its first n years. Replicates, if there are several, are the first axis."""

    replicates: Replicates
    effort: Any  # (..., n, F), as carried out
    pressure: Any  # (..., n, S): nominal
    asked_rate: Any  # (..., n, S): H. Where the stock holds less than that, the catch is what is there
    catch: Any  # (..., n, S)
    biomass: Any  # (..., n + 1, S), at the start of each year

    @property
    def fishery(self) -> Fishery:
        return self.replicates.fishery

    @property
    def years(self) -> slice:
        return slice(self.catch.shape[-2])

    @property
    def opening_biomass(self) -> Any:
        """(..., n, S)"""
        return self.biomass[..., self.years, :]

    @cached_property
    def harvest_rate(self) -> Any:
        return np.minimum(self.asked_rate, 1)

    @property
    def b_bmsy(self) -> Array:
        """Against each replicate's own reference points, as is `f_fmsy`."""
        return self.opening_biomass / self.replicates.bmsy(self.years.stop)

    @property
    def f_fmsy(self) -> Array:
        return self.harvest_rate / self.replicates.fmsy(self.years.stop)

    @cached_property
    def per_pressure(self) -> tuple[Any, Any]:
        """H/P and C/P: fleets share a stock's harvest rate and catch in proportion to their pressure."""
        factor = self.replicates.catchability_factor[..., None, :]
        per_rate, per_catch = self.fishery.catch_curve.per_pressure(factor * self.pressure, self.opening_biomass)
        is_fished = self.pressure != 0
        # A stock that holds less than is asked of it yields less.
        per_catch = np.where(is_fished, self.catch / np.where(is_fished, self.pressure, 1), factor * per_catch)
        return factor * per_rate, per_catch

    @cached_property
    def effective_effort(self) -> Any:
        return self.fishery.fishing_power[self.years] * self.effort

    @cached_property
    def _pressures(self) -> _Pressures:
        return _Pressures(self.fishery, self.effective_effort, self.pressure)

    @property
    def pair_pressure(self) -> Any:
        """(..., n, M)"""
        return self._pressures.pair_pressure

    @cached_property
    def fleet_catch(self) -> Amount:
        """C[f,s] = (z/Z) H B"""
        return Amount(self._pressures, ((np.ones(len(self.fishery.discards)), self.per_pressure[1]),))

    @cached_property
    def landings(self) -> Amount:
        """L = (1 - discards) C"""
        return self.fleet_catch.times(by_pair=1 - self.fishery.discards)

    @cached_property
    def price_response(self) -> Any:
        """(..., n, S) The price over the stated one:  ((L/L0 + 0.01) / 1.01)^-phi"""
        fishery, noise = self.fishery, np.moveaxis(self.replicates.price_noise[self.years], 0, -2)
        if not fishery.price_flexibility.any():
            return noise
        supply = (self.landings.by_stock / fishery.usual_landings + FIRST_TONNE) / (1 + FIRST_TONNE)
        return noise * supply**-fishery.price_flexibility

    @cached_property
    def revenue(self) -> Amount:
        """Y = sum of p L + other_income E"""
        fishery = self.fishery
        sales = self.landings.times(by_pair=fishery.price[self.years], by_stock=self.price_response)
        return sales + fishery.yearly["other_income"][self.years] * self.effort

    @cached_property
    def running_cost(self) -> Any:
        """(..., n, F)  cost R (E/R)^gamma"""
        fishery, usual = self.fishery, self.fishery.reference_effort
        return fishery.yearly["cost"][self.years] * usual * (self.effort / usual) ** fishery.cost_exponent

    @property
    def crew_pay(self) -> Any:
        """(..., n, F)  crew_share Y"""
        return self.fishery.crew_share * self.revenue.by_fleet

    @cached_property
    def operating_profit(self) -> Amount:
        """(1 - crew_share) Y - running cost"""
        return self.revenue.times(by_fleet=1 - self.fishery.crew_share) - self.running_cost

    @property
    def fixed_cost(self) -> Array:
        """(n, F)"""
        return np.nan_to_num(self.fishery.yearly["fixed_cost"] * self.fishery.yearly["vessels"])[self.years]

    @cached_property
    def profit(self) -> Amount:
        """Operating profit - fixed_cost vessels"""
        return self.operating_profit - self.fixed_cost

    @cached_property
    def jobs_ashore(self) -> Amount:
        """They count for the fleet that lands the fish."""
        each = self.fishery.processing_jobs
        return self.landings.times(by_pair=each[self.fishery.pairs[1]]) if each.any() else Amount(self._pressures, ())

    @cached_property
    def jobs(self) -> Amount:
        """J = jobs E + processing_jobs L"""
        return self.jobs_ashore + self.fishery.jobs * self.effort

    @cached_property
    def impacts(self) -> Any:
        """(..., n, impacts) The sum over the fleets of  impacts E."""
        return combine(self.effort, self.fishery.impacts)

    @cached_property
    def effort_change(self) -> tuple[Any, Any]:
        """(..., n, F) The rise and the fall since the year before, one of which is zero."""
        before = np.broadcast_to(self.fishery.effort, self.effort[..., :1, :].shape)
        change = np.diff(self.effort, axis=-2, prepend=before)
        return np.maximum(change, 0), np.maximum(-change, 0)

    def least_of_fleets(self, efforts: Any) -> Any:
        """(n, 1) The least of some multiples of the fleets' efforts."""
        return efforts.min(axis=-1, keepdims=True)


def one_year(fishery: Fishery, effort: Any, biomass: Any) -> Path:
    """What efforts (..., F) ask of stocks (..., S) in the first year, whether or not they hold so much."""
    effort, biomass = effort[..., None, :], biomass[..., None, :]
    pressure = nominal_pressure(fishery, effort, 0)
    rate = fishery.catch_curve.rate(pressure, biomass)
    return Path(fishery.expected, effort, pressure, rate, rate * biomass, biomass)
