"""The likelihood fit: its bootstrap against separate scipy fits, and how often its interval on MSY holds the truth.

python benchmarks/likelihood.py speed
python benchmarks/likelihood.py coverage
"""

import math
import sys
from pathlib import Path

import numpy as np
from measuring import peak_megabytes, timed
from scipy.optimize import minimize

import planner
from planner.assess.likelihood.bootstrap import bootstrap, refit, resampled
from planner.assess.likelihood.dynamic import Problem
from planner.assess.likelihood.search import candidates, fit
from planner.fishery.growth import curve

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from simulated_tables import fished_stock, shrimp

DRAWS = 1000
TRIALS = 200


def plain_nll(parameters, catches, logs):
    """Schaefer's projection as one would first write it."""
    rate, capacity = math.exp(parameters[0]), math.exp(parameters[1])
    biomass, ratios = capacity, []
    for catch, log in zip(catches, logs, strict=True):
        ratios.append(log - math.log(biomass))
        biomass += rate * biomass * (1 - biomass / capacity) - catch
        if biomass <= 0:
            return 1e6
    mean = sum(ratios) / len(ratios)
    variance = sum((ratio - mean) ** 2 for ratio in ratios) / len(ratios)
    return len(ratios) / 2 * (math.log(2 * math.pi * variance) + 1)


def speed():
    table = fished_stock(np.random.default_rng(0))
    problem = Problem(curve("schaefer"), table["catch"].to_numpy(), {"cpue": table["cpue"].to_numpy()}, 1.0)
    seconds = float(np.median([timed(lambda: bootstrap(fit(problem), DRAWS, seed=0))[0] for _ in range(5)]))
    print(f"fit and {DRAWS:,} draws: {seconds:.3f} s")

    best, catches = fit(problem), table["catch"].tolist()
    logs = resampled(best, DRAWS, np.random.default_rng(0))
    optima = refit(best, candidates(problem).reshape(-1, 3), logs, np.zeros(DRAWS))
    rows = logs.tolist()
    ours = np.array([plain_nll(optimum, catches, row) for optimum, row in zip(optima, rows, strict=True)])
    bounds = problem.bounds.T[:2]
    for method in ("Nelder-Mead", "L-BFGS-B"):
        peer, theirs = timed(
            lambda method=method: np.array(
                [minimize(plain_nll, best.parameters[:2], (catches, row), method, bounds=bounds).fun for row in rows]
            )
        )
        print(
            f"{method}, from the best fit: {peer:.2f} s, {peer / seconds:.0f} times as long; "
            f"its optimum is worse in {np.sum(theirs > ours + 1e-3)} draws and better in {np.sum(theirs < ours - 1e-3)}"
        )
    planner.assess(table, method="likelihood", draws=DRAWS)
    whole, _ = timed(lambda: planner.assess(table, method="likelihood", draws=DRAWS))
    print(f"planner.assess, with four models, five refits and the regressions: {whole:.3f} s")
    print(f"peak memory: {peak_megabytes():.0f} MB")


def coverage():
    def noisy_index(years, sigma):
        return lambda trial: fished_stock(np.random.default_rng([years, trial]), years=years, sigma=sigma)

    cases = {
        "30 years, sigma 0.15": (noisy_index(30, 0.15), "schaefer", 100),
        "15 years, sigma 0.25": (noisy_index(15, 0.25), "schaefer", 100),
        "three fleets, the noise in the catch itself": (shrimp, "fox", 1824.2),
    }
    for name, (simulate, model, msy) in cases.items():
        covered = identified = both = 0
        errors = []
        for trial in range(TRIALS):
            dynamic = planner.assess(simulate(trial), method="likelihood", model=model, seed=trial).dynamic
            errors.append(dynamic.msy / msy - 1)
            low, high = dynamic.intervals["msy"]
            holds = low <= msy <= high
            covered, identified, both = (
                covered + holds,
                identified + dynamic.identified,
                both + (holds and dynamic.identified),
            )
        print(
            f"{name}: the 90% interval holds MSY in {covered / TRIALS:.1%} of {TRIALS} trials, and in "
            f"{both / identified:.1%} of the {identified} called identified; median error {np.median(errors):+.1%}"
        )


if __name__ == "__main__":
    {"speed": speed, "coverage": coverage}[sys.argv[1]]()
