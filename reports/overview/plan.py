"""One policy's plan, beside a plan that was pinned or else beside today's effort."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from reports import numbers, palette
from reports.document import Key, KeyFigure, Table
from reports.language import paragraph, tr, tr_count, translated
from reports.overview.charts import Chart, Line, by_year
from reports.plan import advice, comparison, explanations, words
from reports.plan.measures import Measure, advised, has_advice, measures, of_policy, relative, spans, yearly
from reports.plan.results import PlanResults
from reports.plan.risk import words as risk_words
from reports.plan.rules import tables as rule_tables
from reports.plan.rules import words as rule_words

_MOST_LINES = 12


@dataclass(frozen=True)
class Outcome:
    value: str
    other: str
    change: str
    sign: int


@dataclass(frozen=True)
class Comparison:
    against: str
    periods: list[str]
    rows: list[tuple[str, str, list[Outcome]]]
    """A measure's title and unit, and its outcome over each period."""
    note: str


@dataclass(frozen=True)
class Remedy:
    """The least change to one limit that gives a plan."""

    key: str
    value: Any
    change: str


@dataclass(frozen=True)
class PlanOverview:
    headline: str
    has_plan: bool
    warnings: list[str]
    figures: list[KeyFigure] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    parts: list[Chart] = field(default_factory=list)
    """Of a mixed fishery's stocks and fleets."""
    legend: list[Key] = field(default_factory=list)
    comparison: Comparison | None = None
    proof: str = ""
    risk: str = ""
    rule: list[str] = field(default_factory=list)
    """The sentences that state a tuned rule."""
    binding: list[str] = field(default_factory=list)
    binding_keys: list[str] = field(default_factory=list)
    """The limits that hold the plan back, or that conflict."""
    remedies: list[Remedy] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def overview(
    results: PlanResults, policy: str | None = None, pinned: tuple[PlanResults, str] | None = None
) -> PlanOverview:
    own = _advising(results, policy or advised(results))
    name, basis = advised(own), own.basis
    result, headline = own.policies[name], advice.advice_sentence(own)
    warnings = [words.without_keys(translated(text), basis) for text in (*result.warnings, *own.warnings)]
    if not has_advice(own):
        keys, changes = (result.conflict.keys, result.conflict.changes) if result.conflict else ([], [])
        remedies = [Remedy(change.key, change.after, translated(change.text)) for change in changes]
        return PlanOverview(headline, False, warnings, binding_keys=keys, remedies=remedies)
    other = _advising(*pinned) if pinned and has_advice(_advising(*pinned)) else None
    charts, legend = _charts(own, other)
    tables = [table for table in (advice.stock_ceilings(own), advice.fleet_ceilings(own)) if len(table.rows) > 1]
    if len(results.policies) > 1:
        tables.insert(0, comparison.comparison_table(results))
    rule = []
    if result.tuning:
        rule = [rule_words.rule_sentence(own, name), paragraph(*rule_words.term_sentences(own, name))]
        (stock, *others) = basis.stocks
        tables.insert(0, rule_tables.shape_table(own, name) if others else rule_tables.look_up_table(own, name, stock))
    return PlanOverview(
        headline,
        True,
        warnings,
        figures=advice.key_figures(own),
        charts=charts,
        parts=list(_parts(own)),
        legend=legend,
        comparison=_comparison(own, other),
        proof=explanations.proof_sentence(result),
        risk=risk_words.risk_sentence(results, name) if result.risk else "",
        rule=list(filter(None, rule)),
        binding=[
            *filter(None, [risk_words.cost_sentence(own, name)]),
            *explanations.binding_sentences(own, name),
            *filter(None, [explanations.costliest_stock_sentence(own, name)]),
        ],
        binding_keys=[limit.key for limit in result.binding],
        tables=tables,
    )


def _advising(results: PlanResults, policy: str) -> PlanResults:
    return replace(results, policies={policy: results.policies[policy]})


def _is_alike(measure: Measure, other: PlanResults) -> Measure | None:
    """The other plan's measure of the same thing in the same unit."""
    return next((own for own in measures(other.basis) if (own.title, own.unit) == (measure.title, measure.unit)), None)


def _charts(own: PlanResults, other: PlanResults | None) -> tuple[list[Chart], list[Key]]:
    plan, limit = Key(tr("This plan"), palette.BLUE), Key(tr("Limit"), palette.RED, "dotted")
    pin, today = Key(tr("Pinned plan"), palette.VERMILION, "dashed"), Key(tr("Last year"), palette.GREY, "point")
    totals = yearly(own).loc[advised(own)]
    pinned = yearly(other).loc[advised(other)] if other else None
    limits = of_policy(own.limits, advised(own))
    charts, used = [], {plan: None}
    if any(_last_year(own, measure) is not None for measure in measures(own.basis)):
        totals = totals.reindex([own.basis.start_year - 1, *totals.index])  # so that all the charts share their years
    for measure in measures(own.basis):
        lines: list[Line] = [(plan, totals[measure.axis])]
        if other and pinned is not None and _is_alike(measure, other):
            lines.append((pin, pinned[measure.axis]))
        key = {"catch": "max_catch", "biomass": "min_biomass"}.get(measure.axis)
        if len(own.basis.stocks) == 1 and len(level := limits[limits["key"] == key].set_index("year")["value"]):
            # A limit far above the plan would flatten it.
            lines += [(limit, level.reindex(totals.index))] * bool(level.max() <= 3 * totals[measure.axis].max())
        if (before := _last_year(own, measure)) is not None:
            lines.append((today, pd.Series({own.basis.start_year - 1: before})))
        used |= dict.fromkeys(key for key, _ in lines)
        charts.append(by_year(measure.title, measure.unit, lines))
    if len(charts) % 2:  # They stand in pairs.
        pressures = _by_stock(own, "f_fmsy").reindex(totals.index)
        charts.append(_bundle(tr("Fishing pressure"), "F/FMSY", pressures))
    return charts, list(used)


def _by_stock(own: PlanResults, column: str) -> pd.DataFrame:
    table = of_policy(own.stocks, advised(own)).pivot(index="year", columns="stock", values=column)
    return table[list(own.basis.stocks)]


def _last_year(results: PlanResults, measure: Measure) -> float | None:
    """Where the scenario states it."""
    catches = [stock.last_catch for stock in results.basis.stocks.values()]
    if measure.axis == "catch" and None not in catches:
        return sum(filter(None, catches))
    if measure.axis == "jobs" and not results.basis.has_jobs and len(results.basis.fleets) == 1:
        return next(iter(results.basis.fleets.values())).effort
    return None


def _parts(own: PlanResults) -> Iterator[Chart]:
    """Of a mixed fishery: each stock's size, and each fleet's effort."""
    basis = own.basis
    if len(basis.stocks) > 1:
        yield _bundle(tr("Size of each stock"), "B/BMSY", _by_stock(own, "b_bmsy"))
    if len(fished := {name: fleet.effort for name, fleet in basis.fleets.items() if fleet.effort > 0}) > 1:
        efforts = of_policy(own.fleets, advised(own)).pivot(index="year", columns="fleet", values="effort")
        unit = tr("index, {year} = 1", year=basis.start_year - 1)
        yield _bundle(tr("Effort of each fleet"), unit, efforts[list(fished)] / pd.Series(fished))


def _bundle(title: str, unit: str, table: pd.DataFrame) -> Chart:
    is_few, keys = len(table.columns) <= _MOST_LINES, palette.keys(table.columns)
    lines = [(keys[name] if is_few else Key(name, f"{palette.BLUE}66"), table[name]) for name in table]
    return by_year(title, unit, lines, legend=is_few and len(lines) > 1)


def _comparison(own: PlanResults, other: PlanResults | None) -> Comparison:
    basis, periods = own.basis, spans(own.basis)
    ours = _by_span(of_policy(own.outcomes, advised(own)))
    theirs = _by_span(of_policy(other.outcomes, advised(other)) if other else own.baseline)
    is_comparable = other is None or other.basis.start_year == basis.start_year
    rows = []
    for measure in measures(basis):
        alike = (_is_alike(measure, other) if other else measure) if is_comparable else None
        values = (ours[measure.outcome] * measure.factor).reindex(periods).tolist()
        bases = (theirs[measure.outcome] * (alike.factor if alike else float("nan"))).reindex(periods).tolist()
        column = measure.column([*values, *bases])
        outcomes = []
        for value, base in zip(values, bases, strict=True):
            change = relative(value, base)
            sign = 0 if change == 0 else (value > base) - (value < base)
            outcomes.append(
                Outcome(column.text(value), column.text(base), "" if change is None else numbers.change(change), sign)
            )
        rows.append((measure.title, column.shown_unit, outcomes))
    if other:
        against = tr("Against the pinned plan, {policy}", policy=advised(other))
    else:
        against = tr("Against keeping effort as in {year}", year=basis.start_year - 1)
    titles = [tr_count("{count} year", "{count} years", span) for span in periods]
    return Comparison(against, titles, rows, advice.period_note(own))


def _by_span(outcomes: pd.DataFrame) -> pd.DataFrame:
    return outcomes.drop_duplicates("years").set_index("years")
