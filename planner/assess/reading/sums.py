"""Finds the series that are sums of others, whatever they are called."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from planner.assess.arrays import Array
from planner.assess.vocabulary import DIVISIONS, GEARS, WHOLES, says, terms

_LEAST_YEARS = 3
_MOST_TRIED = 12  # series whose every combination is tried
_MOST_SOLVED = 60
_AGREEING_YEARS = 0.85  # a published total has its slips


@dataclass(frozen=True)
class Sum:
    whole: int
    parts: list[int]
    certain: bool  # fleets with fixed shares of 50%, 30% and 20% add up by chance


def agree(whole: Array, sums: Array, parts: int = 2) -> Array:
    """Whether each row of `sums` is `whole`, but for rounding, in nearly all the years that have it."""
    known = whole > 0
    whole, sums = whole[known], np.atleast_2d(sums)[:, known]
    rounding = next((10.0**-places for places in range(4) if np.allclose(whole, whole.round(places))), 0)
    slack = np.maximum(0.002 * whole, np.minimum(rounding * (parts + 1) / 2, 0.03 * whole))
    return ((np.abs(sums - whole) <= slack).sum(axis=1) >= _AGREEING_YEARS * len(whole)) & (len(whole) > 0)


def is_division(name: str) -> bool:
    """Whether a name is that of a gear, a sector or a place, or only a letter or a number."""
    return says(name, DIVISIONS) or all(term.isdecimal() or len(term) == 1 for term in terms(name) or ["no"])


def find_sums(names: Sequence[str], series: pd.DataFrame, efforts: pd.DataFrame | None = None) -> list[Sum]:
    """`series` and `efforts` have a row for each year and a column for each name."""
    values = series.fillna(0).to_numpy().T
    sizes = values.sum(axis=1) / np.maximum((values > 0).sum(axis=1), 1)
    left = np.flatnonzero(sizes).tolist()
    found: list[Sum] = []
    # The smallest first, so that a grand total is sought among fleets from which the subtotals have gone.
    for whole in sorted(left, key=sizes.__getitem__):
        known = values[whole] > 0
        within = (values[:, known] <= 1.03 * values[whole, known]).mean(axis=1) >= _AGREEING_YEARS
        others = [other for other in left if other != whole and within[other] and values[other, known].any()]
        kinds = [other for other in others if {*terms(names[whole])} < {*terms(names[other])}]  # of "trawl", say
        parts = [kinds[index] for index in _parts(values[whole], values[kinds])]
        is_headed_so = bool(parts) or says(names[whole], WHOLES)
        parts = parts or [others[index] for index in _parts(values[whole], values[others])]
        if ((values[parts][:, known] > 0).sum(axis=0) > 1).sum() < _LEAST_YEARS:
            continue
        shares = values[parts][:, known] / values[whole, known]
        if not is_headed_so and any(parts == own.parts for own in found):
            continue
        certain = bool(shares.std(axis=1).max() > 0.01) or is_headed_so
        if not certain and efforts is not None and not says(names[whole], GEARS):
            effort = efforts.fillna(0).to_numpy().T
            certain = bool(agree(effort[whole], effort[parts].sum(axis=0))[0])
        if certain or not is_division(names[whole]):
            found.append(Sum(whole, parts, certain))
            left.remove(whole)
    return found


def _parts(whole: Array, others: Array) -> list[int]:
    count = len(others)
    if count < 2:
        return []
    if count <= _MOST_TRIED:
        choices = (np.arange(2**count)[::-1, None] >> np.arange(count)) & 1
    else:
        choices = np.ones((1, count), dtype=int)
        if count <= _MOST_SOLVED:
            weights = nnls(others[:, whole > 0].T, whole[whole > 0], maxiter=100 * count)[0]
            choices = np.vstack([choices, weights > 0.5])
    choices = choices[choices.sum(axis=1) > 1]
    sums = choices @ others
    if not (fitting := agree(whole, sums, count)).any():
        return []
    misses = np.where(fitting, np.abs(sums - whole)[:, whole > 0].sum(axis=1), np.inf)
    return np.flatnonzero(choices[misses.argmin()]).tolist()
