"""A stock's records: one value a year for each fleet's catch and effort, and for each index."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from planner.assess.arrays import Array


@dataclass(frozen=True)
class Measured:
    """A covariate, in any years."""

    name: str
    values: dict[int, float]
    of_habitat: bool


@dataclass(frozen=True)
class Records:
    source: str
    years: NDArray[np.int64]  # consecutive
    fleets: tuple[str, ...]  # the largest catch first
    catch: Array  # (fleets, years), with the discards
    discards: Array | None  # (fleets, years)
    effort: Array | None  # (fleets, years), NaN where unknown; storm days are taken off
    effort_with_storms: Array | None  # the same with storm days left in, where the table gives both
    indices: dict[str, Array]  # (years,), or all of them one year longer; NaN in the gaps
    errors: dict[str, Array]  # the cv of some indices, laid out like them
    catch_rates: tuple[str, ...]  # the indices that come from the fishery, not from a survey
    covariates: dict[str, Measured]  # by the header that the user gave
    storm_days: Measured | None
    mass_unit: str
    effort_unit: str
    effort_units: dict[str, str]  # by fleet, where the table gives each its own
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def total_catch(self) -> Array:
        return self.catch.sum(axis=0)

    @property
    def has_effort(self) -> NDArray[np.bool_]:
        """(fleets,)"""
        return np.zeros(len(self.fleets), dtype=bool) if self.effort is None else np.nansum(self.effort, axis=1) > 0

    @property
    def discard_shares(self) -> Array:
        """(fleets,): in the last year in which each caught anything."""
        if self.discards is None:
            return np.zeros(len(self.fleets))
        last = np.arange(len(self.fleets)), len(self.years) - 1 - (self.catch[:, ::-1] > 0).argmax(axis=1)
        return (self.discards[last] / np.where(self.catch[last] > 0, self.catch[last], 1)).clip(0, 1)
