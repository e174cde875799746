"""A mixed fishery's scenario from its tables, against sums by hand and scenarios that were written another way."""

import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from sample_document import HOSTILE_NAMES
from simulated_tables import EXAMPLES

import planner
from scenarios.schema import Scenario
from scenarios.source import load, read

TABLES = {
    "stocks": "stock,growth_rate,carrying_capacity,biomass,tac\ncod,0.5,1000,600,90\nray,0.2,300,150,6\n",
    "fleets": "fleet,effort,cost\ntrawl,12,6\nlines,10,5\n",
    "catches": "fleet,stock,catch,discard_share,price,quota_share\n"
    "trawl,cod,72,0.25,2,0.6\ntrawl,ray,10.8,0,1,1\ntrawl,squid,8,0.25,3,\nlines,cod,48,0,2.5,0.4\n",
}
TRAWL = {
    "effort": 12,
    "cost": 6,
    "other_income": 1.5,
    "catch": {"cod": 72, "ray": 10.8},
    "discards": {"cod": 0.25},
    "price": {"cod": 2, "ray": 1},
    "quota_share": {"cod": 0.6, "ray": 1},
}


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Saves the tables in a folder. Each change is a table's new text, None, or a pair of old and new text."""
    monkeypatch.chdir(tmp_path)

    def save(**changes):
        (folder := Path("bay")).mkdir(exist_ok=True)
        for name, text in (TABLES | changes).items():
            if isinstance(text, tuple):
                assert text[0] in TABLES[name]
                text = TABLES[name].replace(*text)
            if text is not None:
                (folder / f"{name}.csv").write_text(text, "utf-8")
        return folder

    return save


def made(tables, **options):
    return dict(read(planner.init(tables, **options).scenario).data)


def test_two_commands_lead_from_tables_to_the_efforts_that_fill_the_quotas(saved, harvest):
    result = harvest(f"init --from {saved()} --year 2030")
    assert "squid are not modelled" in result.stdout
    assert "Next: harvest plan scenario.yaml" in result.stdout
    scenario = read("scenario.yaml").data
    assert scenario["fleets"]["trawl"] == TRAWL
    assert scenario["objective"]["diminishing_returns"] == 0.5
    assert scenario["limits"]["max_catch"]["ray"] == {"2030": 6, "2031": None}
    assert harvest("plan --no-report").exit_code == 0
    efforts = pd.read_csv("results/fleets.csv").query("year == 2030 and fleet == 'trawl'").set_index("policy")["effort"]
    expected = {"first quota": 12 * 6 / 10.8, "last quota": 12 * 54 / 72, "status quo": 12}
    assert efforts[list(expected)].to_dict() == pytest.approx(expected)
    assert 0 < efforts["balanced"] <= expected["first quota"] + 1e-6


@pytest.mark.parametrize(
    ("header", "cod", "ray", "squid", "lines"),
    [
        ("landings,discards", "54,18", "10.8,0", "6,2", "48,"),
        ("catch,landings", "72,54", "10.8,10.8", "8,6", "48,48"),
        ("catch,discards", "72,18", "10.8,", "8,2", "48,0"),
        ("landings,discard rate", "54,25%", "10.8,0%", "6,25 %", "48,-"),
        ("Catch (t),Discards (%)", "72,25", "10.8,0", "8,25", "48,0"),
        ("صید,سهم دورریز", "۷۲,۲۵٪", "۱۰٫۸,۰", "۸,۲۵٪", "۴۸,۰"),
    ],
)
def test_any_two_of_catch_landings_and_discards_give_the_same_fleet(saved, header, cod, ray, squid, lines):
    rows = f"trawl,cod,{cod},2,60%\nTrawl,RAY,{ray},1,100%\ntrawl,squid,{squid},3,\nlines,cod,{lines},2.5,40%\n"
    assert made(saved(catches=f"fleet,stock,{header},price,quota share\n{rows}"))["fleets"]["trawl"] == TRAWL


def test_money_may_carry_its_sign_in_the_cells_or_in_a_row_of_units(saved):
    for fleets in (
        "fleet;effort;cost\ntrawl;12;6,00 €\nlines;10;€5\n",
        "fleet,effort,cost\n,,€\ntrawl,12,6\nlines,10,5\n",
    ):
        assert made(saved(fleets=fleets))["fleets"]["trawl"] == TRAWL


def test_the_template_filled_in_and_data_frames_give_what_the_files_give(saved, harvest):
    assert "harvest init --from fishery.xlsx" in harvest("init --template").stdout
    assert "no rows of data" in harvest("init --from fishery.xlsx").stderr
    book, frames = (
        openpyxl.load_workbook("fishery.xlsx"),
        {name: pd.read_csv(saved() / f"{name}.csv") for name in TABLES},
    )
    for name, frame in frames.items():
        assert all(cell.comment.text for cell in book[name][1])
        for row in frame.to_dict("records"):
            book[name].append([None if pd.isna(value := row.get(cell.value)) else value for cell in book[name][1]])
    book.save("bay.xlsx")
    assert made("bay.xlsx") == made("bay") == made(frames) | {"name": "bay"}
    assert planner.init("bay.xlsx").warnings == ()


def test_a_header_that_is_named_applies_to_the_table_that_has_it(saved, harvest):
    saved(catches=("stock,catch", "taxon,weight"))
    assert '--column "stock=' in harvest("init --from bay").stderr
    assert harvest("init --from bay --column stock=taxon --column catch=weight").exit_code == 0
    assert read("scenario.yaml").data["fleets"]["trawl"] == TRAWL


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"catches": ("lines,", "liens,")},
            "row 5, column 'fleet': fleets.csv has no fleet called 'liens': did you mean 'lines'",
        ),
        (
            {"stocks": ("ray,", "rays,")},
            "stocks.csv, row 3: catches.csv has no stock called 'rays': did you mean 'ray'",
        ),
        ({"fleets": ("lines,", "pots,3,1\nlines,")}, "catches.csv has no row for 'pots'"),
        ({"fleets": ("lines,", "trawl,")}, "fleets.csv, row 3: 'trawl' is in row 2 too"),
        ({"catches": ("squid", "Cod")}, "row 4: the catch of 'cod' by 'trawl' is in row 2 too"),
        ({"catches": ("trawl,ray", ",ray")}, "row 3, column 'fleet': a blank is no name"),
        ({"catches": (",48,", ",,")}, "row 5, column 'catch': is blank"),
        ({"catches": (",48,", ",-48,")}, "row 5, column 'catch': '-48' is negative"),
        ({"catches": (",72,", ",72000,")}, "row 2, column 'catch': .* same unit"),
        ({"catches": ("72,0.25", "72,25")}, "column 'discard_share': '25' is more than the whole"),
        ({"catches": ("discard_share", "discard_share (%)")}, "every value is under 1"),
        ({"catches": "fleet,stock,catch,discards\ntrawl,cod,172,0.25\n"}, "could be shares or masses"),
        (
            {"catches": "fleet,stock,catch,landings\ntrawl,cod,7,9\ntrawl,ray,1,1\nlines,cod,1,1\n"},
            "row 2, .* do not add up",
        ),
        ({"catches": (",catch,", ",weight,")}, "catches.csv has no column for catch"),
        ({"catches": ("2.5,0.4", "2.5,0.5")}, "catches.csv: .* shares of cod add up to 110%"),
        ({"catches": ("2.5,0.4", ",0.4")}, "catches.csv: fleets.lines.price: there is no price for cod"),
        ({"catches": ("price", "price (EUR/kg)"), "stocks": ("biomass", "biomass_t")}, "goes by t, but .* by kg"),
        ({"fleets": ("10,5", "10,")}, "fleets.csv, row 3, column 'cost': .* for all fleets or for none"),
        ({"fleets": ("6\nlines,10,5", "€6\nlines,10,$5")}, "Use one currency"),
        ({"fleets": ("10,5", "0,5")}, "row 3, column 'effort': is 0, but the fleet has catches"),
        ({"fleets": ("10,5", ",5")}, "row 3, column 'effort': .* missing"),
        ({"stocks": ("0.2,300", ",300")}, "stocks.csv, row 3, column 'growth_rate': .* missing"),
        ({"stocks": None, "stoks": TABLES["stocks"]}, "no table of stocks: if 'stoks.csv' is it"),
        ({"stock": TABLES["stocks"]}, "could each be the table of stocks"),
    ],
)
def test_a_mistake_is_put_down_to_its_cell(saved, changes, message):
    with pytest.raises(planner.InputError, match=message) as refusal:
        planner.init(saved(**changes))
    assert len(refusal.value.mistakes) == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--from nowhere", "no such folder"),
        ("--from bay/catches.csv", "a single table"),
        ("--from bay -o bay/stocks.csv", "exists already"),
        ("--from bay --fit bay", "holds no scenario.yaml"),
        ("--from bay --year 20300", "start_year"),
        ("--fit bay", "add --from"),
        ("mixed --from bay", "give one of them"),
        ("--template -o empty.csv", ".xlsx"),
    ],
)
def test_a_mistake_in_the_command_exits_2_and_writes_nothing(saved, harvest, line, message):
    saved()
    result = harvest(f"init {line}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert [path.name for path in Path().iterdir()] == ["bay"]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"catches": ("trawl,cod", "trawl,codd")}, "row 2, column 'stock': 'codd' is not among .* Did you mean 'cod'"),
        ({"catches": ("quota_share", "qota_share")}, "'qota_share' of catches.csv is not used. .* 'quota_share'"),
        ({"catches": ("0.25,3,", "0.25,,")}, "Landings of squid are left out"),
        ({"catches": ("lines,cod", "lines,squid")}, "The fleet lines is left out"),
        ({"stocks": ("150,6", "150,0")}, "The TAC of ray is 0"),
        ({"fleets": "fleet,effort,cost\ntrawl,12,6000\nlines,10,5000\n"}, "No fleet covers its cost"),
    ],
)
def test_what_may_not_have_been_meant_is_warned_of(saved, changes, warning):
    new = planner.init(saved(**changes))
    assert pd.Series(new.warnings).str.contains(warning).tolist() == [True]


def test_one_fleets_closure_does_not_close_the_others(saved):
    scenario = made(saved(stocks=("150,6", "150,0")))
    efforts = planner.plan(scenario | {"policies": {"it": scenario["policies"]["balanced"]}}).fleets["effort"]
    assert efforts[0] == pytest.approx(0, abs=1e-6)
    assert efforts[1] > 5


def test_a_stock_that_is_fished_very_hard_thins_during_the_year_unless_the_table_says_otherwise(saved):
    assert made(saved(stocks=("1000,600", "1000,150")))["stocks"]["cod"]["catch_curve"] == "exponential"
    stated = "stock,r,K,biomass,catch_curve\ncod,0.5,1000,150,linear\nray,0.2,300,150,\n"
    assert [stock.get("catch_curve") for stock in made(saved(stocks=stated))["stocks"].values()] == ["linear", None]


def test_any_name_reads_back_as_itself():
    names = [*(" ".join(name.split()) for name in HOSTILE_NAMES), "2020", "no", "1e5", "a: b", "x<24", "x>=24", "最"]
    stocks = pd.DataFrame({"stock": names, "r": 0.5, "K": 1000, "biomass": 500, "tac": 9})
    catches = pd.DataFrame({"fleet": names, "stock": names, "catch": 10})
    scenario = made({"stocks": stocks, "fleets": pd.DataFrame({"fleet": names, "effort": 1}), "catches": catches})
    assert {name: fleet["catch"] for name, fleet in scenario["fleets"].items()} == {name: {name: 10} for name in names}


def test_a_fit_takes_the_place_of_a_row_or_of_the_table_and_brings_its_history_and_draws(saved, harvest):
    fitted = planner.assess(
        EXAMPLES / "hamoun/hamoun-simulated.csv", name="Cod", model="fox", r_prior="0.3-0.8", draws=50
    )
    fitted.write("fit", report=False)
    assert harvest(f"init --from {saved()} --fit fit -o plans/bay.yaml").exit_code == 0
    scenario = dict(read("plans/bay.yaml").data)
    assert scenario["start_year"] == fitted.last_year + 1
    assert scenario["stocks"]["cod"]["biomass"] == read("fit/scenario.yaml").data["stocks"]["Cod"]["biomass"]
    assert scenario["stocks"]["ray"]["biomass"] == 150
    assert scenario["limits"]["max_catch"].keys() == {"cod", "ray"}
    assert scenario["uncertainty"]["draws"] == {"cod": "../fit/draws.csv"}
    assert harvest("check plans/bay.yaml").exit_code == 0
    assert "starts in 1404, but --year in 2030" in harvest("init --from bay --fit fit --year 2030").stderr
    Path("bay/stocks.csv").unlink()
    alone = made("bay", fit="fit")
    results = planner.plan(alone | {"policies": {"it": {"effort": "current"}}}, replicates=100)
    assert results.stocks["catch"][0] == pytest.approx(72 + 48)
    assert len(results.history) == len(fitted.history)
    assert results.policies["it"].risk


def test_the_mixed_example_and_its_tables_are_one_fishery(harvest):
    harvest("init mixed")
    assert harvest(harvest("init mixed-tables").stdout.partition("Next: harvest ")[2]).exit_code == 0
    written, from_tables = (load(file, Scenario)[0] for file in ("mixed.yaml", "scenario.yaml"))
    for key in ("start_year", "units", "stocks", "fleets"):
        assert getattr(from_tables, key) == getattr(written, key)
    assert from_tables.limits.max_catch == written.limits.max_catch


def test_the_advice_for_the_mixed_example_ends_overfishing_and_keeps_every_fleet_at_work_and_in_profit():
    scenario = dict(read(EXAMPLES / "mixed/mixed.yaml").data)
    results = planner.plan(scenario | {"policies": {"it": scenario["policies"]["balanced"]}})
    today = results.fleets["fleet"].map({name: fleet["effort"] for name, fleet in scenario["fleets"].items()})
    assert (results.fleets["effort"] / today).min() > 0.88
    assert results.fleets["profit"].min() > 0
    assert results.stocks["f_fmsy"].max() <= 1 + 1e-6 < results.basis.stocks["monkfish"].f_fmsy
    assert not results.policies["it"].warnings


def fixed_policies(scenario):
    return scenario | {"policies": {name: own for name, own in scenario["policies"].items() if "weights" not in own}}


def test_the_north_seas_tables_give_the_efforts_of_ices(shared):
    folder = shared / "data/fisheries/north-sea-2022"
    first_year = planner.plan(fixed_policies(made(folder))).fleets.query("year == 2022").set_index(["policy", "fleet"])
    for policy, efforts in json.loads((folder / "expected.json").read_text())["effort"].items():
        assert first_year["effort"][policy].to_dict() == pytest.approx(efforts, rel=1e-4)


def test_the_celtic_seas_tables_give_their_own_catches_at_todays_effort(shared):
    folder = shared / "data/fisheries/celtic-sea-2021"
    today = planner.plan(fixed_policies(made(folder))).fleets.query("year == 2021 and policy == 'status quo'")
    expected = pd.read_csv(folder / "catches.csv").groupby("fleet")["catch"].sum().to_dict()
    assert today.set_index("fleet")["catch"].to_dict() == pytest.approx(expected)


def test_the_iberian_tables_give_the_plans_of_the_scenario_that_comes_with_them(shared):
    folder = shared / "data/fisheries/iberian-2013"
    supplied = dict(read(folder / "scenario.yaml").data)
    ours, theirs = planner.plan([made(folder) | {key: supplied[key] for key in ("objective", "policies")}, supplied])
    for name, policy in theirs.policies.items():
        assert ours.policies[name].score == pytest.approx(policy.score, rel=1e-6)
    pd.testing.assert_frame_equal(ours.fleets, theirs.fleets, rtol=1e-4, atol=1)
