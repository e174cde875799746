"""Expected scores and the ceiling, in words."""

from reports import numbers
from reports.language import tr, tr_later
from reports.plan import words
from reports.plan.results import PolicyResult
from reports.plan.rules.results import Estimate

#: A difference within so many standard errors may be chance.
ERRORS = 2


def ceiling_sentence(policy: PolicyResult) -> str:
    """How near the best possible a tuned rule is."""
    assert policy.expected_score is not None
    error = policy.expected_score_error or 0
    score = _with_error(Estimate(policy.expected_score, error))
    if policy.ceiling is None:
        return tr(
            "This is the best rule found, with an expected score of {score}; with several stocks or fleets, how near "
            "it is to the best possible is not known.",
            score=score,
        )
    ceiling = Estimate(policy.ceiling, policy.ceiling_error or 0)
    if policy.expected_score > ceiling.value + 2 * ERRORS * (error + ceiling.error) + 1e-3 * abs(ceiling.value):
        sentence = tr_later(
            "Its expected score, {score}, is above the {ceiling} of a manager who saw the stock exactly, as errors in "
            "the estimates or in effort let it fish harder than the limits mean to allow."
        )
    elif policy.expected_score > 0:
        sentence = tr_later(
            "Its expected score, {score}, is {share} of the ceiling, {ceiling}: the most that a manager could expect "
            "who saw the stock exactly and changed effort freely."
        )
    else:
        sentence = tr_later(
            "Its expected score is {score}. The ceiling is {ceiling}: the most that a manager could expect who saw "
            "the stock exactly and changed effort freely."
        )
    reached = policy.expected_score / ceiling.value if ceiling.value > 0 else 1
    share = tr("over 99%") if reached > 0.99 else numbers.percent(reached)
    return tr(sentence, score=score, ceiling=_with_error(ceiling), share=share)


def _with_error(estimate: Estimate) -> str:
    value = numbers.fixed(3)(estimate.value)
    return words.with_note(value, margin(estimate.error)) if estimate.error else value


def margin(error: float) -> str:
    """Of a score, and never finer than its last decimal."""
    return f"±\N{NO-BREAK SPACE}{numbers.fixed(3)(max(ERRORS * error, 0.001))}"
