"""Each limit binds: the plan without it goes past it, and the plan with it comes to rest on it."""

import numpy as np
import pytest
from fisheries import EQUAL, case, one_stock, series, two_by_two

import planner


def of_stock(results, column, stock="cod"):
    return results.stocks.loc[results.stocks["stock"] == stock, column].to_numpy()


def of_fleet(results, column, fleet):
    return results.fleets.loc[results.fleets["fleet"] == fleet, column].to_numpy()


def rises(values, before):
    return np.diff(values, prepend=before)


def catch_ratios(results, before):
    catch = of_stock(results, "catch")
    return catch / np.append(before, catch[:-1])


def lines_share_of_cod(results):
    return 0.008 * of_fleet(results, "effort", "lines") * of_stock(results, "biomass") / of_stock(results, "catch")


PROFIT, CATCH = {"weights": {"economic": 1}}, {"weights": {"biological": 1}}
LOW = {"biomass": 300}


def real_fleets(trawl, **keys):
    scenario = two_by_two(PROFIT, **keys)
    scenario["fleets"]["trawl"] |= trawl
    return scenario


# The scenario, the limit, and how far the results are past it in each year.
BINDING = {
    "max_catch": (one_stock(), "0.8 MSY", lambda r: of_stock(r, "catch") / 100 - 1),
    "max_catch by year": (one_stock(), {2005: 90}, lambda r: of_stock(r, "catch")[5:] / 90 - 1),
    "max_catch by stock": (two_by_two(), {"ray": 5}, lambda r: of_stock(r, "catch", "ray") / 5 - 1),
    "max_harvest_rate": (one_stock(), "0.7 FMSY", lambda r: of_stock(r, "f_fmsy") - 0.7),
    "trigger_biomass": (one_stock(), "0.9 K", lambda r: of_stock(r, "f_fmsy") - of_stock(r, "biomass") / 900),
    "min_biomass": (one_stock(CATCH), "1.15 BMSY", lambda r: 1.15 - of_stock(r, "b_bmsy")),
    "rebuild_by": (
        one_stock(CATCH, stock=LOW, limits={"min_biomass": 600}),
        2003,
        lambda r: 1 - of_stock(r, "biomass")[3:] / 600,
    ),
    "max_effort_increase": (one_stock(fleet={"effort": 10}), "5%", lambda r: rises(series(r, "effort"), 10) - 0.5),
    "max_effort_decrease": (one_stock(PROFIT), "5%", lambda r: -rises(series(r, "effort"), 20) - 1),
    "max_catch_increase": (one_stock(stock={"last_catch": 60}), "10%", lambda r: catch_ratios(r, 60) - 1.1),
    "max_catch_decrease": (one_stock(PROFIT, stock={"last_catch": 130}), "4%", lambda r: 0.96 - catch_ratios(r, 130)),
    "min_effort": (one_stock(PROFIT), "0.9 current", lambda r: 18 - series(r, "effort")),
    "max_effort": (one_stock(), {2003: 0, 2005: None}, lambda r: series(r, "effort")[3:5]),
    "catch_share": (two_by_two(PROFIT), {"lines": "40%"}, lambda r: 0.4 - lines_share_of_cod(r)),
    "min_profit": (one_stock(CATCH), 80, lambda r: 1 - series(r, "profit") / 80),
    "min_profit by fleet": (two_by_two(PROFIT), {"lines": 5}, lambda r: 1 - of_fleet(r, "profit", "lines") / 5),
    "min_jobs": (two_by_two(PROFIT), "0.9 current", lambda r: 1 - series(r, "jobs") / (0.9 * 54)),
    "min_jobs by fleet": (two_by_two(PROFIT), {"lines": 12}, lambda r: 1 - of_fleet(r, "jobs", "lines") / 12),
}

BINDING |= {
    "fleet_quotas": (
        real_fleets(trawl={"quota_share": {"cod": "30%"}}, limits={"max_catch": {"cod": 100}, "fleet_quotas": False}),
        True,
        lambda r: 0.01 * of_fleet(r, "effort", "trawl") * of_stock(r, "biomass") / 30 - 1,
    ),
    "fleet_capacity": (
        real_fleets(trawl={"vessels": {2000: 4, 2005: 2}, "effort_per_vessel": 3}, limits={"fleet_capacity": False}),
        True,
        lambda r: of_fleet(r, "effort", "trawl")[5:] / 6 - 1,
    ),
    "max_impact": (
        real_fleets(trawl={"impacts": {"turtles": 2, "CO2": 1}}),
        {"turtles": {2000: None, 2003: 20}},
        lambda r: 2 * of_fleet(r, "effort", "trawl")[3:] / 20 - 1,
    ),
    "max_disparity": (
        two_by_two(PROFIT),
        "20%",
        lambda r: of_fleet(r, "effort", "trawl") / 12 - 1.2 * of_fleet(r, "effort", "lines") / 10,
    ),
}


def limited(scenario, **limits):
    return scenario | {"limits": scenario.get("limits", {}) | limits}


@pytest.mark.parametrize("name", BINDING)
def test_a_limit_binds_and_its_stated_cost_is_what_solving_again_gives(name):
    (scenario, setting, excess), key = BINDING[name], name.split()[0]
    assert excess(planner.plan(scenario, gap=0.05)).max() > 0.01
    results = planner.plan(limited(scenario, **{key: setting}), gap=0.05)
    assert excess(results).max() == pytest.approx(0, abs=2e-6)

    (limit,) = (each for each in results.policies["it"].binding if each.key == key)
    eased = planner.plan(limited(scenario, **{key: limit.eased.after}), gap=0.05)
    assert limit.score > 0
    assert limit.score == pytest.approx(eased.policies["it"].score - results.policies["it"].score, rel=0.02)


def test_the_cost_of_a_quota_in_tonnes_is_the_tonnes_that_it_holds_back():
    (limit,) = planner.plan(one_stock(CATCH, limits={"max_catch": 100})).policies["it"].binding
    assert (limit.eased.text, limit.years[:2]) == ("from 100 t to 110 t", [2000, 2001])
    assert limit.catch == pytest.approx(10, rel=0.01)


def test_the_held_effort_could_last_for_ever():
    scenario = one_stock(CATCH, horizons={"all": 2}, objective={"tail_years": 2}, limits={"min_biomass": 550})
    assert 0.01 * planner.plan(scenario).policies["it"].tail_effort["boats"] == pytest.approx(0.5 * (1 - 0.55))


def test_a_stock_under_its_floor_gets_twice_the_years_that_it_needs_unfished():
    biomass, years = 100, 0
    while biomass < 500:
        biomass, years = biomass + 0.5 * biomass * (1 - biomass / 1000), years + 1
    limits = planner.plan(one_stock(stock={"biomass": 100}, limits={"min_biomass": "BMSY"})).limits
    assert limits.loc[limits["key"] == "min_biomass", "year"].min() == 2000 + 2 * years


def test_a_deadline_past_the_years_shown_is_warned_of():
    scenario = one_stock(stock={"biomass": 20}, horizons={"all": 5}, limits={"min_biomass": "BMSY"})
    assert "does not apply until after 2004" in " ".join(planner.plan(scenario).policies["it"].warnings)


def test_the_slow_stock_holds_a_mixed_fishery_back():
    choke = planner.plan(two_by_two(limits={"min_biomass": {"ray": "1.3 BMSY"}})).policies["it"].choke
    assert (choke.stock, choke.fleets) == ("ray", ["trawl"])


def test_each_change_suggested_for_limits_in_conflict_gives_a_plan_and_is_the_least():
    conflict = planner.plan(case("impossible")).policies["strict"].conflict
    assert conflict.proved
    assert sorted(conflict.keys) == ["max_catch", "max_effort_decrease"]
    # In the first year the catch is q E B, with E at least 90% of last year's.
    rate, mcy = 1.713183e-5 * 24474, 0.879 * 1497446.45 / 6
    least = {"max_catch": 0.9 * rate * 868294 / mcy, "max_effort_decrease": 1 - mcy / (rate * 868294)}
    assert {change.key for change in conflict.changes} == set(least)
    for change in conflict.changes:
        assert least[change.key] <= float(str(change.after).split()[0]) <= 1.001 * least[change.key]
        scenario = case("impossible")
        scenario["policies"]["strict"]["limits"][change.key] = change.after
        assert planner.plan(scenario).policies["strict"].status == "optimised"


def test_a_jobs_floor_on_a_fleet_that_has_no_jobs_is_a_conflict():
    scenario = two_by_two(limits={"min_jobs": {"lines": 5}})
    scenario["fleets"]["lines"]["jobs"] = 0
    assert planner.plan(scenario).policies["it"].conflict.keys == ["min_jobs"]


def test_pulse_fishing_is_warned_of_with_the_brake_to_tighten():
    (warning,) = (w for w in planner.plan(case("pulses", "loose")).policies["loose"].warnings if "Pulse" in w)
    assert "tighten the limit on rises in effort (max_effort_increase: 0.05)" in warning
    assert planner.plan(one_stock({"weights": EQUAL})).policies["it"].warnings == []


def test_easing_a_quota_of_zero_says_what_it_becomes():
    scenario = two_by_two(CATCH, limits={"max_catch": {"cod": 100, "ray": {2000: 0, 2003: 20}}})
    (limit,) = (each for each in planner.plan(scenario, gap=0.05).policies["it"].binding if each.key == "max_catch")
    assert limit.eased.text == "by 10%, and from zero to 1.5 t"
