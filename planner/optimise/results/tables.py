"""Paths as the tables of a results folder. They stop at the longest horizon."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.equilibrium import Equilibrium
from planner.fishery.model import Array, Fishery
from planner.fishery.steady import ReferencePoints
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.model.score import discount_factors, yearly_totals
from planner.optimise.model.task import Task


def by_year(fishery: Fishery, years: int, label: str, names: Sequence[str], **columns: Array) -> pd.DataFrame:
    """A row for each year and name, from arrays of shape (at least `years`, names)."""
    index = {"year": np.repeat(fishery.start_year + np.arange(years), len(names)), label: list(names) * years}
    return pd.DataFrame(index | {name: values[:years].ravel() for name, values in columns.items()})


def fleet_table(path: Path, years: int) -> pd.DataFrame:
    fishery, revenue, profit = path.fishery, path.revenue.by_fleet, path.profit.by_fleet
    # Costs are known without prices, but for the crew's share.
    unshared = np.where(fishery.crew_share > 0, np.nan, path.running_cost + path.fixed_cost)
    columns = {"effort": path.effort, "catch": path.fleet_catch.by_fleet, "revenue": revenue}
    columns |= {"cost": np.where(np.isnan(revenue), unshared, revenue - profit), "profit": profit}
    return by_year(fishery, years, "fleet", fishery.fleets, **columns, jobs=path.jobs.by_fleet)


def stock_table(path: Path, years: int) -> pd.DataFrame:
    columns = {"biomass": path.biomass, "catch": path.catch, "b_bmsy": path.b_bmsy, "f_fmsy": path.f_fmsy}
    return by_year(path.fishery, years, "stock", path.fishery.stocks, **columns)


def outcomes(totals: Mapping[str, Array], years: int, discount_rate: float) -> dict[str, Array]:
    """Over a horizon, from yearly totals (..., years). That of biomass has one year more."""
    catch, profit, jobs = (totals[axis][..., :years] for axis in ("catch", "profit", "jobs"))
    return {
        "catch": catch.sum(axis=-1),
        "profit": profit.sum(axis=-1),
        "npv": profit @ discount_factors(discount_rate, years),
        "mean_jobs": jobs.mean(axis=-1),
        "end_biomass": totals["biomass"][..., years],
    }


def outcome_table(path: Path, horizons: Mapping[str, int], discount_rate: float) -> pd.DataFrame:
    totals = yearly_totals(path) | {"biomass": path.biomass.sum(axis=1)}
    return pd.DataFrame(
        {"horizon": name, "years": years} | {k: float(v) for k, v in outcomes(totals, years, discount_rate).items()}
        for name, years in horizons.items()
    )


def limit_table(task: Task) -> pd.DataFrame:
    """The limits that are amounts."""
    tables, fishery = {}, task.fishery
    for key, limit in LIMITS.items():
        if limit.unit in ("mass", "effort", "money", "jobs", "count") and key != "trigger_biomass":
            values = task.level(key)
            if key == "min_biomass":
                values = np.where(np.arange(len(values))[:, None] >= task.years_to_deadline, values, np.nan)
            tables[key] = by_year(fishery, task.horizon, "name", limit.over.names(fishery), value=values)
    return stacked("key", tables).dropna()[["year", "key", "name", "value"]].reset_index(drop=True)


def steady_curve(fishery: Fishery, points: ReferencePoints) -> pd.DataFrame:
    """From no fishing until the first stock is gone, or at most three times the MSY efforts."""
    equilibrium = Equilibrium(fishery)
    load = (nominal_pressure(fishery, points.msy.effort, 0) / equilibrium.most_pressure).max()
    multiples = np.linspace(0, min(max(1 / max(load, 1e-9), 2), 3), 121)
    path = equilibrium.path(multiples[:, None] * points.msy.effort)
    columns = {"catch": path.catch.sum(axis=2), "revenue": path.revenue.total}
    columns |= {"cost": path.revenue.total - path.operating_profit.total, "biomass": path.biomass.sum(axis=2)}
    return pd.DataFrame({"multiple": multiples} | {name: values[:, 0] for name, values in columns.items()})


def stacked(label: str, tables: Mapping[Any, pd.DataFrame], like: pd.DataFrame | None = None) -> pd.DataFrame:
    """One table, with each part's key in a first column. With no parts, it has the columns of `like`."""
    if not tables and like is not None:
        return stacked(label, {"": like}).iloc[:0]
    whole = pd.concat(tables.values(), ignore_index=True)
    whole.insert(0, label, pd.Index(list(tables)).repeat([len(table) for table in tables.values()]))
    return whole
