"""Columns that label the rows: by stock, by fleet, or by something that we cannot tell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.assess.reading.remarks import Remarks, naming
from planner.assess.reading.units import unit_columns
from planner.assess.vocabulary import NAMING, PART, PERIOD, PLACE, REMARK, SPECIES, STOCK, TRIP, VESSEL, says, terms
from scenarios.errors import InputError
from scenarios.tables.headers import key
from scenarios.tables.table import Column, Table, listed

Codes = NDArray[np.intp]
Mask = NDArray[np.bool_]

LONGEST_NAME = 150
_MOST_KINDS = 30  # in a label that might name stocks


@dataclass(frozen=True)
class Labels:
    codes: Codes
    names: list[str]  # sorted

    @classmethod
    def of(cls, column: Column) -> "Labels":
        codes, texts = column.distinct()
        # "Boats" and "boats " are one fleet, but "<24 m" and ">24 m" are two.
        forms = {text: (key(text) or text, *re.findall(r"[<>≤≥]|(?<=\d)[-.](?=\d)", text)) for text in texts}
        spelling = {forms[text]: text for text in sorted(texts)}
        names, spelt = np.unique(np.array([spelling[forms[text]] for text in texts], dtype=object), return_inverse=True)
        column.refuse(np.array([len(text) > LONGEST_NAME for text in texts])[codes], "is too long a name. Shorten it.")
        return cls(spelt[codes], names.tolist())

    @property
    def blank(self) -> Mask:
        return (self.codes == 0) & (self.names[0] == "")


def combined(*codes: Codes) -> Codes:
    """One code for each combination."""
    found = codes[0].astype(np.int64)
    for own in codes[1:]:
        if found.max(initial=0) > 2**36:
            found = pd.factorize(found)[0]
        found = found * (int(own.max(initial=0)) + 1) + own
    return pd.factorize(found)[0]


def repeated(codes: Codes) -> Mask:
    """The rows whose code an earlier row has."""
    return pd.Series(codes).duplicated().to_numpy()


def fill_down(values: NDArray[np.generic], blank: Mask) -> NDArray[np.generic]:
    return values[np.maximum.accumulate(np.where(blank, 0, np.arange(len(values))))]


def labelled(table: Table, role: str, vocabulary: frozenset[str]) -> list[Column]:
    """The columns named for a role or else headed like it, without those that hold measurements."""

    def is_label(column: Column) -> bool:
        cells = column.cells.values[:200]
        return column.is_words or not any(
            (isinstance(c, float) and c % 1) or "." in str(c).rstrip("0")[:-1] for c in cells
        )

    def is_headed_so(column: Column) -> bool:
        rest = [term for term in terms(column.label) if not says(term, vocabulary | NAMING | _LABELLING)]
        return says(column.label, vocabulary) and not rest

    return table.all(role) or [
        column
        for column in table.all(None)
        if is_headed_so(column) and (role != "stock" or is_label(column)) and len(column.cells.values) > 1
    ]


_LABELLING = frozenset({"of", "no", "number", "nr", "landing", "landed", "catch", "fishing", "departure", "return"})


def trip_codes(table: Table) -> Codes | None:
    """The rows of one trip share a code. Its number alone will not do: each vessel may count its own."""
    if not (trips := labelled(table, "trip", TRIP)):
        return None
    if len(trips[0].cells.values) == len(table):
        return trips[0].cells.codes
    when = [table["year"], *labelled(table, "month", PERIOD)]
    who = [*table.all("fleet"), *labelled(table, "", VESSEL)]
    return combined(*(column.cells.codes for column in (*trips, *when, *who)))


def stock_columns(table: Table) -> list[Column]:
    """A column headed `stock` may hold its size, which differs from row to row."""
    if named := table.all("stock"):
        return named
    found = labelled(table, "stock", STOCK) + [
        column for column in table.all(None) if key(column.label) in STOCK and len(column.cells.values) == 1
    ]
    return [own for own in found if own.is_words or 5 * len(own.cells.values) <= len(table)]


def stock_labels(columns: Sequence[Column]) -> Labels:
    """By the finest of the columns, or by several together where none is finest, as with species and area."""
    ranked = sorted(columns, key=lambda own: (-len(own.cells.values), not own.is_words, not says(own.header, STOCK)))
    labels = _filled(ranked[0])
    for other in map(_filled, ranked[1:]):
        codes = combined(labels.codes, other.codes)
        if codes.max() + 1 > len(np.unique(labels.codes)):
            firsts = np.unique(codes, return_index=True)[1]
            names = [f"{labels.names[labels.codes[row]]} {other.names[other.codes[row]]}".strip() for row in firsts]
            labels = Labels(codes, names)
    return labels


def _filled(column: Column) -> Labels:
    """A name that is written once, at the head of its rows, holds for them all."""
    labels = Labels.of(column)
    blank = labels.blank
    if blank.any() and not blank[0] and (len(labels.names) == 2 or not repeated(labels.codes[~blank]).any()):
        return Labels(fill_down(labels.codes, blank).astype(np.intp), labels.names)
    return labels


def query_misspelling(column: Column, labels: Labels, years: Codes, counted: Mask) -> None:
    """A rare name that is much like a common one, or somewhat like one that is missing in just those years."""
    rows = np.bincount(labels.codes[counted], minlength=len(labels.names))
    if len(rows) > 2000:
        return
    for rare in np.flatnonzero((rows > 0) & (rows <= np.maximum(2, rows.max() // 1000))):
        own, name = counted & (labels.codes == rare), labels.names[rare]
        for common in np.flatnonzero(rows >= 4 * rows[rare]):
            other = labels.names[common]
            likeness = SequenceMatcher(None, key(name), key(other)).ratio()
            if likeness < 0.6 or _differ_by_numbering(name, other):
                continue
            fills_gap = not np.isin(years[own], years[counted & (labels.codes == common)]).any()
            if fills_gap or (likeness >= 0.8 and rows[common] > 1000 * rows[rare]):
                column.refuse(
                    own, f"may be a slip for {other!r}. Correct it or, if it is another, give it a name less alike."
                )


def _differ_by_numbering(name: str, other: str) -> bool:
    one, two = terms(name), terms(other)
    return len(one) == len(two) > 1 and all(a == b or max(len(a), len(b)) <= 2 for a, b in zip(one, two, strict=True))


def unknown_labels(table: Table, said: Remarks) -> Iterator[Column]:
    """The columns with a few distinct values that nothing has read."""
    units = unit_columns(table)
    for column in said.unused(table.all(None)):
        if column not in units and 1 < len(column.cells.values) <= max(len(table) // 2, 2):
            yield column


def query_split(table: Table, cells: Codes, years: Codes, fleets: Codes, trips: bool, said: Remarks) -> None:
    """Asks about a label that divides each year's catch, and may therefore name stocks. A code of -1 is no catch."""
    counted = cells >= 0
    for column in unknown_labels(table, said):
        if not column.is_words or len(column.cells.values) > _MOST_KINDS:
            continue
        rows = counted & column.cells.filled()
        codes, texts = column.distinct()
        kinds = [texts[code] for code in np.unique(codes[rows])]
        names_species = sum(says(text, SPECIES) for text in kinds) > 1 and not says(column.header, REMARK)
        if rows.sum() < 0.9 * counted.sum() or len(kinds) < 2:
            continue
        if not names_species and says(column.header, PART | PERIOD | REMARK | TRIP):
            continue
        splits_years = combined(years[rows], codes[rows]).max() + 1 >= 1.5 * len(np.unique(years[rows]))
        goes_by_fleet = combined(fleets[rows], codes[rows]).max() + 1 == len(np.unique(fleets[rows]))
        if not splits_years or not (trips or goes_by_fleet or names_species):
            continue
        if names_species or not says(column.header, PLACE):
            raise which_kind(column, kinds)
        said.use(column)
        said.notes.append(
            f"{listed(kinds)} are taken to share one stock. If each has its own, give {naming('stock', column)}."
        )


def which_kind(column: Column, kinds: Sequence[str]) -> InputError:
    return InputError(
        f"{column.source}: the column {column.header!r} divides each year's rows into {listed(kinds, 5)}. If these "
        f"are different stocks, give {naming('stock', column)}. If they are parts of one stock's catch, to be added "
        f"up, give {naming('part', column)}. If they are estimates of the same catch, keep the rows of one."
    )
