"""The state-space fit, with the refits that check it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from planner.assess.account import Status
from planner.assess.arrays import Array
from planner.assess.equilibrium import MODELS
from planner.assess.priors import FIRST_DEPLETION, Prior
from planner.assess.state_space.model import Model
from planner.assess.state_space.residuals import one_step_residuals
from planner.assess.state_space.retrospective import hindcast, status
from planner.assess.state_space.sampler import NoSampleError, Sample, sample_near, sample_posterior
from planner.assess.state_space.sensitivity import with_priors_moved
from planner.fishery.growth import curve
from planner.workers import Progress
from scenarios.errors import InputError

FISHED_START = Prior(0.5, FIRST_DEPLETION.spread)
_LEAST_PROPOSED = 8000  # more than most fits need, which steadies the tails


@dataclass(frozen=True)
class Variant:
    """The answer under another assumption."""

    changed: str  # a quantity with a prior, `curve` or `start`
    to: float | str  # the prior's median, or the curve's name
    msy: float
    b_bmsy: float
    ices_catch: float
    log_bayes_factor: float | None = None  # in its favour, if it was fitted afresh


@dataclass(frozen=True)
class StateSpaceFit:
    sample: Sample
    predicted: Array  # (observations,): the hindcast of ln index; NaN where none is made
    peels: dict[int, Status] = field(default_factory=dict)  # by the number of years left out
    variants: list[Variant] = field(default_factory=list)

    @cached_property
    def status(self) -> Status:
        return status(self.sample)

    @cached_property
    def one_step_residuals(self) -> Array:
        return one_step_residuals(self.sample)


def fit_state_space(model: Model, seed: int, progress: Progress | None = None) -> StateSpaceFit:
    """A refit that does not converge is left out, and so are all of them if the fit itself does not."""
    random = np.random.default_rng(seed)
    try:
        sample = sample_posterior(model, random, _LEAST_PROPOSED)
    except NoSampleError:
        raise InputError(
            "No stock that the priors allow could have borne these catches. Widen --k-prior, --r-prior or "
            "--start-biomass, and check that --k-prior is in the unit of the catch."
        ) from None
    fit = StateSpaceFit(sample, np.full(len(model.logs), np.nan))
    if not sample.has_converged:
        return fit
    fit.variants.extend(_variant(*each) for each in with_priors_moved(sample))
    others: list[tuple[int | tuple[str, float | str], Model]] = [*model.peels().items(), *_alternatives(model).items()]
    for done, (name, other) in enumerate(others):
        if progress:
            progress("Checking the fit", done, len(others))
        with suppress(NoSampleError):
            if not (refit := sample_near(other, sample, random)).has_converged:
                continue
            if isinstance(name, tuple):
                fit.variants.append(_variant(name[0], name[1], refit, refit.log_evidence - sample.log_evidence))
            else:
                fit.peels[name] = status(refit)
                for number, value in hindcast(model, refit, random).items():
                    fit.predicted[number] = value
    if progress:
        progress("Checking the fit", len(others), len(others))
    return fit


def _alternatives(model: Model) -> dict[tuple[str, float | str], Model]:
    """The other curve, with the same prior on FMSY; and, unless told otherwise, a stock fished from the start."""
    found: dict[tuple[str, float | str], Model] = {}
    for name in MODELS:
        if (other := curve(name)) != model.curve:
            rate = model.priors.growth_rate
            rate = replace(rate, median=rate.median * model.curve.fmsy(1.0) / other.fmsy(1.0))
            found["curve", name] = replace(model, curve=other, priors=replace(model.priors, growth_rate=rate))
    if model.priors.first_depletion == FIRST_DEPLETION:
        found["start", FISHED_START.median] = replace(model, priors=replace(model.priors, first_depletion=FISHED_START))
    return found


def _variant(changed: str, to: float | str, sample: Sample, log_bayes_factor: float | None = None) -> Variant:
    medians = sample.median(sample.msy), sample.median(sample.b_bmsy[-1])
    return Variant(changed, to, *medians, sample.ices_catch, log_bayes_factor)
