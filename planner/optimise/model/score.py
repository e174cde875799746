"""The score of a path, in numbers or in Pyomo's variables."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.fishery.equations import FIRST_TONNE, Path
from planner.fishery.model import Array
from planner.fishery.steady import ReferencePoints
from scenarios.policies import Objective


@dataclass(frozen=True)
class Goal:
    """What a unit of each yearly total adds to the score, and how the years are weighed."""

    landings: float = 0.0  # w_biological / C*
    profit: float = 0.0  # w_economic / P*
    jobs: float = 0.0  # w_employment / J*
    depletion: float = 0.0  # w_conservation, on the stocks' mean B/K
    stability: float = 0.0
    discount_rate: float = 0.0
    diminishing_returns: float = 0.0

    @classmethod
    def weighing(cls, weights: Mapping[str, float], objective: Objective, points: ReferencePoints) -> "Goal":
        return cls(
            landings=weights.get("biological", 0) / (points.msy.landings or 1),
            profit=weights.get("economic", 0) / points.mey.operating_profit if points.mey else 0.0,
            jobs=weights.get("employment", 0) / points.be.jobs if points.be and points.be.jobs else 0.0,
            depletion=weights.get("conservation", 0),
            stability=objective.stability,
            discount_rate=objective.discount_rate,
            diminishing_returns=objective.diminishing_returns,
        )

    @property
    def has_weights(self) -> bool:
        """If not, no policy of the scenario is optimised, and there is nothing to score by."""
        return any((self.landings, self.profit, self.jobs, self.depletion))

    def year_weights(self, years: int) -> Array:
        """d[t] / sum of d"""
        discount = discount_factors(self.discount_rate, years)
        return discount / discount.sum()

    def utility(self, amount: Any, usual: Array) -> Any:
        """usual U(amount/usual),  where  U(x) = 1.01^eta ((x + 0.01)^(1-eta) - 0.01^(1-eta)) / (1 - eta)"""
        if not (eta := self.diminishing_returns):
            return amount
        rise = (amount / usual + FIRST_TONNE) ** (1 - eta) - FIRST_TONNE ** (1 - eta)
        return usual * (1 + FIRST_TONNE) ** eta / (1 - eta) * rise


def discount_factors(rate: float, years: int) -> Array:
    """d[t] = (1 + rate)^-(t-1)"""
    return (1 + rate) ** -np.arange(years, dtype=float)


def score(goal: Goal, path: Path) -> Any:
    """The weighted mean of  w_bio L/C* + w_eco P/P* + w_emp J/J* + w_con mean(B/K) - stability turnover"""
    return (goal.year_weights(path.fishery.years) * yearly_score(goal, path, path.fishery.msy[0])).sum(axis=-1)


def yearly_score(goal: Goal, path: Path, msy: Array) -> Any:
    """(..., n) Before the years are weighed. Diminishing returns count from `msy`, which is the first year's."""
    fishery, (rise, fall) = path.fishery, path.effort_change
    jobs, usual = fishery.jobs, fishery.reference_effort
    yearly = -goal.stability / (jobs @ usual) * (jobs * (rise + fall)).sum(axis=-1)
    if goal.landings:
        yearly += goal.landings * goal.utility(path.landings.by_stock, msy).sum(axis=-1)
    if goal.profit:
        yearly += goal.profit * path.operating_profit.total
    if goal.jobs:
        yearly += goal.jobs * (path.jobs_ashore + jobs * goal.utility(path.effort, usual)).total
    if goal.depletion:
        depletion = path.opening_biomass / fishery.carrying_capacity[path.years]
        yearly += goal.depletion / len(fishery.stocks) * depletion.sum(axis=-1)
    return yearly


def yearly_total(path: Path, axis: str) -> Any:
    """Catch, profit, jobs or biomass, summed over stocks and fleets."""
    if axis in ("profit", "jobs"):
        return getattr(path, axis).total
    return (path.catch if axis == "catch" else path.opening_biomass).sum(axis=-1)


def yearly_totals(path: Path) -> dict[str, Array]:
    return {axis: yearly_total(path, axis) for axis in ("catch", "profit", "jobs", "biomass")}


def yearly_means(goal: Goal, path: Path) -> dict[str, float]:
    """Weighted as in the score, tail included, so that no plan looks good by borrowing from the years after it."""
    weights = goal.year_weights(path.fishery.years)
    return {name: float(weights @ totals) for name, totals in yearly_totals(path).items()}


def changes(goal: Goal, before: Path, after: Path) -> dict[str, Any]:
    """In the score, and in the yearly means of catch, profit and jobs."""
    old, new = yearly_means(goal, before), yearly_means(goal, after)
    change: dict[str, Any] = {axis: new[axis] - old[axis] for axis in ("catch", "profit", "jobs")}
    change["profit"] = change["profit"] if before.fishery.has_profit else None
    return change | {"score": float(score(goal, after) - score(goal, before))}
