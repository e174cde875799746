"""`planner.init`: a mixed fishery's scenario from its tables."""

import datetime
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from pathlib import Path

import numpy as np

from planner.fishery.model import Array, Fishery
from planner.fishery.quotas import effort_to_fill
from planner.optimise.study import Study
from reports.render.workbook_errors import NO_ROOM, why_unsaved
from scenarios.errors import InputError, Mistake
from scenarios.mixed.columns import CATCHES, FLEETS, LAYOUTS
from scenarios.mixed.finding import Tables
from scenarios.mixed.fits import read_fits
from scenarios.mixed.joining import join
from scenarios.mixed.reading import read_tables
from scenarios.mixed.template import empty_workbook
from scenarios.mixed.units import units_of
from scenarios.mixed.writing import Outline, write_scenario
from scenarios.new_files import write_new
from scenarios.schema import LONGEST_NAME, MOST_CAVEATS
from scenarios.source import Source, read
from scenarios.tables.read import Named
from scenarios.yaml_text import KeyPath

File = str | os.PathLike[str]

_UNEQUAL_CUTS = 4
_YEAR_IN_NAME = re.compile(r"(?<!\d)(?:14|19|20)\d\d(?!\d)")


@dataclass(frozen=True)
class NewScenario:
    notes: tuple[str, ...]
    """What was assumed or left out."""
    warnings: tuple[str, ...]
    _outline: Outline = field(repr=False)

    @property
    def scenario(self) -> str:
        """The YAML, which `planner.plan` takes as it is."""
        return write_scenario(self._outline, Path())

    def write(self, file: File = "scenario.yaml") -> Path:
        """Saves it, but never over another file."""
        path = _in_folder(file, "scenario.yaml")
        write_new({path: write_scenario(self._outline, path.parent).encode()})
        return path


def write_template(file: File = "fishery.xlsx") -> Path:
    """Saves an empty workbook for `init`, with its headers explained, but never over another file."""
    if (path := _in_folder(file, "fishery.xlsx")).suffix.lower() != ".xlsx":
        raise InputError([Mistake("the template is a workbook: end its name with .xlsx", str(path))])
    try:
        workbook = empty_workbook()
    except NO_ROOM as error:
        raise InputError(f"cannot write {path}, as {why_unsaved(error)}") from None
    write_new({path: workbook})
    return path


def _in_folder(given: File, name: str) -> Path:
    return Path(given, name) if Path(given).is_dir() else Path(given)


def init(
    tables: Tables,
    *,
    fit: File | Sequence[File] = (),
    year: int | None = None,
    columns: Named | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> NewScenario:
    """Makes a commented scenario from the tables of stocks, fleets and catches.

    `tables` is a folder, a workbook, or a mapping from those three names to files or DataFrames. `fit` names folders
    that `assess` wrote, whose stocks join the table's or replace them. `year` is the first to plan.
    Nothing is written until `.write(FILE)` is called. Raises InputError for bad input.
    """
    fits = read_fits([fit] if isinstance(fit, str | os.PathLike) else fit)
    reading = read_tables(tables, (FLEETS, CATCHES) if fits.stocks else LAYOUTS, columns, decimal, encoding)
    units, joined, name = units_of(reading.tables, fits.mass_units), join(reading, fits), _name(tables)
    start, assumed = _start_year(year, fits.start_years, name)
    notes = [*assumed, *(note for table in reading.tables.values() for note in table.notes), *joined.notes]
    outline = Outline(
        name=name,
        start_year=start,
        units=units,
        joined=joined,
        notes=notes,
        caveats=[*joined.warnings, *fits.caveats][:MOST_CAVEATS],
        caveat_codes=fits.caveat_codes,
    )
    study = Study(_Traced(read(write_scenario(outline, Path())).data, places=joined.places))
    fishery = study.fishery()
    tacs = np.array([joined.tacs.get(stock, np.nan) for stock in fishery.stocks])
    outline = replace(
        outline,
        pays=study.points.mey is not None,
        can_share_cuts=_can_share_cuts(fishery, tacs),
        choke=_commonest_choke(fishery, tacs),
    )
    warnings = [*reading.warnings, *study.warnings, *_doubts(fishery, tacs, outline.pays)]
    return NewScenario(tuple(notes), tuple(warnings), outline)


@dataclass(frozen=True)
class _Traced(Source):
    """A scenario whose mistakes are put down to the cells that it was made from."""

    places: Mapping[KeyPath, str] = field(default_factory=dict)

    def mistake(self, path: KeyPath, message: str) -> Mistake:
        place = next((self.places[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.places), None)
        return Mistake(message, place, key=".".join(map(str, path)))


def _name(tables: Tables) -> str:
    if isinstance(tables, Mapping):
        return "Fishery"
    path = Path(tables).resolve()
    return (path.name if path.is_dir() else path.stem).strip()[:LONGEST_NAME] or "Fishery"


def _start_year(given: int | None, fitted: Mapping[str, int], name: str) -> tuple[int, list[str]]:
    """The year, and a note if it was assumed."""
    stated = {year: place for place, year in fitted.items()} | ({} if given is None else {given: "--year"})
    if len(stated) > 1:
        (one, here), (other, there), *_ = stated.items()
        raise InputError(
            f"{here} starts in {one}, but {there} in {other}: a fit gives the biomass for the year after its data, "
            "so assess every stock up to the year before the plan"
        )
    if stated:
        return next(iter(stated)), []
    if len(years := _YEAR_IN_NAME.findall(name)) == 1:
        return int(years[0]), [f"The plan starts in {years[0]}, as in the name {name}. For another year, give --year."]
    today = datetime.date.today().year
    return today, [f"The plan starts in {today}, this year. For another year, give --year."]


def _commonest_choke(fishery: Fishery, tacs: Array) -> str | None:
    efforts = effort_to_fill(fishery, 0, fishery.biomass, tacs)
    chokes = Counter(fishery.stocks[np.nanargmin(own)] for own in efforts if not np.isnan(own).all())
    return max(chokes, key=chokes.__getitem__, default=None)


def _can_share_cuts(fishery: Fishery, tacs: Array) -> bool:
    """Judged by how much of today's effort each fleet could keep within its shares of the TACs and of FMSY."""
    efforts = effort_to_fill(fishery, 0, fishery.biomass, np.fmin(tacs, fishery.fmsy[0] * fishery.biomass))
    kept = np.fmin.reduce(efforts / fishery.effort[:, None], axis=1, initial=1)
    return len(kept) > 1 and bool(kept.max() <= _UNEQUAL_CUTS * kept.min())


def _doubts(fishery: Fishery, tacs: Array, pays: bool) -> Iterator[str]:
    for stock in compress(fishery.stocks, tacs == 0):
        yield (
            f"The TAC of {stock} is 0, so no fleet that catches it may fish in {fishery.start_year}. If some bycatch "
            "is allowed, give that as its TAC."
        )
    if fishery.has_profit and not pays:
        yield (
            "No fleet covers its cost even on unfished stocks, so the policies leave profit out. Check that each "
            "cost is for one unit of effort, and each price for one unit of the catch."
        )
