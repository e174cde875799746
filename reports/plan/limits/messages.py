"""How far a limit is eased, worded from its facts: for "Easing it {change} would ...", and for a table's cell."""

from typing import Literal

from reports import numbers
from reports.language import message, tr, translated
from reports.plan.words import duration

Kind = Literal["amount", "year", "percentage", "rate", "jobs", "effort_multiple"]


@message
def limit_level(value: float, kind: Kind = "amount", unit: str = "") -> str:
    match kind:
        case "year":
            return numbers.year(value)
        case "percentage":
            return numbers.stated_percent(value)
        case "rate":
            return tr("{share} of the stock a year", share=numbers.stated_percent(value))
        case "jobs":
            return tr("{amount} jobs", amount=numbers.amount(value))
        case "effort_multiple":
            return tr("{multiple} times a fleet's effort today", multiple=numbers.amount(value))
    return numbers.amount(value, unit)


@message
def eased_altogether() -> str:
    return tr("altogether")


@message
def eased_between(before: str, after: str) -> str:
    return tr("from {before} to {after}", before=translated(before), after=translated(after))


@message
def eased_by_years(years: int) -> str:
    return tr("by {duration}", duration=duration(years))


@message
def eased_by_points(points: float) -> str:
    # Translators: percentage points.
    return tr("by up to {points} points", points=numbers.amount(points))


@message
def eased_by_share(share: float | None, from_zero: str | None, is_alike: bool) -> str:
    """Levels that were zero rise to `from_zero`: all of them if they are alike, or else the highest."""
    by = "" if share is None else tr("by {share}", share=numbers.stated_percent(share))
    if from_zero is None:
        return by
    if is_alike:
        rise = tr("from zero to {level}", level=translated(from_zero))
    else:
        rise = tr("from zero to as much as {level}", level=translated(from_zero))
    return tr("{one}, and {other}", one=by, other=rise) if by else rise
