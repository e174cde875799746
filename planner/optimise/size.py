"""How much memory a job will take, worked out from its counts before any of it is done.

The bytes for each thing were measured, as address space in one process. benchmarks/memory.py checks them.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from planner.optimise.risk.ensemble import numbers_held
from planner.optimise.risk.safety import LEAST_REPLICATES
from scenarios.errors import InputError
from scenarios.schema import Scenario
from scenarios.settings import amounts
from scenarios.source import Source
from scenarios.uncertainty import Uncertainty

MOST_BYTES = 4 * 2**30

_LIBRARIES = 480_000_000
_NUMBER = 8
_TABLE_ENTRY = 17  # Once in its policy's table, and once in the table of all policies.
_REPORT_CELL = 600
_PAIR_YEAR = 70  # While one policy's tables are made.
_PROOF = 350_000_000
_OPTIMISED_YEAR = 17_000  # Of a stock or a fleet.
_MODEL_TERM = 600
_FRONTIER_YEAR = 200


@dataclass(frozen=True)
class _Policy:
    tail_years: int
    is_optimised: bool
    has_quotas: bool
    limits_risk: bool


@dataclass(frozen=True)
class Size:
    """A scenario's counts. A pair is a fleet and a stock that it catches."""

    stocks: int
    fleets: int
    pairs: int
    impacts: int
    """Over all fleets."""
    fleets_differ: bool
    """In what they get for the same fish. Totals are then summed pair by pair."""
    spans: frozenset[int]
    policies: tuple[_Policy, ...]
    uncertainty: Uncertainty | None

    @classmethod
    def of(cls, scenario: Scenario) -> "Size":
        fleets = scenario.fleets.values()
        has_shares = any(fleet.quota_share is not None for fleet in fleets)

        def counted(name: str) -> _Policy:
            policy, limits = scenario.policies[name], scenario.limits_of(name)
            has_quotas = has_shares or bool(policy.rule or amounts(policy.catch) or amounts(limits.max_catch))
            tail_years = scenario.objective_of(name).tail_years
            return _Policy(tail_years, bool(policy.weights), has_quotas, bool(amounts(limits.max_risk)))

        return cls(
            stocks=len(scenario.stocks),
            fleets=len(fleets),
            pairs=sum(len(fleet.stocks) for fleet in fleets),
            impacts=sum(len(fleet.impacts or ()) for fleet in fleets),
            fleets_differ=any(fleet.price or fleet.discards or fleet.crew_share for fleet in fleets),
            spans=frozenset(scenario.horizons.values()),
            policies=tuple(map(counted, scenario.policies)),
            uncertainty=scenario.uncertainty,
        )

    def with_replicates(self, count: int) -> "Size":
        return replace(self, uncertainty=self.uncertainty and self.uncertainty.model_copy(update={"replicates": count}))

    @property
    def years(self) -> int:
        return max(self.spans)

    @property
    def all_years(self) -> int:
        return self.years + max(policy.tail_years for policy in self.policies)


def needed(sizes: Sequence[Size], *, brief: bool, points: int = 0) -> int:
    """The most bytes in use at once, to plan these together with frontiers of so many points, and report on them."""
    tables = sum(_table_entries(size, brief) for size in sizes) * _TABLE_ENTRY
    risk_tables = sum(map(_risk_entries, sizes)) * _TABLE_ENTRY // 2
    planning = max(_working(size, policy) for size in sizes for policy in set(size.policies))
    writing = max(_report_cells(size) * _REPORT_CELL + size.pairs * size.all_years * _PAIR_YEAR for size in sizes)
    # What follows the policies finds their tables in memory.
    later = max(max(_simulating(size, size.years), _frontier(size, points)) for size in sizes)
    most = max(planning + risk_tables, tables + risk_tables + max(later, risk_tables + writing))
    return _LIBRARIES + sum(map(_arrays, sizes)) + most


def refuse_if_too_large(size: Size, source: Source) -> None:
    if (least := needed([size], brief=True)) > MOST_BYTES:
        remedy = ", or ".join(_remedies(size)) or "plan unconnected fisheries apart, with shorter horizons and tails"
        raise InputError([source.mistake((), _refusal(least, remedy))])


def must_be_brief(sizes: Sequence[Size], points: int) -> bool:
    """Whether there is room only for the tables that the report needs. Raises InputError if there is not even that."""
    if not sizes or needed(sizes, brief=False, points=points) <= MOST_BYTES:
        return False
    if (least := needed(sizes, brief=True, points=points)) <= MOST_BYTES:
        return True
    if count := _most(len(sizes), lambda count: needed(sizes[:count], brief=True, points=points)):
        raise InputError(_refusal(least, f"plan only the first {count} of these scenarios in one run"))
    raise InputError(_refusal(least, "plan without the frontier, or shorten the horizons and tail_years"))


def _refusal(size: int, remedy: str) -> str:
    gigabytes, limit = -(-10 * size // 2**30) / 10, MOST_BYTES / 2**30
    return f"this would take about {gigabytes:,g} GB of memory, over the limit of {limit:g} GB: {remedy}"


def _remedies(size: Size) -> Iterator[str]:
    """Each is enough by itself."""

    def most(limit: int, changed: Callable[[int], Size]) -> int:
        return _most(limit, lambda value: needed([changed(value)], brief=True))

    if count := most(len(size.policies), lambda count: replace(size, policies=size.policies[:count])):
        yield f"keep only the first {count} of the policies and plan the others from another file"
    if years := most(size.years, lambda years: replace(size, spans=frozenset(min(s, years) for s in size.spans))):
        yield f"shorten the horizons to at most {years} years"
    # Fewer say little about a risk.
    if size.uncertainty and (count := most(size.uncertainty.replicates, size.with_replicates)) >= 100:
        yield f"use {count} replicates"


def _most(limit: int, size_at: Callable[[int], int]) -> int:
    """A value up to the limit that fits while the next does not, or 0."""
    return bisect_left(range(1, limit + 1), True, key=lambda value: size_at(value) > MOST_BYTES)


def _arrays(size: Size) -> int:
    """The fishery, once for each length of tail, and each policy's path."""
    tails = [policy.tail_years for policy in size.policies]
    fisheries = sum(size.years + tail for tail in {0, *tails}) * (size.pairs + 6 * size.stocks + 8 * size.fleets)
    paths = sum(size.years + tail for tail in tails) * (4 * size.stocks + size.fleets)
    return _NUMBER * (fisheries + paths)


def _table_entries(size: Size, brief: bool) -> int:
    """Rows times columns."""
    policies, with_quotas = len(size.policies), sum(policy.has_quotas for policy in size.policies)
    always = policies * (7 * size.stocks + 9 * size.fleets + 5 * size.impacts) + 9 * size.fleets + 20 * size.stocks
    accounts, quotas = 11 * size.fleets * size.years, with_quotas * 4 * (size.stocks + size.fleets)
    if brief:
        return always * size.years + accounts + quotas * (len(size.spans) + 1) + 5 * size.pairs
    return (
        (always + quotas + policies * 9 * size.pairs) * size.years + policies * accounts + with_quotas * 5 * size.pairs
    )


def _risk_entries(size: Size) -> int:
    """Of risk_stocks and risk_years for each policy, and of the Kobe tables."""
    each = len(size.policies) * (13 * size.stocks + 16 * (3 * size.stocks + 4)) + 81 * size.stocks
    return each * size.years if size.uncertainty else 0


def _report_cells(size: Size) -> int:
    """Winners and losers, catch against quota, and the choke stocks."""
    with_quotas = sum(policy.has_quotas for policy in size.policies)
    winners = 2 * len(size.policies) * len(size.spans) * size.fleets
    return winners + 4 * with_quotas * size.stocks + bool(with_quotas) * size.fleets * size.stocks // 4


def _working(size: Size, policy: _Policy) -> int:
    """While one policy is planned, or the steady states are found."""
    years = size.years + policy.tail_years
    steady = 6 * _NUMBER * size.fleets * size.pairs * size.fleets_differ
    solving = _optimising(size, years) if policy.is_optimised else 0
    if policy.is_optimised and policy.limits_risk and size.uncertainty:
        # The lowest replicates of each stock and year, and their slopes against each year's fishing.
        solving += size.stocks * years * (3000 * _NUMBER + size.years * _MODEL_TERM // 2)
        size = size.with_replicates(max(size.uncertainty.replicates, LEAST_REPLICATES))
    is_scored = any(each.is_optimised for each in size.policies)
    return max(steady, solving + _simulating(size, years if is_scored or policy.limits_risk else size.years))


def _optimising(size: Size, years: int) -> int:
    terms = size.pairs * (years if size.fleets_differ else size.years)
    return _PROOF + (size.stocks + size.fleets) * years * _OPTIMISED_YEAR + terms * _MODEL_TERM


def _simulating(size: Size, years: int) -> int:
    if not size.uncertainty:
        return 0
    chunk, held = numbers_held(size.uncertainty, size.stocks, size.fleets, size.all_years, size.years)
    return _NUMBER * (held + chunk * years * (16 * size.stocks + 8 * size.fleets + 4 * size.pairs * size.fleets_differ))


def _frontier(size: Size, points: int) -> int:
    plans = (points + len(size.policies)) * size.all_years * (size.stocks + size.fleets) * _FRONTIER_YEAR
    return _optimising(size, size.all_years) - _PROOF + plans if points else 0
