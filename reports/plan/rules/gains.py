"""What a tuned rule gains, how steady its quotas are, and what better data are worth, in sentences."""

from dataclasses import dataclass

from reports import numbers
from reports.language import paragraph, tr, tr_later
from reports.plan import words
from reports.plan.differences import difference
from reports.plan.explanations import Effects, effect_sentence
from reports.plan.measures import Measure, advised, measures, of_policy, outcome, relative, spans
from reports.plan.results import Basis, PlanResults
from reports.plan.rules.results import Estimate, Performance, Tuning
from reports.plan.rules.scores import ERRORS

_NOTABLE = 0.02  # of an outcome

_BETTER_DATA = Effects(
    tr_later("A rule tuned to those estimates would gain {gains}, and cost {costs}, in an average year."),
    tr_later("A rule tuned to those estimates would gain {gains} in an average year."),
    tr_later("A rule tuned to those estimates would cost {costs} in an average year."),
    tr_later("A rule tuned to those estimates would change the outcomes very little."),
)


def tuning_of(results: PlanResults, name: str) -> Tuning:
    tuning = results.policies[name].tuning
    assert tuning is not None
    return tuning


def futures_sentences(results: PlanResults) -> list[str]:
    """Where the advised rule's mean outcomes are notably unlike its expected path, on which it never has to react."""
    name, span = advised(results), max(spans(results.basis))
    if not results.policies[name].tuning or results.risk_outcomes is None:
        return []
    means = of_policy(results.risk_outcomes, name).query(f"years == {span}").groupby("quantity")["mean"].first()
    pairs = {
        measure: (means[measure.outcome] * measure.factor, outcome(results.outcomes, measure).at[name, span])
        for measure in measures(results.basis)[:-1]
    }
    changes = [
        difference(m, mean, base) for m, (mean, base) in pairs.items() if abs(mean - base) > _NOTABLE * abs(base)
    ]
    sentence = tr(
        "Those figures leave out good and bad years and errors in the estimates. Compared with them, the simulated "
        "futures give on average {changes} over {period}.",
        changes=numbers.listing(changes),
        period=words.period(results.basis),
    )
    return [sentence] if changes else []


def gain_sentences(results: PlanResults, name: str) -> list[str]:
    tuning, basis = tuning_of(results, name), results.basis
    if not (fixed := tuning.fixed_plan):
        sentences = [tr("No plan of fixed efforts was found within the limit on risk.")]
    elif changes := _changes(tuning, fixed, basis):
        sentences = [
            tr(
                "Compared with the best plan of fixed efforts, the rule gives {changes} in an average year.",
                changes=changes,
            )
        ]
    else:
        sentences = [tr("The rule's outcomes are much the same as those of the best plan of fixed efforts.")]
    if fixed and tuning.is_level_with_plan:
        sentences.append(
            tr("The two score much the same, as a fixed effort also takes less when the stock is smaller.")
        )
    if changes := _changes(tuning, tuning.ices_rule, basis):
        return [
            *sentences,
            tr("Compared with the ICES rule, the tuned rule gives {changes} in an average year.", changes=changes),
        ]
    return [*sentences, tr("The tuned rule's outcomes are much the same as those of the ICES rule.")]


def _changes(tuning: Tuning, other: Performance, basis: Basis) -> str:
    """From the other to the tuned rule, without what may be chance."""
    changes = []
    for measure in measures(basis):
        value, base = (getattr(own.means, measure.axis).value * measure.factor for own in (tuning.tuned, other))
        if _clear(getattr(other.gain, measure.axis)) and relative(value, base) != 0:
            changes.append(_change(measure, value, base))
    return numbers.listing(changes)


def _change(measure: Measure, value: float, base: float) -> str:
    if measure.axis != "biomass" or (change := relative(value, base)) is None:
        return difference(measure, value, base)
    phrase = tr_later("a stock size {share} larger") if change > 0 else tr_later("a stock size {share} smaller")
    return tr(phrase, share=words.size_of(change))


def _clear(gain: Estimate | None) -> float:
    """Zero if it may be chance."""
    return gain.value if gain and abs(gain.value) > ERRORS * gain.error else 0.0


def steadiness_sentence(results: PlanResults, name: str) -> str:
    tuned = tuning_of(results, name).tuned
    own = tuned.steadiness[stock := least_steady(tuned)]
    if len(results.basis.stocks) == 1:
        sentence = tr_later(
            "Over the years shown, the quota falls by more than a fifth in {falls} of them on average, and the "
            "fishery is closed in {closures}."
        )
    else:
        sentence = tr_later(
            "The quota of {stock} is the least steady. Over the years shown, it falls by more than a fifth in {falls} "
            "of them on average, and is zero in {closures}."
        )
    falls, closures = numbers.chance(own.steep_falls.value), numbers.chance(own.closures.value)
    return tr(sentence, stock=stock, falls=falls, closures=closures)


def least_steady(performance: Performance) -> str:
    each = performance.steadiness
    return max(each, key=lambda stock: each[stock].steep_falls.value + each[stock].closures.value)


@dataclass(frozen=True)
class _Worth:
    catch: float
    profit: float
    jobs: float


def data_sentence(results: PlanResults, name: str) -> str:
    """What better data are worth; empty if the estimates are taken to be exact."""
    tuning, basis = tuning_of(results, name), results.basis
    if not (better := tuning.better_data):
        return ""
    halved = tr(
        "Suppose that better surveys halved the error in the estimates, from {now} to {then}.",
        now=numbers.stated_percent(tuning.estimate_noise),
        then=numbers.stated_percent(tuning.estimate_noise / 2),
    )
    # Effort, which stands in for jobs where none are given, is neither a gain nor a cost.
    worth = _Worth(_clear(better.gain.catch), _clear(better.gain.profit), _clear(better.gain.jobs) * basis.has_jobs)
    score = tr(
        "Its expected score would be {better} instead of {score}.",
        better=numbers.fixed(3)(better.means.score.value),
        score=numbers.fixed(3)(tuning.tuned.means.score.value),
    )
    return paragraph(halved, effect_sentence(_BETTER_DATA, worth, basis), score)
