"""The size of the mackerel report, and the time to build it against the time to import matplotlib.

python benchmarks/report.py [SCENARIO.yaml ...]

Each scenario that is named has its report measured too, beside the time to plan it.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from measuring import timed

import planner
import scenarios

RUNS = 5
MACKEREL = Path(scenarios.__file__).parent / "examples" / "mackerel" / "mackerel.yaml"


def cpu_seconds(statement, setup=""):
    """In a fresh process, so that the statement pays for everything that it imports."""
    script = f"import time\n{setup}\nstart = time.process_time()\n{statement}\nprint(time.process_time() - start)"
    return float(subprocess.run([sys.executable, "-c", script], check=True, capture_output=True).stdout)


def measure(label, results, formats):
    with tempfile.TemporaryDirectory() as folder:
        results.write(folder)
        for name in formats:
            build = f"rebuild({folder!r}, [{name!r}])"
            pairs = [
                (cpu_seconds(build, "from reports.results import rebuild"), cpu_seconds("import matplotlib"))
                for _ in range(RUNS)
            ]
            seconds, yardstick = map(median, zip(*pairs, strict=True))
            size = Path(folder, f"report.{name}").stat().st_size / 1e6
            print(f"{label}, {name}: {size:.2f} MB, {seconds:.2f} s, {seconds / yardstick:.1f} x {yardstick:.2f} s")


if __name__ == "__main__":
    measure("mackerel", planner.plan(MACKEREL), ["html", "pdf", "xlsx"])
    measure("mackerel with its frontier", planner.frontier(MACKEREL), ["html"])
    for file in sys.argv[1:]:
        seconds, results = timed(planner.plan, file)
        measure(f"{results.basis.name}, planned in {seconds:.1f} s", results, ["html", "pdf"])
