"""Finds the three tables: files in a folder, sheets of a workbook, or the entries of a mapping."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scenarios.errors import InputError, Mistake, nearest
from scenarios.mixed.columns import LAYOUTS, Layout
from scenarios.tables import workbooks
from scenarios.tables.grid import grids
from scenarios.tables.headers import key, words

Tables = str | os.PathLike[str] | Mapping[str, str | os.PathLike[str] | pd.DataFrame]

_SUFFIXES = (".csv", ".tsv", ".txt", *workbooks.SUFFIXES)


@dataclass(frozen=True, eq=False)
class Found:
    label: str
    """The name of the file, sheet or entry, as the user knows it."""
    source: Path | pd.DataFrame
    sheet: str | None = None


def find(tables: Tables, needed: Sequence[Layout]) -> dict[str, Found]:
    """By the table's name. One that is not `needed` may be absent."""
    place = None if isinstance(tables, Mapping) else os.fspath(tables)
    candidates, found, mistakes = _candidates(tables), {}, []
    for layout in LAYOUTS:
        named = [each for name, each in candidates if key(name) in layout.role.keys]
        named = named or [each for name, each in candidates if layout.name in map(str.casefold, words(name))]
        if len(named) > 1:
            both = f"{named[0].label!r} and {named[1].label!r}"
            mistakes.append(Mistake(f"{both} could each be the table of {layout.name}: rename one of them", place))
        elif named:
            found[layout.name] = named[0]
    unused = [each.label for _, each in candidates if each not in found.values()]
    for layout in needed if not mistakes else ():
        if layout.name not in found:
            meant = nearest(layout.name, unused)
            remedy = f"if {meant!r} is it, call it" if meant else "add a file or a sheet called"
            mistakes.append(Mistake(f"there is no table of {layout.name}: {remedy} {layout.name!r}", place))
    if mistakes:
        raise InputError(mistakes)
    return found


def _candidates(tables: Tables) -> list[tuple[str, Found]]:
    if isinstance(tables, Mapping):
        return [
            (name, Found(name, own if isinstance(own, pd.DataFrame) else Path(own))) for name, own in tables.items()
        ]
    if not isinstance(tables, str | os.PathLike):
        raise InputError(f"expected a folder, a workbook or a mapping of tables, not {type(tables).__name__}")
    path = Path(tables)
    if path.is_dir():
        try:
            files = [file for file in sorted(path.iterdir()) if file.suffix.lower() in _SUFFIXES]
        except OSError as error:
            raise InputError([Mistake(f"cannot be read ({error.strerror})", str(path))]) from None
        # Excel and macOS leave files of their own beside the user's.
        return [(file.stem, Found(file.name, file)) for file in files if not file.name.startswith(("~$", "."))]
    if not path.exists():
        raise InputError([Mistake("no such folder or workbook: check the name", str(path))])
    if not (sheets := [grid.sheet for grid in grids(path, None, None) if grid.sheet]):
        remedy = "name the folder that holds stocks, fleets and catches, or a workbook with those sheets"
        raise InputError([Mistake(f"this is a single table: {remedy}", str(path))])
    return [(sheet, Found(sheet, path, sheet)) for sheet in sheets]
