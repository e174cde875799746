"""A harvest control rule as it is carried out: from the estimates to quotas, and from the quotas to efforts."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from planner.fishery.control_rule import Levels, Quotas
from planner.fishery.equations import nominal_pressure
from planner.fishery.model import Array
from planner.fishery.projection import Season, todays_mix
from planner.fishery.quotas import Reach, multiples, pressure_to_take
from planner.optimise.limits.units import Units
from planner.optimise.model.decided import DecidedYears
from scenarios.policies import Rule

# Under the exponential curve each pass brings a fleet several times nearer to its share, and never past it.
_PASSES = 4


def levels_of(units: Units, rule: Rule) -> dict[str, Array]:
    fishery, stated = units.fishery, dict(rule)
    shares = np.full(fishery.catchability.shape, np.nan)
    shares[fishery.pairs] = fishery.quota_share if stated.pop("fleet_quotas") else np.nan
    levels = {
        key: units.by_name(names_for(units, key), setting, Rule.model_fields[key].default, _sizes(units, key))
        for key, setting in stated.items()
    }
    return levels | {"fleet_quotas": shares}


def names_for(units: Units, key: str) -> tuple[str, ...]:
    """What a key of `rule` ranges over."""
    fishery = units.fishery
    by_kind = {"stock": fishery.stocks, "fleet": fishery.fleets, "impact": fishery.impact_names, None: ("",)}
    return by_kind[Rule.ranges_over(key)]


def _sizes(units: Units, key: str) -> Mapping[str, Array]:
    return {"stock": units.of_stocks, "fleet": units.of_fleets}.get(Rule.ranges_over(key) or "", {})


class RuleManager:
    """It remembers the year before, and starts afresh with the first year. No fleet fishes on past a quota."""

    def __init__(self, levels: Levels, decided: DecidedYears) -> None:
        self.levels, self.decided, self.fishery = levels, decided, decided.fishery
        self._is_set = {key: not np.isnan(own).all() for key, own in levels.items()}
        self._mix = np.where(np.isnan(levels["mix"]), todays_mix(self.fishery), levels["mix"])
        self._has_floors = self._is_set["min_effort"] or self._is_set["max_effort_decrease"]
        self._stocks = Reach(self.fishery.catchability)
        self._restart()

    def _restart(self) -> None:
        self._quotas, self._last_effort = Quotas(self.levels, self.fishery.last_catch), self.fishery.effort

    @property
    def quotas(self) -> list[Array]:
        """(..., S) Those set so far, by year; NaN for a stock that has none."""
        return self._quotas.adopted

    def __call__(self, season: Season) -> Array:
        year, estimate = season.year, season.estimate
        if year == 0:
            self._restart()
        floor = self._least_effort(year, self._quotas.is_suspended(year, estimate)) if self._has_floors else None
        quota = self._quotas.proposed(year, estimate, None if floor is None else self._quota_for(year, floor, estimate))
        effort = self._effort(season, quota, floor)
        if year < self.decided.years:
            effort = self.decided.carried_out(year, season.biomass, season.efficiency, effort)
            quota = np.where(self.decided.stocks[year], self.decided.least_fishing.catch[year], quota)
        self._quotas.adopt(quota)
        self._last_effort = effort
        return effort

    def _least_effort(self, year: int, is_suspended: Any) -> Array:
        """(..., F) None for a fleet that catches a stock for which the limits on falls are suspended."""
        step = self.levels["max_effort_decrease"][year] * self.fishery.reference_effort
        least = np.fmax(self._last_effort - step, np.fmax(self.levels["min_effort"][year], 0))
        return least * self._stocks.least(1.0 - is_suspended)

    def _quota_for(self, year: int, effort: Array, estimate: Array) -> Array:
        """(..., S) The least that leaves room for these efforts, if the estimates are right."""
        pressure = nominal_pressure(self.fishery, effort, year)
        per_catch = self.fishery.catch_curve.per_pressure(pressure, estimate)[1]
        if self._is_set["fleet_quotas"]:
            effective = np.maximum(self.fishery.fishing_power[year] * effort, 1e-300)
            pressure = np.maximum(pressure, 1 / self._sharers.most_effort(1 / effective))
        return pressure * per_catch

    def _effort(self, season: Season, quota: Array, floor: Array | None) -> Array:
        """Each fleet scales from the mix until the first of its own stocks would reach its quota."""
        fishery, levels, year = self.fishery, self.levels, season.year
        room = pressure_to_take(fishery, season.biomass, quota) / season.efficiency
        scale = self._stocks.least(multiples(room, nominal_pressure(fishery, self._mix[year], year)))
        if np.isinf(scale).any():
            # With nothing left to catch a fleet stays in port, and with no quota at all it keeps to the mix.
            scale = np.where(np.isinf(scale), self._stocks.least(1.0 * np.isnan(quota)), scale)
        effort, most = self._mix[year] * scale, levels["max_effort"][year]
        if self._is_set["max_effort_increase"]:
            most = np.fmin(most, self._last_effort + levels["max_effort_increase"][year] * fishery.reference_effort)
        effort = np.fmin(effort, most)
        if floor is not None:
            least = self._cut(year, np.zeros(len(fishery.fleets)), np.fmin(floor, most), room)
            effort = self._cut(year, least, np.maximum(effort, least), room)
        elif self._is_set["max_impact"]:
            effort = self._cut(year, np.zeros(len(fishery.fleets)), effort, room)
        return self._within_shares(season, effort, quota) if self._is_set["fleet_quotas"] else self._even(year, effort)

    def _cut(self, year: int, least: Array, effort: Array, room: Array) -> Array:
        """What each fleet has beyond `least` is cut until its stocks' pressures and its impacts are within bounds."""
        fishery, extra = self.fishery, effort - least
        fits = multiples(room - nominal_pressure(fishery, least, year), nominal_pressure(fishery, extra, year))
        kept = np.minimum(self._stocks.least(fits), 1)
        if self._is_set["max_impact"]:
            left = self.levels["max_impact"][year] - least @ fishery.impacts
            kept = kept * np.minimum(self._impacts.least(multiples(left, (kept * extra) @ fishery.impacts)), 1)
        return least + kept * extra

    def _within_shares(self, season: Season, wanted: Array, quota: Array) -> Array:
        """C[f,s] <= quota_share x quota.  Catch rates are highest with no fishing, so the passes start from there."""
        fishery, year = self.fishery, season.year
        effort = np.zeros(len(fishery.fleets))
        for _ in range(_PASSES if fishery.catch_curve.is_exponential.any() else 1):
            pressure = season.efficiency * nominal_pressure(fishery, effort, year)
            pressure = np.broadcast_to(pressure, np.broadcast_shapes(pressure.shape, season.biomass.shape))
            per_catch = season.efficiency * fishery.catch_curve.per_pressure(pressure, season.biomass)[1]
            most = self._shares.most_effort(multiples(quota, per_catch)) / fishery.fishing_power[year]
            effort = self._even(year, np.minimum(wanted, most))
        return effort

    def _even(self, year: int, effort: Array) -> Array:
        """E/R <= (1 + max_disparity) x the least E/R,  among the fleets that fished last year."""
        if not self._is_set["max_disparity"] or not (is_active := self.fishery.effort > 0).any():
            return effort
        least = (effort[..., is_active] / self.fishery.effort[is_active]).min(axis=-1, keepdims=True)
        most = (1 + self.levels["max_disparity"][year]) * least * np.where(is_active, self.fishery.effort, np.nan)
        return np.fmin(effort, most)

    @cached_property
    def _impacts(self) -> Reach:
        return Reach(self.fishery.impacts)

    @cached_property
    def _shares(self) -> Reach:
        """The stock's pressure at which one unit of a fleet's effort is just its share."""
        return Reach(self.fishery.catchability / np.maximum(self.levels["fleet_quotas"], 1e-100))

    @cached_property
    def _sharers(self) -> Reach:
        """The same by stock, without the shares of nothing, for which no quota would do."""
        shares = self.levels["fleet_quotas"]
        return Reach((self.fishery.catchability / np.where(shares > 0, shares, np.nan)).T)
