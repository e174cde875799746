"""The age-structured stock as an operating model."""

import math

import numpy as np

from planner.evaluate.ages.biology import draw_biology
from planner.evaluate.ages.dynamics import total
from planner.evaluate.ages.history import draw_history
from planner.evaluate.ages.mean_length import LengthSampler
from planner.evaluate.ages.reference import FMSY_LIMITS, SteadyStates, msy_by_year, reference_yield
from planner.evaluate.observations import Errors, LifeHistory, Truth
from planner.evaluate.operating_model import Record
from planner.fishery.model import Array
from planner.fishery.streams import Stream
from scenarios import schema
from scenarios.evaluation import Fleet, Observation, Stock

MOST_OF_STOCK = 0.99
TARGET_YEARS = 5


class AgeModel:
    """Draws its replicates and fishes them through their history. Lengths are sampled only if `sampling` is given."""

    def __init__(self, stock: Stock, fleet: Fleet, years: int, stream: Stream, sampling: Observation | None) -> None:
        n = self._now = fleet.history_years
        biology = self._biology = draw_biology(stock, fleet.selectivity, n + years, stream)
        history = draw_history(stock, fleet, biology, stream)
        population = self._population = history.population
        msy = self._msy = msy_by_year(population, history.unfished_recruits)
        self._unfished_recruits = history.unfished_recruits
        self._usual_fmsy = self._around_now(msy.f)
        self._bmsy_share = self._around_now(msy.biomass) / history.unfished_biomass

        self.start, self.fmsy = history.numbers[n], msy.f[n:]
        trend = stream.between("catchability_trend", fleet.catchability_trend)
        noise = stream.multiplier("catchability", stream.between("catchability_sd", fleet.catchability_sd), years)
        self.f_of_unit_effort = history.f[-1] * (1 + trend) ** np.arange(1, years + 1)[:, None] * noise
        ahead = population.part(slice(n - 1, n - 1 + years))
        self.reference_yield = reference_yield(ahead, history.numbers[n - 1], self._usual_fmsy)

        numbers = history.numbers[:n]
        self.past = Record(
            catch=np.array([population.catch(t, numbers[t], population.fishing(t, history.f[t])) for t in range(n)]),
            biomass=total(numbers, biology.weight[:n]),
            b_bmsy=total(numbers, biology.spawning_weight[:n]) / msy.spawners[:n],
            f_fmsy=np.array([population.felt(t, numbers[t], history.f[t]) for t in range(n)]) / msy.f[:n],
        )
        self.past_mean_length: Array | None = None
        if sampling is not None:
            size = np.ceil(stream.between("length_sample", sampling.length_sample))
            bin_width = math.ceil(0.03 * math.ceil(stock.linf[1] * (1 + 2 * stock.length_cv[1])))
            self._sampler = LengthSampler(biology, size, stream.normal("mean length", n + years), bin_width)
            self.past_mean_length = np.array([self._sampler(t, numbers[t]) for t in range(n)])
        self.counts = {
            "redrawn": int(history.redrawn.sum()),
            "missed_depletion": int(history.missed.sum()),
            "fmsy_above_cap": int((self._usual_fmsy > population.max_f).sum()),
            "fmsy_at_limit": int((self._usual_fmsy > 0.99 * FMSY_LIMITS[1]).sum()),
        }

    def f_for_effort(self, year: int, state: Array, effort: Array) -> Array:
        return self._population.felt(self._now + year, state, effort * self.f_of_unit_effort[year])

    def effort_for_f(self, year: int, state: Array, f: Array) -> Array:
        return f / self.f_of_unit_effort[year]

    def f_for_catch(self, year: int, state: Array, catch: Array) -> Array:
        available = self._available(self._now + year, state)
        intended = np.where(catch > available, MOST_OF_STOCK * available, catch)
        return self._population.mortality_for(self._now + year, state, intended)

    def advance(self, year: int, state: Array, f: Array, *, capped: bool) -> tuple[Array, Record]:
        t, population = self._now + year, self._population
        fishing = population.fishing(t, f) if capped else f * population.selectivity[t]
        record = Record(
            catch=population.catch(t, state, fishing),
            biomass=total(state, population.weight[t]),
            b_bmsy=population.spawners(t, state) / self._msy.spawners[t],
            f_fmsy=(population.felt(t, state, f) if capped else f) / self._msy.f[t],
        )
        return population.next_numbers(t, state, fishing), record

    def biomass(self, year: int, state: Array) -> Array:
        return total(state, self._population.weight[self._now + year])

    def reference_points(self) -> dict[str, Array]:
        """Of total biomass, as management begins. FMSY is the share of it that MSY takes."""
        last, bmsy = self._now - 1, self._around_now(self._msy.biomass)
        catch = SteadyStates(self._population, slice(last, last + 1)).catch(self._msy.f[last], slice(None))
        rate = catch * self._unfished_recruits / self._msy.biomass[last]
        msy, mcy_factor = rate * bmsy, schema.Stock.model_fields["mcy_factor"].default
        points = {"K": bmsy / self._bmsy_share, "BMSY": bmsy, "MSY": msy, "MCY": mcy_factor * msy, "FMSY": rate}
        return {name: own[None] for name, own in points.items()}

    def mean_length(self, year: int, state: Array) -> Array:
        return self._sampler(self._now + year, state)

    def index_target(self, exponent: Array) -> Array:
        """The early index times BMSY/B0. This ignores the exponent, as the published procedures expect."""
        return (self.past.biomass[:TARGET_YEARS] ** exponent).mean(axis=0) * self._bmsy_share

    def life_history(self, year: int, errors: Errors) -> LifeHistory:
        t, b = self._now + year - 1, self._biology
        oldest = np.full_like(b.t0, len(b.ages))
        true = LifeHistory(b.natural_mortality[t], b.linf[t], b.k[t], b.t0, b.l50[t], b.weight_a, b.weight_b, oldest)
        return errors.misjudge(true, b.l95[t])

    def truth(self, year: int, state: Array) -> Truth:
        return Truth(self._available(self._now + year, state), self.fmsy[year] if year else self._usual_fmsy)

    def _available(self, t: int, numbers: Array) -> Array:
        b = self._biology
        return total(numbers * b.weight[t], b.selectivity[t]) * np.exp(-b.natural_mortality[t] / 2)

    def _around_now(self, by_year: Array) -> Array:
        """The mean over as many years as a fish takes to mature, centred on the last year of history."""
        span = np.ceil(self._biology.maturity_age[self._now - 1])
        since = np.arange(len(by_year))[:, None] - (self._now - 1 - span // 2)
        inside = (since >= 0) & (since < span)
        return (by_year * inside).sum(axis=0) / inside.sum(axis=0)
