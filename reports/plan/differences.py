"""One outcome against another, for a sentence."""

from reports import numbers
from reports.language import tr
from reports.plan.measures import Measure, relative

_ALL_GONE = 1e-7 - 1


def difference(measure: Measure, value: float, base: float) -> str:
    """Such as "12% less catch", with amounts where a share would mislead."""
    change = relative(value, base)
    if change == 0:
        return tr("the same {measure}", measure=measure.noun)
    if measure.axis == "profit" and (value < 0 or base < 0):
        return _instead(_balance(value, measure.unit), _balance(base, measure.unit))
    if change is None or change > 9:
        if base == 0:
            return tr("{amount} (instead of none)", amount=measure.in_words(value))
        if base < value / 1000:
            return tr("{amount} (instead of almost none)", amount=measure.in_words(value))
        return _instead(
            measure.in_words(value), numbers.money(base, measure.unit) if measure.is_total else numbers.amount(base)
        )
    return tr("no {measure}", measure=measure.noun) if change < _ALL_GONE else measure.changed_by(change)


def _instead(amount: str, other: str) -> str:
    return tr("{amount} (instead of {other})", amount=amount, other=other)


def _balance(profit: float, currency: str) -> str:
    if profit == 0:
        return tr("no profit or loss")
    amount = numbers.money(abs(profit), currency)
    return tr("a profit of {amount}", amount=amount) if profit > 0 else tr("a loss of {amount}", amount=amount)
