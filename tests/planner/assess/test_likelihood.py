"""The dynamic fit, against other people's fits and against stocks whose truth is known."""

import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from catch_tables import base
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from simulated_tables import fished_stock

import planner
from planner.assess.likelihood.bootstrap import bootstrap, refit, resampled
from planner.assess.likelihood.dynamic import Fit, Problem
from planner.assess.likelihood.search import candidates, fit
from planner.assess.observations import mohns_rho
from planner.fishery.growth import curve

assess = partial(planner.assess, method="likelihood")

SERIES = [
    "albacore_south_atlantic",
    "blacklip_abalone",
    "hake_namibia",
    "java_trawl",
    "orange_roughy_two_index",
    "pink_ling",
    "sky_emperor_mauritius",
    "swordfish_south_atlantic",
    "yellowfin_schaefer1957",
]


def schaefer(table, first=1.0):
    return Problem(curve("schaefer"), table["catch"].to_numpy(float), {"cpue": table["cpue"].to_numpy(float)}, first)


@pytest.mark.parametrize("name", SERIES)
def test_real_series_reach_the_stored_optimum(shared, name):
    stored = json.loads((shared / "data/expected.json").read_text("utf-8"))[f"series/{name}.csv"]["recomputed"]
    fits = assess(shared / f"data/series/{name}.csv", draws=20).models.set_index(["model", "start_biomass"])
    for expected in (each for each in stored if each.get("sigma_convention") != "shared"):
        ours = fits.loc[expected["model"], expected["b0"]]
        assert ours["nll"] <= expected["nll"] + 1e-3
        assert ours["at_bound"] == ("at_search_bound" in expected)
        # A better optimum than the stored one, at another bound, has another MSY.
        if not (ours["at_bound"] and ours["nll"] < expected["nll"] - 0.1):
            assert ours["msy"] == pytest.approx(expected["msy"], rel=0.005)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("java_trawl", "growth rate ran to its lowest"),
        ("blacklip_abalone", "unfished biomass ran to its highest"),
        ("yellowfin_schaefer1957", "tenfold"),
        ("rock_lobster_nz", "tenfold"),
        ("indian_mackerel_fleets", "tenfold"),
    ],
)
def test_what_the_data_cannot_identify_gets_no_scenario(shared, name, reason):
    results = assess(shared / f"data/series/{name}.csv", draws=300)
    assert not results.dynamic.identified
    assert reason in results.warnings[0]
    assert results.scenario is None


@pytest.mark.parametrize(
    ("name", "warned"), [("pink_ling", True), ("hake_namibia", True), ("albacore_south_atlantic", False)]
)
def test_a_far_better_free_start_is_pointed_out(shared, name, warned):
    warnings = assess(shared / f"data/series/{name}.csv", draws=20).warnings
    assert any("--start-biomass free" in warning for warning in warnings) == warned


@settings(max_examples=10, derandomize=True, deadline=None)
@given(rate=st.floats(0.1, 1.0), capacity=st.floats(1, 1e9), first=st.sampled_from([1.0, None]))
def test_a_noiseless_stock_is_recovered_in_any_unit(rate, capacity, first):
    best = fit(schaefer(fished_stock(np.random.default_rng(0), growth_rate=rate, capacity=capacity, sigma=0), first))
    assert (best.growth_rate, best.capacity, best.catchabilities[0]) == pytest.approx((rate, capacity, 0.01), rel=1e-4)


@pytest.mark.parametrize("rate", [0.5, 0.85])
def test_after_decades_of_depletion_the_fit_is_still_at_least_as_likely_as_the_truth(rate):
    table = fished_stock(np.random.default_rng(0), growth_rate=rate, years=100)
    problem = schaefer(table)
    best = fit(problem)
    assert best.nll <= Fit(problem, np.log([rate, 1000, 1])).nll
    assert best.msy == pytest.approx(rate * 1000 / 4, rel=0.03)


def test_each_draw_is_as_good_as_scipy_makes_it():
    table = fished_stock(np.random.default_rng(3), years=20)
    best = fit(schaefer(table))
    logs = resampled(best, 8, np.random.default_rng(0))

    def squares(parameters, observed):
        rate, capacity = np.exp(parameters[:2])
        biomass = [capacity]
        for catch in table["catch"]:
            biomass.append(biomass[-1] * (1 + rate * (1 - biomass[-1] / capacity)) - catch)
            if biomass[-1] <= 0:
                return 1e9
        return np.var(observed - np.log(biomass[:-1]))

    for ours, row in zip(refit(best, candidates(best.problem).reshape(-1, 3), logs, np.zeros(8)), logs, strict=True):
        theirs = minimize(squares, best.parameters[:2], (row,), "Nelder-Mead", options={"fatol": 1e-12})
        assert squares(ours, row) <= theirs.fun * (1 + 1e-6)


def test_the_bootstraps_spread_is_that_of_repeated_sampling():
    fits = [fit(schaefer(fished_stock(np.random.default_rng(seed)))) for seed in range(50)]
    draws = [bootstrap(each, 200, seed=0) for each in fits[:5]]
    spread = np.mean([np.std(each.growth_rate) for each in draws])
    assert spread == pytest.approx(np.std([each.growth_rate for each in fits]), rel=0.3)


def test_the_same_seed_gives_the_same_draws():
    first, again, other = (assess(base(), draws=30, seed=seed).draws for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


def test_mohns_rho_is_the_mean_relative_error_of_the_last_points():
    peels = {1: np.array([1.0, 1, 12]), 2: np.array([1.0, 7])}
    assert mohns_rho(np.array([1.0, 5, 10, 20]), peels) == pytest.approx((0.2 + 0.4) / 2)


def test_a_retrospective_refit_is_the_fit_of_the_shorter_table():
    table = fished_stock(np.random.default_rng(0))
    peel = assess(table, draws=20).retrospective.query("last_year == 2016")
    assert peel["biomass"].tolist() == pytest.approx(assess(table[:-3], draws=20).history["biomass"].tolist())


def test_a_prior_settles_a_one_way_trip_and_widens_its_interval():
    table = fished_stock(np.random.default_rng(0))[:12]
    assert assess(table, draws=200).scenario is None
    results = assess(table, r_prior="0.25-0.64", draws=500)
    assert results.scenario is not None
    assert results.dynamic.intervals["growth_rate"] == pytest.approx((0.25, 0.64), rel=0.2)
    assert results.dynamic.msy == pytest.approx(100, rel=0.2)
