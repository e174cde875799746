"""Divides the tables' rows among the stocks that they name, and reads the records of each."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.assess.reading.assembly import assemble
from planner.assess.reading.files import Asked, Source, read_files
from planner.assess.reading.labels import (
    Labels,
    Mask,
    combined,
    labelled,
    query_misspelling,
    repeated,
    stock_columns,
    stock_labels,
    trip_codes,
)
from planner.assess.reading.ledger import Ledger
from planner.assess.reading.remarks import Remarks, headers
from planner.assess.reading.sums import find_sums
from planner.assess.records import Records
from planner.assess.vocabulary import DATE, INDEX_ROLES
from reports.assessment.cautions import messages as cautions
from scenarios.errors import InputError, suggest
from scenarios.tables.headers import is_total, key, spelling
from scenarios.tables.periods import years_and_months
from scenarios.tables.table import Table, listed

MAX_STOCKS = 1000


@dataclass(frozen=True)
class Stocks:
    records: dict[str, Records | InputError]  # by name, which is empty if the tables give none
    names: list[str]  # of all the tables' stocks, chosen or not
    notes: tuple[str, ...]  # those that hold for all


def read_stocks(sources: Sequence[Source], asked: Asked) -> Stocks:
    """A mistake in one stock's rows is kept for that stock; one that touches them all is raised."""
    said = Remarks()
    tables = [_Divided(table, said) for table in read_files(sources, asked, said)]
    names = {spelling(name): name for own in tables if "catch" in own.table for name in own.names}
    source = tables[0].table.name
    if len(names) > MAX_STOCKS:
        raise InputError(f"{source} has {len(names):,} stocks; the limit is {MAX_STOCKS:,}. Split the table.")
    chosen = list(names.values()) or [""]
    if asked.stock is not None:
        if not names:
            raise InputError(
                f"--stock is {asked.stock!r}, but no column of {source} names stocks. Name it with --column "
                "stock=HEADER, or label the only stock with --name."
            )
        if spelling(asked.stock) not in names:
            raise InputError(f"{source} has no stock {asked.stock!r}: {suggest(asked.stock, chosen)}")
        chosen = [names[spelling(asked.stock)]]
    for own in tables if len(names) > 1 else ():
        is_of_fish = any(own.table.is_filled(role) for role in ("catch", "discards", *INDEX_ROLES))
        if not own.names and is_of_fish and asked.stock is None:
            raise InputError(
                f"{own.table.name} does not say which of {listed(names.values(), 5)} it is about. Give it a column "
                "headed 'stock', or name its stock with --stock."
            )
    found: dict[str, Records | InputError] = {}
    for name in chosen:
        own_said = deepcopy(said)
        if len(names) > 1:
            own_said.notes.append(f"The stock is {name}, one of {len(names)} in {source}.")
        try:
            ledgers = [ledger for own in tables if (ledger := own.ledger(name, len(names) > 1, own_said))]
            found[name] = assemble(ledgers, asked, own_said)
        except InputError as error:
            found[name] = error
    return Stocks(found, list(names.values()), tuple(said.notes))


class _Divided:
    def __init__(self, table: Table, said: Remarks) -> None:
        self.table = table
        self.labels: Labels | None = None
        self.names: list[str] = []
        said.use(*table.all("ignore"))
        if table.all("ignore"):
            said.notes.append(f"Left out {headers(table.all('ignore'))}, as asked.")
        if not (columns := stock_columns(table)):
            return
        said.use(*columns)
        labels = stock_labels(columns)
        self.names = [labels.names[code] for code in np.unique(labels.codes) if labels.names[code]]
        if len(self.names) > 1 and "catch" in table:
            years = pd.factorize(years_and_months(table["year"])[0], use_na_sentinel=False)[0]
            counted = np.any([column.cells.filled() for column in table.all("catch")], axis=0)
            columns[0].refuse(labels.blank & counted, "names no stock. Name it.")
            query_misspelling(columns[0], labels, years, counted)
            if combined(years, labels.codes).max() == years.max() and not columns[0].named:
                said.warnings.append(cautions.names_of_one_stock(self.names, f'--column "stock={columns[0].header}"'))
                self.names = self.names[-1:]
                return
            self._drop_totals(labels, years, said)
        self.labels = labels if self.names else None

    def _drop_totals(self, labels: Labels, years: np.ndarray, said: Remarks) -> None:
        try:
            catch = pd.Series(self.table["catch"].numbers()).groupby([years, labels.codes]).sum().unstack()
        except InputError:  # the stock whose cell it is will say so
            catch = pd.DataFrame()
        sums = find_sums([labels.names[code] for code in catch], catch)
        wholes = {labels.names[catch.columns[found.whole]] for found in sums if found.certain}
        for name in [name for name in self.names if name in wholes or is_total(name)]:
            said.notes.append(f"Left out the stock {name!r}. It is the sum of others.")
            self.names.remove(name)

    def ledger(self, stock: str, of_several: bool, said: Remarks) -> Ledger | None:
        if self.labels is None or (not of_several and len(self.names) == 1 >= len(set(self.labels.names) - {""})):
            return Ledger(self.table, said)
        if not stock:
            raise InputError(
                f"{self.table.name} is about {listed(self.names, 5)}, but the catches do not say which stock they are "
                "of. Give their table a column headed 'stock'."
            )
        codes = [code for code, name in enumerate(self.labels.names) if spelling(name) == spelling(stock)]
        if not (own := np.isin(self.labels.codes, codes)).any():
            return None
        others = self._other_trips(own, said) if of_several else np.zeros(len(own), dtype=bool)
        rows = np.flatnonzero(own | others)
        return Ledger(self.table.take(rows), said, others[rows] if others.any() else None)

    def _other_trips(self, own: Mask, said: Remarks) -> Mask:
        """A row for each trip of the stock's fleets that caught none of it: that effort was spent all the same."""
        table = self.table
        if (trip := trip_codes(table)) is None or "catch" not in table:
            if key(table["year"].label) in DATE or labelled(table, "", DATE):
                said.warnings.append(cautions.trips_not_named())
            return np.zeros(len(own), dtype=bool)
        fleets = Labels.of(table["fleet"]).codes if "fleet" in table else np.zeros(len(own), dtype=np.intp)
        others = ~repeated(trip) & ~np.isin(trip, trip[own]) & np.isin(fleets, fleets[own])
        if others.any():
            said.notes.append("Effort includes the trips of the same fleets that caught only other stocks.")
        return others
