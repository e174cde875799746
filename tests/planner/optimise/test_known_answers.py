"""Published tables, the best scores that other solvers found, and real stocks."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from fisheries import CASES, case, plain_scores, real_stock

import planner
import scenarios

BEST_KNOWN = pd.read_csv(CASES / "best-known.csv").to_numpy().tolist()
WIDEST_GAP = {"marginal": 0.01, "pulses": 0.01}

# Wang, Chen and Li (2013): hauls, 5-year profit in 1e8 CNY, and biomass after 10 years in 1e4 t.
# They print 71.09, 72.98 and 19,889 for programmes 3, 5 and 9, which their own model does not give.
# Programme 10 is 23,258.5006 hauls by the closed forms; they print 23,258.
PROGRAMMES = [
    (25_654, 10.26, 74.90),
    (13_476, 19.57, 110.41),
    (26_952, 7.94, 71.13),
    (19_565, 17.86, 92.64),
    (26_303, 9.13, 73.02),
    (20_214, 17.32, 90.75),
    (22_027, 15.46, 85.46),
    (22_934, 14.34, 82.82),
    (19_890, 17.60, 91.69),
    (23_259, 13.91, 81.87),
]


def test_the_published_mackerel_programmes_are_reproduced():
    results = planner.plan(Path(scenarios.__file__).parent / "examples/mackerel/mackerel.yaml")
    outcomes, hauls = (
        results.outcomes.set_index(["policy", "years"]),
        results.fleets.groupby("policy")["effort"].first(),
    )
    found = [
        (
            round(hauls[name]),
            round(outcomes.at[(name, 5), "profit"] / 1e8, 2),
            round(outcomes.at[(name, 10), "end_biomass"] / 1e4, 2),
        )
        for name in (f"programme {number}" for number in range(1, 11))
    ]
    assert found == PROGRAMMES
    assert [round(outcomes.at[(f"programme {n}", 5), "catch"] / 1e4, 2) for n in (2, 3)] == [117.64, 178.54]
    assert [round(state.catch / 1e3, 1) for state in results.reference_points.values()] == [329.1, 254.9, 328.2]


@pytest.mark.parametrize(("name", "policy", "best"), BEST_KNOWN)
def test_the_best_known_score_is_reached_and_lies_under_the_bound(name, policy, best):
    scenario = case(name, policy)
    results = planner.plan(scenario, gap=1e-4 if name == "mackerel" else 1e-3)
    found = results.policies[policy]
    assert found.score > best - 1e-4
    assert found.bound > best - 5e-7
    assert found.gap <= (1.0001e-4 if name == "mackerel" else WIDEST_GAP.get(name, 0.001))
    assert not found.breaches

    shown = results.fleets.pivot(index="fleet", columns="year", values="effort").loc[list(scenario["fleets"])]
    efforts = np.column_stack([shown, list(found.tail_effort.values())])[..., None]
    msy, mey, be = results.reference_points.values()
    stars, weights = (msy.catch, mey.profit, be.jobs), scenario["policies"][policy]["weights"]
    score, *_ = plain_scores(scenario, efforts, 50, stars, weights, found.stability, found.discount_rate)
    assert score[0] == pytest.approx(found.score, abs=1e-9)


@pytest.mark.parametrize("part", range(2))
def test_a_sample_of_real_stocks_is_planned_and_proved(shared, part):
    rows = pd.read_csv(shared / "cases/real-stocks.csv").query("best_known != 'refused'").dropna()
    for _, row in rows.iloc[part * 3 :: 6].iterrows():
        results = planner.plan(real_stock(row))
        found, best = results.policies["it"], float(row["best_known"])
        assert found.score > best - 1e-4, row["name"]
        assert best - 5e-7 < found.bound < found.score + 0.001 * abs(found.score), row["name"]
        assert results.fleets.notna().all(axis=None)


def test_real_stocks_that_a_yearly_model_cannot_describe_are_refused(shared):
    rows = pd.read_csv(shared / "cases/real-stocks.csv").query("best_known == 'refused'")
    assert len(rows) == 12
    for _, row in rows.iterrows():
        with pytest.raises(planner.InputError, match=r"growth_rate: found .*(more than the whole stock|above 0)"):
            planner.plan(real_stock(row))
