"""planner.assess on a logbook of a million trips, against pandas reading and grouping it, plus the fit.

python benchmarks/logbook.py
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import alone, peak_megabytes, timed

import planner

TRIPS = 1_000_000
CLEAN = pd.read_csv(Path(__file__).parents[1] / "tests/cases/inputs/clean.csv")
FORMS = {
    "dates": {},
    "years and months": {},
    "trip codes and times of day": {},
    "semicolons and decimal commas": {"sep": ";", "decimal": ","},
}


def write(path, name):
    random = np.random.default_rng(0)
    effort = (CLEAN["catch"] / CLEAN["cpue"]).to_numpy()
    year = np.sort(random.choice(len(CLEAN), TRIPS, p=effort / effort.sum()))
    starts = pd.to_datetime(CLEAN["year"].astype(str)).to_numpy()[year]
    when = pd.Series(starts + random.integers(0, 365 * 24 * 60, TRIPS).astype("timedelta64[m]"))
    hours = random.gamma(4, 3, TRIPS).round(1) + 1
    catch = pd.Series(hours * random.lognormal(0, 0.5, TRIPS))
    catch *= 1000 * CLEAN["catch"].to_numpy()[year] / catch.groupby(year).transform("sum")
    table = pd.DataFrame({"trip": np.arange(TRIPS), "date": when.dt.date})
    if name == "years and months":
        table = table.drop(columns="date").assign(year=when.dt.year, month=when.dt.month)
    elif name == "trip codes and times of day":
        table = table.assign(trip="T" + table["trip"].astype(str), date=when)
    table["vessel"] = random.choice([f"V{number:03}" for number in range(400)], TRIPS)
    table["gear"] = random.choice(["trawl", "gillnet", "longline"], TRIPS)
    table.assign(catch_kg=catch.round(2), hours=hours).to_csv(path, index=False, **FORMS[name])


def grouped(path, form):
    table = pd.read_csv(path, **form)
    if "date" in table:
        table["year"] = pd.to_datetime(table["date"], format="ISO8601").dt.year
    return table.groupby(["year", "gear"], as_index=False)[["catch_kg", "hours"]].sum()


def best(work, *arguments):
    return min((timed(work, *arguments) for _ in range(3)), key=lambda run: run[0])


def measure(path, form):
    planner.assess(CLEAN, draws=20)  # the imports
    ours, results = best(planner.assess, path)
    memory = peak_megabytes()
    peer, sums = best(grouped, path, form)
    fit, expected = best(planner.assess, sums)
    assert np.isclose(results.dynamic.msy, expected.dynamic.msy, rtol=1e-6)
    return ours, peer, fit, memory


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trips.csv"
        for name, form in FORMS.items():
            alone(write, path, name)
            ours, peer, fit, memory = alone(measure, path, form)
            print(
                f"{name}: {ours:.2f} s; pandas {peer:.2f} s, the fit {fit:.2f} s; without the fit, "
                f"{(ours - fit) / peer:.1f} times pandas; peak memory {memory:.0f} MB"
            )


if __name__ == "__main__":
    main()
