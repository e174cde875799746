"""The effort that it takes to catch a quota, or a fleet's share of one."""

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
