"""The state-space fit, laid out as the typed results of an assessment."""

import math
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from planner.assess import findings
from planner.assess.account import Account, FittedStock, Noise
from planner.assess.arrays import Array, Years
from planner.assess.observations import mohns_rho
from planner.assess.state_space import checklist, sensitivity
from planner.assess.state_space.fit import StateSpaceFit
from planner.assess.state_space.model import FIRST_TAU
from planner.assess.state_space.residuals import p_values
from planner.assess.state_space.retrospective import mase
from planner.assess.state_space.sampler import Sample
from planner.assess.state_space.weights import resample
from reports.assessment.results import IndexFit, Interval, Posterior

_RATIOS = ("b_bmsy", "f_fmsy")


def account(
    fit: StateSpaceFit, model: str, years: Years, unit: str, cpue: Array | None, draws: int, seed: int
) -> Account:
    """`cpue` is the catch per unit of the effort that the scenario will count in, if any is known."""
    sample, status, summary = fit.sample, fit.status, _posterior(fit, model)
    checks = checklist.checklist(fit, summary, unit)
    rate = summary.growth_rate.median
    capacity = status.msy / sample.model.curve.msy(rate, 1.0)
    bands = {name: sample.quantiles(getattr(sample, name)[: len(years)], findings.INTERVAL) for name in _RATIOS}
    indices = findings.indices(years[0], sample.model, sample.model.logs - sample.quantiles(sample.fitted_logs))
    return Account(
        stock=FittedStock(summary, rate, capacity, status.biomass, _noise(sample, summary)),
        may_advise=summary.identified,
        may_explore=summary.converged,
        warnings=list(checklist.warnings_on(fit, summary, checks, unit)),
        history=findings.history(years, sample.model.catch, status, bands),
        indices=indices.assign(one_step_residual=fit.one_step_residuals, hindcast=np.exp(fit.predicted)),
        retrospective=findings.retrospective(years, [status, *fit.peels.values()]),
        draws=_draws(sample, status.biomass, cpue, draws, np.random.default_rng([seed, 1])),
        checklist=tuple(checks),
        densities=sensitivity.densities(sample),
        sensitivity=_variants(fit),
    )


def _posterior(fit: StateSpaceFit, model: str) -> Posterior:
    sample, status, reasons = fit.sample, fit.status, checklist.reasons_not_identified(fit)

    def interval(values: Array) -> Interval:
        return Interval(*sample.quantiles(values, [0.5, *findings.INTERVAL]).tolist())

    size, pressure = sample.b_bmsy[-1], sample.f_fmsy[-1]
    priors = {name: prior for name, (prior, _) in sensitivity.with_priors(sample).items()}
    return Posterior(
        model=model,
        identified=not reasons,
        reasons=tuple(reasons),
        msy=interval(sample.msy),
        growth_rate=interval(sample.growth_rate),
        carrying_capacity=interval(sample.carrying_capacity),
        biomass=interval(sample.biomass[-1]),
        bmsy=interval(sample.model.curve.bmsy(sample.carrying_capacity)),
        fmsy=interval(sample.fmsy),
        b_bmsy=interval(size),
        f_fmsy=interval(pressure),
        chance_overfished=float((size < 1) @ sample.weights),
        chance_overfishing=float((pressure > 1) @ sample.weights),
        mohns_rho_biomass=mohns_rho(status.b_bmsy[:-1], {n: peel.b_bmsy[:-1] for n, peel in fit.peels.items()}),
        mohns_rho_f=mohns_rho(status.f_fmsy, {n: peel.f_fmsy for n, peel in fit.peels.items()}),
        indices={name: _index_fit(fit, number) for number, name in enumerate(sample.model.indices)},
        process_sd=interval(sample.process_sd),
        first_b_k=interval(np.exp(sample.log_depletion[0])),
        priors={name: Interval(prior.median, *prior.range) for name, prior in priors.items()},
        ices_catch=sample.ices_catch,
        converged=sample.has_converged,
        effective_sample=round(sample.effective_size),
        pareto_k=sample.pareto_k if math.isfinite(sample.pareto_k) else None,
    )


def _index_fit(fit: StateSpaceFit, number: int) -> IndexFit:
    sample, own = fit.sample, fit.sample.model.index_of == number
    residuals = fit.one_step_residuals[own][1:]
    catchability = math.exp(sample.median(sample.scales[number] - sample.parameters[1]))
    plain = findings.index_fit(catchability, math.exp(sample.median(sample.parameters[FIRST_TAU + number])), residuals)
    return replace(
        plain, observations=int(own.sum()), p_values=p_values(residuals), mase=mase(sample.model, fit.predicted, own)
    )


def _noise(sample: Sample, summary: Posterior) -> Noise:
    """A rule sees the stock through an index, so its error is that of q B for the best one. The draws hold q's."""
    seen = sample.log_depletion[-1] + (sample.scales if len(sample.scales) else np.zeros((1, 1)))
    variances = summary.process_sd.median**2, min(map(sample.variance, seen))
    return Noise(*(math.sqrt(math.expm1(min(variance, 1))) for variance in variances))


def _draws(sample: Sample, central: Array, cpue: Array | None, count: int, random: np.random.Generator) -> pd.DataFrame:
    """In order of MSY, so that even a few draws span it evenly."""
    order = np.argsort(sample.msy)
    kept = order[resample(sample.weights[order], count, random)]
    # With no effort, it is counted in per cent of the last year's, which takes that year's catch in every draw.
    years = [len(central) - 2] if cpue is None else np.flatnonzero(np.isfinite(cpue))
    factor = np.exp(np.log(central[years, None] / sample.biomass[years]).mean(axis=0))
    return findings.draws(
        *(own[kept] for own in (sample.growth_rate, sample.carrying_capacity, sample.biomass[-1], factor))
    )


def _variants(fit: StateSpaceFit) -> pd.DataFrame | None:
    rows = [asdict(each) | {"to": each.to if isinstance(each.to, str) else f"{each.to:.6g}"} for each in fit.variants]
    return pd.DataFrame(rows).astype({"log_bayes_factor": float}) if rows else None
