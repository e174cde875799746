"""What is no fault of the input gives one message, and loses nothing."""

import errno
import itertools
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path, PureWindowsPath

import pytest
from fisheries import one_stock

from planner.cli import failures
from planner.cli.quoting import quoted
from planner.optimise import api
from planner.optimise.model import compiled
from scenarios.yaml_text import dump

HARVEST = [sys.executable, "-c", "from planner.cli import start; start()"]
FULL = OSError(errno.ENOSPC, "No space left on device")
needs_a_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")


def everything_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def only_message(stderr):
    (line,) = stderr.splitlines()
    assert line.startswith("Error: ")
    return line


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize(
    ("line", "whole_files"),
    [
        ("mackerel", 0),
        ("shrimp -o new/deeper/shrimp.csv", 0),
        ("mixed-tables -o new", 2),
        ("--schema", 0),
        ("--template", 0),
        ("--from mixed-tables -o new/scenario.yaml", 0),
    ],
)
def test_init_on_a_full_disk_leaves_nothing_and_works_once_there_is_room(
    harvest, tmp_path, monkeypatch, line, whole_files
):
    harvest("init mixed-tables")
    before, calls = everything_in(tmp_path), itertools.count()
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", lambda _: next(calls) < whole_files or failing(FULL)())
        result = harvest(f"init {line}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "(No space left on device): free some space" in only_message(result.stderr)
    assert everything_in(tmp_path) == before
    assert harvest(f"init {line}").exit_code == 0


@pytest.mark.parametrize("line", ["init --template", "report results --format xlsx"])
def test_a_workbook_names_the_folder_for_temporary_files_when_that_is_full(harvest, tmp_path, monkeypatch, line):
    (tmp_path / "s.yaml").write_text(dump(one_stock({"effort": 1})))
    harvest("plan --no-report")
    before = everything_in(tmp_path)
    monkeypatch.setattr(tempfile, "_mkstemp_inner", failing(FULL))
    result = harvest(line)
    assert result.exit_code == 2
    assert "folder for temporary files" in only_message(result.stderr)
    assert everything_in(tmp_path) == before


def test_a_workbook_cut_short_by_the_system_gives_one_message(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); "
    command = [sys.executable, "-Bc", limit + HARVEST[-1], "init", "--template"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "cannot write fishery.xlsx" in only_message(done.stderr)
    assert not everything_in(tmp_path)


@needs_a_full_device
@pytest.mark.parametrize(("line", "written"), [("--help", ""), ("plan s.yaml --no-report", "results/summary.json")])
def test_a_full_disk_under_standard_output_loses_only_the_printed_text(tmp_path, line, written):
    (tmp_path / "s.yaml").write_text(dump(one_stock({"effort": "current"})))
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*HARVEST, *line.split()], cwd=tmp_path, stdout=full, stderr=-1, text=True)
    assert done.returncode == 1
    assert "Cannot write to standard output: No space left" in only_message(done.stderr)
    assert (tmp_path / written).exists()


def test_a_reader_that_has_had_enough_is_no_fault(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*HARVEST, "init", "mackerel"], cwd=tmp_path, stdout=writer, stderr=-1)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "mackerel.yaml").exists()


@pytest.mark.parametrize(
    ("owner", "name", "fault", "code", "words"),
    [
        (api, "assemble", failing(MemoryError()), 1, "ran out of memory"),
        (os, "fsync", failing(MemoryError()), 1, "ran out of memory"),
        (os, "fsync", failing(KeyboardInterrupt()), 130, "Stopped by Ctrl-C"),
        (compiled, "score", lambda *_: 7.0, 1, "the projection 7. This is a fault in Harvest Planner"),
    ],
)
def test_a_run_that_fails_says_why_and_keeps_the_earlier_results(
    harvest, tmp_path, monkeypatch, owner, name, fault, code, words
):
    (tmp_path / "s.yaml").write_text(dump(one_stock(horizons={"all": 2})))
    harvest("plan --no-report")
    before = everything_in(tmp_path)
    monkeypatch.setattr(owner, name, fault)
    result = harvest("plan --no-report")
    assert result.exit_code == code
    assert words in only_message("".join(x for x in result.stderr.splitlines(True) if not x.startswith("Warning")))
    assert everything_in(tmp_path) == before


def test_an_unknown_error_is_not_hidden_unless_ctrl_c_caused_it(harvest, tmp_path, monkeypatch):
    monkeypatch.setattr(api, "plan", failing(ImportError("initialization failed")))
    with pytest.raises(ImportError):
        harvest("plan s.yaml")
    monkeypatch.setattr(failures, "_interrupted", True)
    assert harvest("plan s.yaml").exit_code == 130


@pytest.mark.parametrize("name", ["my fishery.yaml", "it's $5.yaml", "-x.yaml", "میگو.yaml"])
def test_the_next_step_works_when_pasted(harvest, name):
    hint = harvest(f"init mackerel --output={shlex.quote(name)}").stdout.split("Next: harvest plan ")[1]
    assert f"Next: harvest plan {hint}" in harvest(f"check {hint}").stdout


def test_on_windows_the_next_step_has_double_quotes(harvest, monkeypatch):
    harvest("init")
    monkeypatch.setattr("planner.cli.quoting.sys", type("Windows", (), {"platform": "win32"}))
    assert 'Next: harvest plan "my fishery.yaml"' in harvest("init mackerel -o 'my fishery.yaml'").stdout
    assert quoted(PureWindowsPath(r"C:\R&D\it's.yaml")) == '"C:/R&D/it\'s.yaml"'
    assert quoted(PureWindowsPath(r"C:\渔业\a.yaml")) == "C:/渔业/a.yaml"


def test_ctrl_c_while_the_command_loads_gives_no_traceback(tmp_path):
    (tmp_path / "typer.py").write_text("raise KeyboardInterrupt")
    done = subprocess.run(HARVEST, cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")
