"""How the low replicates answer to fishing: the slopes that make the limit on risk a linear row."""

import numpy as np

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array
from planner.fishery.projection import asked_rate, step

_NUDGE = 1e-6
_MOST_PICKED = 200
_STEEPEST = 10.0


def slopes(paths: Path, effort: Array, margins: Array, limit: Array, free_years: int) -> Array:
    """(N + 1, S, free years) The fall in ln B[t,s] for each unit of P[u,s], among the replicates near the quantile.

    `effort` is the plan's (N, F), `margins` rank the replicates (N + 1, S, R), and `limit` is the quantile (S,).
    """
    years, stocks, count = margins.shape
    band = np.linspace(0.6, 1.4, int(np.clip(0.8 * limit.max() * count, 2, _MOST_PICKED)))
    ranks = np.minimum(limit[:, None] * count * band, count - 1).astype(int)
    picked = np.take_along_axis(np.ascontiguousarray(margins, np.float32).argsort(axis=2), ranks[None], axis=2)
    picked = picked * stocks + np.arange(stocks)[:, None]
    found, carried = np.zeros((years, stocks, free_years)), np.ones(picked.shape)
    for year in reversed(range(years - 1)):
        by_pressure, by_biomass = (each.take(picked[year + 1 :]) for each in _one_year(paths, effort[year], year))
        found[year + 1 :, :, min(year, free_years - 1)] -= (carried[year + 1 :] * by_pressure).mean(axis=2)
        carried[year + 1 :] *= by_biomass
    return found


def _one_year(paths: Path, effort: Array, year: int) -> tuple[Array, Array]:
    """(R, S) The change in next year's ln B for each unit of the planned pressure, and of this year's ln B."""
    replicates, fishery = paths.replicates, paths.fishery
    biomass, pressure, after = paths.biomass[:, year], paths.pressure[:, year], paths.biomass[:, year + 1]
    some = effort + _NUDGE * fishery.solo_effort
    realised = nominal_pressure(fishery, some * replicates.effort_noise[year], year)
    realised /= np.maximum(nominal_pressure(fishery, some, year), 1e-300)

    def change(biomass: Array, pressure: Array, if_empty: float) -> Array:
        _, nudged = step(replicates, year, biomass, asked_rate(replicates, pressure, biomass))
        return np.divide(nudged - after, _NUDGE * after, out=np.full_like(after, if_empty), where=after > 0)

    by_pressure = change(biomass, pressure + _NUDGE * realised, -1)
    return np.maximum(by_pressure, -_STEEPEST), np.clip(change(biomass * (1 + _NUDGE), pressure, 1), -1, 1)
