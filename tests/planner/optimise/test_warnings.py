"""Scenarios that are valid, but whose advice would mislead without a word."""

import copy
import re

import pytest
from catch_tables import base
from fisheries import EQUAL, one_stock, series, two_by_two

import planner
from planner.optimise.study import Study
from scenarios.source import read

HOLD = {"effort": "current"}


def warnings(scenario):
    results = planner.plan(scenario, gap="5%")
    return " ".join([*results.warnings, *next(iter(results.policies.values())).warnings])


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (one_stock(HOLD, stock={"biomass": 0.6}), "`biomass: 0.6` is read as an amount.*write 0.6 K"),
        (one_stock(HOLD, limits={"min_biomass": 0.4}), "write 0.4 BMSY"),
        (one_stock(HOLD, start_year=1), "Years are numbered from 1"),
        (one_stock(HOLD, fleet={"effort": 200}), "2.0 times the whole of cod"),
        (one_stock(HOLD, caveats="The survey is old."), "^The survey is old.$"),
        (one_stock(stock={"last_catch": 0}, limits={"max_catch_increase": 0.2}), "allows none again.*lift it in 2000"),
        (one_stock(fleet={"effort": 0.2}), "slight, at 0.80% of FMSY"),
        (two_by_two({"catch": {"cod": 100, "ray": 0}}), "quota of ray is reached, which leaves 100% of all quotas"),
        (one_stock({"rule": "ICES"}, uncertainty={"growth_noise": 0.1, "replicates": 9}), "sees the true biomass"),
    ],
)
def test_it_is_warned_of(scenario, words):
    assert re.search(words, warnings(scenario))


def test_catch_shares_that_only_a_closure_could_meet_are_refused():
    policy = {"weights": EQUAL, "limits": {"catch_share": {"trawl": "70%", "lines": "40%"}}}
    with pytest.raises(planner.InputError, match=r"policies\.it\.limits\.catch_share: .*cod add up to 110%"):
        planner.plan(two_by_two(policy))


def test_the_doubts_of_an_estimate_reach_the_first_page_and_its_advice_keeps_to_the_mcy():
    estimate = planner.estimate(biomass=50_000, m=0.3, catch=9000, year=2030)
    results = planner.plan(estimate.scenario)
    assert series(results, "catch", "careful").max() == pytest.approx(estimate.mcy)
    assert any("factor of two" in getattr(block, "text", "") for block in results.document().sections[0].blocks)


def test_an_assessments_warnings_are_repeated_and_a_swapped_curve_is_noticed(tmp_path):
    table = base().assign(cpue=lambda rows: rows["cpue"].where(rows["year"] != 2005, 0))
    assessment = planner.assess(table, draws=20)
    assessment.write(tmp_path, report=False)
    assert assessment.warnings
    file = tmp_path / "scenario.yaml"
    assert Study(file).warnings == [f"From the assessment: {text}" for text in assessment.warnings]
    file.write_text(file.read_text("utf-8").replace("model: schaefer", "model: fox"), "utf-8")
    assert "not the one that was fitted" in Study(file).warnings[-1]


def test_scenarios_may_come_from_any_iterable():
    efforts = [series(results, "effort")[0] for results in planner.plan(one_stock({"effort": e}) for e in (5, 6))]
    assert efforts == [5, 6]


def changed(scenario, **owners):
    for name, keys in owners.items():
        scenario["fleets" if name in scenario["fleets"] else "stocks"][name] |= keys
    return scenario


PROFIT = {"weights": {"economic": 1}}
SIDELINE = {"other_income": 30}


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (two_by_two(PROFIT), r"It closes lines .*\(min_effort: .*\), or .*\(max_disparity: .*\)\."),
        (one_stock(stock={"biomass": 200}), r"It closes boats in 2000.*\(diminishing_returns: 0.5\)"),
        (changed(two_by_two(), trawl=SIDELINE), r"open access \(BE\), a steady state that empties cod"),
        (one_stock(fleet={"other_income": 8}, stock={"growth_rate": 0.8}), r"by up to 100%.*outside the model"),
        (one_stock(stock={"biomass": 140}, limits={"min_effort": 5}), "above what the ICES rule allows: no catch"),
        (one_stock(PROFIT, stock={"price_flexibility": 0.6}), r"All of its gain in profit .* is paid by buyers"),
    ],
)
def test_what_a_plan_does_to_fleets_stocks_and_buyers_is_said(scenario, words):
    assert re.search(words, warnings(scenario))


def test_catch_shares_that_are_the_north_seas_quota_shares_explain_the_closure(shared):
    scenario = copy.deepcopy(dict(read(shared / "data/fisheries/north-sea-2022/scenario.yaml").data))
    shares = {name: fleet.pop("quota_share") for name, fleet in scenario["fleets"].items()}
    scenario |= {"horizons": {"all": 2}, "policies": {"it": {"weights": {"biological": 1}}}}
    scenario["limits"] = scenario.get("limits", {}) | {"catch_share": shares}
    assert re.search(r"\(catch_share\) are floors.*\(quota_share\)", warnings(scenario))


def test_a_limit_whose_easing_gains_next_to_nothing_is_left_out():
    binding = planner.plan(one_stock({"weights": {"biological": 1}}, limits={"max_catch": {2019: 125, 2020: None}}))
    assert series(binding, "catch")[19] == pytest.approx(125)
    assert "max_catch" not in [limit.key for limit in binding.policies["it"].binding]
