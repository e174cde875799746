"""Simulated fisheries with known parameters. Run this file to write the bundled shrimp and hamoun tables again."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

EXAMPLES = Path(__file__).parents[2] / "scenarios" / "examples"

# Hajiani and Khalilian (2005): ln CPUE = a + b E, in kg a standard boat-day. The rest of the fishery is made up.
SHRIMP_A, SHRIMP_B = 3.942921, -0.0000104
SHRIMP_GROWTH_RATE = 0.5
SHRIMP_POWERS = {"boats": 1.0, "dhows": 3.0, "ships": 9.0}

# Omrani and Esmaeili: the coefficient of effort, and MSY in t. The effects of the covariates are made up.
HAMOUN_EFFORT, HAMOUN_MSY = -2.03e-6, 2143
HAMOUN_RAINFALL, HAMOUN_LEVEL = 0.15, 0.45


def fished_stock(random, *, growth_rate=0.4, capacity=1000.0, years=30, sigma=0.15):
    """A Schaefer stock fished down from K and let recover, with a lognormal index."""
    rates = growth_rate * np.interp(np.linspace(0, 1, years), [0, 0.45, 0.6, 0.75, 1], [0.1, 0.9, 0.8, 0.3, 0.35])
    biomass = [capacity]
    for rate in rates[:-1]:
        biomass.append(biomass[-1] * (1 + growth_rate * (1 - biomass[-1] / capacity) - rate))
    index = 0.01 * np.array(biomass) * random.lognormal(0, sigma, years)
    return pd.DataFrame({"year": 1990 + np.arange(years), "catch": rates * biomass, "cpue": index})


def shrimp(seed=1):
    """Three fleets on a Fox stock whose steady yield is the published curve."""
    random = np.random.default_rng(seed)
    catchability = -SHRIMP_B * SHRIMP_GROWTH_RATE
    biomass = capacity = math.exp(SHRIMP_A) / 1000 / catchability
    sizes = {
        "boats": [150, 900, 1700, 1150, 1400],
        "dhows": [30, 170, 350, 200, 270],
        "ships": [12, 40, 50, 18, 15],
    }
    rows = []
    for year in range(1379, 1404):
        days, caught = int(random.integers(41, 48)), 0.0
        abundance = biomass * random.lognormal(0, 0.12)
        for fleet, power in SHRIMP_POWERS.items():
            vessels = round(np.interp(year, [1379, 1385, 1392, 1398, 1403], sizes[fleet]) * random.lognormal(0, 0.04))
            catch = round(catchability * power * vessels * days * abundance * random.lognormal(0, 0.04), 1)
            rows.append((year, fleet, vessels, days, catch))
            caught += catch
        biomass += SHRIMP_GROWTH_RATE * biomass * math.log(capacity / biomass) - caught
    return pd.DataFrame(rows, columns=["Year", "Fleet", "Vessels", "Days", "Catch (t)"])


def hamoun(seed=1, years=25, sigma=0.05):
    """The Fox form with last year's rainfall and this year's water level; storm days are lost to fishing."""
    random = np.random.default_rng(seed)
    rainfall = np.round(60 * random.lognormal(0, 0.4, years + 2))
    level = np.round(2 * random.lognormal(0, 0.15, years + 2), 2)
    boats = np.round(
        np.interp(np.linspace(0, 1, years), [0, 0.5, 0.8, 1], [200, 2100, 1100, 1400])
        * random.lognormal(0, 0.05, years)
    )
    fishers, days, storms = 2, random.integers(225, 246, years), random.integers(15, 60, years)
    effort = boats * fishers * (days - storms)
    at_usual = math.log(-HAMOUN_MSY * HAMOUN_EFFORT) + 1
    shift = HAMOUN_RAINFALL * np.log(rainfall[:-2] / 60) + HAMOUN_LEVEL * np.log(level[1:-1] / 2)
    catch = effort * np.exp(at_usual + HAMOUN_EFFORT * effort + shift) * random.lognormal(0, sigma, years)
    fishing = {"Catch (t)": catch.round(1), "Boats": boats, "Fishers": fishers, "Days": days, "Storm days": storms}
    table = pd.DataFrame({"Year": np.arange(1403 - years, 1405), "Rainfall (mm)": rainfall, "Water level (m)": level})
    table.loc[len(table) - 1, "Rainfall (mm)"] = np.nan  # the last row is a forecast of the water level alone
    return table.join(pd.DataFrame(fishing, index=range(1, years + 1)))[["Year", *fishing, *table.columns[1:]]]


def varying_stock(random, process_sd=(0.05, 0.15), one_way=False):
    """A Schaefer stock with process error and uniform parameters: its table, MSY, and B/BMSY after the last year.

    Fishing rises to 1.2-2 FMSY, and unless it is a one-way trip, eases to 0.4-1 FMSY over the last 40% of the years.
    """
    rate, capacity, years = random.uniform(0.15, 0.7), 1000, random.integers(25, 46)
    sigma, tau, peak = random.uniform(*process_sd), random.uniform(0.1, 0.25), random.uniform(1.2, 2)
    turns = ([0, 1], [0.1, peak]) if one_way else ([0, 0.45, 0.6, 0.75], [0.1, peak, peak, random.uniform(0.4, 1)])
    harvest_rates = np.interp(np.linspace(0, 1, years), *turns) * rate / 2 * random.lognormal(0, 0.1, years)
    biomass, rows = capacity * random.uniform(0.8, 1), []
    for year, harvest_rate in enumerate(harvest_rates):
        rows.append((1980 + year, harvest_rate * biomass, 0.01 * biomass * random.lognormal(0, tau)))
        biomass *= max(1 + rate * (1 - biomass / capacity) - harvest_rate, 0.05) * random.lognormal(
            -(sigma**2) / 2, sigma
        )
    return pd.DataFrame(rows, columns=["year", "catch", "cpue"]), rate * capacity / 4, biomass / (capacity / 2)


def example_files():
    titles = {
        "shrimp": "SIMULATED and no real record: Bushehr shrimp on the Fox curve of Hajiani and Khalilian (2005)",
        "hamoun": "SIMULATED and no real record: Lake Hamoun with the Fox effort term and MSY of Omrani and Esmaeili",
    }
    tables = {"shrimp": shrimp(), "hamoun": hamoun()}
    return {
        EXAMPLES / name / f"{name}-simulated.csv": f"{titles[name]}\n\n"
        + table.to_csv(index=False, float_format="%g", lineterminator="\n")
        for name, table in tables.items()
    }


if __name__ == "__main__":
    for path, text in example_files().items():
        path.write_text(text, encoding="utf-8", newline="")
