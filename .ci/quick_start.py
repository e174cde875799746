"""Runs the README's quick start, and enough more to use every library, with the `harvest` beside this Python."""

import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib import request

HARVEST = Path(sys.executable).with_name("harvest")
README = (Path(__file__).parents[1] / "README.md").read_text("utf-8")
FURTHER = [
    "report results --format pdf,docx --language fa",
    "init shrimp",
    "assess shrimp-simulated.csv --model fox --price 4000 --cost boats=40 --cost dhows=130 --cost ships=480",
    "check fit/scenario.yaml",
]


def harvest(line: str, folder: str, code: int = 0) -> str:
    done = subprocess.run([HARVEST, *shlex.split(line)], cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != code or re.search(r"Traceback|\w+Warning:", done.stderr):
        sys.exit(f"harvest {line} gave exit code {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def open_the_workbench(folder: str) -> None:
    command = [HARVEST, "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if line.startswith("http"))
            browser = request.build_opener(request.ProxyHandler({}), request.HTTPCookieProcessor())
            assert b"mackerel.yaml" in browser.open(address.strip(), timeout=60).read()
        finally:
            server.terminate()


def main() -> None:
    from planner.cli.app import COMMANDS

    lines = re.findall(r"^\$ harvest (.+)$", README, re.MULTILINE)
    ceiling = re.search(r"a catch ceiling of ([\d,]+ t)", README)
    assert lines and ceiling, "the README has no quick start"
    with tempfile.TemporaryDirectory() as folder:
        for line in ("--version", "--help", *(f"{command} --help" for command in COMMANDS)):
            harvest(line, folder)
        harvest("report", folder, code=2)  # A missing argument
        printed = "".join(harvest(line, folder) for line in (*lines, *FURTHER))
        assert ceiling[1] in printed, f"the advice is not the README's {ceiling[1]}:\n{printed}"
        for written in ("results/report.html", "results/report.pdf", "results/report.docx", "fit/report.html"):
            assert Path(folder, written).is_file(), written
        open_the_workbench(folder)
    print(f"The quick start works on Python {sys.version.split()[0]}.")


if __name__ == "__main__":
    main()
