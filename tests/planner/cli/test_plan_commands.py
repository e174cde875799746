import json
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import report_cases
from fisheries import CASES, one_stock
from sample_document import HOSTILE_NAMES

from planner.cli import terminal
from scenarios.yaml_text import dump

HEADERS = {
    "fleets.csv": "policy,year,fleet,effort,catch,revenue,cost,profit,jobs",
    "stocks.csv": "policy,year,stock,biomass,catch,b_bmsy,f_fmsy",
    "outcomes.csv": "policy,horizon,years,catch,profit,npv,mean_jobs,end_biomass",
}


@pytest.mark.parametrize("name", ["mackerel", "rebuilding", "mixed"])
def test_an_example_is_planned_and_its_saved_scenario_gives_the_same_results(harvest, tmp_path, name):
    assert f"Next: harvest plan {name}.yaml" in harvest(f"init {name}").stdout
    assert "is valid" in harvest("check").stdout
    first = harvest("plan")
    assert first.exit_code == 0
    assert "scores more than" in first.stdout
    assert str(tmp_path / "results/report.html") in first.stdout
    assert harvest("plan results/scenario.yaml -o again --no-report").exit_code == 0
    assert not (tmp_path / "again/report.html").exists()
    for file in (*HEADERS, "summary.json", "scenario.yaml"):
        assert (tmp_path / "again" / file).read_bytes() == (tmp_path / "results" / file).read_bytes()
    assert {file: (tmp_path / "results" / file).read_text().splitlines()[0] for file in HEADERS} == HEADERS
    summary = json.loads((tmp_path / "results/summary.json").read_text("utf-8"))
    assert summary["format"] == 1
    assert {"effort", "catch", "biomass", "profit"} <= set(summary["reference_points"]["MEY"])
    assert all(
        {"status", "score", "bound", "gap", "tail_effort", "warnings"} <= set(p) for p in summary["policies"].values()
    )


def test_limits_in_conflict_exit_3_and_the_other_policies_are_written(harvest, tmp_path):
    (tmp_path / "s.yaml").write_text((CASES / "impossible.yaml").read_text() + "  held: {effort: current}\n")
    result = harvest("plan s.yaml")
    assert result.exit_code == 3
    for words in ("No plan exists", "write max_catch: 1.494 MCY", "write max_effort_decrease: 0.3975"):
        assert words in result.stdout
    assert set(pd.read_csv(tmp_path / "results/fleets.csv")["policy"]) == {"held"}
    assert "overfishing" not in result.stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plan bad.yaml", "bad.yaml, line 1: nme: unknown key: did you mean 'name'"),
        ("plan good.yaml bad.yaml", "bad.yaml, line 1"),
        ("plan nowhere.yaml", "no such file"),
        ("plan", "name the scenario file: here are bad.yaml, good.yaml"),
        ("plan good.yaml --gap 5", "write 0.001 or 0.1%"),
        ("plan good.yaml --time-limit 0", "above 0 seconds"),
        ("plan good.yaml -o good.yaml", "good.yaml"),
        ("frontier good.yaml --policy ti", "no policy called 'ti'"),
        ("report .", "no summary.json"),
        ("init makerel", "did you mean 'mackerel'"),
        ("init mackerel -o good.yaml", "exists already"),
    ],
)
def test_a_mistake_exits_2_with_a_remedy_and_writes_nothing(harvest, tmp_path, line, message):
    (tmp_path / "good.yaml").write_text(dump(one_stock()))
    (tmp_path / "bad.yaml").write_text("nme: x\n" + dump(one_stock()))
    result = harvest(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bad.yaml", "good.yaml"]


def test_several_scenarios_get_a_folder_each(harvest, tmp_path):
    (tmp_path / "other").mkdir()
    for file, effort in (("a.yaml", 1), ("other/a.yaml", 2)):
        (tmp_path / file).write_text(dump(one_stock({"effort": effort})))
    assert harvest("plan a.yaml other/a.yaml --no-report").exit_code == 0
    assert [pd.read_csv(tmp_path / "results" / name / "fleets.csv")["effort"][0] for name in ("a", "a-2")] == [1, 2]


def test_the_frontier_places_the_fixed_policies(harvest, tmp_path):
    shutil.copy(CASES / "mackerel.yaml", tmp_path)
    result = harvest("frontier --points 4 --no-report")
    assert "“programme 9”" in result.stdout
    assert len(list((tmp_path / "frontier").glob("point-*.yaml"))) == 4


def test_a_narrow_window_cuts_no_number_short(harvest, monkeypatch):
    def figures():
        return sorted(word for word in harvest("plan --no-report").stdout.split() if "." in word[:-1])

    harvest("init mixed")
    wide = figures()
    monkeypatch.setattr(terminal, "_PIPE_WIDTH", 70)
    assert figures() == wide


def test_help_loads_no_heavy_library():
    script = "import sys, planner.cli.app; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True).stdout.split()
    assert "typer" in loaded
    assert not {"numpy", "pandas", "scipy", "pyomo", "highspy", "matplotlib", "pydantic", "statsmodels"} & set(loaded)


def test_a_plan_for_one_fleet_loads_only_the_parts_of_libraries_that_it_uses(tmp_path):
    script = "import atexit, sys, planner.cli; atexit.register(lambda: print(*sys.modules)); planner.cli.start()"
    (tmp_path / "one.yaml").write_text(dump(one_stock(horizons={"all": 2})))
    done = subprocess.run([sys.executable, "-c", script, "plan"], cwd=tmp_path, check=True, capture_output=True)
    loaded = set(done.stdout.decode().split())
    assert "matplotlib.figure" in loaded
    assert not {"pyomo.environ", "matplotlib.pyplot", "scipy.optimize", "scipy.special", "babel", "typst"} & loaded


def test_names_come_out_as_that_text_in_the_terminal(harvest, tmp_path):
    (tmp_path / "s.yaml").write_text(dump(report_cases.CASES["hostile names, uncertain"]), "utf-8")
    for command in ("check", "plan --no-report"):
        rows = harvest(command).stdout.splitlines()
        assert all(any(row.startswith(name) for row in rows) for name in HOSTILE_NAMES)
