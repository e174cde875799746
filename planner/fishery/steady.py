"""The steady states MSY, MEY and BE: with the first year's parameters, and no limit but the vessels' capacity."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.equilibrium import Equilibrium
from planner.fishery.model import Array, Fishery

_TOLERANCE = 1e-9
_STEP = 1e-20
_RANDOM_STARTS = 8
_GRID, _REFINEMENTS = 257, 6  # 256 to the 7th power resolves every digit.
_EMPTY = 0.01  # of K


@dataclass(frozen=True, eq=False)
class Steady:
    """Where constant efforts settle."""

    effort: Array  # (F,)
    biomass: float
    catch: float
    landings: float
    revenue: float
    operating_profit: float
    jobs: float
    emptied: list[str]
    """The stocks of which next to nothing is left."""

    @classmethod
    def of(cls, path: Path) -> "Steady":
        fishery, biomass = path.fishery, path.biomass[0]
        totals = {
            name: float(getattr(path, name).total[0]) for name in ("landings", "revenue", "operating_profit", "jobs")
        }
        emptied = [fishery.stocks[s] for s in np.flatnonzero(biomass < _EMPTY * fishery.carrying_capacity[0])]
        return cls(path.effort[0], float(biomass.sum()), float(path.catch.sum()), emptied=emptied, **totals)


@dataclass(frozen=True)
class ReferencePoints:
    """MEY and BE exist only where some effort covers its cost."""

    msy: Steady
    mey: Steady | None
    be: Steady | None

    def by_name(self) -> dict[str, Steady | None]:
        return {"MSY": self.msy, "MEY": self.mey, "BE": self.be}


def reference_points(fishery: Fishery) -> ReferencePoints:
    """MSY has the most landings, MEY the most operating profit, and BE the most jobs at no operating loss."""
    space = _EffortSpace(fishery)
    msy = space.settled(space.best(space.total(lambda path: path.landings.total, fishery.msy[0].sum())))
    if not fishery.has_profit:
        return ReferencePoints(msy, None, None)
    money = (msy.revenue + (fishery.yearly["cost"][0] * space.unit).mean()) or 1.0
    profit = space.total(lambda path: path.operating_profit.total, money)
    first_cost = fishery.yearly["cost"][0] * space.unit / money
    if not ((profit(np.zeros(len(space.unit)))[1] > _TOLERANCE * first_cost) & (space.most > 0)).any():
        return ReferencePoints(msy, None, None)
    mey = space.best(profit)
    work = fishery.processing_jobs @ fishery.msy[0] + (fishery.jobs * space.unit).mean()
    be = space.best(space.total(lambda path: path.jobs.total, work), profit, mey)
    return ReferencePoints(msy, space.settled(mey), space.settled(be))


class Total:
    """A steady total, over its usual size. Its gradient comes from the same equations, by a complex step."""

    def __init__(self, space: "_EffortSpace", quantity: Callable[[Path], Any]) -> None:
        self._space, self._quantity = space, quantity
        self._last: dict[bytes, tuple[float, Array]] = {}

    def __call__(self, effort: Array) -> tuple[float, Array]:
        if (key := effort.tobytes()) not in self._last:
            values, gradients = self.at_each(np.maximum(effort, 0)[None])
            self._last = {key: (float(values[0]), gradients[0])}
        return self._last[key]

    def at_each(self, efforts: Array) -> tuple[Array, Array]:
        """The values (N,) and gradients (N, F) at efforts (N, F)."""
        space, (count, fleets) = self._space, efforts.shape
        # At the very edge of collapse the slope is one-sided, or infinite.
        inside = efforts / np.maximum(1, (1 + _TOLERANCE) * (efforts @ space.load.T).max(axis=1, keepdims=True))
        stepped = (inside[:, None] + 1j * _STEP * np.eye(fleets)).reshape(-1, fleets)
        totals = self._quantity(space.equilibrium.path(np.vstack([efforts, stepped]) * space.unit))
        return totals[:count].real, totals[count:].imag.reshape(count, fleets) / _STEP


class _EffortSpace:
    """The efforts that the vessels can make and that drive no stock below zero, in units of `solo_effort`."""

    def __init__(self, fishery: Fishery) -> None:
        self.fishery, self.unit, self.equilibrium = fishery, fishery.solo_effort, Equilibrium(fishery)
        self.pressures = nominal_pressure(fishery, np.diag(self.unit), 0)
        self.load = (self.pressures / self.equilibrium.most_pressure).T
        self.most = np.nan_to_num(fishery.capacity[0] / self.unit, nan=np.inf, posinf=np.inf)

    def settled(self, effort: Array) -> Steady:
        return Steady.of(self.equilibrium.path(effort * self.unit))

    def total(self, quantity: Callable[[Path], Any], size: float) -> Total:
        return Total(self, lambda path: quantity(path)[:, 0] / size)

    def best(self, goal: Total, not_negative: Total | None = None, inside: Array | None = None) -> Array:
        """The efforts that maximise `goal`. `inside` is a point at which `not_negative` holds."""
        if len(self.unit) == 1:
            return self._best_for_one_fleet(goal, not_negative)
        from scipy.optimize import minimize  # It takes longer to import than one fleet's plan takes to make.

        rows = [{"type": "ineq", "fun": lambda x: 1 - self.load @ x, "jac": lambda x: -self.load}]
        if not_negative:
            rows.append({"type": "ineq", "fun": lambda x: not_negative(x)[0], "jac": lambda x: not_negative(x)[1]})
        starts = list(self._starts()) if inside is None else [self._stretched(inside, not_negative)]
        candidates: list[Array] = []
        for start in (*starts, *self._scattered()):
            found = minimize(
                lambda x: tuple(-part for part in goal(x)),
                start,
                jac=True,
                method="SLSQP",
                bounds=[(0, most) for most in self.most],
                constraints=rows,
                options={"ftol": 1e-15, "maxiter": 1000 if len(candidates) < len(starts) else 300},
            ).x
            found = np.where(found > 1e-11, found, 0) / max(1, (self.load @ found).max())
            candidates.append(found if not_negative is None or not_negative(found)[0] > -_TOLERANCE else starts[0])
        values = np.array([goal(candidate)[0] for candidate in (*candidates, *starts)])
        # Of equally good points take the first found, which keeps nearest to today's mix of fleets.
        return (*candidates, *starts)[int(np.argmax(values >= values.max() - 1e-12))]

    def _best_for_one_fleet(self, goal: Total, not_negative: Total | None) -> Array:
        """The best effort of a grid over them all, and then, on ever finer grids, where the goal stops rising."""

        def look(low: float, high: float) -> tuple[Array, Array, np.ndarray]:
            grid = np.linspace(low, high, _GRID)[:, None]
            values, slopes = goal.at_each(grid)
            allowed = not_negative.at_each(grid)[0] >= 0 if not_negative else True
            return grid[:, 0], np.where(allowed, values, -np.inf), allowed & (slopes[:, 0] > 0)

        grid, values, rising = look(0, min(1 / self.load.max(), self.most[0]))
        best = int(np.argmax(values))
        low = best if rising[best] else best - 1
        if not 0 <= low < _GRID - 1 or not rising[low]:
            return grid[[best]]
        for _round in range(_REFINEMENTS):
            grid, _, rising = look(grid[low], grid[low + 1])
            low = int(np.argmin(np.r_[rising[1:-1], False]))
        return grid[[low]]

    def _starts(self) -> Iterator[Array]:
        today = self.fishery.reference_effort / self.unit
        pressure = today @ self.pressures / self.fishery.msy_pressure
        yield self._allowed(today / pressure.max())
        if any(curve.crash_pressure > 1 for curve in self.fishery.curves) and len(pressure) > 1:
            # Such yield curves are not concave, so each stock's own peak may be a local optimum.
            for own in np.quantile(pressure[pressure > 0], [0, 0.25, 0.5, 0.75]):
                yield self._allowed(today / own)

    def _scattered(self) -> Iterator[Array]:
        """Fleets that get unlike values from the same fish, and curved catches and prices, make for local optima."""
        fishery, random = self.fishery, np.random.default_rng(0)
        prices = set(zip(fishery.pairs[1].tolist(), np.nan_to_num(fishery.price[0]).tolist(), strict=True))
        is_curved = not fishery.catch_curve.is_proportional or fishery.price_flexibility.any()
        if is_curved or fishery.discards.any() or fishery.crew_share.any() or len(prices) > len(dict(prices)):
            for _ in range(min(_RANDOM_STARTS, 2 * len(self.unit))):
                mix = random.exponential(size=len(self.unit)) ** 2
                yield self._allowed(mix * random.uniform(0.3, 1) / (self.load @ mix).max())

    def _allowed(self, effort: Array) -> Array:
        return np.minimum(effort / max(1, (self.load @ effort).max()), self.most)

    def _stretched(self, point: Array, not_negative: Total | None) -> Array:
        """The point, scaled up as far as the stocks, the vessels and `not_negative` allow."""
        from scipy.optimize import brentq

        most = 1 / max((self.load @ point).max(), (point / np.maximum(self.most, 1e-300)).max(), 1e-300)
        if not_negative is None or not_negative(most * point)[0] >= 0 or not_negative(point)[0] <= 0:
            return most * point
        return point * brentq(lambda factor: not_negative(factor * point)[0], 1, most, xtol=1e-15)
