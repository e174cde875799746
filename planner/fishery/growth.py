"""The growth curves. Each is written once, and serves projection, fitting, simulation and the Pyomo model."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


class Curve(ABC):
    """Surplus production G(B) = r K g(B/K). Arguments may be numbers or arrays that broadcast."""

    @abstractmethod
    def production(self, depletion: Any, log: Callable[[Any], Any] = np.log) -> Any:
        """g(b), for b = B/K above zero. With Pyomo's `log`, b may be a Pyomo expression."""

    @abstractmethod
    def slope(self, depletion: Any) -> Any:
        """g'(b)."""

    @abstractmethod
    def steady_depletion(self, pressure: Any) -> Any:
        """The B/K at which a lasting harvest rate of `pressure` x r leaves the stock; 0 if it cannot last."""

    @property
    @abstractmethod
    def msy_depletion(self) -> float:
        """BMSY/K."""

    @property
    @abstractmethod
    def crash_pressure(self) -> float:
        """The harvest rate that empties the stock in the end, as a multiple of r."""

    def growth(self, biomass: Any, growth_rate: Any, capacity: Any) -> Any:
        """G(B), which is zero for an empty stock."""
        return growth_rate * capacity * self.production(np.maximum(biomass / capacity, 1e-300)) * (biomass > 0)

    def bmsy(self, capacity: Any) -> Any:
        return self.msy_depletion * capacity

    def msy(self, growth_rate: Any, capacity: Any) -> Any:
        return growth_rate * capacity * float(self.production(self.msy_depletion))

    def fmsy(self, growth_rate: Any) -> Any:
        return self.msy(growth_rate, 1.0) / self.msy_depletion


@dataclass(frozen=True)
class PellaTomlinson(Curve):
    """G = (r/p) B (1 - (B/K)^p). With shape p = 1 it is Schaefer's r B (1 - B/K)."""

    shape: float = 1.0

    def production(self, depletion: Any, log: Callable[[Any], Any] = np.log) -> Any:
        surplus = depletion - depletion ** (1 + self.shape)
        return surplus if self.shape == 1 else surplus / self.shape

    def growth(self, biomass: Any, growth_rate: Any, capacity: Any) -> Any:
        """With no logarithm, an empty stock needs no guard, which is a third of the work."""
        return growth_rate * capacity * self.production(np.maximum(biomass / capacity, 0))

    def slope(self, depletion: Any) -> Any:
        return (1 - (1 + self.shape) * depletion**self.shape) / self.shape

    def steady_depletion(self, pressure: Any) -> Any:
        return np.maximum(1 - self.shape * pressure, 0) ** (1 / self.shape)

    @property
    def msy_depletion(self) -> float:
        return (1 + self.shape) ** (-1 / self.shape)

    @property
    def crash_pressure(self) -> float:
        return 1 / self.shape


@dataclass(frozen=True)
class Fox(Curve):
    """G = r B ln(K/B)."""

    def production(self, depletion: Any, log: Callable[[Any], Any] = np.log) -> Any:
        return -depletion * log(depletion)

    def slope(self, depletion: Any) -> Any:
        return -np.log(depletion) - 1

    def steady_depletion(self, pressure: Any) -> Any:
        return np.exp(-pressure)

    @property
    def msy_depletion(self) -> float:
        return 1 / math.e

    @property
    def crash_pressure(self) -> float:
        return math.inf


def curve(model: str, shape: float | None = None) -> Curve:
    """The curve that a scenario calls `model`."""
    return {"schaefer": PellaTomlinson(), "fox": Fox(), "pella-tomlinson": PellaTomlinson(shape or 1.0)}[model]
