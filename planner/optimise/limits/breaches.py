"""Checks a projected path against the limits."""

from typing import Any

import numpy as np

from planner.fishery.equations import Path
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.limit import Limit, Rows
from planner.optimise.limits.units import FLEETS, FLEETS_AND_TOTAL, IMPACTS, STOCKS
from planner.optimise.model.task import Task
from reports.plan.results import Breach

#: In scaled units: shares of K, MSY, FMSY and reference effort.
TOLERANCE = 1e-6


def is_waived(task: Task, limit: Limit, rows: Rows) -> Any:
    """By row: whether it is about what is already decided, which no plan can change."""
    decided = task.decided_years
    if not decided.years or rows.long_run or limit.key in ("min_biomass", "max_risk"):
        return np.False_
    everyone = decided.fleets.all(axis=1, keepdims=True)
    waived = {
        STOCKS: decided.stocks,
        FLEETS: decided.fleets,
        FLEETS_AND_TOTAL: np.hstack([decided.fleets, everyone]),
        IMPACTS: ~(~decided.fleets @ (task.fishery.impacts > 0)),
    }
    return waived[limit.over][:, limit.owners(rows)]


def breaches(task: Task, path: Path, *, waive_decided: bool = False) -> list[Breach]:
    found = []
    for key, limit in LIMITS.items():
        names = limit.over.names(task.fishery)
        concerned, years, lasting = np.zeros(len(names), bool), set[int](), False
        for rows in limit.rows(path, task):
            broken = (rows.excess > TOLERANCE) & (rows.only_where() if rows.only_where else True)
            broken &= ~is_waived(task, limit, rows) if waive_decided else True
            concerned[limit.owners(rows)[broken.any(axis=0)]] = True
            lasting |= rows.long_run and bool(broken.any())
            years.update([] if rows.long_run else (task.fishery.start_year + broken.nonzero()[0]).tolist())
        if concerned.any():
            found.append(Breach(key, [names[i] for i in concerned.nonzero()[0] if names[i]], sorted(years), lasting))
    return found
