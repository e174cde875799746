"""The public functions of the assessment."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from planner.assess import options
from planner.assess.assessment import Job, assess_stock
from planner.assess.beliefs import Range, read_beliefs
from planner.assess.equilibrium import MODELS
from planner.assess.estimation import estimate
from planner.assess.handover import Economics
from planner.assess.indices import check_timing
from planner.assess.options import Amount, ByFleet
from planner.assess.reading.files import Asked
from planner.assess.reading.stocks import read_stocks
from planner.assess.records import Records
from planner.assess.several import Outcome, gather
from planner.workers import Progress, executor, run_all
from reports.assessment.results import Assessment
from reports.assessments.results import Assessments
from scenarios.errors import InputError, Mistake

__all__ = ["assess", "estimate"]

Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame


def assess(
    table: Table | Sequence[Table],
    *,
    model: str = "schaefer",
    method: str = options.STATE_SPACE,
    start_biomass: Range | None = None,
    end_biomass: Range | None = None,
    r_prior: Range | None = None,
    k_prior: Range | None = None,
    process_prior: Range | None = None,
    index_timing: ByFleet | None = None,
    creep: Amount | None = None,
    price: ByFleet | None = None,
    cost: ByFleet | None = None,
    jobs: ByFleet | None = None,
    standard: str | None = None,
    effort: Sequence[str] = (),
    covariates: Sequence[str] = (),
    storms: str | None = None,
    break_year: int | None = None,
    draws: int = 1000,
    seed: int = 0,
    force: bool = False,
    name: str | None = None,
    unit: str | None = None,
    currency: str = "",
    columns: Mapping[str, str | Sequence[str]] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    stock: str | None = None,
    last_year: int | None = None,
    workers: int | Executor = 1,
    progress: Progress | None = None,
) -> Assessment | Assessments:
    """Fit a production model to a table of years, catches, and effort or indices; or to several, joined by year.

    The options are those of `harvest assess`. The result's `scenario` is None if the data do not identify MSY.
    For several stocks, the result maps each name to its assessment, and has their `stocks` table and joint `scenario`.
    Raises InputError if the tables or an option cannot be used.
    """
    model = options.choice("--model", model, MODELS)
    method = options.choice("--method", method, options.METHODS)
    believed = read_beliefs(model, method, r_prior, k_prior, process_prior, start_biomass, end_biomass)
    timing, rate_of_creep = options.timing(index_timing), options.creep(creep)
    draws, seed = (
        options.whole("--draws", draws, options.LEAST_DRAWS, options.MOST_DRAWS),
        options.whole("--seed", seed, 0),
    )
    break_year = None if break_year is None else options.whole("--break-year", break_year, 0)
    last_year = None if last_year is None else options.whole("--last-year", last_year, 0)
    given = [table] if isinstance(table, str | os.PathLike | pd.DataFrame) else table
    if not (sources := [own if isinstance(own, pd.DataFrame) else Path(own) for own in given]):
        raise InputError("Name at least one table.")
    covariates = [covariates] if isinstance(covariates, str) else covariates
    asked = Asked(
        columns=columns or {},
        effort=options.factors(effort),
        covariates=[options.covariate(text)[0] for text in covariates],
        storms=storms is not None or break_year is not None,
        stock=None if stock is None else str(stock),
        last_year=last_year,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
    )
    found = read_stocks(sources, asked)
    read = {own: records for own, records in found.records.items() if isinstance(records, Records)}
    fleets = list(dict.fromkeys(fleet for records in read.values() for fleet in records.fleets))
    title = options.stock_name(
        name or (stock and next(iter(found.records))) or (sources[0].stem if isinstance(sources[0], Path) else "")
    )
    is_one = len(found.records) == 1
    check_timing(timing, list(read.values()))
    if believed.carrying_capacity and not is_one:
        raise InputError("--k-prior is the size of one stock. Name that stock with --stock.")

    def job(own: str, records: Records) -> Job:
        costs, posts = (options.of_these(o, v, records.fleets, fleets) for o, v in (("--cost", cost), ("--jobs", jobs)))
        return Job(
            name=title if is_one else own,
            records=replace(records, mass_unit=unit or records.mass_unit),
            model=model,
            method=method,
            beliefs=believed,
            timing=timing,
            creep=rate_of_creep,
            economics=Economics.given(records.fleets, _price_of(own or title, price, found.names), costs, posts),
            standard=standard if is_one or options.has_fleet(records.fleets, standard, fleets) else None,
            covariates=covariates,
            storms=storms,
            break_year=break_year,
            draws=draws,
            seed=seed,
            force=force,
            currency=currency,
        )

    work = [job(own, records) for own, records in read.items()]
    if is_one and work:
        return assess_stock(work[0], progress)[0]
    outcomes: dict[str, Outcome] = {own: error for own, error in found.records.items() if isinstance(error, InputError)}
    with executor(workers) as pool:
        outcomes |= zip(read, run_all(pool, _attempt, work, "Stocks", progress), strict=True)
    outcomes = {own: outcomes[own] for own in found.records}
    _refuse_if_none_fitted(outcomes)
    one_price = price is not None and not isinstance(price, Mapping)
    return gather(title, work[0].records.source, outcomes, found.notes, one_price)


def _price_of(stock: str, price: ByFleet | None, stocks: Sequence[str]) -> Amount | None:
    own = options.of_these("--price", price, [stock], stocks or [stock])
    if not isinstance(own, Mapping):
        return own
    if not own:
        raise InputError(f"--price is not given for {stock}. Add --price {stock}=AMOUNT.")
    return next(iter(own.values()))


def _attempt(job: Job) -> Outcome:
    try:
        return assess_stock(job)
    except InputError as error:
        return error


def _refuse_if_none_fitted(outcomes: Mapping[str, Outcome]) -> None:
    errors = {stock: error for stock, error in outcomes.items() if isinstance(error, InputError)}
    if len(errors) < len(outcomes):
        return
    if len(set(map(str, errors.values()))) == 1:
        raise next(iter(errors.values()))
    raise InputError(Mistake(f"{stock}: {error}") for stock, error in errors.items())
