"""The default fit as a user meets it: its options, its verdicts, and the advice that follows."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from catch_tables import base
from known_fishery import CLEAN, INPUTS, records
from simulated_tables import varying_stock

import planner
from planner import InputError, assess
from planner.assess.beliefs import read_beliefs
from planner.assess.state_space import sampler
from scenarios.source import read as read_yaml

ONE_WAY_TRIP = pd.DataFrame(
    {"year": range(2001, 2007), "catch": [10, 20, 30, 40, 50, 60], "cpue": [10, 9.9, 9.7, 9.4, 9, 8.5]}
)


def verdicts(results):
    return {check.name: check.verdict for check in results.checklist}


def test_the_scenario_has_the_posteriors_stock_draws_and_noise(harvest):
    varying_stock(np.random.default_rng(0))[0].to_csv("cod.csv", index=False)
    assert "The checklist" in harvest("assess cod.csv --draws 1500 --no-report").stdout
    summary, draws = json.loads(Path("fit/summary.json").read_text()), pd.read_csv("fit/draws.csv")
    posterior, scenario = summary["posterior"], read_yaml("fit/scenario.yaml").data
    rate, capacity, biomass = (
        float(scenario["stocks"]["cod"][key]) for key in ("growth_rate", "carrying_capacity", "biomass")
    )
    medians = [posterior[key]["median"] for key in ("growth_rate", "msy", "b_bmsy")]
    assert [rate, rate * capacity / 4, 2 * biomass / capacity] == pytest.approx(medians)
    assert len(draws) == 1500
    drawn = (draws["growth_rate"] * draws["carrying_capacity"] / 4).quantile([0.05, 0.5, 0.95])
    assert drawn.tolist() == pytest.approx([posterior["msy"][key] for key in ("low", "median", "high")], rel=0.01)
    noise = float(scenario["uncertainty"]["biomass_noise"].rstrip("%")) / 100
    assert noise == pytest.approx(posterior["process_sd"]["median"], rel=0.02)
    assert "assumed" not in Path("fit/scenario.yaml").read_text()
    assert summary["dynamic"]["msy"] == assess("cod.csv", method="likelihood", draws=20).dynamic.msy


def test_the_same_seed_gives_the_same_numbers():
    first, again, other = (assess(base(), draws=30, seed=seed) for seed in (1, 1, 2))
    assert (first.posterior, first.checklist, first.scenario) == (again.posterior, again.checklist, again.scenario)
    pd.testing.assert_frame_equal(first.draws, again.draws)
    assert not first.draws.equals(other.draws)


def test_a_one_way_trip_is_told_that_its_answer_is_the_prior_and_gets_no_quota():
    results = assess(ONE_WAY_TRIP, draws=20)
    assert (results.scenario, verdicts(results)["data"]) == (None, "fail")
    assert "the answer is the prior" in results.warnings[0]
    assert "(MSY not identified)" in assess(ONE_WAY_TRIP, draws=20, force=True).scenario


def test_the_plan_of_a_forced_fit_says_in_its_headline_that_it_is_no_advice(tmp_path):
    assess(ONE_WAY_TRIP, draws=20, force=True).write(tmp_path, report=False)
    scenario = planner.read_scenario(tmp_path / "scenario.yaml")
    results = planner.plan(
        scenario.with_data(scenario.data | {"policies": {"it": {"effort": "current"}}}), replicates=20
    )
    assert planner.overview(results).headline.startswith("This is only a trial: set no quota by it")
    assert planner.overview(planner.draft(scenario)).headline.startswith("This is only a trial")


def test_a_sampler_that_has_not_converged_says_so_and_writes_no_scenario_even_by_force(monkeypatch):
    monkeypatch.setattr(sampler, "MOST_PARETO_K", -5)
    results = assess(base(), draws=20, force=True)
    assert (results.scenario, verdicts(results)) == (None, {"sampler": "fail"})
    assert "has not converged" in results.warnings[0]
    assert "has not converged" in next(results.document().blocks()).text


def test_catches_alone_need_a_belief_and_are_labelled_as_resting_on_it(tmp_path):
    with pytest.raises(InputError, match="--end-biomass"):
        assess(CLEAN[["year", "catch"]])
    results = assess(CLEAN[["year", "catch"]], end_biomass="0.5-0.7 K", draws=20)
    assert results.posterior.msy.low < 5000 < results.posterior.msy.high
    assert "between 50% and 70% of its unfished size" in read_yaml_text(results, tmp_path)["caveats"][0]
    assert next(results.document().blocks()).text.startswith("If the belief about its depletion is right")


def read_yaml_text(results, folder):
    results.write(folder, report=False)
    return read_yaml(folder / "scenario.yaml").data


@pytest.mark.parametrize(
    ("file", "options"), [("autumn-survey", {"index_timing": {"Survey": 0.8}}), ("creep", {"creep": "3%"})]
)
def test_timing_and_creep_give_the_true_stock_by_both_fits(file, options):
    results = assess(INPUTS / f"{file}.csv", draws=20, **options)
    assert (results.posterior.b_bmsy.median, results.dynamic.b_bmsy) == pytest.approx((1.22, 1.22), rel=0.03)
    assert assess(INPUTS / f"{file}.csv", draws=20, method="likelihood").dynamic.b_bmsy > 1.3
    assert ("creep: 3%" in results.scenario) == ("creep" in options)


def test_a_survey_that_drifts_away_from_the_stock_is_caught_by_the_checklist():
    table = varying_stock(np.random.default_rng(0))[0]
    assert "fail" not in verdicts(assess(table, draws=20)).values()
    drifting = table.assign(survey=table["cpue"] * 1.06 ** np.arange(len(table)))
    assert verdicts(assess(drifting, draws=20))["residuals"] == "fail"


CV = np.resize([0.1, 0.3, 0.2], len(CLEAN))


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("se_cpue", CV),
        ("cpue_cv", CV),
        ("CV", CV),
        ("CPUE CV (%)", 100 * CV),
        ("cv_cpue", 100 * CV),
        ("cpue_se", CV * CLEAN["cpue"] * 1000),
        ("cpue log variance", CV**2),
    ],
)
def test_an_indexs_errors_are_read_as_coefficients_of_variation(header, values):
    found = records(CLEAN.assign(cpue=CLEAN["cpue"] * 1000, **{header: values}))
    assert list(found.indices) == ["cpue"]
    assert found.errors["cpue"] == pytest.approx(CV)


def test_each_error_goes_to_its_own_index():
    table = CLEAN.assign(cv=CV, survey=CLEAN["cpue"] * np.resize([9, 10, 11], len(CV)), survey_cv=CV / 2, catch_cv=0.05)
    errors = records(table).errors
    assert (errors["cpue"], errors["survey"]) == (pytest.approx(CV), pytest.approx(CV / 2))


@pytest.mark.parametrize(
    ("option", "value", "field", "ends"),
    [
        ("rate", "Very low", "growth_rate", (0.015, 0.1)),
        ("rate", "medium", "growth_rate", (0.2, 0.8)),
        ("rate", (0.2, 0.5), "growth_rate", (0.2, 0.5)),
        ("capacity", "2e4 to 8e4", "carrying_capacity", (2e4, 8e4)),
        ("capacity", "۴۰۰", "carrying_capacity", (200, 800)),
        ("process", "10-30%", "process_sd", (0.1, 0.3)),
        ("start", "0.4 K-0.8K", "first_depletion", (0.4, 0.8)),
        ("start", "K", "first_depletion", (0.921, 1.086)),
        ("end", "0.5-1 BMSY", "last_depletion", (0.25, 0.5)),
    ],
)
def test_a_prior_in_the_users_words_is_its_90_per_cent_range(option, value, field, ends):
    given = dict.fromkeys(["rate", "capacity", "process", "start", "end"]) | {option: value}
    assert getattr(read_beliefs("schaefer", "state-space", **given), field).range == pytest.approx(ends, rel=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"r_prior": "fast"}, "very low, low, medium or high"),
        ({"k_prior": "1-2"}, "check that --k-prior is in the unit of the catch"),
        ({"process_prior": "10-30"}, "10%-30%"),
        ({"end_biomass": "5000"}, "share of K"),
        ({"method": "likelihood", "k_prior": "500-2000"}, "is for the state-space fit"),
        ({"index_timing": {"survey": 0.5}}, "the indices are cpue"),
        ({"index_timing": 10}, "share of the year"),
        ({"creep": 3}, "3%"),
    ],
)
def test_an_option_that_cannot_work_is_refused_with_its_remedy(options, message):
    with pytest.raises(InputError, match=message):
        assess(base(), draws=20, **options)


def test_on_albacore_the_advice_is_within_the_risk_wherever_a_closure_is(shared, tmp_path):
    fitted = assess(shared / "data/series/albacore_south_atlantic.csv")
    scenario = read_yaml_text(fitted, tmp_path)
    assert scenario["policies"]["best rule"]["adaptive"]
    text = fitted.scenario.replace("adaptive: true", "adaptive: false")
    (tmp_path / "quick.yaml").write_text(text.replace("  status quo:", "  closed: {effort: 0}\n  status quo:"))
    results = planner.plan(tmp_path / "quick.yaml")
    risk = results.risk_stocks.pivot(index="year", columns="policy", values="under_floor")
    assert (risk["careful"][risk["closed"] < 0.04] <= 0.05).all()
    assert (risk["careful"] <= risk["most catch"]).all()

    draws = fitted.draws
    by_hand = (draws["growth_rate"] / 2 * draws["biomass"]).quantile(0.35)
    option = results.options.set_index("option").loc["ICES 35th percentile", "catch"]
    assert (option, fitted.posterior.ices_catch) == pytest.approx((by_hand, by_hand), rel=0.03)


def test_a_stock_that_must_be_rested_is_told_why_and_reopens_once_it_is_safe(shared, tmp_path):
    planner.assess(shared / "data/series/white_marlin_atlantic.csv", model="fox", r_prior="low").write(
        tmp_path, report=False
    )
    scenario = yaml.safe_load((file := tmp_path / "scenario.yaml").read_text("utf-8"))
    scenario["policies"] = {"today": {"effort": "current"}, "careful": scenario["policies"]["careful"]}
    file.write_text(yaml.safe_dump(scenario, sort_keys=False), "utf-8")
    results = planner.plan(file, replicates=200)
    assert any("almost no fishing until then" in text for text in results.policies["careful"].warnings)
    # The last catch was 455 t.
    assert results.stocks.query("policy == 'careful'")["catch"].iloc[-1] > 400


def test_a_jump_in_a_small_index_is_quoted_as_the_table_has_it():
    table = base().assign(cpue=[5e-5] * 3 + [0.05] * (len(base()) - 3))
    assert any("from 5e-05 in 2003 to 0.05 in 2004" in text for text in assess(table, draws=20).warnings)
