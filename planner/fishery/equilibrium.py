"""Where the stocks settle under a lasting pressure."""

from typing import Any

import numpy as np

from planner.fishery.equations import Path, nominal_pressure, one_year
from planner.fishery.model import Array, Fishery

# Fox's stock never empties, but nothing is left to catch at 30 times its MSY rate.
_HARDEST = 30
_NODES = 600


def lasting_pressure(fishery: Fishery, biomass: Array, year: int) -> Array:
    """The nominal pressure that catches just what the stocks grow at this biomass (..., S), in that year."""
    depletion = np.maximum(biomass / fishery.carrying_capacity[year], 1e-300)
    rate = fishery.growth_rate[year] * fishery.each_curve(lambda curve, b: curve.production(b) / b, depletion)
    return fishery.catch_curve.pressure_for(rate, biomass)


class Equilibrium:
    """With one year's parameters.

    Where catch rates hold up as a stock falls, the same pressure has two steady stocks. The larger is the stable one,
    and past the pressure at which they meet, the stock collapses.
    """

    def __init__(self, fishery: Fishery, year: int = 0) -> None:
        self.fishery, self.year = fishery, year
        crash = fishery.growth_rate[year] * [min(curve.crash_pressure, _HARDEST) for curve in fishery.curves]
        self.most_pressure = fishery.catch_curve.pressure_for(crash, fishery.biomass)
        """(S,) That can last."""
        self._stable: dict[int, Any] = {}
        if len(schooling := np.flatnonzero(fishery.catch_curve.elasticity < 1)):
            from scipy.interpolate import CubicSpline  # Slow to import, and seldom needed.

            biomass = np.geomspace(self._fold(), fishery.carrying_capacity[year], _NODES)
            pressure = lasting_pressure(fishery, biomass, year)
            self.most_pressure[schooling] = pressure[0, schooling]
            for stock in schooling.tolist():
                # Against the root of the pressure that is left, biomass is smooth at the fold too.
                left = np.sqrt(np.maximum(pressure[0, stock] - pressure[:, stock], 0))
                left, distinct = np.unique(left, return_index=True)
                self._stable[stock] = CubicSpline(left, biomass[distinct, stock])

    def _fold(self) -> Array:
        """(S,) The biomass that bears the most pressure, on ever finer grids."""
        high = self.fishery.carrying_capacity[self.year]
        low, stocks = 1e-9 * high, np.arange(len(high))
        for _ in range(6):
            grid = np.geomspace(low, high, 101)
            best = lasting_pressure(self.fishery, grid, self.year).argmax(axis=0)
            low, high = grid[np.maximum(best - 1, 0), stocks], grid[np.minimum(best + 1, 100), stocks]
        return high

    def biomass(self, pressure: Any) -> Any:
        """(..., S) The pressure may be complex, for its derivative."""
        fishery, year = self.fishery, self.year
        rate = fishery.catch_curve.rate(pressure, fishery.catch_curve.first_biomass) / fishery.growth_rate[year]
        biomass = fishery.carrying_capacity[year] * fishery.each_curve(lambda c, x: c.steady_depletion(x), rate)
        for stock, spline in self._stable.items():
            left = self.most_pressure[stock] - pressure[..., stock]
            root = np.sqrt(np.maximum(left, 0))
            own = spline(root.real) + (root - root.real) * spline(root.real, 1)
            biomass[..., stock] = np.where(left.real > -1e-9 * self.most_pressure[stock], own, 0)
        return biomass

    def path(self, effort: Any) -> Path:
        """One steady year under efforts (..., F), with the first year's prices."""
        return one_year(self.fishery, effort, self.biomass(nominal_pressure(self.fishery, effort, 0)))
