"""Accounts, markets and quotas, against a plain restatement of the model and the best plans that Ipopt found."""

import numpy as np
import pandas as pd
import pytest
from fisheries import CASES, case, one_stock, real_stock, series
from real_fleets import PlainFishery, efforts_of, number, random_real_fleets
from scipy.optimize import minimize_scalar

import planner
from scenarios.source import read

WIDEST_GAP = {"market": 0.001, "fair": 0.001, "north-sea-2022": 0.03}
STARS = ["most_landings", "most_profit", "most_jobs"]


def stars_of(results):
    msy, mey, be = results.reference_points.values()
    return msy.landings, mey and mey.profit, be and be.jobs


def check_against_the_best_known(scenario, row):
    results = planner.plan(scenario | {"policies": {row.policy: scenario["policies"][row.policy]}})
    found, stars = results.policies[row.policy], stars_of(results)
    assert found.score > row.best_known - 1e-5
    assert found.bound > row.best_known - 5e-7
    assert found.gap <= WIDEST_GAP.get(row.case, 0.01)
    assert not found.breaches
    assert np.array(stars, float) == pytest.approx([getattr(row, star) for star in STARS], rel=1e-5, nan_ok=True)
    plain, efforts = PlainFishery(scenario), efforts_of(results, row.policy, scenario)
    goal = found.weights, found.stability, found.discount_rate, found.diminishing_returns
    assert plain.score(efforts, stars, *goal) == pytest.approx(found.score, abs=1e-8)
    return list(plain.project(efforts))


@pytest.mark.parametrize("row", list(pd.read_csv(CASES / "best-known-fleets.csv").itertuples()), ids=lambda r: r.case)
def test_the_best_known_plan_for_made_up_fleets_is_reached_and_proved(row):
    scenario = case(row.case)
    years, fleets, limits = check_against_the_best_known(scenario, row), scenario["fleets"], scenario.get("limits", {})
    plain, slack = PlainFishery(scenario), 1 + 1e-5
    for now in years:
        relative = [now.efforts[name] / fleet["effort"] for name, fleet in fleets.items()]
        assert max(relative) <= slack * (1 + number(limits.get("max_disparity", 1e9))) * (min(relative) + 1e-8)
        for impact, most in limits.get("max_impact", {}).items():
            assert sum(own["impacts"][impact] * now.efforts[name] for name, own in fleets.items()) <= slack * most
        for name, fleet in fleets.items():
            assert now.efforts[name] <= slack * fleet.get("vessels", np.inf) * fleet.get("effort_per_vessel", 1)
            for stock, share in fleet.get("quota_share", {}).items():
                own, biomass = scenario["stocks"][stock], now.biomass[stock]
                by_rate = own["growth_rate"] / 2 * biomass * min(1, biomass / (own["carrying_capacity"] / 4))
                tac = float(limits.get("max_catch", "inf MSY").split()[0]) * plain.msy[stock]
                assert now.catch[name, stock] <= slack * share * min(tac, by_rate)


@pytest.mark.parametrize("index", range(4))
def test_the_best_known_plan_for_a_real_fishery_is_reached_and_proved(shared, index):
    row = list(pd.read_csv(shared / "data/fisheries/best-known.csv").itertuples())[index]
    scenario = dict(read(shared / "data/fisheries" / row.case / "scenario.yaml").data)
    check_against_the_best_known(scenario, row)


@pytest.mark.parametrize("seed", range(25))
def test_a_fixed_effort_gives_the_catches_and_accounts_of_the_plain_model(seed):
    scenario = random_real_fleets(seed, chance=0.6) | {"limits": {}, "policies": {"it": {"effort": "0.6 current"}}}
    results = planner.plan(scenario)
    plain = PlainFishery(scenario, {name: fleet.reference_effort for name, fleet in results.basis.fleets.items()})
    years = list(plain.project(efforts_of(results, "it", scenario)[: plain.longest]))
    for row in results.fleets.itertuples():
        now = years[row.year - 2000]
        catch = sum(amount for (fleet, _), amount in now.catch.items() if fleet == row.fleet)
        expected = [catch, now.revenue[row.fleet], now.profit[row.fleet], now.jobs[row.fleet]]
        assert [row.catch, row.revenue, row.profit, row.jobs] == pytest.approx(expected, rel=1e-8, abs=1e-8)
        assert row.cost == pytest.approx(row.revenue - row.profit)
    assert results.stocks["biomass"].tolist() == pytest.approx([b for now in years for b in now.biomass.values()])


REAL_STOCK = {"catch_curve": "exponential", "stock_elasticity": 0.8, "price_flexibility": 0.3}
REAL_FLEET = {"discards": {"cod": 0.2}, "other_income": 1, "crew_share": 0.3, "cost_exponent": 1.4, "cost": 4}


def test_the_steady_states_are_the_best_of_those_at_which_the_plain_model_settles():
    scenario = one_stock({"effort": "current"}, stock=REAL_STOCK, fleet=REAL_FLEET)
    plain, (msy, mey, be) = PlainFishery(scenario), planner.plan(scenario).reference_points.values()

    def settled(effort):
        return list(plain.project([[effort]] * 250))[-1]

    for state, value, of in (
        (msy, msy.landings, lambda y: y.landed["cod"]),
        (mey, mey.profit, lambda y: y.operating["boats"]),
    ):
        best = minimize_scalar(lambda effort, of=of: -of(settled(effort)), bounds=(5, 32), method="bounded")
        assert (state.effort["boats"], value) == pytest.approx((best.x, -best.fun), rel=1e-5)
    assert settled(be.effort["boats"]).operating["boats"] == pytest.approx(0, abs=1e-4)
    assert msy.landings == pytest.approx(0.8 * 125)


def test_the_steady_states_keep_within_the_vessels_and_have_no_creep():
    fleet = {"vessels": 10, "effort_per_vessel": 2.2, "creep": "3%", "fixed_cost": 5}
    msy, mey, be = planner.plan(one_stock({"effort": "current"}, fleet=fleet)).reference_points.values()
    assert [state.effort["boats"] for state in (msy, mey, be)] == pytest.approx([22, 15, 22])
    assert mey.profit == pytest.approx(2 * 0.15 * 700 - 8 * 15)


@pytest.mark.parametrize(("policy", "catch"), [({"catch": 90}, lambda b: 90), ({"rule": "ICES"}, lambda b: b / 4)])
def test_a_quota_is_taken_exactly_under_a_curved_catch_and_creep(policy, catch):
    results = planner.plan(one_stock(policy, stock=REAL_STOCK, fleet=REAL_FLEET | {"creep": "2%"}))
    biomass = series(results, "biomass", table="stocks")
    assert series(results, "catch") == pytest.approx([catch(own) for own in biomass])


def test_without_noise_the_risk_tables_repeat_the_projection_of_real_fleets():
    fleet = REAL_FLEET | {"creep": "2%", "vessels": 10, "fixed_cost": 1}
    uncertainty = {"growth_noise": 1e-9, "replicates": 100}
    results = planner.plan(one_stock({"catch": 90}, stock=REAL_STOCK, fleet=fleet, uncertainty=uncertainty))
    for quantity, table in (("profit", "fleets"), ("biomass", "stocks")):
        medians = results.risk_years.query("quantity == @quantity")["p50"]
        assert medians.tolist()[:20] == pytest.approx(series(results, quantity, table=table), rel=1e-6)


def test_each_plan_on_the_frontier_of_real_fleets_is_beaten_by_no_other():
    scenario = one_stock(stock=REAL_STOCK, fleet=REAL_FLEET, horizons={"all": 5}, objective={"tail_years": 5})
    points = planner.frontier(scenario, points=8).frontier_points[["catch", "profit", "jobs"]].to_numpy()
    assert len(points) >= 6
    assert not (points[:, None] > points[None] * 1.0001).all(axis=2).any()


@pytest.mark.parametrize("part", range(2))
def test_diminishing_returns_keep_every_stock_above_half_bmsy_open_in_the_first_year(shared, part):
    rows = pd.read_csv(shared / "cases/real-stocks.csv").query("best_known != 'refused'").dropna()
    for _, row in rows[rows["biomass"] > rows["carrying_capacity"] / 4].iloc[part * 4 :: 8].iterrows():
        results = planner.plan(real_stock(row) | {"objective": {"diminishing_returns": 0.5}}, gap=0.05)
        assert series(results, "effort")[0] > 0.01 * row["effort"], row["name"]
