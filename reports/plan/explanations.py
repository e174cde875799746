"""Why a plan is as it is: its proof, the limits that hold it back, and limits in conflict."""

from typing import NamedTuple, Protocol

import yaml

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_later, translated
from reports.plan import words
from reports.plan.measures import Measure, measures, policy_keys
from reports.plan.results import Basis, Conflict, PlanResults, PolicyResult
from reports.plan.risk.results import SafetyCost
from reports.plan.rules.scores import ceiling_sentence

_FINEST_GAP = 1e-6
"""Limits are met to about this, so no finer claim is made."""
_NEXT_TO_NOTHING = 1e-4
_LONGEST_SETTING = 120
_UNPROVED = tr_later(
    "This is the best plan found, a local optimum; how near it is to the best possible has not been proved."
)
_WEAK = tr_later(
    "The tight method of proof does not apply to this model, so the best plan may be much nearer than that."
)


class Changes(Protocol):
    """In the yearly means."""

    @property
    def catch(self) -> float: ...
    @property
    def profit(self) -> float | None: ...
    @property
    def jobs(self) -> float: ...


class Effects(NamedTuple):
    """Sentences on what a change would do, with the values {gains} and {costs}."""

    both: str
    gain: str
    cost: str
    neither: str


_EASING = Effects(
    tr_later("Easing it {change} would gain {gains}, and cost {costs}, in an average year."),
    tr_later("Easing it {change} would gain {gains}, in an average year."),
    tr_later("Easing it {change} would cost {costs}, in an average year."),
    tr_later("Easing it {change} would change the outcomes very little."),
)
_LIFTING = Effects(
    tr_later("Lifting it would gain {gains}, and cost {costs}, in an average year."),
    tr_later("Lifting it would gain {gains}, in an average year."),
    tr_later("Lifting it would cost {costs}, in an average year."),
    tr_later("Lifting it would change the outcomes very little."),
)


def proof_sentence(policy: PolicyResult) -> str:
    """How far an optimised plan can be from the best possible; empty for any other policy."""
    if policy.status != "optimised":
        return ""
    if policy.tuning:
        return ceiling_sentence(policy)
    return paragraph(_proof(policy), tr(_WEAK) if policy.weak_bound else "")


def _proof(policy: PolicyResult) -> str:
    if policy.safety and (cost := policy.safety.cost):
        return _proof_under_risk(policy, cost)
    if policy.gap is not None and policy.gap < 1:  # beside a score near zero, a share says nothing
        return tr("No plan within these limits scores more than {gap} higher.", gap=gap_text(policy.gap))
    if policy.bound is not None and policy.score is not None:
        margin = numbers.significant(max(policy.bound - policy.score, _FINEST_GAP), 2, rounding="ROUND_CEILING")
        return tr(
            "No plan within these limits scores more than {margin} above this one's {score}.",
            margin=margin,
            score=numbers.fixed(4)(policy.score),
        )
    return tr(_UNPROVED)


def _proof_under_risk(policy: PolicyResult, cost: SafetyCost) -> str:
    if policy.gap is None or not policy.score:
        return tr(_UNPROVED)
    if cost.bound is None:
        return tr(
            "With the limit on risk replaced by its linear approximation around this plan, no plan scores more than "
            "{gap} higher.",
            gap=gap_text(policy.gap),
        )
    return tr(
        "With the limit on risk replaced by its linear approximation around this plan, no plan scores more than "
        "{gap} higher; with no limit on risk, none more than {widest} higher.",
        gap=gap_text(policy.gap),
        widest=gap_text((cost.bound - policy.score) / abs(policy.score)),
    )


def gap_text(gap: float) -> str:
    return numbers.percent_at_most(max(gap, _FINEST_GAP))


def conflict_sentences(results: PlanResults, name: str) -> list[str]:
    """Why a policy has no plan, and the changes that would give it one. Keys are named, so that they can be edited."""
    if results.policies[name].status != "infeasible":
        return []
    conflict = results.policies[name].conflict or Conflict(False, [], [])
    sentences = [_conflict_sentence(conflict, words.policy(name), results.basis)]
    for index, change in enumerate(conflict.changes):
        setting = typed_setting(change.key, change.after)
        values = {
            "limit": words.limit_name(change.key, results.basis),
            "change": translated(change.text),
            "setting": tr("write {setting}", setting=setting) if setting else change.key,
        }
        if index:
            # Translators: "gives a plan" is understood. {change} is such as "from 5 t to 6 t" or "by 1%".
            sentences.append(tr("So does easing {limit} {change} ({setting}).", **values))
        else:
            sentences.append(tr("Easing {limit} {change} ({setting}) gives a plan.", **values))
    if conflict.keys and not conflict.changes:
        sentences.append(tr("No single change gave a plan, so other limits may conflict too: ease one and plan again."))
    return sentences


def _conflict_sentence(conflict: Conflict, policy: str, basis: Basis) -> str:
    limits = numbers.listing((words.with_note(words.limit_name(key, basis), key) for key in conflict.keys), most=20)
    if conflict.proved:
        sentences = (
            tr_later("No plan exists for the {policy} policy that meets all its limits."),
            tr_later("No plan exists for the {policy} policy: {limits} cannot be met."),
            tr_later("No plan exists for the {policy} policy: {limits} cannot be met together."),
        )
    else:
        sentences = (
            tr_later("No plan was found for the {policy} policy that meets all its limits."),
            tr_later("No plan was found for the {policy} policy: {limits} could not be met."),
            tr_later("No plan was found for the {policy} policy: {limits} could not be met together."),
        )
    return tr(sentences[min(len(conflict.keys), 2)], policy=policy, limits=limits)


def typed_setting(key: str, value: object) -> str | None:
    """As a line of a scenario; None if it is too long to print."""
    setting = yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=10**6).strip()[1:-1]
    return f"{key}: {setting}" if len(setting) <= _LONGEST_SETTING else None


def binding_sentences(results: PlanResults, name: str) -> list[str]:
    """For each limit that holds a policy back: when it binds, and what easing it would change."""
    basis, sentences = results.basis, []
    for limit in results.policies[name].binding:
        subject = words.sentence_case(words.limit_on(limit.key, limit.names, basis))
        binds = tr("{limit} binds {when}.", limit=subject, when=words.when(limit.years, basis))
        easing = _LIFTING if limit.eased.after is False else _EASING
        sentences.append(paragraph(binds, effect_sentence(easing, limit, basis, change=translated(limit.eased.text))))
    return sentences


def effect_sentence(effects: Effects, limit: Changes, basis: Basis, /, **values: str) -> str:
    """The one of four sentences that suits what is gained and lost."""
    rounded = {measure: float(f"{value:.3g}") for measure, value in _effects(limit, basis).items()}
    gains, costs = (
        numbers.listing(measure.in_words(abs(value)) for measure, value in rounded.items() if value * sign > 0)
        for sign in (1, -1)
    )
    sentence = (
        effects.both if gains and costs else effects.gain if gains else effects.cost if costs else effects.neither
    )
    return tr(sentence, gains=gains, costs=costs, **values)


def binding_table(results: PlanResults) -> Table:
    """What each binding limit costs each policy."""
    basis, keys = results.basis, policy_keys(results)
    limits = [(name, limit) for name, policy in results.policies.items() for limit in policy.binding]
    columns = [Column(tr("Policy")), Column(tr("Limit")), Column(tr("Eased"))]
    columns += [Column(m.title, numbers.signed, m.unit, group=tr("Change a year")) for m in measures(basis)[:-1]]
    rows: list[Row] = [
        [
            Cell(name, colour=keys[name].colour),
            tr(
                "{limit}, {when}",
                limit=words.sentence_case(words.limit_on(limit.key, limit.names, basis).removeprefix("the ")),
                when=words.when(limit.years, basis),
            ),
            translated(limit.eased.text),
            *_effects(limit, basis).values(),
        ]
        for name, limit in limits
    ]
    note = tr(
        "Each row comes from planning again with that one limit eased. Changes are yearly means, weighted as in the "
        "policy's score and including the years after the longest horizon. A larger step would not gain in proportion."
    )
    if any(policy.binding and policy.safety and policy.safety.cost for policy in results.policies.values()):
        note = paragraph(note, tr("The limit on risk was held as it is approximated around the plan."))
    return Table(tr("What each binding limit costs"), columns, rows, note)


def costliest_stock_sentence(results: PlanResults, name: str) -> str:
    """The stock whose limits cost a mixed fishery most; empty if there is none."""
    if not (choke := results.policies[name].choke):
        return ""
    limits = numbers.listing(words.limit_name(key, results.basis).removeprefix("the ") for key in choke.keys)
    return tr(
        "The stock whose limits cost most is {stock}: {share} of the cost of all limits on stocks comes from its "
        "{limits}. It is caught by {fleets}.",
        stock=choke.stock,
        share=numbers.percent(choke.share),
        limits=limits or tr("limits"),
        fleets=words.few(choke.fleets),
    )


def _effects(limit: Changes, basis: Basis) -> dict[Measure, float]:
    """In each measure's unit, with what is next to nothing beside the fishery set to zero."""
    costs = sum((fleet.cost or 0) * fleet.reference_effort for fleet in basis.fleets.values())
    jobs = sum((fleet.jobs or 0) * fleet.effort for fleet in basis.fleets.values()) or 1
    sizes = {"catch": sum(stock.msy for stock in basis.stocks.values()), "profit": costs, "jobs": jobs}
    changes = {measure: getattr(limit, measure.axis) or 0.0 for measure in measures(basis)[:-1]}
    return {
        m: change * m.factor if abs(change) > _NEXT_TO_NOTHING * sizes[m.axis] else 0.0 for m, change in changes.items()
    }
