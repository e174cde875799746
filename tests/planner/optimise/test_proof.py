"""The bound is never below a feasible plan's score, and "no plan exists" is never said of a problem that has one."""

import numpy as np
import pytest
from fisheries import case, one_stock, random_scenario

import planner
from planner.fishery.projection import replay
from planner.optimise.limits.breaches import breaches
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.score import score
from planner.optimise.solve.starts import starts
from planner.optimise.study import Study
from scenarios.errors import InputError
from solvers.bounds.budget import Stop
from solvers.bounds.proof import disprove, prove
from solvers.local.search import search


def rivals(compiled, random, count):
    """Local optima from wild starts, and paths near them, that keep the limits by the check that uses no solver."""
    task = compiled.task
    for _ in range(count):
        shape = len(task.fishery.fleets), task.free_years
        point = search(compiled.problem, [(random.uniform(0, 1.5, shape) * (random.random(shape) < 0.7)).ravel()])
        effort = compiled.path(point).effort[:, : task.free_years]
        for noise in (0, 1e-3, 0.03, 0.3):
            path = replay(task.fishery, effort * np.exp(random.normal(0, noise, shape)))
            if not breaches(task, path) and path.asked_rate.max() <= 1 and path.biomass.all():
                yield score(task.goal, path)


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_in_a_random_fishery_beats_the_bound(seed):
    scenario = random_scenario(seed)
    try:
        compiled = CompiledProblem(Study(scenario).task("it"))
    except InputError:
        compiled = CompiledProblem(Study(scenario | {"policies": {"it": {"weights": {"biological": 1}}}}).task("it"))
    random, stop = np.random.default_rng(seed), Stop(gap=0.003)
    point = search(compiled.problem, starts(compiled))
    others = list(rivals(compiled, random, 3))
    if point.feasible:
        point, bound = prove(compiled.problem, compiled.layout, point, stop)
        assert not breaches(compiled.task, compiled.path(point))
        assert point.objective == pytest.approx(score(compiled.task.goal, compiled.path(point)), abs=1e-8)
        assert bound >= max([point.objective, *others]) - 1e-6
    else:
        assert others == []
        disprove(compiled.problem, compiled.layout, point, stop)


@pytest.mark.parametrize("name", ["mackerel", "mixed-3x4"])
@pytest.mark.parametrize("spoiling", [0.0, 0.5, 2.0])
def test_a_poor_plan_with_wrong_multipliers_still_gives_a_true_bound(name, spoiling):
    compiled = CompiledProblem(Study(case(name, "balanced")).task("balanced"))
    best = search(compiled.problem, starts(compiled))
    wrong = best.multipliers * (1 + spoiling * np.random.default_rng(1).normal(size=len(best.multipliers)))
    poor = compiled.problem.point(np.zeros(len(compiled.problem.controls)), wrong)
    assert poor.feasible
    # With no time, the proof cannot first find the better plan.
    point, bound = prove(compiled.problem, compiled.layout, poor, Stop(seconds=1e-9))
    assert point.objective < best.objective <= bound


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


def test_scip_finds_the_same_plan_from_the_same_model():
    scenario = one_stock(horizons={"all": 3}, objective={"tail_years": 2}, limits={"max_catch": 125})
    ours, theirs = planner.plan(scenario), planner.plan(scenario, solver="scip", time_limit=20)
    assert (theirs.solver, theirs.policies["it"].warnings) == ("scip", ours.policies["it"].warnings)
    assert theirs.policies["it"].score == pytest.approx(ours.policies["it"].score, abs=1e-6)


@pytest.mark.parametrize(("solver", "message"), [("glpk", "no nonlinear"), ("nonesuch", "is not installed")])
def test_a_solver_that_cannot_be_used_is_refused(solver, message):
    with pytest.raises(planner.InputError, match=message):
        planner.plan(one_stock(), solver=solver)
