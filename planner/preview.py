"""`planner.preview`: tables as `assess` or `init` would read them, with each doubt at its place."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd

from planner.assess import options
from planner.assess.reading.files import Asked, read_files
from planner.assess.reading.labels import stock_columns
from planner.assess.reading.remarks import Remarks
from planner.assess.reading.stocks import read_stocks
from planner.assess.records import Records
from planner.assess.vocabulary import ROLES
from planner.init import NewScenario, init
from reports.language.languages import PLAIN, using
from reports.overview.charts import Chart
from reports.overview.tables import Bars, catch_charts, fleet_bars
from scenarios.errors import InputError
from scenarios.mixed.columns import LAYOUTS
from scenarios.mixed.finding import Found, Tables, find
from scenarios.source import read
from scenarios.tables import workbooks
from scenarios.tables.grid import grids
from scenarios.tables.headers import Role
from scenarios.tables.read import Named, has_header, read_records, read_table
from scenarios.tables.sizes import MAX_BYTES
from scenarios.tables.table import Table, as_text

MOST_TABLE_BYTES = MAX_BYTES

_FIRST_ROWS, _MOST_COLUMNS = 200, 60
_ROW = re.compile(r", rows? (\d+)")
_NOT_USED = re.compile(r"Columns not used: (.*)|Left out the column (.*?['\"])\. ")


@dataclass(frozen=True)
class Doubt:
    text: str
    """As the command would print it."""
    stops: bool
    """Whether it must be settled before the tables can be used."""
    table: str | None = None
    row: int | None = None
    """As the user's spreadsheet numbers it."""
    headers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sheet:
    name: str
    roles: list[str]
    """What a column can be."""
    several: list[str]
    """The roles that more than one column can have."""
    columns: list[tuple[str, str | None]]
    """Each one's header and role."""
    rows: list[tuple[int, list[str]]]
    """The first, and any that are in doubt, each with its number in the file."""
    height: int


@dataclass(frozen=True)
class Preview:
    is_fishery: bool
    """Whether these are a mixed fishery's three tables, for `init`, and not yearly records, for `assess`."""
    sheets: list[Sheet]
    doubts: list[Doubt]
    notes: list[str]
    sheet_names: list[str] = field(default_factory=list)
    """To choose from, in a workbook of records."""
    records: Mapping[str, Records] = field(default_factory=dict)
    """By stock."""
    stocks: list[str] = field(default_factory=list)
    scenario: NewScenario | None = None

    @property
    def is_ready(self) -> bool:
        return not any(doubt.stops for doubt in self.doubts)

    @property
    def fleets(self) -> list[str]:
        return list(dict.fromkeys(fleet for records in self.records.values() for fleet in records.fleets))

    @cached_property
    def _data(self) -> Mapping[str, Any]:
        return read(self.scenario.scenario).data if self.scenario else {}

    @property
    def start_year(self) -> int | None:
        """Of a mixed fishery's plan."""
        return self._data.get("start_year")

    def charts(self) -> list[Chart]:
        """Of the first stock's records."""
        if not (own := next(iter(self.records.values()), None)):
            return []
        catch = pd.DataFrame(own.catch.T, own.years, own.fleets)
        effort = None if own.effort is None else pd.DataFrame(own.effort.T, own.years, own.fleets)
        indices = {
            name: pd.Series(values, own.years[0] + pd.RangeIndex(len(values))) for name, values in own.indices.items()
        }
        return catch_charts(catch, own.mass_unit, effort, own.effort_unit, indices)

    def bars(self) -> Bars | None:
        """Of a mixed fishery: each fleet's catch of each stock."""
        if not (data := self._data):
            return None
        return fleet_bars(
            {name: fleet.get("catch") or {} for name, fleet in data["fleets"].items()}, data["units"]["mass"]
        )


def preview(
    tables: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    columns: Named | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    stock: str | None = None,
    last_year: int | str | None = None,
    year: int | str | None = None,
) -> Preview:
    """Reads one file or several with the options of `assess` and `init`. What they would refuse is among the doubts."""
    files = [Path(tables)] if isinstance(tables, str | os.PathLike) else [Path(file) for file in tables]
    asked = Asked(columns=columns or {}, stock=stock, sheet=sheet, decimal=decimal, encoding=encoding)
    together: Tables = files[0] if len(files) == 1 else {file.stem: file for file in files}
    with using(PLAIN):
        with suppress(InputError):
            if {"stocks", "fleets"} & (found := find(together, ())).keys() and len(found) > 1:
                return _fishery(together, found, asked, year)
        return _records(files, asked, last_year)


def _records(files: Sequence[Path], asked: Asked, last_year: int | str | None) -> Preview:
    warnings: list[str] = []
    notes, records, stocks = [], {}, []
    try:
        last = None if last_year is None else options.whole("--last-year", last_year, 0)
        found = read_stocks(files, replace(asked, last_year=last))
        records, stocks = {name: own for name, own in found.records.items() if isinstance(own, Records)}, found.names
        failed = [text for own in found.records.values() if isinstance(own, InputError) for text in _texts(own)]
        refusals, warnings = (list[str](), failed) if records else (failed, [])
        warnings += [text for own in records.values() for text in own.warnings]
        notes = [text for own in list(records.values())[:1] for text in own.notes]
        notes = [text for text in notes if len(found.records) == 1 or not text.startswith("The stock is ")]
    except InputError as error:
        refusals = _texts(error)
    tables = [_as_used(table, notes) for table in _record_tables(files, asked)]
    doubts = _doubts(refusals, warnings, tables)
    sheets = [_sheet(table, ROLES, doubts) for table in tables]
    return Preview(False, sheets, doubts, notes, _sheet_names(files), records, stocks)


def _record_tables(files: Sequence[Path], asked: Asked) -> Iterator[Table]:
    """With their roles settled or, if they cannot be, as first guessed."""
    try:
        yield from read_files(files, asked, Remarks())
    except InputError:
        named = _named(asked)
        given = {header: role for role, headers in named.items() for header in headers}
        for file in files:
            with suppress(InputError):
                table = read_records(file, ROLES, named, sheet=asked.sheet, encoding=asked.encoding)
                yield replace(table, columns=tuple(replace(c, role=given.get(c.header, c.role)) for c in table.columns))


def _as_used(table: Table, notes: Sequence[str]) -> Table:
    """The cells of a column may show that it is not what its header suggests."""
    unused = " ".join(found[1] or found[2] for note in notes if (found := _NOT_USED.match(note)))
    roles: dict[str, str | None] = {column.header: None for column in table.columns if repr(column.header) in unused}
    with suppress(InputError):
        roles |= {column.header: "stock" for column in stock_columns(table)}
    return replace(table, columns=tuple(replace(own, role=roles.get(own.header, own.role)) for own in table.columns))


def _sheet_names(files: Sequence[Path]) -> list[str]:
    with suppress(InputError):
        if len(files) == 1 and files[0].suffix.lower() in workbooks.SUFFIXES:
            return [grid.sheet for grid in grids(files[0], None, None) if grid.sheet]
    return []


def _fishery(together: Tables, found: Mapping[str, Found], asked: Asked, year: int | str | None) -> Preview:
    refusals, scenario = [], None
    try:
        start = None if year is None else options.whole("--year", year, 0)
        scenario = init(together, year=start, columns=asked.columns, decimal=asked.decimal, encoding=asked.encoding)
    except InputError as error:
        refusals = _texts(error)
    tables = []
    for layout in (layout for layout in LAYOUTS if layout.name in found):
        roles = [heading.role for heading in layout.headings]
        with suppress(InputError):
            tables.append((_fishery_table(found[layout.name], roles, asked), roles))
    doubts = _doubts(refusals, scenario.warnings if scenario else (), [table for table, _ in tables])
    sheets = [_sheet(table, roles, doubts) for table, roles in tables]
    return Preview(True, sheets, doubts, list(scenario.notes) if scenario else [], scenario=scenario)


def _fishery_table(found: Found, roles: Sequence[Role], asked: Asked) -> Table:
    """Even if it lacks a column or has one twice, so that its columns can be named."""
    named = {
        role: [header for header in headers if has_header(found.source, header, found.sheet, asked.encoding)]
        for role, headers in _named(asked).items()
        if any(own.name == role for own in roles)
    }
    reading = partial(read_table, found.source, sheet=found.sheet, encoding=asked.encoding)
    named = {role: headers for role, headers in named.items() if headers}
    try:
        return reading(roles, columns=named)
    except InputError:
        return reading([replace(role, required=False, several=True) for role in roles], columns=named)


def _named(asked: Asked) -> dict[str, list[str]]:
    return {role: [own] if isinstance(own, str) else list(own) for role, own in asked.columns.items()}


def _texts(error: InputError) -> list[str]:
    return [str(mistake) for mistake in error.mistakes]


def _doubts(refusals: Iterable[str], warnings: Iterable[str], tables: Sequence[Table]) -> list[Doubt]:
    said = dict.fromkeys(warnings, False) | dict.fromkeys(refusals, True)
    return sorted((_doubt(text, stops, tables) for text, stops in said.items()), key=lambda doubt: not doubt.stops)


def _doubt(text: str, stops: bool, tables: Sequence[Table]) -> Doubt:
    """The readers name each place in one way."""
    claim = text.partition("Its columns are")[0]
    for table in sorted(tables, key=lambda table: table.name not in text):
        headers = tuple(column.header for column in table.columns if repr(column.header) in claim)
        if headers or table.name in text:
            row = int(found[1]) if (found := _ROW.search(text)) and int(found[1]) in table.rows else None
            return Doubt(text, stops, table.name, row, headers)
    return Doubt(text, stops)


def _sheet(table: Table, roles: Sequence[Role], doubts: Sequence[Doubt]) -> Sheet:
    in_doubt = [doubt.row for doubt in doubts if doubt.table == table.name]
    shown = {*range(min(len(table), _FIRST_ROWS)), *(int((table.rows == row).argmax()) for row in in_doubt if row)}
    columns = table.columns[:_MOST_COLUMNS]
    rows = [
        (int(table.rows[index]), [as_text(column.cells[index])[:80] for column in columns]) for index in sorted(shown)
    ]
    return Sheet(
        table.name,
        [role.name for role in roles],
        [role.name for role in roles if role.several],
        [(own.header, own.role) for own in columns],
        rows,
        len(table),
    )
