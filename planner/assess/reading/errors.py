"""The stated errors of the indices, such as `se_cpue` or `survey_cv`, as coefficients of variation."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from planner.assess.reading.ledger import Ledger, Series
from planner.assess.reading.remarks import Remarks, headers
from planner.assess.vocabulary import ERRORS, INDEX_ROLES, says, terms
from scenarios.errors import InputError
from scenarios.tables.headers import key
from scenarios.tables.table import Column, listed

_USUAL = (0.005, 1.5)  # the median cv of an index
_MOST_CV = 5
_VARIANCES, _LOGS = {"var", "variance"}, {"log", "ln", "logse", "selog"}
_FILLERS = _LOGS | {"of", "the", "standard", "std", "deviation", "pct", "percent"}
_ALIKE = 1.25


def is_error(column: Column) -> bool:
    if column.role == "error":
        return True
    return (
        column.role in (None, *INDEX_ROLES) and not column.named and not column.is_words and says(column.header, ERRORS)
    )


class _Stated(NamedTuple):
    column: Column
    values: pd.Series  # by year, as a standard deviation
    relative: pd.Series  # over the index

    @property
    def words(self) -> set[str]:
        return set(terms(self.column.header))


def read_errors(ledgers: Sequence[Ledger], indices: Mapping[str, Series], said: Remarks) -> dict[str, pd.Series]:
    """By the index's name. A column that belongs to no index is left out, with a note."""
    found: dict[str, _Stated] = {}
    for ledger in ledgers:
        for column in (own for own in ledger.table.columns if is_error(own) and own.cells.filled().any()):
            names = [name for name in _indices_of(column, ledger, indices) if name not in found]
            if not names and column.named:
                raise InputError(
                    f"{column.source}: nothing says which index {column.header!r} holds the errors of. Put it just "
                    "after that index, or head it with the index's own header and cv."
                )
            if not names:
                said.leave_out(column, "It seems to hold errors, but those of no index that is fitted.")
            elif ledger.added_over:
                said.leave_out(column, "The errors of several rows do not give that of their yearly mean.")
            else:
                said.use(column)
                found |= {name: _stated(ledger, column, indices[name]) for name in names}
    found = {name: own for name, own in found.items() if (own.values > 0).any()}
    in_own_unit = 2 * sum(map(_rises_with_index, found.values())) > len(found)
    readings = {name: _as_cv(own, name, in_own_unit) for name, own in found.items()}
    for reading in dict.fromkeys(reading for _, reading in readings.values()):
        names = [name for name in readings if readings[name][1] == reading]
        columns = headers(dict.fromkeys(found[name].column for name in names))
        said.notes.append(f"The errors of {listed(names)} are in {columns}, read as {reading}.")
    return {name: cv for name, (cv, _) in readings.items()}


def _subject(header: str) -> str:
    return key("".join(term for term in terms(header) if term not in _FILLERS and not says(term, ERRORS)))


def _indices_of(column: Column, ledger: Ledger, indices: Mapping[str, Series]) -> list[str]:
    """The one that its header names. A bare `cv` is of the column before it, or else of the only index."""
    subjects = {_subject(column.header), _subject(column.label)} - {""}
    is_bare = not subjects or column.named
    before = ledger.table.columns[max(ledger.table.columns.index(column) - 1, 0)]
    for wanted in (subjects, {_subject(before.header), _subject(before.label)} if is_bare else set()):
        names = [name for name, own in indices.items() if wanted & _names(own)]
        if names:
            return names
    return list(indices) if is_bare and len(indices) == 1 else []


def _names(index: Series) -> set[str]:
    """An index that came from one of a column's fleets answers to that column's name too."""
    column, fleet = index.column, str(index.values.columns[0])
    return {_subject(own) for own in (column.header, column.label, column.qualifier, column.label.removesuffix(fleet))}


def _stated(ledger: Ledger, column: Column, index: Series) -> _Stated:
    cells, fleet, level = ledger.numbers(column), index.values.columns[0], index.total.dropna()
    errors = ledger.means(np.where(cells >= 0, cells, np.nan))
    values = (errors[fleet] if fleet in errors else errors.max(axis=1)).reindex(level.index).dropna()
    values = np.sqrt(values) if _VARIANCES & set(terms(column.header)) else values
    return _Stated(column, values, values / level[values.index])


def _as_cv(stated: _Stated, name: str, in_own_unit: bool) -> tuple[pd.Series, str]:
    """A standard error may be that of the logarithm, which is nearly a cv, or be in the index's own unit.

    Its size mostly tells which. Where it does not, `in_own_unit` does, for all the table's errors alike.
    """
    column, values, relative = stated
    if _is_usual(values) != _is_usual(relative):
        in_own_unit = _is_usual(relative)
    elif values.nunique() == 1:
        in_own_unit = False
    is_cv = "cv" in stated.words
    if "%" in column.header or stated.words & {"pct", "percent"} or (is_cv and values.median() > _USUAL[1]):
        cv, reading = values / 100, "coefficients of variation in per cent"
    elif is_cv:
        cv, reading = values, "coefficients of variation"
    elif in_own_unit and not stated.words & _LOGS:
        cv, reading = relative, "standard errors in the unit of the index"
    else:
        cv, reading = values, "standard errors of the logarithm"
    if cv.max() > _MOST_CV or cv[cv > 0].median() > _USUAL[1]:
        raise InputError(
            f"{column.source}: read as {reading}, {column.header!r} makes the error of {name} {cv.max():.0%} in "
            f"{cv.idxmax()}. Give coefficients of variation under a header with cv in it, or do without the column: "
            f'--column "ignore={column.header}".'
        )
    return cv, reading


def _is_usual(cv: pd.Series) -> bool:
    return bool(_USUAL[0] <= cv[cv > 0].median() <= _USUAL[1])


def _rises_with_index(stated: _Stated) -> bool:
    known = stated.values > 0
    return bool(_ALIKE * np.log(stated.relative[known]).std() < np.log(stated.values[known]).std())
