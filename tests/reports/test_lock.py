import errno
import fcntl
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from fisheries import one_stock

import planner
from reports import folder, lock, render, results
from reports.errors import ReportError

FILES = {"a.csv": b"a", "summary.json": b"summary"}


def names(directory):
    return {path.name for path in directory.iterdir()} - {folder.RECORD}


def test_runs_that_race_into_one_folder_all_finish_and_never_mix_their_files(tmp_path):
    def run(number, directory, start):
        start.wait()
        folder.check(directory, "plan", FILES)
        folder.write(directory, "plan", dict.fromkeys([*FILES, f"only-{number}.csv"], b"%d" % number))

    with ThreadPoolExecutor(4) as pool:
        for race in range(10):
            directory = tmp_path / str(race)
            list(pool.map(run, range(4), [directory] * 4, [threading.Barrier(4)] * 4))
            (last,) = {(directory / name).read_text() for name in names(directory)}
            assert names(directory) == {*FILES, f"only-{last}.csv"}


def test_a_run_that_is_writing_is_named_and_once_killed_leaves_no_lock(tmp_path, monkeypatch):
    folder.write(tmp_path, "plan", FILES)
    script = """
import pathlib, sys
from reports import folder
folder.write(pathlib.Path(sys.argv[1]), "plan", {"a.csv": (input("writing\\n") for _ in "a")})
"""
    monkeypatch.setattr(folder, "_WAIT_TO_START", 0.1)
    with subprocess.Popen([sys.executable, "-uc", script, tmp_path], stdin=-1, stdout=-1, text=True) as other:
        assert other.stdout.readline() == "writing\n"
        with pytest.raises(ReportError, match=r"Another run is writing to .* Wait until"):
            folder.check(tmp_path, "plan", FILES)
        other.kill()
    assert names(tmp_path) > {lock.NAME, *FILES}
    folder.check(tmp_path, "plan", FILES)
    assert {name: (tmp_path / name).read_bytes() for name in names(tmp_path)} == FILES


def test_no_run_can_come_between_the_reading_of_a_folder_and_its_rebuilt_report(tmp_path, monkeypatch):
    def intrude(document, format):
        with ThreadPoolExecutor(1) as pool:
            return str(pool.submit(folder.check, tmp_path, "plan", []).exception()).encode()

    planner.plan(one_stock({"effort": 1})).write(tmp_path, report=False)
    monkeypatch.setattr(folder, "_WAIT_TO_START", 0)
    monkeypatch.setattr(render, "render", intrude)
    (report,) = results.rebuild(tmp_path)
    assert report.read_text().startswith("Another run is writing")


def test_a_drive_without_locks_still_takes_results(tmp_path, monkeypatch):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    folder.write(tmp_path, "plan", FILES)
    assert names(tmp_path) == set(FILES)


@pytest.mark.parametrize(("attempt", "inside"), [(folder.check, ""), (folder.check, "new"), (folder.write, "")])
def test_a_denied_folder_is_tried_once_where_windows_would_have_it_tried_for_ever(
    tmp_path, monkeypatch, attempt, inside
):
    """Windows denies the file while os.access calls the folder writable."""
    tries = []

    def denied(path, *_, **__):
        tries.append(path)
        assert len(tries) == 1
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as windows, pytest.raises(ReportError, match=r"Access is denied.*another folder"):
        windows.setattr(os, "open", denied)
        attempt(tmp_path / inside, "plan", FILES)
    assert [os.path.dirname(path) for path in tries] == [str(tmp_path)]  # noqa: PTH120
    assert not names(tmp_path)
