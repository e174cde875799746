"""Which columns are indices of abundance. A header only makes a claim, and the cells must bear it out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from planner.assess.arrays import Array
from planner.assess.reading.catches import fleet_of
from planner.assess.reading.errors import is_error, read_errors
from planner.assess.reading.ledger import Ledger, Series, joined
from planner.assess.reading.remarks import Remarks, headers, naming
from planner.assess.reading.sums import is_division
from planner.assess.vocabulary import (
    ABOUT,
    ABUNDANCE,
    BARE_INDEX,
    FILLERS,
    INDEX_ROLES,
    NOT_ABUNDANCE,
    SAMPLING,
    says,
    terms,
)
from reports.assessment.cautions import messages as cautions
from scenarios.errors import InputError
from scenarios.tables.headers import is_unit, key
from scenarios.tables.masses import mass_unit
from scenarios.tables.table import Column

MAX_INDICES = 50
_FLAT = 0.05  # the standard deviation of the logarithm
_AGREEMENT, SOME_AGREEMENT = 0.8, 0.6  # correlations
_LEAST_SHARED_YEARS = 8
_MOST_HAULS = 1000


@dataclass(frozen=True)
class Indices:
    of_stock: dict[str, pd.Series]
    catch_rates: list[str]  # those that come from the fishery
    by_fleet: Series | None  # each fleet's own catch rate
    errors: dict[str, pd.Series]  # the cv of some of the stock's


def index_name(column: Column) -> str:
    return (column.header if column.unit and not is_unit(column.unit) else column.label).casefold()


def read_indices(ledgers: Sequence[Ledger], catch: pd.DataFrame, effort: pd.DataFrame | None, said: Remarks) -> Indices:
    claims = [(own, column) for own in ledgers for role in INDEX_ROLES for column in own.table.all(role)]
    claims = [(own, column) for own, column in claims if column.cells.filled().any() and not is_error(column)]
    claims = [(own, column) for own, column in claims if _may_be_index(own, column, said)]
    if len(claims) > MAX_INDICES:
        raise InputError(f"{claims[0][1].source} has {len(claims)} indices; the limit is {MAX_INDICES}.")
    series, by_fleet = [], None
    for each in joined([Series(column, _yearly(ledger, column, said)) for ledger, column in claims]):
        values = each.values.dropna(axis=1, how="all")
        is_own = {key(name) for name in values} <= {key(name) for name in catch} | {""}
        differs = (values.max(axis=1) > values.min(axis=1)).any()
        if differs and is_own and each.column.role == "cpue":
            by_fleet = each
        elif differs or (len(values.columns) > 1 and not is_own and (values.count(axis=1) <= 1).all()):
            said.use(each.column)
            for name in values:
                label = f"{each.column.label} {name}".strip()
                series.append(Series(replace(each.column, header=label, label=label, named=True), values[[name]]))
        elif not values.empty:
            series.append(Series(each.column, values.max(axis=1).to_frame()))
    rates = None if effort is None else _own_rate(catch, effort)
    series = _borne_out(sorted(series, key=lambda own: index_name(own.column)), rates, said)
    _query_stocks_across(series, catch)
    found: dict[str, pd.Series] = {}
    for each in series:
        if (name := index_name(each.column)) in found:
            raise InputError(f"{each.column.source} has two columns headed {name!r}. Give each its own header.")
        found[name] = each.total.dropna()
        said.use(each.column)
    catch_rates = [index_name(own.column) for own in series if own.column.role == "cpue"]
    errors = read_errors(ledgers, {index_name(own.column): own for own in series}, said)
    return Indices(found, catch_rates, by_fleet, errors)


def _own_rate(catch: pd.DataFrame, effort: pd.DataFrame) -> pd.Series | None:
    """Of the fleet with the longest record."""
    rates = (catch / effort.where(effort > 0)).where(catch > 0)
    return rates[rates.count().idxmax()].dropna() if rates.count().any() else None


def _may_be_index(ledger: Ledger, column: Column, said: Remarks) -> bool:
    if column.named:
        return True
    if _describes(column):
        said.leave_out(column, "It describes an index, and is none itself.")
    elif says(column.qualifier, NOT_ABUNDANCE):
        said.leave_out(column, f"It is no index of abundance. If it is, give {naming(column.role or '', column)}.")
    elif key(column.header) == "index" and (np.diff(column.numbers()) == 1).all():
        said.leave_out(column, "It numbers the rows.")
    elif len(np.unique((values := ledger.numbers(column))[values < 0])) > 2:
        said.leave_out(column, "It goes below zero, as no index of abundance does.")
    else:
        return True
    return False


def _describes(column: Column) -> bool:
    words = f"{column.qualifier} {column.unit}"
    is_measure = "/" in column.header or "per" in terms(words) or bool(mass_unit(words))
    if says(column.qualifier, ABOUT | {"n"}) or (says(column.unit, ABOUT - {"unit", "units"}) and not is_measure):
        return True
    rest = [term for term in terms(words) if term not in FILLERS]
    of_sampling = SAMPLING if column.role == "survey" else SAMPLING - {"hauls", "haul", "days", "day", "hours", "sets"}
    is_number_of_fish = key(column.unit) == "n" and "(" in column.header
    return bool(rest) and not is_measure and not is_number_of_fish and all(says(term, of_sampling) for term in rest)


def _yearly(ledger: Ledger, column: Column, said: Remarks) -> pd.DataFrame:
    values, table = ledger.numbers(column), ledger.table
    ledger.unit_by_fleet(column)
    if ledger.bystanders is not None:
        values[ledger.bystanders] = 0 if column.role == "cpue" else np.nan
    weights: Array | None = None
    if ledger.added_over and column.role == "cpue":
        weights = ledger.numbers(table["effort"]) if table.is_filled("effort") else None
        weights = weights if weights is not None and np.isfinite(weights[values > 0]).all() else None
    if ledger.added_over:
        said.notes.append(
            f"A year's {column.header!r} is the mean of its rows."
            if weights is None
            else f"A year's {column.header!r} is the mean of its rows, weighted by their effort."
        )
        means = ledger.means(np.where(values >= 0, values, np.nan), weights)  # a trip may well catch nothing
        return means.where(means > 0)
    is_spread = not (column.cells.filled() & ledger.lead.cells.filled()).any()
    if len(
        dropped := np.flatnonzero(
            ledger.kept & ~(values > 0) & column.cells.filled() & ((values <= 0) | (not is_spread))
        )
    ):
        texts = column.texts()
        cells = [(texts[i], table.rows[i], int(ledger.row_years[i])) for i in dropped]
        said.warnings.append(cautions.index_not_positive(table.name, column.header, cells))
    return ledger.means(np.where(values > 0, values, np.nan))


def _borne_out(series: list[Series], rates: pd.Series | None, said: Remarks) -> list[Series]:
    """`rates` is catch over effort."""
    spreads = {own: float(np.log(own.total).std()) for own in series}
    widest = np.fmax.reduce([*spreads.values(), 0 if rates is None else np.log(rates).std()])
    for own in [own for own in series if not own.column.named and own.total.count() >= 5]:
        # The steadiest index gets the most weight, so a constant would silence the rest.
        if spreads[own] < min(_FLAT, widest / 4):
            said.use(own.column)
            said.warnings.append(cautions.index_flat(own.column.header))
            series.remove(own)
    clear = [own for own in series if _is_clear(own, series)]
    evidence = [own.total for own in clear] + ([] if rates is None else [rates])
    for own in (own for own in series if own not in clear):
        others = evidence or [other.total for other in series if other is not own]
        agreement = max((correlation(own.total, other) for other in others), default=1)
        extended = [other for other in series if _extends(own.column, other.column)]
        needed = _AGREEMENT if evidence and not extended else SOME_AGREEMENT
        if any(_may_be_spread(own, other) for other in extended) or not agreement >= needed:
            raise _is_it(own, [other for other in series if other is not own])
    for own in (own for own in clear if not own.column.named and not _is_known(own.column)):
        values = own.total.dropna()
        others = [other.total for other in clear if other is not own] + ([] if rates is None else [rates])
        agreement = max((correlation(values, other) for other in others), default=1)
        is_count = (values % 1 == 0).all() and values.max() < _MOST_HAULS
        replaces_rates = rates is not None and own.column.role == "cpue"
        if (is_count or replaces_rates) and -1 <= agreement < SOME_AGREEMENT:
            raise _is_it(own, [other for other in series if other is not own])
    for one, other in combinations(sorted(series, key=lambda own: -own.total.count()), 2):
        ratios = np.log(one.total / other.total).dropna()
        is_copy = len(ratios) == other.total.count() >= _LEAST_SHARED_YEARS and ratios.std() < 0.002
        if is_copy and one in series and other in series and not other.column.named:
            said.leave_out(other.column, f"It is {one.column.header!r} again, on another scale.")
            series.remove(other)
    return series


def _is_known(column: Column) -> bool:
    return not column.qualifier or says(column.qualifier, ABUNDANCE) or is_division(column.qualifier)


def _is_clear(own: Series, series: list[Series]) -> bool:
    """`Upwelling index` may be of anything, and `survey_depth` beside `survey` may only describe it."""
    column = own.column
    if column.named or _is_known(column) or mass_unit(column.qualifier):
        return True
    opening = [term for term in terms(column.label) if term not in terms(column.qualifier)]
    return key("".join(opening)) not in BARE_INDEX and not any(_extends(column, other.column) for other in series)


def _extends(column: Column, other: Column) -> bool:
    if column.role != other.role or column is other:
        return False
    is_plain = not other.qualifier and bool(column.qualifier)
    return is_plain or set(terms(other.label)) < set(terms(column.label))


def _may_be_spread(own: Series, index: Series) -> bool:
    """An index's error or limit rises and falls with it, and always lies on one side of it."""
    ratios = (own.total / index.total).dropna()
    return bool(ratios.between(0.001, 1).all() or ratios.between(1, 10).all())


def correlation(one: pd.Series, other: pd.Series) -> float:
    """Of the logarithms; -2 if they share too few years to tell."""
    logs = np.log(pd.concat([one, other], axis=1).dropna().to_numpy().T)
    return float(np.corrcoef(logs)[0, 1]) if logs.shape[1] >= _LEAST_SHARED_YEARS and logs.std(axis=1).all() else -2


def _is_it(own: Series, others: list[Series]) -> InputError:
    column = own.column
    alike = [other.column for other in others if other.column.role == column.role]
    return InputError(
        f"{column.source}: is {column.header!r} an index of the stock's abundance? If it is, give "
        f"{naming(column.role or '', *alike, column)}. If not, give {naming('ignore', column)}."
    )


def _query_stocks_across(series: list[Series], catch: pd.DataFrame) -> None:
    """Columns of catch that each have an index are fleets only if those indices tell one story."""
    fleets = {key(name) for name in catch if not is_division(name)}
    paired = [own for own in series if key(fleet_of(own.column)) in fleets and not own.column.named]
    named = " ".join(naming(own.column.role or "", own.column) for own in series)
    for one, other in combinations(paired, 2):
        if (
            key(fleet_of(one.column)) != key(fleet_of(other.column))
            and -1 <= correlation(one.total, other.total) < SOME_AGREEMENT
        ):
            raise InputError(
                f"{one.column.source}: {headers([one.column, other.column])} each go with a catch, and do not agree, "
                "so they may be of different stocks. If so, name one stock's catch and index with --column. If they "
                f"are fleets on one stock, give {named}."
            )
