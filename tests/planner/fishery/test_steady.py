import math

import numpy as np
import pytest
from fisheries import growth, one_stock, random_scenario, two_by_two
from hypothesis import given
from hypothesis import strategies as st
from real_fleets import number
from scipy.optimize import brentq

import planner
from planner.fishery.growth import curve

CURVES = [{}, {"model": "fox"}, {"model": "pella-tomlinson", "shape": 2}, {"model": "pella-tomlinson", "shape": 0.4}]
HOLD = {"effort": "current"}


def points(scenario):
    return planner.plan(scenario).reference_points


@given(r=st.floats(0.02, 1.9), k=st.floats(1, 1e9), q=st.floats(1e-11, 1), margin=st.floats(0.05, 0.95))
def test_schaefer_efforts_are_those_of_the_textbook(r, k, q, margin):
    stock = {"growth_rate": r, "carrying_capacity": k, "biomass": k / 2, "price": 3}
    found = points(one_stock(HOLD, stock=stock, fleet={"cost": (1 - margin) * 3 * q * k, "catchability": q}))
    efforts = [found[name].effort["boats"] for name in ("MSY", "MEY", "BE")]
    assert efforts == pytest.approx([r / 2 / q, margin * r / 2 / q, margin * r / q], rel=1e-6)
    assert found["MSY"].catch == pytest.approx(r * k / 4)
    assert found["BE"].profit == 0


def test_where_most_jobs_are_ashore_the_most_jobs_come_long_before_the_profit_is_gone():
    stock = {"growth_rate": 0.5, "carrying_capacity": 1000, "processing_jobs": 2}
    found = points(one_stock(HOLD, stock=stock, fleet={"cost": 0.01, "catchability": 0.01, "jobs": 1}))
    # Jobs are  E + 2 q K E (1 - q E / r).
    assert found["BE"].effort["boats"] == pytest.approx((1 + 1 / 20) * 0.5 / 0.02, rel=1e-9)


def test_fox_has_its_msy_at_k_over_e_and_its_mey_where_marginal_revenue_is_cost():
    found = points(one_stock(HOLD, stock={"model": "fox"}))
    assert (found["MSY"].biomass, found["MSY"].catch) == pytest.approx((1000 / math.e, 500 / math.e), rel=1e-6)
    pressure = brentq(lambda x: (1 - x) * math.exp(-x) - 0.4, 0, 1)
    assert found["MEY"].effort["boats"] == pytest.approx(50 * pressure, rel=1e-6)
    assert found["BE"].effort["boats"] == pytest.approx(-50 * math.log(0.4), rel=1e-6)


@pytest.mark.parametrize("p", [0.2, 1, 3])
def test_pella_tomlinson_has_its_closed_forms(p):
    found = points(one_stock(HOLD, stock={"model": "pella-tomlinson", "shape": p}))
    bmsy = 1000 * (1 + p) ** (-1 / p)
    assert (found["MSY"].biomass, found["MSY"].catch) == pytest.approx((bmsy, 0.5 * bmsy / (1 + p)), rel=1e-6)
    assert found["BE"].biomass == pytest.approx(400, rel=1e-6)


@pytest.mark.parametrize("model", CURVES)
def test_a_held_steady_effort_settles_at_its_steady_state(model):
    results = planner.plan(one_stock({"blend": {"MEY": 1}}, stock=model, horizons={"long": 150}))
    last, steady = results.stocks.iloc[-1], results.reference_points["MEY"]
    assert (last["biomass"], last["catch"]) == pytest.approx((steady.biomass, steady.catch), rel=1e-8)


@pytest.mark.parametrize("model", CURVES)
def test_growth_is_as_the_manual_writes_it(model):
    stock, biomass = {"growth_rate": 0.5, "carrying_capacity": 1000} | model, np.array([1, 300, 1000, 1400.0])
    own = curve(model.get("model", "schaefer"), model.get("shape"))
    assert own.growth(biomass, 0.5, 1000) == pytest.approx(growth(stock, biomass), abs=1e-9)


@pytest.mark.parametrize("seed", [10, 52, 170, 216, 246, 257, 287, 360])
def test_steady_states_at_the_edge_of_a_stocks_collapse_are_the_best_of_a_random_search(seed):
    scenario = random_scenario(seed) | {"limits": {}, "policies": {"it": HOLD}}
    stocks, fleets, random = scenario["stocks"], scenario["fleets"].values(), np.random.default_rng(0)

    def steady(efforts):
        catch, profit, jobs = 0, -efforts @ [number(f["cost"]) for f in fleets], efforts @ [f["jobs"] for f in fleets]
        for name, stock in stocks.items():
            rate, p = efforts @ [f["catchability"].get(name, 0) for f in fleets], stock.get("shape", 1)
            x = rate / number(stock["growth_rate"])
            with np.errstate(invalid="ignore"):  # past collapse
                left = np.exp(-x) if stock.get("model") == "fox" else np.sqrt(1 + 1e-12 - p * x) ** (2 / p)
            own = rate * left * number(stock["carrying_capacity"])
            catch, profit, jobs = (
                catch + own,
                profit + number(stock["price"]) * own,
                jobs + stock["processing_jobs"] * own,
            )
        return np.array([catch, profit, np.where(profit > -1e-3, jobs, 0)])

    msy, mey, be = found = points(scenario).values()
    stars = np.array([msy.catch, mey.profit, be.jobs])
    assert np.diag(steady(np.array([list(state.effort.values()) for state in found]))) == pytest.approx(stars, rel=1e-4)
    tried = random.uniform(0, 7, (400_000, len(fleets))) ** 2 * (random.random((400_000, len(fleets))) < 0.7)
    assert (np.nanmax(steady(tried), axis=1) <= stars * (1 + 1e-5)).all()


def test_a_mixed_fishery_agrees_with_a_grid_of_efforts():
    trawl, lines = np.meshgrid(np.linspace(0, 33.3, 1500), np.linspace(0, 62, 1500))
    cod, ray = 0.01 * trawl + 0.008 * lines, 0.006 * trawl
    catches = [np.where(cod <= 0.5, 1000 * cod * (1 - cod / 0.5), -1e9), 300 * ray * (1 - ray / 0.2)]
    profit = 2 * catches[0] + catches[1] - 6 * trawl - 9 * lines
    found = points(two_by_two(HOLD))
    assert found["MSY"].catch == pytest.approx(sum(catches).max(), rel=1e-5)
    assert found["MEY"].profit == pytest.approx(profit.max(), rel=1e-5)
    assert found["BE"].jobs == pytest.approx((2 * trawl + 3 * lines)[profit >= 0].max(), rel=2e-3)


def test_where_no_effort_pays_only_the_biological_objective_is_left():
    assert points(one_stock({"weights": {"biological": 1}}, fleet={"cost": 21}))["MEY"] is None
    with pytest.raises(planner.InputError, match=r"no effort covers its cost.*leave out economic and employment"):
        planner.plan(one_stock(fleet={"cost": 21}))
