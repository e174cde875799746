"""What a fit of either kind tells of a stock, in the form that the results and the scenario take."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from planner.assess.arrays import Array
from reports.assessment.results import Check, Estimates


class Noise(NamedTuple):
    """The coefficients of variation of a scenario's `biomass_noise` and `estimate_noise`."""

    biomass: float
    estimate: float


@dataclass(frozen=True)
class Status:
    """A fit's central values."""

    biomass: Array  # (years + 1,): at the start of each year, and of the year after the data
    b_bmsy: Array  # (years + 1,)
    f_fmsy: Array  # (years,)
    msy: float


@dataclass(frozen=True)
class FittedStock:
    """The one stock that a scenario states."""

    estimates: Estimates
    growth_rate: float
    capacity: float
    biomass: Array  # (years + 1,)
    noise: Noise | None = None  # if the fit estimates it


@dataclass(frozen=True, kw_only=True)
class Account:
    stock: FittedStock
    may_advise: bool  # a scenario is written
    may_explore: bool  # or at least with --force
    warnings: list[str]
    history: pd.DataFrame
    indices: pd.DataFrame
    retrospective: pd.DataFrame
    draws: pd.DataFrame
    checklist: tuple[Check, ...] = ()
    densities: pd.DataFrame | None = None
    sensitivity: pd.DataFrame | None = None
