from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from simulated_fish import STURGEON, Stock, catch

import planner
from planner.assess.lengths import life_history
from planner.assess.lengths.catch_curve import powell_wetherall
from planner.assess.lengths.growth import phi_prime
from planner.assess.lengths.intervals import bias_corrected
from planner.assess.lengths.samples import pooled_counts
from scenarios.lengths import read_lengths

SMALL = pd.DataFrame({"length": [11, 13, 15, 17, 19], "count": [200, 140, 90, 55, 30]})


def steady(edges, z, linf=100.0, k=0.3, fish=1e5):
    """The exact counts of a stock in a steady state: survival to length L is (1 - L/Linf)^(Z/K)."""
    edges = np.asarray(edges, dtype=float)
    counts = -np.diff((1 - edges / linf) ** (z / k))
    return pd.DataFrame({"length (cm)": (edges[:-1] + edges[1:]) / 2, "count": np.round(fish * counts / counts.sum())})


@pytest.mark.parametrize("name", ["goatfish", "synlfq3", "synlfq7"])
def test_catch_curves_equal_the_reference(data, expected, name):
    for case in expected[name]:
        chosen = tuple(case["midlengths"]) if case["selection"] == "given" else None
        table = pd.read_csv(data / f"{name}.csv")[["length", "count"]]
        found = planner.lengths(table, linf=case["linf"], k=case["k"], length_range=chosen)
        line = found.mortality
        assert (line.points, list(line.length_range)) == (case["n"], case["midlengths"])
        ours = [found.z, line.standard_error, line.intercept, line.r2, *line.regression]
        assert ours == pytest.approx([case["z"], case["se"], case["intercept"], case["r2"], *case["ci95"]], rel=1e-7)
        if "l50" in case:
            assert (found.l50, found.l75) == pytest.approx((case["l50"], case["l75"]), rel=1e-7)


def test_powell_wetherall_equals_the_reference(data, expected):
    fish = read_lengths(data / "abra_alba.csv")
    found = powell_wetherall(fish.edges, pooled_counts(fish), np.isin(np.arange(14), range(1, 9)))
    assert found == pytest.approx(tuple(expected["abra_alba"]["powell_wetherall"].values()), rel=1e-7)


def test_powell_wetherall_finds_linf_of_a_steady_stock():
    guess = planner.lengths(steady(np.arange(20, 101), z=0.9)).powell_wetherall
    assert (guess.linf, guess.z_over_k) == pytest.approx((100, 3), rel=0.01)


def test_the_formulas_give_the_sturgeon_figures():
    m = life_history.natural_mortality(203, 0.08, 16.29)
    assert round(life_history.age_at_zero_length(203, 0.08), 3) == -1.292
    assert life_history.longevity(0.08) == 37.5
    assert round(phi_prime(203, 0.08), 3) == 3.518
    assert round(life_history.asymptotic_weight(0.0153, 2.7713, 203)) == 37_971
    assert (round(m, 3), round(life_history.exploitation(0.263, m), 2)) == (0.156, 0.41)


def test_the_range_is_in_lengths():
    assert planner.lengths(SMALL, linf=30, k=0.5, length_range=(13, 17)).z == pytest.approx(2.2424, abs=5e-5)


@pytest.mark.parametrize(("scale", "linf", "cause"), [(10, 30, "every length is above Linf"), (1, 300, "a fifth")])
def test_linf_in_another_unit_than_the_fish_is_refused(scale, linf, cause):
    with pytest.raises(planner.InputError, match=f"{cause}.*units seem to differ"):
        planner.lengths(SMALL.assign(length=scale * SMALL["length"]), linf=linf, k=0.5)


def test_an_empty_date_is_skipped_by_name():
    table = pd.DataFrame({"length": [10, 12, 14], "2020-01-15": [3, 9, 4], "2020-02-15": [0, 0, 0]})
    found = planner.lengths(table)
    assert set(found.frequencies["sample"]) == {"2020-01-15"}
    assert any("2020-02-15" in warning for warning in found.warnings)


@given(st.floats(0.4, 1.5), st.integers(3, 8), st.sampled_from([3, 4, 5]))
def test_uneven_classes_use_their_true_widths(z, narrow, wide):
    edges = 20 + np.cumsum([0] + [2] * narrow + [wide] * 6)
    found = planner.lengths(steady(edges, z), linf=100, k=0.3)
    assert found.classes["lower"].tolist() == edges[:-1].tolist()
    assert found.z == pytest.approx(z, rel=0.01)


def test_numbers_that_rise_with_age_give_no_z():
    with pytest.raises(planner.InputError, match="do not fall with age"):
        planner.lengths(SMALL.assign(count=[5, 20, 60, 150, 300]), linf=30, k=0.5, length_range=(11, 17))


def test_millimetres_give_the_same_rates_as_centimetres():
    table = steady(np.arange(20, 80, 2), z=1.5)
    in_mm = pd.DataFrame({"Length (mm)": 10 * table["length (cm)"], "count": table["count"]})
    cm, mm = (planner.lengths(each, linf=linf, k=0.3, temperature=20) for each, linf in ((table, 100), (in_mm, 1000)))
    assert (mm.z, mm.m, mm.t0, mm.phi_prime) == pytest.approx((cm.z, cm.m, cm.t0, cm.phi_prime))


def test_an_unstated_unit_is_assumed_aloud_and_only_if_it_could_be_cm():
    assert any("cm is assumed" in text for text in planner.lengths(SMALL, linf=30, k=0.5, temperature=20).warnings)
    found = planner.lengths(SMALL.assign(length=30 * SMALL["length"]), linf=900, k=0.5, temperature=20)
    assert found.m is None
    assert "--unit" in found.skipped["M"]


@pytest.mark.parametrize(
    ("z", "natural", "verdict"),
    [
        (1.2, {"m": 0.5}, "heavy"),
        (0.8, {"m": 0.5}, "not heavy"),
        (0.4, {"m": 0.5}, "inconsistent"),
        (1.2, {"temperature": 20}, "appears heavy"),  # Pauly's M is 0.50 here.
        (0.8, {"temperature": 20}, "appears not heavy"),
        (1.8, {"temperature": 20}, "heavy"),
    ],
)
def test_the_verdict_is_firm_only_beyond_the_errors(z, natural, verdict):
    found = planner.lengths(steady(np.arange(20, 70, 2), z), linf=100, k=0.3, **natural)
    assert found.verdict == verdict
    assert (found.f, found.exploitation) == pytest.approx((z - 0.5, 1 - 0.5 / z), abs=0.01)
    assert any("no greater than M" in text for text in found.warnings) == (verdict == "inconsistent")


def test_years_choose_the_fish_of_the_catch_curve():
    edges = np.arange(20, 70, 2)
    table = pd.concat([steady(edges, 0.6).assign(year=1398), steady(edges, 1.2).assign(year=1399)])
    assert planner.lengths(table, linf=100, k=0.3, years=[1399]).z == pytest.approx(1.2, rel=0.01)
    with pytest.raises(planner.InputError, match=r"no fish from 2020\. Its years are 1398 and 1399"):
        planner.lengths(table, linf=100, k=0.3, years=[2020])


def test_monte_carlo_matches_the_poisson_error_of_a_slope():
    found = planner.lengths(steady(np.arange(20, 70, 2), z=0.9, fish=20_000), linf=100, k=0.3)
    used = found.catch_curve.query("used")
    spread = used["relative_age"] - used["relative_age"].mean()
    error = np.sqrt((spread**2 / used["count"]).sum()) / (spread**2).sum()
    assert np.ptp(found.mortality.monte_carlo) == pytest.approx(2 * 1.96 * error, rel=0.1)
    assert found.z_draws["method"].value_counts().to_dict() == {"bootstrap": 3000, "monte carlo": 1000}


def test_percentages_have_a_sampling_error_only_once_the_sample_size_is_given():
    table = steady(np.arange(20, 70, 2), z=0.9, fish=2000)
    shares = table.assign(count=100 * table["count"] / table["count"].sum())
    assert "--measured" in planner.lengths(shares, linf=100, k=0.3).skipped["Monte Carlo interval"]
    counted, sized = planner.lengths(table, linf=100, k=0.3), planner.lengths(shares, linf=100, k=0.3, measured=2000)
    assert sized.mortality.monte_carlo == pytest.approx(counted.mortality.monte_carlo, rel=0.02)


def test_bias_correction_reflects_normal_draws_about_the_estimate():
    draws = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000, loc=1.05, scale=0.1)
    assert bias_corrected(draws, 1.0) == pytest.approx((0.95 - 0.196, 0.95 + 0.196), abs=1e-3)


def test_uneven_year_classes_widen_the_bootstrap_but_not_the_monte_carlo():
    def widening(recruitment_sd):
        fish = catch(replace(STURGEON, recruitment_sd=recruitment_sd), 12_000, seed=0)[["length (cm)"]]
        found = planner.lengths(fish, linf=203, k=0.08, length_range=(75, 170)).mortality
        return np.ptp(found.bootstrap) / np.ptp(found.monte_carlo)

    assert widening(0) < 1.3 < 2 < widening(0.8)


@pytest.mark.parametrize(
    "stock",
    [
        replace(STURGEON, length_cv=0.08),
        Stock(linf=45, k=0.35, z=1.6, l50=15, length_cv=0.12),
        Stock(linf=45, k=0.35, z=0.4, l50=15, length_cv=0.12),
        Stock(linf=45, k=0.35, z=1.2, l50=18, length_cv=0.06, l95=1.5),
    ],
)
def test_the_correction_finds_z_where_the_catch_curve_misses_it(stock):
    found = planner.lengths(catch(stock, 30_000, seed=0)[["length (cm)"]], linf=stock.linf, k=stock.k)
    (low, high), corrected = found.mortality.bootstrap, found.mortality.correction
    assert not corrected.without[0] < stock.z < corrected.without[1]
    assert corrected.z == pytest.approx(stock.z, rel=0.05)
    assert corrected.length_cv == pytest.approx(stock.length_cv, abs=0.02)
    assert low < min(stock.z, found.z) < max(stock.z, found.z) < high < low + 0.5 * stock.z


def test_fish_that_all_grow_alike_need_no_correction():
    found = planner.lengths(steady(np.arange(20, 96, 2), z=0.9), linf=100, k=0.3)
    assert found.mortality.correction.z == pytest.approx(0.9, rel=0.01)


@given(st.lists(st.integers(0, 10**6), min_size=6, max_size=30), st.floats(0.7, 2))
@settings(max_examples=25)
def test_any_counts_give_an_interval_about_z_or_no_z(counts, linf):
    counts = [1, *sorted(counts[:2]), *sorted(counts[2:], reverse=True), 1]
    table = pd.DataFrame({"length (cm)": 10 + 2 * np.arange(len(counts)), "count": counts})
    found = planner.lengths(table, linf=linf * table["length (cm)"].max(), k=0.3)
    if found.z is not None:
        assert np.isfinite([*found.mortality.bootstrap, found.mortality.correction.z]).all()
        assert found.mortality.bootstrap[0] <= found.z <= found.mortality.bootstrap[1]


@pytest.mark.parametrize(
    "options",
    [
        {"k": -1},
        {"linf": float("nan")},
        {"temperature": 290},
        {"window": 6},
        {"length_range": (17, 13)},
        {"k": 0.5, "k_range": (0.1, 1)},
        {"pool": "week"},
        {"bin_width": 0},
        {"unit": "furlong"},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(planner.InputError, match="--"):
        planner.lengths(SMALL, **options)
