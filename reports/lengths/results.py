"""What `planner.lengths` returns. Lengths are in `unit`, weights in `weight_unit`, rates per year."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from reports.results import Results, text_file

Span = tuple[float, float]
Verdict = Literal["heavy", "appears heavy", "appears not heavy", "not heavy", "inconsistent", "undetermined"]


@dataclass(frozen=True, kw_only=True)
class WeightFit:
    """W = a L^b. `p_isometric` is the p-value of b = 3."""

    fish: int
    a: float
    b: float
    b_error: float
    p_isometric: float
    r2: float
    residual_sd: float


@dataclass(frozen=True, kw_only=True)
class SlopeTest:
    """Sequential sums of squares of ln W, and the test that all groups have one b."""

    ss_length: float
    ss_group: float
    ss_interaction: float
    ss_residual: float
    f: float
    p: float


@dataclass(frozen=True, kw_only=True)
class SexTest:
    """Kolmogorov-Smirnov: `d` is the widest gap between the sexes' cumulative length distributions."""

    females: int
    males: int
    female_mean: float
    male_mean: float
    d: float
    p: float


@dataclass(frozen=True, kw_only=True)
class PowellWetherall:
    linf: float
    z_over_k: float


@dataclass(frozen=True, kw_only=True)
class WindowFit:
    """The best curve when the moving average spans `window` classes."""

    window: int
    linf: float
    k: float
    phi_prime: float
    """From Linf in the table's unit; that of `Lengths` is from Linf in cm."""
    score: float
    agrees: bool


@dataclass(frozen=True, kw_only=True)
class Elefan:
    """The rest of the growth curve, its score Rn = 10^(esp/asp)/10, and how firmly the samples fix it."""

    t_anchor: float
    c: float
    ts: float
    window: int
    score: float
    esp: float
    asp: float
    near_score: float
    """Curves that score at least this are rivals of the best."""
    linf_range: Span
    k_range: Span
    """Of the best curve and its rivals."""
    windows: tuple[WindowFit, ...]
    doubts: tuple[str, ...]
    """Why growth is poorly determined; empty if it is not."""


@dataclass(frozen=True, kw_only=True)
class Correction:
    """Z, corrected for the spread of length at age and for small fish that the gear misses."""

    z: float
    interval: Span
    without: Span
    """The bootstrap's interval without the correction."""
    length_cv: float
    """The spread, as estimated."""


@dataclass(frozen=True, kw_only=True)
class Mortality:
    """The catch curve, and 95% intervals on Z."""

    intercept: float
    standard_error: float
    r2: float
    points: int
    length_range: Span
    automatic: bool
    years: tuple[int, ...]
    regression: Span
    bootstrap: Span
    """The interval to quote. It spans the bootstrap's intervals with and without the `correction`."""
    monte_carlo: Span | None
    year_class_sd: float
    z_across_growth: Span | None
    exploitation_across_growth: Span | None
    """The lowest and highest under the rival growth curves."""
    exploitation_interval: Span | None
    """From the bootstrap on Z, with M taken as exact."""
    correction: Correction | None = None
    """None in folders that were written without one."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Lengths(Results):
    """Growth and mortality from measured fish. A value is None when its step did not run: `skipped` says why."""

    kind = "lengths"

    name: str
    source: str
    unit: str
    """Empty when it is neither stated nor likely to be cm."""
    weight_unit: str
    fish: float
    seed: int
    given: tuple[str, ...]
    """Which of linf, k and m the user supplied."""
    temperature: float | None

    linf: float | None = None
    k: float | None = None
    t0: float | None = None
    phi_prime: float | None = None
    longevity: float | None = None
    winf: float | None = None
    m: float | None = None
    z: float | None = None
    f: float | None = None
    exploitation: float | None = None
    verdict: Verdict | None = None
    l50: float | None = None
    l75: float | None = None
    a: float | None = None
    b: float | None = None
    form_factor: float | None = None

    powell_wetherall: PowellWetherall | None = None
    elefan: Elefan | None = None
    mortality: Mortality | None = None
    sexes: SexTest | None = None
    slope_tests: dict[str, SlopeTest]
    skipped: dict[str, str]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    classes: pd.DataFrame
    """lower, upper, count; and female, male where sexes are known."""
    frequencies: pd.DataFrame | None = None
    """sample, time, lower, upper, count, restructured."""
    growth_curves: pd.DataFrame | None = None
    """cohort, time, length."""
    score_surface: pd.DataFrame | None = None
    """linf, k, score: the best over the other parameters."""
    catch_curve: pd.DataFrame | None = None
    """length, count, relative_age, log_rate, used, fitted, selected, selection."""
    z_draws: pd.DataFrame | None = None
    """method, z, and for the bootstrap corrected_z."""
    length_weight: pd.DataFrame | None = None
    """by, group, method, shortest, longest, and the fields of WeightFit."""
    weighed_fish: pd.DataFrame | None = None
    """length, weight, sex: a sample of the fish, to draw."""
    life_history: str | None = text_file("life-history.yaml", otherwise="life-history.new.yaml", default=None)
    """An evaluation file for `harvest evaluate`, with what the user must still supply marked."""

    @property
    def poorly_determined(self) -> bool:
        return bool(self.elefan and self.elefan.doubts)
