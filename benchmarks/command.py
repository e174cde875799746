"""The whole of `harvest plan mackerel.yaml`, with its report, beside an earlier release. Needs Linux or macOS.

git worktree add ../release efcf699
python benchmarks/command.py ../release
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from statistics import median

HERE = Path(__file__).parents[1]
ROUNDS = 7


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(checkout, scenario):
    """Processor time and time on the clock, from the start of the process to its end."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    module, entry = tomllib.loads(Path(checkout, "pyproject.toml").read_text())["project"]["scripts"]["harvest"].split(
        ":"
    )
    command = [sys.executable, "-c", f"from {module} import {entry}; {entry}()", "plan", str(scenario)]
    with tempfile.TemporaryDirectory() as folder:
        processor, clock = processor_seconds(), time.perf_counter()
        subprocess.run(command, cwd=folder, env=environment | {"PYTHONPATH": checkout}, check=True, capture_output=True)
        seconds = processor_seconds() - processor, time.perf_counter() - clock
        assert Path(folder, "results", "report.html").exists()
    return seconds


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    mackerel = release / "scenarios" / "examples" / "mackerel" / "mackerel.yaml"
    # The first round compiles the bytecode, as installing does, and is not counted.
    _, *rounds = ([run(str(checkout), mackerel) for checkout in (HERE, release)] for _ in range(ROUNDS + 1))
    for index, kind in enumerate(["processor time", "time on the clock"]):
        ours, theirs = ([each[side][index] for each in rounds] for side in (0, 1))
        ratios = sorted(a / b for a, b in zip(ours, theirs, strict=True))
        print(
            f"{kind}: {median(ours):.2f} s against {median(theirs):.2f} s, "
            f"a ratio of {median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
        )
