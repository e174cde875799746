"""Several stocks in one table."""

from pathlib import Path

import pandas as pd
import pytest
from known_fishery import CATCH, CLEAN, INPUTS, by_fleet, offered_columns, records

import planner
from planner import InputError, assess
from reports.results import read
from scenarios.source import read as read_yaml


def mixed():
    hake = by_fleet({"trawl": 0.7, "gillnet": 0.3}).assign(species="hake")
    return pd.concat([hake, hake.assign(species="ling", catch=hake["catch"] * 0.2)], ignore_index=True)


@pytest.mark.parametrize(
    ("file", "truth"), [("two-species", {"hake": 1500, "shrimp": 3500}), ("two-stocks", {"hake": 5000, "ling": 1500})]
)
def test_each_stock_gets_its_own_fit_and_folder(harvest, file, truth):
    result = harvest(f"assess '{INPUTS / file}.csv' --method likelihood --draws 20 --no-report")
    assert pd.read_csv("fit/stocks.csv").set_index("stock")["msy"].to_dict() == pytest.approx(truth, rel=0.01)
    assert {stock: read(f"fit/{stock}").dynamic.msy for stock in truth} == pytest.approx(truth, rel=0.01)
    assert ("no joint scenario" in result.stdout, Path("fit/scenario.yaml").exists()) == (True, False)
    assert (
        harvest(
            f"assess '{INPUTS / file}.csv' --method likelihood --draws 20 --no-report --stock HAKE -o one"
        ).exit_code
        == 0
    )
    assert (read("one").name, read("one").dynamic) == ("hake", read("fit/hake").dynamic)


def test_shared_fleets_make_one_scenario_that_takes_last_years_catches(harvest):
    mixed().to_csv("bay.csv", index=False)
    money = "--price hake=900 --price ling=2000 --cost trawl=300 --cost gillnet=200"
    assert "harvest plan fit/scenario.yaml" in harvest(f"assess bay.csv --draws 20 {money}").stdout
    scenario = read_yaml("fit/scenario.yaml").data
    assert {name: float(stock["price"]) for name, stock in scenario["stocks"].items()} == {"hake": 900, "ling": 2000}
    for stock, share in (("hake", 1), ("ling", 0.2)):
        rate = sum(float(own["effort"]) * float(own["catchability"][stock]) for own in scenario["fleets"].values())
        assert rate * read(f"fit/{stock}").history["biomass"].iloc[-1] == pytest.approx(share * CATCH[-1], rel=0.1)
    advised = planner.plan("fit/scenario.yaml", replicates=20).stocks.query("policy == 'careful'")
    assert set(advised["stock"]) == {"hake", "ling"}
    assert advised["f_fmsy"].max() <= 1 + 1e-6


def test_a_stock_that_cannot_be_fitted_stops_no_other_and_loses_its_earlier_advice(harvest):
    table = pd.concat([CLEAN.assign(stock=name) for name in ("../cod", "CON", "ray")], ignore_index=True)
    table.to_csv("t.csv", index=False)
    harvest("assess t.csv --draws 20 --no-report")
    assert sorted(str(path.parent) for path in Path().rglob("scenario.yaml")) == ["fit/cod", "fit/con-2", "fit/ray"]
    table.astype(object).assign(catch=[*table["catch"][:-1], "lost"]).to_csv("t.csv", index=False)
    result = harvest("assess t.csv --draws 20 --no-report")
    assert (result.exit_code, Path("fit/ray/scenario.yaml").exists()) == (0, False)
    assert "ray was not fitted. t.csv, row 91" in result.stderr
    assert read("fit").stocks["status"].tolist() == ["identified", "identified", "not fitted"]


def test_workers_do_not_change_the_numbers():
    one, two = (assess(mixed(), draws=20, workers=count) for count in (1, 2))
    pd.testing.assert_frame_equal(one.stocks, two.stocks)
    assert one.scenario == two.scenario is not None


def test_a_label_that_may_be_stocks_or_parts_is_asked_about():
    table = by_fleet({"4a": 0.6, "6b": 0.4}).rename(columns={"fleet": "area"})
    with pytest.raises(InputError, match="'area' divides each year's rows into 4a and 6b") as caught:
        records(table)
    as_stocks, as_parts = (dict([own]) for own in offered_columns(caught.value))
    assert records(table, columns=as_stocks, stock="6b").total_catch == pytest.approx(0.4 * CATCH)
    assert records(table, columns=as_parts).total_catch == pytest.approx(CATCH)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (mixed(), {"stock": "hak"}, "did you mean 'hake'"),
        (CLEAN, {"stock": "hake"}, "no column of the table names stocks"),
        (mixed(), {"price": {"hake": 1}}, "--price is not given for ling"),
        (mixed(), {"price": {"hake": 1, "cod": 2}}, "the table's stocks are hake and ling"),
        (mixed().drop(columns="effort"), {}, "no effort or index"),
        ([mixed(), CLEAN[["year", "cpue"]]], {}, "table 2 does not say which of hake and ling"),
        (CLEAN.assign(catch_hake=CATCH, catch_ling=CATCH[::-1]).drop(columns="catch"), {}, "different stocks"),
    ],
)
def test_what_cannot_be_told_apart_is_refused(table, options, message):
    with pytest.raises(InputError, match=message):
        assess(table, draws=20, **options)
