"""Runs the README's quick start, and each command's help, with the `harvest` that is installed beside this Python."""

import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

HARVEST = Path(sys.executable).with_name("harvest")
README = (Path(__file__).parents[1] / "README.md").read_text("utf-8")


def harvest(line: str, folder: str, code: int = 0) -> str:
    done = subprocess.run([HARVEST, *shlex.split(line)], cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != code or re.search(r"Traceback|\w+Warning:", done.stderr):
        sys.exit(f"harvest {line} gave exit code {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def main() -> None:
    from planner.cli.app import COMMANDS

    lines = re.findall(r"^\$ harvest (.+)$", README, re.MULTILINE)
    ceiling = re.search(r"a catch ceiling of ([\d,]+ t)", README)
    assert lines and ceiling, "the README has no quick start"
    with tempfile.TemporaryDirectory() as folder:
        for line in ("--version", "--help", *(f"{command} --help" for command in COMMANDS)):
            harvest(line, folder)
        harvest("report", folder, code=2)  # A missing argument
        printed = "".join(harvest(line, folder) for line in lines)
        assert ceiling[1] in printed, f"the advice is not the README's {ceiling[1]}:\n{printed}"
        assert len(list(Path(folder).glob("*/report.html"))) == sum(not line.startswith("init") for line in lines)
    print(f"The quick start works on Python {sys.version.split()[0]}.")


if __name__ == "__main__":
    main()
