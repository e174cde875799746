"""Where the time of `harvest plan` goes, and its peak memory.

python benchmarks/plan.py
"""

import importlib
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

from measuring import alone, peak_megabytes, timed

CASES = Path(__file__).parents[1] / "tests" / "cases"
STAGES = {
    "api.Study": "reading and steady states",
    "solve.policy.CompiledProblem": "building the Pyomo models",
    "solve.policy.search": "local search",
    "solve.policy.prove": "proof",
    "solve.policy.explain": "costs of limits",
    "api.assemble": "tables",
}


def counted(spent, stage, work, *arguments):
    seconds, result = timed(work, *arguments)
    spent[stage] += seconds
    return result


def stages(case):
    spent = Counter({"imports": timed(importlib.import_module, "planner.optimise.api")[0]})
    for place, stage in STAGES.items():
        module, name = place.rsplit(".", 1)
        module = importlib.import_module(f"planner.optimise.{module}")
        setattr(module, name, partial(counted, spent, stage, getattr(module, name)))
    results = importlib.import_module("planner").plan(CASES / f"{case}.yaml")
    with tempfile.TemporaryDirectory() as folder:
        spent["report and files"] = timed(results.write, folder)[0]
    return spent, peak_megabytes()


if __name__ == "__main__":
    for case in ("mackerel", "mixed-40x100"):
        spent, megabytes = alone(stages, case)
        print(f"{case}: {spent.total():.1f} s, {megabytes:.0f} MB")
        for stage, seconds in spent.items():
            print(f"  {stage:27}{seconds:6.2f} s {seconds / spent.total():4.0%}")
