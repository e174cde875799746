"""A plan's harvest control rule as a procedure in the closed loop."""

import pytest
import yaml
from closed_loop import calm, example, fitted

import planner

EXACT = {"index_cv": 0, "index_exponent": 1, "catch_cv": 0, "bias_cv": {"index_target": 0, "catch": 0}}


def test_on_its_own_stock_with_exact_data_a_rule_takes_the_catches_of_its_plan(tmp_path):
    rule = {"harvest_rate": 0.3, "trigger_biomass": "1.4 BMSY", "ramp_from": 200, "max_change": 0.1}
    scenario = fitted(policies={"it": {"rule": rule}})
    scenario["stocks"]["hake"]["last_catch"] = 120
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(scenario))
    study = {"scenario": str(tmp_path / "s.yaml"), "observation": EXACT, "procedures": {"it": {"rule": rule}}}
    looped = planner.evaluate(study | {"years": 20, "replicates": 2}).trajectories.query("replicate == 1")
    assert looped["b_bmsy"].to_numpy() == pytest.approx(planner.plan(scenario).stocks["b_bmsy"].to_numpy())


def test_on_an_age_structured_stock_fishing_at_fmsy_settles_near_bmsy():
    procedures = {"full": {"rule": "ICES"}, "half": {"rule": {"harvest_rate": "0.5 FMSY"}}}
    last = planner.evaluate(calm(observation=EXACT, procedures=procedures, replicates=20, years=80)).last_year
    medians = last.groupby("procedure")[["b_bmsy", "f_fmsy"]].median()
    assert medians.loc["full"].tolist() == pytest.approx([1, 1], abs=0.1)
    assert medians.at["half", "f_fmsy"] == pytest.approx(0.5, abs=0.1)


def test_a_tuned_rule_can_be_tested_on_a_stock_of_another_size_and_kind(tmp_path):
    policies = {"today": {"effort": "current"}, "best": {"weights": {"biological": 1}, "adaptive": True}}
    keys = {"uncertainty": {"biomass_noise": 0.2, "replicates": 200}, "horizons": {"all": 5}}
    planner.plan(fitted(policies=policies, **keys)).write(tmp_path, report=False)
    procedures = yaml.safe_load((tmp_path / "rules.yaml").read_text("utf-8"))["procedures"]
    small, large = (
        planner.evaluate(example(procedures=procedures, stock={"unfished_recruits": size}, replicates=20, years=12))
        for size in (1e3, 1e6)
    )
    assert small.metrics["value"].to_numpy() == pytest.approx(large.metrics["value"].to_numpy())
    assert small.procedures["best"].Yield > 0.3
    assert small.procedures["best"].failures == 0
    assert not [warning for warning in small.warnings if warning.startswith("best")]


def test_what_the_loop_cannot_follow_is_named():
    procedures = {"it": {"rule": {"trigger_biomass": 5000, "min_effort": 3}}}
    warnings = planner.evaluate(example(procedures=procedures, replicates=2, years=2)).warnings
    without, masses = (warning for warning in warnings if warning.startswith("it "))
    assert "tested without its min_effort" in without
    assert "trigger_biomass in units of mass" in masses
