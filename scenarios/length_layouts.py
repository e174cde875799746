"""Tables of fish with figures for headers: a column of lengths for each date, or of counts for each length class."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError
from scenarios.length_classes import limits_of
from scenarios.length_columns import ROLES, date_headers, holds_numbers, refuse_mass, standard_unit
from scenarios.tables import numbers
from scenarios.tables.dates import looks_like_date
from scenarios.tables.grid import TOP_ROWS, Cells, Grid
from scenarios.tables.headers import is_total, match, split_unit
from scenarios.tables.table import Column, Table, as_text, listed
from scenarios.tables.years import parse_year

Across = Literal["dates", "classes"]

FEWEST_CLASSES = 3
_MANY_ZEROS = 0.05
_CLASS_HEADER = re.compile(r"(?:(?:length|len|lg|[lx])[ _.]?)?(.*?[\d+\])\[]) *\(?([^\W\d]*)\)?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Stacked(Column):
    """Several columns, one under another. Each cell still knows its own header."""

    headers: Cells = field(repr=False, kw_only=True)

    def place(self, index: int) -> str:
        return f"{self.source}, row {self.rows[index]}, column {self.headers[index]!r}"


def take(column: Column, rows: NDArray[np.intp]) -> Column:
    taken = replace(column, rows=column.rows[rows], cells=column.cells.take(rows))
    return replace(taken, headers=taken.headers.take(rows)) if isinstance(taken, Stacked) else taken


def with_figures_for_headers(grid: Grid) -> tuple[Grid, Across] | None:
    """The grid with its header row marked, if its first row of figures is a header and not the first of the data."""
    above: list[list[str]] = []
    for top in range(min(grid.height - 1, TOP_ROWS)):
        texts = [as_text(cell) for cell in grid.row(top)]
        figures = [index for index, text in enumerate(texts) if _is_figure(text)]
        if len(figures) < 2:
            above.append(texts)
            continue
        if any(2 * sum(bool(row[index]) for index in figures) > len(figures) for row in above):
            return None
        headers = [texts[index] for index in figures]
        if _are_classes(headers):
            return _headed(grid, top), "classes"
        return (_headed(grid, top), "dates") if len(date_headers(headers)) == len(headers) else None
    return None


def _is_figure(text: str) -> bool:
    return bool(text) and (looks_like_date(text) or parse_year(text) is not None or _class_of(text) is not None)


def _class_of(header: str) -> tuple[str, str] | None:
    """The class and its unit, from `10-12`, `11 cm` or `L11`."""
    found = _CLASS_HEADER.fullmatch(header)
    if found and (numbers.is_number(found[1]) or limits_of(found[1])) and (not found[2] or standard_unit(found[2])):
        return found[1], found[2]
    return None


def _are_classes(headers: Sequence[str]) -> bool:
    classes = [found[0] for header in headers if (found := _class_of(header))]
    if len(classes) < max(len(headers), FEWEST_CLASSES) or len(date_headers(headers)) == len(headers):
        return False
    if all(map(limits_of, classes)):
        return True
    marks = [numbers.parse(numbers.tidy(text).replace(",", "."), ".") for text in classes]
    gaps = np.diff([mark for mark in marks if mark is not None]).round(6)
    # A row of data would hardly rise in steps of so few sizes.
    return bool(gaps.size and ((gaps > 0).all() or (gaps < 0).all()) and len(set(gaps)) <= (gaps.size + 1) // 2)


def _headed(grid: Grid, top: int) -> Grid:
    """A column with no header of its own takes the text above it, or a name by which it can be spoken of."""
    columns = list(grid.columns)
    for index, column in enumerate(columns):
        if column[top] == "" and column.filled()[top:].any() and (not grid.fields or index < grid.fields[top]):
            codes, above = column.codes.copy(), column[top - 1] if top else ""
            codes[top] = len(column.values)
            header = np.array([above or f"column {index + 1}"], dtype=object)
            columns[index] = Cells(codes, np.append(column.values, header))
    return replace(grid, columns=columns, header=top)


def holds_lengths(table: Table) -> bool:
    """In a column headed so, whatever stands beside it, as lengths at earlier ages L1, L2 and L3 may."""
    return any(holds_numbers(column) and not _holds_dates(column) for column in table.all("length"))


def _holds_dates(column: Column) -> bool:
    texts = [text for text in column.distinct()[1] if text]
    return 2 * len(date_headers(texts)) > len(texts)


def stacked_lengths(table: Table, titles: Sequence[str]) -> Table:
    """One fish a row, from a column of lengths for each date."""
    by_date = date_headers([column.header for column in table.columns])
    dated = [table.columns[index] for index in by_date]
    for column in table.columns:
        if column not in dated and (holds_numbers(column) or any(map(limits_of, column.distinct()[1][:50]))):
            raise InputError(
                f"{table.name} has a column for each date, and also {column.header!r}. If that holds the lengths, "
                "and the others count fish, head it 'length'. If the others hold the lengths of single fish, remove it."
            )
    if not (stated := _length_title(titles)):
        refuse_mass(table.name, titles)
    lengths = _stack(dated, "length", stated)
    filled = np.flatnonzero(lengths.cells.where(lambda cell: numbers.tidy(as_text(cell)) not in numbers.MISSING))
    lengths = take(lengths, filled)
    if lengths.cells.where(lambda cell: as_text(cell) == "0").sum() > _MANY_ZEROS * len(filled):
        raise InputError(
            f"{table.name} has a column for each date, with many zeros. If they count fish, add a column headed "
            "'length'. If they hold the lengths of single fish, empty the cells that hold 0."
        )
    dates = take(_from_headers(dated, list(by_date.values()), "date", ""), filled)
    read = f"Each cell under {_span(dated)} is read as the length of one fish of that date."
    unused = [repr(column.header) for column in table.columns if column not in dated]
    notes = (read, *([f"Columns not used: {listed(unused)}."] if unused else []), *table.notes)
    return replace(table, rows=lengths.rows, columns=(lengths, dates), notes=notes)


def stacked_counts(table: Table, titles: Sequence[str]) -> Table:
    """A count a row, from a column for each length class."""
    classes = {column: found for column in table.columns if (found := _class_of(column.header))}
    others = [column for column in table.columns if column not in classes]
    if not others and len(table) > 1:
        raise InputError(
            f"{table.name}: the headers {_span(list(classes))} look like length classes, but nothing tells the rows "
            "apart. Add a column headed 'date' or 'sample'. If the headers are years, write them as in 2019."
        )
    for column in others:
        if column.role is None and holds_numbers(column) and _lies_among(column, list(classes), table):
            raise InputError(
                f"{table.name}: the column {column.header!r} holds numbers, but its header is not a length class like "
                f"{next(iter(classes)).header!r}. Correct the header, or remove the column."
            )
    stated = _length_title([*titles, *(column.header for column in others)])
    if len(units := {standard_unit(unit) or "" for _, unit in classes.values() if unit}) > 1:
        raise InputError(f"{table.name} has length classes in {listed(sorted(units))}. Use one unit.")
    refuse_mass(table.name, [column.header for column in others if column.role != "weight"])
    unit = next(iter(units), stated)
    lengths = _from_headers(list(classes), [text for text, _ in classes.values()], "length", unit)
    counts = _stack(list(classes), "count", "")
    again = np.tile(np.arange(len(table)), len(classes))
    labels = [take(replace(column, role=_role_beside_classes(column, table)), again) for column in others]
    read = f"The headers {_span(list(classes))} are read as length classes, and the cells under them as counts of fish."
    return replace(table, rows=counts.rows, columns=(lengths, counts, *labels), notes=(read, *table.notes))


def _lies_among(column: Column, classes: Sequence[Column], table: Table) -> bool:
    """Or beside them, with a digit in its header or no header, as a mistyped first or last class would be."""
    first, own, last = (table.columns.index(each) for each in (classes[0], column, classes[-1]))
    is_garbled = bool(re.search(r"\d", column.header)) or numbers.tidy(column.header) in numbers.MISSING
    return not is_total(column.label) and (first < own < last or (is_garbled and own > 0))


def _role_beside_classes(column: Column, table: Table) -> str | None:
    """The corner of such a table often names what runs across it, and not the dates under it."""
    if column.role not in (None, "length", "lower", "upper", "count", "weight"):
        return column.role
    undated = not any(role in table for role in ("date", "month", "year"))
    if not (column is table.columns[0] and undated and _holds_dates(column)):
        return None
    texts = column.distinct()[1]
    return "date" if sum(map(looks_like_date, texts)) >= len(date_headers(texts)) else "year"


def _length_title(titles: Sequence[str]) -> str:
    """The unit of length that a title gives."""
    for title in titles:
        claim = match(title, ROLES)
        for unit in (claim.unit if claim and claim.role.name == "length" else "", split_unit(title)[1]):
            if standard_unit(unit) in ("mm", "cm", "m", "in"):
                return unit
    return ""


def _span(columns: Sequence[Column]) -> str:
    return f"{columns[0].header!r} to {columns[-1].header!r}"


def _each_header(columns: Sequence[Column], texts: Sequence[str]) -> Cells:
    return Cells(np.arange(len(columns)).repeat(len(columns[0].rows)), np.array(texts, dtype=object))


def _stack(columns: Sequence[Column], role: str, unit: str) -> Column:
    """Each column reads its own numbers first, so that one decimal mark need not serve them all."""
    values = np.concatenate([replace(column, role=role).numbers() for column in columns])
    return _stacked(columns, Cells.of(values), role, unit)


def _from_headers(columns: Sequence[Column], texts: Sequence[str], role: str, unit: str) -> Column:
    return _stacked(columns, _each_header(columns, texts), role, unit)


def _stacked(columns: Sequence[Column], cells: Cells, role: str, unit: str) -> Column:
    like = {each.name: getattr(columns[0], each.name) for each in fields(Column)}
    header = f"{role} ({unit})" if unit else role
    like |= {"header": header, "label": role, "role": role, "unit": unit, "named": True, "cells": cells}
    like["rows"] = np.tile(columns[0].rows, len(columns))
    return Stacked(**like, headers=_each_header(columns, [column.header for column in columns]))
