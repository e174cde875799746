"""The environmental part of an assessment: which specifications to fit, on what series, and what to say of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from planner.assess import options
from planner.assess.arrays import Array
from planner.assess.effort import StandardEffort, standardise
from planner.assess.environment import Covariate, EnvironmentFit, Specification, fit_environment
from planner.assess.records import Records
from planner.assess.stationarity import LEVEL, UnitRootTest, unit_root_tests
from reports.assessment.cautions import messages as cautions
from reports.numbers import listing
from scenarios.errors import InputError

STORM_SPECIFICATIONS = ("both", "effort", "covariate")
_SHORT_SERIES = 30


@dataclass(frozen=True)
class Environment:
    fits: Sequence[EnvironmentFit] = ()
    tests: Mapping[str, Sequence[UnitRootTest]] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()


def study_environment(
    records: Records,
    standard: StandardEffort | None,
    asked: Sequence[str],
    storms: str | None,
    break_year: int | None,
) -> Environment:
    if not asked and storms is None and break_year is None:
        return Environment()
    if standard is None:
        raise InputError(f"Covariates and breaks are tested on catch and effort, and {records.source} has no effort.")
    years = records.years.tolist()
    if break_year is not None and not years[0] + 3 <= break_year <= years[-1] - 2:
        raise InputError(
            f"--break-year is {break_year}, but needs three years on each side: {years[0] + 3} to {years[-1] - 2}."
        )
    covariates = _covariates(records, asked)
    specifications = list(_specifications(records, standard, covariates, storms))
    fits, warnings = fit_environment(years, records.total_catch, specifications)
    series = {"catch": records.total_catch, "effort": standard.effort, "CPUE": standard.cpue}
    for specification in specifications:
        series |= {c.name: np.array([c.values.get(year, np.nan) for year in years]) for c in specification.covariates}
    tests = {name: unit_root_tests(*_longest_run(values, years[0]), break_year) for name, values in series.items()}
    return Environment(fits, tests, [*warnings, *_warnings(fits, tests, len(years))], list(_notes(fits, years[-1] + 1)))


def _covariates(records: Records, asked: Sequence[str]) -> tuple[Covariate, ...]:
    covariates = {}
    for header, lag, alone in map(options.covariate, asked):
        found = records.covariates[header]
        covariates[found.name, lag] = Covariate(found.name, found.values, lag, alone, found.of_habitat)
    return tuple(covariates.values())


def _specifications(
    records: Records,
    standard: StandardEffort,
    covariates: tuple[Covariate, ...],
    storms: str | None,
) -> Iterator[Specification]:
    if records.effort_with_storms is None:
        if storms is not None:
            raise InputError("--storms needs effort made from a column of days, and a column of storm days.")
        yield Specification("the effort given", standard.effort, covariates)
        return
    storms = options.choice("--storms", storms or "both", STORM_SPECIFICATIONS)
    if storms != "covariate":
        yield Specification(
            "storm days taken off effort", standard.effort, tuple(c for c in covariates if c.of_habitat)
        )
    if storms != "effort":
        if all(covariate.of_habitat for covariate in covariates):
            assert records.storm_days is not None
            covariates = (*covariates, Covariate(records.storm_days.name, records.storm_days.values, of_habitat=False))
        effort = standardise(records, records.effort_with_storms, standard.standard).effort
        yield Specification("storm days as a covariate", effort, covariates)


def _longest_run(values: Array, first_year: int) -> tuple[Array, int]:
    """The longest stretch without a gap, and its first year."""
    gaps = np.concatenate([[-1], np.flatnonzero(np.isnan(values)), [len(values)]])
    longest = int(np.argmax(np.diff(gaps)))
    return values[gaps[longest] + 1 : gaps[longest + 1]], first_year + int(gaps[longest]) + 1


def _warnings(fits: Sequence[EnvironmentFit], tests: Mapping[str, Sequence[UnitRootTest]], years: int) -> Iterator[str]:
    drifting = [
        name
        for name, made in tests.items()
        if made and not any(test.stationary for test in made if test.test != "ADF, differences")
    ]
    if drifting:
        yield cautions.covariates_may_drift(drifting, years if years < _SHORT_SERIES else None)
    if fits and fits[0].regression.p[1] > LEVEL:
        yield cautions.covariate_model_unclear()


def _notes(fits: Sequence[EnvironmentFit], year: int) -> Iterator[str]:
    covariates = {covariate.term: covariate for fit in fits for covariate in fit.specification.covariates}
    if held := [term for term, covariate in covariates.items() if year - covariate.lag not in covariate.values]:
        yield (
            f"For {year}, the latest known value stands in for {listing(held)}. To use a forecast, add a row for that "
            "year with the covariates and no catch."
        )
