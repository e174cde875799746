"""A policy replayed on the scenario's replicates: its chances, and the spread of its outcomes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.fishery.projection import Manager, managed
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.score import score, yearly_total
from planner.optimise.model.task import Task
from planner.optimise.results import tables
from planner.optimise.risk.ensemble import Ensemble, sample_size
from planner.optimise.risk.floor import Floor, error
from reports.plan.limits.messages import limit_level
from reports.plan.results import Basis, Breach
from reports.plan.risk.results import PolicyRisk
from scenarios.settings import Setting

PERCENTILES = (5, 25, 50, 75, 95)
#: By colour, whether the stock is at BMSY or above, and whether fishing is at FMSY or under.
QUADRANTS = {"green": (True, True), "yellow": (False, True), "orange": (True, False), "red": (False, False)}


@dataclass(frozen=True, eq=False)
class Spread:
    risk: PolicyRisk
    breaches: list[Breach]
    """Of max_risk, in years in which a closure would meet it."""
    tables: dict[str, pd.DataFrame]
    """By their names in the results."""
    score: tuple[float, float] | None
    """Its mean over the replicates and the error of that; None if there is nothing to score by."""


def mean_and_error(values: Array) -> tuple[float, float]:
    return float(values.mean()), float(values.std() / np.sqrt(len(values)))


def status(paths: Path) -> tuple[np.ndarray, np.ndarray]:
    """(R, n, S) Whether the stock is at BMSY or above, and whether fishing is at FMSY or under."""
    return paths.b_bmsy >= 1 - TOLERANCE, paths.f_fmsy <= 1 + TOLERANCE


def with_errors(replicates: int, **chances: Array) -> dict[str, Array]:
    pairs = (((name, chance), (f"{name}_error", error(chance, replicates))) for name, chance in chances.items())
    return dict(item for pair in pairs for item in pair)


def spread(task: Task, manager: Manager, basis: Basis, discount_rate: float, *, check_limit: bool) -> Spread:
    assert task.unknowns is not None
    fishery, floor, shown = task.fishery, Floor(task), task.horizon
    ensemble, kept = Ensemble(fishery, task.unknowns), sample_size(fishery, task.unknowns, shown)
    count, limited = ensemble.replicates, check_limit and not np.isnan(task.level("max_risk")).all()
    quadrants = np.zeros((len(QUADRANTS), shown, len(fishery.stocks)))
    samples: list[dict[tuple[str, str], Array]] = []
    years = fishery.years if limited or task.goal.has_weights else shown
    scores = []
    under = np.zeros((years + 1, len(fishery.stocks)))
    for replicates in ensemble if limited else ensemble.once():
        paths = managed(replicates, manager, years)
        scores += [score(task.goal, paths)] if task.goal.has_weights else []
        under += floor.count_under(paths)
        large, light = (each[:, :shown] for each in status(paths))
        quadrants += [((large == size) & (light == rate)).sum(axis=0) for size, rate in QUADRANTS.values()]
        if kept > 0:
            samples.append({key: values[:kept].T.copy() for key, values in _quantities(paths, shown)})
            kept -= len(replicates.biomass)
    chances = under / count
    sample = {key: np.hstack([each.pop(key) for each in samples]) for key in list(samples[0])}
    kobe = {
        name: np.pad(own / count, [(0, 1), (0, 0)], constant_values=np.nan)
        for name, own in zip(QUADRANTS, quadrants, strict=True)
    }
    columns = with_errors(count, under_floor=chances[: shown + 1], **kobe)
    found = {
        "risk_stocks": tables.by_year(fishery, shown + 1, "stock", fishery.stocks, **columns),
        "risk_years": _by_year(sample, fishery.start_year, shown),
        "risk_outcomes": _by_horizon(sample, basis.horizons, discount_rate),
    }
    breaches = _breaches(task, floor, ensemble, chances) if limited else []
    expected = mean_and_error(np.concatenate(scores)) if scores else None
    return Spread(_risk(floor, chances[: shown + 1], count, basis), breaches, found, expected)


def _quantities(paths: Path, years: int) -> Iterator[tuple[tuple[str, str], Array]]:
    """By stock (empty for the whole fishery) and quantity, (R, years). The total biomass has one year more."""
    fishery, b_bmsy = paths.fishery, paths.b_bmsy
    for axis in ("catch", *["profit"] * fishery.has_profit, "jobs"):
        yield ("", axis), yearly_total(paths, axis)[:, :years]
    yield ("", "biomass"), paths.biomass[:, : years + 1].sum(axis=2)
    for index, stock in enumerate(fishery.stocks):
        for quantity, values in (("catch", paths.catch), ("biomass", paths.biomass), ("b_bmsy", b_bmsy)):
            yield (stock, quantity), values[:, :years, index]


def _summarised(values: Array) -> dict[str, Array]:
    """Along the last axis. A percentile's error is half the span of the ranks within one standard error of it."""
    count, shares = values.shape[-1], np.array(PERCENTILES) / 100
    levels = np.clip(shares + np.outer([-1, 0, 1], error(shares, count)), 0, 1)
    low, middle, high = np.quantile(np.sort(values), levels, axis=-1)
    columns = {"mean": values.mean(axis=-1), "mean_error": values.std(axis=-1) / np.sqrt(count)}
    for index, percentile in enumerate(PERCENTILES):
        columns |= {f"p{percentile}": middle[index], f"p{percentile}_error": (high[index] - low[index]) / 2}
    return columns


def _by_year(sample: Mapping[tuple[str, str], Array], start: int, years: int) -> pd.DataFrame:
    parts = [
        pd.DataFrame(
            {"year": start + np.arange(years), "stock": stock, "quantity": quantity} | _summarised(own[:years])
        )
        for (stock, quantity), own in sample.items()
    ]
    return pd.concat(parts, ignore_index=True)


def _by_horizon(sample: Mapping[tuple[str, str], Array], horizons: Mapping[str, int], rate: float) -> pd.DataFrame:
    totals = {quantity: values.T for (stock, quantity), values in sample.items() if not stock}
    return pd.DataFrame(
        {"horizon": name, "years": years, "quantity": quantity} | _summarised(values)
        for name, years in horizons.items()
        for quantity, values in tables.outcomes({"profit": totals["catch"] * np.nan} | totals, years, rate).items()
        if not np.isnan(values).all()
    )


def _risk(floor: Floor, chances: Array, count: int, basis: Basis) -> PolicyRisk:
    holds, stocks = floor.holds[: len(chances)], floor.fishery.stocks
    each = (floor.worst(chances, holds & own, count) for own in np.eye(len(stocks), dtype=bool))
    worst = floor.worst(chances, holds, count)
    first = basis.start_year + int(holds[:, stocks.index(worst.stock)].argmax()) if worst else None
    words = _in_words(floor.setting, basis.mass)
    return PolicyRisk(worst, {chance.stock: chance for chance in each if chance}, words, first)


def _in_words(floor: Setting, mass: str) -> str:
    if isinstance(floor, Mapping):
        return ""
    return floor if isinstance(floor, str) else limit_level(floor, unit=mass)


def _breaches(task: Task, floor: Floor, ensemble: Ensemble, chances: Array) -> list[Breach]:
    fishery, limit = task.fishery, task.level("max_risk")[0]
    closure = floor.chances(ensemble, lambda replicates: managed(replicates, lambda _: np.zeros(len(fishery.fleets))))
    broken = (task.floor > 0) & (chances > limit) & (closure <= limit)
    names = [name for name, years in zip(fishery.stocks, broken.T, strict=True) if years.any()]
    years = fishery.start_year + np.flatnonzero(broken.any(axis=1))
    return [Breach("max_risk", names, years.tolist())] if names else []
