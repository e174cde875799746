"""A tuned rule in sentences. The terminal prints the same."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from reports import numbers
from reports.language import paragraph, tr, tr_later
from reports.plan import words
from reports.plan.measures import advice_year, advised, first_year, of_policy
from reports.plan.results import Basis, PlanResults, PolicyResult

_MUCH = 0.005  # of a quota

_SHAPE = ("harvest_rate", "trigger_biomass", "ramp_from")
_ON_CHANGE = ("max_catch_increase", "max_catch_decrease", "max_effort_increase", "max_effort_decrease")
_OTHER_LIMITS = ("max_catch", "max_effort", "min_effort", "max_disparity", "max_impact", "fleet_quotas")


@dataclass(frozen=True)
class Shape:
    """One stock's rule in one year."""

    harvest_rate: float
    trigger_biomass: float
    ramp_from: float

    def quota(self, estimate: float) -> float:
        if estimate >= self.trigger_biomass:
            return self.harvest_rate * estimate
        above = max(estimate - self.ramp_from, 0)
        return above and self.harvest_rate * estimate * above / (self.trigger_biomass - self.ramp_from)


def shapes(results: PlanResults, name: str, year: int) -> dict[str, Shape]:
    """By stock."""
    rules = results.policies[name].rule or {}
    return {stock: Shape(*(_in_year(rule[key], year) for key in _SHAPE)) for stock, rule in rules.items()}


def shown_year(results: PlanResults, name: str) -> int:
    """That of the look-up table."""
    assert results.rules is not None
    return int(of_policy(results.rules, name)["year"].iloc[0])


def _in_year(setting: Any, year: int) -> float:
    """summary.json keeps years as text."""
    if not isinstance(setting, Mapping):
        return setting
    return setting[max((first for first in setting if int(first) <= year), key=int)]


def rule_sentence(results: PlanResults, name: str) -> str:
    """The rule in the first year that is not decided; empty for a policy that has no tuned one."""
    if not (policy := results.policies[name]).tuning:
        return ""
    year = results.basis.start_year + policy.decided_years
    ceiling = _effort_ceiling_sentence(policy, results.basis, year)
    if len(results.basis.stocks) > 1:
        several = tr(
            "The rule: each year, each stock's quota is a set share of its estimated size, cut when the stock is "
            "low, and each fleet stops when the first of its stocks reaches its quota."
        )
        return paragraph(several, ceiling)
    (shape,) = shapes(results, name, year).values()
    varies = tr("Those figures are for {year}, and differ in some other years.", year=year)
    return paragraph(_quota_sentence(shape, results.basis.mass), varies if _varies(policy, _SHAPE) else "", ceiling)


def _varies(policy: PolicyResult, keys: Sequence[str]) -> bool:
    return any(isinstance(own.get(key), Mapping) for own in (policy.rule or {}).values() for key in keys)


def _quota_sentence(shape: Shape, mass: str) -> str:
    if not shape.harvest_rate:
        sentence = tr_later("The rule: the quota is zero, whatever the estimate of the stock.")
    elif not shape.trigger_biomass:
        sentence = tr_later("The rule: each year's quota is {rate} of that year's estimate of the stock.")
    elif not shape.ramp_from:
        sentence = tr_later(
            "The rule: each year's quota is {rate} of that year's estimate of the stock, and when the estimate is "
            "under {trigger}, that share falls in proportion to it."
        )
    else:
        sentence = tr_later(
            "The rule: each year's quota is {rate} of that year's estimate of the stock, and when the estimate is "
            "under {trigger}, that share falls in a straight line to zero at {closure}."
        )
    return tr(
        sentence,
        rate=numbers.stated_percent(shape.harvest_rate),
        trigger=numbers.amount(shape.trigger_biomass, mass),
        closure=numbers.amount(shape.ramp_from, mass),
    )


def ceiling_holds_back(quotas: pd.DataFrame) -> bool:
    """Whether, in these rows of the table of rules, the fleets cannot take all of some quota."""
    return bool((quotas["catch"] < (1 - _MUCH) * quotas["quota"]).any())


def limited_sentence(results: PlanResults) -> str:
    """Why the advised catch of one stock is not the rule's share of it, if it is not."""
    name, year = advised(results), advice_year(results)
    if not results.policies[name].tuning or len(results.basis.stocks) > 1:
        return ""
    (shape,), now = shapes(results, name, year).values(), first_year(results.stocks, results, "stock", year).iloc[0]
    quota = shape.quota(now["biomass"])
    is_decided = year < results.basis.start_year + results.policies[name].decided_years
    if is_decided or abs(now["catch"] - quota) <= _MUCH * quota:
        return ""
    return tr(
        "For {year} the rule's share of the stock is {quota}, and its limits bring that to the advised catch.",
        year=year,
        quota=numbers.ceiling(quota, results.basis.mass),
    )


def term_sentences(results: PlanResults, name: str) -> Iterator[str]:
    """All else that is part of the rule."""
    policy = results.policies[name]
    assert policy.tuning is not None
    rule, year = policy.tuning.policy["rule"], shown_year(results, name)
    said = "max_effort" if policy.tuning.effort_ceiling is not None else ""
    if kept := [
        _limit(key, rule[key], results.basis) for key in (*_ON_CHANGE, *_OTHER_LIMITS) if key in rule.keys() - {said}
    ]:
        yield tr("The rule also keeps to {limits}.", limits=numbers.listing(kept, most=len(kept)))
    if rule.keys() & {"max_catch_decrease", "max_effort_decrease", "min_effort"}:
        levels = numbers.listing(
            _for_stock(numbers.amount(_in_year(own["suspend_below"], year), results.basis.mass), stock, results.basis)
            for stock, own in (policy.rule or {}).items()
            if "suspend_below" in own
        )
        yield paragraph(
            tr(
                "Quotas are raised to keep falls within their limits, but never past a ceiling on catch or fishing "
                "pressure."
            ),
            tr(
                "The limits on falls, and any floor on effort, lapse when the estimate is under {levels}.",
                levels=levels,
            )
            if levels
            else "",
        )
    if "mix" in rule:
        yield tr("As far as the quotas allow, the fleets keep the proportions of the best plan of fixed efforts.")
    if _varies(policy, (*_SHAPE, "max_catch")):
        yield tr(
            "The figure and tables below are for {year}. In some years the quotas differ, as the scenario's limits or "
            "parameters do.",
            year=shown_year(results, name),
        )


def _for_stock(amount: str, stock: str, basis: Basis) -> str:
    return words.with_note(amount, stock) if len(basis.stocks) > 1 else amount


def _limit(key: str, setting: Any, basis: Basis) -> str:
    """With its level, if one number says it."""
    limit = words.limit_name(key, basis)
    if isinstance(setting, Mapping):
        return limit
    if key in _ON_CHANGE:
        return words.with_note(limit, tr("{share} a year", share=numbers.stated_percent(setting)))
    return words.with_note(limit, numbers.ceiling(setting, basis.mass)) if key == "max_catch" else limit


def _effort_ceiling_sentence(policy: PolicyResult, basis: Basis, year: int) -> str:
    if policy.tuning is None or policy.tuning.effort_ceiling is None:
        return ""
    if len(basis.fleets) > 1:
        return tr(
            "No fleet's effort may pass {share} of what it has in the best plan of fixed efforts, so that too high "
            "an estimate does not swell the fleets.",
            share=numbers.percent(policy.tuning.effort_ceiling),
        )
    (fleet,) = basis.fleets.values()
    most = _in_year(policy.tuning.policy["rule"]["max_effort"], year)
    return tr("Effort may not pass {effort}, even if quota is left.", effort=numbers.ceiling(most, fleet.effort_unit))
