"""Who wins and who loses, by fleet, against keeping today's effort."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_later
from reports.language.numerals import local
from reports.plan import words
from reports.plan.measures import SAME, advised, has_advice, planned, spans
from reports.plan.results import PlanResults

_MOST_NAMED = 3
_SHADES = (0.02, 0.1, 0.25, 0.5, 0.75)
"""The losses, as shares of a fleet's takings, from which each darker shade is used."""


@dataclass(frozen=True, eq=False)
class _Comparison:
    """Yearly means over a span of years, by fleet."""

    under_policy: pd.DataFrame
    today: pd.DataFrame
    takings: str
    """Revenue if there are prices, and otherwise catch."""

    @classmethod
    def of(cls, results: PlanResults, name: str, span: int) -> "_Comparison":
        assert results.baseline_fleets is not None

        def means(table: pd.DataFrame) -> pd.DataFrame:
            within = table[table["year"] < results.basis.start_year + span]
            return within.groupby("fleet", sort=False)[["catch", "revenue", "profit"]].mean()

        own = results.fleets[results.fleets["policy"] == name]
        return cls(means(own), means(results.baseline_fleets), _takings(results))

    def change(self, quantity: str) -> pd.Series:
        change = self.under_policy[quantity] - self.today[quantity]
        return change.mask(change.abs() <= SAME * self.today[self.takings], 0.0)

    def share(self, quantity: str) -> pd.Series:
        """The change, over the takings at today's effort."""
        return self.change(quantity) / self.today[self.takings].where(self.today[self.takings] > 0)


def _takings(results: PlanResults) -> str:
    return "revenue" if results.fleets["revenue"].notna().all() else "catch"


def _can_compare(results: PlanResults) -> bool:
    return results.baseline_fleets is not None and len(results.basis.fleets) > 1


def loser_sentences(results: PlanResults) -> list[str]:
    """The fleets that lose most by the advice: over the longest horizon, or if none does, in the first year."""
    if not _can_compare(results) or not has_advice(results) or advised(results) == results.status_quo:
        return []
    basis, sentences = results.basis, []
    periods = {
        words.period(basis, span): _Comparison.of(results, advised(results), span)
        for span in dict.fromkeys((max(spans(basis)), 1))
    }
    for quantity in (_takings(results), *["profit"] * basis.has_profit):
        losses = {period: own for period, own in periods.items() if (own.change(quantity) < 0).any()}
        noun = tr(words.NOUNS[quantity])
        if not losses:
            years = numbers.listing(periods)
            sentences.append(
                tr("No fleet has less {measure} than at today's effort in {years}.", measure=noun, years=years)
            )
            continue
        period, own = next(iter(losses.items()))
        if quantity == "profit":
            worst = own.change(quantity).loc[lambda change: change < 0].sort_values()
            amounts = [tr("{amount} a year", amount=numbers.money(change, basis.currency)) for change in worst]
        else:
            worst = own.share(quantity).loc[lambda share: share < 0].sort_values()
            amounts = list(map(numbers.change, worst))
        named = numbers.listing(list(map(words.with_note, worst.index, amounts))[:_MOST_NAMED])
        if len(worst) > _MOST_NAMED:
            sentence = tr_later(
                "In {years}, {measure} is lower than at today's effort for {fleets}, most of all for {named}."
            )
        else:
            sentence = tr_later("In {years}, {measure} is lower than at today's effort for {named}.")
        fleets = words.some_fleets(len(worst), len(basis.fleets))
        sentences.append(tr(sentence, years=period, measure=noun, fleets=fleets, named=named))
    return sentences


def winner_tables(results: PlanResults) -> list[Table]:
    """For every policy and horizon: each fleet's change in revenue, or else in catch; and its change in profit."""
    names = [name for name in planned(results) if name != results.status_quo]
    if not _can_compare(results) or not names:
        return []
    comparisons = {(name, span): _Comparison.of(results, name, span) for name in names for span in spans(results.basis)}
    return [_table(results, comparisons, own) for own in (_takings(results), *["profit"] * results.basis.has_profit)]


def _table(results: PlanResults, comparisons: dict[tuple[str, int], _Comparison], quantity: str) -> Table:
    basis, is_profit = results.basis, quantity == "profit"
    shown = {key: own.change(quantity) if is_profit else own.share(quantity) for key, own in comparisons.items()}
    scale = numbers.scale(np.concatenate(list(shown.values())) * 10)
    columns, rows = [Column(tr("Fleet"))], list[Row]([fleet] for fleet in basis.fleets)
    for (name, span), values in shown.items():
        if is_profit:
            columns.append(Column(tr("{count} yr", count=span), numbers.signed, basis.currency, scale, name))
        else:
            columns.append(Column(tr("{count} yr", count=span), _whole_percent, group=name))
        shades = np.searchsorted(_SHADES, -comparisons[name, span].share(quantity).fillna(0), side="right")
        for row, value, shade in zip(rows, values, shades.tolist(), strict=True):
            row.append(Cell(value, shade=shade))
    if is_profit:
        note = tr("Changes in the yearly mean. The darker a cell, the greater the loss for the size of the fleet.")
    else:
        note = tr("Changes over the whole of each horizon. The darker a cell, the greater the loss.")
        if any(fleet.crew_share for fleet in basis.fleets.values()):
            note = paragraph(note, tr("The crews' pay changes as revenue does."))
    title = tr(
        "Who wins and who loses: {measure} against keeping effort at its {year} level",
        measure=tr(words.NOUNS[quantity]),
        year=basis.start_year - 1,
    )
    return Table(title, columns, rows, note)


def _whole_percent(share: float) -> str:
    """A fleet that keeps something does not lose 100%."""
    return local(f"{max(share, -0.99) if share > 1e-6 - 1 else -1:+z.0%}".replace("+0%", "0%"))
