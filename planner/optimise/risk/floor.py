"""The biomass floor as each replicate meets it, and the chance of being under it."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from planner.fishery.equations import Path
from planner.fishery.model import Array, Replicates
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.limits.easing import with_limit
from planner.optimise.limits.units import Units
from planner.optimise.model.task import Task
from planner.optimise.risk.ensemble import Ensemble
from reports.plan.risk.results import Chance
from scenarios.policies import Limits

#: What becomes of a chunk of replicates.
Fate = Callable[[Replicates], Path]


class Floor:
    """A floor written as a mass is the same in every replicate; 0.5 BMSY is half of each one's own BMSY.

    A policy that lifts the floor altogether is still measured, against the default one.
    """

    def __init__(self, task: Task) -> None:
        default = Limits().min_biomass
        task = with_limit(task, "min_biomass", default) if task.settings.min_biomass is None else task
        self.fishery, self.setting = task.fishery, task.settings.min_biomass
        units = Units(task.fishery, task.points)
        level = units.by_stock(self.setting, default)
        units.of_stocks = dict.fromkeys(units.of_stocks, np.zeros(1))
        self.level, self._as_mass = (
            np.vstack([own, own[-1]]) for own in (level, units.by_stock(self.setting, default))
        )
        """(N + 1, S) With the scenario's own parameters."""
        self._is_constant = all((own == own[0]).all() for own in (self.level, self._as_mass))
        self._forgiven = TOLERANCE * self.fishery.carrying_capacity[0]
        self.holds = task.floor > 0
        """(N + 1, S) The years that count: from rebuild_by on, and not the first, which no plan can change."""

    def margins(self, paths: Path) -> Array:
        """(n + 1, S, R) How far each biomass is above its floor, as a share of it; NaN where there is none."""
        margins = paths.biomass.swapaxes(0, 1) + self._forgiven
        margins /= self._own(paths)
        margins -= 1
        return margins.swapaxes(1, 2)

    def _own(self, paths: Path) -> Array:
        """(n + 1, R, S) Each replicate's floor, or NaN. One year stands for all if they are alike."""
        years = 1 if self._is_constant else paths.biomass.shape[1]
        level, as_mass = self.level[:years, None], self._as_mass[:years, None]
        own = as_mass + (level - as_mass) * paths.replicates.capacity_factor
        return np.where(own > 0, own, np.nan)

    def chances(self, ensemble: Ensemble, fate: Fate, *, once: bool = False) -> Array:
        """(n + 1, S) Of being under the floor at the start of each year."""
        counts = (self.count_under(fate(replicates)) for replicates in (ensemble.once() if once else ensemble))
        return reduce(np.add, counts) / ensemble.replicates

    def count_under(self, paths: Path) -> Array:
        """(n + 1, S) How many of these replicates are under the floor; NaN where there is none."""
        is_under = paths.biomass.swapaxes(0, 1) < self._own(paths) - self._forgiven
        counts = np.ones(is_under.shape[1], np.float32) @ is_under.astype(np.float32)  # quicker than a sum
        return np.where(self.level[: len(counts)] > 0, counts.astype(float), np.nan)

    def worst(self, chances: Array, counted: np.ndarray, replicates: int, against: Any = 1.0) -> Chance | None:
        """Of the counted stocks and years, the highest chance, or the one that is highest `against` its limit."""
        if not counted.any():
            return None
        stock, year = np.unravel_index(np.where(counted, chances / against, -1).T.argmax(), counted.T.shape)
        value, fishery = float(chances[year, stock]), self.fishery
        return Chance(value, float(error(value, replicates)), fishery.stocks[stock], fishery.start_year + int(year))


def error(chance: Any, replicates: int) -> Array:
    """The Monte Carlo standard error of a share of replicates."""
    return np.sqrt(chance * (1 - chance) / replicates)
