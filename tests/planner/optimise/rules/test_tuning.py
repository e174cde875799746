"""Tuned rules and their ceiling, against theory and against a simulation that shares no code with the product."""

import numpy as np
import pytest
import yaml
from fisheries import EQUAL, NO_BRAKES, case, one_stock, series, two_by_two
from pandas.testing import assert_frame_equal

import planner
from planner.optimise.rules.ceiling import FINE, best_possible
from planner.optimise.study import Study

ADAPTIVE = {"weights": EQUAL, "adaptive": True}
SHORT = {"horizons": {"all": 8}, "objective": {"tail_years": 4}}


def second(policy, scenario):
    """A first policy is planned four times more for the decision table, which these tests do not need."""
    return scenario | {"policies": {"today": {"effort": "current"}, "it": policy}}


def pasted(results, scenario, folder):
    """The scenario with the policy of rules.yaml in place of its adaptive one, and the weights kept for the score."""
    results.write(folder, report=False)
    (policy,) = yaml.safe_load((folder / "rules.yaml").read_text("utf-8"))["policies"].values()
    plan = {"weights": EQUAL, "limits": {"max_risk": None}}
    return planner.plan(scenario | {"policies": scenario["policies"] | {"it": policy, "plan": plan}})


def assert_same_figures(first, then):
    for table in ("fleets", "stocks", "risk_stocks", "risk_outcomes"):
        tables = (getattr(own, table).query("policy == 'it'").reset_index(drop=True) for own in (first, then))
        assert_frame_equal(*tables, check_exact=True)
    assert then.policies["it"].expected_score == first.policies["it"].expected_score


@pytest.mark.parametrize(
    ("policy", "estimate_noise", "tuned", "ceiling"),
    [
        (ADAPTIVE, 0, 0.817, 0.823),
        (ADAPTIVE, 0.2, 0.788, 0.823),
        ({"weights": {"economic": 1}, "objective": {"discount_rate": 0.05}, "adaptive": True}, 0, 1.141, 1.148),
    ],
)
def test_mackerel_scores_what_a_separate_prototype_found(policy, estimate_noise, tuned, ceiling):
    """The prototype's figures are from Nelder-Mead and a grid of 500 by 200, each with an error of about 0.003."""
    noise = {"biomass_noise": 0.2, "estimate_noise": estimate_noise, "replicates": 4000}
    keys = {"objective": {"stability": 0}, "limits": {"max_effort_increase": None}, "uncertainty": noise}
    found = planner.plan(second(policy, case("mackerel") | keys)).policies["it"]
    assert 0.99 * tuned <= found.expected_score <= found.ceiling + 2 * found.expected_score_error
    assert found.ceiling == pytest.approx(ceiling, abs=0.004)


class TestConstantEscapement:
    """Reed (1979): with no cost and a linear score, it is best to leave the same stock every year.

    Here next year's mean biomass is B + G(B) - C, so the next stock is aimed at where G'(B) is the discount rate.
    """

    RATE, TARGET = 0.1, 400

    def scenario(self):
        keys = {"objective": {"stability": 0, "discount_rate": self.RATE}, "limits": NO_BRAKES}
        noise = {"biomass_noise": 0.1, "replicates": 2000}
        return second({"weights": {"biological": 1}, "adaptive": True}, one_stock(uncertainty=noise, **keys))

    def best_catch(self, biomass):
        return np.maximum(biomass + 0.5 * biomass * (1 - biomass / 1000) - self.TARGET, 0)

    def test_dynamic_programming_finds_it(self):
        task = Study(self.scenario()).task("it")
        best = best_possible(task, task.fishery.expected, FINE)
        usual = (best.biomass > 150) & (best.biomass < 900)
        assert best.catch[usual] == pytest.approx(self.best_catch(best.biomass[usual]), abs=15)

    def test_the_tuned_rule_comes_near_it(self):
        results = planner.plan(self.scenario())
        usual = results.rules.query("320 <= estimate <= 500")
        left = self.TARGET + self.best_catch(usual["estimate"]) - usual["quota"]
        assert left.to_numpy() == pytest.approx(self.TARGET, rel=0.1)
        assert series(results, "biomass", table="stocks")[10] == pytest.approx(self.TARGET, rel=0.03)
        assert results.policies["it"].expected_score > 0.99 * results.policies["it"].ceiling


def test_with_no_noise_the_ceiling_is_the_proved_best_plan():
    keys = {
        "objective": {"stability": 0, "tail_years": 0},
        "limits": {"max_effort_increase": None, "min_biomass": None},
    }
    policies = {"plan": {"weights": EQUAL}, "it": ADAPTIVE}
    found = planner.plan(one_stock(policies=policies, uncertainty={"replicates": 2}, **keys)).policies
    assert found["it"].ceiling == pytest.approx(found["plan"].score, rel=1e-3)


def test_a_catch_that_is_under_its_quota_still_keeps_to_the_limit_on_rises():
    """At FMSY the first quota would be 200 t, and the fleet would grow into it by a fifth a year."""
    keys = {"limits": {"max_catch_increase": 0.05}, "uncertainty": {"biomass_noise": 0.05, "replicates": 50}}
    scenario = one_stock(stock={"biomass": 800}, fleet={"effort": 10}, **keys, **SHORT)
    catch = series(planner.plan(second({"weights": {"biological": 1}, "adaptive": True}, scenario)), "catch")
    assert (catch[1:] / catch[:-1]).max() <= 1.05 + 1e-5


def plain_futures(rule, count=40_000, years=12):
    """The risky fishery under a rule: each future's score, whether it is under the floor by year, and its quotas."""
    random = np.random.default_rng(7)

    def noise(cv):
        return random.lognormal(-np.log1p(cv**2) / 2, np.sqrt(np.log1p(cv**2)), count)

    r, biomass, last = 0.5 * noise(0.15), np.full(count, 600.0), 20
    scores, under, quotas = [], [], []
    for year in range(years):
        estimate = biomass * noise(0.2) if year else biomass
        ramp = np.clip((estimate - rule["ramp_from"]) / (rule["trigger_biomass"] - rule["ramp_from"]), 0, 1)
        quotas.append(rule["harvest_rate"] * ramp * estimate)
        effort = np.minimum(quotas[-1] / (0.01 * biomass), np.minimum(last + 0.15 * 20, rule.get("max_effort", np.inf)))
        catch = 0.01 * effort * biomass
        # The largest steady catch is 125, the largest steady profit 90, and open access has an effort of 30.
        scores.append((catch / 125 + (2 * catch - 8 * effort) / 90 + effort / 30) / 3 - 0.05 * abs(effort - last) / 20)
        biomass, last = (biomass + r * biomass * (1 - biomass / 1000) - catch) * noise(0.15), effort
        under.append(biomass < 420)
    return np.mean(scores, axis=0), np.array(under), np.array(quotas)


class TestWithinALimitOnRisk:
    NOISE = {"cv": {"growth_rate": 0.15}, "biomass_noise": 0.15, "estimate_noise": 0.2}  # noqa: RUF012
    SCENARIO = second(ADAPTIVE, one_stock(uncertainty=NOISE, limits={"min_biomass": 420, "max_risk": 0.05}, **SHORT))

    @pytest.fixture(scope="class")
    @classmethod
    def results(cls):
        return planner.plan(cls.SCENARIO)

    def test_the_stated_score_risk_and_steadiness_are_true(self, results):
        found = results.policies["it"]
        scores, under, quotas = plain_futures(found.rule["cod"])
        assert found.expected_score_error == pytest.approx(scores.std() / 100, rel=0.05)
        assert found.expected_score == pytest.approx(scores.mean(), abs=3.5 * found.expected_score_error)
        stated = results.risk_stocks.query("policy == 'it' and year > 2000")
        assert (abs(stated["under_floor"] - under.mean(axis=1)[:8]) <= 3.5 * stated["under_floor_error"]).all()
        confirmed, worst = found.safety.confirmed, under.mean(axis=1).max()
        assert confirmed.value == pytest.approx(worst, abs=3.5 * confirmed.error)
        assert 0.04 < worst <= 0.05
        falls = found.tuning.tuned.steadiness["cod"].steep_falls
        assert falls.value == pytest.approx((quotas[1:8] < 0.8 * quotas[:7]).mean(), abs=3.5 * falls.error)

    def test_it_beats_the_fixed_plan_and_better_data_beat_it(self, results):
        found = results.policies["it"]
        scores = [
            own.means.score.value for own in (found.tuning.fixed_plan, found.tuning.tuned, found.tuning.better_data)
        ]
        assert scores[0] < scores[1] == found.expected_score < scores[2] < found.ceiling

    def test_pasted_back_it_gives_the_same_figures(self, results, tmp_path):
        assert_same_figures(results, pasted(results, self.SCENARIO, tmp_path))


class TestInAMixedFishery:
    LIMITS = {"max_catch": {"cod": 110}, "max_effort": {"lines": 11}, "max_catch_increase": 0.1}  # noqa: RUF012
    NOISE = {"biomass_noise": 0.15, "replicates": 1000}  # noqa: RUF012
    SCENARIO = second(
        ADAPTIVE | {"decided": {"effort": {"lines": 9}}}, two_by_two(uncertainty=NOISE, limits=LIMITS, **SHORT)
    )

    @pytest.fixture(scope="class")
    @classmethod
    def results(cls):
        return planner.plan(cls.SCENARIO)

    def test_each_stock_has_a_rule_that_keeps_the_limits_in_bad_and_good_years(self, results):
        found, efforts = results.policies["it"], results.fleets.query("policy == 'it' and fleet == 'lines'")["effort"]
        assert (found.status, found.breaches, found.ceiling) == ("optimised", [], None)
        assert found.rule["cod"]["harvest_rate"] <= 0.25
        assert 0 < found.rule["ray"]["harvest_rate"] <= 0.1
        assert efforts.iloc[0] == 9
        assert efforts.max() <= 11
        assert (
            results.risk_years.query("policy == 'it' and stock == 'cod' and quantity == 'catch'")["p95"].max() < 110.001
        )
        assert results.risk_stocks.query("policy == 'it'")[["orange", "red"]].max(axis=None) == 0

    def test_pasted_back_it_gives_the_same_figures(self, results, tmp_path):
        assert_same_figures(results, pasted(results, self.SCENARIO, tmp_path))

    def test_other_processes_give_the_same_numbers(self, results, cluster):
        for where in ({"workers": 2}, {"scheduler": cluster[0]}):
            elsewhere = planner.plan(self.SCENARIO, **where)
            assert_same_figures(results, elsewhere)
            assert elsewhere.policies["it"].tuning == results.policies["it"].tuning


@pytest.mark.parametrize(
    ("scenario", "remedy"),
    [
        (one_stock(ADAPTIVE), r"adaptive.*add an `uncertainty` section, such as"),
        (one_stock({"effort": 5, "adaptive": True}, uncertainty={}), "give it weights, or remove adaptive"),
    ],
)
def test_a_rule_with_nothing_to_be_tuned_on_is_refused(scenario, remedy):
    with pytest.raises(planner.InputError, match=remedy):
        planner.plan(scenario)
