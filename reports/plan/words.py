"""The reader's words for the scenario's keys."""

import re
from collections.abc import Iterable, Sequence

from reports import numbers
from reports.plan.results import Basis, PolicyResult

_OTHER_KEYS = (
    "stability",
    "tail_years",
    "estimate_noise",
    "start_year",
    "diminishing_returns",
    "quota_share",
    "other_income",
)
MODELS = {"schaefer": "Schaefer", "fox": "Fox", "pella-tomlinson": "Pella-Tomlinson"}
FIXED_KINDS = {"effort": "Fixed effort", "catch": "Fixed quota", "rule": "Harvest control rule"}
_STOPS = {"first quota": "Each fleet stops at its first quota", "last quota": "Each fleet stops at its last quota"}


def limit_name(key: str, basis: Basis) -> str:
    """min_biomass is "the biomass floor"."""
    return basis.limit_names.get(key, f"the limit {key.replace('_', ' ')}")


def limit_on(key: str, names: Sequence[str], basis: Basis) -> str:
    """The limit, and the stocks or fleets concerned unless there is only one that it could be."""
    alone = any(list(names) == list(everyone) for everyone in (basis.stocks, basis.fleets) if len(everyone) == 1)
    return limit_name(key, basis) + (f" for {numbers.listing(names, most=4)}" if names and not alone else "")


def without_keys(warning: str, basis: Basis) -> str:
    """Warnings give the scenario's key in brackets, for the analyst. The report's reader does not edit the file."""
    return re.sub(rf" \(({'|'.join([*basis.limit_names, *_OTHER_KEYS])})(: [^)]*)?\)", "", warning)


def quoted(name: str) -> str:
    return f"“{name}”"


def policy_name(name: str) -> str:
    """the balanced policy; the “under a quota” policy."""
    return f"the {name if name.isalpha() else quoted(name)} policy"


def policy_aim(policy: PolicyResult, basis: Basis) -> str:
    """What a policy does, in a few words."""
    if policy.stop_at:
        return _STOPS.get(policy.stop_at, f"Each fleet stops at its quota of {policy.stop_at}")
    if policy.kind in FIXED_KINDS:
        return FIXED_KINDS[policy.kind]
    labour = "jobs" if basis.has_jobs else "effort"
    aims = {"biological": "catch", "economic": "profit", "employment": labour, "conservation": "stock size"}
    weights = {aims.get(name, name): weight for name, weight in policy.weights.items() if weight > 0}
    if len(set(weights.values())) == 1:
        mixture = numbers.listing(weights) + (", weighted equally" if len(weights) > 1 else "")
    else:
        mixture = numbers.listing(f"{name} ({numbers.percent(weight)})" for name, weight in weights.items())
    if policy.kind == "blend":
        return f"Fixed effort, at that of {mixture}"
    discount = f", discounted at {numbers.percent(policy.discount_rate)} a year" if policy.discount_rate else ""
    return f"Maximises {mixture}{discount}"


def when(years: Iterable[int], basis: Basis) -> str:
    """in 1998–2017 and later: years of the tail are not told one by one."""
    last, years = last_year(basis), list(years)
    within, beyond = [year for year in years if year <= last], any(year > last for year in years)
    if not within:
        return f"after {last}" if beyond else "in the long run"
    later = " and later" if last in within else f", and after {last}"
    return f"in {numbers.year_spans(within)}{later if beyond else ''}"


def period(basis: Basis, span: int | None = None) -> str:
    """So many years from the first, or else all that are shown."""
    return numbers.year_spans(range(basis.start_year, basis.start_year + span if span else last_year(basis) + 1))


def last_year(basis: Basis) -> int:
    return basis.start_year + max(basis.horizons.values()) - 1


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
