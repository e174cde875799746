"""A table with its years across the page, turned into one row for each line and year."""

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError
from scenarios.tables.grid import TOP_ROWS, Cells, Grid
from scenarios.tables.headers import is_total, key, words
from scenarios.tables.numbers import is_number
from scenarios.tables.table import as_text
from scenarios.tables.years import parse_year

VALUE = "value"

_LEAST_YEARS = 4
_YEARS = range(1300, 2200)
_WRAPPING = re.compile(r"^[\[(xy_ ]+|[\])]+$", re.IGNORECASE)
_FLAG = re.compile(r"(?<=\d) +[A-Z]$")


@dataclass(frozen=True)
class Turned(Grid):
    origins: NDArray[np.intp] = field(kw_only=True)  # the user's row that each row comes from


def turned(grid: Grid) -> Grid:
    """The grid with the columns that name its lines, `year` and `value`; or as it is, if no row is one of years."""
    for top in range(min(grid.height, TOP_ROWS)):
        headers = [_WRAPPING.sub("", as_text(cell)) for cell in grid.row(top)]
        years = {index: year for index, text in enumerate(headers) if (year := parse_year(text) or 0) in _YEARS}
        steps = np.abs(np.diff(list(years.values())))
        if len(years) >= _LEAST_YEARS and (steps == 1).sum() >= max(_LEAST_YEARS - 1, (steps > 0).sum() / 2):
            if not steps.all():
                raise InputError(
                    f"{grid.name}, row {top + grid.first_row}: a year heads more than one column. Keep one column for "
                    "each year, and give each quantity a row of its own."
                )
            return _turn(grid, top, {index: headers[index] for index in years})
    return grid


def _turn(grid: Grid, top: int, years: dict[int, str]) -> Turned:
    def is_data(row: int) -> bool:
        opening = next((words(as_text(cell)) for cell in grid.row(row)[: min(years)] if cell != ""), [])
        is_sum = len(opening) > 1 and key(opening[0]) == "totals"  # as FishStatJ closes
        return not is_sum and any(grid.columns[index][row] != "" for index in years)

    lines = np.array([row for row in range(top + 1, grid.height) if is_data(row)], dtype=np.intp)
    columns: dict[str, list[str | float]] = {}
    flags = {as_text(grid.columns[index][top]) for index in range(min(years), max(years)) if index not in years}
    for index, cells in enumerate(grid.columns):
        header = as_text(cells[top])
        is_flag = (
            header in flags
            and index > 0
            and bool({index - 1, index + 1} & set(years))
            and (header or index > min(years))
        )
        is_label = index < min(years) or (index > max(years) and header and not is_number(cells[grid.height - 1]))
        if is_flag or not is_label or is_total(header):
            continue
        # In a table that was simply transposed, "Year" stands above the names of the quantities.
        if not header or key(header) in ("year", "years", "season", "سال", "年份", "年") or header in columns:
            header = f"column {index + 1}"
        columns[header] = [cells[row] for row in lines for _ in years]
    columns["year"] = [year for _ in lines for year in years.values()]
    columns[VALUE] = [_unflagged(grid.columns[index][row]) for row in lines for index in years]
    long = [Cells.of(np.array([header, *values], dtype=object)) for header, values in columns.items()]
    origins = np.concatenate([[top], lines.repeat(len(years))]) + grid.first_row
    return Turned(grid.name, long, grid.separator, first_row=0, header=0, sheet=grid.sheet, origins=origins)


def _unflagged(cell: str | float) -> str | float:
    """`1200 F` is 1200, which FAO has estimated."""
    return bare if isinstance(cell, str) and is_number(bare := _FLAG.sub("", cell)) else cell
