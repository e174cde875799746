"""The reader's words for the scenario's keys."""

import re
from collections.abc import Iterable, Sequence

from reports import numbers
from reports.language import current, tr, tr_count, tr_later
from reports.plan.results import Basis, PolicyResult

_MARKS = r"[\u2066-\u2069]*"
_OTHER_KEYS = (
    "stability",
    "tail_years",
    "estimate_noise",
    "start_year",
    "diminishing_returns",
    "quota_share",
    "other_income",
)
MODELS = {"schaefer": tr_later("Schaefer"), "fox": tr_later("Fox"), "pella-tomlinson": tr_later("Pella-Tomlinson")}
FIXED_KINDS = {
    "effort": tr_later("Fixed effort"),
    "catch": tr_later("Fixed quota"),
    "rule": tr_later("Harvest control rule"),
}
NOUNS = {
    "catch": tr_later("catch"),
    "revenue": tr_later("revenue"),
    "profit": tr_later("profit"),
    "jobs": tr_later("jobs"),
    "effort": tr_later("effort"),
    "biomass": tr_later("stock size"),
}
_STOPS = {
    "first quota": tr_later("Each fleet stops at its first quota"),
    "last quota": tr_later("Each fleet stops at its last quota"),
}


def limit_name(key: str, basis: Basis) -> str:
    """min_biomass is "the biomass floor"."""
    return tr(basis.limit_names[key]) if key in basis.limit_names else tr("the limit {key}", key=key.replace("_", " "))


def limit_on(key: str, names: Sequence[str], basis: Basis) -> str:
    return limit_for(limit_name(key, basis), worth_naming(names, basis))


def limit_for(limit: str, names: Sequence[str]) -> str:
    return tr("{limit} for {names}", limit=limit, names=few(names)) if names else limit


def worth_naming(names: Sequence[str], basis: Basis) -> Sequence[str]:
    """The stocks or fleets that a limit concerns, unless there is only one that it could be."""
    alone = any(list(names) == list(everyone) for everyone in (basis.stocks, basis.fleets) if len(everyone) == 1)
    return [] if alone else names


def few(names: Iterable[str]) -> str:
    return numbers.listing(names, most=4)


def without_keys(warning: str, basis: Basis) -> str:
    """Warnings give the scenario's key in brackets, for the analyst. The report's reader does not edit the file."""
    keys = "|".join([*basis.limit_names, *_OTHER_KEYS])
    value = r": (?:[^()（）]|[(（][^()（）]*[)）])*"  # A name in it may have brackets of its own.
    return re.sub(rf"(?: \(|（){_MARKS}(?:{keys})(?:{value})?{_MARKS}[)）]", "", warning)


def quoted(name: str) -> str:
    return tr("“{name}”", name=name)


def policy(name: str) -> str:
    """For "the {policy} policy". In English, one word needs no quotation marks."""
    return name if name.isalpha() and current().is_english else quoted(name)


def policy_name(name: str) -> str:
    """the balanced policy; the “under a quota” policy."""
    return tr("the {policy} policy", policy=policy(name))


def policy_aim(policy: PolicyResult, basis: Basis) -> str:
    """What a policy does, in a few words."""
    if policy.stop_at in _STOPS:
        return tr(_STOPS[policy.stop_at])
    if policy.stop_at:
        return tr("Each fleet stops at its quota of {stock}", stock=policy.stop_at)
    if policy.kind in FIXED_KINDS:
        return tr(FIXED_KINDS[policy.kind])
    if policy.kind == "blend":
        return tr("Fixed effort, at that of {aims}", aims=aims(policy, basis))
    if policy.tuning:
        return tr("Harvest control rule, tuned for {aims}", aims=aims(policy, basis))
    if policy.discount_rate:
        rate = numbers.stated_percent(policy.discount_rate)
        return tr("Maximises {aims}, discounted at {rate} a year", aims=aims(policy, basis), rate=rate)
    return tr("Maximises {aims}", aims=aims(policy, basis))


def aims(policy: PolicyResult, basis: Basis) -> str:
    """What a policy weighs or blends: catch (75%) and profit (25%)."""
    labour = "jobs" if basis.has_jobs else "effort"
    nouns = {"biological": "catch", "economic": "profit", "employment": labour, "conservation": "biomass"}
    weights = {tr(NOUNS[nouns[name]]) if name in nouns else name: w for name, w in policy.weights.items() if w > 0}
    if len(set(weights.values())) > 1:
        return numbers.listing(with_note(name, numbers.percent(weight)) for name, weight in weights.items())
    return tr("{aims}, weighted equally", aims=numbers.listing(weights)) if len(weights) > 1 else "".join(weights)


def with_note(name: str, note: str) -> str:
    return tr("{name} ({note})", name=name, note=note)


def when(years: Iterable[int], basis: Basis) -> str:
    return when_up_to(years, last_year(basis))


def when_up_to(years: Iterable[int], last: int) -> str:
    """in 1998–2017 and later: years of the tail are not told one by one."""
    years = list(years)
    within, beyond = [year for year in years if year <= last], any(year > last for year in years)
    if not within:
        return tr("after {year}", year=last) if beyond else tr("in the long run")
    spans = numbers.year_spans(within)
    if not beyond:
        return tr("in {years}", years=spans)
    if last in within:
        return tr("in {years} and later", years=spans)
    return tr("in {years}, and after {last}", years=spans, last=last)


def period(basis: Basis, span: int | None = None) -> str:
    """So many years from the first, or else all that are shown."""
    return numbers.year_spans(range(basis.start_year, basis.start_year + span if span else last_year(basis) + 1))


def duration(years: int) -> str:
    return tr_count("{count} year", "{count} years", years)


def all_fleets(count: int) -> str:
    return tr("both fleets") if count == 2 else tr("all {total} fleets", total=numbers.whole(count))


def some_fleets(count: int, total: int) -> str:
    if count == total:
        return all_fleets(total)
    return tr("{count} of the {total} fleets", count=numbers.whole(count), total=numbers.whole(total))


def size_of(change: float) -> str:
    """The size of a relative change. A fall that leaves something is never rounded to 100%."""
    return tr("over 99%") if -1 < change < -0.99 else numbers.percent(abs(change))


def last_year(basis: Basis) -> int:
    return basis.start_year + max(basis.horizons.values()) - 1


def sentence_case(text: str) -> str:
    """In another language the first word may be the user's own name for something, which keeps its case."""
    return text[:1].upper() + text[1:] if current().is_english else text
