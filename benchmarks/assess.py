"""The state-space fit: its time beside JAGS's and an earlier release's, and how often its intervals hold the truth.

python benchmarks/assess.py sampler [SERIES.csv ...]             # needs JAGS on the PATH
python benchmarks/assess.py command RELEASE [SERIES.csv ...]     # RELEASE is another checkout
python benchmarks/assess.py coverage [WORDS]                     # the cases with these words in their names

A series has the columns year, catch, cpue_NAME and perhaps se_cpue_NAME. Without one, a simulated stock is used.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import process_cost, timed
from statsmodels.tsa.stattools import acf

import planner
from planner.assess.priors import OBSERVATION_SD
from planner.assess.state_space.sampler import EFFECTIVE_SIZE, sample_posterior

HERE = Path(__file__).parents[1]
sys.path.insert(0, str(HERE / "tests" / "support"))
from simulated_tables import varying_stock  # noqa: E402
from state_space import model_of  # noqa: E402

TRIALS, ROUNDS = 200, 3
BURN_IN, ITERATIONS, THINNING = 5000, 200_000, 10
JAGS_MODEL = """model {
  r ~ dlnorm(centre[1], precision[1]) T(, 2)
  K ~ dlnorm(centre[2], precision[2])
  sigma ~ dlnorm(centre[3], precision[3])
  x[1] ~ dnorm(centre[4], precision[4])
  for (t in 1:years) {
    left[t] <- exp(x[t]) * (1 + r * (1 - exp(x[t]))) - catch[t] / K
    alive[t] ~ dinterval(left[t], 0.001)
    x[t + 1] ~ dnorm(log(max(left[t], 0.001)) - sigma^2 / 2, 1 / sigma^2)
  }
  for (i in 1:indices) {
    a[i] ~ dnorm(0, 1.0E-6)
    tau[i] ~ dlnorm(centre[5], precision[5])
  }
  for (n in 1:observations) {
    logs[n] ~ dnorm(a[index[n]] + x[year[n]], 1 / (tau[index[n]]^2 + stated[n]))
  }
  msy <- r * K / 4
  size <- 2 * exp(x[years + 1])
}"""


def series(files, folder):
    if not files:
        files = [folder / "simulated.csv"]
        varying_stock(np.random.default_rng(0))[0].to_csv(files[0], index=False)
    return [Path(file).resolve() for file in files]


def jags(model, start, folder):
    """One chain, started at our posterior's medians: its time and its draws by quantity."""
    own = model.priors
    priors = own.growth_rate, own.carrying_capacity, own.process_sd, own.first_depletion, OBSERVATION_SD
    data = {
        "centre": [prior.centre for prior in priors],
        "precision": [prior.spread**-2 for prior in priors],
        "years": len(model.catch),
        "indices": len(model.indices),
        "observations": len(model.logs),
        "catch": model.catch,
        "alive": np.ones(len(model.catch)),
        "logs": model.logs,
        "index": model.index_of + 1,
        "year": model.year_of + 1,
        "stated": model.stated_variances,
    }
    first = dict(zip(("r", "K", "sigma"), np.exp(start.quantiles(start.parameters)), strict=False))
    first |= {"x": start.quantiles(start.log_depletion), "a": start.quantiles(start.scales)}
    for name, values in {"data": data, "first": first}.items():
        lines = [f"{key} <- c({', '.join(map(str, np.ravel(value).tolist()))})\n" for key, value in values.items()]
        (folder / f"{name}.R").write_text("".join(lines))
    watched = "msy", "size", "r", "K", "sigma"
    steps = ['model in "model.bug"', 'data in "data.R"', "compile", 'parameters in "first.R"', "initialize"]
    steps += [
        f"update {BURN_IN}",
        *(f"monitor {name}, thin({THINNING})" for name in watched),
    ]
    (folder / "model.bug").write_text(JAGS_MODEL)
    (folder / "script").write_text("\n".join([*steps, f"update {ITERATIONS}", "coda *", "exit", ""]))
    seconds, _ = process_cost(["jags", "script"], cwd=folder)
    chain = np.loadtxt(folder / "CODAchain1.txt", usecols=1)
    places = pd.read_csv(folder / "CODAindex.txt", sep=r"\s+", header=None).itertuples(index=False)
    return seconds, {name: chain[start - 1 : end] for name, start, end in places}


def effective_size(chain):
    """By Geyer's initial positive sequence."""
    pairs = acf(np.log(chain), nlags=len(chain) // 2 * 2 - 1, fft=True).reshape(-1, 2).sum(axis=1)
    return len(chain) / (2 * pairs[: np.argmax(pairs <= 0)].sum() - 1)


def sampler(folder, *files):
    for file in series(files, folder):
        model = model_of(pd.read_csv(file))
        runs = [timed(sample_posterior, model, np.random.default_rng(seed)) for seed in range(5)]
        assert all(sample.has_converged for _, sample in runs)
        ours, sample = float(np.median([seconds for seconds, _ in runs])), runs[0][1]
        seconds, chains = jags(model, sample, folder)
        sizes = {name: effective_size(chain) for name, chain in chains.items()}
        theirs = seconds * EFFECTIVE_SIZE / min(sizes.values())
        print(
            f"{file.stem}: {ours:.2f} s. JAGS reaches {min(sizes.values()):,.0f} on its slowest quantity in "
            f"{seconds:.0f} s, so {EFFECTIVE_SIZE:,} in {theirs:.0f} s: {theirs / ours:.0f} times as long "
            f"({seconds * EFFECTIVE_SIZE / sizes['msy'] / ours:.0f} times for MSY alone). "
            f"Median MSY {sample.median(sample.msy):.4g}, and {np.median(chains['msy']):.4g} by JAGS.",
            flush=True,
        )


def command(folder, release, *files):
    def cost(checkout, file):
        start = "from planner.cli import start; start()"
        arguments = [sys.executable, "-c", start, "assess", file, "-o", tempfile.mkdtemp(dir=folder)]
        return process_cost(arguments, cwd=folder, env=os.environ | {"PYTHONPATH": str(Path(checkout).resolve())})

    for file in series(files, folder):
        rounds = [[cost(checkout, file) for checkout in (HERE, release)] for _ in range(ROUNDS)]
        (ours, megabytes), (theirs, _) = map(min, zip(*rounds, strict=True))
        print(f"{file.stem}: {ours:.1f} s against {theirs:.1f} s, a ratio of {ours / theirs:.2f}; {megabytes:.0f} MB")


def coverage(_folder, words=""):
    cases = {
        "process sd 0.05 to 0.15": ({}, {}),
        "one-way trips": ({"one_way": True}, {}),
        "process sd 0.25": ({"process_sd": (0.25, 0.25)}, {}),
        "process sd 0.25, with --process-prior 0.1-0.4": ({"process_sd": (0.25, 0.25)}, {"process_prior": "0.1-0.4"}),
    }
    for name, (design, options) in ((name, own) for name, own in cases.items() if words in name):
        rows = []
        for trial in range(TRIALS):
            table, *truths = varying_stock(np.random.default_rng([2026, trial]), **design)
            fit = planner.assess(table, seed=trial, draws=20, last_year=table["year"].max(), **options).posterior
            holds = [own.low <= truth <= own.high for own, truth in zip((fit.msy, fit.b_bmsy), truths, strict=True)]
            rows.append([*holds, fit.identified, fit.converged, fit.msy.median / truths[0] - 1])
        found = pd.DataFrame(rows, columns=["msy", "size", "identified", "converged", "error"])
        advised = found[found["identified"]]
        print(
            f"{name}: the 90% intervals hold MSY in {found['msy'].mean():.1%} of {TRIALS} and B/BMSY in "
            f"{found['size'].mean():.1%}; of the {len(advised)} identified, in {advised['msy'].mean():.1%} and "
            f"{advised['size'].mean():.1%}; {found['converged'].sum()} converged; "
            f"median error in MSY {found['error'].median():+.1%}",
            flush=True,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        {"sampler": sampler, "command": command, "coverage": coverage}[sys.argv[1]](Path(scratch), *sys.argv[2:])
