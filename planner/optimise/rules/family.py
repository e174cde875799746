"""The rules among which the search chooses: those that obey a policy's limits, with an optimised path's mix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array
from planner.optimise.model.task import Task
from planner.optimise.rules.manager import levels_of, names_for
from planner.optimise.rules.trials import ON_CATCH_CHANGE
from scenarios.policies import Rule
from scenarios.settings import Setting

#: The columns of a shape:  harvest_rate / FMSY,  trigger_biomass / BMSY,  ramp_from / trigger_biomass.
RATE, TRIGGER, RAMP = range(3)

_COPIED = (
    *("max_catch", "max_catch_increase", "max_catch_decrease", "min_effort", "max_effort_increase"),
    *("max_effort_decrease", "max_impact", "max_disparity"),
)
_FALLS = ("max_catch_decrease", "max_effort_decrease", "min_effort")
_HIGHEST_TRIGGER = 1.5  # of K
_STEEPEST_RAMP = 0.98
_IDLE = 1e-6  # of the reference effort
_FIGURES = 4


@dataclass(frozen=True, eq=False)
class Candidate:
    shape: Array
    """(S, 3)"""
    effort_ceiling: float | None = None
    """As a multiple of the optimised path's efforts. It keeps errors in the estimates from swelling the fleets."""


class Family:
    def __init__(self, task: Task, plan: Path) -> None:
        self.task, self.plan, fishery = task, plan, task.fishery
        # Under a trigger of its own that is no lower, a rule is within the limits' cut in fishing pressure.
        self._ceiling, self._least_trigger = task.harvest_ceiling
        self._mix = _mix(task, plan)
        self._shared = self._from_limits()
        self.lower, self.upper = np.zeros((2, len(fishery.stocks), 3))
        self.lower[:, TRIGGER] = (self._least_trigger / fishery.bmsy).min(axis=0)
        self.upper[:, RATE] = (self._ceiling / fishery.fmsy).max(axis=0)
        self.upper[:, TRIGGER] = _HIGHEST_TRIGGER * fishery.carrying_capacity[0] / fishery.bmsy[0]
        self.upper[:, RAMP] = _STEEPEST_RAMP
        self.upper = np.maximum(self.upper, self.lower)

    def _from_limits(self) -> dict[str, Array]:
        task, fishery = self.task, self.task.fishery
        has_quotas = not np.isnan(task.level("fleet_quotas")).all()
        levels = levels_of(task.units, Rule(cutoff_biomass=0, fleet_quotas=has_quotas))
        levels |= {key: task.level(key) for key in _COPIED}
        levels["max_disparity"] = levels["max_disparity"][:, :1]
        levels["max_effort"] = task.effort_ceiling
        if len(fishery.fleets) > 1:
            levels["mix"] = self._mix
        if any(not np.isnan(levels[key]).all() for key in _FALLS):
            # Not the rule's own trigger, which the search would raise until the limits on falls never held.
            levels["suspend_below"] = task.level("trigger_biomass")
            levels["max_harvest_rate"] = task.level("max_harvest_rate")
        return levels

    def levels(self, candidate: Candidate) -> dict[str, Array]:
        fishery, (rate, trigger, ramp) = self.task.fishery, candidate.shape.T
        trigger = np.maximum(trigger * fishery.bmsy, self._least_trigger)
        own = {"harvest_rate": np.minimum(rate * fishery.fmsy, self._ceiling), "trigger_biomass": trigger}
        own["ramp_from"] = ramp * trigger
        if candidate.effort_ceiling is not None:
            own["max_effort"] = np.fmin(self._shared["max_effort"], self._effort_ceiling(candidate.effort_ceiling))
        return self._shared | own

    def _effort_ceiling(self, multiple: float) -> Array:
        """Never under what the limits on falls leave of today's effort."""
        task, fishery = self.task, self.task.fishery
        falls = np.nan_to_num(task.level("max_effort_decrease"), nan=np.inf).cumsum(axis=0) * fishery.reference_effort
        return np.fmax(_rounded(multiple * self._mix), np.fmax(fishery.effort - falls, task.level("min_effort")))

    def written(self, candidate: Candidate) -> Rule:
        """As in a scenario, in the user's units, with the tuned values rounded to the safe side."""
        levels, units = self.levels(candidate), self.task.units
        levels["harvest_rate"] = _rounded(levels["harvest_rate"], np.floor)
        levels |= {key: _rounded(levels[key], np.ceil) for key in ("trigger_biomass", "ramp_from", "suspend_below")}
        switch = {"fleet_quotas": True} if not np.isnan(levels.pop("fleet_quotas")).all() else {}
        start, stated = self.task.fishery.start_year, {k: v for k, v in levels.items() if not np.isnan(v).all()}
        keys = {key: _setting(own, names_for(units, key), start) for key, own in stated.items()}
        return Rule.model_construct(**keys, **switch)  # type: ignore[arg-type]

    def starts(self) -> Iterator[Candidate]:
        """From the ceilings, and from the rates and biomasses at which the optimised path settles."""
        plan, later = self.plan, slice(self.task.horizon // 2, self.task.free_years)
        rate, biomass = plan.f_fmsy[later].mean(axis=0), plan.b_bmsy[later].mean(axis=0)
        most = np.minimum(self.upper[:, RATE], np.maximum(2 * rate, 1.5))
        shapes: list[Sequence[Any]] = [(multiple * rate, 0, 0) for multiple in (0, 0.5, 0.75, 1, 1.25)]
        shapes += [(most, 0, 0)]
        shapes += [(most, trigger * biomass, ramp) for trigger in (0.9, 1.2, 1.6) for ramp in (0.2, 0.6)]
        shapes += [(1.25 * rate, biomass, 0.3), (0.75 * rate, biomass, 0.3)]
        for shape in shapes:
            yield self._within_bounds(shape)
        for shape in ((most, 0, 0), (most, 0.8 * biomass, 0.5)):
            yield from (self._within_bounds(shape, multiple) for multiple in (1.0, 1.25))

    def _within_bounds(self, shape: Sequence[Any], effort_ceiling: float | None = None) -> Candidate:
        columns = [np.broadcast_to(own, len(self.lower)) for own in shape]
        return Candidate(np.clip(np.column_stack(columns), self.lower, self.upper), effort_ceiling)


def _mix(task: Task, plan: Path) -> Array:
    """(N, F) The path's efforts. Where it rests all of a fleet's stocks, the rule decides, with the next year's mix.

    One fleet has no proportions to keep, so it has the path's last effort throughout.
    """
    fishery = task.fishery
    effort = np.where(plan.effort > _IDLE * fishery.reference_effort, plan.effort, 0)
    if len(fishery.fleets) == 1:
        return np.full(effort.shape, effort[-1, 0] or effort.mean())
    is_resting = ~((nominal_pressure(fishery, effort, slice(None)) > 0) @ (fishery.catchability.T > 0))
    for year in reversed(range(len(effort) - 1)):
        effort[year] = np.where(is_resting[year], effort[year + 1], effort[year])
    # The path may meet a guaranteed share or a limit on changes in catch exactly, and rounding would break it.
    is_exact = task.level("catch_share").size or any(not np.isnan(task.level(key)).all() for key in ON_CATCH_CHANGE)
    return effort if is_exact else _rounded(effort)


def _rounded(values: Array, to_whole: Any = np.round) -> Array:
    unit = 10.0 ** (np.floor(np.log10(np.where(values > 0, values, 1))) - _FIGURES + 1)
    return to_whole(np.round(values / unit, 6)) * unit


def _setting(values: Array, names: Sequence[str], start_year: int) -> Setting:
    """From (N, names): by name and then by year, where they differ."""

    def by_year(own: Array) -> Setting:
        plain = [None if np.isnan(value) else float(f"{value:.12g}") for value in own]
        steps = {start_year + t: value for t, value in enumerate(plain) if t == 0 or value != plain[t - 1]}
        return steps if len(steps) > 1 else plain[0]

    by_name = {name: by_year(own) for name, own in zip(names, values.T, strict=True)}
    first, *others = by_name.values()
    is_plain = all(own == first for own in others) and not (isinstance(first, dict) and str(start_year) in names)
    return first if is_plain else {name: own for name, own in by_name.items() if own is not None}
