"""A rule's keys, worked out by hand. The stock is at 600 t, grows by 120 t, and an effort of 1 takes 1% of it."""

import pytest
from fisheries import one_stock, series, two_by_two

import planner

SHORT = {"horizons": {"all": 3}, "objective": {"tail_years": 0}}


def followed(rule, **stock):
    return planner.plan(one_stock({"rule": rule}, stock={"last_catch": 100} | stock, **SHORT))


@pytest.mark.parametrize(
    ("rule", "catch"),
    [
        ({"trigger_biomass": 800}, 150 * 600 / 800),
        ({"trigger_biomass": 800, "ramp_from": 400}, 150 / 2),
        ({"trigger_biomass": "1.6 BMSY", "ramp_from": "0.7 K"}, 0),
        ({"trigger_biomass": 500, "ramp_from": 500}, 150),
        ({"cutoff_biomass": 601}, 0),
        ({"max_catch": "MSY"}, 125),
        ({"max_change": "15%"}, 115),
        ({"max_change": "15%", "max_catch_increase": "30%"}, 130),
        ({"harvest_rate": 0.05, "max_change": "15%"}, 85),
        ({"harvest_rate": 0.05, "max_catch_decrease": "15%", "max_harvest_rate": 0.1}, 60),
        ({"harvest_rate": 0.05, "max_change": "15%", "trigger_biomass": 1000}, 18),
        ({"harvest_rate": 0.05, "max_change": "15%", "trigger_biomass": 1000, "suspend_below": 300}, 85),
        ({"max_effort": "0.9 current"}, 108),
        ({"max_effort_increase": "10%"}, 132),
        ({"harvest_rate": 0.05, "max_effort_decrease": "10%"}, 108),
        ({"harvest_rate": 0.05, "min_effort": 10}, 60),
    ],
    ids=str,
)
def test_the_first_catch(rule, catch):
    assert series(followed(rule), "catch")[0] == pytest.approx(catch)


def test_after_a_closure_a_rise_counts_from_the_last_quota():
    results = followed({"cutoff_biomass": 650, "max_change": "10%"})
    assert series(results, "catch") == pytest.approx([0, 110, 121])


def test_each_fleet_scales_from_the_mix_until_its_first_quota():
    rule = {"harvest_rate": {"cod": 0.18, "ray": 0.03}, "mix": {"trawl": 1, "lines": 1}}
    first = planner.plan(two_by_two({"rule": rule}, **SHORT)).fleets.query("year == 2000")
    assert first["effort"].tolist() == pytest.approx([0.03 / 0.006, 0.18 / 0.018])


def test_a_ramp_that_starts_above_its_trigger_is_refused():
    with pytest.raises(planner.InputError, match=r"ramp_from.*above the trigger_biomass of 250"):
        followed({"ramp_from": 300})
