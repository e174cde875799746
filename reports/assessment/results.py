"""What an assessment of catch and effort found."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

import pandas as pd

from reports.results import Results, text_file

EQUILIBRIUM_CAUTION = (
    "These regressions take every year to be a steady state, so they overstate MSY for a falling stock. "
    "The scenario does not use them."
)
QUANTITIES = ("msy", "growth_rate", "carrying_capacity", "biomass", "bmsy", "fmsy", "b_bmsy", "f_fmsy")

Verdict = Literal["pass", "doubt", "fail"]


@dataclass(frozen=True)
class IndexFit:
    catchability: float
    sigma: float
    observations: int
    autocorrelation: float | None
    """Of the residuals, from each observation to the next."""
    p_values: dict[str, float] = field(default_factory=dict)
    """Of the one-step-ahead residuals' `bias`, `autocorrelation` and `normality`, in the state-space fit."""
    mase: float | None = None
    """Its hindcasts' mean absolute error, over that of repeating the last value."""


@dataclass(frozen=True)
class Interval:
    """A median, with the 5th and 95th percentiles."""

    median: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Estimates:
    """What a fit of either kind gives. Unless `identified`, its numbers are no ground for advice."""

    model: str
    identified: bool
    reasons: tuple[str, ...]
    """Why it is not identified."""
    msy: Interval
    growth_rate: Interval
    carrying_capacity: Interval
    biomass: Interval
    """At the start of the year after the data; so is `b_bmsy`."""
    bmsy: Interval
    fmsy: Interval
    b_bmsy: Interval
    f_fmsy: Interval
    """In the last year of the data."""
    chance_overfished: float
    chance_overfishing: float
    mohns_rho_biomass: float | None
    mohns_rho_f: float | None
    indices: dict[str, IndexFit]


@dataclass(frozen=True, kw_only=True)
class Posterior(Estimates):
    """The Bayesian state-space fit."""

    process_sd: Interval
    first_b_k: Interval
    priors: dict[str, Interval]
    ices_catch: float
    """For the year after the data: the 35th percentile of the catch under the ICES rule."""
    converged: bool
    effective_sample: int
    pareto_k: float | None


@dataclass(frozen=True)
class Check:
    name: str
    """sampler, data, residuals, retrospective, hindcast, intervals or priors."""
    verdict: Verdict
    text: str


@dataclass(frozen=True, kw_only=True)
class Dynamic:
    """The likelihood fit, with no process error. Unless `identified`, its numbers are no estimates."""

    model: str
    identified: bool
    reasons: tuple[str, ...]
    """Why it is not identified."""
    at_bound: tuple[str, ...]
    growth_rate: float
    carrying_capacity: float
    biomass: float
    """At the start of the year after the data; so is `b_bmsy`."""
    first_biomass: float
    start_biomass: str
    """What was assumed of the first biomass: `K`, a share of K, or `free`."""
    msy: float
    mcy: float
    bmsy: float
    fmsy: float
    b_bmsy: float
    f_fmsy: float
    """In the last year of the data."""
    nll: float
    aicc: float | None
    intervals: dict[str, tuple[float, float]]
    """The 5th and 95th percentiles of the bootstrap, by the name of the field."""
    chance_overfished: float
    chance_overfishing: float
    chance_barren: float
    """The share of draws whose MSY is under a tenth of the best fit's."""
    mohns_rho_biomass: float | None
    mohns_rho_f: float | None
    growth_rate_prior: tuple[float, float] | None
    indices: dict[str, IndexFit]

    @property
    def estimates(self) -> Estimates:
        """With the best fit in the place of each median."""
        intervals = {name: Interval(getattr(self, name), *self.intervals[name]) for name in QUANTITIES}
        values: dict[str, Any] = {own.name: getattr(self, own.name) for own in fields(Estimates)} | intervals
        return Estimates(**values)


@dataclass(frozen=True)
class Coefficient:
    term: str
    value: float
    error: float | None
    t: float | None
    p: float | None


@dataclass(frozen=True, kw_only=True)
class YieldRegression:
    """A regression and its yield curve. `msy` and `effort` are None if the curve has no peak."""

    model: str
    msy: float | None
    effort: float | None
    mey: float | None
    mey_effort: float | None
    coefficients: tuple[Coefficient, ...]
    observations: int
    r2: float | None
    f: float | None
    df_model: int
    df_residual: int
    durbin_watson: float | None
    aic: float | None
    bic: float | None


@dataclass(frozen=True, kw_only=True)
class Equilibrium(YieldRegression):
    """CPUE, or for Fox its logarithm, = a + b E. The stock behind it is known only given a growth rate."""

    a: float
    b: float
    growth_rate: float | None
    catchability: float | None
    carrying_capacity: float | None
    warning: str = EQUILIBRIUM_CAUTION


@dataclass(frozen=True, kw_only=True)
class EnvironmentModel(YieldRegression):
    """MSY and MEY are next season's. `aic`, `bic` and `r2` are all of the catch, so they compare between forms."""

    specification: str
    covariates: dict[str, float]
    """The values taken for next season."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Assessment(Results):
    kind = "assessment"

    name: str
    source: str
    first_year: int
    last_year: int
    mass_unit: str
    effort_unit: str
    standard_fleet: str | None
    seed: int
    posterior: Posterior | None = None
    """None if the likelihood method was asked for."""
    checklist: tuple[Check, ...] = ()
    dynamic: Dynamic | None
    """None for catches alone."""
    equilibrium: dict[str, Equilibrium | None]
    environment: tuple[EnvironmentModel, ...]
    """The best first."""
    fishing_powers: dict[str, float]
    """Each fleet's mean over its last three years."""
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    history: pd.DataFrame
    """year, catch, biomass, b_bmsy, f_fmsy, the two ratios' `_low` and `_high`, and standard effort."""
    indices: pd.DataFrame
    """index, year, observed, fitted, residual; and from the state-space fit, one_step_residual and hindcast."""
    draws: pd.DataFrame
    """growth_rate, carrying_capacity, biomass, catchability_factor."""
    models: pd.DataFrame | None
    """The likelihood fits: both curves, with the first biomass fixed and free."""
    retrospective: pd.DataFrame
    """last_year, year, biomass, b_bmsy, f_fmsy, msy."""
    fleets: pd.DataFrame
    """year, fleet, catch, effort, power."""
    densities: pd.DataFrame | None = None
    """quantity, value, prior, posterior: the densities of each quantity's logarithm."""
    sensitivity: pd.DataFrame | None = None
    """changed, to, msy, b_bmsy, ices_catch, log_bayes_factor: the answer under other priors and the other curve."""
    yield_curves: pd.DataFrame | None = None
    """model, effort, catch: the equilibrium curves."""
    environment_fits: pd.DataFrame | None = None
    """rank, year, catch, fitted."""
    unit_roots: pd.DataFrame | None = None
    scenario: str | None = text_file("scenario.yaml", default=None)

    @property
    def estimates(self) -> Estimates:
        """Of the fit that the finding and the scenario rest on."""
        if self.posterior is not None:
            return self.posterior
        assert self.dynamic is not None
        return self.dynamic.estimates
