"""Catches by fleet and stock, chokes, accounts and impacts."""

import json

import numpy as np
import pandas as pd
import pytest
from fisheries import two_by_two
from real_fleets import PlainFishery, efforts_of, random_real_fleets

import planner
from scenarios.source import read

POLICIES = [
    {"effort": "0.7 current"},
    {"effort": "9 current"},
    {"rule": "ICES"},
    {"catch": "MCY", "stop_at": "last quota"},
]


def summed(table, by, column):
    return table.groupby(["policy", "year", by], sort=False)[column].sum()


@pytest.mark.parametrize("seed", range(20))
def test_catches_add_up_to_those_of_fleets_and_stocks_and_the_accounts_to_the_profit(seed):
    scenario = random_real_fleets(seed, chance=0.6) | {
        "limits": {},
        "policies": dict(zip("abcd", POLICIES, strict=True)),
    }
    results = planner.plan(scenario)
    for by, table in (("fleet", results.fleets), ("stock", results.stocks)):
        whole = summed(table, by, "catch")
        assert summed(results.catches, by, "catch").reindex(whole.index, fill_value=0).tolist() == pytest.approx(
            whole.tolist()
        )
    fleets, accounts = results.fleets, results.accounts
    other = fleets["effort"] * fleets["fleet"].map(
        {name: own.get("other_income", 0) for name, own in scenario["fleets"].items()}
    )
    assert (summed(results.catches, "fleet", "revenue").to_numpy() + other).tolist() == pytest.approx(
        accounts["revenue"].tolist()
    )
    left = accounts.eval("revenue - crew_pay - running_cost - fixed_cost")
    assert left.tolist() == pytest.approx(fleets["profit"].tolist()) == accounts["profit"].tolist()
    assert accounts["gva"].tolist() == pytest.approx(accounts.eval("revenue - running_cost - fixed_cost").tolist())

    plain = PlainFishery(scenario, {name: fleet.reference_effort for name, fleet in results.basis.fleets.items()})
    years = list(plain.project(efforts_of(results, "a", scenario)[: plain.longest]))
    for row in results.catches.query("policy == 'a'").itertuples():
        now, pair = years[row.year - 2000], (row.fleet, row.stock)
        assert (row.catch, row.landings) == pytest.approx((now.catch[pair], now.landings[pair]))


def with_accounts(policy, **keys):
    scenario = two_by_two(policy, **keys)
    scenario["fleets"]["trawl"] |= {"quota_share": {"cod": 0.6, "ray": 1}, "crew_share": 0.25, "impacts": {"CO2": 3}}
    scenario["fleets"]["trawl"] |= {"vessels": 5, "effort_per_vessel": 4, "fixed_cost": 2, "discards": {"ray": 0.5}}
    return scenario


def test_the_files_hold_what_a_pencil_gives(tmp_path):
    planner.plan(with_accounts({"effort": "current"}, limits={"max_catch": {"cod": 100}})).write(tmp_path, report=False)
    first = {
        name: pd.read_csv(tmp_path / f"{name}.csv").query("year == 2000")
        for name in ("catches", "chokes", "accounts", "impacts")
    }
    assert {name: ",".join(table) for name, table in first.items()} == {
        "catches": "policy,year,fleet,stock,catch,landings,revenue,quota,uptake",
        "chokes": "policy,year,fleet,stock",
        "accounts": "policy,year,fleet,revenue,crew_pay,running_cost,fixed_cost,gva,profit,"
        "break_even_ratio,vessels_needed",
        "impacts": "policy,year,fleet,impact,amount",
    }
    # The cod's TAC is 100. The ray has none, and FMSY allows 15. The lines have no share, and so no quota.
    catches = [[72, 72, 144, 60, 1.2], [10.8, 5.4, 5.4, 15, 0.72], [48, 48, 96, np.nan, np.nan]]
    assert first["catches"].iloc[:, 4:].to_numpy() == pytest.approx(np.array(catches), nan_ok=True)
    assert first["chokes"].to_numpy().tolist() == [["it", 2000, "trawl", "cod"]]
    assert first["accounts"].iloc[0, 3:].tolist() == pytest.approx([149.4, 37.35, 72, 10, 67.4, 30.05, 4.005, 3])
    assert first["impacts"].to_numpy().tolist() == [["it", 2000, "trawl", "CO2", 36]]


@pytest.mark.parametrize("curve", ["linear", "exponential"])
def test_in_an_optimised_plan_a_fleets_choke_is_the_quota_of_which_it_has_used_most(curve):
    scenario = with_accounts({"weights": {"biological": 1}}, limits={"max_catch": {"cod": {2000: 60, 2005: 140}}})
    scenario["fleets"]["trawl"]["quota_share"] = {"cod": 0.6, "ray": 0.6}
    for stock in scenario["stocks"].values():
        stock["catch_curve"] = curve
    results = planner.plan(scenario, gap=0.05)
    catches = results.catches.dropna()
    fullest = catches.loc[catches.groupby("year")["uptake"].idxmax()]
    assert results.chokes["stock"].tolist() == fullest["stock"].tolist()
    assert set(fullest["stock"]) == {"cod", "ray"}
    assert fullest["uptake"].max() == pytest.approx(1, abs=1e-6)


def test_a_fishery_with_no_quota_or_impact_has_no_such_table():
    results = planner.plan(two_by_two({"effort": "current"}))
    assert (results.chokes, results.quotas, results.impacts) == (None, None, None)


def test_the_north_seas_chokes_and_catches_are_those_of_ices(shared):
    folder = shared / "data/fisheries/north-sea-2022"
    scenario, ices = dict(read(folder / "scenario.yaml").data), json.loads((folder / "expected.json").read_text())
    results = planner.plan(scenario | {"policies": {"it": scenario["policies"]["first quota"]}})
    assert results.chokes.query("year == 2022").set_index("fleet")["stock"].to_dict() == ices["choke"]
    catches = results.catches.query("year == 2022").groupby("stock")["catch"].sum()
    # ICES's own total for sole is 0.2% above what its efforts take.
    assert catches.pop("SOL-NS") == pytest.approx(ices["catch"]["first quota"].pop("SOL-NS"), rel=3e-3)
    assert catches.to_dict() == pytest.approx(ices["catch"]["first quota"], rel=1e-4)
