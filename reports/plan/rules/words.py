"""A tuned rule in sentences. The terminal prints the same."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from reports import numbers
from reports.language import paragraph, tr, tr_later
from reports.plan.explanations import Effects, effect_sentence
from reports.plan.measures import advice_year, of_policy
from reports.plan.results import Basis, PlanResults, PolicyResult
from reports.plan.rules.results import Estimate, Means, Performance
from reports.plan.rules.scores import ERRORS

_MUCH_UNCAUGHT = 0.005

_OVER_FIXED_PLAN = Effects(
    tr_later(
        "Against the best plan that does not react, the rule gains {gains}, and costs {costs}, in an average year."
    ),
    tr_later("Against the best plan that does not react, the rule gains {gains} in an average year."),
    tr_later("Against the best plan that does not react, the rule costs {costs} in an average year."),
    tr_later("The rule's outcomes are much the same as those of the best plan that does not react."),
)
_OVER_ICES = Effects(
    tr_later("Against the ICES rule, it gains {gains}, and costs {costs}, in an average year."),
    tr_later("Against the ICES rule, it gains {gains} in an average year."),
    tr_later("Against the ICES rule, it costs {costs} in an average year."),
    tr_later("Its outcomes are much the same as those of the ICES rule."),
)
_BETTER_DATA = Effects(
    tr_later("A rule tuned to them would gain {gains}, and cost {costs}, in an average year."),
    tr_later("A rule tuned to them would gain {gains} in an average year."),
    tr_later("A rule tuned to them would cost {costs} in an average year."),
    tr_later("A rule tuned to them would change the outcomes very little."),
)
_LIMITS = {
    "max_catch": tr_later("the catch limit"),
    "max_catch_increase": tr_later("the limit on rises in catch"),
    "max_catch_decrease": tr_later("the limit on falls in catch"),
    "max_effort": tr_later("the effort ceiling"),
    "min_effort": tr_later("the effort floor"),
    "max_effort_increase": tr_later("the limit on rises in effort"),
    "max_effort_decrease": tr_later("the limit on falls in effort"),
    "max_disparity": tr_later("the limit on disparity between fleets"),
    "max_impact": tr_later("the ceiling on an impact"),
    "fleet_quotas": tr_later("the quota share"),
}


@dataclass(frozen=True)
class Shape:
    """One stock's rule in one year."""

    harvest_rate: float
    trigger_biomass: float
    ramp_from: float


def shapes(results: PlanResults, name: str) -> dict[str, Shape]:
    """By stock, in the year that the look-up table is for."""
    year, rules = shown_year(results, name), results.policies[name].rule or {}
    keys = ("harvest_rate", "trigger_biomass", "ramp_from")
    return {stock: Shape(*(_in_year(rule[key], year) for key in keys)) for stock, rule in rules.items()}


def shown_year(results: PlanResults, name: str) -> int:
    assert results.rules is not None
    return int(of_policy(results.rules, name)["year"].iloc[0])


def _in_year(setting: Any, year: int) -> float:
    """summary.json keeps years as text."""
    if not isinstance(setting, Mapping):
        return setting
    return setting[max((first for first in setting if int(first) <= year), key=int)]


def rule_sentence(results: PlanResults, name: str) -> str:
    """The whole rule; empty for a policy that has no tuned one."""
    if not results.policies[name].tuning:
        return ""
    ceiling = _effort_ceiling_sentence(results.policies[name], results.basis, shown_year(results, name))
    return paragraph(_quota_sentence(results, name), ceiling)


def _quota_sentence(results: PlanResults, name: str) -> str:
    if len(results.basis.stocks) > 1:
        return tr(
            "The rule: each year, each stock's quota is a set share of its estimated size, cut when that is under its "
            "trigger, and each fleet stops when the first of its stocks reaches its quota."
        )
    (shape,), mass = shapes(results, name).values(), results.basis.mass
    if not shape.harvest_rate:
        sentence = tr_later("The rule: from {year} on, the quota is zero.")
    elif not shape.trigger_biomass:
        sentence = tr_later(
            "The rule: from {year} on, each year's quota is {rate} of that year's estimate of the stock."
        )
    elif not shape.ramp_from:
        sentence = tr_later(
            "The rule: from {year} on, each year's quota is {rate} of that year's estimate of the stock, and under "
            "{trigger} that share falls in proportion to the estimate."
        )
    else:
        sentence = tr_later(
            "The rule: from {year} on, each year's quota is {rate} of that year's estimate of the stock, and under "
            "{trigger} that share falls in a straight line to zero at {closure}."
        )
    return tr(
        sentence,
        year=shown_year(results, name),
        rate=numbers.stated_percent(shape.harvest_rate),
        trigger=numbers.amount(shape.trigger_biomass, mass),
        closure=numbers.amount(shape.ramp_from, mass),
    )


def ceiling_holds_back(quotas: pd.DataFrame) -> bool:
    """Whether, in these rows of the table of rules, the fleets cannot take all of some quota."""
    return bool((quotas["catch"] < (1 - _MUCH_UNCAUGHT) * quotas["quota"]).any())


def uncaught_sentence(results: PlanResults, name: str) -> str:
    """Why the advised catch of one stock is under the rule's quota, if it is."""
    if not results.policies[name].tuning or len(results.basis.stocks) > 1 or results.quotas is None:
        return ""
    year = advice_year(results)
    quota, catch = (
        of_policy(table, name).set_index("year")[column].get(year, 0.0)
        for table, column in ((results.quotas, "quota"), (results.stocks, "catch"))
    )
    if catch >= (1 - _MUCH_UNCAUGHT) * quota:
        return ""
    return tr(
        "The rule's quota for {year} is {quota}, of which the limits on effort let only the advised catch be taken.",
        year=year,
        quota=numbers.ceiling(quota, results.basis.mass),
    )


def term_sentences(results: PlanResults, name: str) -> Iterator[str]:
    """All else that is part of the rule."""
    policy = results.policies[name]
    assert policy.tuning is not None
    rule = policy.tuning.policy["rule"]
    said = "max_effort" if policy.tuning.effort_ceiling is not None else ""
    if kept := [tr(limit) for key, limit in _LIMITS.items() if key in rule and key != said]:
        yield tr("The rule also keeps to {limits}.", limits=numbers.listing(kept, most=len(kept)))
    if rule.keys() & {"max_catch_decrease", "max_effort_decrease", "min_effort"}:
        yield tr(
            "Quotas are raised to keep falls within their limits, but never past a ceiling on catch or fishing "
            "pressure, and not when a stock seems to be very low."
        )
    if "mix" in rule:
        yield tr("As far as the quotas allow, the fleets keep the proportions of the best plan that does not react.")
    shape_keys = ("harvest_rate", "trigger_biomass", "ramp_from", "max_catch")
    if any(isinstance(own.get(key), Mapping) for own in (policy.rule or {}).values() for key in shape_keys):
        yield tr(
            "The figures here are for {year}. In some years they differ, as the scenario's limits or parameters do.",
            year=shown_year(results, name),
        )


def _effort_ceiling_sentence(policy: PolicyResult, basis: Basis, year: int) -> str:
    if policy.tuning is None or policy.tuning.effort_ceiling is None:
        return ""
    if len(basis.fleets) > 1:
        return tr(
            "No fleet's effort may pass {share} of what it has in the best plan that does not react, so that too high "
            "an estimate does not swell the fleets.",
            share=numbers.percent(policy.tuning.effort_ceiling),
        )
    (fleet,) = basis.fleets.values()
    most = _in_year(policy.tuning.policy["rule"]["max_effort"], year)
    return tr("Effort may not pass {effort}, even if quota is left.", effort=numbers.ceiling(most, fleet.effort_unit))


def gain_sentences(results: PlanResults, name: str) -> list[str]:
    tuning, basis = results.policies[name].tuning, results.basis
    assert tuning is not None
    if fixed := tuning.fixed_plan:
        first = effect_sentence(_OVER_FIXED_PLAN, _Gain.of(fixed.gain, -1), basis)
    else:
        first = tr("No plan that does not react was found within the limit on risk.")
    return [first, effect_sentence(_OVER_ICES, _Gain.of(tuning.ices_rule.gain, -1), basis)]


def steadiness_sentence(results: PlanResults, name: str) -> str:
    tuning = results.policies[name].tuning
    assert tuning is not None
    stock = least_steady(tuning.tuned)
    own = tuning.tuned.steadiness[stock]
    if len(results.basis.stocks) == 1:
        sentence = tr_later(
            "In any one year, the chance that the quota falls by more than a fifth is {falls}, and the chance of a "
            "closure is {closures}."
        )
    else:
        sentence = tr_later(
            "The quota of {stock} is the least steady: in any one year, the chance that it falls by more than a fifth "
            "is {falls}, and the chance of a closure is {closures}."
        )
    falls, closures = numbers.chance(own.steep_falls.value), numbers.chance(own.closures.value)
    return tr(sentence, stock=stock, falls=falls, closures=closures)


def least_steady(performance: Performance) -> str:
    each = performance.steadiness
    return max(each, key=lambda stock: each[stock].steep_falls.value + each[stock].closures.value)


def data_sentence(results: PlanResults, name: str) -> str:
    """What better data are worth; empty if the estimates are taken to be exact."""
    tuning = results.policies[name].tuning
    if not tuning or not (better := tuning.better_data):
        return ""
    halved = tr(
        "Suppose that better surveys halved the error in the estimates, from {now} to {then}.",
        now=numbers.stated_percent(tuning.estimate_noise),
        then=numbers.stated_percent(tuning.estimate_noise / 2),
    )
    score = tr(
        "Its expected score would be {better} instead of {score}.",
        better=numbers.fixed(3)(better.means.score.value),
        score=numbers.fixed(3)(tuning.tuned.means.score.value),
    )
    return paragraph(halved, effect_sentence(_BETTER_DATA, _Gain.of(better.gain, 1), results.basis), score)


@dataclass(frozen=True)
class _Gain:
    """Without what may be chance."""

    catch: float
    profit: float | None
    jobs: float

    @classmethod
    def of(cls, gain: Means, sign: int) -> "_Gain":
        def clear(own: Estimate) -> float:
            return sign * own.value if abs(own.value) > ERRORS * own.error else 0.0

        return cls(clear(gain.catch), clear(gain.profit) if gain.profit else None, clear(gain.jobs))
