"""Possible futures of a fishery: each replicate's own parameters and yearly noise.

A replicate is the same in any chunk and over any number of years. With no uncertainty, every factor is exactly one.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.fishery.model import Array, Fishery, Replicates
from planner.fishery.streams import Stream, log_sd
from scenarios.schema import MOST_START
from scenarios.uncertainty import DRAW_COLUMNS, Noise, ParameterCvs, Uncertainty

#: By stock, a table (or a mapping of arrays) with DRAW_COLUMNS, a row for each draw.
Draws = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Unknowns:
    """All that a scenario says of its uncertainty."""

    settings: Uncertainty
    draws: Draws
    shared: dict[Any, dict[str, Array]] | None = None
    """By chunk, the noise drawn so far, for tasks that differ in their first biomass alone."""


def draw_replicates(
    fishery: Fishery, uncertainty: Uncertainty, draws: Draws, stream: Stream, noise: dict[str, Array] | None = None
) -> Replicates:
    """The stream's replicates. A stream of another name gives fresh ones. What `noise` lacks is drawn and put there."""
    drawn = {} if noise is None else noise
    stocks, fleets = len(fishery.stocks), len(fishery.fleets)
    parameters = _from_cvs(fishery, uncertainty.cv, stream)
    for index, stock in enumerate(fishery.stocks):
        if stock in draws:
            table = _as_factors(fishery, index, draws[stock])
            parameters[:, :, index] = table[:, (stream.uniform(f"draw {index}") * table.shape[1]).astype(int)]
    growth_rate, capacity, biomass, catchability = parameters

    def yearly(name: str, width: int) -> Array:
        if name not in drawn:
            drawn[name] = _yearly(getattr(uncertainty, name), name, fishery.years, width, stream)
        return drawn[name]

    return Replicates(
        fishery,
        growth_rate_factor=growth_rate,
        capacity_factor=capacity,
        catchability_factor=catchability,
        biomass=biomass * fishery.biomass,
        growth_noise=yearly("growth_noise", stocks),
        biomass_noise=yearly("biomass_noise", stocks),
        price_noise=yearly("price_noise", stocks),
        estimate_noise=yearly("estimate_noise", stocks),
        effort_noise=yearly("effort_noise", fleets),
    )


def stale_draws(fishery: Fishery, draws: Draws) -> Iterator[tuple[str, str]]:
    """Each parameter, with its stock, that seems to have been edited since its draws were made."""
    for index, stock in enumerate(fishery.stocks):
        if stock in draws:
            low, high = np.percentile(_as_factors(fishery, index, draws[stock])[:3], [2.5, 97.5], axis=1)
            for edited in np.flatnonzero((low > 1.01) | (high < 0.99)):
                yield DRAW_COLUMNS[edited], stock


def _as_factors(fishery: Fishery, index: int, table: Any) -> Array:
    """(4, draws) A stock's draws over its values in the first year, so that later changes in r and K carry over."""
    stated = [fishery.growth_rate[0, index], fishery.carrying_capacity[0, index], fishery.biomass[index], 1.0]
    return np.array([np.asarray(table[name], float) / value for name, value in zip(DRAW_COLUMNS, stated, strict=True)])


def _from_cvs(fishery: Fishery, cv: ParameterCvs, stream: Stream) -> Array:
    """(4, R, S) Factors in the order of DRAW_COLUMNS, cut off where a scenario with such values would be refused."""
    r, k, b, q = (
        stream.multiplier(name, log_sd(getattr(cv, name)), len(fishery.stocks)).T
        for name in ("growth_rate", "carrying_capacity", "biomass", "catchability")
    )
    r = np.minimum(r, np.maximum(1 / fishery.fmsy.max(axis=0), 1))
    b = np.minimum(b, k * np.maximum(MOST_START * fishery.carrying_capacity[0] / fishery.biomass, 1))
    return np.array([r, k, b, q])


def _yearly(noise: Noise, name: str, years: int, width: int, stream: Stream) -> Array:
    """(N, R, width), independent between stocks or fleets."""
    if not noise.cv:
        return np.broadcast_to(1.0, (years, len(stream), width))
    return stream.yearly(name, years, width, log_sd(noise.cv), noise.autocorrelation)
