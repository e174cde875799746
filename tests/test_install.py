"""The product as a user installs it, run away from the checkout. Only its dependencies are borrowed from here."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("planner", "scenarios", "solvers", "reports")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def copy_of_the_project(folder):
    for name in PACKAGES:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def files_in(folder):
    paths = (path for name in PACKAGES for path in (folder / name).rglob("*.*"))
    return {path.relative_to(folder).as_posix() for path in paths if path.suffix != ".pyc" and path.name[0] != "."}


def wheel(source):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return next((source / "dist").glob("*.whl"))


def git_url(source):
    for arguments in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "all"]):
        run("git", *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_it_plans_in_a_folder_that_has_its_own_scenarios_and_reports(tmp_path, package):
    site, work = tmp_path / "site", tmp_path / "work"
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        *offline,
        "--target",
        site,
        package(copy_of_the_project(tmp_path / "src")),
    )
    assert all((site / name / "__init__.py").exists() for name in PACKAGES)
    assert files_in(site) == files_in(ROOT)
    assert {"reports/language/catalogues/zh.po", "planner/workbench/static/page.js"} <= files_in(site)
    for name in ("scenarios", "reports"):
        (work / name).mkdir(parents=True)
        (work / name / "__init__.py").write_text("raise SystemExit('the user's own folder was imported')")
    harvest, options = next(site.glob("*/harvest*")), {"cwd": work, "env": os.environ | {"PYTHONPATH": str(site)}}
    run(harvest, "init", "mackerel", **options)
    assert "catches in 1998 should be no more than" in run(
        harvest, "plan", "--workers", "2", "--language", "zh", **options
    )
    assert "1998年渔获量应不超过" in (work / "results/report.html").read_text("utf-8")
