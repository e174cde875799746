"""Reads the three tables through the one table reader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from scenarios.errors import InputError, Mistake
from scenarios.mixed.columns import LAYOUTS, Layout
from scenarios.mixed.finding import Found, Tables, find
from scenarios.mixed.rows import Row, rows_of, unread_columns
from scenarios.tables.read import Named, NoRows, checked_columns, has_header, read_table
from scenarios.tables.table import Table


@dataclass(frozen=True)
class Reading:
    """`tables` and `rows` go by the table's name."""

    tables: dict[str, Table] = field(default_factory=dict)
    rows: dict[str, list[Row]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def read_tables(
    tables: Tables, needed: Sequence[Layout], columns: Named | None, decimal: str | None, encoding: str | None
) -> Reading:
    found, reading = find(tables, needed), Reading()
    named = checked_columns(columns or {}, [heading.role for layout in LAYOUTS for heading in layout.headings])
    mistakes: list[Mistake] = []
    for layout in (layout for layout in LAYOUTS if layout.name in found):
        own, roles = found[layout.name], [heading.role for heading in layout.headings]
        try:
            table = read_table(
                own.source,
                roles,
                columns=_named_in(layout, named, found, encoding),
                sheet=own.sheet,
                decimal=decimal,
                encoding=encoding,
                name=f"the table of {layout.name}",
            )
            reading.rows[layout.name], reading.tables[layout.name] = rows_of(table, layout), table
            reading.warnings.extend(unread_columns(table, layout))
        except InputError as error:
            mistakes += error.mistakes if layout in needed or not isinstance(error, NoRows) else ()
    if mistakes:
        raise InputError(dict.fromkeys(mistakes))
    return reading


def _named_in(
    layout: Layout, named: Mapping[str, list[str]], found: Mapping[str, Found], encoding: str | None
) -> Named:
    """Where two tables have a role, a header that is named for it applies to those that have the header."""
    own: dict[str, list[str]] = {}
    for role, headers in named.items():
        places = {each.name: found[each.name] for each in LAYOUTS if each.name in found and each.has(role)}
        for header in headers:
            having = [name for name, place in places.items() if has_header(place.source, header, place.sheet, encoding)]
            if layout.name in (having or places):
                own.setdefault(role, []).append(header)
    return own
