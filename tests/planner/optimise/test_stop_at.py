"""Policies under which each fleet stops at a quota of its own, against sums by hand and ICES's published efforts."""

import json
import math

import numpy as np
import pytest
from fisheries import two_by_two

import planner
from planner.fishery.quotas import effort_to_fill
from planner.optimise.study import Study
from reports.plan.words import policy_aim
from scenarios.source import read

QUOTAS = {"cod": 90, "ray": 4.5}


def shared_out(stop_at, catch=QUOTAS, shares=({"cod": 0.6, "ray": 1}, {"cod": 0.4}), **keys):
    """A unit of trawling takes 6 of cod and 0.9 of ray, and a unit of lining 4.8 of cod."""
    scenario = two_by_two({"catch": catch, "stop_at": stop_at}, **keys)
    for fleet, own in zip(scenario["fleets"].values(), shares, strict=False):
        fleet["quota_share"] = own
    return scenario


def efforts(scenario, year=2000):
    return planner.plan(scenario).fleets.query("year == @year")["effort"].tolist()


@pytest.mark.parametrize(
    ("stop_at", "trawling", "aim"),
    [
        ("first quota", 5, "its first quota"),
        ("Last_Quota", 9, "its last quota"),
        ("cod", 9, "its quota of cod"),
        ("ray", 5, "its quota of ray"),
    ],
)
def test_each_fleet_stops_when_it_has_its_share_of_the_chosen_quota(stop_at, trawling, aim):
    results = planner.plan(shared_out(stop_at))
    assert results.fleets["effort"].head(2).tolist() == pytest.approx([trawling, 7.5])
    assert policy_aim(results.policies["it"], results.basis) == f"Each fleet stops at {aim}"
    assert not any("All fleets stop" in warning for warning in results.policies["it"].warnings)
    assert planner.plan(results.scenario).fleets.equals(results.fleets)


def test_a_fleet_that_does_not_catch_the_named_stock_stops_at_its_last_quota():
    scenario = shared_out("ray", QUOTAS | {"ling": 20})
    scenario["stocks"]["ling"] = {"growth_rate": 0.3, "carrying_capacity": 200, "biomass": 100, "price": 1}
    scenario["fleets"]["lines"] |= {
        "catchability": {"cod": 0.008, "ling": 0.01},
        "quota_share": {"cod": 0.4, "ling": 1},
    }
    assert efforts(scenario) == pytest.approx([5, 20])


def test_without_shares_the_fleets_keep_todays():
    assert efforts(shared_out("last quota", shares=())) == pytest.approx([12 * 90 / 120, 10 * 90 / 120])


def test_a_stock_left_out_of_a_fleets_shares_does_not_stop_it_and_a_share_of_nothing_does():
    assert efforts(shared_out("first quota", shares=({"cod": 0.6}, {"cod": 0}))) == pytest.approx([9, 0])


def test_a_fleet_that_no_quota_limits_keeps_todays_effort():
    scenario = shared_out("first quota", {"ray": {2000: 4.5, 2001: None}})
    assert efforts(scenario) == pytest.approx([5, 10])
    assert efforts(scenario, 2001) == [12, 10]


def test_the_quota_is_caught_exactly_under_any_catch_curve_and_with_creep():
    scenario = shared_out("cod")
    scenario["stocks"]["cod"] |= {"catch_curve": "exponential", "stock_elasticity": 0.7}
    scenario["fleets"]["lines"]["creep"] = "3%"
    results = planner.plan(scenario)
    assert results.stocks.query("stock == 'cod'")["catch"].to_numpy() == pytest.approx(90)
    lines = results.fleets.query("fleet == 'lines'")
    assert lines["catch"].to_numpy() == pytest.approx(36)
    assert lines["effort"].iloc[0] == pytest.approx(0.4 * -math.log(1 - 90 / 600) / 0.008)


def test_capacity_is_checked_and_not_imposed():
    scenario = shared_out("last quota")
    scenario["fleets"]["trawl"] |= {"vessels": 2, "effort_per_vessel": 4}
    results = planner.plan(scenario)
    assert results.fleets["effort"][0] == pytest.approx(9)
    assert "fleet_capacity" in {breach.key for breach in results.policies["it"].breaches}


def test_a_fleet_stays_in_port_once_its_only_stock_is_gone():
    scenario = shared_out("last quota", {"cod": 2000})
    scenario["stocks"]["cod"]["biomass"] = 1200  # above K, so that no growth is left behind
    assert efforts(scenario, 2001) == [0, 0]


def test_under_uncertainty_the_quota_is_caught_whatever_the_true_stock_and_catchability():
    uncertainty = {"cv": {"biomass": 0.1, "catchability": 0.3}, "replicates": 200}
    scenario = shared_out("first quota", {"cod": 60}, uncertainty=uncertainty, horizons={"all": 3})
    spread = planner.plan(scenario).risk_years.query("stock == 'cod'").set_index("quantity")[["p5", "p95"]]
    assert spread.loc["catch"].to_numpy() == pytest.approx(60)
    assert (spread.loc["biomass", "p95"] > 1.1 * spread.loc["biomass", "p5"]).all()


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        ({"catch": QUOTAS, "stop_at": "frist quota"}, "did you mean 'first quota'"),
        ({"catch": QUOTAS, "stop_at": "max"}, "did you mean 'last quota'"),
        ({"catch": QUOTAS, "stop_at": "rays"}, "did you mean 'ray'"),
        ({"catch": {"cod": 90}, "stop_at": "ray"}, "sets no quota for ray"),
        ({"effort": "current", "stop_at": "cod"}, "give the policy a `catch`"),
        ({"catch": QUOTAS, "stop_at": ["cod", "ray"]}, "expected text"),
    ],
)
def test_a_stop_that_names_no_quota_is_refused(policy, message):
    with pytest.raises(planner.InputError, match=message) as refusal:
        planner.plan(two_by_two(policy))
    assert [mistake.key for mistake in refusal.value.mistakes] == ["policies.it.stop_at"]


def test_the_north_seas_efforts_and_choke_stocks_are_those_of_ices(shared):
    folder = shared / "data/fisheries/north-sea-2022"
    expected, scenario = json.loads((folder / "expected.json").read_text()), dict(read(folder / "scenario.yaml").data)
    scenario["policies"] = {own["stop_at"]: own for own in scenario["policies"].values() if "stop_at" in own}
    first_year = planner.plan(scenario).fleets.query("year == 2022").set_index(["policy", "fleet"])["effort"]
    for policy in ("first quota", "COD-NS"):
        assert first_year[policy].to_dict() == pytest.approx(expected["effort"][policy], rel=1e-4)
    fishery, quotas = Study(scenario).fishery(), scenario["policies"]["COD-NS"]["catch"]
    filling = effort_to_fill(fishery, 0, fishery.biomass, np.array([quotas[name] for name in fishery.stocks]))
    chokes = [fishery.stocks[stock] for stock in np.nanargmin(filling, axis=1)]
    assert dict(zip(fishery.fleets, chokes, strict=True)) == expected["choke"]
