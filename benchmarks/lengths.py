"""The length analysis: speed of scoring, memory, and how often it finds a simulated truth.

python benchmarks/lengths.py speed | memory | coverage | further | growth
"""

import resource
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from measuring import peak_megabytes, timed

import planner
from planner.assess.lengths.elefan import Peaks
from planner.assess.lengths.samples import by_date
from planner.assess.lengths.search import K_RANGE
from scenarios.lengths import read_lengths

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import plain_elefan
from simulated_fish import STURGEON, Stock, catch

COD = Stock(linf=80, k=0.5, z=1.0, l50=20)
SARDINE = Stock(linf=23, k=0.6, z=3, l50=11)
BREAM = Stock(linf=60, k=0.25, z=0.6, l50=20, length_cv=0.1)
TRIALS = 200
STOCKS = 60


def fastest(work, repeats=5):
    return min((timed(work) for _ in range(repeats)), key=lambda run: run[0])


def speed():
    """The same curves through both, drawn as the search draws them. The loop is given its peaks ready made."""
    fish = read_lengths(catch(COD, 24_000, seed=0, months=24))
    samples = by_date(fish)
    peaks = Peaks.of(samples.counts, fish.edges, samples.times, window=7)
    points = peaks.points.tolist()
    table = points, plain_elefan.find_peaks(points), fish.edges.tolist(), samples.times.tolist()
    rng = np.random.default_rng(0)
    for label, k_range, c in (("K 0.04-6", K_RANGE, 0), ("K 0.3-2", (0.3, 2), 0), ("seasonal", K_RANGE, 1)):
        low, high = np.array([(60, 110), np.log(k_range), (0, 1), (0, c), (0, 1)]).T
        curves = rng.uniform(low, high, (10_000, 5))
        curves[:, 1] = np.exp(curves[:, 1])
        ours, scores = fastest(lambda curves=curves: peaks.explained(*curves.T))
        plain, check = fastest(lambda curves=curves: [plain_elefan.explained(*table, *c) for c in curves.tolist()], 3)
        print(f"{label}: {ours:.3f} s against {plain:.2f} s, {plain / ours:.0f} times faster; ", end="")
        print(f"largest difference {np.abs(scores - check).max():.0e}")


def memory():
    """The whole command, report included, in a process of its own."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "fish.csv"
        for part in range(10):  # In parts, because a child starts with its parent's high-water mark.
            catch(COD, 100_008, seed=part, months=24).round(2).to_csv(path, mode="a", header=part == 0, index=False)
        harvest = [sys.executable, "-c", "from planner.cli.app import main; main()"]
        subprocess.run([*harvest, "lengths", path, "--temperature", "12", "-o", Path(folder) / "out"], check=True)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"{peak_megabytes(resource.RUSAGE_CHILDREN):.0f} MB at most, {used.ru_utime + used.ru_stime:.1f} s of CPU")


DESIGNS = {
    "sturgeon": (STURGEON, 1000),
    "sturgeon, more fish": (STURGEON, 3600),
    "Linf 80, K 0.5, Z 1": (COD, 1000),
    "Linf 23, K 0.6, Z 3": (SARDINE, 1000),
    "sturgeon, recruitment sd 0.4": (replace(STURGEON, recruitment_sd=0.4), 1000),
    "Linf 80, recruitment sd 0.4": (replace(COD, recruitment_sd=0.4), 1000),
    "sturgeon, length CV 8%": (replace(STURGEON, length_cv=0.08), 10_000),
}
FURTHER_DESIGNS = {
    "Z/K 1.2": (replace(BREAM, z=0.3), 10_000),
    "CV 15%": (replace(BREAM, length_cv=0.15), 10_000),
    "Z/K 6": (replace(BREAM, z=1.5), 10_000),
    "CV 1%": (replace(BREAM, length_cv=0.01), 10_000),
    "few fish": (BREAM, 300),
    "many fish": (BREAM, 50_000),
    "recruitment sd 0.6": (replace(BREAM, recruitment_sd=0.6), 5000),
    "gradual selection": (replace(BREAM, l95=1.6), 10_000),
    "late, sharp selection": (replace(BREAM, l50=33, l95=1.05), 10_000),
    "log-normal lengths, and K with a CV of 15%": (replace(BREAM, skewed=True, k_cv=0.15), 10_000),
    "dome-shaped selection, half at Linf": (replace(BREAM, at_linf=0.5), 10_000),
}


def coverage(designs=DESIGNS, trials=TRIALS):
    """Linf and K are given as their true values, as the intervals assume."""
    print("Covered by the interval, the corrected and the plain bootstrap; over the truth: width, Z, corrected Z")
    for name, (stock, fish) in designs.items():
        covered, ratios = [], []
        for seed in range(trials):
            found = planner.lengths(catch(stock, fish, seed)[["length (cm)"]], linf=stock.linf, k=stock.k, seed=seed)
            quoted, corrected = found.mortality.bootstrap, found.mortality.correction
            covered.append([low <= stock.z <= high for low, high in (quoted, corrected.interval, corrected.without)])
            ratios.append(np.array([np.ptp(quoted), found.z, corrected.z]) / stock.z)
        shares = ", ".join(f"{share:.1%}" for share in np.mean(covered, axis=0))
        print(f"{name}, {fish:,} fish: {shares}; {np.mean(ratios, axis=0).round(2)}", flush=True)


def further():
    coverage(FURTHER_DESIGNS, TRIALS // 2)


def growth():
    """How far ELEFAN is from the truth on varied stocks, when it admits doubt and when it does not."""
    rng = np.random.default_rng(1)
    errors = {False: [], True: []}
    for seed in range(STOCKS):
        linf, k = rng.uniform(20, 120), np.exp(rng.uniform(np.log(0.12), np.log(1.8)))
        z, l50 = k * rng.uniform(1.5, 4), linf * rng.uniform(0.2, 0.45)
        stock = Stock(linf, k, z, l50, rng.uniform(0.04, 0.1), recruitment_sd=0.4, spawning_sd=rng.uniform(0.04, 0.15))
        found = planner.lengths(catch(stock, rng.choice([1200, 4000, 12_000]), seed)[["date", "length (cm)"]])
        errors[found.poorly_determined].append([found.linf / linf, found.k / k, (found.z or np.nan) / z])
    for doubted, ratios in errors.items():
        print(f"{'poorly determined' if doubted else 'no doubt'}: {len(ratios)} stocks; estimate over truth")
        for name, values in zip(("Linf", "K", "Z"), np.transpose(ratios), strict=True):
            print(f"  {name}: least, median, greatest {np.nanquantile(values, [0, 0.5, 1]).round(2)}")


if __name__ == "__main__":
    {"speed": speed, "memory": memory, "coverage": coverage, "further": further, "growth": growth}[sys.argv[1]]()
