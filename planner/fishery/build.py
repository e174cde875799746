"""From a scenario's settings to arrays."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from planner.fishery.catch_curve import CatchCurve, mean_survival
from planner.fishery.equations import one_year
from planner.fishery.growth import curve
from planner.fishery.model import Array, Fishery
from scenarios.quantities import Quantity, split
from scenarios.schema import Fleet, Scenario
from scenarios.settings import Setting, steps


def schedule(
    setting: Setting,
    names: Sequence[str],
    start_year: int,
    years: int,
    units: Mapping[str, Array] | None = None,
    default: Quantity | None = None,
) -> Array:
    """A setting for each year and name, NaN where it has no value. Each unit is (years, names) or (names,)."""
    values = np.full((years, len(names)), np.nan)
    sizes = {unit: np.broadcast_to(size, values.shape) for unit, size in (units or {}).items()}
    for index, name in enumerate(names if setting is not None else ()):
        for year, quantity in steps(setting, name, default):
            amount, unit = (np.nan, "") if quantity is None else split(quantity)
            first = max(year - start_year, 0)
            values[first:, index] = amount * sizes[unit][first:, index] if unit else amount
    return values


def build_fishery(scenario: Scenario, years: int) -> Fishery:
    """The scenario's fishery over so many years from its start."""
    stocks, fleets, start = scenario.stocks.values(), scenario.fleets.values(), scenario.start_year

    def constant(entries: Iterable[object], key: str) -> Array:
        return np.array([getattr(entry, key) for entry in entries], float)

    def yearly(entries: Iterable[object], key: str) -> Array:
        return np.hstack([schedule(getattr(entry, key), [""], start, years) for entry in entries])

    def by_pair(key: str, span: int = 1) -> Array:
        caught = (list(compress(scenario.stocks, row)) for row in catchability)
        return np.hstack([schedule(getattr(f, key), own, start, span) for f, own in zip(fleets, caught, strict=True)])

    curves = tuple(curve(stock.model, stock.shape) for stock in stocks)
    biomass = np.array([stock.first_biomass(start, own) for stock, own in zip(stocks, curves, strict=True)])
    is_exponential = np.array([stock.catch_curve == "exponential" for stock in stocks])
    catchability = _catchability(scenario, biomass, is_exponential)
    own_price = by_pair("price", years)
    impacts = tuple(dict.fromkeys(name for fleet in fleets for name in fleet.impacts or ()))
    fishery = Fishery(
        stocks=tuple(scenario.stocks),
        fleets=tuple(scenario.fleets),
        impact_names=impacts,
        start_year=start,
        curves=curves,
        catch_curve=CatchCurve(is_exponential, constant(stocks, "stock_elasticity"), biomass),
        biomass=biomass,
        usual_landings=biomass,  # until they are known, below
        catchability=catchability,
        price=np.where(np.isnan(own_price), yearly(stocks, "price")[:, catchability.nonzero()[1]], own_price),
        discards=np.nan_to_num(by_pair("discards")[0]),
        quota_share=by_pair("quota_share")[0],
        stated_jobs=constant(fleets, "jobs"),
        fishing_power=(1 + constant(fleets, "creep")) ** np.minimum(np.arange(years), scenario.years)[:, None],
        yearly={key: yearly(fleets, key) for key in Fleet.keys_by_year()},
        impacts=np.array([[(fleet.impacts or {}).get(name, 0) for name in impacts] for fleet in fleets], float),
        **{key: yearly(stocks, key) for key in ("growth_rate", "carrying_capacity")},
        **{key: constant(stocks, key) for key in ("processing_jobs", "mcy_factor", "last_catch", "price_flexibility")},
        **{key: constant(fleets, key) for key in ("effort", "crew_share", "cost_exponent", "effort_per_vessel")},
    )
    landings = one_year(fishery, fishery.effort, biomass).landings.by_stock[0]
    return replace(fishery, usual_landings=np.where(landings > 0, landings, fishery.msy[0]))


def _catchability(scenario: Scenario, biomass: Array, is_exponential: NDArray[np.bool_]) -> Array:
    """(F, S) As stated; or, given a catch, whatever makes the fleets take their catches together in the first year."""
    fleets = scenario.fleets.values()
    effort = np.array([[fleet.effort] for fleet in fleets])
    stated, catch = (
        np.array([[(getattr(fleet, key) or {}).get(name, 0) for name in scenario.stocks] for fleet in fleets], float)
        for key in ("catchability", "catch")
    )

    def survival(others: float, share: float) -> float:
        """Over the year, when some fleets exert the pressure `others` and the rest catch this share of the stock."""
        from scipy.optimize import brentq

        return brentq(lambda left: mean_survival(others + share / left) - left, 1e-12, 1, xtol=1e-300, rtol=1e-15)

    met = biomass.copy()
    for stock in np.flatnonzero(is_exponential & catch.any(axis=0)):
        met[stock] *= survival(effort[:, 0] @ stated[:, stock], catch[:, stock].sum() / biomass[stock])
    return stated + np.divide(catch, effort * met, out=np.zeros_like(catch), where=catch > 0)
