"""Warnings about a policy's path, in whole sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from planner.fishery.catch_curve import MOST_PRESSURE
from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.fishery.projection import replay
from planner.optimise.limits.breaches import TOLERANCE
from planner.optimise.model.task import Task
from planner.optimise.solve.fixed import rule_quota
from reports import numbers
from reports.plan import words
from reports.plan.results import Basis, Breach
from reports.plan.risk.results import Safety
from scenarios.policies import Policy, Rule
from scenarios.settings import amounts

_MUCH_UNCAUGHT = 0.1
_SLIGHT_GAIN = 0.01
_MOST_NAMED = 4
_MUCH_INCOME = _MUCH_EFFORT = 0.25  # of a fleet's revenue, and of its effort
_SCALES = {"biological": "MSY", "economic": "MEY", "employment": "BE"}
_STEADY_STATES = {"MSY": "the most landings (MSY)", "MEY": "the most profit (MEY)", "BE": "open access (BE)"}


def where(hit: np.ndarray, names: Sequence[str], basis: Basis) -> tuple[str, str]:
    """The names and the years that a mask (years, names) marks."""
    years = basis.start_year + np.flatnonzero(hit.any(axis=1))
    return numbers.listing(compress(names, np.ravel(hit.any(axis=0))), most=4), words.when(years.tolist(), basis)


def about_path(task: Task, path: Path, basis: Basis, breaches: Sequence[Breach]) -> Iterator[str]:
    fishery = task.fishery
    pressure = np.where(path.opening_biomass > 0, path.f_fmsy, 0)
    overfishing = pressure > 1 + TOLERANCE
    if overfishing.any():
        stocks, years = where(overfishing, fishery.stocks, basis)
        excess = numbers.percent(pressure.max() - 1)
        yield f"Fishing pressure on {stocks} is above FMSY {years}, by up to {excess}: that is overfishing."
    all_of_it = np.where(fishery.catch_curve.is_exponential, -np.expm1(-MOST_PRESSURE), 1)
    emptied = (path.opening_biomass > 0) & ((path.asked_rate > all_of_it - 1e-12) | (path.biomass[1:] <= 0))
    if emptied.any():
        stocks, years = where(emptied, fishery.stocks, basis)
        yield f"It asks for all of {stocks}, or more, {years}, and takes what is there."
    for breach in breaches:
        if not (breach.key == "max_harvest_rate" and _is_fmsy(task)):
            limit = words.limit_on(breach.key, breach.names, basis)
            yield f"It breaks {limit} ({breach.key}) {words.when(breach.years, basis)}."


def _is_fmsy(task: Task) -> bool:
    """Then the warning of overfishing has said it already."""
    return bool(np.allclose(task.level("max_harvest_rate"), task.fishery.fmsy, rtol=1e-12, atol=0))


def about_steady_states(task: Task, policy: Policy) -> Iterator[str]:
    """Those that the policy is measured against or built from, and that empty a stock."""
    mixture = policy.weights or policy.blend
    uses = [_SCALES.get(name, name) for name in (mixture.shares() if mixture else ())]
    efforts = str(amounts(policy.effort) + amounts(task.settings.min_effort) + amounts(task.settings.max_effort))
    for name, state in task.points.by_name().items():
        if state and state.emptied and (name in uses or f"E{name}" in efforts):
            role = "Its score is scaled by" if policy.weights and name in uses else "Its effort rests on"
            yield (
                f"{role} {_STEADY_STATES[name]}, a steady state that empties "
                f"{numbers.listing(state.emptied, most=4)} for the sake of other catches."
            )


def about_advice(task: Task, path: Path, basis: Basis) -> Iterator[str]:
    """Of the policy that is advised."""
    fishery = task.fishery
    allowed = rule_quota(task.units, Rule())(0, fishery.biomass)
    for stock in np.flatnonzero(path.catch[0] > allowed + TOLERANCE * fishery.msy[0])[:_MOST_NAMED]:
        rule = (
            f"at most {numbers.ceiling(allowed[stock], basis.mass)}"
            if allowed[stock]
            else "no catch at this stock size"
        )
        yield (
            f"Its first catch of {fishery.stocks[stock]}, {numbers.ceiling(path.catch[0, stock], basis.mass)}, is "
            f"above what the ICES rule allows: {rule}."
        )
    yield from _about_other_species(task, path)
    if fishery.has_profit and fishery.price_flexibility.any():
        today, shown = replay(fishery, fishery.effort), slice(task.horizon)
        at_todays_prices = replace(path)
        at_todays_prices.price_response = today.price_response
        gain, from_prices = ((path.profit.total - own.profit.total)[shown].sum() for own in (today, at_todays_prices))
        if gain > 0 and from_prices > _SLIGHT_GAIN * gain:
            share = "All" if from_prices >= gain else numbers.percent(from_prices / gain)
            yield (
                f"{share} of its gain in profit over today's effort, up to {words.last_year(basis)}, is paid by "
                "buyers: smaller landings fetch higher prices."
            )


def _about_other_species(task: Task, path: Path) -> Iterator[str]:
    fishery = task.fishery
    depends = fishery.yearly["other_income"][0] * fishery.effort > _MUCH_INCOME * task.units.today.revenue.by_fleet[0]
    rise = path.effort[: task.horizon].max(axis=0) / fishery.reference_effort - 1
    if (concerned := depends & (rise > _MUCH_EFFORT)).any():
        yield (
            f"It raises the effort of {numbers.listing(compress(fishery.fleets, concerned), most=4)} by up to "
            f"{numbers.percent(rise[concerned].max())}. Much of that fishing is for species outside the model "
            "(other_income), and nothing here says that they can bear it."
        )


def about_limits(task: Task, basis: Basis) -> Iterator[str]:
    """Of a policy that was optimised."""
    late = list(compress(task.fishery.stocks, task.years_to_deadline >= task.horizon))
    if late and not np.isnan(task.level("min_biomass")).all():
        yield (
            f"The biomass floor for {numbers.listing(late, most=4)} does not apply until after "
            f"{words.last_year(basis)}, the last year shown: if it can be met, set an earlier deadline (rebuild_by)."
        )
    if not task.has_tail:
        yield "Nothing counts after the last year (tail_years: 0), so the plan may run the stock down at the end."
    if np.nanmax(task.level("max_effort_increase"), initial=0) >= 5:
        yield "Effort may rise by 500% a year or more (max_effort_increase): for a percentage write 15%, not 15."


def about_quotas(task: Task, quota: Array, path: Path) -> Iterator[str]:
    """In the first year, the stock whose quota stops the fleets while much of the others' is left."""
    own, catch = quota[0], path.catch[0]
    left = np.divide(own - catch, own, out=np.where(own == 0, 0.0, np.nan), where=own > 0)
    if (left <= TOLERANCE).any() and (unused := np.nansum(own - catch)) > _MUCH_UNCAUGHT * np.nansum(own):
        yield (
            f"All fleets stop when the quota of {task.fishery.stocks[np.nanargmin(left)]} is reached, which leaves "
            f"{numbers.percent(unused / np.nansum(own))} of all quotas uncaught in {task.fishery.start_year}."
        )


def about_safety(safety: Safety, basis: Basis) -> Iterator[str]:
    concerned: dict[tuple[float, str], list[str]] = {}
    for stock, years in safety.left_out.items():
        concerned.setdefault((safety.limit[stock], words.when(years, basis)), []).append(stock)
    for (limit, when), stocks in concerned.items():
        yield (
            f"Even a closure would not keep the risk to {numbers.listing(stocks, most=4)} safely within "
            f"{numbers.stated_percent(limit)} {when}, so the limit on risk does not apply then."
        )
