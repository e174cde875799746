"""The memory that large jobs take, as a share of the estimate by which they are admitted. Needs Linux.

python benchmarks/memory.py [NAME ...]
"""

import re
import sys
import tempfile
from pathlib import Path

from measuring import alone

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
from large_fisheries import large_fishery

NOISY = {"replicates": 300, "growth_noise": 0.2, "cv": {"biomass": 0.1}}
CASES = {
    "policies": {"stocks": 1000, "fleets": 20, "each": 50, "policies": 100},
    "pairs": {"stocks": 1000, "fleets": 100, "each": 1000, "policies": 2, "kind": "catch"},
    "report": {"stocks": 1000, "fleets": 50, "each": 20, "policies": 150, "years": 4, "kind": "catch"},
    "replicates": {"stocks": 1000, "fleets": 20, "each": 50, "policies": 2, "uncertainty": NOISY},
    "optimised": {"stocks": 800, "fleets": 10, "each": 80, "years": 170, "kind": "weights"},
}


def measured(name):
    """The most address space in use, and the estimate, in bytes."""
    import planner
    from planner.optimise import size
    from planner.optimise.study import Study

    scenario = large_fishery(**CASES[name])
    with tempfile.TemporaryDirectory() as folder:
        planner.plan(scenario).write(folder)
    peak = 1024 * int(re.search(r"VmPeak:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    sizes = [Study(scenario).size]
    return peak, size.needed(sizes, brief=size.must_be_brief(sizes, 0))


if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        peak, estimate = alone(measured, name, seconds=3600)
        print(
            f"{name:11} {peak / 2**30:.2f} GB of {estimate / 2**30:.2f} GB, a ratio of {peak / estimate:.2f}",
            flush=True,
        )
