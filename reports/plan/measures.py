"""The quantities that plans are compared on, and the sums of the results tables that every section needs."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reports import numbers, palette
from reports.document import Column, Key
from reports.language import tr, tr_later
from reports.plan import words
from reports.plan.results import Axis, Basis, PlanResults

SAME = 5e-4
"""Figures that differ by less than this share are the same to a reader, who sees four digits."""
_TITLES = {
    "catch": tr_later("Catch"),
    "profit": tr_later("Profit"),
    "jobs": tr_later("Jobs"),
    "effort": tr_later("Effort"),
    "biomass": tr_later("Stock size"),
}


@dataclass(frozen=True)
class Measure:
    axis: Axis
    """Its column in the tables by year."""
    outcome: str
    """Its column in the tables by horizon."""
    kind: str
    """Its axis, or "effort" where that stands in for jobs."""
    unit: str
    factor: float = 1.0
    """Turns the number in a table into that unit."""
    is_index: bool = False

    @property
    def title(self) -> str:
        return tr(_TITLES[self.kind])

    @property
    def noun(self) -> str:
        return tr(words.NOUNS[self.kind])

    @property
    def is_total(self) -> bool:
        """Whether its outcome is summed over a horizon's years."""
        return self.axis in ("catch", "profit")

    def column(self, values: Iterable[float], title: str = "", *, group: str = "") -> Column:
        """For values already in the measure's unit."""
        return Column.of_amounts(title or self.title, values, self.unit, group=group)

    def in_words(self, value: float) -> str:
        """A value in the measure's unit, for a sentence: 1,200 t of catch, 35 jobs."""
        if self.kind == "profit":
            return tr("{amount} in profit", amount=numbers.money(value, self.unit))
        if self.kind == "jobs":
            return tr("{amount} jobs", amount=numbers.amount(value))
        if self.is_index:
            return tr("{amount} on the effort index", amount=numbers.ratio(value))
        return tr("{amount} of {measure}", amount=numbers.amount(value, self.unit), measure=self.noun)

    def changed_by(self, change: float) -> str:
        """A relative change, for a sentence: 12% less catch."""
        share = words.size_of(change)
        if change > 0:
            return tr("{share} more {measure}", share=share, measure=self.noun)
        if self.kind == "jobs":
            return tr("{share} fewer jobs", share=share)
        return tr("{share} less {measure}", share=share, measure=self.noun)


def measures(basis: Basis) -> list[Measure]:
    """Catch, profit if there are prices, jobs or else effort, and stock size."""
    profit = [Measure("profit", "profit", "profit", basis.currency)] if basis.has_profit else []
    stock = Measure("biomass", "end_biomass", "biomass", basis.mass)
    return [Measure("catch", "catch", "catch", basis.mass), *profit, labour(basis), stock]


def labour(basis: Basis) -> Measure:
    """Jobs, or without them the effort that stands in for them: one fleet's own, or an index over several."""
    if basis.has_jobs:
        return Measure("jobs", "mean_jobs", "jobs", "")
    fleets = list(basis.fleets.values())
    if len(fleets) == 1:
        return Measure("jobs", "mean_jobs", "effort", fleets[0].effort_unit, fleets[0].reference_effort)
    fishing = sum(fleet.effort > 0 for fleet in fleets)
    unit = effort_index(basis) if fishing else tr("index")
    return Measure("jobs", "mean_jobs", "effort", unit, 1 / (fishing or len(fleets)), is_index=True)


def effort_index(basis: Basis) -> str:
    return tr("index, {year} = 1", year=basis.start_year - 1)


def advised(results: PlanResults) -> str:
    return next(iter(results.policies))


def planned(results: PlanResults) -> list[str]:
    """The policies that have a plan."""
    return [name for name, policy in results.policies.items() if policy.status != "infeasible"]


def has_advice(results: PlanResults) -> bool:
    return results.policies[advised(results)].status != "infeasible"


def advice_year(results: PlanResults, policy: str | None = None) -> int:
    """The first whose fishing is not already decided, if that is among the years shown."""
    year = results.basis.start_year + results.policies[policy or advised(results)].decided_years
    return year if year <= words.last_year(results.basis) else results.basis.start_year


def spans(basis: Basis) -> list[int]:
    """The horizons in years, shortest first."""
    return sorted(set(basis.horizons.values()))


def horizon_years(basis: Basis) -> list[int]:
    """The first year, and the last of each horizon."""
    return sorted({basis.start_year + span - 1 for span in (1, *spans(basis))})


def policy_keys(results: PlanResults) -> dict[str, Key]:
    """Each policy's colour and dash, throughout the report. The status quo is always grey."""
    keys = palette.keys(name for name in results.policies if name != results.status_quo or name == advised(results))
    return {name: keys.get(name) or Key(name, palette.GREY, "dashdot") for name in results.policies}


def of_policy(table: pd.DataFrame, policy: str) -> pd.DataFrame:
    return table[table["policy"] == policy]


def first_year(table: pd.DataFrame, results: PlanResults, by: str, year: int | None = None) -> pd.DataFrame:
    """The advised policy's rows for the first year, or for that given, indexed by stock or fleet."""
    rows = of_policy(table, advised(results))
    return rows[rows["year"] == (results.basis.start_year if year is None else year)].set_index(by)


def yearly(results: PlanResults) -> pd.DataFrame:
    """By policy and year, the whole fishery's effort and each measure, in the measure's unit.

    Effort is summed over fleets, so it means something only if there is one.
    """
    keys = ["policy", "year"]
    totals = results.stocks.groupby(keys, sort=False)[["catch", "biomass"]].sum()
    totals = totals.join(results.fleets.groupby(keys, sort=False)[["effort", "profit", "jobs"]].sum())
    return totals.assign(jobs=totals["jobs"] * labour(results.basis).factor).sort_index()


def outcome(table: pd.DataFrame, measure: Measure, by: str = "policy") -> pd.DataFrame:
    """A table by horizon as one measure in its unit: a row for each policy or point, a column for each span."""
    # pandas's pivot takes ten times as long, and a report asks for dozens of these.
    (rows, row), (spans, span) = (np.unique(table[key].to_numpy(), return_inverse=True) for key in (by, "years"))
    values = np.full((len(rows), len(spans)), np.nan)
    values[row, span] = table[measure.outcome].to_numpy(float) * measure.factor
    return pd.DataFrame(values, pd.Index(rows, name=by), pd.Index(spans, name="years"))


def same(one: float, other: float) -> bool:
    return abs(one - other) <= SAME * max(abs(one), abs(other))


def relative(value: float, base: float) -> float | None:
    """The change from `base` as a share of it; None where a share would mislead, as from nothing or across a loss."""
    if same(value, base):
        return 0.0
    return value / base - 1 if base > 0 and value >= 0 else None
