"""What earlier releases promised. The files in tests/stored are only ever added to."""

import inspect
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import typer

import planner
from planner.cli.app import app
from reports.results import read, rebuild

STORED = Path(__file__).parent / "stored"
FOLDERS = sorted(STORED.glob("format-*/*"))


def offered():
    functions = {name: function for name in planner.__all__ if inspect.isfunction(function := getattr(planner, name))}
    names = {f"planner.{name}": list(inspect.signature(function).parameters) for name, function in functions.items()}
    for name, command in typer.main.get_command(app).commands.items():
        flags = [flag for option in command.params for flag in (*option.opts, *option.secondary_opts)]
        names[f"harvest {name}"] = [flag for flag in flags if flag.startswith("-")]
    return {"planner": planner.__all__} | names


@pytest.mark.parametrize("file", sorted(STORED.glob("api*.json")), ids=lambda file: file.name)
def test_every_function_argument_command_and_option_is_still_there(file):
    now = offered()
    for name, promised in json.loads(file.read_text()).items():
        assert set(promised) <= set(now[name]), name


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_a_stored_folder_opens_whole(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    results = read(copy)
    for table in folder.glob("*.csv"):
        assert getattr(results, table.stem).shape == pd.read_csv(table).shape
    for key in json.loads((folder / "summary.json").read_text("utf-8")).keys() - {"format", "tables", "messages"}:
        assert hasattr(results, key)
    assert rebuild(copy)[0].stat().st_size > 5000


def test_stored_warnings_can_still_be_given_in_another_language():
    results = planner.read_results(STORED / "format-1/adaptive")
    assert results.warnings
    page = planner.report(results, "html", "zh").decode().partition("<pre")[0]
    assert "From the assessment" not in page
    assert "The catch still counts" not in page


@pytest.mark.parametrize("folder", ["format-1/plan", "format-1/fleets"])
def test_a_stored_scenario_plans_to_the_same_scores(folder):
    then, now = read(STORED / folder), planner.plan(STORED / folder / "scenario.yaml")
    for name, policy in then.policies.items():
        assert now.policies[name].status == policy.status
        assert (now.policies[name].score or 0) == pytest.approx(policy.score or 0, rel=2e-3)


@pytest.mark.parametrize(
    "file",
    [
        *("assessment/scenario.yaml", "state-space/scenario.yaml", "estimate/scenario.yaml", "plan/point-1.yaml"),
        *("adaptive/scenario.yaml", "evaluation/evaluation.yaml"),
    ],
)
def test_a_stored_input_file_is_still_valid(harvest, file):
    assert "is valid" in harvest(f"check '{STORED / 'format-1' / file}'").stdout
