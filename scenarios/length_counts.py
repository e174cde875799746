"""Which columns of a table count its fish, and which of its rows and columns only add up others."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scenarios.errors import InputError
from scenarios.length_classes import Floats
from scenarios.length_columns import (
    NOT_FISH,
    Labels,
    Notes,
    date_headers,
    holds_numbers,
    is_mass,
    refuse_mass,
    sex_of,
)
from scenarios.length_layouts import take
from scenarios.tables.dates import Date
from scenarios.tables.headers import is_total, key
from scenarios.tables.table import Column, Table, listed

MOST_FISH = 1e15
# With fewer, a sum could be chance.
_FEWEST_IN_A_TOTAL, _FEWEST_CLASSES = 30, 3
_MOST_LABELS, _MOST_LENGTHS = 500, 5000
_ROUNDING = 5e-3
_FEWEST_SERIALS = _FEWEST_FLAT = 8
_LIKE_A_TOTAL = frozenset({"all", "both", "combined", "pooled", "allsexes", "bothsexes", "همه", "هردو", "全部"})
_DERIVED = re.compile(r"%|per ?cent(age)?|proportion|cumulative.*|درصد|百分比", re.IGNORECASE)
_LABELS = ("sex", "group", "date", "month", "year")


def with_counts(table: Table, titles: Sequence[str], said: Notes) -> Table:
    """The table with the role `count` on the columns that count fish, and on no other. Totals are left out."""
    wide = [] if "count" in table and table["count"].named else _wide(table)
    columns = wide or [column for column in table.all("count") if not _numbers_the_rows(column)]
    if columns:
        refuse_mass(table.name, [*(column.header for column in columns), *([] if "weight" in table else titles)])
        _refuse_other_measures(table)
    if wide:
        columns = _without_total_columns(table, wide, said)
    roles = [
        "count" if column in columns else None if column.role == "count" else column.role for column in table.columns
    ]
    table = replace(table, columns=tuple(replace(c, role=role) for c, role in zip(table.columns, roles, strict=True)))
    if len(columns) == 1 and key(columns[0].header) == "catch" and not columns[0].named:
        said.warnings.append(
            f"The column {columns[0].header!r} is taken as numbers of fish. If it is, head it 'count'. {NOT_FISH}"
        )
    for position, column in enumerate(table.columns if columns else ()):
        if column.role in _LABELS or (column.role is None and not holds_numbers(column)):
            table = _without_total_rows(table, table.columns[position], said)
    return table


def counts_of(columns: Sequence[Column]) -> Floats:
    """(columns, rows)"""
    counts = np.nan_to_num([column.numbers() for column in columns])
    for column, values in zip(columns, counts, strict=True):
        column.refuse(values < 0, "is negative. Give the number of fish, or leave the cell empty for none.")
        column.refuse(values > MOST_FISH, "is too large to be a number of fish. Correct it.")
    return counts


def _wide(table: Table) -> list[Column]:
    """A column for each date, or else for each sex."""
    spare = table.all(None)
    if by_date := date_headers([column.header for column in spare]):
        return [spare[index] for index in by_date]
    by_sex = [column for column in spare if sex_of(column.label)]
    return by_sex if {"female", "male"} <= {sex_of(each.label) for each in by_sex} and "sex" not in table else []


def _numbers_the_rows(column: Column) -> bool:
    """`Number` may be each fish's serial number."""
    if column.named or len(column.rows) < _FEWEST_SERIALS or len(column.cells.values) < len(column.rows):
        return False
    steps = np.diff(np.sort(column.numbers()))
    return bool(np.mean(steps == 1) > 0.9)


def _refuse_other_measures(table: Table) -> None:
    for column in table.all(None):
        codes, texts = column.distinct()
        # A single letter may be the code of a gear.
        says_unit = key(column.label) in ("unit", "units")
        weighed = np.array([len(text) < 30 and (says_unit or len(key(text)) > 1) and is_mass(text) for text in texts])
        remedy = f"Remove such rows if others count fish. {NOT_FISH}"
        column.refuse(_first(weighed[codes]), f"marks a weight, not a number of fish. {remedy}")
        derived = np.array([bool(_DERIVED.fullmatch(text)) for text in texts])
        if not derived.all():
            column.refuse(_first(derived[codes]), "marks no count of fish. Remove such rows.")


def _first(marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return marked & (np.cumsum(marked) == 1)


def _without_total_columns(table: Table, wide: Sequence[Column], said: Notes) -> list[Column]:
    stray = [each for each in table.all(None) if each not in wide and not is_total(each.label) and holds_numbers(each)]
    columns = [column for column in table.columns if column in wide or column in stray]
    totals = [columns[index] for index in sums_of_others(np.nan_to_num([column.numbers() for column in columns]))]
    if totals:
        headers = listed(repr(column.header) for column in totals)
        said.notes.append(f"{table.name}: left out {headers}, as the sum of other columns.")
    # A mistyped date among the headers would silently lose its sample.
    for column in stray:
        if column not in totals:
            raise InputError(
                f"{column.source}: the column {column.header!r} holds numbers, but its header is not like those of the "
                f"other counts, such as {wide[0].header!r}. Correct the header, or remove the column."
            )
    return [column for column in wide if column not in totals]


def _without_total_rows(table: Table, labels: Column, said: Notes) -> Table:
    codes, texts = labels.distinct()
    lengths = (table["lower"] if "lower" in table and "upper" in table else table["length"]).cells
    if not 2 < len(texts) <= _MOST_LABELS or len(lengths.values) > _MOST_LENGTHS:
        return table
    fish = np.zeros((len(texts), len(lengths.values)))
    np.add.at(fish, (codes, lengths.codes), counts_of(table.all("count")).sum(axis=0))
    totals = sums_of_others(fish)
    for index, text in enumerate(texts):
        if key(text) in _LIKE_A_TOTAL and index not in totals:
            said.warnings.append(
                f"The rows with {text!r} under {labels.header!r} are not the sum of the others, so they are counted "
                "as further fish. If they repeat the others, remove them."
            )
    if not totals:
        return table
    names = listed(repr(texts[index]) for index in totals)
    said.notes.append(f"{table.name}: left out the rows with {names} under {labels.header!r}, as the sum of others.")
    kept = np.flatnonzero(~np.isin(codes, totals))
    return replace(table, rows=table.rows[kept], columns=tuple(take(column, kept) for column in table.columns))


def sums_of_others(fish: Floats) -> list[int]:
    """Of (samples, classes): those that add up all the others, or several just before or after them."""
    sizes, totals = fish.sum(axis=1), list[int]()
    for index in np.argsort(sizes, kind="stable").tolist():
        if sizes[index] < _FEWEST_IN_A_TOTAL or np.count_nonzero(fish[index]) < _FEWEST_CLASSES:
            continue
        others = np.setdiff1d(np.flatnonzero(sizes), [index, *totals])
        for run in (others[others < index][::-1], others[others > index], others):
            ends = np.flatnonzero(np.isclose(np.cumsum(sizes[run]), sizes[index], rtol=_ROUNDING)) + 1
            if any(np.allclose(fish[run[:end]].sum(axis=0), fish[index], rtol=_ROUNDING) for end in ends[ends > 1]):
                totals.append(index)
                break
    return sorted(totals)


def check_single_fish(table: Table, length: Floats, dates: Labels[Date] | None, said: Notes) -> None:
    """Length classes taken for single fish would give a flat distribution, and nonsense from there on."""
    spare = [column for column in table.all(None) if holds_numbers(column)]
    if not (spare or "weight" in table) or not _lists_classes(length, dates):
        return
    if (weight := table.get("weight")) is not None:
        if (fish := pd.DataFrame({"length": length, "weight": weight.numbers()}).dropna()).empty:
            return
        # One fish weighs the more the longer it is. The catch of a class falls again.
        if len(fish) >= _FEWEST_FLAT and fish.rank().corr().iloc[0, 1] < 0.7:
            raise InputError(f"{table.name}: {weight.header!r} looks like the weight of each length class. {NOT_FISH}")
        if len(fish) >= _FEWEST_FLAT:
            said.warnings.append(
                f"{table.name} lists each length equally often, and each row is taken as one fish. If the rows are "
                "length classes, growth and mortality are wrong: add a column headed 'count'."
            )
        return
    if all(is_mass(column.header) for column in spare):
        refuse_mass(table.name, [spare[0].header])
    likeliest = next(column for column in spare if not is_mass(column.header))
    raise InputError(
        f"{table.name} lists each length equally often, like a table of counts, but no column is headed as the count "
        f'or with a date. Name it with --column "count={likeliest.header}". If each row is one fish, remove '
        f"{listed(repr(column.header) for column in spare)}."
    )


def _lists_classes(length: Floats, dates: Labels[Date] | None) -> bool:
    rows = pd.DataFrame({"length": length, "date": dates.codes if dates else 0}).dropna()
    distinct, times = np.unique(rows["length"], return_counts=True)
    if distinct.size < _FEWEST_CLASSES:
        return False
    gaps = np.diff(distinct)
    even = bool(np.mean(np.isclose(gaps, np.median(gaps))) > 0.7)
    if rows.duplicated().any():  # as where each gear has a row for each class
        return even and distinct.size >= _FEWEST_FLAT and bool(np.mean(times == times.max()) > 0.7)
    return even or (dates is None and bool((np.diff(length) > 0).all()))
