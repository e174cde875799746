"""A scenario's harvest control rule as a management procedure, on a stock that it may not have been tuned for."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from planner.evaluate.observations import Observations, Truth
from planner.evaluate.procedures import Lever
from planner.fishery.build import schedule
from planner.fishery.control_rule import Quotas
from planner.fishery.model import Array, Fishery
from scenarios.policies import Rule
from scenarios.quantities import split
from scenarios.settings import Setting, amounts, is_by_name

#: The closed loop has one stock and fleets that scale together, and its TAC is set without regard to effort.
LEFT_OUT = ("min_effort", "max_effort_decrease", "mix", "max_disparity", "max_impact", "fleet_quotas")
_MASSES = ("trigger_biomass", "ramp_from", "cutoff_biomass", "suspend_below", "max_catch")
_BY_STOCK = [key for key in Rule.model_fields if Rule.ranges_over(key) == "stock"]


class ControlRule:
    """It sets a TAC from the estimate  BMSY x this year's survey / the index's target."""

    lever = Lever.TAC

    def __init__(
        self, rule: Rule, points: Mapping[str, Array], fishery: Fishery | None, start_year: int, years: int
    ) -> None:
        """`points` are (years, replicates or 1). `fishery` is the operating model's, if it has one."""
        self._start_year, self._years, self._bmsy = start_year, years, points["BMSY"]
        self._levels = {key: self._by_stock(rule, key, points, fishery) for key in _BY_STOCK}
        self._rise, self._most = self._effort_limits(rule, fishery)
        self._quotas: Quotas | None = None

    def __call__(self, data: Observations, truth: Truth) -> tuple[Lever, Array]:
        assert data.survey is not None
        year, self._quotas = data.year - self._start_year, self._quotas or Quotas(self._levels, data.catch[-1])
        quota = self._quotas.proposed(year, self._bmsy[0] * data.survey / data.index_target)
        self._quotas.adopt(quota)
        return self.lever, quota

    def most_effort(self, year: int, last_effort: Array) -> Array:
        """As a multiple of the effort in the last year before management; infinite if there is no limit."""
        return np.fmin(np.fmin(last_effort + self._rise[year], self._most[year]), np.inf)

    def _by_stock(self, rule: Rule, key: str, points: Mapping[str, Array], fishery: Fishery | None) -> Array:
        """(years, replicates or 1) An age-structured stock has no name, and takes the values of the one named."""
        setting, default = getattr(rule, key), Rule.model_fields[key].default
        names = fishery.stocks if fishery else _names(setting)

        def times(sizes: Mapping[str, float]) -> Array:
            units = {unit: np.array(sizes.get(unit, 0.0)) for unit in points}
            return schedule(setting, names, self._start_year, self._years, units, default)

        plain = times({})
        return plain + sum((times({unit: 1}) - plain) * size for unit, size in points.items())

    def _effort_limits(self, rule: Rule, fishery: Fishery | None) -> tuple[Array, Array]:
        """(years,) The tightest of the fleets'. Without fleets, only a multiple of `current` says anything."""

        def tightest(setting: Setting, today: Array) -> Array:
            names = fishery.fleets if fishery else _names(setting)
            units = {"current": today, "EMSY": np.array(np.nan), "EMEY": np.array(np.nan)}
            values = schedule(setting, names, self._start_year, self._years, units)
            return np.fmin.reduce(values / np.where(today > 0, today, np.nan), axis=1)

        most = rule.max_effort if _has_ceiling(rule, fishery) else None
        return tightest(rule.max_effort_increase, np.ones(1)), tightest(most, fishery.effort if fishery else np.ones(1))


def _names(setting: Setting) -> Sequence[str]:
    return list(setting) if is_by_name(setting) else [""]


def _has_ceiling(rule: Rule, fishery: Fishery | None) -> bool:
    """Whether its max_effort can be told in multiples of today's effort."""
    known = {"current", ""} if fishery and fishery.effort.any() else {"current"}
    return all(split(amount)[1] in known for amount in amounts(rule.max_effort))


def faults(rule: Rule, stocks: Sequence[str] | None) -> Iterator[tuple[str, str]]:
    """By key. `stocks` are the scenario's, or None for an age-structured stock."""
    for key in _BY_STOCK:
        named = list(setting) if is_by_name(setting := getattr(rule, key)) else []
        if stocks is None and len(named) > 1:
            yield key, "this names several stocks, and one is simulated: keep the value for that one"
        elif stocks is not None and (unknown := [name for name in named if name not in stocks]):
            yield key, f"the scenario has no stock called '{unknown[0]}': write the value without the name"


def cautions(name: str, rule: Rule, fishery: Fishery | None) -> Iterator[str]:
    unused = [key for key in LEFT_OUT if getattr(rule, key) not in (None, False)]
    if unused := unused + ["max_effort"] * (not _has_ceiling(rule, fishery)):
        yield f"{name} is tested without its {', '.join(unused)}, which the closed loop cannot follow."
    masses = [key for key in _MASSES if any(own and not split(own)[1] for own in amounts(getattr(rule, key)))]
    if masses and fishery is None:
        yield (
            f"{name} states {', '.join(masses)} in units of mass, but this stock's size follows from "
            "unfished_recruits and weight_a. Unless you set those to the real stock's, write multiples such as "
            "0.8 BMSY, as the `procedures` in a plan's rules.yaml do."
        )
