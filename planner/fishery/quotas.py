"""The effort that it takes to catch a quota, or a fleet's share of one."""

from functools import reduce

import numpy as np

from planner.fishery.model import Array, Fishery
from planner.fishery.projection import todays_mix


def pressure_to_take(fishery: Fishery, biomass: Array, quota: Array) -> Array:
    """(..., S) The nominal pressure that takes each quota, or the whole stock; infinite where none is set or left."""
    rate = np.minimum(quota, biomass) / np.where(biomass > 0, biomass, np.nan)
    pressure = fishery.catch_curve.pressure_for(rate, biomass)
    return np.where(np.isnan(pressure), np.inf, pressure)


def quota_shares(fishery: Fishery) -> Array:
    """(F, S) NaN for a stock that a fleet does not catch or leaves out. A fleet that states none has today's."""
    stated = np.full(fishery.catchability.shape, np.nan)
    stated[fishery.pairs] = fishery.quota_share
    pressure = todays_mix(fishery)[:, None] * fishery.catchability
    todays = np.divide(pressure, pressure.sum(axis=0), out=np.zeros_like(pressure), where=pressure > 0)
    has_none = np.isnan(stated).all(axis=1, keepdims=True)
    return np.where(has_none & (fishery.catchability > 0), todays, stated)


def effort_to_fill(fishery: Fishery, year: int, biomass: Array, quota: Array) -> Array:
    """(..., F, S) The effort at which each fleet fills its share of each quota:  z = share x Z*,  as in Fcube.

    `biomass` and `quota` are (..., S), for the year of this index. The result is NaN where the stock has no quota or
    the fleet no share of it, and infinite where the stock is empty. A fleet's choke stock has its least.
    """
    per_effort = fishery.fishing_power[year][:, None] * fishery.catchability
    needed = np.where(np.isnan(quota), np.nan, pressure_to_take(fishery, biomass, quota))[..., None, :]
    shares = quota_shares(fishery)
    # A share of nothing is filled at once, even of an empty stock.
    return shares / per_effort * np.where((shares == 0) & np.isinf(needed), 0, needed)


class Reach:
    """Which columns, such as stocks, each fleet bears on, given a matrix (F, columns) that is zero elsewhere."""

    def __init__(self, matrix: Array) -> None:
        own = [np.flatnonzero(row > 0) for row in matrix]
        self._is_alike = bool((matrix > 0).all())
        self._has_none = np.array([not len(each) for each in own])
        # A short list repeats itself, which leaves its least as it is.
        self._columns = np.array([np.resize(each, max(1, *map(len, own))) for each in own]).T
        self._entries = np.where(self._has_none, 1, matrix[np.arange(len(matrix)), self._columns])

    def least(self, values: Array) -> Array:
        """Each fleet's least of values (..., columns), or infinity. The last axis is 1 where all fleets are alike."""
        if self._is_alike:
            return reduce(np.minimum, (values[..., column : column + 1] for column in range(values.shape[-1])))
        return self._or_infinite(reduce(np.minimum, (values[..., each] for each in self._columns)))

    def most_effort(self, room: Array) -> Array:
        """(..., F) The most at which a fleet's effort times its row of the matrix is within `room` (..., columns)."""
        each = zip(self._columns, self._entries, strict=True)
        return self._or_infinite(reduce(np.minimum, (room[..., columns] / entries for columns, entries in each)))

    def _or_infinite(self, by_fleet: Array) -> Array:
        return np.where(self._has_none, np.inf, by_fleet) if self._has_none.any() else by_fleet


def multiples(room: Array, load: Array) -> Array:
    """How many times the load fits in the room; infinite where there is no load."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.fmin(np.maximum(room, 0) / load, np.inf)
