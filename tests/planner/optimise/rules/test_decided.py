"""First years whose catch or effort is already decided."""

import re
from pathlib import Path

import pytest
from fisheries import EQUAL, one_stock, series, two_by_two

import planner
from scenarios.source import read

EXAMPLES = Path(planner.__file__).parents[1] / "scenarios/examples"
KEYS = {"horizons": {"all": 6}, "objective": {"tail_years": 4}}


def decided(what, make=one_stock, **keys):
    return planner.plan(make({"weights": EQUAL, "decided": what}, **KEYS, **keys))


def test_the_rest_is_the_plan_that_would_be_made_a_year_later():
    now = decided({"catch": {2000: 90}})
    later = one_stock(stock={"biomass": 600 + 120 - 90}, fleet={"effort": 15}, start_year=2001, **KEYS)
    # Changes in effort are measured against today's, which is 20 in one plan and 15 in the other.
    later |= {"horizons": {"all": 5}, "limits": {"max_effort_increase": 0.15 * 20 / 15}}
    later["objective"] = {"tail_years": 4, "stability": 0.05 * 15 / 20}
    assert series(now, "catch")[0] == pytest.approx(90)
    assert series(now, "effort")[1:] == pytest.approx(series(planner.plan(later), "effort"), rel=0.01)
    assert 0 <= now.policies["it"].gap < 1e-3


def test_a_decided_year_may_break_a_limit_and_is_said_to():
    results = decided({"effort": {2000: "current", 2001: 30}})
    assert series(results, "effort")[:2] == pytest.approx([20, 30])
    assert series(results, "effort")[2:].max() <= 25 + 1e-6
    broken = {(own.key, *own.years) for own in results.policies["it"].breaches}
    assert broken == {("max_harvest_rate", 2001), ("max_effort_increase", 2001)}


def test_in_a_mixed_fishery_each_decided_catch_is_taken():
    first = decided({"catch": {"cod": {2000: 100}, "ray": {2000: 9}}}, two_by_two).stocks.query("year == 2000")
    assert first["catch"].tolist() == pytest.approx([100, 9])


@pytest.mark.parametrize(
    "policy", [{"weights": EQUAL}, {"weights": EQUAL, "adaptive": True}, {"rule": "ICES"}], ids=str
)
def test_a_decided_catch_is_taken_in_every_future(policy):
    policies = {"today": {"effort": "current"}, "it": policy | {"decided": {"catch": 90}}}
    results = planner.plan(
        one_stock(policies=policies, uncertainty={"cv": {"biomass": 0.2}, "replicates": 200}, **KEYS)
    )
    first, second = results.risk_years.query("policy == 'it' and quantity == 'catch'")[["p5", "p95"]].to_numpy()[:2]
    assert first == pytest.approx([90, 90])
    assert second[1] > second[0] + 1


def test_the_advice_is_for_the_first_open_year(tmp_path):
    results = decided({"catch": {2000: 90}})
    results.write(tmp_path / "plan")
    assert "catches in 2001 should be no more than" in (tmp_path / "plan/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("what", "remedy"),
    [
        ({"catch": {1999: 90}}, "1999 is before start_year"),
        ({"catch": {2001: 90}}, "decided for 2001 but not for 2000"),
        ({"effort": {2000: 10, 2030: 10}}, "leaves no year to plan"),
        ({"catch": 90_000}, "check the unit"),
        ({}, "say what is decided"),
    ],
)
def test_what_cannot_be_decided_is_refused(what, remedy):
    with pytest.raises(planner.InputError, match=remedy):
        decided(what)


def test_quotas_that_the_fleets_cannot_all_fill_are_not_taken_by_fleets_that_do_not_exist():
    """To take all three, the creel boats would need twice their effort and the netters more than they can make."""
    scenario = dict(read(EXAMPLES / "mixed/mixed.yaml").data)
    policy = {"rule": "ICES", "decided": {"catch": {"hake": 20_000, "monkfish": 2900, "prawn": 5500}}}
    results = planner.plan(scenario | {"policies": {"it": policy}})
    first = results.fleets.query("year == 2027").set_index("fleet")["effort"]
    assert (first < [110 * 220, 150 * 200, 260 * 190]).all()
    assert (results.stocks.query("year == 2027")["catch"] <= [20_000.01, 2900.01, 5500.01]).all()
    assert any("of the catch decided for hake in 2027" in text for text in results.policies["it"].warnings)


def test_the_report_prices_the_open_year_and_plans_that_again_for_other_stock_sizes():
    results = decided({"catch": {2000: 120}}, uncertainty={"cv": {"biomass": 0.1}, "replicates": 50})
    # Today's effort takes 120 t in every year.
    change = series(results, "catch")[1] / 120 - 1
    page = planner.report(results, "html").decode()
    said = re.search(r"it means ([\d.]+)% (more|less) catch, [^.]*(?:\.\d[^.]*)* in 2001\.", page)
    assert (float(said[1]), said[2]) == (pytest.approx(100 * abs(change), rel=0.05), "more" if change > 0 else "less")
    advice = results.decisions.set_index("factor")["catch"]
    assert advice[1.0] == pytest.approx(series(results, "catch")[1])
    assert advice[0.6] < advice[0.8] < advice[1.0]
