"""Whether a state-space fit may be advised on: ICES's conditions for accepting one, and a few more."""

import math
from collections.abc import Iterator

import numpy as np

from planner.assess.priors import Prior
from planner.assess.state_space.fit import StateSpaceFit
from planner.assess.state_space.retrospective import mase
from planner.assess.state_space.sampler import MOST_PARETO_K, Sample
from planner.assess.state_space.sensitivity import spread_from_data
from planner.assess.tolerances import MOHNS_RHO, MOST_DEPLETION, SHORT_LIVED_MOHNS_RHO, WIDEST_INTERVAL
from reports.assessment import messages
from reports.assessment.results import Check, Posterior, Verdict

_ICES_INTERVAL = (0.025, 0.975)
_WIDTHS_FROM_DATA = (4, 8)  # of the 90% interval on MSY that the data alone leave
_LOOSE_INTERVAL = 5
_LEVEL, _DAMNING_LEVEL = 0.05, 0.01
_POOR_MASE = 2
_MOVES = (0.2, 0.5)  # of the advised catch
_LEAST_BASE = 0.25  # of MSY: a move in a smaller catch is measured against this
_STRONG_EVIDENCE = math.log(10)


def reasons_not_identified(fit: StateSpaceFit) -> list[str]:
    sample, status = fit.sample, fit.status
    if not sample.has_converged:
        return [_sampler(sample).text]
    reasons = [data.text] if (data := _data(sample)).verdict == "fail" else []
    if (rate := float((sample.model.catch / status.biomass[:-1]).max())) > 1:
        reasons.append(messages.catch_exceeds_stock(rate))
    if (depletion := status.b_bmsy[-1] * sample.model.curve.msy_depletion) > MOST_DEPLETION:
        reasons.append(messages.stock_exceeds_capacity(depletion))
    return reasons


def checklist(fit: StateSpaceFit, posterior: Posterior, unit: str) -> list[Check]:
    sample = fit.sample
    if not sample.has_converged:
        return [_sampler(sample)]
    of_indices = [_residuals(posterior), _retrospective(fit, posterior), _hindcast(fit)] if sample.model.indices else []
    return [_sampler(sample), _data(sample), *of_indices, _width(sample), _priors(fit, posterior, unit)]


def _verdict(value: float, passes: float, fails: float) -> Verdict:
    return "pass" if value <= passes else "doubt" if value <= fails else "fail"


def _sampler(sample: Sample) -> Check:
    size, shape = round(sample.effective_size), min(sample.pareto_k, 99)
    if sample.has_converged:
        return Check("sampler", "pass", messages.sampler_converged(size, shape))
    return Check("sampler", "fail", messages.sampler_not_converged(size, sample.wanted, shape, MOST_PARETO_K))


def _data(sample: Sample) -> Check:
    if not sample.model.indices and (belief := sample.model.priors.last_depletion):
        return Check("data", "doubt", messages.catches_alone(*belief.range))
    low, high = Prior(1, min(spread_from_data(sample), 10)).range
    if (width := high / low) > _WIDTHS_FROM_DATA[1]:
        return Check("data", "fail", messages.answer_is_the_prior(_WIDTHS_FROM_DATA[1]))
    if width > _WIDTHS_FROM_DATA[0]:
        return Check("data", "doubt", messages.data_say_little(width))
    return Check("data", "pass", messages.data_say_enough(width))


def _residuals(posterior: Posterior) -> Check:
    """With many indices some test will fail by chance, so `fail` takes Bonferroni's correction."""
    tests = [(p, test, name) for name, index in posterior.indices.items() for test, p in index.p_values.items()]
    failed = [(p, test, name) for p, test, name in tests if p < _LEVEL]
    if not failed:
        return Check("residuals", "pass", messages.residuals_random())
    p, test, name = min(failed)
    verdict: Verdict = "fail" if p * len(tests) < _DAMNING_LEVEL else "doubt"
    return Check("residuals", verdict, messages.residuals_patterned(test, name, p, len(failed), len(tests)))


def _retrospective(fit: StateSpaceFit, posterior: Posterior) -> Check:
    sample, size, pressure = fit.sample, posterior.mohns_rho_biomass, posterior.mohns_rho_f
    if size is None:
        return Check("retrospective", "doubt", messages.no_retrospective())
    sizes, pressures = (sample.quantiles(values, _ICES_INTERVAL) for values in (sample.b_bmsy, sample.f_fmsy))
    outside = sum(
        not (
            sizes[0, -2 - dropped] <= peel.b_bmsy[-2] <= sizes[1, -2 - dropped]
            and pressures[0, -1 - dropped] <= peel.f_fmsy[-1] <= pressures[1, -1 - dropped]
        )
        for dropped, peel in fit.peels.items()
    )
    usual, tolerable = (
        all(low <= rho <= high for rho in (size, pressure or 0)) for low, high in (MOHNS_RHO, SHORT_LIVED_MOHNS_RHO)
    )
    verdict: Verdict = "pass" if usual and not outside else "doubt" if tolerable else "fail"
    text = messages.retrospective(len(fit.peels), size, pressure or 0, usual, outside, *MOHNS_RHO)
    return Check("retrospective", verdict, text)


def _hindcast(fit: StateSpaceFit) -> Check:
    made = np.isfinite(fit.predicted)
    if (score := mase(fit.sample.model, fit.predicted, made)) is None:
        return Check("hindcast", "doubt", messages.no_hindcast())
    return Check("hindcast", _verdict(score, 1, _POOR_MASE), messages.hindcast(score, int(made.sum())))


def _width(sample: Sample) -> Check:
    """F/FMSY is as well known without a catch as with one, so its width is that of FMSY x B."""
    ends = (sample.quantiles(own, _ICES_INTERVAL) for own in (sample.b_bmsy[-1], sample.fmsy * sample.biomass[-2]))
    size, pressure = (float(high / low) for low, high in ends)
    verdict = _verdict(max(size, pressure), _LOOSE_INTERVAL, WIDEST_INTERVAL)
    return Check("intervals", verdict, messages.interval_widths(size, pressure, WIDEST_INTERVAL))


def _move(catch: float, posterior: Posterior) -> float:
    return abs(catch - posterior.ices_catch) / max(posterior.ices_catch, _LEAST_BASE * posterior.msy.median)


def _priors(fit: StateSpaceFit, posterior: Posterior, unit: str) -> Check:
    moved = [each for each in fit.variants if each.log_bayes_factor is None]
    catches = [posterior.ices_catch, *(each.ices_catch for each in moved)]
    most = max(moved, key=lambda each: _move(each.ices_catch, posterior))
    text = messages.priors_move_advice(posterior.ices_catch, min(catches), max(catches), unit, most.changed)
    return Check("priors", _verdict(_move(most.ices_catch, posterior), *_MOVES), text)


def warnings_on(fit: StateSpaceFit, posterior: Posterior, checks: list[Check], unit: str) -> Iterator[str]:
    """What a reader of the advice should know, even one who skips the checklist."""
    yield from posterior.reasons
    if not posterior.identified:
        return
    grave = [own for own in checks if own.verdict == "fail" or (own.name, own.verdict) == ("data", "doubt")]
    yield from (check.text for check in grave)
    catch, msy = fit.sample.model.catch, posterior.msy.median
    if msy > catch.max():
        yield messages.msy_is_extrapolated(msy, float(catch.max()), unit)
    yield from _on_alternatives(fit, posterior, unit)
    for name in ("growth_rate", "first_b_k", "process_sd"):
        median, prior = getattr(posterior, name).median, posterior.priors[name]
        if median > prior.high or (name == "growth_rate" and median < prior.low):
            yield messages.prior_conflicts(name, median, prior.low, prior.high)


def _on_alternatives(fit: StateSpaceFit, posterior: Posterior, unit: str) -> Iterator[str]:
    """One is worth a warning if it fits better, or as well and with a far other catch. A lower one matters more."""
    # A fishery that began with trifling catches had not yet halved its stock.
    began_small = fit.sample.model.catch[:3].mean() < _LEAST_BASE * posterior.msy.median
    for each in fit.variants:
        if each.log_bayes_factor is None or each.log_bayes_factor < -_STRONG_EVIDENCE:
            continue
        is_better = each.log_bayes_factor > _STRONG_EVIDENCE
        differs = _move(each.ices_catch, posterior) > _MOVES[each.ices_catch > posterior.ices_catch]
        facts = is_better, each.b_bmsy, each.ices_catch, posterior.ices_catch, unit
        if each.changed == "curve" and (is_better or differs):
            yield messages.other_curve(str(each.to), *facts)
        elif each.changed == "start" and (is_better or (differs and not began_small)):
            yield messages.fished_start(*facts)
