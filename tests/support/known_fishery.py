"""The made-up fishery of tests/cases/inputs (Schaefer, r 0.4, K 50,000, MSY 5,000), and ways to write it down."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from planner import InputError
from planner.assess.reading.files import Asked
from planner.assess.reading.stocks import read_stocks

INPUTS = Path(__file__).parents[1] / "cases" / "inputs"
CLEAN = pd.read_csv(INPUTS / "clean.csv")
YEARS, CATCH, CPUE = (CLEAN[name].to_numpy() for name in ("year", "catch", "cpue"))
WITH_EFFORT = CLEAN.assign(effort=(CATCH / CPUE).round(2)).drop(columns="cpue")


def records(*tables, **asked):
    """What is read for the only stock, without a fit."""
    (found,) = read_stocks(tables, Asked(**asked)).records.values()
    if isinstance(found, InputError):
        raise found
    return found


def offered_columns(error):
    """The --column options in a message, in order, as (role, header)."""
    return re.findall(r'--column "(\w+)=([^"]+)"', str(error))


def by_fleet(shares, table=WITH_EFFORT):
    """A row for each year and fleet. `shares` gives each fleet's part of the catch and the effort."""
    amounts = [column for column in ("catch", "effort") if column in table]
    return pd.concat(
        [table.assign(fleet=name, **{own: table[own] * share for own in amounts}) for name, share in shares.items()],
        ignore_index=True,
    )


def by_month(table=WITH_EFFORT, months=range(1, 13)):
    weights = np.array([2 + np.sin(month) for month in months])
    return by_fleet(dict(zip(months, weights / weights.sum(), strict=True)), table).rename(columns={"fleet": "month"})
