"""One of the three tables as rows of values, each of which knows its cell."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scenarios.errors import InputError, Mistake, nearest
from scenarios.mixed.columns import Heading, Layout
from scenarios.schema import LONGEST_NAME
from scenarios.tables.table import Column, Table

_MUCH = 100
_IMPACT = re.compile(r"^impacts?[\W_]*|[\W_]*impacts?$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Row:
    values: Mapping[str, Any]
    """By role, without the blanks. The impacts are one mapping."""
    table: Table
    index: int

    def place(self, role: str = "") -> str:
        column = self.table.get(role)
        return column.place(self.index) if column else f"{self.table.name}, row {self.table.rows[self.index]}"

    def mistake(self, role: str, message: str) -> Mistake:
        return Mistake(message, self.place(role))


def rows_of(table: Table, layout: Layout) -> list[Row]:
    values: list[dict[str, Any]] = [{} for _ in range(len(table))]
    mistakes: list[Mistake] = []
    for heading in layout.headings:
        for column in table.all(heading.role.name):
            try:
                role, cells = _read(table, column, heading)
            except InputError as error:
                mistakes += error.mistakes
                continue
            for own, cell in zip(values, cells.tolist(), strict=True):
                if cell == "" or cell != cell:
                    continue
                if heading.role.several:
                    own.setdefault("impacts", {})[_IMPACT.sub("", column.label) or column.unit or role] = cell
                else:
                    own[role] = cell
    if mistakes:
        raise InputError(mistakes)
    return [Row(own, table, index) for index, own in enumerate(values)]


def _read(table: Table, column: Column, heading: Heading) -> tuple[str, Any]:
    """The role that the column turns out to play, and its cells."""
    role, kind = heading.role.name, heading.kind
    if kind in ("name", "text"):
        texts = column.texts()
        column.refuse((texts == "") & (kind == "name"), f"is no name. Write the {role} in every row.")
        column.refuse(np.array([len(text) > LONGEST_NAME for text in texts]), "is too long. Shorten it.")
        return role, texts
    if role == "discards" and column.has_percentages and "discard_share" not in table:
        role, kind = "discard_share", "share"
    reader = {"share": column.shares, "change": column.shares, "price": column.money, "money": column.money}
    values = reader.get(kind, column.numbers)()
    column.refuse((values < 0) & (kind != "change"), "is negative. Correct it.")
    column.refuse(
        (values > 1) & (kind == "share"), "is more than the whole. Write 0.17 or 17%, or head the column (%)."
    )
    if role == "discards" and not column.unit and 0 < np.fmax.reduce(values) < 1:
        caught = table.get("catch") or table.get("landings")
        if caught and np.fmax.reduce(caught.numbers()) > _MUCH:
            raise InputError(
                f"{table.name}, column {column.header!r}: every value is under 1, so these could be shares or masses. "
                "Head the column 'discard_share', or give it its unit, as in 'discards (t)'."
            )
    return role, values


def unread_columns(table: Table, layout: Layout) -> Iterator[str]:
    free = [heading.role.name for heading in layout.headings if heading.role.name not in table]
    for column in table.all(None):
        if column.cells.filled().any():
            said = f"The column {column.header!r} of {table.name} is not used."
            meant = nearest(column.label, free)
            yield f"{said} If it holds {meant}, head it {meant!r}." if meant else said
