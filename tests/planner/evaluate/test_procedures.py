import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.special import expit, logit

from planner.evaluate import delay_difference
from planner.evaluate.observations import LifeHistory, Observations, Truth
from planner.evaluate.procedures import BuiltIn
from scenarios.procedures import RULES, Procedure

TUNA = {"M": 0.4, "Linf": 128, "K": 0.19, "t0": -1.6, "L50": 86, "a": 1.34e-5, "b": 3.1066, "max_age": 15}


def life(values, count=1):
    return LifeHistory(*(np.full(count, float(values[name])) for name in TUNA))


def observed(case):
    series = {name: np.array(case[name], dtype=float)[:, None] for name in ("catch", "index", "mean_length")}
    target, effort, tac = (np.array([case[name]], dtype=float) for name in ("index_ref", "last_effort", "last_tac"))
    return Observations(
        year=1,
        history_years=case["last_historical_year"],
        index_target=target,
        last_effort=effort,
        last_tac=tac,
        life_history=life(case),
        **series,
    )


def advice(data, rule, truth=None, **settings):
    return BuiltIn(Procedure(rule=rule, **settings))(data, truth)[1]


@pytest.fixture(scope="module")
def cases(shared):
    return json.loads((shared / "data/closed-loop/procedure_cases.json").read_text())["cases"]


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule != "FMSY"])
def test_advice_matches_dlmtool(cases, rule):
    for case in cases:
        given = case["input"]
        ((lever, expected),) = case["advice"][rule].items()
        if rule.startswith("DDe"):  # DLMtool compounds these by last year's effort, and we do not
            expected = case["delay_difference_fit"]["effort_ratio"] * (0.75 if rule == "DDe75" else 1)
            assert max(0.01, expected * given["last_effort"]) == pytest.approx(case["advice"][rule]["effort"])
        truth = Truth(np.array([given["true_vulnerable_biomass"]]), np.array([given["true_FMSY"]]))
        found_lever, found = BuiltIn(Procedure(rule=rule))(observed(given), truth)
        assert found_lever.name.lower() == lever
        assert found[0] == pytest.approx(expected, rel=1e-3 if rule.startswith("DD") else 1e-9), case["name"]


def test_the_delay_difference_fit_is_at_least_as_good_as_dlmtools(cases):
    for case in cases:
        data, peer = observed(case["input"]), case["delay_difference_fit"]
        fit = delay_difference.fit(data.catch, data.index, data.life_history, data.history_years)
        assert peer["objective"] - 1e-3 < fit.objective[0] < peer["objective"] + 1e-8
        assert fit.msy[0] == pytest.approx(peer["MSY"], rel=1e-3)


def textbook_catches(u, msy, q, effort):
    """The delay-difference model in its three natural parameters, one year at a time, for the tuna (k = 5)."""
    k, s0, heaviest = 5, np.exp(-TUNA["M"]), TUNA["a"] * TUNA["Linf"] ** TUNA["b"]
    w = [heaviest * (1 - np.exp(-TUNA["K"] * (k + i - TUNA["t0"]))) ** TUNA["b"] for i in range(3)]
    rho = (w[2] - heaviest) / (w[1] - heaviest)
    alpha = heaviest * (1 - rho)

    def p(s):
        return (alpha * s / (1 - s) + w[0]) / (1 - rho * s)

    s = s0 * (1 - u)
    a = 1 / ((1 - u) ** 2 * (p(s) - u * s0 * (alpha / (1 - s) ** 2 + rho * p(s)) / (1 - rho * s)))
    b = u * (a * p(s) - 1 / (1 - u)) / msy
    recruits = [(a * p(s0) - 1) / (b * p(s0))] * k
    biomass, numbers, catches = recruits[0] * p(s0), recruits[0] / (1 - s0), []
    for t, e in enumerate(effort):
        rate = 1 - np.exp(-q * e)
        catches.append(rate * biomass)
        recruits.append(a * (1 - rate) * biomass / (1 + b * (1 - rate) * biomass))
        s = s0 * (1 - rate)
        biomass, numbers = s * (alpha * numbers + rho * biomass) + w[0] * recruits[t + 1], s * numbers + recruits[t + 1]
    return np.array(catches)


EFFORT = np.interp(np.arange(40), [0, 20, 39], [0.1, 2, 0.5])
EFFORT /= EFFORT.mean()


@pytest.mark.parametrize("seed", range(3))
def test_the_fit_finds_what_a_general_optimiser_finds_in_three_parameters(seed):
    catch = textbook_catches(0.22, 500, 0.25, EFFORT) * np.exp(np.random.default_rng(seed).normal(0, 0.2, 40))
    mean = 1 - np.exp(-0.2)
    size = mean * (1 - mean) / (0.3 * mean) ** 2 - 1
    prior = stats.beta(mean * size, (1 - mean) * size)

    def objective(theta):
        residuals = np.log(catch / textbook_catches(expit(theta[0]), *np.exp(theta[1:]), EFFORT))
        return 20 * (np.log(2 * np.pi * np.mean(residuals**2)) + 1) - prior.logpdf(expit(theta[0]))

    best = optimize.minimize(objective, [logit(0.2), 6, -1.5], method="Nelder-Mead", tol=1e-6)
    fit = delay_difference.fit(catch[:, None], (catch / EFFORT)[:, None], life(TUNA), 40)
    assert fit.objective[0] == pytest.approx(best.fun, abs=1e-6)
    assert [fit.msy[0], fit.catchability[0]] == pytest.approx(np.exp(best.x[1:]), rel=1e-3)


def test_a_closure_is_fitted_through():
    effort = np.where(np.isin(np.arange(40), [22, 23]), 0, EFFORT)
    catch = textbook_catches(0.2, 500, 0.25, effort) * (1 + 0.01 * np.cos(2.0 * np.arange(40)))
    index = np.divide(catch, effort, out=np.ones(40), where=effort > 0)
    assert delay_difference.fit(catch[:, None], index[:, None], life(TUNA), 40).msy[0] == pytest.approx(500, rel=0.02)


def invented(seed, count):
    rng = np.random.default_rng(seed)
    catch = textbook_catches(0.2, 500, 0.25, EFFORT)[:, None] * rng.lognormal(0, 0.2, (40, count))
    index, lengths = catch / EFFORT[:, None], rng.normal(90, 5, (40, count))
    last = rng.uniform(0.5, 2, count)
    return Observations(1, 30, catch, index, lengths, index.mean(axis=0), last, 400 * last, life(TUNA, count))


def test_a_fit_that_starts_from_the_last_one_ends_where_a_fresh_one_does():
    data = invented(3, 30)
    last = delay_difference.fit(data.catch[:34], data.index[:34], data.life_history, 30)
    last.theta[:, 0], last.theta[:, 1] = np.nan, (-7, -7)  # one failed, and one is far astray
    resumed, fresh = (delay_difference.fit(data.catch, data.index, data.life_history, 30, x) for x in (last, None))
    assert resumed.effort_ratio == pytest.approx(fresh.effort_ratio, rel=1e-4)


def test_data_on_which_fishing_left_no_mark_give_no_advice():
    data = invented(0, 1)
    rising = np.linspace(1, 1.5, 40)[:, None]
    assert np.isnan(advice(replace(data, catch=rising**8, index=rising), "DDe")).all()


@pytest.mark.parametrize("rule", [rule for rule in RULES if not rule.startswith("FMSY")])
def test_advice_depends_on_no_other_replicate(rule):
    data, other = invented(1, 4), invented(2, 4)
    first = np.arange(4) == 0
    mixed = {n: np.where(first, getattr(data, n), getattr(other, n)) for n in ("catch", "index", "mean_length")}
    assert advice(replace(data, **mixed), rule)[0] == pytest.approx(advice(data, rule)[0], rel=1e-7)


@given(st.sampled_from(["ITe10", "ItargetE1", "LtargetE1"]), st.floats(0.001, 0.9), st.integers(0, 1000))
def test_effort_never_moves_by_more_than_max_change(rule, most, seed):
    data = invented(seed, 5)
    assert np.abs(advice(data, rule, max_change=most) / data.last_effort - 1).max() <= most + 1e-12


@pytest.mark.parametrize("rule", ["DD", "AvC", "Itarget1", "Islope1"])
def test_a_tac_is_in_the_unit_of_the_catch(rule):
    tonnes = invented(3, 3)
    grams = replace(tonnes, catch=1e6 * tonnes.catch, last_tac=1e6 * tonnes.last_tac)
    assert advice(grams, rule) == pytest.approx(1e6 * advice(tonnes, rule), rel=1e-6)
