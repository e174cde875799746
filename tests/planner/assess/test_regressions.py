"""Equilibrium and covariate regressions, and the unit-root tests."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import minimize_scalar
from simulated_tables import HAMOUN_EFFORT, HAMOUN_LEVEL, HAMOUN_MSY, HAMOUN_RAINFALL, hamoun
from statsmodels.regression.linear_model import OLS

from planner import InputError, assess
from planner.assess.environment import Covariate, Specification, fit_environment
from planner.assess.equilibrium import YieldCurve, fit_equilibrium
from planner.assess.stationarity import perron, unit_root_tests

COVARIATES = ["rainfall:1", "water level"]


@pytest.mark.parametrize(
    ("curve", "msy", "effort"),
    [
        (YieldCurve("schaefer", 42.80775, -0.000226), 2027, 94_707),
        (YieldCurve("fox", 3.942921, -0.0000104), 1824, 96_154),
    ],
)
def test_bushehr_shrimp(curve, msy, effort):
    assert (round(curve.msy / 1000), round(curve.msy_effort)) == (msy, effort)


def test_chub_mackerel():
    assert YieldCurve("schaefer", 25.654, -0.0005).stock(0.879) == pytest.approx((1.71318e-5, 1_497_446), rel=1e-5)


def test_lake_hamoun():
    curve = YieldCurve("fox", np.log(2143 * 2.03e-6) + 1, -2.03e-6)
    assert (round(curve.msy_effort), round(curve.msy), round(float(curve.catch(417_788)))) == (492_611, 2143, 2116)


@pytest.mark.parametrize("curve", [YieldCurve("schaefer", 40, -0.002), YieldCurve("fox", 3.9, -0.0001)])
@pytest.mark.parametrize("cost", [0, 5, 30, 100])
def test_mey_is_the_most_profit(curve, cost):
    best = minimize_scalar(lambda effort: cost * effort - curve.catch(effort), bounds=(0, 20_000))
    assert curve.mey_effort(cost) == pytest.approx(best.x, abs=0.01)


def test_a_catch_rate_that_rises_with_effort_has_no_msy():
    assert YieldCurve("schaefer", 1, 0.1).msy is None
    assert YieldCurve("fox", 1, 0).msy is None


@pytest.mark.parametrize("name", ["java_trawl", "yellowfin_schaefer1957"])
def test_real_equilibrium_figures(shared, name):
    stored = json.loads((shared / "data/expected.json").read_text("utf-8"))[f"series/{name}.csv"]
    for model, ours in assess(shared / f"data/series/{name}.csv", draws=20, method="likelihood").equilibrium.items():
        expected = [stored["recomputed_equilibrium"][model][key] for key in ("a", "b", "r2", "msy", "fmsy")]
        assert [ours.a, ours.b, ours.r2, ours.msy, ours.effort] == pytest.approx(expected, rel=1e-5)


def test_regression_statistics_agree_with_scipy():
    effort = np.linspace(1e5, 9e5, 12)
    cpue = 40 - 3e-5 * effort + np.random.default_rng(0).normal(size=12)
    _, ours = fit_equilibrium("schaefer", cpue * effort, effort)
    theirs = stats.linregress(effort, cpue)
    t = theirs.slope / theirs.stderr
    assert (ours.t[1], ours.f, ours.r2, ours.df_residual) == pytest.approx((t, t**2, theirs.rvalue**2, 10))


def test_covariate_effects_and_the_right_specification_are_recovered():
    results = assess(hamoun(years=60, sigma=0.01), covariates=COVARIATES, draws=20, method="likelihood")
    best = results.environment[0]
    assert (best.model, best.specification, len(results.environment)) == ("fox", "storm days taken off effort", 4)
    effects = [each.value for each in best.coefficients[1:]]
    assert effects == pytest.approx([HAMOUN_EFFORT, HAMOUN_RAINFALL, HAMOUN_LEVEL], rel=0.05)


def test_next_season_and_the_scenario_follow_the_lagged_and_forecast_covariates():
    table = hamoun(sigma=1e-9)
    rainfall, level = table["Rainfall (mm)"], table["Water level (m)"]
    results = assess(table, covariates=COVARIATES, model="fox", r_prior="0.3-0.8", draws=20, force=True)

    def effect(rain, water):
        return (rain / 60) ** HAMOUN_RAINFALL * (water / 2) ** HAMOUN_LEVEL

    coming = effect(rainfall.iloc[-2], level.iloc[-1])
    assert (results.environment[0].msy, results.environment[0].effort) == pytest.approx(
        (HAMOUN_MSY * coming, 492_611), rel=1e-3
    )
    usual = stats.gmean(effect(rainfall.to_numpy()[:-2], level.to_numpy()[1:-1]))
    written = results.scenario.split("carrying_capacity: {1404: ")[1].split(",")[0]
    usual_capacity = results.posterior.msy.median * np.e / results.posterior.growth_rate.median
    assert float(written) == pytest.approx(usual_capacity * coming / usual, rel=1e-3)


@pytest.mark.parametrize("alone", [False, True])
def test_schaefers_form_is_recovered_and_outranks_foxs_in_any_unit(alone):
    random = np.random.default_rng(0)
    effort, rain = random.uniform(1e5, 8e5, 40), random.uniform(20, 100, 41)
    truth = [9e-3, -1e-8, 5 if alone else 2e-5]
    catch = truth[0] * effort + truth[1] * effort**2 + truth[2] * rain[:-1] * (1 if alone else effort)
    catch += random.normal(0, 5, 40)
    specification = Specification("", effort, (Covariate("rain", dict(enumerate(rain)), 1, alone),))
    (fits, _), (in_kg, _) = (fit_environment(range(1, 41), catch * unit, [specification]) for unit in (1, 1000))
    assert fits[0].model == "schaefer"
    assert fits[0].regression.coefficients == pytest.approx(truth, rel=0.03)
    assert fits[1].aic - fits[0].aic == pytest.approx(in_kg[1].aic - in_kg[0].aic)
    fox = fits[1]
    sigma = np.std(np.log(catch / fox.fitted_catch))
    assert fox.aic == pytest.approx(6 - 2 * stats.lognorm.logpdf(catch, sigma, scale=fox.fitted_catch).sum())


def test_a_covariate_that_reaches_zero_is_not_logged():
    table = hamoun()
    table.loc[5, "Rainfall (mm)"] = 0
    results = assess(table, covariates=COVARIATES, draws=20, method="likelihood")
    assert {fit.model for fit in results.environment} == {"schaefer"}
    assert any("logarithm of Rainfall" in warning for warning in results.warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"covariates": ["rainfal"]}, "Did you mean 'Rainfall"),
        ({"covariates": ["rainfall:-1"]}, "lag"),
        ({"covariates": ["rainfall:20"]}, "shorter lags"),
        ({"break_year": 1380}, "three years on each side"),
        ({"storms": "inside"}, "choose from"),
    ],
)
def test_a_covariate_option_that_cannot_work_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        assess(hamoun(), **options)


def verdicts(values, break_year=None):
    return {test.test: test for test in unit_root_tests(values, 1900, break_year)}


def test_random_walks_are_seldom_called_stationary_but_in_differences():
    walks = np.random.default_rng(0).normal(size=(30, 40)).cumsum(axis=1)
    shares = pd.DataFrame(
        [{name: test.stationary for name, test in verdicts(walk, 1920).items()} for walk in walks]
    ).mean()
    assert shares["ADF, differences"] > 0.9
    assert shares[["ADF, levels", "Perron"]].max() < 0.2


def test_a_shift_in_level_fools_dickey_and_fuller_but_not_the_break_tests():
    found = verdicts(np.random.default_rng(0).normal(size=100) + 15 * (np.arange(100) >= 40), 1940)
    assert not found["ADF, levels"].stationary
    assert found["Perron"].stationary
    assert (found["Zivot-Andrews"].stationary, found["Zivot-Andrews"].break_year) == (True, 1940)


def test_perrons_statistic_is_the_regressions_t_and_its_critical_value_his():
    walk = np.random.default_rng(0).normal(size=200).cumsum()
    time = np.arange(1, 200)
    design = pd.DataFrame({"lag": walk[:-1], "one": 1, "time": time, "after": time >= 100, "at": time == 100})
    test = perron(walk, 0, 100)
    assert test.statistic == pytest.approx(OLS(np.diff(walk), design.astype(float)).fit().tvalues["lag"])
    assert test.critical == pytest.approx(-3.76, abs=0.08)
