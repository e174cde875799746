"""Each replicate's life history and gear, drawn from the stated ranges."""

from dataclasses import dataclass

import numpy as np

from planner.fishery.model import Array
from planner.fishery.streams import Stream
from scenarios.evaluation import Selectivity, Stock


@dataclass(frozen=True)
class Gear:
    """Selectivity by length: two half-Gaussians that meet at the length of full selection."""

    first: Array
    full: Array
    linf: Array
    at_linf: Array

    def __call__(self, length: Array) -> Array:
        rising = np.log(0.05) / np.maximum(self.full - self.first, 1e-6 * self.full) ** 2
        # Where full selection lies beyond Linf there is no right-hand limb to describe.
        falling = np.log(np.maximum(self.at_linf, 1e-300)) * (self.linf > self.full)
        falling /= np.maximum(self.linf - self.full, 1e-6 * self.full) ** 2
        beyond = length - self.full
        exponent = np.where(beyond <= 0, rising, falling)
        exponent *= beyond
        exponent *= beyond
        return np.exp(np.maximum(exponent, -200.0, out=exponent), out=exponent)


@dataclass(frozen=True)
class Biology:
    natural_mortality: Array  # (years, replicates), as are the next five
    linf: Array
    k: Array
    l50: Array
    l95: Array
    maturity_age: Array
    t0: Array  # (replicates,), as are the next three
    length_cv: Array
    weight_a: Array
    weight_b: Array
    gear: Gear
    length: Array  # (years, ages, replicates), as are the rest
    weight: Array
    spawning_weight: Array
    selectivity: Array

    @property
    def ages(self) -> Array:
        """(ages, 1): 1, 2, ... max_age."""
        return np.arange(1.0, self.weight.shape[1] + 1)[:, None]


def draw_biology(stock: Stock, selectivity: Selectivity, years: int, stream: Stream) -> Biology:
    mean = {name: stream.between(name, getattr(stock, name)) for name in ("natural_mortality", "linf", "k")}
    mortality, linf, k = (value * _yearly(stock, name, years, stream) for name, value in mean.items())
    t0, length_cv, a, b = (stream.between(n, getattr(stock, n)) for n in ("t0", "length_cv", "weight_a", "weight_b"))

    mean_l50 = _at_most(0.95 * mean["linf"], "maturity_length", stock.maturity_length, stream)
    width = _at_most(0.99 * mean["linf"] - mean_l50, "maturity_width", stock.maturity_width, stream)
    l50 = mean_l50 * linf / mean["linf"]
    a50 = np.clip(age_at(l50, linf, k, t0), 1, stock.max_age - 1)
    a95 = np.minimum(age_at(l50 + width, linf, k, t0), stock.max_age)
    a95 = np.maximum(np.where(a95 < 1, 1.5, a95), a50 + 1e-3)

    ages = np.arange(1.0, stock.max_age + 1)[:, None]
    length = linf[:, None] * -np.expm1(-k[:, None] * (ages - t0))
    weight = a * np.exp(b * np.log(length))
    with np.errstate(over="ignore"):
        spawning_weight = weight / (1 + np.exp((a50[:, None] - ages) * (np.log(19) / (a95 - a50))[:, None]))
    gear = _draw_gear(selectivity, mean_l50, mean["linf"], stream)
    return Biology(
        mortality, linf, k, l50, l50 + width, a50, t0, length_cv, a, b, gear,
        length, weight, spawning_weight, gear(length),
    )  # fmt: skip


def age_at(length: Array, linf: Array, k: Array, t0: Array) -> Array:
    """The von Bertalanffy curve inverted. A length that is never reached gets a very great age."""
    return t0 - np.log(np.maximum(1 - length / linf, 1e-300)) / k


def _yearly(stock: Stock, name: str, years: int, stream: Stream) -> Array:
    """Yearly multipliers with a trend, scaled to a mean of one over history and projection together."""
    sd = stream.between(f"{name} sd", getattr(stock.yearly_sd, name))
    trend = stream.between(f"{name} trend", getattr(stock.trend, name))
    series = stream.multiplier(f"{name} by year", sd, years) * (1 + trend) ** np.arange(years)[:, None]
    return series / series.mean(axis=0)


def _at_most(ceiling: Array, name: str, limits: tuple[float, float], stream: Stream) -> Array:
    """Uniform on the part of the range under the ceiling, or the ceiling itself where no part is."""
    low, high = np.minimum(limits[0], ceiling), np.minimum(limits[1], ceiling)
    return low + (high - low) * stream.uniform(name)


def _draw_gear(selectivity: Selectivity, l50: Array, linf: Array, stream: Stream) -> Gear:
    unit = l50 if selectivity.relative else 1.0
    full = stream.between("full_length", selectivity.full_length)
    first = _at_most(0.99 * full, "first_length", selectivity.first_length, stream)
    return Gear(first * unit, full * unit, linf, stream.between("at_linf", selectivity.at_linf))
