"""Tables of measured fish: single fish or counts by length, with dates or classes down the page or across it."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scenarios import length_classes
from scenarios.errors import InputError
from scenarios.length_classes import Floats
from scenarios.length_columns import (
    ROLES,
    Labels,
    Notes,
    date_headers,
    dates_in_headers,
    dates_in_rows,
    holds_numbers,
    labels,
    refuse_mixed_species,
    sex_of,
    sexes,
    standard_unit,
    unit,
)
from scenarios.length_counts import check_single_fish, counts_of, with_counts
from scenarios.length_layouts import Stacked, holds_lengths, stacked_counts, stacked_lengths, with_figures_for_headers
from scenarios.tables.dates import Date
from scenarios.tables.grid import Grid, Opened, grids
from scenarios.tables.read import Named, read_table
from scenarios.tables.table import Column, Table, listed

CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54}
GRAMS = {"mg": 0.001, "g": 1.0, "kg": 1000.0, "lb": 453.59237}
ODD_JUMP, IMPOSSIBLE_JUMP = 1.5, 3.0  # From one length to the next, among the largest fish.
_MEANINGS = {
    "length": "lengths in {columns}",
    "lower": "lower limits of the classes in {columns}",
    "upper": "upper limits in {columns}",
    "count": "numbers of fish in {columns}",
    "weight": "weights in {columns}",
    "date": "dates in {columns}",
    "year": "years in {columns}",
    "month": "months in {columns}",
    "day": "days in {columns}",
    "sex": "sexes in {columns}",
    "species": "the species in {columns}",
    "group": "groups in {columns}",
}


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What the user may say about a table, where it does not speak for itself."""

    unit: str | None = None
    weight_unit: str | None = None
    bin_width: float | None = None
    lower_limits: bool = False
    date_order: str | None = None
    calendar: str | None = None
    columns: Named | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Measurements:
    """Records of `count` fish of one `length`. Arrays have one entry a record."""

    name: str
    unit: str | None  # None where nothing states it
    weight_unit: str | None
    single_fish: bool
    rows: NDArray[np.intp]  # in the user's file
    length: Floats  # of a class, its midpoint
    count: Floats
    weight: Floats | None  # NaN where not weighed
    date: Labels[Date] | None
    sex: Labels[str] | None
    group: Labels[str] | None
    edges: Floats  # (classes + 1,)
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def length_class(self) -> NDArray[np.intp]:
        return np.searchsorted(self.edges[1:-1], self.length + 1e-9, side="right")

    @property
    def largest(self) -> float:
        return float(self.length[self.count > 0].max())


def read_lengths(source: str | Path | pd.DataFrame, how: Reading | None = None) -> Measurements:
    how = how or Reading()
    table, titles = _table(source, how)
    said = Notes(list(table.notes), [])
    refuse_mixed_species(table)
    table = with_counts(_with_clear_roles(table), titles, said)
    said.notes[:0] = _what_was_read(table)
    column, length, limits = _lengths(table)
    dates, sex = _dates_and_sexes(table, length, how, said)
    if single_fish := "count" not in table:
        check_single_fish(table, length, dates, said)
    counts = np.ones((1, len(table))) if single_fish else counts_of(table.all("count"))
    kept = _measured(column, length, counts, said, single_fish=single_fish, in_classes=limits is not None)
    if limits is not None:
        limits = limits[0][kept], limits[1][kept]
    length, edges = _classes(table.name, length[kept], limits, counts[:, kept].sum(axis=0), single_fish, how, said)
    _check_giants(column, np.flatnonzero(kept), length, counts[:, kept].sum(axis=0), said)
    weight = _weights(table, counts, said)
    records = np.tile(kept, len(counts))
    group = labels(table["group"]).repeated(len(counts)) if "group" in table else None
    return Measurements(
        name=table.name,
        unit=unit(column, how.unit, CENTIMETRES, "--unit", table),
        weight_unit=unit(table.get("weight"), how.weight_unit, GRAMS, "--weight-unit", table),
        single_fish=single_fish,
        rows=np.tile(table.rows[kept], len(counts)),
        length=np.tile(length, len(counts)),
        count=counts[:, kept].ravel(),
        weight=None if weight is None else weight[kept],
        date=dates and dates.take(records),
        sex=sex and sex.take(records),
        group=group and group.take(records),
        edges=edges,
        notes=tuple(said.notes),
        warnings=tuple(said.warnings),
    )


def _table(source: str | Path | pd.DataFrame, how: Reading) -> tuple[Table, list[str]]:
    """With a column of lengths, however the file has them; and the titles above its header."""
    sheets = tuple(grids(source, how.sheet, how.encoding, "the table"))
    across = {found[0].name: found for grid in sheets if (found := with_figures_for_headers(grid))}
    ordinary = tuple(grid for grid in sheets if grid.name not in across)

    def read(*candidates: Grid) -> Table:
        return read_table(Opened(candidates), ROLES, columns=how.columns, decimal=how.decimal)

    rivals = [*across, *(grid.name for grid in ordinary if across and _has_lengths(grid))]
    if len(rivals) > 1:
        raise InputError(f"More than one sheet holds such a table: {rivals[0]}; {rivals[1]}. Choose one with --sheet.")
    grid, runs = across[rivals[0]] if across else (None, None)
    table = read(grid) if grid else read(*ordinary)
    grid = grid or next(each for each in ordinary if each.name == table.name)
    above = ([cell for cell in grid.row(index) if cell != ""] for index in range(table.rows[0] - grid.first_row))
    headers = {column.header for column in table.columns}
    titles = [str(cell) for row in above if len(row) <= 2 for cell in row if str(cell) not in headers]
    if runs == "classes" and not holds_lengths(table):
        return stacked_counts(table, titles), titles
    if runs == "dates" and not any(role in table for role in ("length", "lower")):
        return stacked_lengths(table, titles), titles
    return table, titles


def _has_lengths(grid: Grid) -> bool:
    try:
        table = read_table(Opened((grid,)), ROLES)
    except InputError:
        return False
    return any(holds_numbers(column) for role in ("length", "lower") for column in table.all(role))


def _with_clear_roles(table: Table) -> Table:
    """`Size (g)` is no length, and `W (mm)` no weight."""
    wrong = {"length": GRAMS, "weight": CENTIMETRES}
    columns = [
        replace(column, role=None) if standard_unit(column.unit) in wrong.get(column.role or "", ()) else column
        for column in table.columns
    ]
    if "length" in table and not any(column.role == "length" for column in columns):
        raise InputError(
            f"{table.name}: {table['length'].header!r} is a weight, not a length. Add a column headed 'length'."
        )
    return replace(table, columns=tuple(columns))


def _lengths(table: Table) -> tuple[Column, Floats, tuple[Floats, Floats] | None]:
    """The column of lengths, its values, and the limits of each row's class where the table gives them."""
    if "lower" in table and "upper" in table:
        column, limits = table["lower"], (table["lower"].numbers(), table["upper"].numbers())
        top = np.isnan(limits[1]) & (limits[0] == np.fmax.reduce(limits[0]))
        limits[1][top] = np.inf
    elif (written := length_classes.written_limits(column := table["length"])) is not None:
        limits = written
    else:
        return column, column.numbers(), None
    column.refuse(~np.isnan(limits[0]) & ~(limits[1] > limits[0]), "starts a class that has no higher upper limit.")
    return column, limits[0], limits


def _dates_and_sexes(
    table: Table, length: Floats, how: Reading, said: Notes
) -> tuple[Labels[Date] | None, Labels[str] | None]:
    """Of each row, once for each column of counts."""
    columns = [column for column in table.all("count") if not column.named]
    copies = max(len(columns), 1)
    if date_headers([column.header for column in columns]):
        dates: Labels[Date] | None = dates_in_headers(columns, len(table), how.date_order, how.calendar)
    else:
        dates = dates_in_rows(table, ~np.isnan(length), how.date_order, how.calendar, said)
        dates = dates and dates.repeated(copies)
    if columns and all(by_sex := [sex_of(column.label) for column in columns]):
        return dates, Labels.of(by_sex, np.arange(copies).repeat(len(table)))
    return dates, sexes(table["sex"], said).repeated(copies) if "sex" in table else None


def _what_was_read(table: Table) -> list[str]:
    """A table that was stacked has said already what its figures are."""
    own = [column for column in table.columns if not isinstance(column, Stacked)]
    parts = [
        meaning.format(columns=listed((repr(column.header) for column in columns), most=6))
        for role, meaning in _MEANINGS.items()
        if (columns := [column for column in own if column.role == role])
    ]
    sentences = [f"Read from {table.name}: {'; '.join(parts)}."] if parts else []
    if "count" not in table and own:
        sentences.append("Each row is one fish.")
    if unused := [column for column in own if column.role is None and column.cells.filled().any()]:
        sentences.append(f"Columns not used: {listed(repr(column.header) for column in unused)}.")
    kinds = [column for column in unused if not holds_numbers(column) and len(labels(column).names) > 1]
    if kinds and "count" in table:
        sentences.append(f"Counts are added up whatever {listed(repr(column.header) for column in kinds)} may say.")
    return sentences


def _measured(
    column: Column, length: Floats, counts: Floats, said: Notes, *, single_fish: bool, in_classes: bool
) -> NDArray[np.bool_]:
    """The rows to keep. For a single fish, 0 and negative numbers are codes for "not measured"; 0-5 is a class."""
    column.refuse(length > 1e6, "is too large to be a length. Correct it.")
    coded = length < 0 if in_classes else length <= 0
    kept = ~np.isnan(length) & ~(coded & single_fish)
    if single_fish and not kept.all():
        said.warnings.append(f"Fish without a length above zero are left out: {_rows(column, ~kept)}.")
    elif not single_fish:
        column.refuse(length < 0, "is negative. Correct it.")
        column.refuse(~kept & (counts.sum(axis=0) > 0), "stands beside a count of fish. Give their length.")
    if not counts[:, kept].any():
        raise InputError(f"{column.source} holds no fish: every length or count is blank or zero.")
    return kept


def _classes(
    source: str,
    length: Floats,
    limits: tuple[Floats, Floats] | None,
    fish: Floats,
    single_fish: bool,
    how: Reading,
    said: Notes,
) -> tuple[Floats, Floats]:
    """The length that each row stands for, and the edges of the classes."""
    marks, mark_of_row = np.unique(length.round(6), return_inverse=True)
    by_mark = np.bincount(mark_of_row, fish).astype(float)
    if limits is None and (single_fish or how.bin_width):
        step = length_classes.recorded_step(marks, by_mark)
        is_usual = np.abs(length / step - np.round(length / step)) < 1e-6
        length = length + how.lower_limits * np.where(is_usual, step, length_classes.resolution(marks)) / 2
        return length, length_classes.edges_for_fish(marks, by_mark, how.bin_width, lower_limits=how.lower_limits)
    if limits is not None:
        edges = length_classes.edges_from_limits(source, *limits)
    else:
        edges, note = length_classes.edges_from_marks(source, marks, by_mark, lower_limits=how.lower_limits)
        said.notes.extend(filter(None, [note]))
        if not how.lower_limits:
            return length, edges
    midpoints = (edges[:-1] + edges[1:]) / 2
    length = midpoints[np.searchsorted(edges, length + 1e-6, side="right") - 1]
    if how.bin_width:
        if np.ptp(np.diff(edges)) > 1e-6:
            raise InputError(f"{source} has uneven length classes, which cannot be regrouped. Leave out --bin-width.")
        edges = length_classes.edges_for_fish(midpoints, np.ones(midpoints.size), how.bin_width, lower_limits=False)
    return length, edges


def _check_giants(column: Column, rows: NDArray[np.intp], length: Floats, fish: Floats, said: Notes) -> None:
    """One slip of the decimal point would stretch the classes and the search for Linf."""
    sizes = np.unique(length[fish > 0])
    sizes = sizes[sizes > 0]
    for index in np.flatnonzero(sizes[1:] >= ODD_JUMP * sizes[:-1])[::-1][:1]:
        giants = np.zeros(column.rows.size, dtype=bool)
        giants[rows] = (length > sizes[index]) & (fish > 0)
        if fish[giants[rows]].sum() > fish.sum() / 20:
            return
        if sizes[index + 1] >= IMPOSSIBLE_JUMP * sizes[index]:
            remedy = "Is it in another unit? Correct it, or remove the row."
            column.refuse(giants, f"is far beyond all other fish, which end at {sizes[index]:g}. {remedy}")
        said.warnings.append(f"Check {_rows(column, giants)}: all other fish end at a length of {sizes[index]:g}.")


def _weights(table: Table, counts: Floats, said: Notes) -> Floats | None:
    if (column := table.get("weight")) is None:
        return None
    if len(counts) > 1 or (counts > 1).any():
        said.notes.append(f"The column {column.header!r} is not used: beside counts it could be a mean or a total.")
        return None
    weight = column.numbers()
    if (coded := weight <= 0).any():
        said.warnings.append(f"Weights of zero or less are taken as not weighed: {_rows(column, coded)}.")
    return np.where(coded | (counts[0] == 0), np.nan, weight)


def _rows(column: Column, marked: NDArray[np.bool_]) -> str:
    return f"row{'s' * int(marked.sum() > 1)} {listed(column.rows[marked])} of {column.source}"
