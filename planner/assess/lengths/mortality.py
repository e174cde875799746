"""Z with its intervals, what it becomes under other growth curves, and the verdict on exploitation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.assess.lengths import intervals
from planner.assess.lengths.bias import correction
from planner.assess.lengths.catch_curve import CatchCurve, NotEstimable, fit_catch_curve, midpoints
from planner.assess.lengths.growth import Curve
from planner.assess.lengths.life_history import PAULY_SPREAD, exploitation
from planner.assess.lengths.options import Options
from planner.assess.lengths.samples import pooled_counts, years_sampled
from reports.lengths.results import Correction, Mortality, Span, Verdict
from scenarios.lengths import Measurements

BOOTSTRAP_DRAWS, MONTE_CARLO_DRAWS = 3000, 1000
HEAVY = 0.5
ELEFAN_ERROR = 1.4  # The factor by which Z is out in simulations, even when the growth curve looks well determined.


@dataclass(frozen=True)
class MortalityFit:
    curve: CatchCurve
    summary: Mortality
    draws: pd.DataFrame


def fit_mortality(
    fish: Measurements,
    growth: Curve,
    rivals: Sequence[Curve],
    natural: Callable[[Curve], float] | None,
    options: Options,
) -> MortalityFit:
    """`natural` gives M for a growth curve, where M can be known."""
    counts = pooled_counts(fish, options.years)
    counted = options.measured is not None or not (counts % 1).any()
    if options.measured is not None:
        counts = counts * options.measured / counts.sum()
    curve = fit_catch_curve(fish.edges, counts, growth, options.length_range)
    rng = np.random.default_rng(options.seed)
    draws = {"bootstrap": intervals.bootstrap(curve, BOOTSTRAP_DRAWS, rng, counted=counted)}
    if counted:
        draws["monte carlo"] = intervals.monte_carlo(curve, MONTE_CARLO_DRAWS, rng)
    if not all(each.size for each in draws.values()):
        raise NotEstimable("the classes of the catch curve hold too few fish")
    scatter = intervals.year_class_spread(curve, counted=counted)
    bias = correction(curve, fish.edges, growth, scatter, draws["bootstrap"].size, rng, counted=counted)
    plain, corrected = (intervals.bias_corrected(draws["bootstrap"], curve.z, by) for by in (1.0, bias.draws))
    # The correction rests on a model, and the estimate does without it, so the interval takes in both.
    bootstrap = min(plain[0], corrected[0]), max(plain[1], corrected[1])
    others = []
    for rival in rivals:
        with suppress(NotEstimable):
            others.append((rival, fit_catch_curve(fish.edges, counts, rival, options.length_range).z))
    used = midpoints(fish.edges)[curve.used]
    summary = Mortality(
        intercept=curve.intercept,
        standard_error=curve.standard_error,
        r2=curve.r2,
        points=used.size,
        length_range=(float(used[0]), float(used[-1])),
        automatic=options.length_range is None,
        years=tuple(sorted(set(options.years)) or years_sampled(fish)),
        regression=curve.interval,
        bootstrap=bootstrap,
        monte_carlo=_span(np.quantile(draws["monte carlo"], [0.025, 0.975]).tolist()) if counted else None,
        year_class_sd=scatter,
        correction=Correction(z=curve.z * bias.factor, interval=corrected, without=plain, length_cv=bias.length_cv),
        z_across_growth=_span([z for _, z in others]),
        exploitation_across_growth=_span([_share(z, natural(rival)) for rival, z in others]) if natural else None,
        exploitation_interval=_span([_share(z, natural(growth)) for z in bootstrap]) if natural else None,
    )
    table = pd.concat([pd.DataFrame({"method": name, "z": z}) for name, z in draws.items()], ignore_index=True)
    table["corrected_z"] = pd.Series(draws["bootstrap"] * bias.draws)
    return MortalityFit(curve, summary, table)


def verdict(z: float, m: float, mortality: Mortality, *, m_given: bool, growth_in_doubt: bool) -> Verdict:
    """Firm only if E stays on one side of 0.5 across the errors of Z, of the growth curve and of Pauly's M."""
    if growth_in_doubt:
        return "undetermined"
    if z <= m:
        return "inconsistent"
    ends = [*(mortality.exploitation_interval or ()), *(mortality.exploitation_across_growth or ())]
    if mortality.z_across_growth:
        ends += [_share(z * ELEFAN_ERROR, m), _share(z / ELEFAN_ERROR, m)]
    if not m_given:
        ends += [_share(z, m * PAULY_SPREAD), _share(z, m / PAULY_SPREAD)]
    if exploitation(z, m) > HEAVY:
        return "heavy" if min(ends) > HEAVY else "appears heavy"
    return "not heavy" if max(ends) <= HEAVY else "appears not heavy"


def _share(z: float, m: float) -> float:
    """E for the end of a range: where Z falls to M or below, fishing accounts for nothing."""
    return exploitation(max(z, m), m)


def _span(values: Sequence[float]) -> Span | None:
    return (min(values), max(values)) if values else None
