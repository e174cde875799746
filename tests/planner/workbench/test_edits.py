"""Changes that reach beyond the field in which they are made."""

import pytest
from known_fishery import WITH_EFFORT

import planner
from planner.workbench import refits
from planner.workbench.edits import Edit, applied
from planner.workbench.folder import Folder


@pytest.fixture
def mixed(tmp_path):
    return planner.read_scenario(*planner.examples()["mixed"].copy_to(tmp_path / "mixed.yaml"))


def first_catches(scenario):
    return planner.draft(scenario, "first quota").stocks.query("year == 2027").set_index("stock")["catch"].to_dict()


def test_a_renamed_stock_keeps_its_catches_prices_and_quotas(mixed):
    renamed = applied(mixed, [Edit(do="rename", path=("stocks", "hake"), value="cod")] * 2).scenario
    before = first_catches(mixed)
    assert first_catches(renamed) == {"cod": before.pop("hake"), **before}


@pytest.mark.parametrize("path", [("stocks", "monkfish"), ("fleets", "netters")])
def test_a_stock_or_fleet_is_removed_with_all_that_was_given_for_it(mixed, path):
    left = applied(mixed, [Edit(do="remove", path=path)]).scenario
    assert path[1] not in str(left.data)
    assert set(getattr(planner.check(left).basis, path[0])) == set(mixed.data[path[0]]) - {path[1]}


def test_a_new_fit_keeps_the_users_limits_and_policies_and_has_its_own_prices(tmp_path):
    planner.assess(WITH_EFFORT, draws=20).write(tmp_path / "fit", report=False)
    first = planner.read_scenario(tmp_path / "fit/scenario.yaml")
    edits = [
        Edit(do="type", path=("limits", "max_catch"), value="3000"),
        Edit(do="set", path=("policies", "mine"), value={"catch": 2000}, position=0),
        Edit(do="remove", path=("policies", "most catch")),
    ]
    assert applied(first, edits).scenario.save_over(first)
    planner.assess(WITH_EFFORT, draws=20, price=2000, cost=100).write(tmp_path / "fit-2", report=False)
    refits.carry_over(Folder(tmp_path), file := tmp_path / "fit-2/scenario.yaml")
    data = planner.read_scenario(file).data
    assert data["limits"]["max_catch"] == 3000
    assert next(iter(data["policies"])) == "mine"
    assert "most catch" not in data["policies"]
    assert "most profit" in data["policies"]
    assert data["policies"]["careful"]["weights"]["economic"] == 1


def test_a_scenario_that_is_opened_again_shows_the_checklist_of_its_fit(tab, server):
    planner.assess(WITH_EFFORT, draws=20).write(server.folder / "earlier/fit", report=False)
    tab.open("/stock", scenario="earlier/fit/scenario.yaml")
    assert "The sampler converged" in tab.text(".checks")
    tab.assert_accessible()


def test_a_fit_takes_over_nothing_from_another_stock_in_the_same_folder(tmp_path):
    planner.assess(WITH_EFFORT, draws=20).write(tmp_path / "fit", report=False)
    first = planner.read_scenario(tmp_path / "fit/scenario.yaml")
    assert applied(first, [Edit(do="type", path=("limits", "max_catch"), value="3000")]).scenario.save_over(first)
    smaller = planner.assess(WITH_EFFORT.assign(catch=WITH_EFFORT["catch"] / 10), draws=20)
    smaller.write(tmp_path / "fit-2", report=False)
    refits.carry_over(Folder(tmp_path), file := tmp_path / "fit-2/scenario.yaml")
    assert file.read_text("utf-8") == smaller.scenario
