"""The built-in management procedures. Each works on all replicates at once, but never across them.

Effort advice is a multiple of the effort in the last year before management. NaN is no advice.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from planner.evaluate import delay_difference
from planner.evaluate.observations import LifeHistory, Observations, Truth
from planner.fishery.model import Array
from scenarios.procedures import Procedure

LEAST_EFFORT = 0.01
MOST_EFFORT = 1e5
NEXT_TO_NOTHING = 0.01


class Lever(IntEnum):
    """What the advice sets."""

    EFFORT = 0
    TAC = 1
    FMSY = 2


class Adviser(Protocol):
    @property
    def lever(self) -> Lever:
        """What stays as it was last year if the very first advice fails."""

    def __call__(self, data: Observations, truth: Truth) -> tuple[Lever | NDArray[np.int64], Array]: ...


def index_ratio(data: Observations, years: int, max_change: float) -> Array:
    """e = e_last clip(recent index / its target)."""
    return _changed(data, recent(data.index, years) / data.index_target, max_change)


def index_ramp(
    data: Observations, years: int, base_years: int, limit: float, target: float, max_change: float
) -> Array:
    """e = e_last clip(ramp(recent index / baseline))."""
    return _changed(data, ramp(_against_baseline(data, data.index, years, base_years), limit, target), max_change)


def length_ramp(
    data: Observations, years: int, base_years: int, limit: float, target: float, max_change: float
) -> Array:
    """e = e_last clip(ramp(recent mean length / baseline))."""
    return _changed(data, ramp(_against_baseline(data, _lengths(data), years, base_years), limit, target), max_change)


def length_steps(
    data: Observations, years: int, base_years: int, step: float, far_below: float, below: float, above: float
) -> Array:
    """e = e_last (1 + n step), with n = -2, -1, 0 or 1 by recent mean length over its baseline."""
    ratio = _against_baseline(data, _lengths(data), years, base_years)
    steps = np.select([ratio < far_below, ratio < below, ratio > above], [-2, -1, 1], 0)
    return _floored(data.last_effort * (1 + steps * step))


def optimal_length(data: Observations, years: int, buffer: float) -> Array:
    """e = e_last (1 - buffer) (1 + recent mean length / Lopt) / 2,  Lopt = Linf b / (b + M/K)."""
    life = _life(data)
    lopt = life.linf * life.weight_b / (life.weight_b + life.natural_mortality / life.k)
    return _floored(data.last_effort * (1 - buffer) * (1 + recent(_lengths(data), years) / lopt) / 2)


def fixed_effort(data: Observations, multiplier: float) -> Array:
    return np.full_like(data.last_effort, multiplier)


def fitted_effort(fit: delay_difference.Fit, multiplier: float) -> Array:
    """The effort at MSY of a delay-difference fit. It is relative to the last historical year, so never compounds."""
    return _floored(multiplier * np.where(fit.effort_ratio <= MOST_EFFORT, fit.effort_ratio, np.nan))


def fitted_tac(fit: delay_difference.Fit, multiplier: float) -> Array:
    """TAC = UMSY x next year's biomass, from a delay-difference fit."""
    return multiplier * fit.harvest_rate * fit.next_biomass


def index_ramp_tac(
    data: Observations, years: int, base_years: int, limit: float, target: float, buffer: float
) -> Array:
    """TAC = (1 - buffer) x the catch just before management x ramp(recent index / baseline)."""
    catch = recent(data.catch[: data.history_years], years)
    return (1 - buffer) * catch * ramp(_against_baseline(data, data.index, years, base_years), limit, target)


def index_slope(data: Observations, years: int, gain: float, buffer: float) -> Array:
    """TAC = TAC_last (1 + gain x slope of ln index). With no TAC_last, or one year in, a cut recent catch stands in."""
    log_index = np.log(data.index[-years:])
    time = np.arange(len(log_index))[:, None] - (len(log_index) - 1) / 2
    slope = (time * log_index).sum(axis=0) / (time**2).sum()
    opening = np.isnan(data.last_tac) | (len(data.index) == data.history_years + 1)
    tac = np.where(opening, (1 - buffer) * recent(data.catch, years), data.last_tac)
    # A fall too steep for the formula closes the fishery; it must not pass for a failure, which would keep the TAC.
    return tac * np.maximum(1 + gain * slope, 0)


def average_catch(data: Observations, multiplier: float) -> Array:
    return multiplier * data.catch[: data.history_years].mean(axis=0)


def no_fishing(data: Observations) -> Array:
    return np.full_like(data.last_effort, NEXT_TO_NOTHING)


def true_tac(truth: Truth, multiplier: float) -> Array:
    """TAC = V exp(-M/2) (1 - exp(-FMSY))."""
    return multiplier * truth.vulnerable_biomass * -np.expm1(-truth.fmsy)


def true_fmsy(truth: Truth, multiplier: float) -> Array:
    return np.full_like(truth.fmsy, multiplier)


_BY_EFFORT = (index_ratio, index_ramp, length_ramp, length_steps, optimal_length, fixed_effort, fitted_effort)
_BY_TAC = (fitted_tac, index_ramp_tac, index_slope, average_catch, no_fishing, true_tac)
FAMILIES: Mapping[str, tuple[Lever, Callable[..., Array]]] = {
    **{rule.__name__: (Lever.EFFORT, rule) for rule in _BY_EFFORT},
    **{rule.__name__: (Lever.TAC, rule) for rule in _BY_TAC},
    true_fmsy.__name__: (Lever.FMSY, true_fmsy),
}


@dataclass
class BuiltIn:
    """A procedure through one projection."""

    procedure: Procedure
    fit: delay_difference.Fit | None = None
    """The latest, if the procedure fits a model."""

    @property
    def lever(self) -> Lever:
        return FAMILIES[self.procedure.family][0]

    def __call__(self, data: Observations, truth: Truth) -> tuple[Lever, Array]:
        lever, rule = FAMILIES[self.procedure.family]
        if rule in (fitted_effort, fitted_tac):
            self.fit = delay_difference.fit(data.catch, data.index, _life(data), data.history_years, self.fit)
            return lever, rule(self.fit, **self.procedure.settings)
        return lever, rule(truth if rule in (true_tac, true_fmsy) else data, **self.procedure.settings)


def recent(series: Array, years: int) -> Array:
    return series[-years:].mean(axis=0)


def ramp(x: Array, limit: float, target: float) -> Array:
    """One half at the limit and one at the target, in a straight line; a parabola to zero under the limit."""
    return np.where(x > limit, 1 + (x - limit) / (target - limit), (x / limit) ** 2) / 2


def _against_baseline(data: Observations, series: Array, years: int, base_years: int) -> Array:
    return recent(series, years) / recent(series[: data.history_years], base_years)


def _changed(data: Observations, factor: Array, max_change: float) -> Array:
    return _floored(data.last_effort * np.clip(factor, 1 - max_change, 1 + max_change))


def _floored(effort: Array) -> Array:
    return np.maximum(effort, LEAST_EFFORT)


def _lengths(data: Observations) -> Array:
    assert data.mean_length is not None, "procedures that need lengths are refused when there are none"
    return data.mean_length


def _life(data: Observations) -> LifeHistory:
    assert data.life_history is not None, "procedures that need a life history are refused when there is none"
    return data.life_history
