"""What the user is told of how a table was read, and how a question is put."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from scenarios.tables.table import Column, listed


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    accounted_for: set[str] = field(default_factory=set)  # headers

    def use(self, *columns: Column) -> None:
        self.accounted_for.update(column.header for column in columns)

    def leave_out(self, column: Column, reason: str) -> None:
        """`reason` is a whole sentence."""
        self.use(column)
        self.notes.append(f"Left out the column {column.header!r}. {reason}")

    def unused(self, columns: Iterable[Column]) -> list[Column]:
        return [column for column in columns if column.header not in self.accounted_for]


def headers(columns: Iterable[Column]) -> str:
    return listed(repr(column.header) for column in columns)


def naming(role: str, *columns: Column) -> str:
    """The options that give these columns a role."""
    return " ".join(f'--column "{role}={column.header}"' for column in columns)
