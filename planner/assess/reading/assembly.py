"""One stock's records, put together from its rows in each table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.assess.arrays import Array
from planner.assess.reading.catches import removals, without_total_fleets
from planner.assess.reading.efforts import Effort, read_effort
from planner.assess.reading.files import Asked, is_headed
from planner.assess.reading.indices import Indices, read_indices
from planner.assess.reading.last_year import MINOR_SHARE, whole_years
from planner.assess.reading.ledger import MAX_FLEETS, ONLY_FLEET, Ledger
from planner.assess.reading.remarks import Remarks, headers, naming
from planner.assess.records import Measured, Records
from planner.assess.vocabulary import EXTRA_REMOVALS, says
from reports.assessment.cautions import messages as cautions
from scenarios.errors import InputError
from scenarios.tables.table import Column, listed

MAX_YEARS = 500
SUSPECT_JUMP = 100


def assemble(ledgers: Sequence[Ledger], asked: Asked, said: Remarks) -> Records:
    source = listed(ledger.table.name for ledger in ledgers)
    caught = removals(ledgers, said)
    given = read_effort(ledgers, caught, asked.effort, said)
    caught = without_total_fleets(caught, given.values if given else None, said)
    landed = caught.catch.dropna(axis=1, how="all")
    if landed.empty:
        raise InputError(f"{source}: the column {caught.columns[0].header!r} is empty.")
    if len(landed.columns) > MAX_FLEETS:
        raise InputError(f"{source} has {len(landed.columns):,} fleets; the limit is {MAX_FLEETS}. Group them.")
    found = read_indices(ledgers, landed, given.values if given else None, said)
    if given is None and found.by_fleet is not None:
        given = Effort(landed / found.by_fleet.values, "")
        said.use(found.by_fleet.column)
        said.notes.append(f"Each fleet's effort is its catch over its catch rate, {found.by_fleet.column.header!r}.")
    first, last, is_cut = whole_years(source, ledgers, landed, asked.last_year, said)
    years, fleets = _span(source, ledgers, landed, first, last), list(landed)

    def laid_out(frame: pd.DataFrame) -> Array:
        return frame.reindex(index=years, columns=fleets).to_numpy(dtype=float, copy=True).T

    effort = laid_out(given.values) if given else None
    if given and len(
        idle := given.values.index[(given.values > 0).any(axis=1)].difference(landed.dropna(how="all").index)
    ):
        said.warnings.append(cautions.effort_without_catch(idle, first, last))
    catch = _without_blanks(source, fleets, years, laid_out(landed), effort, said)
    indices = _indices(found, years, is_cut, said)
    for name, values in {"catch": catch.sum(axis=0), **indices}.items():
        _warn_of_jumps(name, values, first, said)
    if effort is not None:
        _warn_of_jumps("effort", np.nansum(effort, axis=0), first, said)
    order = np.argsort(-catch.sum(axis=1), kind="stable")
    if fleets != [ONLY_FLEET]:
        said.notes.append(f"The fleets are: {listed((fleets[index] for index in order), 30)}.")
    covariates = {header: _covariate(ledgers, header, said) for header in asked.covariates}
    storms = [(own, column) for own in ledgers for column in own.table.all("storm_days")]
    has_storms = given is not None and given.with_storms is not None and bool(asked.covariates or asked.storms)
    storm_days = _measured(*storms[0], said) if has_storms else None
    if unused := said.unused(column for ledger in ledgers for column in ledger.table.columns):
        said.notes.append(f"Columns not used: {headers(unused)}.")
    extra = [
        own for own in unused if says(own.header, EXTRA_REMOVALS) and not own.is_words and own.cells.filled().any()
    ]
    if extra and not caught.columns[0].named:
        said.warnings.append(
            cautions.removals_left_out([own.header for own in extra], naming("catch", *caught.columns, *extra))
        )
    return Records(
        source=source,
        years=years,
        fleets=tuple(fleets[index] for index in order),
        catch=catch[order],
        discards=None if caught.discards is None else np.nan_to_num(laid_out(caught.discards))[order],
        effort=None if effort is None else effort[order],
        effort_with_storms=None if given is None or given.with_storms is None else laid_out(given.with_storms)[order],
        indices=indices,
        errors={
            name: cv.reindex(first + np.arange(len(indices[name]))).to_numpy(dtype=float)
            for name, cv in found.errors.items()
            if name in indices
        },
        catch_rates=tuple(name for name in found.catch_rates if name in indices),
        covariates=covariates,
        storm_days=storm_days,
        mass_unit=caught.unit,
        effort_unit=given.unit if given else "",
        effort_units=given.units if given else {},
        warnings=tuple(dict.fromkeys(said.warnings)),
        notes=tuple(dict.fromkeys(said.notes)),
    )


def _span(source: str, ledgers: Sequence[Ledger], catch: pd.DataFrame, first: int, last: int) -> NDArray[np.int64]:
    years = np.arange(first, last + 1)
    with_catch = [ledger for ledger in ledgers if "catch" in ledger.table]
    if len(absent := np.setdiff1d(years, np.concatenate([ledger.years for ledger in with_catch]))):
        raise InputError(
            f"{source} runs from {first} to {last} but has no row for {listed(absent)}. "
            "The model needs every year's catch: add it (0 for a closure), or correct a mistyped year."
        )
    if len(years) > MAX_YEARS:
        raise InputError(f"{source} spans {len(years):,} years; the limit is {MAX_YEARS}.")
    if len(unknown := np.setdiff1d(years, catch.dropna(how="all").index)):
        ledger = next(ledger for ledger in with_catch if len(ledger.rows_in(unknown)))
        rows = ledger.rows_in(unknown)
        raise InputError(
            f"{ledger.table.name}, row{'s' * (len(rows) > 1)} {listed(rows)}: no catch is given for {listed(unknown)}. "
            "The model needs every year's catch: give your best estimate, or 0 if the fishery was closed."
        )
    return years


def _indices(found: Indices, years: NDArray[np.int64], is_cut: bool, said: Remarks) -> dict[str, Array]:
    """The catches tell the biomass at the start of the year after them, so an index of that year is fitted too."""
    following = years[-1] + 1
    seen = {year for values in found.of_stock.values() for year in values.index}
    if before := sorted(year for year in seen if year < years[0]):
        said.warnings.append(cautions.index_before_catches(before, years[0]))
    if not is_cut and (after := sorted(year for year in seen if year > following)):
        said.warnings.append(cautions.index_after_catches(after, following))
    if following in seen and not is_cut:
        said.notes.append(f"The index in {following} is fitted too, though that year has no catch yet.")
        years = np.append(years, following)
    laid = {name: values.reindex(years).to_numpy(dtype=float) for name, values in found.of_stock.items()}
    return {name: values for name, values in laid.items() if np.isfinite(values).any()}


def _covariate(ledgers: Sequence[Ledger], header: str, said: Remarks) -> Measured:
    ledger = next((own for own in ledgers if any(is_headed(c, header) for c in own.table.columns)), ledgers[0])
    found = _measured(ledger, ledger.table.headed(header), said)
    if not found.values:
        raise InputError(f"{ledger.table.name}: the column {header!r} is empty.")
    return found


def _measured(ledger: Ledger, column: Column, said: Remarks) -> Measured:
    """A column that has one value a year, such as rainfall, with the years before and after the catches."""
    said.use(column)
    values = pd.Series(ledger.numbers(column)).dropna()
    by_year = values.groupby(ledger.row_years[values.index].astype(int))
    if len(others := values.index[values != by_year.transform("first")]):
        if not ledger.added_over:
            raise InputError(
                f"{column.place(others[0])}: {ledger.row_years[others[0]]:.0f} has another value in an earlier row. "
                "Give one a year."
            )
        said.notes.append(f"A year's {column.header!r} is the mean of its rows.")
    return Measured(
        column.label, (by_year.mean() if len(others) else by_year.first()).to_dict(), column.role != "storm_days"
    )


def _without_blanks(
    source: str, fleets: list[str], years: NDArray[np.int64], catch: Array, effort: Array | None, said: Remarks
) -> Array:
    blank = np.isnan(catch)
    if not np.nansum(catch) > 0:
        raise InputError(f"{source}: every catch is zero, so nothing can be learnt of the stock's size.")
    known = np.nan_to_num(catch)
    doubtful = []
    for fleet in np.flatnonzero(blank.any(axis=1)):
        for index in np.flatnonzero(blank[fleet]):
            likely = _likely_catch(catch[fleet], None if effort is None else effort[fleet], int(index))
            if likely > MINOR_SHARE * (known[:, index].sum() + likely):
                raise InputError(
                    f"{source}: no catch is given for {fleets[fleet]} in {years[index]}, though its other years "
                    f"suggest about {likely:,.0f}. Give your best estimate, or 0 if it caught nothing."
                )
            doubtful += [(fleets[fleet], years[index])] * bool(likely > 0)
    if doubtful:
        said.warnings.append(cautions.blanks_taken_as_zero(doubtful, MINOR_SHARE))
    return known


def _likely_catch(catch: Array, effort: Array | None, index: int) -> float:
    """What a fleet probably landed in a year with no record: by its effort, or else by the years on either side."""
    if effort is not None and not np.isnan(effort[index]):
        both = ~np.isnan(catch) & (effort > 0)
        return float(effort[index] * np.median(catch[both] / effort[both])) if both.any() else 0.0
    before, after = (side[~np.isnan(side)] for side in (catch[:index], catch[index:]))
    return float(min(before[-1], after[0])) if len(before) and len(after) else 0.0


def _warn_of_jumps(name: str, values: Array, first_year: int, said: Remarks) -> None:
    years, values = first_year + np.flatnonzero(values > 0), values[values > 0]
    ratios = np.maximum(values[1:] / values[:-1], values[:-1] / values[1:])
    # A young fishery's first few tonnes come and go, and do not matter.
    sizeable = np.maximum(values[1:], values[:-1]) >= 0.05 * values.max(initial=0)
    if len(jumps := np.flatnonzero((ratios >= SUSPECT_JUMP) & sizeable)):
        steps = [(values[i], years[i], values[i + 1], years[i + 1]) for i in jumps]
        said.warnings.append(cautions.series_jumps(name, ratios[jumps].max(), steps))
