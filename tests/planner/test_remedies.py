"""Each test provokes a warning or a refusal, does what it says, and finds the trouble gone."""

import copy
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from closed_loop import example, fitted
from fisheries import CASES, NO_BRAKES, case, one_stock, series, two_by_two

import planner
from planner.optimise.study import Study
from reports.plan.explanations import conflict_sentences
from scenarios.policies import Objective
from scenarios.source import read

PROFIT, CATCH, HOLD = {"weights": {"economic": 1}}, {"weights": {"biological": 1}}, {"effort": "current"}
SHORT = {"horizons": {"all": 5}, "objective": {"tail_years": 5}}


def plan(scenario):
    results = planner.plan(scenario, gap="50%")
    name, policy = next(iter(results.policies.items()))
    return results, [*results.warnings, *policy.warnings, *conflict_sentences(results, name)]


def about(words, said):
    return [sentence for sentence in said if re.search(words, sentence)]


def edited(data, changes):
    """`changes` has values by their paths, such as stocks.cod.price."""
    data = copy.deepcopy(dict(data))
    for path, value in changes.items():
        *parents, key = path.split(".")
        section = data
        for parent in parents:
            section = section.setdefault(parent, {})
        section[key] = value
    return data


def followed(scenario, sentences):
    """The scenario with each setting that is printed in brackets, one at a time."""
    remedies = re.findall(r"\((?:write )?(\w+: [^)]*)\)", " ".join(sentences))
    assert remedies, sentences
    for remedy in remedies:
        settings = yaml.safe_load(remedy.replace(" and ", "\n")).items()
        yield edited(
            scenario, {f"{'objective' if k in Objective.model_fields else 'limits'}.{k}": v for k, v in settings}
        )


def test_after_a_moratorium_the_year_named_is_the_one_in_which_it_ends():
    scenario = read(CASES / "inputs/moratorium.yaml").data
    (warning,) = about("allows none again", plan(scenario)[1])
    assert "lift it in 2030 " in warning
    (lifted,) = followed(scenario, [warning])
    results, said = plan(lifted)
    catch = series(results, "catch", "best")
    assert catch[:3].max() < 1e-3 and catch[3:].min() > 500
    assert not about("allows none again", said)


def two_fleets(changes):
    return edited(two_by_two(PROFIT, **SHORT), changes)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (two_fleets({}), "To keep some"),
        (two_fleets({"limits.max_catch": {"ray": {2001: 0, 2003: None}}, "fleets.lines.cost": 30}), "To keep some"),
        (two_fleets({"limits.max_effort": {"trawl": {2008: 0}}, "fleets.lines.cost": 30}), "To keep some"),
        (two_fleets({"fleets.trawl.quota_share": {"ray": 0}, "fleets.lines.cost": 30}), "To keep some"),
        (two_fleets({"limits.min_effort": {"trawl": "0.9 current"}}), "To keep some"),
        (
            two_fleets(
                {"fleets.trawl.impacts": {"seals": 1}, "limits.max_impact": {"seals": 0}, "fleets.lines.cost": 30}
            ),
            "To keep some",
        ),
        (one_stock(stock={"biomass": 200}), "To keep some"),
        (one_stock(stock={"last_catch": 0}, limits={"max_catch_increase": 0.2}, **SHORT), "none again"),
        (one_stock(fleet={"effort": 0.2}, **SHORT), "hardly grow"),
        (
            case("pulses")
            | {
                "policies": {"it": PROFIT},
                "horizons": {"all": 12},
                "limits": NO_BRAKES,
                "objective": {"stability": 0, "tail_years": 5},
            },
            "Pulse",
        ),
        (one_stock(limits={"min_effort": 30}, **SHORT), "No plan|asing"),
        (one_stock(limits={"max_catch": 0, "min_effort": "0.5 current"}, **SHORT), "No plan|asing"),
        (two_fleets({"fleets.trawl.quota_share": 0, "limits.min_effort": 1}), "No plan|asing"),
    ],
)
def test_each_setting_that_a_plan_suggests_ends_the_trouble(scenario, words):
    for changed in followed(scenario, about(words, plan(scenario)[1])):
        results, said = plan(changed)
        assert results.policies["it"].status == "optimised"
        assert not about(words, said)


def test_no_floor_is_suggested_where_a_deadline_needs_the_closure():
    # Unfished, 200 grows to 280 in a year.
    scenario = one_stock(stock={"biomass": 200}, limits={"min_biomass": 280, "rebuild_by": 2001}, **SHORT)
    (warning,) = about("It closes", plan(scenario)[1])
    assert "no plan was found that keeps every fleet fishing" in warning


@pytest.mark.parametrize("share", [{"ray": 0.5}, {"cod": 1}])
def test_a_fleet_with_no_share_of_a_stock_fishes_once_it_has_one_or_the_stock_is_left_out(share):
    scenario = two_fleets({"fleets.trawl.quota_share": {"ray": 0}})
    assert about(r"It closes trawl in 2000.*share of 0 \(quota_share\)", plan(scenario)[1])
    fleets = plan(edited(scenario, {"fleets.trawl.quota_share": share}))[0].fleets
    assert fleets[fleets["fleet"] == "trawl"]["effort"].min() > 1


def test_a_limit_on_risk_is_suggested_with_the_floor_that_it_needs():
    scenario = one_stock(
        CATCH,
        limits=NO_BRAKES,
        uncertainty={"biomass_noise": 0.3, "replicates": 200},
        horizons={"all": 2},
        objective={"tail_years": 0},
    )
    (safer,) = followed(scenario, about("For a safer plan", plan(scenario)[1]))
    results, said = plan(safer)
    assert results.policies["it"].status == "optimised" and not about("For a safer plan", said)


def held(changes):
    return edited(two_by_two(HOLD, **SHORT), changes)


@pytest.mark.parametrize(
    ("place", "value", "others"),
    [
        ("stocks.cod.growth_rate", 3, {}),
        ("stocks.cod.growth_rate", 3, {"stocks.cod.model": "fox"}),
        ("stocks.cod.growth_rate", 3, {"stocks.cod.model": "pella-tomlinson", "stocks.cod.shape": 1.236}),
        ("stocks.cod.biomass", 0.6, {}),
        ("stocks.cod.biomass", "60%", {}),
        ("stocks.cod.carrying_capacity", "1,000", {}),
        ("stocks.cod.mcy_factor", 70, {}),
        ("fleets.trawl.crew_share", 40, {}),
        ("fleets.trawl.creep", 2, {}),
        ("fleets.trawl.discards", 20, {}),
        ("objective.discount_rate", 5, {}),
        ("limits.max_catch", "90%", {}),
        ("limits.min_biomass", 0.4, {}),
        ("limits.max_disparity", 50, {}),
        ("limits.max_effort_decrease", 20, {}),
    ],
)
def test_a_value_that_check_says_to_write_is_accepted(place, value, others):
    try:
        said = " ".join(Study(held({place: value} | others)).warnings)
    except planner.InputError as error:
        said = str(error)
    written = re.search(r"[Ww]rite ([\d.]*\d%?(?: [A-Z]+)?)", said)[1]
    assert Study(held({place: written} | others)).warnings == []


def test_no_percentage_is_suggested_that_would_be_refused_too():
    with pytest.raises(planner.InputError, match=r"must be under 1$"):
        Study(held({"fleets.trawl.crew_share": 100}))


BY_CATCH = {"fleets.trawl.catchability": None, "fleets.trawl.catch": {"cod": 70}}


@pytest.mark.parametrize(
    ("trouble", "words", "remedy"),
    [
        (BY_CATCH, "add it beside the other stocks", {"fleets.trawl.catch.ray": 5}),
        ({"fleets.trawl.catch": {"cod": 70}}, "keep one of them", {"fleets.trawl.catch": None}),
        ({"start_year": 1}, r"state the first \(start_year\)", {"start_year": 2030}),
        ({"stocks.cod.model": "pella-tomlinson"}, "needs a shape", {"stocks.cod.shape": 2}),
        ({"fleets.trawl.fixed_cost": 5}, "add the fleet's `vessels`", {"fleets.trawl.vessels": 3}),
        ({"fleets.trawl.jobs": None}, "for all fleets or for none", {"fleets.lines.jobs": None}),
        ({"stocks.ray.price": None}, "for all stocks or for none", {"stocks.cod.price": None}),
        ({"limits.max_risk": "5%"}, "uncertainty: {growth_noise: 30%}", {"uncertainty.growth_noise": "30%"}),
        ({"limits.max_impact": {"turtles": 1}}, "impacts: {turtles", {"fleets.trawl.impacts.turtles": 0.002}),
        ({"limits.rebuild_by": 5}, "a calendar year from 2000 on", {"limits.rebuild_by": 2000}),
        ({"limits.max_catch": {"2001-2003": 0}}, "2001: ..., 2004: ...", {"limits.max_catch": {2001: 0, 2004: None}}),
        ({"stocks.cod.price": {2003: 2}}, "add one for start_year, 2000", {"stocks.cod.price": {2000: 1, 2003: 2}}),
        ({"policies.it.stop_at": "min"}, "or remove stop_at", {"policies.it.stop_at": None}),
        (
            {"stocks.cod.carrying_capacity": {2000: 1000, 2002: 100}},
            "lower the capacity in smaller steps",
            {"stocks.cod.carrying_capacity": {2000: 1000, 2002: 400, 2004: 200, 2006: 100}},
        ),
        (
            {"fleets.trawl.cost": 600, "fleets.lines.cost": 900, "policies.it": {"blend": {"MSY": 1, "MEY": 1}}},
            "or leave out MEY",
            {"policies.it.blend": {"MSY": 1}},
        ),
    ],
)
def test_what_check_says_to_add_or_remove_leaves_a_sound_scenario(trouble, words, remedy):
    try:
        said = " ".join(Study(held(trouble)).warnings)
    except planner.InputError as error:
        said = str(error)
    assert re.search(words, said)
    assert Study(edited(held(trouble), remedy)).warnings == []


def ages(changes):
    return edited(example(procedures=["curE"], years=20, replicates=20), changes)


def evaluated(data):
    try:
        return planner.evaluate(data, replicates=20).warnings
    except planner.InputError as error:
        return [f"Refused: {error}"]


@pytest.mark.parametrize(
    ("data", "words", "remedy"),
    [
        (ages({"stock.max_age": 5}), "Raise max_age to about 12", {"stock.max_age": 12}),
        (ages({"years": 8}), "at least 20 years", {"years": 20}),
        (
            ages({"fleet.max_fishing_mortality": 0.15, "stock.depletion": 0.8}),
            "FMSY is above max_fishing_mortality",
            {"fleet.max_fishing_mortality": 3},
        ),
        (
            ages({"fleet.max_fishing_mortality": 0.02, "stock.depletion": 0.1}),
            "raise it or fleet.max_fishing_mortality",
            {"fleet.max_fishing_mortality": 3},
        ),
        (ages({"fleet.selectivity.relative": False}), "add `relative: true`", {"fleet.selectivity.relative": True}),
        (ages({"thresholds": {"P50": 80}}), "write 80%", {"thresholds.P50": "80%"}),
        (ages({"procedures": []}), r"such as \[ITe10, curE\]", {"procedures": ["ITe10", "curE"]}),
        (fitted(), "add `cv` under `uncertainty`", {"uncertainty.cv.growth_rate": "20%"}),
        (fitted(), "add `growth_noise`", {"uncertainty.growth_noise": "20%"}),
    ],
)
def test_what_evaluate_says_to_change_ends_the_trouble(data, words, remedy):
    assert about(words, evaluated(data))
    assert not about(f"{words}|Refused", evaluated(edited(data, remedy)))


def fish(scale=1.0, **columns):
    """Counts by length at Linf 60, K 0.3 and Z 1.2."""
    lengths = np.arange(21, 58, 2)
    alive = lambda length: (1 - length / 60) ** (1.2 / 0.3)  # noqa: E731
    counts = (20_000 * (alive(lengths - 1) - alive(lengths + 1))).round() * scale
    return pd.DataFrame({"length (cm)": lengths, "count": counts} | columns)


def measured(table, options):
    try:
        results = planner.lengths(table, **({"linf": 60, "k": 0.3, "m": 0.45} | options))
    except planner.InputError as error:
        return None, [str(error)]
    return results.z, [*results.warnings, *results.skipped.values()]


@pytest.mark.parametrize(
    ("table", "options", "words", "remedy"),
    [
        (fish(1000), {}, "give the number measured with --measured", {"measured": 3500}),
        (fish(0.013), {}, "give their number with --measured", {"measured": 3500}),
        (fish().rename(columns={"length (cm)": "length"}), {}, "state it with --unit", {"unit": "cm"}),
        (fish().rename(columns={"count": "seen"}), {}, '--column "count=seen"', {"columns": {"count": "seen"}}),
        (fish().rename(columns={"length (cm)": "talla"}), {}, '--column "length=', {"columns": {"length": "talla"}}),
        (fish(), {"m": None}, "give --temperature, or --m", {"temperature": 20}),
        (fish(), {"linf": None, "k": None}, "give --linf and --k", {"linf": 60, "k": 0.3}),
        (fish(), {"linf": 600}, "in the unit of the table", {"linf": 60}),
        (fish(), {"bin_width": 3}, "a multiple of 2", {"bin_width": 4}),
        (fish(), {"years": [2020]}, "leave out --year", {"years": []}),
        (fish().drop([3, 5, 6, 9]), {}, "or --bin-width if the classes are even", {"bin_width": 2}),
        (fish(date="03/04/2019"), {}, "--date-order", {"date_order": "dmy"}),
        (pd.concat([fish(year=2010), fish(year=2020)]), {}, "recent ones with --year", {"years": [2020]}),
    ],
)
def test_what_lengths_says_to_give_leads_to_the_true_z(table, options, words, remedy):
    assert about(words, measured(table, options)[1])
    z, said = measured(table, options | remedy)
    assert z == pytest.approx(1.2, rel=0.05)
    assert not about(words, said)


def test_a_wrong_unit_in_a_header_is_corrected_in_the_header():
    lengths = np.array([20, 25, 25, 30, 30, 30, 35, 35, 41, 48])
    table = pd.DataFrame({"length (cm)": lengths, "weight (g)": 1e-5 * lengths**3})
    assert about(r"in the headers, as in 'weight \(kg\)'", measured(table, {})[1])
    assert not about("true units", measured(table.rename(columns={"weight (g)": "weight (kg)"}), {})[1])
