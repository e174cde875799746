"""The bound is never below a feasible plan's score, and "no plan exists" is never said of a problem that has one."""

from dataclasses import replace

import numpy as np
import pytest
from fisheries import case, one_stock, random_scenario, two_by_two
from proofs import trial
from real_fleets import random_real_fleets

import planner
from planner.fishery.equations import Path
from planner.optimise.limits import declarations
from planner.optimise.model.compiled import CompiledProblem, ModelError
from planner.optimise.model.formulation import Model
from planner.optimise.solve.starts import starts
from planner.optimise.study import Study
from scenarios.policies import Limits, Objective
from scenarios.schema import Fleet, Stock
from solvers.bounds.budget import Stop
from solvers.bounds.proof import disprove, prove
from solvers.local.search import search

SEEDS = range(30)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("fishery", [random_scenario, random_real_fleets])
def test_no_plan_in_a_random_fishery_beats_the_bound(fishery, seed):
    found = trial(fishery(seed), seed, Stop(gap=0.01))
    assert max(found.rivals, default=-np.inf) <= found.bound + 1e-6
    assert found.score is not None or found.rivals == []


def test_the_random_fisheries_have_every_key_that_bears_on_the_bound():
    scenarios = [random_real_fleets(seed) for seed in SEEDS]
    owners = [own for each in scenarios for own in (*each["stocks"].values(), *each["fleets"].values())]
    used = {
        key for own in (*owners, *(each[part] for each in scenarios for part in ("limits", "objective"))) for key in own
    }
    keys = {key for section in (Stock, Fleet, Objective, Limits) for key in section.model_fields}
    assert keys - used == {"history", "mcy_factor", "effort_unit", "fleet_quotas", "fleet_capacity", "max_risk"}


def test_most_random_fisheries_with_no_plan_are_proved_to_have_none():
    trials = [trial(random_scenario(seed), seed, Stop(gap=1), rivals=0) for seed in range(60)]
    bounds = [each.bound for each in trials if each.score is None]
    assert len(bounds) >= 8
    assert bounds.count(-np.inf) >= 0.9 * len(bounds)


def test_a_projection_that_disagrees_with_the_model_is_an_error_and_not_a_raised_bound(monkeypatch):
    true = Path.running_cost.func
    monkeypatch.setattr(Path, "running_cost", property(lambda path: true(path) / (1 + (not isinstance(path, Model)))))
    with pytest.raises(ModelError, match="the model scores its plan"):
        planner.plan(one_stock())


def test_a_limit_that_does_not_separate_by_stock_gets_a_weaker_true_bound_and_says_so(monkeypatch):
    def product_of_stocks(path, level, task):
        yield declarations.at_least(path.biomass[:, :1] * path.biomass[:, 1:], 600 * 150, 1e5)

    scenario = two_by_two(horizons={"all": 3}, objective={"tail_years": 0}, limits={"max_catch": "10 MSY"})
    free = planner.plan(scenario).policies["it"]
    monkeypatch.setitem(
        declarations.LIMITS, "max_catch", replace(declarations.LIMITS["max_catch"], statement=product_of_stocks)
    )
    tied = planner.plan(scenario).policies["it"]
    assert (free.weak_bound, tied.weak_bound) == (False, True)
    assert tied.score < free.score - 0.01
    assert max(trial(scenario, 0, Stop(), rivals=8).rivals) <= tied.bound + 1e-6 < free.bound


@pytest.mark.parametrize("name", ["mackerel", "mixed-3x4"])
@pytest.mark.parametrize("spoiling", [0.0, 0.5, 2.0])
def test_a_poor_plan_with_wrong_multipliers_still_gives_a_true_bound(name, spoiling):
    compiled = CompiledProblem(Study(case(name, "balanced")).task("balanced"))
    best = search(compiled.problem, starts(compiled))
    wrong = best.multipliers * (1 + spoiling * np.random.default_rng(1).normal(size=len(best.multipliers)))
    poor = compiled.problem.point(np.zeros(len(compiled.problem.controls)), wrong)
    assert poor.feasible
    # With no time, the proof cannot first find the better plan.
    proof = prove(compiled.problem, compiled.layout, poor, Stop(seconds=1e-9))
    assert proof.point.objective < best.objective <= proof.bound


@pytest.mark.parametrize(("cap", "exists"), [(107.9, False), (108.1, True)])
def test_no_plan_is_proved_only_on_the_far_side_of_the_edge(cap, exists):
    compiled = CompiledProblem(Study(one_stock(limits={"max_catch": cap, "max_effort_decrease": 0.1})).task("it"))
    point = search(compiled.problem, starts(compiled))
    assert point.feasible == exists
    assert disprove(compiled.problem, compiled.layout, point, Stop()) != exists


def test_the_default_effort_is_bounded_by_work_so_results_repeat():
    first, second = (planner.plan(case("pulses", "loose")).policies["loose"] for _ in range(2))
    assert first == second


def test_a_time_limit_stops_the_proof_with_a_wider_gap_that_is_still_true():
    hurried = planner.plan(case("pulses", "free"), time_limit=1e-6).policies["free"]
    assert hurried.gap > 0.01
    assert hurried.bound >= 1.095730
