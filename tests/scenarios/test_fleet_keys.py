"""A bad value of a key for accounts, markets or quotas names its place and its remedy."""

import re

import pytest
from fisheries import two_by_two

import planner
from scenarios.yaml_text import dump

MISTAKES = [
    ("stocks.cod", {"catch_curve": "expo"}, "catch_curve", "exponential"),
    ("stocks.cod", {"stock_elasticity": 0}, "stock_elasticity", "above 0"),
    ("stocks.cod", {"price_flexibility": 1}, "price_flexibility", "under 1"),
    ("fleets.trawl", {"catch": {"cod": 50}}, "catch", "keep one of them"),
    ("fleets.trawl", {"catchability": None, "catch": {"cod": 5000}}, "catch.cod", "same unit"),
    ("fleets.trawl", {"catchability": None, "catch": {"cod": 50}, "effort": 0}, "catch", "give the effort"),
    ("fleets.trawl", {"catchability": None}, "catchability", "`catch`"),
    ("fleets.trawl", {"price": {"codd": 3}}, "price.codd", "cod"),
    ("fleets.trawl", {"discards": {"cod": 17}}, "discards.cod", "17%"),
    ("fleets.trawl", {"crew_share": 31}, "crew_share", "31%"),
    ("fleets.trawl", {"creep": 2}, "creep", "2%"),
    ("fleets.trawl", {"cost_exponent": 0.5}, "cost_exponent", "at least 1"),
    ("fleets.trawl", {"other_income": -1}, "other_income", "at least 0|negative"),
    ("fleets.trawl", {"fixed_cost": 100}, "fixed_cost", "`vessels`"),
    ("fleets.trawl", {"effort_per_vessel": 100}, "effort_per_vessel", "`vessels`"),
    ("fleets.trawl", {"quota_share": {"cod": "70%"}}, "quota_share", "add up to 110%"),
    ("fleets.trawl", {"impacts": {"turtles": "many"}}, "impacts.turtles", "number"),
    ("objective", {"diminishing_returns": 1}, "diminishing_returns", "under 1"),
    ("limits", {"max_impact": {"turtle": 4}}, "max_impact.turtle", "turtles"),
    ("limits", {"max_disparity": 50}, "max_disparity", "50%"),
    ("limits", {"fleet_quotas": "perhaps"}, "fleet_quotas", "true or false"),
]


@pytest.mark.parametrize(("section", "change", "key", "remedy"), MISTAKES)
def test_the_place_and_the_remedy_are_named(section, change, key, remedy):
    scenario = owner = two_by_two()
    scenario["fleets"]["lines"] |= {"quota_share": {"cod": "40%"}, "impacts": {"turtles": 1}}
    for part in section.split("."):
        owner = owner.setdefault(part, {})
    owner |= change
    with pytest.raises(planner.InputError) as refusal:
        planner.plan(dump(scenario))
    (mistake,) = refusal.value.mistakes
    assert re.search(rf"line \d+: {section}\.{key}: .*({remedy})", str(mistake))
