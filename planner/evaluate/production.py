"""One stock of a scenario as an operating model. Its fleets rise and fall together, in today's proportions."""

from dataclasses import dataclass, fields

import numpy as np

from planner.evaluate.ages.model import MOST_OF_STOCK
from planner.evaluate.ages.reference import REFERENCE_YEARS
from planner.evaluate.observations import Errors, LifeHistory, Truth
from planner.evaluate.operating_model import Record
from planner.evaluate.search import Columns, best_on_grid, peak
from planner.fishery.equations import nominal_pressure
from planner.fishery.model import Array, Fishery, Replicates
from planner.fishery.projection import asked_rate, step
from planner.fishery.streams import Stream
from planner.fishery.uncertainty import Draws, draw_replicates
from scenarios import evaluation
from scenarios.uncertainty import Uncertainty

RATE_LIMITS = (1e-4, 1.0)


@dataclass(frozen=True)
class FittedStock:
    fishery: Fishery
    """With this stock alone, and the fleets that catch it."""
    effort: Array  # (fleets,): what effort advice is a multiple of
    uncertainty: Uncertainty
    draws: Draws
    past_catch: Array  # (historical years,), as is the next
    past_biomass: Array
    mass_unit: str
    warnings: tuple[str, ...]


class ProductionModel:
    past_mean_length: Array | None = None

    def __init__(self, stock: FittedStock, assumed: evaluation.LifeHistory | None, stream: Stream) -> None:
        replicates = self._replicates = draw_replicates(stock.fishery, stock.uncertainty, stock.draws, stream)
        self._effort, self._assumed = stock.effort, _draw_life_history(assumed, stream) if assumed else None
        self.start, self.counts = replicates.biomass[:, 0], dict[str, int]()
        self.fmsy = replicates.fmsy(stock.fishery.years)[..., 0].T
        self._bmsy = replicates.bmsy(stock.fishery.years)[..., 0].T
        self.past = _past(stock, replicates)
        self.reference_yield = _reference_yield(replicates)

    def f_for_effort(self, year: int, state: Array, effort: Array) -> Array:
        replicates = self._replicates
        pressure = nominal_pressure(replicates.fishery, self._effort * replicates.effort_noise[year], year)
        return np.minimum(asked_rate(replicates, effort[:, None] * pressure, state[:, None])[:, 0], 1)

    def effort_for_f(self, year: int, state: Array, f: Array) -> Array:
        fishery = self._replicates.fishery
        today = nominal_pressure(fishery, self._effort, year) * self._replicates.catchability_factor
        return (fishery.catch_curve.pressure_for(f[:, None], state[:, None]) / today)[:, 0]

    def f_for_catch(self, year: int, state: Array, catch: Array) -> Array:
        return np.divide(catch, state, out=MOST_OF_STOCK * (catch > 0), where=catch < state)

    def advance(self, year: int, state: Array, f: Array, *, capped: bool) -> tuple[Array, Record]:
        catch, after = step(self._replicates, year, state[:, None], f[:, None])
        size = state / self._bmsy[year]
        return after[:, 0], Record(catch[:, 0], state, size, np.minimum(f, 1) / self.fmsy[year])

    def biomass(self, year: int, state: Array) -> Array:
        return state

    def reference_points(self) -> dict[str, Array]:
        """The scenario's, as in a plan."""
        return dict(self._replicates.fishery.reference_points)

    def mean_length(self, year: int, state: Array) -> Array:
        raise TypeError("a production model has no lengths")

    def index_target(self, exponent: Array) -> Array:
        """The index at BMSY."""
        return self._bmsy[0] ** exponent

    def life_history(self, year: int, errors: Errors) -> LifeHistory | None:
        return self._assumed and errors.misjudge(self._assumed)

    def truth(self, year: int, state: Array) -> Truth:
        """FMSY here is a harvest rate, and procedures expect an instantaneous one."""
        return Truth(state, -np.log1p(-np.minimum(self.fmsy[year], 1 - 1e-12)))


def _past(stock: FittedStock, replicates: Replicates) -> Record:
    """The fitted biomass, bent to each replicate: from its own K in the first year to its own biomass today."""
    along = np.linspace(0, 1, len(stock.past_biomass), endpoint=False)[:, None]
    today = replicates.biomass[:, 0] / stock.fishery.biomass[0]
    biomass = stock.past_biomass[:, None] * replicates.capacity_factor[:, 0] ** (1 - along) * today**along
    catch = np.broadcast_to(stock.past_catch[:, None], biomass.shape)
    return Record(catch, biomass, biomass / replicates.bmsy(1)[:, 0, 0], catch / biomass / replicates.fmsy(1)[:, 0, 0])


def _reference_yield(replicates: Replicates) -> Array:
    """The largest mean catch over the last five years that any constant harvest rate gives."""
    years, count = replicates.fishery.years, len(replicates.biomass)

    def late_catch(rate: Array, columns: Columns) -> Array:
        rates = np.zeros((count, 1))  # a year is so cheap that it does not pay to leave out the finished
        rates[columns, 0] = rate
        biomass, catches = replicates.biomass, []
        for year in range(years):
            catch, biomass = step(replicates, year, biomass, rates)
            catches.append(catch[columns, 0])
        return np.mean(catches[-REFERENCE_YEARS:], axis=0)

    start = best_on_grid(late_catch, np.geomspace(0.002, 0.9, 8), count)
    best = late_catch(peak(late_catch, start, RATE_LIMITS, 1e-3), slice(None))
    # A stock that noise wipes out even unfished yields nothing, and none of nothing must not be 0/0.
    return np.maximum(best, 1e-12 * replicates.fishery.msy[0, 0])


def _draw_life_history(assumed: evaluation.LifeHistory, stream: Stream) -> LifeHistory:
    ranges = {field.name: getattr(assumed, field.name) for field in fields(LifeHistory)}
    ranges["max_age"] = (assumed.max_age, assumed.max_age)
    return LifeHistory(**{name: stream.between(f"assumed {name}", limits) for name, limits in ranges.items()})
