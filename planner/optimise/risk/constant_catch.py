"""What a constant catch risks: the Kobe II tables, and the MCY as New Zealand defines it. Each stock stands alone."""

from functools import partial

import numpy as np
import pandas as pd

from planner.fishery.model import Array
from planner.fishery.projection import constant_catch
from planner.optimise.model.task import Task
from planner.optimise.results import tables
from planner.optimise.risk.ensemble import Ensemble, for_stocks_alone, sample_size
from planner.optimise.risk.floor import Floor
from planner.optimise.risk.spread import status, with_errors

USUAL_RISK = 0.05
_LEVELS = 9
_ROUND_STEPS = np.array([1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
_HALVINGS = 14


def _sample(task: Task) -> Ensemble:
    assert task.unknowns is not None
    count = sample_size(task.fishery, task.unknowns, task.horizon)
    return Ensemble(task.fishery, for_stocks_alone(task.unknowns), replicates=count)


def kobe_table(task: Task) -> pd.DataFrame:
    """For catches in round steps from nothing to a little over MSY."""
    fishery, ensemble, parts = task.fishery, _sample(task), []
    least = 1.15 * fishery.msy[0] / (_LEVELS - 1)
    decade = 10 ** np.floor(np.log10(least))
    step = decade * _ROUND_STEPS[np.searchsorted(_ROUND_STEPS, least / decade)]
    catches = np.outer(np.arange(_LEVELS, dtype=float), step)
    counts = np.zeros((_LEVELS, 3, task.horizon, len(fishery.stocks)))
    for replicates in ensemble:
        for own, catch in zip(counts, catches, strict=True):
            large, light = status(constant_catch(replicates, catch, task.horizon))
            own += [each.sum(axis=0) for each in (large, light, large & light)]
    for own, catch in zip(counts / ensemble.replicates, catches, strict=True):
        columns = with_errors(ensemble.replicates, above_bmsy=own[0], under_fmsy=own[1], both=own[2])
        level = np.broadcast_to(catch, own[0].shape)
        parts.append(tables.by_year(fishery, task.horizon, "stock", fishery.stocks, catch=level, **columns))
    table = pd.concat(parts, ignore_index=True)
    return table[["stock", "catch", *table.columns.drop(["stock", "catch"])]]


def accepted_risk(task: Task) -> Array:
    """(S,)"""
    return np.nan_to_num(task.level("max_risk")[0], nan=USUAL_RISK)


def risk_based_mcy(task: Task) -> Array:
    """(S,) The largest catch within the accepted risk whenever a closure is; NaN if a closure never is."""
    ensemble, floor, limit = _sample(task), Floor(task), accepted_risk(task)

    def is_within(catch: Array) -> np.ndarray:
        return floor.chances(ensemble, partial(constant_catch, catch=catch, biomass_only=True)) <= limit

    low = np.zeros(len(limit))
    counted = floor.holds & is_within(low)
    # Over few years the stock can be mined, so the catch may exceed MSY by its share of the biomass.
    high = 2 * (task.fishery.msy.max(axis=0) + task.fishery.biomass / np.maximum(counted.sum(axis=0), 1))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        safe = (is_within(middle) | ~counted).all(axis=0)
        low, high = np.where(safe, middle, low), np.where(safe, high, middle)
    return np.where(counted.any(axis=0), low, np.nan)
