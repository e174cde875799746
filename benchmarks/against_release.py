"""This checkout beside that of an earlier release: the time of its cases, and the gaps of its random fisheries.

git worktree add ../release efcf699
python benchmarks/against_release.py ../release [times] [gaps]
"""

import sys
from pathlib import Path

from measuring import alone, timed

HERE = Path(__file__).parents[1]
SEEDS, ROUNDS = range(420), 3


def product(checkout, release):
    sys.path[:0] = [str(checkout), str(release / "tests" / "support")]
    import fisheries

    import planner

    planner.plan(fisheries.one_stock(horizons={"all": 1}))
    return planner, fisheries


def seconds(checkout, release, file):
    return timed(product(checkout, release)[0].plan, file)[0]


def times(release):
    for file in sorted((release / "tests" / "cases").glob("*.yaml")):
        rounds = [[alone(seconds, checkout, release, file) for checkout in (HERE, release)] for _ in range(ROUNDS)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        print(f"{file.stem:13} {ours:5.2f} s against {theirs:5.2f} s, a ratio of {ours / theirs:.2f}", flush=True)


def random_gaps(checkout, release):
    (planner, fisheries), found = product(checkout, release), []
    for seed in SEEDS:
        try:
            policy = planner.plan(fisheries.random_scenario(seed)).policies["it"]
        except planner.InputError:
            continue
        found += [policy.bound is None or (policy.gap or 0) > 1e-3] * (policy.status == "optimised")
    return f"{sum(found)} of {len(found)} plans keep a gap over 0.1%"


def gaps(release):
    for checkout in (HERE, release):
        print(f"{checkout.name}: {alone(random_gaps, checkout, release, seconds=3600)}", flush=True)


if __name__ == "__main__":
    for part in (times, gaps):
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            part(Path(sys.argv[1]).resolve())
