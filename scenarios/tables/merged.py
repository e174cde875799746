"""Merged cells. A year or a price holds for every row that it spans; a catch may instead be their total."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenarios.tables.numbers import is_number

Place = tuple[int, int]  # row and column, from 0
Span = tuple[Place, Place]  # the first cell and the last

MAY_BE_A_TOTAL = (
    "is merged over several cells, so it could be the amount for each or their total. "
    "Unmerge it, and write each cell's own amount."
)
_AMOUNTS_OF_FISH = frozenset({"catch", "landings", "discards", "biomass", "carrying_capacity", "count", "weight"})
_AMOUNTS_OF_FISHING = frozenset({"effort", "vessels", "fishers"})
_DAYS_IN_A_YEAR = 366


class Merged:
    """Marks a number that stands in several cells. It equals only itself, so each merge stays a distinct value."""

    spans_columns = False

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __hash__(self) -> int:
        return id(self)


class _MergedNumber(Merged, float):
    pass


class _MergedText(Merged, str):
    pass


def spread(rows: list[list[Any]], merges: Iterable[Span]) -> None:
    """Writes each merged value in the cells that it holds for.

    Titles, headers and notes stay in their first cell. So does a value that only fills a tall row or a wide column.
    """
    for column, own, value in list(_places(rows, merges)):
        for row in own:
            rows[row][column] = value


def _places(rows: list[list[Any]], merges: Iterable[Span]) -> Iterator[tuple[int, list[int], Any]]:
    """A column, its rows and their value. What the merges hide is cleared first."""
    height, width = len(rows), len(rows[0]) if rows else 0
    blocks = [
        (range(top, min(bottom + 1, height)), range(left, min(right + 1, width)), rows[top][left])
        for (top, left), (bottom, right) in merges
        if top < height and left < width
    ]
    for down, across, value in blocks:
        for row in down:
            rows[row][across.start : across.stop] = [""] * len(across)
        rows[down[0]][across[0]] = value
    first_text: dict[int, int] = {}
    for down, across, value in blocks:
        if not is_number(value):
            if own := [row for row in down[1:] if value != "" and any(map(is_number, rows[row]))]:
                yield across[0], own, value
            continue
        for column in set(across[1:]) - first_text.keys():
            first_text[column] = next((row for row in range(height) if rows[row][column] != ""), height)
        own = [row for row in down if any(cell != "" for cell in rows[row])]
        columns = [across[0], *(column for column in across[1:] if first_text[column] < down[0])]
        if len(own) * len(columns) > 1:
            marked = _marked(value, spans_columns=len(columns) > 1)
            yield from ((column, own, marked) for column in columns)


def _marked(value: str | float, *, spans_columns: bool) -> str | float:
    marked: _MergedText | _MergedNumber = _MergedText(value.strip()) if isinstance(value, str) else _MergedNumber(value)
    marked.spans_columns = spans_columns
    return marked


def may_be_totals(
    role: str | None, cells: NDArray[np.object_], codes: NDArray[np.intp], values: NDArray[np.float64]
) -> NDArray[np.bool_]:
    """Of a column's distinct `cells`, whose numbers are `values`: those that could be counted more than once."""
    if role not in _AMOUNTS_OF_FISH | _AMOUNTS_OF_FISHING | {"days"}:
        return np.zeros(len(cells), dtype=bool)
    # More days than a year has are summed over the vessels.
    least = _DAYS_IN_A_YEAR if role == "days" else 0
    merged = np.array([isinstance(cell, Merged) for cell in cells], dtype=bool) & (values > least)
    if role in _AMOUNTS_OF_FISH or not merged.any():
        return merged
    # One fleet's effort may span its stocks, and then stands only once among the rows of each.
    across = np.array([isinstance(cell, Merged) and cell.spans_columns for cell in cells])
    return merged & (across | (np.bincount(codes, minlength=len(cells)) > 1))
