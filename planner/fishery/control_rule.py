"""A harvest control rule's quotas, from estimates of biomass. Plans and the closed loop both use them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from planner.fishery.model import Array

#: By key of `rule`, its values in the user's units, with the years first; NaN where it has none.
Levels = Mapping[str, Array]

SHAPE = ("harvest_rate", "trigger_biomass", "ramp_from", "cutoff_biomass")


def plain_quota(levels: Levels, year: int, estimate: Array) -> Array:
    """Within the rule's ceilings, but whatever the year before's was."""
    return _under_ceilings(levels, year, estimate, _on_the_ramp(levels, year, estimate))


def _on_the_ramp(levels: Levels, year: int, estimate: Array) -> Array:
    """harvest_rate clip((estimate - ramp_from) / (trigger - ramp_from), 0, 1) estimate,  and 0 under the cutoff.

    Without a harvest rate there is no quota: it is NaN.
    """
    harvest_rate, trigger, ramp_from, cutoff = (levels[key][year] for key in SHAPE)
    above = np.maximum(estimate - np.fmax(ramp_from, 0), 0)
    health = above / np.maximum(above, np.fmax(trigger - np.fmax(ramp_from, 0), 1e-300))
    return harvest_rate * health * estimate * ~(estimate < cutoff)


def _under_ceilings(levels: Levels, year: int, estimate: Array, quota: Array) -> Array:
    if not np.isnan(rate := levels["max_harvest_rate"][year]).all():
        quota = np.fmin(quota, rate * estimate)
    return quota if np.isnan(most := levels["max_catch"][year]).all() else np.fmin(quota, most)


class Quotas:
    """One year's after another. Where the limits on falls and the ceilings disagree, the ceilings hold."""

    def __init__(self, levels: Levels, last_catch: Array) -> None:
        def either(key: str, otherwise: str) -> Array:
            return np.where(np.isnan(levels[key]), levels[otherwise], levels[key])

        self.levels = levels
        self._rise, self._fall = either("max_catch_increase", "max_change"), either("max_catch_decrease", "max_change")
        self._limits_change = not (np.isnan(self._rise).all() and np.isnan(self._fall).all())
        self._suspend_below = np.fmax(either("suspend_below", "trigger_biomass"), levels["cutoff_biomass"])
        self._last = self._last_open = np.where(last_catch > 0, last_catch, np.nan)
        self.adopted: list[Array] = []

    def is_suspended(self, year: int, estimate: Array) -> Any:
        """Whether the stock seems so low that nothing limits a fall."""
        return estimate < self._suspend_below[year]

    def proposed(self, year: int, estimate: Array, least: Array | None = None) -> Array:
        """(1 - fall) last <= quota <= (1 + rise) last.  After a closure, a rise counts from the quota before it."""
        quota = _on_the_ramp(self.levels, year, estimate)
        quota = quota if least is None else np.maximum(quota, least)
        if self._limits_change:
            kept = np.fmax((1 - self._fall[year]) * self._last, 0) * ~self.is_suspended(year, estimate)
            quota = np.minimum(np.maximum(quota, kept), np.fmin((1 + self._rise[year]) * self._last_open, np.inf))
        return _under_ceilings(self.levels, year, estimate, quota)

    def adopt(self, quota: Array) -> None:
        self.adopted.append(quota)
        if self._limits_change:
            self._last, self._last_open = quota, np.where(quota > 0, quota, self._last_open)
