"""A scenario made ready to plan: checked as a fishery, with its reference points and a job for each policy."""

import pickle
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from planner.fishery.build import build_fishery, schedule
from planner.fishery.equations import one_year
from planner.fishery.growth import curve
from planner.fishery.model import Fishery
from planner.fishery.projection import closure
from planner.fishery.steady import ReferencePoints, Steady, reference_points
from planner.fishery.uncertainty import Unknowns
from planner.optimise.explain.scenario_warnings import scenario_warnings
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.limits.units import Units
from planner.optimise.model.score import Goal
from planner.optimise.model.task import Task
from planner.optimise.rules.faults import faults
from planner.optimise.size import Size, refuse_if_too_large
from reports.language import available
from reports.plan import caveats
from reports.plan.results import Basis, FleetStatus, SteadyState, StockStatus
from scenarios.errors import InputError, Mistake
from scenarios.loading import is_evaluation, load_scenario
from scenarios.policies import MOST_OF_SHARES, Limits, Objective
from scenarios.settings import amounts
from scenarios.source import Input, Source, read
from scenarios.uncertainty import Uncertainty
from scenarios.yaml_text import KeyPath


class Study:
    def __init__(
        self, given: Input | Source, replicates: int | None = None, seed: int | None = None, *, recall: bool = False
    ) -> None:
        """With `recall`, the reference points of a fishery that was studied just before are not found again."""
        source = _sampled(given if isinstance(given, Source) else read(given), replicates=replicates, seed=seed)
        if is_evaluation(source.data) or ("procedures" in source.data and "policies" not in source.data):
            raise InputError([source.mistake((), "this file is for testing procedures: run harvest evaluate")])
        self.loaded = load_scenario(source, curve)
        self.scenario = self.loaded.scenario
        self.size = Size.of(self.scenario)
        refuse_if_too_large(self.size, source)
        self._fisheries: dict[int, Fishery] = {}
        uncertainty = self.scenario.uncertainty
        self.unknowns = Unknowns(uncertainty, self.loaded.draws) if uncertainty else None
        self.points = _recalled_points(pickle.dumps(self.fishery())) if recall else reference_points(self.fishery())
        if mistakes := [
            *self._unknown_language(),
            *self._without_rent(),
            *self._collapsing(),
            *self._risk_without_floor(),
            *self._shares_past_the_whole(),
            *self._unsound_rules_and_decisions(),
        ]:
            raise InputError(mistakes)

    def fishery(self, tail_years: int = 0) -> Fishery:
        if tail_years not in self._fisheries:
            self._fisheries[tail_years] = build_fishery(self.scenario, self.scenario.years + tail_years)
        return self._fisheries[tail_years]

    @cached_property
    def lead(self) -> str | None:
        """The first optimised policy, by whose objective the fixed ones are scored."""
        return next((name for name, policy in self.scenario.policies.items() if policy.weights), None)

    def task(self, policy: str | None) -> Task:
        """A policy's task. With None, that of the scenario's own objective and limits."""
        scenario = self.scenario
        if policy is None:
            return self._task({}, scenario.objective, scenario.limits)
        judge = policy if scenario.policies[policy].weights else self.lead or policy
        weights = scenario.policies[judge].weights
        task = self._task(weights.shares() if weights else {}, scenario.objective_of(judge), scenario.limits_of(policy))
        return replace(task, decided=scenario.policies[policy].decided)

    def _task(self, weights: dict[str, float], objective: Objective, limits: Limits) -> Task:
        goal = Goal.weighing(weights, objective, self.points)
        return Task(self.fishery(objective.tail_years), self.points, self.scenario.years, goal, limits, self.unknowns)

    def _unknown_language(self) -> Iterator[Mistake]:
        if (code := self.scenario.language) not in available():
            yield self.loaded.source.mistake(("language",), f"found {code!r}; choose from {', '.join(available())}")

    def _without_rent(self) -> Iterator[Mistake]:
        if self.points.mey:
            return
        cause = (
            "no effort covers its cost even on an unfished stock, so there is no MEY or open access to measure "
            "against: check the units of price, cost and catchability"
            if self.fishery().has_profit
            else "there is no MEY without a price for each stock and a cost for each fleet: add them"
        )
        for name, policy in self.scenario.policies.items():
            mixture, limits = policy.weights or policy.blend, self.scenario.limits_of(name)
            wanted = [key for key in mixture.shares() if key in mixture.needing_money] if mixture else []
            efforts = [*amounts(policy.effort), *amounts(limits.min_effort), *amounts(limits.max_effort)]
            wanted += ["EMEY"] * any("EMEY" in str(effort) for effort in efforts)
            if wanted:
                place = ("policies", name, policy.kind)
                yield self.loaded.source.mistake(place, f"{cause}, or leave out {' and '.join(wanted)}")

    def _collapsing(self) -> Iterator[Mistake]:
        """Far above its capacity, a stock's yearly growth is a loss of more than all of it."""
        fishery = self.fishery(max(self.scenario.objective_of(name).tail_years for name in self.scenario.policies))
        unfished = closure(fishery).biomass
        for name, biomass in zip(fishery.stocks, unfished.T, strict=True):
            if not biomass.all():
                yield self.loaded.source.mistake(
                    ("stocks", name),
                    f"even unfished, the model empties this stock in {fishery.start_year + int(biomass.argmin()) - 1}, "
                    "as it stands too far above carrying_capacity: lower the capacity in smaller steps, or lower "
                    "the biomass, growth_rate or shape",
                )

    def _risk_without_floor(self) -> Iterator[Mistake]:
        for name in self.scenario.policies:
            limits = self.scenario.limits_of(name)
            if amounts(limits.max_risk) and not amounts(limits.min_biomass):
                yield self.loaded.source.mistake(
                    ("policies", name), "max_risk is the chance of being under min_biomass: set both, or lift both"
                )

    def _shares_past_the_whole(self) -> Iterator[Mistake]:
        """Only a closure would meet them."""
        scenario, fishery = self.scenario, self.fishery()
        places: dict[KeyPath, Limits] = {("limits",): scenario.limits}
        places |= {("policies", name, "limits"): policy.limits for name, policy in scenario.policies.items()}
        for place, limits in places.items():
            totals = np.zeros((len(fishery.stocks), fishery.years))
            _, stocks, shares = Units(fishery, self.points).by_fleet_and_stock(limits.catch_share)
            np.add.at(totals, stocks, np.nan_to_num(shares).T)
            for name, total in zip(fishery.stocks, totals.max(axis=1), strict=True):
                if total > MOST_OF_SHARES:
                    message = f"the fleets' shares of {name} add up to {100 * total:.6g}%: lower them to 100% or less"
                    yield self.loaded.source.mistake((*place, "catch_share"), message)

    def _unsound_rules_and_decisions(self) -> Iterator[Mistake]:
        for name, policy in self.scenario.policies.items():
            for place, message in faults(self.task(name), policy) if policy.rule or policy.decided else ():
                yield self.loaded.source.mistake(("policies", name, *place), message)

    @cached_property
    def basis(self) -> Basis:
        scenario, fishery = self.scenario, self.fishery()
        rate = one_year(fishery, fishery.effort, fishery.biomass).asked_rate[0]
        stocks = {
            name: StockStatus(
                model=stock.model,
                shape=stock.shape,
                growth_rate=float(fishery.growth_rate[0, s]),
                carrying_capacity=float(fishery.carrying_capacity[0, s]),
                biomass=float(fishery.biomass[s]),
                price=_or_none(schedule(stock.price, [""], scenario.start_year, 1).item()),
                msy=float(fishery.msy[0, s]),
                bmsy=float(fishery.bmsy[0, s]),
                fmsy=float(fishery.fmsy[0, s]),
                mcy=float(fishery.mcy[0, s]),
                b_bmsy=float(fishery.biomass[s] / fishery.bmsy[0, s]),
                f_fmsy=float(rate[s] / fishery.fmsy[0, s]),
                last_catch=stock.last_catch,
                catch_curve=stock.catch_curve,
                stock_elasticity=stock.stock_elasticity,
                price_flexibility=stock.price_flexibility,
            )
            for s, (name, stock) in enumerate(scenario.stocks.items())
        }
        fleets = {
            name: FleetStatus(
                fleet.effort_unit,
                fleet.effort,
                _or_none(fishery.yearly["cost"][0, f]),
                fleet.jobs,
                float(fishery.reference_effort[f]),
                crew_share=fleet.crew_share,
                other_income=float(fishery.yearly["other_income"][0, f]),
                vessels=_or_none(fishery.yearly["vessels"][0, f]),
                fixed_cost=_or_none(fishery.yearly["fixed_cost"][0, f]),
                capacity=_or_none(fishery.capacity[0, f]),
                impacts=dict(fleet.impacts or {}),
            )
            for f, (name, fleet) in enumerate(scenario.fleets.items())
        }
        return Basis(
            name=scenario.name,
            start_year=scenario.start_year,
            horizons=dict(sorted(scenario.horizons.items(), key=lambda horizon: horizon[1])),
            mass=scenario.units.mass,
            currency=scenario.units.currency,
            has_profit=fishery.has_profit,
            has_jobs=fishery.has_jobs,
            stocks=stocks,
            fleets=fleets,
            limit_names={key: limit.words for key, limit in LIMITS.items()},
            language=scenario.language,
        )

    @property
    def reference_points(self) -> dict[str, SteadyState | None]:
        return {name: self._steady_state(state) if state else None for name, state in self.points.by_name().items()}

    def _steady_state(self, state: Steady) -> SteadyState:
        effort = dict(zip(self.scenario.fleets, state.effort.tolist(), strict=True))
        profit = 0.0 if abs(state.operating_profit) < 1e-6 * state.revenue else _or_none(state.operating_profit)
        return SteadyState(effort, state.catch, state.biomass, profit, state.jobs, state.landings, state.emptied)

    @property
    def warnings(self) -> list[str]:
        own = caveats.recognised(self.scenario.caveats, self.scenario.caveat_codes)
        return [*own, *scenario_warnings(self.loaded, self.fishery())]


@lru_cache(maxsize=2)
def _recalled_points(fishery: bytes) -> ReferencePoints:
    return reference_points(pickle.loads(fishery))


def _sampled(source: Source, **options: int | None) -> Source:
    """With the caller's replicates and seed. They are checked by themselves, so that the file is not blamed."""
    if not (given := {key: value for key, value in options.items() if value is not None}):
        return source
    Source(given).validate(Uncertainty)
    if not isinstance(stated := source.data.get("uncertainty"), Mapping):
        remedy = f"add one, or leave out {' and '.join(f'--{key}' for key in given)}"
        raise InputError([source.mistake((), f"there is no `uncertainty` section to draw from: {remedy}")])
    return replace(source, data={**source.data, "uncertainty": {**stated, **given}})


def _or_none(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
