import numpy as np
import pandas as pd
import pytest
from closed_loop import fitted
from real_fleets import PlainFishery

import planner
from planner.evaluate import delay_difference
from planner.evaluate.observations import LifeHistory
from scenarios.yaml_text import dump

EXACT = {"index_cv": 0, "bias_cv": {"index_target": 0}}
LIFE = {"max_age": 12, "natural_mortality": 0.4, "linf": 80, "k": 0.25, "maturity_length": 40}


@pytest.fixture
def evaluate(tmp_path):
    """Evaluates a file that names the scenario beside it."""

    def run(scenario, own=None, entry="scenario.yaml", **settings):
        (tmp_path / "scenario.yaml").write_text(dump(scenario))
        (tmp_path / "study.yaml").write_text(dump({"scenario": entry, "replicates": 3} | settings))
        return planner.evaluate(tmp_path / "study.yaml", procedures=own)

    return run


def first(results, procedure):
    return results.trajectories.query("procedure == @procedure and replicate == 1").set_index("year")


def with_history(tmp_path, years=range(1990, 2020)):
    biomass, rows = 1000.0, []
    for year in years:
        catch = biomass * np.interp(year, [1990, 2005, 2019], [0.05, 0.35, 0.15])
        rows.append({"year": year, "catch": catch, "biomass": biomass, "b_bmsy": biomass / 500, "f_fmsy": 1})
        biomass += 0.5 * biomass * (1 - biomass / 1000) - catch
    pd.DataFrame(rows).to_csv(tmp_path / "history.csv", index=False)
    scenario = fitted()
    scenario["stocks"]["hake"] |= {"history": "history.csv", "biomass": float(biomass)}
    return scenario, pd.DataFrame(rows)


def test_fixed_efforts_settle_where_schaefer_says(evaluate):
    results = evaluate(fitted(), procedures=["curE", "curE75", "FMSY"], years=80)
    for name, rate in {"curE": 0.2, "curE75": 0.15, "FMSY": 0.25}.items():
        biomass, last = 1000 * (1 - rate / 0.5), first(results, name).loc[2099]
        expected = [biomass / 500, rate / 0.25, rate * biomass, rate * biomass / 125]
        assert list(last[["b_bmsy", "f_fmsy", "catch", "relative_yield"]]) == pytest.approx(expected, rel=1e-4)


def test_the_reference_tac_is_fmsy_times_the_biomass(evaluate):
    assert first(evaluate(fitted(), procedures=["FMSYref"]), "FMSYref").loc[2020, "catch"] == pytest.approx(150)


def test_an_exact_index_steers_the_stock_to_bmsy(evaluate):
    results = evaluate(fitted(), procedures=["ITe10"], observation=EXACT, years=200, interval=10)
    assert first(results, "ITe10").iloc[-1]["b_bmsy"] == pytest.approx(1, abs=0.01)


def test_procedures_see_the_scenarios_own_past(evaluate, tmp_path):
    (scenario, history), seen = with_history(tmp_path), []
    results = evaluate(scenario, {"mine": seen.append}, procedures=["AvC"], observation=EXACT)
    assert seen[0].catch == pytest.approx(history["catch"].to_numpy())
    assert seen[0].index / seen[0].index_target == pytest.approx(history["b_bmsy"].to_numpy())
    assert (seen[0].year, seen[0].mean_length, seen[0].life_history) == (2020, None, None)
    assert first(results, "AvC").loc[2020, "catch"] == pytest.approx(history["catch"].mean())


def test_delay_difference_advice_comes_from_the_scenarios_past_and_the_stated_life_history(evaluate, tmp_path):
    scenario, history = with_history(tmp_path)
    unbiased = {"index_cv": 0, "bias_cv": dict.fromkeys(["natural_mortality", "linf", "k", "maturity_length"], 0)}
    entry = {"file": "scenario.yaml", "life_history": LIFE}
    results = evaluate(scenario, entry=entry, procedures=["DD"], observation=unbiased, years=2)
    life = LifeHistory(**{key: np.array([x]) for key, x in (LIFE | {"t0": 0, "weight_a": 1, "weight_b": 3}).items()})
    fit = delay_difference.fit(history[["catch"]].to_numpy(), history[["biomass"]].to_numpy(), life, len(history))
    assert first(results, "DD").loc[2020, "catch"] == pytest.approx(fit.harvest_rate[0] * fit.next_biomass[0], rel=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_a_stock_fished_to_nothing_under_heavy_noise_gives_finite_numbers(evaluate, model):
    noise = dict.fromkeys(["growth_noise", "biomass_noise", "effort_noise"], 1)
    scenario = fitted(uncertainty=noise | {"cv": {"growth_rate": 1, "biomass": 1}})
    scenario["stocks"]["hake"]["model"] = model
    procedures = {"Islope1": None, "ItargetE1": None, "FMSYref": None, "raid": {"rule": "curE", "multiplier": 20}}
    results = evaluate(scenario, procedures=procedures | {"quota": {"rule": "AvC", "multiplier": 9}}, replicates=50)
    assert np.isfinite(results.percentiles.select_dtypes("number")).all(axis=None)
    assert results.procedures["quota"].P100 < 0.1


def test_what_a_production_model_cannot_feed_is_refused_with_its_line(evaluate):
    with pytest.raises(planner.InputError) as refusal:
        evaluate(fitted(), procedures=["LstepCE1", "DDe", "curE"])
    lengths, life = map(str, refusal.value.mistakes)
    assert "line 3: procedures.LstepCE1: needs lengths" in lengths
    assert "add `life_history`" in life


def test_a_gap_in_the_history_is_refused(evaluate, tmp_path):
    with pytest.raises(planner.InputError, match=r"stocks\.hake\.history: needs one row for every year.*2001"):
        evaluate(with_history(tmp_path, [year for year in range(1990, 2020) if year != 2000])[0])


def test_one_of_several_stocks_must_be_named():
    scenario = fitted()
    scenario["stocks"]["ling"] = {"growth_rate": 0.2, "carrying_capacity": 100, "biomass": 75}
    scenario["fleets"]["line"]["catchability"]["ling"] = 0.002
    with pytest.raises(planner.InputError, match=r"several stocks.*hake, ling"):
        planner.evaluate(scenario)
    results = planner.evaluate(scenario, stock="ling", replicates=1)
    assert first(results, "curE")["catch"].to_numpy() == pytest.approx(0.05 * 75)
    assert any("Only ling is simulated" in warning for warning in results.warnings)


def test_a_scenario_that_assess_wrote_is_evaluated_as_it_is_and_the_written_file_repeats_the_run(tmp_path):
    table = with_history(tmp_path)[1]
    table["cpue"] = table["biomass"] * np.random.default_rng(1).lognormal(0, 0.1, len(table))
    planner.assess(table[["year", "catch", "cpue"]], draws=100).write(tmp_path / "fit", report=False)
    results = planner.evaluate(tmp_path / "fit/scenario.yaml", replicates=50)
    start = results.percentiles.query("procedure == 'curE' and quantity == 'b_bmsy' and year == 2020").iloc[0]
    draws = pd.read_csv(tmp_path / "fit/draws.csv")
    assert start["p5"] < (2 * draws["biomass"] / draws["carrying_capacity"]).median() < start["p95"]
    results.write(tmp_path / "out", report=False)
    assert planner.evaluate(tmp_path / "out/evaluation.yaml").procedures == results.procedures


def test_the_closed_loop_catches_what_the_plain_model_of_real_fleets_does(evaluate):
    scenario = fitted()
    scenario["stocks"]["hake"] |= {"catch_curve": "exponential", "stock_elasticity": 0.7}
    scenario["fleets"]["trawl"] = {"effort": 15, "catch": {"hake": 80}, "creep": "2%", "discards": {"hake": "10%"}}
    years = PlainFishery(scenario).project([[15, 25]] * 10)
    found = first(evaluate(scenario, procedures=["curE"], years=10), "curE")
    assert found.loc[2020:, "catch"].tolist() == pytest.approx([sum(year.catch.values()) for year in years])
