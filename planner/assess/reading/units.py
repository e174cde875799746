"""Columns that give each row's unit."""

import re

import numpy as np

from planner.assess.arrays import Array
from planner.assess.reading.remarks import Remarks
from planner.assess.vocabulary import UNIT, says, terms
from scenarios.tables.headers import is_unit, key
from scenarios.tables.masses import TONNES, mass_unit
from scenarios.tables.table import Column, Table, listed

_PER = re.compile(r"/|\bper\b", re.IGNORECASE)
_MOST_UNITS = 30
_PIECES = frozenset({"numbers", "individuals", "fish", "pieces", "boxes", "baskets", "عدد", "尾"})
_OF_OTHERS = frozenset({"effort", "cpue", "survey", "index", "price", "value", "size", "biomass", "recruitment"})


def _mass(text: str) -> str:
    return "" if _PER.search(text) or len(terms(text)) > 4 else mass_unit(text)


def unit_columns(table: Table) -> list[Column]:
    """Known by the header, or else by cells that are all units."""
    found = []
    for column in table.all(None):
        if len(column.cells.values) <= _MOST_UNITS and not all(isinstance(c, float) for c in column.cells.values):
            texts = [text for text in column.distinct()[1] if text]
            all_units = all(_mass(text) or is_unit(text) for text in texts) and any(map(_mass, texts))
            if texts and (says(column.header, UNIT) or all_units) and not says(column.header, frozenset({"stock"})):
                found.append(column)
    return found


def mass_column(table: Table) -> Column | None:
    """The column that gives the unit of the catch."""
    for column in unit_columns(table):
        texts = [text for text in column.distinct()[1] if text]
        counts_fish = len(texts) > 1 and any(says(text, _PIECES) for text in texts)
        if not says(column.header, _OF_OTHERS) and (counts_fish or any(map(_mass, texts))):
            return column
    return None


def in_one_unit(table: Table, column: Column, values: Array, said: Remarks) -> tuple[Array, str]:
    """A column of catch or discards, converted if its rows are in several units; and that unit."""
    if (units := mass_column(table)) is None:
        return values, column.unit
    said.use(units)
    codes, texts = units.distinct()
    present = [texts[code] for code in np.unique(codes[values > 0])]
    if len({_mass(text) or key(text) for text in present} - {""}) <= 1:
        stated = next(filter(None, present), "")
        return values, _mass(stated) or stated or column.unit
    sizes = np.array([TONNES.get(_mass(text), np.nan) for text in texts])[codes]
    units.refuse((values > 0) & np.isnan(sizes), "is no unit of mass, and other rows have one. Give all in t or kg.")
    masses = {_mass(text) for text in present}
    target = "t" if "t" in masses else max(masses, key=TONNES.__getitem__)
    said.notes.append(
        f"Converted {column.header!r} from {listed(sorted(masses - {target}))} to {target}, going by the column "
        f"{units.header!r}."
    )
    return np.where(values > 0, values * sizes / TONNES[target], values), target


def units_for(table: Table, column: Column) -> Column | None:
    """The column that gives the unit of effort or of an index, row by row."""
    masses = mass_column(table)
    is_apart = not any((own.cells.filled() & column.cells.filled()).any() for own in table.all("catch"))
    for units in unit_columns(table):
        unspecific = column.role not in ("cpue", "survey") and not says(units.header, _OF_OTHERS - {"effort"})
        if column.role in terms(units.header) or (is_apart if units is masses else unspecific):
            return units
    return None
