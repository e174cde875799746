"""Each fleet's catches, quotas, accounts and impacts, as the tables of a results folder."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from planner.fishery.equations import Path
from planner.fishery.model import Array, Fishery, Indices
from planner.fishery.projection import managed
from planner.fishery.quotas import effort_to_fill, quota_shares
from planner.optimise.limits.declarations import allowed_catch
from planner.optimise.model.task import Task
from planner.optimise.results.tables import by_year, fleet_table
from planner.optimise.rules.manager import RuleManager, levels_of
from scenarios.policies import Policy


def fleet_tables(task: Task, policy: Policy, path: Path, *, catches: bool = True) -> dict[str, pd.DataFrame]:
    """By field of the results. Those on quotas and impacts have no rows where there are none."""
    fishery, years = path.fishery, task.horizon
    quota = stock_quotas(task, policy, path)
    share = quota_shares(fishery)[fishery.pairs] if policy.stop_at else fishery.quota_share
    own_quota = share * quota[:, fishery.pairs[1]]
    filling = _efforts_to_fill(path, policy, quota, own_quota)[:years]
    chokes = np.array([*fishery.stocks, None])[_first_filled(fishery, filling)]
    return {
        "catches": _catches(path, years, own_quota) if catches else pd.DataFrame(),
        "quotas": by_year(fishery, years, "stock", fishery.stocks, quota=quota).dropna(),
        "chokes": by_year(fishery, years, "fleet", fishery.fleets, stock=chokes).dropna(),
        "quota_efforts": _by_pair(fishery, 1, effort=_finite(filling)).dropna(),
        "accounts": _accounts(path, years),
        "impacts": _impacts(path, years),
    }


def baseline_table(today: Path, years: int) -> pd.DataFrame:
    return fleet_table(today, years).assign(vessels=today.fishery.yearly["vessels"][:years].ravel())


def stock_quotas(task: Task, policy: Policy, path: Path) -> Array:
    """(N, S) The policy's own; or else, for a stock with a TAC or with shares, the catch that the limits allow."""
    fishery = path.fishery
    if policy.rule:
        manager = RuleManager(levels_of(task.units, policy.rule), task.decided_years)
        managed(fishery.expected, manager)
        return np.array(manager.quotas)
    is_shared = np.isin(np.arange(len(fishery.stocks)), fishery.pairs[1][~np.isnan(fishery.quota_share)])
    by_limits = np.where(is_shared | ~np.isnan(task.level("max_catch")), allowed_catch(path, task), np.nan)
    stated = task.decided_years.stated_catch if policy.decided else task.units.by_stock(policy.catch)
    return stated if policy.stop_at else np.where(np.isnan(stated), by_limits, stated)


def _efforts_to_fill(path: Path, policy: Policy, quota: Array, own_quota: Array) -> Array:
    """(N, M) By the rule that stopped the fleets; or else at the catch rates that the fleets have in the plan."""
    fishery, (fleet, stock) = path.fishery, path.fishery.pairs
    if policy.stop_at:
        years = enumerate(zip(path.biomass, quota, strict=False))
        return np.array([effort_to_fill(fishery, year, *own)[fleet, stock] for year, own in years])
    per_effort = fishery.catchability[fleet, stock] * fishery.fishing_power[:, fleet] * path.per_pressure[1][:, stock]
    return _ratio(own_quota, per_effort)


def _first_filled(fishery: Fishery, efforts: Array) -> Indices:
    """(n, F) The stock with the least effort, or -1 if no effort fills a quota."""
    fleet, stock = fishery.pairs
    firsts = np.searchsorted(fleet, np.arange(len(fishery.fleets)))
    least = np.fmin.reduceat(efforts, firsts, axis=1)
    first = np.minimum.reduceat(np.where(efforts == least[:, fleet], stock, len(fishery.stocks)), firsts, axis=1)
    return np.where(np.isfinite(least), first, -1)


def _catches(path: Path, years: int, quota: Array) -> pd.DataFrame:
    catch = path.fleet_catch.by_pair
    columns = {"catch": catch, "landings": path.landings.by_pair, "revenue": path.revenue.by_pair}
    return _by_pair(path.fishery, years, **columns, quota=quota, uptake=_ratio(catch, quota))


def _accounts(path: Path, years: int) -> pd.DataFrame:
    fishery = path.fishery
    columns = {
        "revenue": path.revenue.by_fleet,
        "crew_pay": path.crew_pay,
        "running_cost": path.running_cost,
        "fixed_cost": path.fixed_cost,
        "gva": path.profit.by_fleet + path.crew_pay,
        "profit": path.profit.by_fleet,
        "break_even_ratio": _ratio(path.operating_profit.by_fleet, path.fixed_cost),
        "vessels_needed": path.effort / fishery.effort_per_vessel,
    }
    return by_year(fishery, years, "fleet", fishery.fleets, **columns)


def _impacts(path: Path, years: int) -> pd.DataFrame:
    fishery = path.fishery
    fleet, impact = np.nonzero(fishery.impacts)
    amounts = path.effort[:, fleet] * fishery.impacts[fleet, impact]
    return _by_fleet_and(fishery, years, fleet, "impact", [fishery.impact_names[own] for own in impact], amount=amounts)


def _by_pair(fishery: Fishery, years: int, **columns: Array) -> pd.DataFrame:
    fleet, stock = fishery.pairs
    return _by_fleet_and(fishery, years, fleet, "stock", [fishery.stocks[own] for own in stock], **columns)


def _by_fleet_and(
    fishery: Fishery, years: int, fleets: Indices, label: str, names: Sequence[str], **columns: Array
) -> pd.DataFrame:
    table = by_year(fishery, years, label, names, **columns)
    table.insert(1, "fleet", [fishery.fleets[own] for own in fleets] * years)
    return table


def _ratio(part: Array, whole: Array) -> Array:
    return np.divide(part, whole, out=np.full(part.shape, np.nan), where=whole > 0)


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)
