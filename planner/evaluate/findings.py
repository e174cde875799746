"""From the tallies of all replicates to the results that a user reads."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from planner.evaluate.chunks import Outcome, Study
from planner.evaluate.control_rule import cautions
from planner.evaluate.tally import Tally
from planner.fishery.model import Array
from reports import numbers
from reports.evaluation.results import EvaluationResults, Performance
from scenarios.evaluation import AgeEvaluation
from scenarios.procedures import REFERENCES
from scenarios.yaml_text import dump

PERCENTILES = (5, 20, 50, 80, 95)
TRAJECTORIES = 10
KOBE_POINTS = 300
NOTABLE = 0.05
FEW_REPLICATES = 100
SHORTEST_LIFE = 3
SHORT_PROJECTION = 20


def findings(study: Study, outcome: Outcome) -> EvaluationResults:
    e, tallies = study.evaluation, outcome.procedures
    years = np.arange(e.years) + study.start_year
    past_years = np.arange(-len(outcome.history.paths["b_bmsy"]), 0) + study.start_year
    procedures = {name: _performance(study, name, tally) for name, tally in tallies.items()}
    return EvaluationResults(
        name=e.name,
        operating_model="production" if study.fitted else "age-structured",
        mass_unit=study.fitted.mass_unit if study.fitted else None,
        start_year=study.start_year,
        years=e.years,
        replicates=e.replicates,
        seed=e.seed,
        percentile_replicates=outcome.history.paths["b_bmsy"].shape[1],
        redrawn=outcome.history.counts["redrawn"],
        catch_cv=e.observation.catch_cv,
        index_cv=e.observation.index_cv,
        thresholds=e.thresholds,
        default_thresholds="thresholds" not in e.model_fields_set,
        procedures=procedures,
        warnings=[*_model_warnings(study, outcome), *_failure_warnings(procedures, tallies)],
        metrics=_by_procedure({name: _metrics(tally) for name, tally in tallies.items()}),
        percentiles=_by_procedure({name: _percentiles(tally.paths, years) for name, tally in tallies.items()}),
        history=_percentiles(outcome.history.paths, past_years),
        kobe=_by_procedure({name: _kobe(tally, years, e.replicates) for name, tally in tallies.items()}),
        trajectories=_by_procedure({name: _trajectories(tally.paths, years) for name, tally in tallies.items()}),
        last_year=_by_procedure({name: _last_year(tally.paths) for name, tally in tallies.items()}),
        evaluation=_as_yaml(study),
    )


def _performance(study: Study, name: str, tally: Tally) -> Performance:
    e, procedure = study.evaluation, study.evaluation.procedures.get(name)
    means = {metric: moments.mean for metric, moments in tally.metrics.items()}
    errors = {metric: moments.standard_error for metric, moments in tally.metrics.items()}
    missed = [metric for metric, least in e.thresholds.items() if means[metric] < least - 1e-12]
    return Performance(
        **means,  # type: ignore[arg-type]
        standard_error=errors,
        worst_year_risk=float(tally.states["under_half_bmsy"].max()) / e.replicates,
        meets_thresholds=not missed,
        missed=missed,
        too_close=[m for m, least in e.thresholds.items() if abs(means[m] - least) < 2 * (errors[m] or 0)],
        updates=e.replicates * math.ceil(e.years / study.interval(name)),
        failures=tally.counts["failures"],
        rule=procedure.label if procedure else None,
        description=procedure.description if procedure else "A procedure supplied from Python.",
        interval=study.interval(name),
        reference=procedure is not None and procedure.family in REFERENCES,
    )


def _by_procedure(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["procedure"]).reset_index(level="procedure").reset_index(drop=True)


def _metrics(tally: Tally) -> pd.DataFrame:
    rows = [(name, moments.mean, moments.standard_error) for name, moments in tally.metrics.items()]
    return pd.DataFrame(rows, columns=["metric", "value", "standard_error"]).astype({"standard_error": float})


def _percentiles(paths: Mapping[str, Array], years: np.ndarray) -> pd.DataFrame:
    def table(quantity: str) -> pd.DataFrame:
        levels = zip(PERCENTILES, np.percentile(paths[quantity], PERCENTILES, axis=1), strict=True)
        return pd.DataFrame({"quantity": quantity, "year": years} | {f"p{p}": values for p, values in levels})

    return pd.concat(map(table, paths), ignore_index=True)


def _kobe(tally: Tally, years: np.ndarray, replicates: int) -> pd.DataFrame:
    return pd.DataFrame({"year": years} | {name: counts / replicates for name, counts in tally.states.items()})


def _trajectories(paths: Mapping[str, Array], years: np.ndarray) -> pd.DataFrame:
    count = min(TRAJECTORIES, paths["catch"].shape[1])
    labels = {"replicate": np.repeat(np.arange(count) + 1, len(years)), "year": np.tile(years, count)}
    return pd.DataFrame(labels | {name: path[:, :count].T.ravel() for name, path in paths.items()})


def _last_year(paths: Mapping[str, Array]) -> pd.DataFrame:
    points = {name: paths[name][-1, :KOBE_POINTS] for name in ("b_bmsy", "f_fmsy")}
    return pd.DataFrame({"replicate": np.arange(len(points["b_bmsy"])) + 1} | points)


def _as_yaml(study: Study) -> str:
    note = "# Procedures supplied from Python are not in this file.\n" if study.own else ""
    return note + dump({"name": study.evaluation.name} | study.evaluation.model_dump(exclude_none=True))


def _model_warnings(study: Study, outcome: Outcome) -> Iterator[str]:
    e, counts = study.evaluation, outcome.history.counts
    yield from study.warnings
    if study.fitted:
        yield from study.fitted.warnings
    for name, procedure in e.procedures.items():
        if not isinstance(procedure.rule, str):
            yield from cautions(name, procedure.rule, study.fitted.fishery if study.fitted else None)
    if isinstance(e, AgeEvaluation):
        yield from _life_warnings(e)
    if missed := counts["missed_depletion"]:
        yield f"{numbers.count(missed, 'replicate')} never reached the depletion drawn, and start as near as they got."
    if (share := counts["redrawn"] / e.replicates) > NOTABLE:
        yield (
            f"{numbers.percent(share)} of replicates were drawn again because no fishing could bring them to their "
            "depletion, so the futures cover only a part of the stated ranges of depletion and steepness."
        )
    if (share := counts["fmsy_above_cap"] / e.replicates) > NOTABLE:
        yield (
            f"In {numbers.percent(share)} of replicates FMSY is above max_fishing_mortality, so overfishing is nearly "
            "impossible there and every procedure looks safe. Raise it, unless the fleet truly cannot fish harder."
        )
    if (share := counts["fmsy_at_limit"] / e.replicates) > NOTABLE:
        yield (
            f"In {numbers.percent(share)} of replicates the lasting catch is still rising at F = 3, which then stands "
            "in for FMSY. Check the selectivity and steepness: as stated, the stock can hardly be overfished."
        )
    if e.years < SHORT_PROJECTION:
        yield (
            f"With only {e.years} years, STY and LTY share years, and the reference yield includes fishing the stock "
            f"down. Project at least {SHORT_PROJECTION} years to judge the long term."
        )
    if e.replicates < FEW_REPLICATES:
        yield f"With {numbers.count(e.replicates, 'replicate')} the figures are rough: use 1,000 or more for advice."


def _life_warnings(e: AgeEvaluation) -> Iterator[str]:
    mortality = sum(e.stock.natural_mortality) / 2
    if (lifespan := min(e.stock.max_age, math.log(100) / mortality)) < SHORTEST_LIFE:
        yield (
            f"This stock lives only about {lifespan:.2g} years, and the model takes steps of one year. It misses what "
            "happens within a season, which for so short a life is most of the story."
        )
    if (left := math.exp(-mortality * e.stock.max_age)) > 2 * NOTABLE:
        yield (
            f"Unfished, {numbers.percent(left)} of recruits would outlive max_age, where the model lets all die. "
            f"Raise max_age to about {math.ceil(math.log(100) / mortality)}."
        )


def _failure_warnings(procedures: Mapping[str, Performance], tallies: Mapping[str, Tally]) -> Iterator[str]:
    for name, found in procedures.items():
        error = tallies[name].first_error
        if error or found.failures > NOTABLE * found.updates:
            cause = f" Its first error was {error}" if error else ""
            yield f"{name} gave no advice at {found.failures:,} of {found.updates:,} updates, so the last held.{cause}"
