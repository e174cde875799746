"""The one reader of tables: finds the header and the data rows in a grid, and gives each column its role."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from scenarios.errors import InputError
from scenarios.tables import numbers
from scenarios.tables.grid import TOP_ROWS, Cells, Grid, Opened, grids
from scenarios.tables.headers import CURRENCY_SIGNS, Match, Role, is_total, is_unit, key, match, split_unit
from scenarios.tables.numbers import Mark
from scenarios.tables.table import Column, Notation, Table, as_text, find_header, listed, missing_role

Named = Mapping[str, str | Sequence[str]]

_MARKS: dict[str | None, Mark | None] = {None: None, ".": ".", "point": ".", ",": ",", "comma": ","}
_SAMPLED_VALUES, _SAMPLED_COLUMNS = 500, 100


class NoRows(InputError):
    """The table has only its header."""


def read_table(
    source: str | Path | pd.DataFrame | Opened,
    roles: Sequence[Role],
    *,
    columns: Named | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    name: str = "the table",
) -> Table:
    """Read a CSV, TSV or xlsx file, or a DataFrame called `name`. `columns` gives the headers for a role."""
    if decimal not in _MARKS:
        raise InputError(f"The decimal mark is 'point' or 'comma', not {decimal!r}.")
    named = checked_columns(columns or {}, roles)
    grid, top = _best_grid(grids(source, sheet, encoding, name), roles, named)
    headers, first = _headers(grid, top)
    claims = _assign(grid.name, headers, roles, named)
    kept, left_out = _data_rows(grid, headers, claims, first, top)
    cells = [column.take(kept) for column in grid.columns]
    notation, rows = Notation(_MARKS[decimal], _shown_mark(cells), grid.separator), kept + grid.first_row
    found = []
    for header, claim, column in zip(headers, claims, cells, strict=True):
        label, unit = split_unit(header)
        role, qualifier = (claim.role.name, claim.qualifier) if claim else (None, "")
        unit = claim.unit if claim else unit
        if header:
            found.append(Column(grid.name, header, label, unit, role, qualifier, role in named, rows, column, notation))
    return Table(grid.name, rows, tuple(found), tuple(left_out))


def _shown_mark(columns: Sequence[Cells]) -> Mark | None:
    """The decimal mark that the table's cells prove or, failing that, the one that their sizes point to."""
    samples = [
        [numbers.tidy(value) for value in column.values[:_SAMPLED_VALUES] if isinstance(value, str)]
        for column in columns[:_SAMPLED_COLUMNS]
    ]
    if proved := numbers.shown_mark(text for sample in samples for text in sample):
        return proved
    hinted = {numbers.mark_from_sizes(sample) for sample in samples} - {None}
    return hinted.pop() if len(hinted) == 1 else None


def column_options(options: Iterable[str]) -> dict[str, list[str]]:
    """`--column catch=Landings`, given any number of times, as `read_table` takes it."""
    named: dict[str, list[str]] = {}
    for option in options:
        role, _, header = option.partition("=")
        if not role.strip() or not header.strip():
            raise InputError(f"--column {option} should be a role and a header, as in --column catch=Landings.")
        named.setdefault(role.strip(), []).append(header.strip())
    return named


def checked_columns(columns: Named, roles: Sequence[Role]) -> dict[str, list[str]]:
    named = {}
    for name, given in columns.items():
        role = next((role for role in roles if key(name) in role.keys), None)
        if role is None:
            raise InputError(
                f"--column knows no role {name!r}. The roles are {listed(dict.fromkeys(r.name for r in roles), 40)}."
            )
        named[role.name] = [given] if isinstance(given, str) else list(given)
        if len(named[role.name]) > 1 and not role.several:
            raise InputError(f"--column names {role.name} more than once, and only one column can hold it.")
    return named


def has_header(source: str | Path | pd.DataFrame, header: str, sheet: str | None, encoding: str | None) -> bool:
    """Whether a cell near the top has this text, with or without a unit."""
    tops = (grid.row(index) for grid in grids(source, sheet, encoding) for index in range(min(grid.height, TOP_ROWS)))
    texts = {as_text(cell) for row in tops for cell in row}
    return any(key(header) in (key(text), key(split_unit(text)[0])) for text in texts)


def _best_grid(candidates: Iterable[Grid], roles: Sequence[Role], named: Mapping[str, list[str]]) -> tuple[Grid, int]:
    """The sheet, and the row in it, that names the most roles; of equals, the first."""
    scored = [(grid, *_header_row(grid, roles, named)) for grid in candidates]
    if not any(grid.height for grid, _, _ in scored):
        raise InputError(f"{scored[0][0].name if scored else 'The workbook'} is empty.")
    grid, top, best = max((entry for entry in scored if entry[0].height), key=lambda entry: entry[2])
    rivals = [other.name for other, _, score in scored if other is not grid and score == best > 0]
    if rivals:
        raise InputError(f"More than one sheet holds such a table: {grid.name}; {rivals[0]}. Choose one with --sheet.")
    return grid, top


def _header_row(grid: Grid, roles: Sequence[Role], named: Mapping[str, list[str]]) -> tuple[int, int]:
    if grid.first_row == 0:
        return 0, 0
    given = {key(header): role for role, headers in named.items() for header in headers}

    def rank(index: int) -> tuple[int, int]:
        texts = [cell for cell in grid.row(index) if isinstance(cell, str) and cell and not numbers.is_number(cell)]
        found = {given.get(key(text)) or given.get(key(split_unit(text)[0])) for text in texts}
        found |= {claim.role.name for text in texts[:200] if (claim := match(text, roles))}
        return len(found - {None}), len(texts)

    if grid.header is not None:
        return grid.header, 0
    ranks = [rank(index) for index in range(min(grid.height, TOP_ROWS))]
    top = max(range(len(ranks)), key=ranks.__getitem__, default=0)
    return top, ranks[top][0] if ranks else 0


def _headers(grid: Grid, top: int) -> tuple[list[str], int]:
    """The headers, joined with a row of units or of sub-headings under them, and the first row after."""
    headers = [as_text(cell) for cell in grid.row(top)]
    if top + 2 >= grid.height or grid.first_row == 0:
        return headers, top + 1
    below = [as_text(cell) for cell in grid.row(top + 1)]
    written = [text for text in below if numbers.tidy(text).strip("-:") not in numbers.MISSING]
    if not written:  # a rule of dashes
        return headers, top + 2
    if any(numbers.is_number(text) for text in written):
        return headers, top + 1
    like_units = sum(is_unit(text) or text[0] in f"([（%{CURRENCY_SIGNS}" for text in written)
    if 2 * like_units >= len(written) and not _are_fleets(headers, below):
        for index, text in enumerate(below):
            if headers[index] and text in written:
                headers[index] += f" ({text.strip('()[]（）')})"
        return headers, top + 2
    if _are_fleets(headers, below):
        group = ""
        for index, text in enumerate(below):
            group = headers[index] or group
            headers[index] = f"{group} {text}".strip() if text else headers[index]
        return headers, top + 2
    return headers, top + 1


def _are_fleets(headers: list[str], below: list[str]) -> bool:
    """Whether a header spans several sub-headings, as `Catch` may span the fleets."""
    return any(
        below[index] and below[index - 1] and headers[index - 1] and headers[index] in ("", headers[index - 1])
        for index in range(1, len(headers))
    )


def _assign(
    source: str, headers: list[str], roles: Sequence[Role], named: Mapping[str, list[str]]
) -> list[Match | None]:
    claims = [match(header, roles) for header in headers]
    guessed = list(claims)
    claims = [None if claim and claim.role.name in named else claim for claim in claims]
    labels = [split_unit(header)[0] for header in headers]
    for role in roles:
        for header in named.get(role.name, ()):
            index = find_header(source, header, headers, labels)
            guess = guessed[index]
            same = guess is not None and guess.role is role
            claims[index] = (
                replace(guess, weak=False) if guess and same else Match(role, unit=split_unit(headers[index])[1])
            )
    for role in roles:
        rivals = [index for index, claim in enumerate(claims) if claim and claim.role is role]
        strong = [index for index in rivals if (claim := claims[index]) and not claim.weak]
        for index in set(rivals) - set(strong or rivals):
            claims[index] = None
        rivals = strong or rivals
        if role.required and not rivals:
            raise missing_role(source, role.name, headers)
        if len(rivals) > 1 and not role.several:
            raise InputError(
                f"{source}: the columns {listed(repr(headers[index]) for index in rivals)} could each be {role.name}. "
                f'Choose one with --column "{role.name}={headers[rivals[0]]}", or remove the others.'
            )
    return claims


def _data_rows(
    grid: Grid, headers: list[str], claims: list[Match | None], first: int, top: int
) -> tuple[NDArray[np.intp], list[str]]:
    filled = sum(column.filled().astype(np.int32) for column in grid.columns)
    keep = (np.arange(grid.height) >= first) & (filled > 0)
    totals = np.zeros(grid.height, dtype=bool)
    # "Total" elsewhere may be a kind of length or a remark.
    leading = next((index for index, header in enumerate(headers) if header), 0)
    for column in (column for index, column in enumerate(grid.columns) if index <= leading or claims[index]):
        totals |= keep & column.where(lambda cell: isinstance(cell, str) and _may_be_word(cell) and is_total(cell))
    if totals.sum() == keep.sum():  # a fleet called "Total" is the whole fishery
        totals[:] = False
    keep &= ~totals
    footnotes = _footnotes(grid, np.flatnonzero(keep), np.asarray(filled), sum(map(bool, headers)))
    keep[footnotes] = False
    if not keep.any():
        raise NoRows(f"{grid.name} has a header but no rows of data.")
    for column in grid.columns[grid.fields[top] :] if top < len(grid.fields) else ():
        if len(spilt := np.flatnonzero(keep & column.filled())):
            raise InputError(
                f"{grid.name}, row {spilt[0] + 1}: more cells than the header has. If a number or a name there holds "
                f"{grid.separator!r}, put it in quotes; otherwise give the column a header."
            )
    notes = [
        f"{grid.name}: left out {what} in row{'s' * (len(rows) > 1)} {listed(np.asarray(rows) + grid.first_row)}."
        for what, rows in (("the total", np.flatnonzero(totals).tolist()), ("the note", footnotes))
        if rows
    ]
    return np.flatnonzero(keep), notes


def _may_be_word(cell: str) -> bool:
    return 0 < len(cell) < 16 and not cell[-1].isdigit()


def _footnotes(grid: Grid, rows: NDArray[np.intp], filled: NDArray[np.int32], width: int) -> list[int]:
    """The lines of prose under a table: one cell each, which does not open with a digit."""
    found = []
    for row in rows[::-1][:TOP_ROWS]:
        cell = next(cell for cell in grid.row(row) if cell != "")
        prose = isinstance(cell, str) and not numbers.tidy(cell)[:1].isdigit() and not numbers.is_number(cell)
        if filled[row] > 1 or not prose or (width == 1 and cell != "```" and len(str(cell).split()) < 2):
            break
        found.append(int(row))
    return found[::-1]
