"""The decision table: the first year's advice if the stocks are in fact smaller or larger than thought."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.projection import closure
from planner.optimise.results import tables
from planner.optimise.results.catch_options import consequences, effort_level
from planner.optimise.solve.policy import Job, best_path
from scenarios.schema import MOST_START

FACTORS = (0.6, 0.8, 1.0, 1.2, 1.4)


def variants(job: Job) -> dict[float, Job]:
    """The job with every stock's biomass scaled, but not past what a scenario may state, nor into a collapse."""
    fishery, unknowns, jobs = job.task.fishery, job.task.unknowns, {}
    assert unknowns is not None
    unknowns = replace(unknowns, shared={})
    for factor in FACTORS:
        scaled = replace(fishery, biomass=factor * fishery.biomass)
        draws = {name: own.assign(biomass=factor * own["biomass"]) for name, own in unknowns.draws.items()}
        lasts = closure(scaled).biomass.all()
        if factor != 1 and lasts and (scaled.biomass <= MOST_START * fishery.carrying_capacity[0]).all():
            jobs[factor] = replace(job, task=replace(job.task, fishery=scaled, unknowns=replace(unknowns, draws=draws)))
    return jobs


def decide(job: Job, advice: Path) -> pd.DataFrame:
    return _row(job, best_path(job), advice)


def decision_table(job: Job, advice: Path, others: dict[float, pd.DataFrame]) -> pd.DataFrame:
    return tables.stacked("factor", dict(sorted({1.0: _row(job, advice, advice), **others}.items())))


def _row(job: Job, known: Path | None, advice: Path) -> pd.DataFrame:
    fishery, year = job.task.fishery, job.task.advice_year
    return pd.DataFrame(
        {
            "stock": fishery.stocks,
            "b_bmsy": fishery.biomass / fishery.bmsy[0],
            "catch": known.catch[year] if known else np.nan,
            "effort": effort_level(known, year) if known else np.nan,
            **consequences(fishery, advice.catch[0]),
        }
    )
