"""Why a plan is as it is: its proof, the limits that hold it back, and limits in conflict."""

import yaml

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.plan import words
from reports.plan.measures import Measure, measures, policy_keys
from reports.plan.results import Basis, BindingLimit, PlanResults, PolicyResult
from reports.plan.risk.results import SafetyCost

_FINEST_GAP = 1e-6
"""Limits are met to about this, so no finer claim is made."""
_NEXT_TO_NOTHING = 1e-4
_LONGEST_SETTING = 120
_UNPROVED = "This is the best plan found, a local optimum; how near it is to the best possible has not been proved."
_WEAK = " The tight method of proof does not apply to this model, so the best plan may be much nearer than that."


def proof_sentence(policy: PolicyResult) -> str:
    """How far an optimised plan can be from the best possible; empty for any other policy."""
    if policy.status != "optimised":
        return ""
    return _proof(policy) + _WEAK * policy.weak_bound


def _proof(policy: PolicyResult) -> str:
    if policy.safety and (cost := policy.safety.cost):
        return _proof_under_risk(policy, cost)
    if policy.gap is not None and policy.gap < 1:  # beside a score near zero, a share says nothing
        return f"No plan within these limits scores more than {gap_text(policy.gap)} higher."
    if policy.bound is not None and policy.score is not None:
        margin = numbers.significant(max(policy.bound - policy.score, _FINEST_GAP), 2, rounding="ROUND_CEILING")
        return f"No plan within these limits scores more than {margin} above this one's {policy.score:z.4f}."
    return _UNPROVED


def _proof_under_risk(policy: PolicyResult, cost: SafetyCost) -> str:
    if policy.gap is None or not policy.score:
        return _UNPROVED
    sentence = (
        "With the limit on risk replaced by its linear approximation around this plan, no plan scores more than "
        f"{gap_text(policy.gap)} higher"
    )
    if cost.bound is not None:
        widest = gap_text((cost.bound - policy.score) / abs(policy.score))
        sentence += f"; with no limit on risk, none more than {widest} higher"
    return sentence + "."


def gap_text(gap: float) -> str:
    return numbers.percent_at_most(max(gap, _FINEST_GAP))


def conflict_sentences(results: PlanResults, name: str) -> list[str]:
    """Why a policy has no plan, and the changes that would give it one. Keys are named, so that they can be edited."""
    policy = results.policies[name]
    if policy.status != "infeasible":
        return []
    conflict = policy.conflict
    proved = bool(conflict and conflict.proved)
    sentences = [f"No plan {'exists' if proved else 'was found'} for {words.policy_name(name)}"]
    if not conflict or not conflict.keys:
        return [f"{sentences[0]} that meets all its limits."]
    limits = numbers.listing((f"{words.limit_name(key, results.basis)} ({key})" for key in conflict.keys), most=20)
    together = " together" if len(conflict.keys) > 1 else ""
    sentences[0] += f": {limits} {'cannot' if proved else 'could not'} be met{together}."
    for index, change in enumerate(conflict.changes):
        typed = f"write {setting}" if (setting := typed_setting(change.key, change.after)) else change.key
        easing = f"{words.limit_name(change.key, results.basis)} {change.text} ({typed})"
        sentences.append(f"So does easing {easing}." if index else f"Easing {easing} gives a plan.")
    if not conflict.changes:
        sentences.append("No single change gave a plan, so other limits may conflict too: ease one and plan again.")
    return sentences


def typed_setting(key: str, value: object) -> str | None:
    """As a line of a scenario; None if it is too long to print."""
    setting = yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=10**6).strip()[1:-1]
    return f"{key}: {setting}" if len(setting) <= _LONGEST_SETTING else None


def binding_sentences(results: PlanResults, name: str) -> list[str]:
    """For each limit that holds a policy back: when it binds, and what easing it would change."""
    basis, sentences = results.basis, []
    for limit in results.policies[name].binding:
        easing = "Lifting it" if limit.eased.after is False else f"Easing it {limit.eased.text}"
        subject = words.sentence_case(words.limit_on(limit.key, limit.names, basis))
        sentences.append(f"{subject} binds {words.when(limit.years, basis)}. {easing} would {effect_of(limit, basis)}.")
    return sentences


def effect_of(limit: BindingLimit, basis: Basis) -> str:
    """What easing a limit would do."""
    parts = [f"{verb} {amounts}" for verb, amounts in gains_and_costs(limit, basis).items()]
    return f"{', and '.join(parts)}, in an average year" if parts else "change the outcomes very little"


def binding_table(results: PlanResults) -> Table:
    """What each binding limit costs each policy."""
    basis, keys = results.basis, policy_keys(results)
    limits = [(name, limit) for name, policy in results.policies.items() for limit in policy.binding]
    columns = [Column("Policy"), Column("Limit"), Column("Eased")]
    columns += [Column(m.title, _signed, m.unit, group="Change a year") for m in measures(basis)[:-1]]
    rows: list[Row] = [
        [
            Cell(name, colour=keys[name].colour),
            words.sentence_case(words.limit_on(limit.key, limit.names, basis).removeprefix("the "))
            + f", {words.when(limit.years, basis)}",
            limit.eased.text,
            *_effects(limit, basis).values(),
        ]
        for name, limit in limits
    ]
    note = (
        "Each row comes from planning again with that one limit eased. Changes are yearly means, weighted as in the "
        "policy's score and including the years after the longest horizon. A larger step would not gain in proportion."
    )
    if any(policy.binding and policy.safety and policy.safety.cost for policy in results.policies.values()):
        note += " The limit on risk was held as it is approximated around the plan."
    return Table("What each binding limit costs", columns, rows, note)


def costliest_stock_sentence(results: PlanResults, name: str) -> str:
    """The stock whose limits cost a mixed fishery most; empty if there is none."""
    if not (choke := results.policies[name].choke):
        return ""
    limits = numbers.listing(words.limit_name(key, results.basis).removeprefix("the ") for key in choke.keys)
    return (
        f"The stock whose limits cost most is {choke.stock}: {numbers.percent(choke.share)} of the cost of "
        f"all limits on stocks comes from its {limits or 'limits'}. "
        f"It is caught by {numbers.listing(choke.fleets, most=4)}."
    )


def gains_and_costs(limit: BindingLimit | SafetyCost, basis: Basis) -> dict[str, str]:
    """By the verb, gain or cost, the amounts in words."""
    effects = {measure: float(f"{value:.3g}") for measure, value in _effects(limit, basis).items()}
    amounts = {
        verb: numbers.listing(measure.in_words(abs(value)) for measure, value in effects.items() if value * sign > 0)
        for verb, sign in (("gain", 1), ("cost", -1))
    }
    return {verb: text for verb, text in amounts.items() if text}


def _effects(limit: BindingLimit | SafetyCost, basis: Basis) -> dict[Measure, float]:
    """In each measure's unit, with what is next to nothing beside the fishery set to zero."""
    costs = sum((fleet.cost or 0) * fleet.reference_effort for fleet in basis.fleets.values())
    jobs = sum((fleet.jobs or 0) * fleet.effort for fleet in basis.fleets.values()) or 1
    sizes = {"catch": sum(stock.msy for stock in basis.stocks.values()), "profit": costs, "jobs": jobs}
    changes = {measure: getattr(limit, measure.axis) or 0.0 for measure in measures(basis)[:-1]}
    return {
        m: change * m.factor if abs(change) > _NEXT_TO_NOTHING * sizes[m.axis] else 0.0 for m, change in changes.items()
    }


def _signed(value: float) -> str:
    return ("+" if value > 0 else "") + numbers.significant(value, 3)
