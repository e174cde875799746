"""The steps from measured fish to a verdict, in order. Each runs if the data allow it, or records why not."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from planner.assess.lengths import life_history, tables
from planner.assess.lengths.catch_curve import CatchCurve, NotEstimable, fit_ogive, powell_wetherall
from planner.assess.lengths.cautions import cautions
from planner.assess.lengths.evaluation_file import evaluation_file
from planner.assess.lengths.growth import Curve, phi_prime
from planner.assess.lengths.growth_fit import fit_growth
from planner.assess.lengths.length_weight import analyse_weights
from planner.assess.lengths.mortality import fit_mortality, verdict
from planner.assess.lengths.options import Options
from planner.assess.lengths.samples import by_date, pooled_counts
from planner.assess.lengths.units import Units, check_linf, units_of
from planner.assess.lengths.weight import compare_sexes
from planner.workers import Progress
from reports.lengths.results import Lengths, PowellWetherall, Span
from scenarios.errors import InputError
from scenarios.lengths import Measurements

MOST_SEXED = 5_000_000
NO_GROWTH = "Linf and K are not known; give --linf and --k"
NO_WEIGHTS = "there is no length-weight curve"
NO_UNIT = "the unit of length is not known; give --unit"


@dataclass
class Findings:
    """The fields of the results, as the steps fill them in."""

    values: dict[str, Any] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, **values: Any) -> None:
        self.values.update(values)

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        try:
            yield
        except NotEstimable as reason:
            self.skipped[name] = str(reason)

    def need(self, name: str, reason: str) -> Any:
        if self.values.get(name) is None:
            raise NotEstimable(reason)
        return self.values[name]


def analyse(fish: Measurements, options: Options, name: str, progress: Progress | None = None) -> Lengths:
    if options.linf is not None:
        check_linf(fish, options.linf, "--linf")
    if options.linf_range is not None:
        check_linf(fish, min(max(fish.largest, options.linf_range[0]), options.linf_range[1]), "--linf-range")
    units = units_of(fish)
    found = Findings({"slope_tests": {}}, {}, [*fish.warnings, *units.warnings], list(fish.notes))
    _weights(found, fish, units, options)
    _sexes(found, fish)
    growth, rivals = _growth(found, fish, options, progress)
    natural = _life_history(found, growth, units, options)
    catch = _mortality(found, fish, growth, rivals, natural, options)
    gear = _selection(found, fish, growth, catch)
    results = Lengths(
        name=name,
        source=fish.name,
        unit=units.length,
        weight_unit=units.weight,
        fish=float(fish.count.sum()),
        seed=options.seed,
        given=tuple(key for key in ("linf", "k", "m") if getattr(options, key) is not None),
        temperature=options.temperature,
        skipped=found.skipped,
        warnings=(),
        notes=tuple(found.notes),
        classes=tables.classes(fish),
        **found.values,
    )
    warnings = (*cautions(results, fish, options.measured), *found.warnings)
    return replace(results, warnings=warnings, life_history=evaluation_file(results, gear))


def _weights(found: Findings, fish: Measurements, units: Units, options: Options) -> None:
    with found.step("length-weight"):
        weights = analyse_weights(fish, options.splits, np.random.default_rng(options.seed))
        found.add(a=weights.overall.a, b=weights.overall.b, slope_tests=weights.slope_tests)
        found.add(length_weight=weights.fits, weighed_fish=weights.drawn)
        found.warnings += weights.warnings
    with found.step("form factor"):
        a, b = (found.need(name, NO_WEIGHTS) for name in "ab")
        if units.centimetres is None or units.grams is None:
            raise NotEstimable("the units are not known; give --unit and --weight-unit")
        if not 1 <= b <= 5:
            raise NotEstimable(f"b is {b:.2f}, which no body has")
        found.add(form_factor=life_history.form_factor(a * units.grams / units.centimetres**b, b))
        if fish.weight_unit is None:
            found.warnings.append("No unit of weight is stated, so g is assumed. State it with --weight-unit.")


def _sexes(found: Findings, fish: Measurements) -> None:
    with found.step("test between sexes"):
        if fish.sex is None:
            raise NotEstimable("the table gives no sexes")
        if (fish.count % 1).any() or fish.count.sum() > max(MOST_SEXED, fish.count.size):
            raise NotEstimable("the counts are shares or raised totals, not fish that were measured")
        by_sex = [fish.length.repeat(fish.count.astype(int) * fish.sex.marks(sex)) for sex in ("female", "male")]
        found.add(sexes=compare_sexes(*by_sex))


def _growth(
    found: Findings, fish: Measurements, options: Options, progress: Progress | None
) -> tuple[Curve | None, tuple[Curve, ...]]:
    """The growth curve, found or given, and its rivals."""
    samples = by_date(fish, options.pool)
    found.warnings += [f"The sample of {date} has no fish, and is skipped." for date in samples.empty]
    if samples.pooled != "date":
        found.notes.append(f"Fish are pooled into samples by {samples.pooled}, each at its mean date.")
    guess = fit = None
    with found.step("Powell-Wetherall"):
        guess, z_over_k = powell_wetherall(fish.edges, pooled_counts(fish, options.years))
        found.add(powell_wetherall=PowellWetherall(linf=guess, z_over_k=z_over_k))
    with found.step("ELEFAN"):
        fit = fit_growth(samples, fish.edges, fish.largest, options, guess, progress)
    found.add(frequencies=tables.frequencies(samples, fish.edges, fit), linf=options.linf, k=options.k)
    if fit is None:
        return (Curve(options.linf, options.k) if options.linf and options.k else None), ()
    found.add(linf=fit.curve.linf, k=fit.curve.k, elefan=fit.summary, score_surface=tables.score_surface(fit))
    found.add(growth_curves=tables.growth_curves(fit.curve, samples.times))
    return fit.curve, fit.rivals


def _life_history(
    found: Findings, growth: Curve | None, units: Units, options: Options
) -> Callable[[Curve], float] | None:
    """Returns the rule that gives M for a growth curve, if there is one."""
    centimetres, temperature, m = units.centimetres, options.temperature, options.m
    found.add(m=m)
    with found.step("longevity"):
        found.add(longevity=life_history.longevity(found.need("k", NO_GROWTH)))
    with found.step("t0 and phi'"):
        if growth is None or centimetres is None:
            raise NotEstimable(NO_UNIT if growth else NO_GROWTH)
        linf = growth.linf * centimetres
        found.add(t0=life_history.age_at_zero_length(linf, growth.k), phi_prime=float(phi_prime(linf, growth.k)))
    with found.step("Winf"):
        a, b = (found.need(name, NO_WEIGHTS) for name in "ab")
        found.add(winf=life_history.asymptotic_weight(a, b, found.need("linf", NO_GROWTH)))
    if m is not None:
        return lambda _: m
    with found.step("M"):
        if growth is None or centimetres is None:
            raise NotEstimable(NO_UNIT if growth else NO_GROWTH)
        if temperature is None:
            raise NotEstimable("Pauly's formula needs the mean water temperature; give --temperature, or --m")

        def pauly(curve: Curve) -> float:
            return life_history.natural_mortality(curve.linf * centimetres, curve.k, temperature)

        found.add(m=pauly(growth))
        return pauly
    return None


def _mortality(
    found: Findings,
    fish: Measurements,
    growth: Curve | None,
    rivals: tuple[Curve, ...],
    natural: Callable[[Curve], float] | None,
    options: Options,
) -> CatchCurve | None:
    fit = None
    with found.step("Z"):
        if growth is None:
            raise NotEstimable(NO_GROWTH)
        fit = fit_mortality(fish, growth, rivals, natural, options)
        found.add(z=fit.curve.z, mortality=fit.summary, z_draws=fit.draws)
        if fit.summary.monte_carlo is None:
            found.skipped["Monte Carlo interval"] = "the counts are not whole fish; give their number with --measured"
    if growth is not None and fit is None and options.length_range is not None:
        low, high = options.length_range
        raise InputError(f"--range {low:g} {high:g} gives no Z: {found.skipped['Z']}.")
    with found.step("F and E"):
        z, m = (found.need(name, "they need both Z and M") for name in "zm")
        in_doubt = "elefan" in found.values and bool(found.values["elefan"].doubts)
        found.add(f=z - m, exploitation=life_history.exploitation(z, m))
        summary = found.values["mortality"]
        found.add(verdict=verdict(z, m, summary, m_given=options.m is not None, growth_in_doubt=in_doubt))
    return fit.curve if fit else None


def _selection(found: Findings, fish: Measurements, growth: Curve | None, catch: CatchCurve | None) -> Span | None:
    """Returns the lengths at which 5% and 95% of the fish are caught, if the ogive has them."""
    ogive = gear = None
    with found.step("selection ogive"):
        if growth is None or catch is None:
            raise NotEstimable("there is no catch curve")
        ogive = fit_ogive(catch)
        found.add(l50=ogive.length(0.5, growth), l75=ogive.length(0.75, growth))
        if (first := ogive.length(0.05, growth)) > 0:
            gear = first, ogive.length(0.95, growth)
    found.add(catch_curve=tables.catch_curve(catch, fish.edges, ogive) if catch else None)
    return gear
