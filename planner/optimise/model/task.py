"""One policy's problem, whole, in a form that can be sent to another process."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.fishery.model import Array, Fishery, Indices
from planner.fishery.steady import ReferencePoints
from planner.fishery.uncertainty import Unknowns
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.units import Units
from planner.optimise.model.decided import DecidedYears
from planner.optimise.model.score import Goal
from scenarios.policies import Decided, Limits


@dataclass(frozen=True, eq=False)
class Tangent:
    """What stands in for max_risk in the model: its linear approximation around some plan."""

    slopes: Array  # (N + 1, S, free years)
    room: Array  # (N + 1, S), NaN in the years that do not count


@dataclass(frozen=True, eq=False)
class Task:
    fishery: Fishery
    """Over all N years, the tail included."""
    points: ReferencePoints
    horizon: int
    """T, the longest."""
    goal: Goal
    settings: Limits
    unknowns: Unknowns | None = None
    tangent: Tangent | None = None
    decided: Decided | None = None

    @cached_property
    def advice_year(self) -> int:
        """The index of the first that is not decided, if that is among the years shown."""
        return first if (first := self.decided_years.whole_years) < self.horizon else 0

    @cached_property
    def decided_years(self) -> DecidedYears:
        return DecidedYears.of(self.units, self.decided)

    @cached_property
    def units(self) -> Units:
        return Units(self.fishery, self.points)

    @cached_property
    def _levels(self) -> dict[str, Array]:
        return {}

    def level(self, key: str) -> Array:
        """A limit by year and name, in the user's units; NaN where there is none."""
        if key not in self._levels:
            self._levels[key] = LIMITS[key].level(self)
        return self._levels[key]

    @cached_property
    def years_to_deadline(self) -> Array:
        """(S,) After so many the floor holds."""
        return self.level("rebuild_by")[0] - self.fishery.start_year

    @cached_property
    def floor(self) -> Array:
        """(N + 1, S) On the biomass at the start of each year. No plan can change the first year's."""
        floor = np.vstack([level := self.level("min_biomass"), level[-1]])
        return np.where(np.arange(len(floor))[:, None] >= np.maximum(self.years_to_deadline, 1), floor, np.nan)

    @cached_property
    def harvest_ceiling(self) -> tuple[Array, Array]:
        """(N, S) The highest harvest rate, which is at most 1; and the biomass under which it falls, or 0."""
        rate = self.level("max_harvest_rate")
        return np.fmin(rate, 1), np.where(np.isnan(rate), 0, np.nan_to_num(self.level("trigger_biomass")))

    @cached_property
    def effort_ceiling(self) -> Array:
        """(N, F) By max_effort or the vessels' capacity; NaN where there is none."""
        return np.fmin(self.level("max_effort"), self.fishery.capacity if self.settings.fleet_capacity else np.nan)

    @property
    def has_tail(self) -> bool:
        return self.fishery.years > self.horizon

    @property
    def free_years(self) -> int:
        """Effort is free in years 1..T+1, and then held."""
        return self.horizon + self.has_tail

    @property
    def held(self) -> Indices:
        """(N,) The year whose effort each year has."""
        return np.minimum(np.arange(self.fishery.years), self.free_years - 1)
