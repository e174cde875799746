"""Easing a limit in the scenario's own terms, so that what we suggest can be pasted back into the file."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.limit import Limit
from planner.optimise.model.task import Task
from reports.plan.limits import messages
from reports.plan.results import Basis, Change
from scenarios.quantities import Quantity, join, split
from scenarios.settings import LAST_YEAR, Setting, is_by_name

# The steps that a regulator would consider: a tenth of an amount, and five points of a percentage.
_STEP = 0.1
_POINTS = 0.05
_PERCENTAGES = ("fraction", "share")


def with_limit(task: Task, key: str, setting: Setting) -> Task:
    return replace(task, settings=task.settings.model_copy(update={key: setting}))


def keys_in_force(task: Task) -> list[str]:
    def in_force(key: str) -> bool:
        if LIMITS[key].unit == "year":
            return getattr(task.settings, key) is not None or bool(
                (task.level(key) > task.fishery.start_year + 1).any()
            )
        return not np.isnan(task.level(key)).all()

    return list(filter(in_force, LIMITS))


def lifted(task: Task, key: str) -> Task:
    return with_limit(task, key, {"year": LAST_YEAR, "switch": False}.get(LIMITS[key].unit))


def eased_a_step(task: Task, key: str) -> Task:
    if LIMITS[key].unit in _PERCENTAGES:
        return _moved(task, LIMITS[key], lambda amount: (_POINTS, ""), 10)
    return eased(task, key, _STEP)


def eased(task: Task, key: str, by: float, figures: int = 10) -> Task:
    """With a ceiling raised, or a floor lowered, by that share and rounded outward. A deadline moves `by` years."""
    limit, start = LIMITS[key], task.fishery.start_year
    if limit.unit == "switch":
        return lifted(task, key) if by else task
    if limit.unit == "year":
        deadlines = zip(task.fishery.stocks, task.level(key)[0], strict=True)
        years = {name: int(own) + math.ceil(by) * bool(own > start) for name, own in deadlines}
        return with_limit(task, key, years if len(set(years.values())) > 1 else next(iter(years.values())))
    size, unit = limit.from_zero(task)
    return _moved(task, limit, lambda amount: (by * abs(amount or size), unit), figures)


def _moved(task: Task, limit: Limit, step: Callable[[float], tuple[float, str]], figures: int) -> Task:
    """`step` gives how far to move an amount, and the unit that an amount of zero takes on."""

    def move(quantity: Quantity) -> Quantity:
        amount, unit = split(quantity)
        distance, unit_of_zero = step(amount)
        unit = unit if amount else unit_of_zero
        amount = _outward(amount + limit.sense * distance, limit.sense, figures)
        if limit.unit != "money":
            amount = min(max(amount, 0.0), 1.0 if limit.unit in ("fraction", "rate") and not unit else math.inf)
        return join(amount, unit)

    return with_limit(task, limit.key, _each_quantity(_spelt_out(task, limit), move))


def _outward(amount: float, sign: int, figures: int) -> float:
    if amount == 0:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(abs(amount))) - figures + 1)
    return float(f"{sign * math.ceil(round(sign * amount / unit, 3)) * unit:.{figures}g}")


def _spelt_out(task: Task, limit: Limit) -> Setting:
    """The setting, with the default written in for the names and early years that it leaves out."""
    setting, default, start = getattr(task.settings, limit.key), limit.default, task.fishery.start_year
    if default is None:
        return setting

    def from_the_start(own: Setting) -> Setting:
        return {start: default, **own} if isinstance(own, Mapping) and min(own) > start else own

    if is_by_name(setting):
        return {name: from_the_start(setting.get(name, default)) for name in limit.over.names(task.fishery)}
    return from_the_start(setting)


def _each_quantity(setting: Setting, change: Callable[[Quantity], Any]) -> Setting:
    if isinstance(setting, Mapping):
        return {key: _each_quantity(item, change) for key, item in setting.items()}
    return None if setting is None else change(setting)


def describe(task: Task, easier: Task, key: str, basis: Basis) -> Change:
    limit = LIMITS[key]
    text = messages.eased_altogether() if limit.unit == "switch" else _difference(task, easier, limit, basis)
    return Change(key, getattr(task.settings, key), getattr(easier.settings, key), text)


def _difference(task: Task, easier: Task, limit: Limit, basis: Basis) -> str:
    before, after = task.level(limit.key), easier.level(limit.key)
    moved = np.abs(after - before) > 0
    old, new = np.unique(before[moved]), np.unique(after[moved])
    is_one = len(old) == len(new) == 1
    if is_one:
        # Rounded outward, so that whoever types the number shown has eased the limit enough.
        shown = (old[0], new[0] if limit.unit == "year" else _outward(new[0], limit.sense, 4))
        return messages.eased_between(*(_in_units(value, limit, moved.any(axis=0).argmax(), basis) for value in shown))
    if limit.unit == "year":
        return messages.eased_by_years(int((after - before).max()))
    if limit.unit in _PERCENTAGES:
        return messages.eased_by_points(_outward(100 * np.abs(after - before)[moved].max(initial=0), 1, 4))
    share = from_zero = None
    if (scaled := moved & (before != 0)).any():
        share = _outward(np.abs(after[scaled] / before[scaled] - 1).max(), 1, 4)
    if (raised := moved & (before == 0)).any():
        year, column = np.unravel_index(np.where(raised, np.abs(after), 0).argmax(), after.shape)
        from_zero = _in_units(_outward(after[year, column], limit.sense, 4), limit, column, basis)
    return messages.eased_by_share(share, from_zero, is_alike=len(np.unique(after[raised])) == 1)


def _in_units(value: float, limit: Limit, column: Any, basis: Basis) -> str:
    match limit.unit:
        case "fraction" | "share":
            return messages.limit_level(value, "percentage")
        case "rate" | "year":
            return messages.limit_level(value, limit.unit)
        case "jobs":
            return messages.limit_level(value, "jobs" if basis.has_jobs else "effort_multiple")
        case "effort":
            return messages.limit_level(value, unit=list(basis.fleets.values())[column].effort_unit)
    return messages.limit_level(value, unit={"money": basis.currency, "mass": basis.mass}.get(limit.unit, ""))
