"""Checks a projected path against the limits."""

import numpy as np

from planner.fishery.equations import Path
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.model.task import Task
from reports.plan.results import Breach

#: In scaled units: shares of K, MSY, FMSY and reference effort.
TOLERANCE = 1e-6


def breaches(task: Task, path: Path) -> list[Breach]:
    found = []
    for key, limit in LIMITS.items():
        names = limit.over.names(task.fishery)
        concerned, years, lasting = np.zeros(len(names), bool), set[int](), False
        for rows in limit.rows(path, task):
            broken = (rows.excess > TOLERANCE) & (rows.only_where() if rows.only_where else True)
            concerned[limit.owners(rows)[broken.any(axis=0)]] = True
            lasting |= rows.long_run and bool(broken.any())
            years.update([] if rows.long_run else (task.fishery.start_year + broken.nonzero()[0]).tolist())
        if concerned.any():
            found.append(Breach(key, [names[i] for i in concerned.nonzero()[0] if names[i]], sorted(years), lasting))
    return found
