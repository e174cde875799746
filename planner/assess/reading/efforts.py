"""Each fleet's effort: given, or the product of vessels, fishers and days, or the count of its trips."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from planner.assess.reading.catches import Removals, fleet_of, part_name
from planner.assess.reading.files import is_headed
from planner.assess.reading.indices import SOME_AGREEMENT, correlation
from planner.assess.reading.ledger import ONLY_FLEET, Ledger, Series, joined
from planner.assess.reading.remarks import Remarks, headers, naming
from planner.assess.reading.sums import find_sums
from planner.assess.vocabulary import ABOUT, NOT_CAUGHT, ROLES, says
from scenarios.errors import InputError
from scenarios.tables.headers import key
from scenarios.tables.table import Column, listed

_COUNTED_THINGS = next(role.weak_keys for role in ROLES if role.name == "effort")


@dataclass(frozen=True)
class Effort:
    values: pd.DataFrame  # years by fleets; storm days are taken off
    unit: str
    with_storms: pd.DataFrame | None = None
    units: dict[str, str] = field(default_factory=dict)  # by fleet, where the table gives each its own


def read_effort(ledgers: Sequence[Ledger], caught: Removals, factors: Sequence[str], said: Remarks) -> Effort | None:
    given = [
        (ledger, column)
        for ledger in ledgers
        for column in ledger.table.all("effort")
        if column.cells.filled().any() and (column.named or not _is_something_else(column))
    ]
    if given and not factors:
        for ledger, column in given:
            if key(column.label) in _COUNTED_THINGS:
                _query_if_the_surveys(column, ledger)
        return _given(given, caught, said)
    for ledger in ledgers:
        if columns := _factors(ledger, factors, is_last=ledger is ledgers[-1]):
            _refuse_unpaired(columns, caught, ledger.fleets.names)
            if len(columns) == 1 and not factors:
                _query_if_the_surveys(columns[0], ledger)
            return _product(ledger, columns, said)
    has_index = any(ledger.table.is_filled(role) for ledger in ledgers for role in ("cpue", "survey"))
    for ledger in ledgers if not has_index and not caught.is_wide else ():
        if ledger.trips is not None and "catch" in ledger.table:
            said.notes.append("Effort is the number of trips.")
            return Effort(ledger.efforts(np.ones(len(ledger.table))), "trips")
    return None


def _is_something_else(column: Column) -> bool:
    words = column.qualifier
    return says(f"{words} {column.unit}", ABOUT) or says(words, NOT_CAUGHT - {"area"} | {"survey"})


def _query_if_the_surveys(column: Column, ledger: Ledger) -> None:
    """Hauls or days that are given just when a survey is, and whose catch rate does not follow it."""
    surveys = [own for own in ledger.table.all("survey") if own.cells.filled().any()]
    if column.named or not surveys or ledger.added_over or "fleet" in ledger.table or "catch" not in ledger.table:
        return
    counts = pd.Series(ledger.numbers(column)).where(lambda values: values > 0)
    if (np.any([own.cells.filled() for own in surveys], axis=0) != counts.notna()).any():
        return
    rates, index = (
        pd.Series(ledger.numbers(own)).where(lambda values: values > 0) for own in (ledger.lead, surveys[0])
    )
    if counts.max() < 2000 and (np.log(counts).std() < 0.15 or correlation(rates / counts, index) < SOME_AGREEMENT):
        raise InputError(
            f"{column.source}: does {column.header!r} count the fishery's work, or the survey's? If the fishery's, "
            f"give {naming('effort', column)}. If the survey's, give {naming('ignore', column)}."
        )


def _given(given: list[tuple[Ledger, Column]], caught: Removals, said: Remarks) -> Effort:
    series = joined([Series(column, ledger.efforts(ledger.amounts(column))) for ledger, column in given])
    fleets = {key(name): name for name in caught.catch}
    own = [each for each in series if key(fleet_of(each.column)) in fleets] if len(fleets) > 1 else []
    if own and all(list(each.values) == [ONLY_FLEET] for each in own):
        said.use(*(each.column for each in own))
        said.notes.append(f"Effort is {headers(each.column for each in own)}.")
        values = pd.DataFrame({fleets[key(fleet_of(each.column))]: each.total for each in own})
        units = {fleets[key(each.column.qualifier)]: each.column.unit for each in own if each.column.qualifier}
        return Effort(values, _unit(own[0].column) if own[0].column.qualifier else "", units=units)
    wholes = [each for each in series if not fleet_of(each.column)]
    if len(series) > 2 and not wholes:
        sums = find_sums([part_name(each.column) for each in series], pd.concat([e.total for e in series], axis=1))
        wholes = [series[found.whole] for found in sums[-1:]]
    chosen = series if series[0].column.named else wholes or series
    columns = [each.column for each in chosen]
    if len(chosen) > 1 and not caught.is_wide:
        raise InputError(
            f"{columns[0].source}: the columns {headers(columns)} could each be effort. Choose one with "
            f"{naming('effort', columns[0])}."
        )
    _refuse_unpaired(columns, caught, list(chosen[0].values))
    said.use(*columns)
    said.notes.append(f"Effort is {headers(columns)}.")
    units = next(ledger for ledger, column in given if column is columns[0]).unit_by_fleet(columns[0])
    unit = _unit(columns[0]) or (next(iter(units.values())) if len(set(units.values())) == 1 else "")
    return Effort(_respelt(chosen[0].values, caught), unit, units=units)


def _respelt(values: pd.DataFrame, caught: Removals) -> pd.DataFrame:
    """With the fleets as the table of catches names them."""
    if len(caught.catch.columns) == len(values.columns) == 1:
        return values.set_axis(caught.catch.columns, axis=1)
    fleets = {key(name): name for name in caught.catch}
    return values.rename(columns=lambda name: name if name in caught.catch else fleets.get(key(name), name))


def _refuse_unpaired(columns: list[Column], caught: Removals, fleets: list[str]) -> None:
    ours = {key(name) for name in caught.catch}
    if not len(ours) == len(fleets) == 1 and not ours & set(map(key, fleets)):
        raise InputError(
            f"{columns[0].source}: effort in {headers(columns)} does not pair with the catch of "
            f"{listed(caught.catch)}. Choose with --column catch=HEADER and --column effort=HEADER, or name the "
            "fleets alike in both, as in catch_boats and effort_boats."
        )


def _unit(column: Column) -> str:
    """`Effort (hours)` gives its unit, and a column headed `hauls` is its own."""
    return column.unit or (column.label if key(column.label) in _COUNTED_THINGS else "")


def _factors(ledger: Ledger, names: Sequence[str], is_last: bool) -> list[Column]:
    table = ledger.table
    if names:
        has_all = all(name in table or any(is_headed(own, name) for own in table.columns) for name in names)
        return [table.get(name) or table.headed(name) for name in names] if has_all or is_last else []
    days = table.get("days")
    periods = 1 if ledger.months is None else len(np.unique(ledger.months))
    most = 366 if ledger.are_trips or periods == 1 else 31 if periods > 4 else 92
    if days is not None and np.nanmax(ledger.numbers(days), initial=0) > most:
        return [days]  # already summed over the vessels
    return [own for role in ("vessels", "fishers", "days") for own in table.all(role) if own.cells.filled().any()]


def _product(ledger: Ledger, columns: list[Column], said: Remarks) -> Effort:
    said.use(*columns)
    product = np.prod([ledger.amounts(column) for column in columns], axis=0)
    unit = " × ".join(column.label for column in columns)
    days, storms = next((c for c in columns if c.role == "days"), None), ledger.table.get("storm_days")
    if days is None or storms is None or not storms.cells.filled().any():
        said.notes.append(f"Effort is {unit}.")
        return Effort(ledger.efforts(product), unit.lower())
    said.use(storms)
    season, lost = ledger.amounts(days), ledger.amounts(storms)
    storms.refuse(lost > season, f"is more than {days.header!r}. Correct it.")
    periods = [ledger.year_codes] if ledger.months is None else [ledger.year_codes, ledger.months]
    once = pd.Series(lost).groupby(periods).transform("max").to_numpy()  # given once a year, for every fleet
    lost = np.where(np.isnan(lost), once, lost)
    said.notes.append(f"Effort is {unit}, with {storms.label} taken off {days.label}.")
    fished = product * (1 - np.divide(lost, season, out=np.zeros_like(lost), where=season > 0)).clip(0)
    return Effort(ledger.efforts(fished), unit.lower(), ledger.efforts(product))
