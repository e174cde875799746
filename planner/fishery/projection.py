"""The exact dynamics. Every number that is reported comes from here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.model import Array, Fishery, Replicates

#: Given a year's index and each stock's biomass (..., S), each fleet's planned effort, (F,) or (..., F).
Control = Callable[[int, Array], Array]


def growth(replicates: Replicates, year: int, biomass: Array) -> Array:
    """G(B), before noise."""
    parameters = replicates.growth_rate(year), replicates.carrying_capacity(year)
    return replicates.fishery.each_curve(lambda curve, *own: curve.growth(*own), biomass, *parameters)


def step(replicates: Replicates, year: int, biomass: Array, rate: Array) -> tuple[Array, Array]:
    """The catch C = H B, but no more than is there; and next year's biomass (B + G x noise - C) x noise."""
    available = np.maximum(biomass + growth(replicates, year, biomass) * replicates.growth_noise[year], 0)
    catch = np.minimum(np.minimum(rate, 1) * biomass, available)
    return catch, (available - catch) * replicates.biomass_noise[year]


def asked_rate(replicates: Replicates, pressure: Array, biomass: Array) -> Array:
    """H, for a nominal pressure and each replicate's own catchability."""
    return replicates.fishery.catch_curve.rate(pressure * replicates.catchability_factor, biomass)


def project(replicates: Replicates, control: Control, years: int | None = None, *, biomass_only: bool = False) -> Path:
    """A path with its `biomass_only` is all that a risk needs, and takes half the time."""

    def fish(year: int, biomass: Array) -> tuple[Array, Array, Array]:
        effort = control(year, biomass) * replicates.effort_noise[year]
        pressure = nominal_pressure(replicates.fishery, effort, year)
        return effort, pressure, asked_rate(replicates, pressure, biomass)

    return _unfold(replicates, fish, years, biomass_only)


@dataclass(frozen=True, eq=False)
class Season:
    """The state of the stocks as a year opens. Each array is (..., S)."""

    year: int
    biomass: Array
    estimate: Array
    """Of the biomass."""
    efficiency: Array | float = 1.0
    """True catchability over the scenario's."""


#: Each fleet's planned effort, (F,) or (..., F).
Manager = Callable[[Season], Array]


def managed(replicates: Replicates, manager: Manager, years: int | None = None) -> Path:
    """The first estimate is the scenario's biomass. Later ones are catch rates over the scenario's catchability.

    So a manager never learns the stock's true scale, which in a fit is tied to its growth rate.
    """
    stated, efficiency = (
        np.broadcast_to(replicates.fishery.biomass, replicates.biomass.shape),
        replicates.catchability_factor,
    )

    def control(year: int, biomass: Array) -> Array:
        estimate = biomass * efficiency * replicates.estimate_noise[year] if year else stated
        return manager(Season(year, biomass, estimate, efficiency))

    return project(replicates, control, years)


def constant_catch(
    replicates: Replicates, catch: Array, years: int | None = None, *, biomass_only: bool = False
) -> Path:
    """Each stock by itself yields that catch (S,) every year, give or take the noise in effort, while it can.

    The path has no fleets.
    """
    fishery = replicates.fishery
    stake = todays_mix(fishery)[:, None] * fishery.catchability
    total = stake.sum(axis=0)
    shares = np.divide(stake, total, out=np.full(stake.shape, 1 / len(stake)), where=total > 0)

    def fish(year: int, biomass: Array) -> tuple[Array, Array, Array]:
        wanted = catch * (replicates.effort_noise[year] @ shares)
        return biomass[..., :0], biomass[..., :0], wanted / np.maximum(np.maximum(biomass, wanted), 1e-300)

    return _unfold(replicates, fish, years, biomass_only)


def _unfold(
    replicates: Replicates, fish: Callable[[int, Array], tuple[Array, ...]], years: int | None, biomass_only: bool
) -> Path:
    biomass, steps = [replicates.biomass], []
    for year in range(years or replicates.fishery.years):
        effort, pressure, rate = fish(year, biomass[-1])
        catch, after = step(replicates, year, biomass[-1], rate)
        biomass.append(after)
        steps.append((np.empty(0),) * 4 if biomass_only else (effort, pressure, rate, catch))
    return Path(replicates, *(np.moveaxis(np.array(own), 0, -2) for own in (*zip(*steps, strict=True), biomass)))


def replay(fishery: Fishery, effort: Array, years: int | None = None) -> Path:
    """The expected path under efforts (F,) or (n, F). The last is held to the end."""
    efforts = np.atleast_2d(effort)
    return project(fishery.expected, lambda year, _: efforts[min(year, len(efforts) - 1)], years)


def closure(fishery: Fishery) -> Path:
    """The path with no fishing."""
    return replay(fishery, np.zeros(len(fishery.fleets)))


def todays_mix(fishery: Fishery) -> Array:
    return fishery.effort if fishery.effort.any() else fishery.reference_effort


def cut_to_rates(fishery: Fishery, year: int, biomass: Array, effort: Array, most: Array) -> Array:
    """Each fleet's effort (F,), cut by as much as the most overfished of its stocks needs to be at its `most` (S,)."""
    pressure, room = nominal_pressure(fishery, effort, year), fishery.catch_curve.pressure_for(most, biomass)
    allowed = np.divide(room, pressure, out=np.ones_like(pressure), where=pressure > room)
    return effort * np.where(fishery.catchability > 0, allowed, 1).min(axis=1)
