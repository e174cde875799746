"""From one stock's records to its fit, and to a scenario if the data can bear one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd

from planner.assess import findings
from planner.assess.arrays import Array
from planner.assess.bootstrap import LEAST_POINTS, Draws, bootstrap, retrospective
from planner.assess.covariates import Environment, study_environment
from planner.assess.dynamic import Fit, Prior, Problem
from planner.assess.effort import StandardEffort, standardise
from planner.assess.equilibrium import MODELS, fit_equilibrium
from planner.assess.handover import Economics, draft_scenario
from planner.assess.judgement import warnings_on
from planner.assess.records import Records
from planner.assess.scenario import Draft, write_scenario
from planner.assess.search import fit
from planner.fishery.growth import curve
from planner.workers import Progress
from reports.assessment.results import Assessment, Dynamic, Equilibrium
from reports.numbers import count, listing
from scenarios.errors import InputError
from scenarios.tables.table import listed

OWN_INDEX = "catch per unit effort"


@dataclass(frozen=True, kw_only=True)
class Job:
    """One stock's records, with the options, checked."""

    name: str
    records: Records
    model: str
    first_depletion: float | None
    prior: Prior | None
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
    name, records, model, economics = job.name, job.records, job.model, job.economics
    first, prior = job.first_depletion, job.prior
    standardised = _standard_effort(records, job.standard)
    indices, dropped = _indices(records, standardised)
    environment = study_environment(records, standardised, job.covariates, job.storms, job.break_year)

    fits = _fit_all(records, indices, first, prior)
    best = fits.get((model, findings.start_name(first)))
    if best is None:
        raise InputError(
            f"No stock that starts at {findings.start_name(first)} could have borne these catches. "
            "Try --start-biomass free."
        )
    drawn, peels = bootstrap(best, job.draws, job.seed, progress), retrospective(best)
    dynamic = findings.dynamic(model, best, drawn, peels)
    warnings = [*warnings_on(best, dynamic, fits), *records.warnings, *dropped, *environment.warnings]

    draft, scale = None, 1.0
    is_possible = not dynamic.at_bound and best.highest_harvest_rate <= 1
    if dynamic.identified or job.force or (prior is not None and is_possible):
        draft, doubts = draft_scenario(name, job.currency, records, standardised, best, dynamic, economics, environment)
        warnings += doubts
        draft = replace(draft, caveats=[f"From the assessment: {text}" for text in warnings])
        scale = draft.first_capacity / draft.capacity

    cost_over_price = economics.cost_over_price(records, standardised)
    nominal = _nominal_effort(records, standardised, indices)
    equilibrium, curves = _equilibria(records.total_catch, nominal, dynamic, fits, cost_over_price)
    next_year = int(records.years[-1]) + 1
    powers = zip(records.fleets, standardised.recent_power.tolist(), strict=True) if standardised else ()
    results = Assessment(
        name=name,
        source=records.source,
        first_year=int(records.years[0]),
        last_year=next_year - 1,
        mass_unit=records.mass_unit,
        effort_unit=records.effort_unit if standardised else "catch ÷ index",
        standard_fleet=standardised.standard if standardised and len(records.fleets) > 1 else None,
        seed=job.seed,
        dynamic=dynamic,
        equilibrium=equilibrium,
        environment=tuple(findings.environment_model(each, next_year, cost_over_price) for each in environment.fits),
        fishing_powers=dict(compress(powers, records.has_effort)),
        warnings=tuple(warnings),
        notes=tuple(_notes(records, indices, standardised, dynamic, environment)),
        history=findings.history(records, best, drawn, nominal),
        indices=findings.indices(records, best),
        draws=_draws_table(drawn, best, standardised is not None, scale),
        models=findings.models(fits),
        retrospective=findings.retrospective(records, best, peels),
        fleets=findings.fleets(records, standardised),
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


def _indices(records: Records, standard: StandardEffort | None) -> tuple[dict[str, Array], list[str]]:
    """The indices that are long enough to fit. A column of CPUE is taken as it is, in place of catch over effort."""
    lengths = {name: int(np.isfinite(values).sum()) for name, values in records.indices.items()}
    indices = dict(records.indices)
    if standard is not None and not any(lengths[name] >= LEAST_POINTS for name in records.catch_rates):
        span = max(map(len, [standard.cpue, *indices.values()]))
        indices[OWN_INDEX] = np.append(standard.cpue, [np.nan] * (span - len(standard.cpue)))
        lengths[OWN_INDEX] = int(np.isfinite(standard.cpue).sum())
    if not indices:
        raise InputError(
            f"{records.source} has catches but no effort or index of abundance, and catches alone do not show how a "
            "stock is doing. Add a column headed effort or cpue, or name one with --column effort=HEADER or "
            "--column cpue=HEADER. With only a survey biomass, use harvest estimate."
        )
    short = [name for name in indices if lengths[name] < LEAST_POINTS]
    if len(short) == len(indices):
        raise InputError(
            f"{records.source} has only {count(max(lengths.values()), 'year')} with effort or an index, and a fit "
            f"needs at least {LEAST_POINTS}. With a survey biomass and natural mortality, use harvest estimate."
        )
    warnings = [f"Left out {listing(short)}: an index needs at least {LEAST_POINTS} years."] if short else []
    return {name: values for name, values in indices.items() if name not in short}, warnings


def _fit_all(
    records: Records, indices: Mapping[str, Array], first: float | None, prior: Prior | None
) -> dict[tuple[str, str], Fit]:
    """Both curves, each with the first biomass fixed and free."""
    fits = {
        (model, findings.start_name(start)): fit(Problem(curve(model), records.total_catch, indices, start, prior))
        for model in MODELS
        for start in (first or 1.0, None)
    }
    return {key: each for key, each in fits.items() if each is not None}


def _nominal_effort(records: Records, standard: StandardEffort | None, indices: Mapping[str, Array]) -> Array | None:
    """Standard effort, or else what a single index implies."""
    if standard is not None:
        return standard.effort
    return records.total_catch / next(iter(indices.values()))[: len(records.years)] if len(indices) == 1 else None


def _equilibria(
    catch: Array,
    effort: Array | None,
    dynamic: Dynamic,
    fits: Mapping[tuple[str, str], Fit],
    cost_over_price: float | None,
) -> tuple[dict[str, Equilibrium | None], pd.DataFrame | None]:
    found: dict[str, Equilibrium | None] = dict.fromkeys(MODELS)
    if effort is None:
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


def _draws_table(draws: Draws, best: Fit, has_effort: bool, scale: float) -> pd.DataFrame:
    """`scale` is the first year's K over the usual. Effort in per cent takes last year's catch in every draw."""
    return pd.DataFrame(
        {
            "growth_rate": draws.growth_rate,
            "carrying_capacity": draws.capacity * scale,
            "biomass": draws.biomass,
            "catchability_factor": draws.catchability_factor if has_effort else best.biomass[-2] / draws.last_biomass,
        }
    )


def _notes(
    records: Records,
    indices: Mapping[str, Array],
    standard: StandardEffort | None,
    dynamic: Dynamic,
    environment: Environment,
) -> list[str]:
    spans = {name: records.years[0] + np.flatnonzero(np.isfinite(values)) for name, values in indices.items()}
    fitted = listed((f"{name} ({years[0]}-{years[-1]})" for name, years in spans.items()), len(spans))
    notes = [
        *records.notes,
        f"Abundance is fitted to {fitted}.",
        *(standard.notes if standard else ()),
        *environment.notes,
    ]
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
