"""Catch options: other catches for the first year, and what each does to the stocks."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.fractile import fractile_catch
from planner.fishery.model import Array, Fishery
from planner.fishery.projection import Season, constant_catch, replay, step
from planner.fishery.uncertainty import Unknowns
from planner.optimise.model.task import Task
from planner.optimise.results import tables
from planner.optimise.risk.ensemble import Ensemble, sample_size
from planner.optimise.risk.floor import Floor, error
from planner.optimise.solve.fixed import under_quota
from scenarios.uncertainty import Noise


def option_table(task: Task, advice: Path | None) -> pd.DataFrame:
    fishery, floor, parts = task.fishery, Floor(task), {}
    paths = {name: replay(fishery, effort, 1) for name, effort in _efforts(task, advice)}
    under = {name: np.full(len(fishery.stocks), np.nan if task.unknowns is None else 0.0) for name in paths}
    count = task.unknowns.settings.replicates if task.unknowns else 1
    for replicates in Ensemble(fishery, task.unknowns) if task.unknowns else ():
        for name, path in paths.items():
            under[name] += floor.count_under(constant_catch(replicates, path.catch[0], 1))[1]
    for name, path in paths.items():
        risk = under[name] / count
        columns = {"stock": fishery.stocks, "effort": effort_level(path), "catch": path.catch[0]}
        columns |= consequences(fishery, path.catch[0])
        parts[name] = pd.DataFrame(columns | {"risk": risk, "risk_error": error(risk, count)})
    return tables.stacked("option", parts)


def effort_level(path: Path, year: int = 0) -> float:
    """The one fleet's effort, or the fleets' against their reference efforts, with today at 1."""
    effort, fishery = path.effort[year], path.fishery
    fishing = np.count_nonzero(fishery.effort) or len(effort)
    return float(effort[0] if len(effort) == 1 else (effort / fishery.reference_effort).sum() / fishing)


def consequences(fishery: Fishery, catch: Array) -> dict[str, Array]:
    """By stock, of taking that catch in the first year."""
    rate = np.minimum(catch / fishery.biomass, 1)
    _, after = step(fishery.expected, 0, fishery.biomass, rate)
    return {
        "f_fmsy": rate / fishery.fmsy[0],
        "next_biomass": after,
        "next_b_bmsy": after / fishery.bmsy[min(1, fishery.years - 1)],
    }


def _efforts(task: Task, advice: Path | None) -> Iterator[tuple[str, Array]]:
    fishery = task.fishery
    if advice:
        yield "advice", advice.effort[0]
    yield "no fishing", np.zeros(len(fishery.fleets))
    yield "current effort", fishery.effort
    yield "FMSY", _effort_for(fishery, fishery.fmsy[0] * fishery.biomass)
    if task.unknowns:
        yield "ICES 35th percentile", _effort_for(fishery, _fractile_catches(fishery, task.unknowns))
    if task.points.mey:
        yield "MEY", task.points.mey.effort
    yield "MCY", _effort_for(fishery, fishery.mcy[0])
    if not np.isnan(fishery.last_catch).any():
        yield "last catch", _effort_for(fishery, fishery.last_catch)


def _fractile_catches(fishery: Fishery, unknowns: Unknowns) -> Array:
    noises = {key: Noise() for key, value in unknowns.settings if isinstance(value, Noise)}
    quiet = Unknowns(unknowns.settings.model_copy(update=noises), unknowns.draws)
    chunks = Ensemble(fishery, quiet, replicates=sample_size(fishery, unknowns, 1))
    catches, sizes = np.hstack([[own.fmsy(1)[:, 0] * own.biomass, own.biomass / own.bmsy(1)[:, 0]] for own in chunks])
    return np.array(list(map(fractile_catch, catches.T, sizes.T)))


def _effort_for(fishery: Fishery, catch: Array) -> Array:
    return under_quota(fishery, catch[None])(Season(0, fishery.biomass, fishery.biomass))
