"""Fish simulated one by one from a known life history. It shares no code with the analysis.

Run as a script, it writes the bundled sturgeon example:  python tests/support/simulated_fish.py
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

EXAMPLE = Path(__file__).parents[2] / "scenarios/examples/sturgeon/sturgeon.csv"


@dataclass(frozen=True)
class Stock:
    linf: float
    k: float
    z: float
    l50: float  # The gear takes half at this length, and 95% at `l95` times it.
    length_cv: float = 0.05
    recruitment_sd: float = 0.0
    spawning_sd: float = 0.08  # Years, about the first of April.
    a: float = 0.01
    b: float = 3.0
    l95: float = 1.2
    k_cv: float = 0.0  # Fish differ in K too.
    skewed: bool = False  # Length at age is log-normal.
    at_linf: float = 1.0  # Under 1, the gear's hold falls in a half-Gaussian from its 95% length to this share.


# Linf, K, Z, a and b are those of Raeisi and others (2019). The gear, the spreads and the dates are made up.
STURGEON = Stock(linf=203, k=0.08, z=0.263, l50=60, length_cv=0.03, a=0.0153, b=2.7713)


def catch(stock, fish, seed, months=12):
    """About `fish` fish, in equal samples on the 15th of each month from January 2018."""
    rng = np.random.default_rng(seed)
    years = np.arange(int(12 / stock.z) + months // 12 + 2)
    born = 2018.25 + months // 12 - years
    strength = np.exp(stock.recruitment_sd * rng.standard_normal(years.size) - stock.z * years)
    samples = []
    for date in pd.date_range("2018-01-01", periods=months, freq="MS") + pd.Timedelta(days=14):
        now = date.year + (date.day_of_year - 1) / 365
        length = _lengths(stock, now - born, strength, fish // months, rng)
        samples.append(pd.DataFrame({"date": f"{date:%Y-%m-%d}", "length (cm)": length.round(1)}))
    table = pd.concat(samples, ignore_index=True)
    table["weight (g)"] = stock.a * table["length (cm)"] ** stock.b * rng.lognormal(0, 0.1, len(table))
    table["sex"] = rng.choice(["F", "M"], len(table))
    return table


def _lengths(stock, ages, strength, wanted, rng):
    """Draws fish from the sea, and keeps those that the gear holds, until there are enough."""
    share = strength * (ages > -4 * stock.spawning_sd)
    kept = np.empty(0)
    while kept.size < wanted:
        age = rng.choice(ages, 4 * wanted, p=share / share.sum()) + rng.normal(0, stock.spawning_sd, 4 * wanted)
        k = stock.k * rng.lognormal(0, stock.k_cv, age.size) if stock.k_cv else stock.k
        size = rng.normal(1, stock.length_cv, age.size)
        length = stock.linf * (1 - np.exp(-k * age)) * (np.exp(size - 1) if stock.skewed else size)
        full = stock.l95 * stock.l50
        held = rng.logistic(stock.l50, (full - stock.l50) / np.log(19), age.size) < length
        if stock.at_linf < 1:
            held &= rng.random(age.size) < stock.at_linf ** ((length - full).clip(0) / (stock.linf - full)) ** 2
        kept = np.append(kept, length[held & (length > 1)])
    return kept[:wanted]


def sturgeon():
    """The bundled example, as the text of its file."""
    table = catch(STURGEON, 3600, seed=2019).assign(origin="simulated")
    table["weight (g)"] = (table["weight (g)"].round(-1)).astype(int)
    return table.to_csv(index=False, lineterminator="\n")


if __name__ == "__main__":
    EXAMPLE.write_bytes(sturgeon().encode())
