"""Warnings that a plan closes fleets, stays shut, or fishes in pulses, with the remedies that were found to work."""

from collections.abc import Callable, Iterable, Iterator
from itertools import compress, islice

import numpy as np
from numpy.typing import NDArray

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.optimise.explain.policy_warnings import where
from planner.optimise.explain.remedies import Remedy, planned_with, set_where, typed
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.task import Task
from reports.plan import messages
from reports.plan.results import Basis
from scenarios.policies import CAREFUL_STABILITY, USUAL_DIMINISHING_RETURNS

Mask = NDArray[np.bool_]
#: A remedy's code in reports/plan/messages.py, and the values to try for it, the mildest first.
Option = tuple[str, Iterable[Remedy]]

# Effort swings if it turns this often, each time by this share of its mean.
_TURNS = 3
_SWING = 0.15
_SLIGHT = 0.1  # of FMSY
_CLOSED = 1e-4  # of last year's effort
_ALL_SHARES = 0.9
# Past this many efforts each trial costs seconds, so one remedy that works is enough.
_MANY_EFFORTS = 150
_NO_BRAKES = {"max_effort_increase": None, "stability": 0}


def about_stoppages(task: Task, path: Path, basis: Basis) -> Iterator[str]:
    yield from _about_pulses(task, path)
    yield from (standstill := list(_about_standstill(task, path, basis)))
    yield from _about_slight_fishing(task, path)
    yield from _about_quotas_of_nothing(task, basis)
    if not standstill:
        yield from _about_closures(task, path, basis)


def _that_work(
    task: Task, path: Path, options: Iterable[Option], is_cured: Callable[[Path], bool]
) -> messages.Remedies:
    def working() -> Iterator[tuple[str, list[str]]]:
        for code, remedies in options:
            for remedy in remedies:
                if (better := planned_with(task, path, remedy)) and is_cured(better):
                    yield code, typed(remedy) or list(remedy)
                    break

    is_large = task.free_years * len(task.fishery.fleets) > _MANY_EFFORTS
    return dict(islice(working(), 1 if is_large else None))


def _has_no_quota(task: Task) -> Mask:
    """(N, F) With a share of 0 in a stock whose catch is limited."""
    if not task.settings.fleet_quotas:
        return np.zeros((task.fishery.years, len(task.fishery.fleets)), dtype=bool)
    fleet, stock = task.fishery.pairs
    is_limited = ~np.isnan(np.fmin(task.level("max_catch"), task.level("max_harvest_rate")))
    shut = (task.level("fleet_quotas") == 0) & is_limited[:, stock]
    return shut @ (fleet[:, None] == np.arange(len(task.fishery.fleets)))


def _is_shut(task: Task) -> Mask:
    """(N, F) By a ceiling of zero, or left no choice by a decision that is already taken."""
    fishery = task.fishery
    by_stock = (np.fmin(task.level("max_catch"), task.level("max_harvest_rate")) == 0) @ (fishery.catchability.T > 0)
    by_impact = (task.level("max_impact") == 0) @ (fishery.impacts.T > 0)
    by_effort = np.fmin(task.level("max_effort"), fishery.capacity) == 0
    return by_stock | by_impact | by_effort | _has_no_quota(task) | task.decided_years.fleets


def _about_quotas_of_nothing(task: Task, basis: Basis) -> Iterator[str]:
    if (shut := (_has_no_quota(task) & (task.fishery.effort > 0))[: task.horizon]).any():
        yield messages.closes_fleets_without_quota(*where(shut, task.fishery.fleets, basis))


def _about_closures(task: Task, path: Path, basis: Basis) -> Iterator[str]:
    """Of fleets that fished last year, in years in which no ceiling of zero asks for it."""
    fishery, may_fish = task.fishery, ~_is_shut(task)

    def closures(path: Path) -> Mask:
        return ((path.effort < _CLOSED * fishery.effort) & may_fish)[: task.horizon]

    if not (closed := closures(path)).any():
        return
    at_times = not closed[closed.any(axis=1)][:, closed.any(axis=0)].all()
    fleet, stock, shares = task.units.by_fleet_and_stock(task.settings.catch_share)
    is_fixed = np.bincount(stock, np.nan_to_num(shares[0]), len(fishery.stocks)) > _ALL_SHARES
    if (is_fixed[stock] & closed[0, fleet]).any():
        yield messages.closes_fleets_for_catch_shares(*where(closed, fishery.fleets, basis), at_times)
    else:
        remedies = _that_work(task, path, _ways_to_stay_open(task, may_fish), lambda own: not closures(own).any())
        yield messages.closes_fleets(*where(closed, fishery.fleets, basis), at_times, remedies)


def _ways_to_stay_open(task: Task, may_fish: Mask) -> Iterator[Option]:
    # Effort is held after the free years, so a later closure closes the last of them too.
    may_fish = may_fish.copy()
    may_fish[task.free_years - 1 :] = may_fish[task.free_years - 1 :].all(axis=0)
    for_share = {share: may_fish & ~(task.level("min_effort") > share * task.fishery.effort) for share in (0.1, 0.01)}
    floors = (set_where(task, "min_effort", own, f"{share:g} current") for share, own in for_share.items())
    yield "effort_floor" if may_fish.all() else "effort_floor_where_open", ({"min_effort": floor} for floor in floors)
    if np.count_nonzero(task.fishery.effort) > 1 and task.settings.max_disparity is None:
        yield "limit_disparity", [{"max_disparity": 0.5}]
    if task.goal.diminishing_returns < USUAL_DIMINISHING_RETURNS and (task.goal.landings or task.goal.jobs):
        yield "diminishing_returns", [{"diminishing_returns": USUAL_DIMINISHING_RETURNS}]


def _about_standstill(task: Task, path: Path, basis: Basis) -> Iterator[str]:
    """A rise that is a share of no catch is none."""
    fishery, key = task.fishery, "max_catch_increase"
    least = TOLERANCE * fishery.msy[0]
    can_be_caught = ~_is_shut(task) @ (fishery.catchability > 0)
    stuck = (np.vstack([fishery.last_catch, path.catch[:-1]]) <= least) & ~np.isnan(task.level(key)) & can_be_caught
    stuck[task.horizon :] = False
    if not stuck.any() or not (free := planned_with(task, path, {key: set_where(task, key, stuck, None)})):
        return
    # The year to lift it for is the one in which fishing would resume, which other limits may put off.
    wanted = stuck & (free.catch > least)
    resumes = wanted & ~np.vstack([np.zeros_like(wanted[0]), wanted[:-1]])
    if resumes.any():
        setting = next(iter(typed({key: set_where(task, key, resumes, None)})), None)
        yield messages.catch_cannot_resume(*where(resumes, fishery.stocks, basis), setting)


def _about_slight_fishing(task: Task, path: Path) -> Iterator[str]:
    def is_growing(path: Path) -> bool:
        return bool(path.f_fmsy[task.horizon - 1].max() >= 3 * _SLIGHT)

    if not 0 < (today := task.units.today.f_fmsy.max()) < _SLIGHT or is_growing(path):
        return
    if remedies := _that_work(task, path, [("free_growth", [_NO_BRAKES])], is_growing):
        yield messages.slight_fishing_cannot_grow(today, remedies)


def _about_pulses(task: Task, path: Path) -> Iterator[str]:
    def swinging(path: Path) -> list[bool]:
        efforts = zip(path.effort[: task.free_years].T, task.fishery.reference_effort, strict=True)
        return [_turns(own, _SWING * max(own.mean(), usual / 10)) >= _TURNS for own, usual in efforts]

    if not any(fleets := swinging(path)):
        return
    rise = task.level("max_effort_increase")
    brakes = (set_where(task, "max_effort_increase", ~(rise <= most), most) for most in (0.05, 0.01))
    braking = "limit_rises" if np.isnan(rise).any() else "tighten_rises"
    weights = [weight for weight in (CAREFUL_STABILITY, 5.0) if weight > task.goal.stability]
    options: list[Option] = [
        ("more_stability", [{"stability": weight} for weight in weights]),
        (braking, ({"max_effort_increase": brake} for brake in brakes)),
    ]
    remedies = _that_work(task, path, options, lambda own: not any(swinging(own)))
    yield messages.pulse_fishing(list(compress(task.fishery.fleets, fleets)), remedies)


def _turns(effort: Array, swing: float) -> int:
    """How often the effort changes direction by more than `swing`."""
    turns, direction, low, high = 0, 0, effort[0], effort[0]
    for value in effort:
        low, high = min(low, value), max(high, value)
        moved = 1 if direction <= 0 and value - low > swing else -1 if direction >= 0 and high - value > swing else 0
        if moved:
            turns += direction != 0
            direction, low, high = moved, value, value
    return turns
