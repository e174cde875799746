"""From one stock's records to its fit, and to a scenario if the data can bear one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import pandas as pd

from planner.assess import findings
from planner.assess.account import Account
from planner.assess.arrays import Array
from planner.assess.covariates import study_environment
from planner.assess.effort import StandardEffort, standardise
from planner.assess.equilibrium import MODELS, fit_equilibrium
from planner.assess.handover import Economics, draft_scenario
from planner.assess.indices import Indices, choose_indices, without_creep
from planner.assess.likelihood import findings as likelihood
from planner.assess.likelihood.bootstrap import bootstrap, retrospective
from planner.assess.likelihood.dynamic import Fit, Problem
from planner.assess.likelihood.search import fit
from planner.assess.options import LIKELIHOOD
from planner.assess.priors import Beliefs, Priors
from planner.assess.records import Records
from planner.assess.scenario import Draft, write_scenario
from planner.assess.state_space import findings as state_space
from planner.assess.state_space.fit import fit_state_space
from planner.assess.state_space.model import Model
from planner.fishery.growth import curve
from planner.workers import Progress
from reports.assessment.results import Assessment, Dynamic, Equilibrium, Posterior
from reports.plan.caveats import from_the_assessment
from scenarios.errors import InputError

Fits = dict[tuple[str, str], Fit]  # by curve and first biomass


@dataclass(frozen=True, kw_only=True)
class Job:
    """One stock's records, with the options, checked."""

    name: str
    records: Records
    model: str
    method: str
    beliefs: Beliefs
    timing: Mapping[str, float]
    creep: float
    economics: Economics
    standard: str | None
    covariates: Sequence[str]
    storms: str | None
    break_year: int | None
    draws: int
    seed: int
    force: bool
    currency: str


def assess_stock(job: Job, progress: Progress | None = None) -> tuple[Assessment, Draft | None]:
    """The results, and the draft of their scenario."""
    name, economics = job.name, job.economics
    records = without_creep(job.records, job.creep)
    standardised = _standard_effort(records, job.standard)
    indices = choose_indices(records, standardised, job.timing, may_be_none=job.beliefs.last_depletion is not None)
    environment = study_environment(records, standardised, job.covariates, job.storms, job.break_year)

    fits, dynamic, account = (
        _by_likelihood(job, indices, standardised, progress) if indices.values else ({}, None, None)
    )
    if account is None or job.method != LIKELIHOOD:
        account = _by_state_space(job, indices, standardised, progress)
    estimates = account.stock.estimates
    warnings = [*account.warnings, *records.warnings, *indices.warnings, *environment.warnings]

    draft, draws = None, account.draws
    if account.may_advise or (job.force and account.may_explore):
        draft, doubts = draft_scenario(
            name, job.currency, records, standardised, account.stock, economics, environment, job.creep
        )
        warnings += doubts
        draft = replace(draft, caveats=[from_the_assessment(text) for text in warnings])
        draws = draws.assign(carrying_capacity=draws["carrying_capacity"] * (draft.first_capacity / draft.capacity))

    cost_over_price = economics.cost_over_price(records, standardised)
    nominal = _nominal_effort(records, standardised, indices.values)
    equilibrium, curves = _equilibria(records.total_catch, nominal, dynamic, fits, cost_over_price)
    next_year = int(records.years[-1]) + 1
    powers = zip(records.fleets, standardised.recent_power.tolist(), strict=True) if standardised else ()
    notes = [*records.notes, *indices.notes, *(standardised.notes if standardised else ()), *environment.notes]
    results = Assessment(
        name=name,
        source=records.source,
        first_year=int(records.years[0]),
        last_year=next_year - 1,
        mass_unit=records.mass_unit,
        effort_unit=records.effort_unit if standardised else "catch ÷ index",
        standard_fleet=standardised.standard if standardised and len(records.fleets) > 1 else None,
        seed=job.seed,
        posterior=estimates if isinstance(estimates, Posterior) else None,
        checklist=account.checklist,
        dynamic=dynamic,
        equilibrium=equilibrium,
        environment=tuple(findings.environment_model(each, next_year, cost_over_price) for each in environment.fits),
        fishing_powers=dict(compress(powers, records.has_effort)),
        warnings=tuple(warnings),
        notes=(*notes, *(_assumed(records, dynamic) if dynamic and job.method == LIKELIHOOD else ())),
        history=account.history if nominal is None else account.history.assign(effort=nominal),
        indices=account.indices,
        draws=draws,
        models=likelihood.models(fits) if fits else None,
        retrospective=account.retrospective,
        densities=account.densities,
        sensitivity=account.sensitivity,
        fleets=findings.fleets(job.records, standardised),
        yield_curves=curves,
        environment_fits=findings.environment_fits(environment.fits),
        unit_roots=findings.unit_roots(environment.tests),
        scenario=None if draft is None else write_scenario(draft),
    )
    return results, draft


def _standard_effort(records: Records, fleet: str | None) -> StandardEffort | None:
    if records.effort is not None and ((records.effort > 0) & (records.catch > 0)).any():
        return standardise(records, records.effort, fleet)
    if fleet is not None:
        raise InputError(f"--standard compares the fleets' effort, and {records.source} has none.")
    return None


def _by_state_space(job: Job, indices: Indices, standard: StandardEffort | None, progress: Progress | None) -> Account:
    records, catch = job.records, job.records.total_catch
    priors = Priors.of(job.beliefs, catch.max())
    model = Model(curve(job.model), catch, indices.values, priors, records.errors, timing=indices.timing)
    fitted, cpue = fit_state_space(model, job.seed, progress), standard.cpue if standard else None
    return state_space.account(fitted, job.model, records.years, records.mass_unit, cpue, job.draws, job.seed)


def _by_likelihood(
    job: Job, indices: Indices, standard: StandardEffort | None, progress: Progress | None
) -> tuple[Fits, Dynamic, Account]:
    """Both curves are fitted, each with the first biomass fixed and free."""
    first, catch = job.beliefs.fixed_start, job.records.total_catch
    problems = {
        (model, likelihood.start_name(start)): Problem(
            curve(model), catch, indices.values, start, job.beliefs.growth_rate, timing=indices.timing
        )
        for model in MODELS
        for start in (first or 1.0, None)
    }
    fits = {key: each for key, problem in problems.items() if (each := fit(problem))}
    best = fits.get((job.model, likelihood.start_name(first)))
    if best is None:
        raise InputError(
            f"No stock that starts at {likelihood.start_name(first)} could have borne these catches. "
            "Try --start-biomass free."
        )
    drawn, peels = bootstrap(best, job.draws, job.seed, progress), retrospective(best)
    dynamic = likelihood.dynamic(job.model, best, drawn, peels)
    return fits, dynamic, likelihood.account(best, dynamic, drawn, peels, fits, job.records.years, standard is not None)


def _nominal_effort(records: Records, standard: StandardEffort | None, indices: Mapping[str, Array]) -> Array | None:
    """Standard effort, or else what a single index implies."""
    if standard is not None:
        return standard.effort
    return records.total_catch / next(iter(indices.values()))[: len(records.years)] if len(indices) == 1 else None


def _equilibria(
    catch: Array, effort: Array | None, dynamic: Dynamic | None, fits: Fits, cost_over_price: float | None
) -> tuple[dict[str, Equilibrium | None], pd.DataFrame | None]:
    found: dict[str, Equilibrium | None] = dict.fromkeys(MODELS)
    if effort is None or dynamic is None:
        return found, None
    curves = []
    for model in MODELS:
        if regression := fit_equilibrium(model, catch, effort):
            same = fits.get((model, dynamic.start_biomass))
            rate = same.growth_rate if same and dynamic.identified and not same.at_bound else None
            if same and same.problem.prior and model == dynamic.model:
                rate = same.problem.prior.median
            found[model] = findings.equilibrium(*regression, rate, cost_over_price)
            curves.append(regression[0])
    return found, findings.yield_curves(curves, effort)


def _assumed(records: Records, dynamic: Dynamic) -> list[str]:
    """By the likelihood fit. The state-space fit has a table of its priors."""
    notes = ["The likelihood fit does not use the indices' stated errors."] if records.errors else []
    if dynamic.start_biomass != "free":
        state = "unfished" if dynamic.start_biomass == "K" else f"at {dynamic.start_biomass}"
        notes.append(f"The stock is assumed to have been {state} at the start of {records.years[0]}.")
    if dynamic.growth_rate_prior:
        low, high = dynamic.growth_rate_prior
        notes.append(
            f"The growth rate is believed beforehand to lie between {low:.3g} and {high:.3g}, and the fit leans on "
            "that."
        )
    return notes
