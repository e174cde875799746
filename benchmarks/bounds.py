"""Looks for a false bound in many random fisheries that have every key of real fleets.

python benchmarks/bounds.py [COUNT]
"""

import sys
from pathlib import Path

import numpy as np

from solvers.bounds.budget import Stop

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))

if __name__ == "__main__":
    from proofs import trial
    from real_fleets import random_real_fleets

    trials = []
    for seed in range(1000, 1000 + int(sys.argv[1] if sys.argv[1:] else 400)):
        trials.append(found := trial(random_real_fleets(seed), seed, Stop()))
        if max(found.rivals, default=-np.inf) > found.bound + 1e-6:
            print(f"A false bound: seed {seed}, {found}", flush=True)
    planned, others = ([each for each in trials if (each.score is None) == none] for none in (False, True))
    gaps = np.array([(each.bound - each.score) / (abs(each.score) or 1) for each in planned])
    print(f"{len(planned)} plans, and {sum(len(each.rivals) for each in trials)} rivals that keep the limits")
    print(f"Gaps over 0.1%: {(gaps > 1e-3).sum()}; over 1%: {(gaps > 0.01).sum()}; no bound: {np.isinf(gaps).sum()}")
    beaten = [each for each in planned if max(each.rivals, default=-np.inf) > each.score + 1e-3 * abs(each.score)]
    print(f"Beaten by a rival by over 0.1%: {len(beaten)}")
    print(f"No plan found: {len(others)}; proved to have none: {sum(each.bound < 0 for each in others)}")
    print(f"No plan found, though a rival keeps the limits: {sum(bool(each.rivals) for each in others)}")
