"""The first years of a policy, where their catch or effort is already decided."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array, Fishery
from planner.fishery.projection import project, todays_mix
from planner.fishery.quotas import Reach, multiples, pressure_to_take
from planner.optimise.limits.units import Units
from scenarios.policies import Decided

# So slight that the catches are met first, and today's proportions only choose among the efforts that meet them.
_PULL = 1e-6
_EXACT = 1e-8
#: Catches that need one fleet to grow this many times more than another are quotas, of which some will be left.
_UNEVEN = 2.0


@dataclass(frozen=True, eq=False)
class DecidedYears:
    """Each array is NaN where nothing is decided."""

    fishery: Fishery
    stated_catch: Array  # (N, S)
    stated_effort: Array  # (N, F)

    @classmethod
    def of(cls, units: Units, decided: Decided | None) -> "DecidedYears":
        catch, effort = (decided or Decided()).schedules(units.fishery.start_year)
        return cls(units.fishery, units.by_stock(catch), units.by_fleet(effort))

    @cached_property
    def fleets(self) -> np.ndarray:
        """(N, F) Whose effort is decided: as stated, or as it takes a stated catch."""
        return ~np.isnan(self.stated_effort) | ~np.isnan(self.stated_catch) @ (self.fishery.catchability.T > 0)

    @cached_property
    def stocks(self) -> np.ndarray:
        """(N, S) Those that are fished, and by decided fleets alone."""
        caught = self.fishery.catchability > 0
        return caught.any(axis=0) & ~(~self.fleets @ caught)

    @cached_property
    def years(self) -> int:
        """From the start to the last in which something is decided."""
        return int(np.flatnonzero(self.fleets.any(axis=1)).max(initial=-1)) + 1

    @cached_property
    def whole_years(self) -> int:
        """Those in which every fleet's fishing is decided."""
        return int(self.fleets.all(axis=1).sum())

    @cached_property
    def least_fishing(self) -> Path:
        """The expected path with no fishing but what is decided."""
        return project(self.fishery.expected, self._efforts)

    def imposed(self, effort: Array) -> Array:
        """Efforts (n, F) with the decided ones in their place."""
        first = slice(len(effort))
        return np.where(self.fleets[first], self.least_fishing.effort[first], effort) if self.years else effort

    def carried_out(self, year: int, biomass: Array, efficiency: Array | float, others: Array) -> Array:
        """(..., F) A decided catch is taken from the true stock. Fleets that are not decided keep to `others`."""
        if year >= self.years:
            return others
        fishery, planned = self.fishery, self.least_fishing.effort[year]
        held = np.nan_to_num(self.stated_effort[year])
        quota = np.where(np.isnan(self.stated_catch[year]), np.nan, self.least_fishing.catch[year])
        room = pressure_to_take(fishery, biomass, quota) / efficiency - nominal_pressure(fishery, held, year)
        return np.where(self.fleets[year], held + self._scaled(year, planned - held, room), others)

    def _scaled(self, year: int, effort: Array, room: Array) -> Array:
        """Until the first of each fleet's stocks has no room left for more pressure."""
        scale = Reach(self.fishery.catchability).least(multiples(room, nominal_pressure(self.fishery, effort, year)))
        return effort * np.where(np.isinf(scale), 0, scale)

    def _efforts(self, year: int, biomass: Array) -> Array:
        """The nearest to today's proportions that take the stated catches, if likely; else efforts that pass none."""
        from scipy.optimize import nnls

        fishery, held = self.fishery, np.nan_to_num(self.stated_effort[year])
        mix = todays_mix(fishery) * (self.fleets[year] & np.isnan(self.stated_effort[year]))
        if not mix.any():
            return held
        room = pressure_to_take(fishery, biomass, self.stated_catch[year]) - nominal_pressure(fishery, held, year)
        each = (fishery.fishing_power[year] * mix)[:, None] * fishery.catchability
        stated = np.isfinite(room) & each.any(axis=0)
        shares, wanted = (own[..., stated] / each.sum(axis=0)[stated] for own in (each, room))
        pull = _PULL * np.sqrt(shares.sum(axis=1) + (mix == 0))
        usual = wanted.mean() if stated.any() else 0
        scale, _ = nnls(np.vstack([shares.T, np.diag(pull)]), np.concatenate([wanted, pull * usual]))
        is_exact = np.allclose(scale @ shares, wanted, rtol=_EXACT, atol=_EXACT)
        is_even = scale[mix > 0].max() <= _UNEVEN * scale[mix > 0].min()
        is_possible = not (scale * mix > fishery.capacity[year]).any()
        return held + (scale * mix if is_exact and is_even and is_possible else self._scaled(year, mix, room))
