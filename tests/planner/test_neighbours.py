import subprocess
import sys

import pytest


def run_beside(folder, theirs, script):
    (folder / theirs).parent.mkdir(exist_ok=True)
    (folder / theirs).write_text("print('theirs ran')")
    (folder / "study.py").write_text(script)
    return subprocess.run([sys.executable, folder / "study.py"], capture_output=True, text=True)


@pytest.mark.parametrize("theirs", ["reports.py", "scenarios.py", "solvers.py", "reports/__init__.py"])
@pytest.mark.parametrize("imported", [False, True])
def test_a_users_module_that_hides_one_of_ours_is_named_and_not_run(tmp_path, theirs, imported):
    name = theirs.removesuffix("/__init__.py")
    done = run_beside(tmp_path, theirs, f"import {name.removesuffix('.py')}\n" * imported + "from planner import plan")
    assert done.stderr.splitlines()[-1].startswith(f"ImportError: {tmp_path / name} hides the package")
    assert f"Rename it, for example to my_{name}" in done.stderr
    assert done.stdout == "theirs ran\n" * imported


@pytest.mark.parametrize("theirs", ["my_reports.py", "reports/yearly.py", "solvers.py"])
def test_one_that_hides_nothing_that_is_needed_does_no_harm(tmp_path, theirs):
    done = run_beside(tmp_path, theirs, "import planner; print(planner.ReportError.__name__)")
    assert (done.stdout, done.stderr) == ("ReportError\n", "")
