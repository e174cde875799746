"""Every limit, once. The model's rows, the check of a path, easing and the report's words all follow from these."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from planner.fishery.equations import Amount, Path, combine, one_year
from planner.fishery.equilibrium import lasting_pressure
from planner.fishery.model import Array
from planner.optimise.limits.limit import AT_LEAST, AT_MOST, LIMITS, Rows, at_least, at_most, limit
from planner.optimise.limits.units import FLEETS, FLEETS_AND_TOTAL, IMPACTS, STOCKS
from reports.language import tr_later

if TYPE_CHECKING:
    from planner.optimise.model.task import Task

__all__ = ["LIMITS", "allowed_catch"]


@limit(tr_later("the catch limit"), STOCKS, AT_MOST, "mass", from_zero=lambda task: (1.0, "MSY"))
def max_catch(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """The TAC:  C <= max_catch"""
    yield at_most(path.catch, level, task.fishery.msy[0])


@limit(tr_later("the ceiling on fishing pressure"), STOCKS, AT_MOST, "rate", from_zero=lambda task: (1.0, "FMSY"))
def max_harvest_rate(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """H <= max_harvest_rate"""
    yield at_most(path.harvest_rate, level, task.fishery.fmsy[0])


def _rate_under_trigger(path: Path, task: "Task") -> Any:
    trigger = task.level("trigger_biomass")
    return task.level("max_harvest_rate") / np.where(trigger > 0, trigger, np.nan) * path.opening_biomass


@limit(tr_later("the cut in fishing pressure at low biomass"), STOCKS, AT_LEAST, "mass")
def trigger_biomass(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """H <= max_harvest_rate B / trigger_biomass"""
    most = _rate_under_trigger(path, task)
    yield at_most(path.harvest_rate, most, task.fishery.fmsy[0], only_where=lambda: path.opening_biomass < level)


@limit(tr_later("the biomass floor"), STOCKS, AT_LEAST, "mass")
def min_biomass(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """B >= min_biomass from rebuild_by on; and at the floor, the held effort catches no more than the stock grows."""
    fishery = task.fishery
    yield at_least(path.biomass, task.floor, fishery.carrying_capacity[0])
    if task.has_tail:
        floor = np.where(level[-1] > 0, level[-1], np.nan)
        yield at_most(path.pressure[-1:], lasting_pressure(fishery, floor, -1), fishery.msy_pressure, long_run=True)


def _deadlines(task: "Task") -> Array:
    """By default, twice as long as each stock needs, unfished, to reach its floor; past the end if it does not.

    The time counts from the end of the years that are already decided.
    """
    fishery, floor = task.fishery, task.level("min_biomass")
    decided, years = task.decided_years, np.zeros(len(fishery.stocks))
    if decided.years or (fishery.biomass < floor[0] * (1 - 1e-12)).any():
        under = decided.least_fishing.opening_biomass < floor * (1 - 1e-12)
        later = under[decided.years :]
        needed = np.where(later.all(axis=0), fishery.years, later.argmin(axis=0))
        years = np.where(under[: decided.years + 1].any(axis=0), decided.years + 2 * needed, 0)
    stated = task.units.by_stock(task.settings.rebuild_by)[:1]
    return np.where(np.isnan(stated), fishery.start_year + years, stated)


@limit(tr_later("the rebuilding deadline"), STOCKS, AT_MOST, "year", read=_deadlines)
def rebuild_by(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """It says in which years the rows of min_biomass hold."""
    yield from ()


@limit(tr_later("the limit on rises in effort"), FLEETS, AT_MOST, "share")
def max_effort_increase(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """E[t] - E[t-1] <= max_effort_increase R"""
    yield at_most(path.effort_change[0] / task.fishery.reference_effort, level)


@limit(tr_later("the limit on falls in effort"), FLEETS, AT_MOST, "fraction")
def max_effort_decrease(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """E[t-1] - E[t] <= max_effort_decrease R"""
    yield at_most(path.effort_change[1] / task.fishery.reference_effort, level)


def _catch_before(path: Path) -> Any:
    return np.vstack([path.fishery.last_catch, path.catch[:-1]])


@limit(tr_later("the limit on rises in catch"), STOCKS, AT_MOST, "share")
def max_catch_increase(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """C[t] <= (1 + max_catch_increase) C[t-1]"""
    yield at_most(path.catch, (1 + level) * _catch_before(path), task.fishery.msy[0])


@limit(tr_later("the limit on falls in catch"), STOCKS, AT_MOST, "fraction")
def max_catch_decrease(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """C[t] >= (1 - max_catch_decrease) C[t-1]"""
    yield at_least(path.catch, (1 - level) * _catch_before(path), task.fishery.msy[0])


@limit(tr_later("the effort floor"), FLEETS, AT_LEAST, "effort")
def min_effort(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """E >= min_effort"""
    yield at_least(path.effort, level, task.fishery.reference_effort)


def _smallest_fleet(task: "Task") -> tuple[float, str]:
    return float(task.fishery.reference_effort.min()), ""


@limit(tr_later("the effort ceiling"), FLEETS, AT_MOST, "effort", from_zero=_smallest_fleet)
def max_effort(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """E <= max_effort"""
    yield at_most(path.effort, level, task.fishery.reference_effort)


def _guaranteed_shares(task: "Task") -> Array:
    return task.units.by_fleet_and_stock(task.settings.catch_share)[2]


@limit(tr_later("the guaranteed catch share"), FLEETS, AT_LEAST, "fraction", read=_guaranteed_shares)
def catch_share(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """z >= catch_share Z:  the fleet's catch against the stock's, with what they have in common divided out."""
    fishery, (fleet, stock, _) = task.fishery, task.units.by_fleet_and_stock(task.settings.catch_share)
    own = fishery.catchability[fleet, stock] * path.effective_effort[:, fleet]
    yield at_least(own, level * path.pressure[:, stock], fishery.msy_pressure[stock], owners={FLEETS: fleet})


def _allowed_rates(path: Path, task: "Task") -> tuple[Any, Any]:
    return task.level("max_harvest_rate"), _rate_under_trigger(path, task)


def allowed_catch(path: Path, task: "Task") -> Array:
    """(N, S) The least of what max_catch, max_harvest_rate and trigger_biomass allow; NaN if none of them is set."""
    return np.fmin(task.level("max_catch"), np.fmin(*_allowed_rates(path, task)) * path.opening_biomass)


@limit(tr_later("the quota share"), FLEETS, AT_MOST, "switch", read=lambda task: task.fishery.quota_share)
def fleet_quotas(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """C[f,s] <= quota_share x the allowed catch, with a row for each limit that makes it up.

    Divided by the catch for each unit of pressure, a row has the fleet on one side and the stock on the other, which
    keeps the proof tight.
    """
    (fleet, stock), (per_rate, per_catch) = task.fishery.pairs, path.per_pressure
    # A small fleet's quota is met as exactly, for its size, as a large one's.
    size = np.clip(np.fmax(level, 0), 1e-3, 1) * task.fishery.msy_pressure[stock]
    rates = _allowed_rates(path, task)
    for allowed, each in ((task.level("max_catch"), per_catch), *((rate, per_rate) for rate in rates)):
        most = level * (allowed * each**-1.0)[:, stock]
        yield at_most(path.pair_pressure, most, size, owners={FLEETS: fleet, STOCKS: stock})


@limit(tr_later("the capacity of the vessels"), FLEETS, AT_MOST, "switch", read=lambda task: task.fishery.capacity)
def fleet_capacity(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """E <= vessels x effort_per_vessel"""
    yield at_most(path.effort, level, task.fishery.reference_effort)


@limit(tr_later("the limit on disparity between fleets"), FLEETS, AT_MOST, "share")
def max_disparity(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """E/R <= (1 + max_disparity) x the least E/R,  among the fleets that fished last year."""
    if len(active := np.flatnonzero(task.fishery.effort)) > 1:
        relative = path.effort[:, active] / task.fishery.effort[active]
        yield at_most(relative, (1 + level[:, active]) * path.least_of_fleets(relative), owners={FLEETS: active})


def _of_fleets_and_total(amount: Amount, level: Array, sizes: Array) -> Iterator[Rows]:
    sizes = np.where(sizes > 0, sizes, 1.0)
    if np.isnan(level[:, -1]).all():
        yield at_least(amount.by_fleet, level[:, :-1], sizes[:-1])
    else:
        yield at_least(amount.total[:, None], level[:, -1:], sizes[-1], owners={FLEETS_AND_TOTAL: np.array([-1])})


def _best_profit(task: "Task") -> tuple[float, str]:
    return task.points.mey.operating_profit if task.points.mey else task.points.msy.revenue, ""


@limit(tr_later("the profit floor"), FLEETS_AND_TOTAL, AT_LEAST, "money", from_zero=_best_profit)
def min_profit(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """Profit >= min_profit"""
    revenue = one_year(task.fishery, task.fishery.solo_effort, task.fishery.bmsy[0]).revenue.by_fleet[0]
    yield from _of_fleets_and_total(path.profit, level, np.append(revenue, task.points.msy.revenue))


@limit(tr_later("the jobs floor"), FLEETS_AND_TOTAL, AT_LEAST, "jobs")
def min_jobs(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """J >= min_jobs"""
    at_sea = task.fishery.jobs * task.fishery.reference_effort
    yield from _of_fleets_and_total(path.jobs, level, np.append(at_sea, at_sea.sum()))


@limit(tr_later("the ceiling on an impact"), IMPACTS, AT_MOST, "count")
def max_impact(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """The sum over the fleets of  impacts E <= max_impact"""
    usual = task.fishery.reference_effort @ task.fishery.impacts
    yield at_most(path.impacts, level, np.where(usual > 0, usual, 1))


@limit(tr_later("the limit on risk"), STOCKS, AT_MOST, "fraction")
def max_risk(path: Path, level: Array, task: "Task") -> Iterator[Rows]:
    """A chance is no row. Its linearisation is:  sum over u of slope[t,s,u] P[u,s] <= room[t,s]"""
    if tangent := task.tangent:
        pressures, slopes = path.pressure[: task.free_years].T, tangent.slopes.transpose(1, 2, 0)
        yield at_most(np.column_stack(list(map(combine, pressures, slopes))), tangent.room)
