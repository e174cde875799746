"""Time and memory of `planner.evaluate` on the bundled example, beside an earlier release.

    git worktree add ../release efcf699
    python benchmarks/closed_loop.py ../release [REPLICATES]

Each run is in a fresh process on one core, history included, imports and report left out.
"""

import sys
from pathlib import Path
from statistics import mean

from measuring import alone, peak_megabytes, timed

HERE = Path(__file__).parents[1]
PROCEDURES = ["ITe10", "DDe", "LstepCE1", "EtargetLopt"]
ROUNDS = 3


def measure(checkout, replicates):
    """CPU seconds, the peak resident memory of the whole process in MB, and every metric of every procedure."""
    sys.path.insert(0, str(checkout))
    from planner.evaluate.api import evaluate
    from scenarios.source import read

    example = read(str(checkout / "scenarios/examples/data-limited/data-limited.yaml")).data
    seconds, results = timed(evaluate, {**example, "procedures": PROCEDURES}, replicates=replicates)
    return seconds, peak_megabytes(), results.metrics["value"].tolist()


def show(name, replicates, runs):
    seconds, memory = (mean(run[column] for run in runs) for column in (0, 1))
    print(f"{name:14} {replicates:>10,} {seconds:>8.1f} {1000 * seconds / replicates:>8.2f} {memory:>8.0f}", flush=True)
    return seconds


def main(release, replicates):
    print(f"{'':14} {'replicates':>10} {'CPU s':>8} {'ms each':>8} {'peak MB':>8}")
    # The machine's speed drifts, so the two take turns.
    rounds = [[alone(measure, checkout, replicates) for checkout in (HERE, release)] for _ in range(ROUNDS)]
    ours, theirs = zip(*rounds, strict=True)
    ratio = show("this checkout", replicates, ours) / show("the release", replicates, theirs)
    show("this checkout", 10 * replicates, [alone(measure, HERE, 10 * replicates, seconds=None)])
    apart = max(abs(a - b) for a, b in zip(ours[0][2], theirs[0][2], strict=True))
    print(f"This checkout takes {ratio:.2f} of the release's time. No metric differs by more than {apart:.0e}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), int(sys.argv[2]) if len(sys.argv) > 2 else 5000)
