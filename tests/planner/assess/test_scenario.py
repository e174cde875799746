"""What assess writes, plan reads."""

import numpy as np
import pytest
from catch_tables import base, with_cell
from simulated_tables import example_files, fished_stock, shrimp

import planner
from planner import InputError, assess
from planner.assess.scenario import Draft, Fleet
from planner.fishery.growth import curve
from scenarios.loading import load_scenario


def written(folder, table, **options):
    results = assess(table, **{"draws": 50, "method": "likelihood"} | options)
    results.write(folder, report=False)
    return results, load_scenario(folder / "scenario.yaml", curve).scenario


def test_the_bundled_tables_are_what_their_script_makes():
    for path, text in example_files().items():
        assert path.read_text(encoding="utf-8") == text


def test_each_fleets_catchability_is_the_true_one(tmp_path):
    _, scenario = written(tmp_path, shrimp(), model="fox", price=4000, cost={"boats": 40, "Dhows": 130, "ships": 480})
    found = {name: fleet.catchability["stock"] for name, fleet in scenario.fleets.items()}
    assert found == pytest.approx({"boats": 5.2e-6, "dhows": 15.6e-6, "ships": 46.8e-6}, rel=0.3)
    assert (scenario.start_year, scenario.fleets["dhows"].cost) == (1404, 130)
    assert scenario.fleets["ships"].effort == shrimp().iloc[-1][["Vessels", "Days"]].prod()


def test_with_no_effort_a_hundred_per_cent_takes_last_years_catch_at_last_years_cost(tmp_path):
    results, scenario = written(tmp_path, base(), price=10, cost=300)
    (fleet,) = scenario.fleets.values()
    assert fleet.effort * fleet.catchability["stock"] * results.history["biomass"].iloc[-1] == pytest.approx(50)
    assert fleet.effort * fleet.cost == pytest.approx(300)


def test_a_draws_catchability_keeps_its_catch_rate_near_the_observed():
    table = fished_stock(np.random.default_rng(0))
    draws = assess(table.assign(effort=table["catch"] / table["cpue"]), draws=300).draws
    unfished_rate = draws["carrying_capacity"] * draws["catchability_factor"]
    assert np.log(unfished_rate).std() < 0.7 * np.log(draws["carrying_capacity"]).std()


def test_a_fishery_that_cannot_pay_is_planned_without_profit(tmp_path):
    results, scenario = written(tmp_path, base(), price=1, cost=1e6)
    assert "most profit" not in scenario.policies
    assert any("no fishing pays" in warning for warning in results.warnings)


def test_a_fishery_that_cannot_pay_in_a_poor_year_is_told_what_it_earns_in_that_year():
    draft = Draft(
        name="shrimp",
        preamble=(),
        start_year=2030,
        mass_unit="t",
        currency="",
        model="fox",
        growth_rate=0.5,
        capacity=1000,
        capacity_by_year={2030: 600, 2031: 1000},
        biomass=400,
        last_catch=100,
        price=10,
        fleets=[Fleet("boats", "days", effort=25, catchability=0.01, cost=80)],
    )
    assert "earns 60 and costs 80" in draft.warnings()[0]


def test_the_advice_closes_no_fleet(tmp_path):
    written(tmp_path, shrimp(), model="fox", price=4000, cost={"boats": 40, "dhows": 130, "ships": 480})
    catches = (
        planner.plan(tmp_path / "scenario.yaml").fleets.query("policy == 'careful'").groupby("fleet")["catch"].sum()
    )
    before = shrimp().query("Year == 1403").set_index("Fleet")["Catch (t)"]
    assert (catches / catches.sum() > 0.7 * before / before.sum()).all()


def test_a_closed_fishery_may_reopen(tmp_path):
    written(tmp_path, with_cell(base(), 2010, "catch", 0), last_year=2010)
    assert planner.plan(tmp_path / "scenario.yaml").stocks.query("policy == 'careful'")["catch"].iloc[0] > 0


@pytest.mark.parametrize("name", ["no", "2020", "a: {b} #c", 'قایق‌ها "تندرو"', "=1+1", "围网"])
def test_any_name_stays_a_name(tmp_path, name):
    _, scenario = written(tmp_path, base().assign(fleet=name), name=name, currency=name)
    assert [*scenario.stocks, *scenario.fleets, scenario.units.currency] == [name] * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "shaefer"}, "did you mean 'schaefer'"),
        ({"start_biomass": "5000"}, "share of K"),
        ({"r_prior": "3-9"}, "--r-prior"),
        ({"draws": 0}, "--draws"),
        ({"price": -1}, "above zero"),
        ({"cost": 1}, "--price"),
        ({"price": 1, "cost": {"boats": 1}}, "not given for dhows and ships"),
        ({"standard": "canoes"}, "fleets are boats, dhows and ships"),
    ],
)
def test_an_option_that_cannot_work_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        assess(shrimp(), **options)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("yellowfin_pella_tomlinson1969", "K"),
        ("hake_namibia", "free"),
        ("pink_ling", "free"),
        ("swordfish_south_atlantic", "K"),
    ],
)
def test_advice_on_real_series_is_near_recent_catches_and_keeps_the_stock_safe(shared, tmp_path, name, start):
    results, _ = written(tmp_path, shared / f"data/series/{name}.csv", start_biomass=start, draws=1000)
    advised = planner.plan(tmp_path / "scenario.yaml").stocks.query("policy == 'careful'")
    last = results.history["catch"].iloc[-1]
    assert min(last, results.dynamic.msy) / 2 < advised["catch"].iloc[0] <= 1.2 * last * (1 + 1e-6)
    assert advised["f_fmsy"].max() <= 1 + 1e-6
    assert advised["b_bmsy"].iloc[-1] > 1
