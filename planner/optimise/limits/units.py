"""Settings as arrays in the user's units: by year and name, and NaN where there is no value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.fishery.build import schedule
from planner.fishery.equations import Path
from planner.fishery.model import Array, Fishery, Indices
from planner.fishery.projection import replay
from planner.fishery.steady import ReferencePoints
from scenarios.quantities import Quantity
from scenarios.settings import Setting, is_by_name


class Units:
    """Knows what MSY, BMSY, current and the like stand for."""

    def __init__(self, fishery: Fishery, points: ReferencePoints) -> None:
        self.fishery = fishery
        self.of_stocks = fishery.reference_points
        self.of_fleets = {"current": fishery.effort, "EMSY": points.msy.effort}
        self.of_fleets["EMEY"] = points.mey.effort if points.mey else np.zeros(len(fishery.fleets))

    @cached_property
    def today(self) -> Path:
        """The first year at last year's effort."""
        return replay(self.fishery, self.fishery.effort, 1)

    def by_name(
        self, names: Sequence[str], setting: Setting, default: Quantity | None = None, units: Mapping[str, Array] = {}
    ) -> Array:
        return schedule(setting, names, self.fishery.start_year, self.fishery.years, units, default)

    def by_stock(self, setting: Setting, default: Quantity | None = None) -> Array:
        return self.by_name(self.fishery.stocks, setting, default, self.of_stocks)

    def by_fleet(self, setting: Setting, default: Quantity | None = None) -> Array:
        return self.by_name(self.fishery.fleets, setting, default, self.of_fleets)

    def by_fleet_or_total(self, setting: Setting, default: Quantity | None = None) -> Array:
        """The fleets, then the whole fishery. Here `current` is today's jobs."""
        by_fleet, total = (setting, None) if is_by_name(setting) else (None, setting)
        jobs = self.today.jobs.by_fleet[0] if setting is not None else np.zeros(1)
        fleets = self.by_name(self.fishery.fleets, by_fleet, units={"current": jobs})
        return np.hstack([fleets, self.by_name([""], total, units={"current": jobs.sum(keepdims=True)})])

    def by_impact(self, setting: Setting, default: Quantity | None = None) -> Array:
        return self.by_name(self.fishery.impact_names, setting, default)

    def by_fleet_and_stock(self, setting: Mapping[str, Setting] | None) -> tuple[Indices, Indices, Array]:
        """For each pair that has a value: its fleet, its stock, and the value by year."""
        fishery = self.fishery
        pairs, values = [], []
        for name, own in (setting or {}).items():
            fleet = fishery.fleets.index(name)
            for stock, value in enumerate(self.by_stock(own).T):
                if (is_by_name(own) or fishery.catchability[fleet, stock] > 0) and not np.isnan(value).all():
                    pairs.append((fleet, stock))
                    values.append(value)
        fleets, stocks = np.array(pairs, np.intp).reshape(-1, 2).T
        return fleets, stocks, np.reshape(values, (-1, fishery.years)).T


@dataclass(frozen=True)
class Scope:
    """What a limit ranges over."""

    names: Callable[[Fishery], tuple[str, ...]]
    read: Callable[[Units, Setting, Quantity | None], Array]


STOCKS = Scope(lambda fishery: fishery.stocks, Units.by_stock)
FLEETS = Scope(lambda fishery: fishery.fleets, Units.by_fleet)
#: The whole fishery has the empty name.
FLEETS_AND_TOTAL = Scope(lambda fishery: (*fishery.fleets, ""), Units.by_fleet_or_total)
IMPACTS = Scope(lambda fishery: fishery.impact_names, Units.by_impact)
