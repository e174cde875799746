"""Tuned rules: how near the ceiling they come, what tuning costs, and `max_risk` beside an earlier commit.

    git worktree add ../release efcf699
    python benchmarks/rules.py ../release TABLE

TABLE has a row for each real stock, as for real_stocks.py. Every time is processor time, in a fresh process.
"""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

import pandas as pd
import yaml
from measuring import alone, process_cost, timed

HERE = Path(__file__).parents[1]
STOCKS, ROUNDS = 50, 3
UNCERTAINTY = {
    "cv": {"growth_rate": 0.2, "biomass": 0.15},
    "growth_noise": {"cv": 0.4, "autocorrelation": 0.4},
    "effort_noise": 0.1,
    "estimate_noise": 0.2,
}


def uncertain(file, max_risk=None, **keys):
    """The scenario with its first policy alone."""
    data = yaml.safe_load((HERE / file).read_text("utf-8"))
    name, policy = next(iter(data["policies"].items()))
    limits = data.get("limits", {}) | {"max_risk": max_risk}
    return data | {"uncertainty": UNCERTAINTY, "limits": limits, "policies": {name: policy | keys}}


def planned(checkout, scenario):
    sys.path.insert(0, str(checkout))
    from planner import plan

    seconds, results = timed(plan, scenario)
    (policy,) = results.policies.values()
    return seconds, policy.score, policy.safety and policy.safety.confirmed.value


def command(scenario):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scenario.yaml").write_text(yaml.safe_dump(scenario, sort_keys=False))
        program = [sys.executable, "-c", "from planner.cli.app import main; main()", "plan", "scenario.yaml"]
        return process_cost(program, cwd=folder, env=os.environ | {"PYTHONPATH": str(HERE), "OMP_NUM_THREADS": "1"})


def tuning_costs():
    for file in ("tests/cases/mackerel.yaml", "scenarios/examples/mixed/mixed.yaml"):
        for max_risk in (None, 0.05):
            pair = uncertain(file, max_risk), uncertain(file, max_risk, adaptive=True)
            (plain, _), (tuned, memory) = map(command, pair)
            inner = [alone(planned, HERE, scenario)[0] for scenario in pair]
            print(
                f"{Path(file).stem}, max_risk {max_risk}: harvest plan {plain:.1f} s, adaptive {tuned:.1f} s, "
                f"{tuned / plain:.1f} times, {memory:.0f} MB; planner.plan {inner[1] / inner[0]:.1f} times",
                flush=True,
            )


def limit_on_risk(release):
    scenario = uncertain("tests/cases/mixed-10x30.yaml", 0.05)
    # The machine's speed drifts, so the two take turns.
    rounds = [[alone(planned, checkout, scenario, seconds=None) for checkout in (HERE, release)] for _ in range(ROUNDS)]
    for name, runs in zip(("this checkout", "the release"), zip(*rounds, strict=True), strict=True):
        seconds, (_, score, risk) = median(run[0] for run in runs), runs[0]
        print(f"max_risk on mixed-10x30, {name}: {seconds:.1f} s, score {score:.5f}, confirmed risk {risk:.2%}")
    print(f"This checkout takes {median(ours[0] / theirs[0] for ours, theirs in rounds):.2f} of the release's time.")


def tuned(scenario, policy, **noise):
    """With free changes of effort, as the ceiling's manager has."""
    from planner import plan

    keys = {
        "objective": {"stability": 0},
        "limits": {"max_effort_increase": None},
        "uncertainty": {"biomass_noise": 0.2, **noise},
        "policies": {"it": policy | {"adaptive": True}},
    }
    return plan(scenario | keys).policies["it"]


def mackerel():
    from fisheries import EQUAL, case

    profit = {"weights": {"economic": 1}, "objective": {"discount_rate": 0.05}}
    for policy, noise in (({"weights": EQUAL}, 0), ({"weights": EQUAL}, 0.2), (profit, 0)):
        found = tuned(case("mackerel"), policy, estimate_noise=noise, replicates=4000)
        others = (own.means.score.value for own in (found.tuning.fixed_plan, found.tuning.ices_rule))
        scores = ", ".join(f"{score:.3f}" for score in (*others, found.expected_score, found.ceiling))
        print(f"{policy}, estimate_noise {noise}: the fixed plan, ICES rule, tuned rule and ceiling score {scores}")


def shares_of_the_ceiling(table):
    """For evenly spaced rows, among those that can be planned."""
    from fisheries import EQUAL, real_stock

    table = table[table["best_known"] != "refused"]
    for _, row in table.iloc[[index * len(table) // STOCKS for index in range(STOCKS)]].iterrows():
        found = tuned(real_stock(row), {"weights": EQUAL})
        yield {
            "name": row["name"],
            "rule": found.expected_score / found.ceiling,
            "fixed plan": found.tuning.fixed_plan.means.score.value / found.ceiling,
            "ICES rule": found.tuning.ices_rule.means.score.value / found.ceiling,
            "errors over": (found.expected_score - found.ceiling) / found.expected_score_error,
        }


def real_stocks(file):
    shares = pd.DataFrame(shares_of_the_ceiling(pd.read_csv(file))).set_index("name")
    print(shares.describe(percentiles=[0.1, 0.5]).round(4), shares.nsmallest(3, "rule").round(4), sep="\n")
    print(f"The rule reaches 98% of the ceiling for {(shares['rule'] >= 0.98).sum()} stocks.")


if __name__ == "__main__":
    sys.path[:0] = [str(HERE), str(HERE / "tests" / "support")]
    mackerel()
    tuning_costs()
    limit_on_risk(Path(sys.argv[1]).resolve())
    real_stocks(sys.argv[2])
