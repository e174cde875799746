"""From a fitted stock to the fleets and numbers of a scenario."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import compress
from typing import Self

import numpy as np

from planner.assess import options
from planner.assess.account import FittedStock
from planner.assess.arrays import Array
from planner.assess.covariates import Environment
from planner.assess.effort import RECENT_YEARS, StandardEffort
from planner.assess.options import Amount, ByFleet
from planner.assess.reading.ledger import ONLY_FLEET
from planner.assess.records import Records
from planner.assess.scenario import Draft, Fleet
from planner.assess.tolerances import MOST_DEPLETION
from reports.assessment import messages
from reports.assessment.cautions import messages as cautions
from reports.assessment.results import QUANTITIES
from reports.numbers import PERCENT_EFFORT, amount
from scenarios.errors import InputError
from scenarios.tables.table import listed

_MISMATCH = 1.25
_UNEQUAL_POWERS = 1.5
_NEAR_THE_FLOOR = 0.6  # of BMSY, for the low end of the interval


@dataclass(frozen=True)
class Economics:
    price: float | None
    costs: list[float] | None  # by fleet
    jobs: list[float] | None
    one_cost: bool  # given once, for all fleets
    one_jobs: bool

    @classmethod
    def given(cls, fleets: tuple[str, ...], price: Amount | None, cost: ByFleet | None, jobs: ByFleet | None) -> Self:
        costs, posts = options.by_fleet("--cost", cost, fleets), options.by_fleet("--jobs", jobs, fleets)
        one_cost, one_jobs = (value is not None and not isinstance(value, Mapping) for value in (cost, jobs))
        return cls(options.price(price, cost), costs, posts if any(posts or ()) else None, one_cost, one_jobs)

    def cost_over_price(self, records: Records, standard: StandardEffort | None) -> float | None:
        """For a unit of standard effort, in the fleets' latest mix."""
        if self.costs is None or self.price is None or standard is None:
            return None
        effort = latest_effort(records, standard) * records.has_effort
        effort = effort if (effort @ standard.recent_power) > 0 else records.has_effort.astype(float)
        landed = effort @ (standard.recent_power * (1 - records.discard_shares))
        return float(effort @ self.costs / landed) / self.price if landed > 0 else None


def draft_scenario(
    name: str,
    currency: str,
    records: Records,
    standard: StandardEffort | None,
    best: FittedStock,
    economics: Economics,
    environment: Environment,
    creep: float,
) -> tuple[Draft, list[str]]:
    """The scenario for the year after the data, and the doubts that making it raised."""
    warnings: list[str]
    estimates = best.estimates
    if standard is None:
        fleets, warnings = fleets_by_harvest_rate(records, best, economics), []
    else:
        fleets, warnings = fleets_by_effort(records, standard, best, economics)
    year = int(records.years[-1]) + 1
    capacities, doubts = _forecast_capacities(environment, best, year)
    preamble = [f"Made by harvest assess from {records.source}, {records.years[0]}-{year - 1}."]
    if not estimates.identified:
        warnings.append(messages.scenario_not_identified())
    intervals = {key: getattr(estimates, key) for key in QUANTITIES}
    remarks = {key: f"90% interval {amount(own.low)} to {amount(own.high)}" for key, own in intervals.items()}
    if capacities:
        remarks["carrying_capacity"] = "moved by the covariates while they are known, then as usual"
    draft = Draft(
        name=name,
        title=name if estimates.identified else f"{name} (MSY not identified)",
        preamble=preamble,
        start_year=year,
        mass_unit=records.mass_unit,
        currency=currency,
        model=estimates.model,
        growth_rate=best.growth_rate,
        capacity=best.capacity,
        capacity_by_year=capacities,
        biomass=float(best.biomass[-1]),
        last_catch=float(records.total_catch[-1]),
        price=economics.price,
        fleets=fleets,
        remarks=remarks,
        fitted=True,
        noise=best.noise,
        may_close=best.noise is not None and estimates.b_bmsy.low < _NEAR_THE_FLOOR,
        creep=creep,
    )
    return draft, warnings + doubts + draft.warnings()


def _forecast_capacities(environment: Environment, best: FittedStock, year: int) -> tuple[dict[int, float], list[str]]:
    fox = next((fit for fit in environment.fits if fit.model == "fox"), None)
    if fox is None or not (factors := fox.capacity_factors(year)):
        return {}, []
    if best.biomass[-1] > MOST_DEPLETION * best.capacity * factors[year]:
        return {}, [
            cautions.capacity_fall_left_out(year, factors[year], best.biomass[-1] / best.capacity / factors[year])
        ]
    return {each: best.capacity * factor for each, factor in (factors | {max(factors) + 1: 1.0}).items()}, []


def latest_effort(records: Records, standard: StandardEffort) -> Array:
    """Each fleet's effort in the last year; where that is not known, what its catch implies."""
    assert records.effort is not None
    rates = standard.recent_power * standard.cpue[np.isfinite(standard.cpue)][-1]
    catch, effort = records.catch[:, -1], records.effort[:, -1]
    implied = np.divide(catch, rates, out=np.zeros(len(rates)), where=rates > 0)
    return np.where(effort > 0, effort, implied)


def fleets_by_effort(
    records: Records, standard: StandardEffort, best: FittedStock, economics: Economics
) -> tuple[list[Fleet], list[str]]:
    """q of the standard fleet is its mean CPUE over biomass; each fleet's is that times its fishing power."""
    catchability = float(np.exp(np.nanmean(np.log(standard.cpue / best.biomass[:-1]))))
    efforts, powers = latest_effort(records, standard), standard.recent_power
    idle = ~records.catch[:, -RECENT_YEARS:].any(axis=1) & (efforts == 0) & records.catch[:, -RECENT_YEARS:].any()
    unmeasured = ~records.has_effort & (powers > 0) & records.catch.any(axis=1)
    if unmeasured.any() and (economics.one_cost or (economics.one_jobs and economics.jobs)):
        option, names = "--cost" if economics.one_cost else "--jobs", list(compress(records.fleets, unmeasured))
        raise InputError(
            f"{option} is for a unit of effort, but {records.source} gives no effort for {listed(names)}. Give "
            f"{option} for each fleet, and for one with no effort give its whole year's, as in {option} "
            f"{names[0]}=AMOUNT."
        )
    fleets = [
        _in_per_cent(records, best, economics, index, 1)
        if unmeasured[index]
        else Fleet(
            name,
            records.effort_units.get(name) or records.effort_unit,
            effort=float(efforts[index]),
            catchability=catchability * float(powers[index]),
            cost=economics.costs[index] if economics.costs else None,
            jobs=economics.jobs[index] if economics.jobs else None,
            discards=float(records.discard_shares[index]),
            remark=f"fishing power {powers[index]:.3g} beside {standard.standard}" if len(powers) > 1 else "",
            retired=bool(idle[index]),
            is_named=records.fleets != (ONLY_FLEET,),
        )
        for index, name in enumerate(records.fleets)
        if powers[index] > 0 and (unmeasured[index] or records.has_effort[index])
    ]
    warnings: list[str] = [
        cautions.fleet_without_catch(name) for name, power in zip(records.fleets, powers, strict=True) if power == 0
    ]
    if unmeasured.any() and (economics.costs or economics.jobs):
        warnings.append(cautions.costs_for_a_year(list(compress(records.fleets, unmeasured))))
    modelled, landed = catchability * (efforts @ powers) * best.biomass[-2], records.total_catch[-1]
    if landed > 0 and not 1 / _MISMATCH < modelled / landed < _MISMATCH:
        warnings.append(cautions.last_catch_differs(records.years[-1], modelled, landed))
    if economics.one_cost and powers.max() > _UNEQUAL_POWERS * powers[powers > 0].min():
        warnings.append(cautions.one_cost_for_unlike_fleets(records.fleets[0]))
    return fleets, warnings


def fleets_by_harvest_rate(records: Records, best: FittedStock, economics: Economics) -> list[Fleet]:
    """With no record of effort, a fleet's effort is its harvest rate, in per cent of the latest."""
    base = int(np.flatnonzero(records.total_catch)[-1])
    shares = records.catch[:, base] / records.total_catch[base]
    return [_in_per_cent(records, best, economics, int(index), shares[index]) for index in np.flatnonzero(shares)]


def _in_per_cent(records: Records, best: FittedStock, economics: Economics, index: int, share: float) -> Fleet:
    """The fleet bears `share` of a cost or jobs given once for all."""
    base = int(np.flatnonzero(records.catch[index])[-1])

    def per_cent(amounts: list[float] | None, once: bool) -> float | None:
        return None if amounts is None else amounts[index] * (float(share) if once else 1) / 100

    return Fleet(
        records.fleets[index],
        PERCENT_EFFORT.format(year=records.years[base]),
        effort=100.0 if base == len(records.years) - 1 else 0.0,
        catchability=float(records.catch[index, base] / best.biomass[base] / 100),
        cost=per_cent(economics.costs, economics.one_cost),
        jobs=per_cent(economics.jobs, economics.one_jobs),
        discards=float(records.discard_shares[index]),
        retired=not records.catch[index, -RECENT_YEARS:].any() and bool(records.total_catch[-RECENT_YEARS:].any()),
        has_effort=False,
        is_named=records.fleets != (ONLY_FLEET,),
    )
