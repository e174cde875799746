"""The limit on risk, checked by a simulation that shares no code and no random numbers with the product."""

from dataclasses import replace

import numpy as np
import pytest
from fisheries import one_stock, series, two_by_two
from scipy.optimize import brentq

import planner
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.task import Tangent
from planner.optimise.risk import decisions
from planner.optimise.study import Study
from reports.plan.explanations import proof_sentence

CATCH = {"weights": {"biological": 1}}
UNCERTAINTY = {
    "cv": {"growth_rate": 0.2, "biomass": 0.15},
    "growth_noise": {"cv": 0.5, "autocorrelation": 0.5},
    "effort_noise": 0.15,
    "replicates": 500,
}
SHORT = {"horizons": {"all": 10}, "objective": {"tail_years": 5}}


@pytest.fixture(autouse=True)
def no_decision_table(monkeypatch):
    monkeypatch.setattr(decisions, "FACTORS", (1.0,))


def risky(stock=None, policy=CATCH, **limits):
    return one_stock(policy, stock=stock, uncertainty=UNCERTAINTY, limits={"min_biomass": 350} | limits, **SHORT)


def efforts(results):
    return [*series(results, "effort"), *[results.policies["it"].tail_effort["boats"]] * 5]


def chances(efforts, start=600, floor=350, count=20_000):
    random = np.random.default_rng(2024)

    def factor(cv, normal):
        variance = np.log1p(cv**2)
        return np.exp(np.sqrt(variance) * normal - variance / 2)

    rate, biomass = 0.5 * factor(0.2, random.normal(size=count)), start * factor(0.15, random.normal(size=count))
    weather, found = random.normal(size=count), []
    for effort in efforts:
        growth = rate * biomass * (1 - biomass / 1000) * factor(0.5, weather)
        biomass = biomass + growth - 0.01 * effort * factor(0.15, random.normal(size=count)) * biomass
        weather = 0.5 * weather + np.sqrt(0.75) * random.normal(size=count)
        found.append((biomass < floor).mean())
    return np.array(found)


@pytest.mark.parametrize(("limit", "least", "most"), [(0.05, 0.035, 0.055), (0.01, 0.005, 0.012), (0.1, 0.08, 0.106)])
def test_a_binding_limit_on_risk_is_met_and_used_on_fresh_draws(limit, least, most):
    results = planner.plan(risky(max_risk=limit))
    assert least <= chances(efforts(results)).max() <= most
    assert least <= results.policies["it"].safety.confirmed.value <= limit


def test_safety_is_priced_against_the_plan_without_it_and_beats_any_safe_constant_effort():
    safe, free = planner.plan(risky(max_risk="5%")), planner.plan(risky())
    found, cost = safe.policies["it"], safe.policies["it"].safety.cost
    assert cost.score == pytest.approx(found.score - free.policies["it"].score)
    assert cost.risk.value == pytest.approx(chances(efforts(free)).max(), abs=0.015)
    assert cost.first_catch == pytest.approx(series(free, "catch")[0])
    assert found.score <= found.bound <= found.score * 1.002 < cost.bound
    assert "linear approximation" in proof_sentence(found)

    constant = brentq(lambda effort: chances([effort] * 15).max() - 0.047, 0, 25, xtol=0.01)
    policies = {"it": CATCH, "constant": {"effort": constant}}
    assert planner.plan(one_stock(policies=policies, **SHORT)).policies["constant"].score < found.score


def test_a_limit_that_does_not_bind_leaves_the_plan_and_its_proof_alone():
    safe, free = planner.plan(risky(max_risk="60%")).policies["it"], planner.plan(risky()).policies["it"]
    assert (safe.score, safe.bound, safe.safety.cost) == (free.score, free.bound, None)


def test_years_that_even_a_closure_fails_are_left_out_and_named():
    results = planner.plan(risky({"biomass": 200}, max_risk="5%", rebuild_by=2002))
    hopeless = chances([0] * 15, start=200) > 0.05
    years = (2001 + np.flatnonzero(hopeless))[1:].tolist()
    assert years
    assert results.policies["it"].safety.left_out == {"cod": years}
    assert f"Even a closure would not keep the risk to cod safely within 5% in {years[0]}" in " ".join(
        results.policies["it"].warnings
    )
    assert chances(efforts(results), start=200)[~hopeless].max() <= 0.055


def test_each_stock_has_its_own_limit():
    limits = {"min_biomass": "0.7 BMSY", "max_risk": {"cod": "20%", "ray": "2%"}}
    results = planner.plan(two_by_two(CATCH, uncertainty=UNCERTAINTY | {"replicates": 20_000}, limits=limits, **SHORT))
    risks = results.policies["it"].risk.by_stock
    assert 0.05 < risks["cod"].value <= 0.205
    assert risks["ray"].value <= 0.023


def test_a_conflict_with_the_limit_on_risk_is_not_called_proved_and_its_remedies_work():
    limits = {"max_risk": "1%", "min_effort": 22}
    conflict = planner.plan(risky(**limits)).policies["it"].conflict
    assert not conflict.proved
    assert {"max_risk", "min_effort"} <= {change.key for change in conflict.changes}
    for change in conflict.changes:
        assert planner.plan(risky(**limits | {change.key: change.after})).policies["it"].status == "optimised"


def test_a_fixed_policy_is_checked_against_the_limit():
    (breach,) = planner.plan(risky(policy={"effort": 23}, max_risk="5%")).policies["it"].breaches
    assert breach.key == "max_risk"


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (one_stock(limits={"max_risk": "5%"}), "needs an `uncertainty` section"),
        (risky(max_risk=5), "for a percentage write 5%"),
        (risky(max_risk="5%", min_biomass=None), "set both, or lift both"),
    ],
)
def test_a_limit_on_risk_that_means_nothing_is_refused(scenario, message):
    with pytest.raises(planner.InputError, match=message):
        planner.plan(scenario)


def test_the_rows_added_to_a_compiled_problem_are_those_that_the_limit_declares():
    task = Study(two_by_two(CATCH, uncertainty=UNCERTAINTY, limits={"max_risk": 0.05}, **SHORT)).task("it")
    free = CompiledProblem(task)
    random = np.random.default_rng(0)
    room = random.uniform(0, 0.2, (task.fishery.years + 1, 2))
    room[:2] = np.nan
    tangent = Tangent(random.uniform(0, 1, (*room.shape, task.free_years)), room)
    controls = free.controls(np.tile(task.fishery.effort, (task.free_years, 1)))
    added, declared, without = (
        np.sort(own.programme.values(own.point(controls).x))
        for own in (free.within(tangent), CompiledProblem(replace(task, tangent=tangent)).problem, free.problem)
    )
    assert len(added) == len(without) + room[2:].size
    assert added == pytest.approx(declared, abs=1e-9)
