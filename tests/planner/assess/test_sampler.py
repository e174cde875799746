"""The state-space sampler and its checks, against JAGS, brute force and closed forms."""

import json

import numpy as np
import pandas as pd
import pytest
from catch_tables import base
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from simulated_tables import varying_stock
from state_space import model_of, sampled
from statsmodels.stats.diagnostic import acorr_ljungbox

from planner.assess.priors import Prior
from planner.assess.state_space.residuals import one_step_residuals, p_values
from planner.assess.state_space.retrospective import hindcast, mase
from planner.assess.state_space.sampler import sample_near
from planner.assess.state_space.sensitivity import with_priors_moved
from planner.assess.state_space.weights import normalised, pareto_smoothed, quantiles, resample

LEVELS = [0.025, 0.5, 0.975]
SERIES = """albacore_south_atlantic hake_namibia rock_lobster_nz swordfish_south_atlantic bigeye_atlantic pink_ling
    blacklip_abalone yellowfin_pella_tomlinson1969 yellowfin_schaefer1957""".split()  # noqa: SIM905


def assert_matches(sample, reference):
    drawn = {
        "msy": sample.msy,
        "r": sample.growth_rate,
        "K": sample.carrying_capacity,
        "b_bmsy_last": sample.b_bmsy[-2],
        "b_bmsy_next": sample.b_bmsy[-1],
        "f_fmsy_last": sample.f_fmsy[-1],
        "process_sd": sample.process_sd,
    }
    sizes = reference["ess"] if isinstance(reference["ess"], dict) else {}
    assert sample.has_converged
    for name, values in drawn.items():
        if sizes.get(name, np.inf) > 1000:
            errors = np.abs(sample.quantiles(values, LEVELS) / reference[name] - 1)
            assert (errors < [0.15, 0.05, 0.15]).all(), (name, errors)


@pytest.fixture(scope="module")
def references(shared):
    return json.loads((shared / "data/posteriors.json").read_text())


@pytest.mark.parametrize("name", SERIES)
def test_the_posterior_is_that_of_a_long_run_of_jags(shared, references, name):
    assert_matches(sampled(pd.read_csv(shared / f"data/series/{name}.csv")), references["series"][name]["mcmc"])


@pytest.mark.parametrize(
    ("variant", "options"),
    [
        ("fox", {"name": "fox"}),
        ("first_depletion_half", {"first_depletion": Prior(0.5, 0.25)}),
        ("catch_only", {"last_depletion": Prior(0.4, 0.3)}),
    ],
)
def test_so_it_is_with_another_curve_another_start_and_no_index(shared, references, variant, options):
    reference = references["variants"][variant]
    table = pd.read_csv(shared / f"data/series/{reference['series']}.csv")
    table = table[["catch"]] if variant == "catch_only" else table
    assert_matches(sampled(table, **options), reference.get("mcmc") or reference["exact_by_2e6_prior_simulations"])


def test_with_gaps_errors_and_timing_the_posterior_is_that_of_brute_force():
    """Stocks are simulated from the priors, and weighted by the likelihood with ln q integrated out."""
    table = base()[:7].assign(cpue=[10, 9.5, np.nan, 6, 6.2, 5, 6.4], se_cpue=[0.3, 0.1, 0, 0.2, np.nan, 0.4, 0.1])
    random, count = np.random.default_rng(1), 400_000
    rate, capacity, depletion, sigma, tau = (
        random.lognormal(np.log(median), sd, count)
        for median, sd in ((0.3, 0.75), (1600, 1), (0.9, 0.25), (0.08, 0.5), (0.15, 0.7))
    )
    possible, misses, variances = rate < 2, [], []
    for catch, index, error in table[["catch", "cpue", "se_cpue"]].fillna({"se_cpue": 0}).to_numpy():
        left = depletion * (1 + rate * (1 - depletion)) - catch / capacity
        possible &= left > 0.001
        before, depletion = depletion, left.clip(0.001) * random.lognormal(-(sigma**2) / 2, sigma)
        if not np.isnan(index):
            misses.append(np.log(index / (before**0.3 * depletion**0.7)))
            variances.append(tau**2 + error**2)
    precisions = 1 / np.array(variances)
    misses -= (misses * precisions).sum(axis=0) / precisions.sum(axis=0)
    logs = (np.log(precisions) - misses**2 * precisions).sum(axis=0) / 2 - np.log(precisions.sum(axis=0)) / 2
    weights = normalised(np.where(possible, logs, -np.inf))

    sample = sampled(table, timing={"cpue": 0.7}, least_proposed=30_000)
    pairs = (sample.msy, rate * capacity / 4), (sample.b_bmsy[-1], 2 * depletion), (np.exp(sample.parameters[3]), tau)
    for ours, theirs in pairs:
        assert sample.quantiles(ours, [0.1, 0.5, 0.9]) == pytest.approx(
            quantiles(theirs, weights, [0.1, 0.5, 0.9]), 0.04
        )


@settings(max_examples=5)
@given(mass=st.floats(1e-3, 1e6), index=st.floats(1e-6, 1e6))
def test_units_change_nothing_but_the_unit(mass, index):
    plain = sampled(base(), least_proposed=0)
    scaled = sampled(base().assign(catch=base()["catch"] * mass, cpue=base()["cpue"] * index), least_proposed=0)
    assert scaled.median(scaled.msy) == pytest.approx(mass * plain.median(plain.msy), rel=0.02)
    assert scaled.median(scaled.b_bmsy[-1]) == pytest.approx(plain.median(plain.b_bmsy[-1]), rel=0.02)


@pytest.mark.parametrize("shape", [0.2, 0.6, 1.0])
def test_pareto_k_is_the_shape_of_the_weights_tail(shape):
    weights = stats.genpareto.rvs(shape, size=200_000, random_state=0)
    assert pareto_smoothed(np.log(weights))[1] == pytest.approx(shape, abs=0.1)


def test_resampling_gives_each_draw_its_share_to_within_one():
    weights = np.array([0.5, 0, 0.123, 0.377])
    assert np.bincount(resample(weights, 1000, np.random.default_rng(0))) == pytest.approx(1000 * weights, abs=1)


def test_on_simulated_stocks_the_residuals_are_standard_normal_and_the_intervals_hold_the_truth():
    stocks = [varying_stock(np.random.default_rng([7, trial])) for trial in range(16)]
    samples = [sampled(table, least_proposed=0) for table, _, _ in stocks]
    residuals = np.concatenate([one_step_residuals(sample)[1:] for sample in samples])
    assert (residuals.mean(), residuals.std()) == pytest.approx((0, 1), abs=0.13)
    assert abs(np.corrcoef(residuals[1:], residuals[:-1])[0, 1]) < 0.13
    ends = np.array([sample.quantiles(sample.msy, [0.05, 0.95]) for sample in samples])
    assert sum(low < msy < high for (low, high), (_, msy, _) in zip(ends, stocks, strict=True)) >= 12


def test_the_test_for_autocorrelation_is_ljung_and_boxs():
    residuals = np.random.default_rng(0).standard_normal(25).cumsum() / 9 + np.random.default_rng(1).standard_normal(25)
    assert p_values(residuals)["autocorrelation"] == pytest.approx(acorr_ljungbox(residuals, [4])["lb_pvalue"].iloc[0])


def test_a_reweighted_or_restarted_sample_agrees_with_a_fresh_one():
    table = varying_stock(np.random.default_rng(2))[0][:15]
    sample = sampled(table)
    _, median, moved = next(with_priors_moved(sample))
    fresh = sampled(table, growth_rate=Prior(median, 0.75))
    assert moved.median(moved.growth_rate) == pytest.approx(fresh.median(fresh.growth_rate), rel=0.06)
    assert moved.median(moved.growth_rate) < 0.85 * sample.median(sample.growth_rate)

    peel = sample_near(sample.model.peels()[3], sample, np.random.default_rng(0))
    fresh = sampled(table[:-3], carrying_capacity=sample.model.priors.carrying_capacity)
    assert peel.median(peel.b_bmsy[-2]) == pytest.approx(fresh.median(fresh.b_bmsy[-2]), rel=0.05)


def test_a_hindcast_never_sees_the_value_that_it_predicts():
    def predicted(table):
        full = model_of(table)
        return hindcast(full, sampled(table[:-2]), np.random.default_rng(0))

    assert predicted(base()) == predicted(base().assign(cpue=[*base()["cpue"][:-2], 1, 99]))
    assert predicted(base()) == pytest.approx({8: np.log(7.16)}, abs=0.05)


def test_mase_is_the_error_over_that_of_repeating_the_last_value():
    model = model_of(pd.DataFrame({"catch": [1] * 5, "cpue": np.exp([0, 1, np.nan, 3, 4])}))
    assert mase(model, np.array([np.nan, np.nan, 2.5, 5]), np.ones(4, dtype=bool)) == pytest.approx(1.5 / 3)
