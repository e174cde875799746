"""Many one-dimensional searches at once. Each stops by itself, so its answer does not depend on its neighbours."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize.elementwise import bracket_minimum, find_minimum, find_root

from planner.fishery.model import Array

Columns = NDArray[np.intp] | slice
Curve = Callable[[Array, Columns], Array]
"""The values, at one rate each, of the curves picked by the second argument."""
Height = Callable[[Array, NDArray[np.intp]], Array]
"""The same, at the logarithms of the rates."""

FIRST_STEP = 0.15
REACH = 1.0
"""How far, in the logarithm of the rate, interpolation is trusted to go from its start."""
FEWEST_STEPS, MOST_STEPS = 3, 8
NEARLY_ZERO = 1e-5
"""One more secant step from here leaves under a thirtieth of it."""


def pick(values: Array, columns: Columns) -> Array:
    # Indexing the last axis would make it the slowest one in memory; `take` does not.
    return values[..., columns] if isinstance(columns, slice) else values.take(columns, axis=-1)


def best_on_grid(curve: Curve, grid: Array, count: int) -> Array:
    """Where to start on curves that may have several peaks."""
    return grid[np.argmax([curve(np.full(count, rate), slice(None)) for rate in grid], axis=0)]


def peak(curve: Curve, start: Array, limits: tuple[float, float], tolerance: float) -> Array:
    """The positive rate within `limits` at which each curve peaks, uphill of `start`, to a relative tolerance."""
    low, high = np.log(limits)

    def height(x: Array, columns: NDArray[np.intp]) -> Array:
        return curve(np.exp(x), slice(None) if len(columns) == len(start) else columns)

    x = np.log(start)
    found = _interpolate(height, x, np.maximum(x - REACH, low), np.minimum(x + REACH, high), tolerance)
    if len(hard := np.flatnonzero(np.isnan(found))):
        found[hard] = _bracket(height, x[hard], hard, (low, high), tolerance)
    return np.exp(found)


def _interpolate(height: Height, start: Array, low: Array, high: Array, tolerance: float) -> Array:
    """Newton steps on the polynomial through every point so far. NaN where a curve is not a smooth hill near by."""
    found, columns = np.full_like(start, np.nan), np.arange(len(start))
    points: list[Array] = []  # the latest first
    differences: list[Array] = []  # divided, over the latest one, two, three... points

    def visit(x: Array) -> None:
        latest = [height(x, columns)]
        for point, difference in zip(points, differences, strict=True):
            latest.append((latest[-1] - difference) / (x - point))
        points.insert(0, x)
        differences[:] = latest

    with np.errstate(divide="ignore", invalid="ignore"):
        for x in (start - FIRST_STEP, start + FIRST_STEP, start):
            visit(x)
        for steps in range(1, MOST_STEPS + 1):
            slope, bend = differences[-1], np.zeros_like(x)
            for point, difference in zip(points[-2:0:-1], differences[-2:0:-1], strict=True):
                slope, bend = difference + (x - point) * slope, slope + (x - point) * bend
            step = -slope / (2 * bend)
            x = x + step
            sound = (bend < 0) & (x > low[columns]) & (x < high[columns])
            # By the third step, the error that a step leaves is under a tenth of its length.
            done = sound & (np.abs(step) < 10 * tolerance) & (steps >= FEWEST_STEPS)
            found[columns[done]] = x[done]
            going = np.flatnonzero(sound & ~done)
            if steps == MOST_STEPS or not len(going):
                break
            if len(going) < len(x):
                x, columns = x[going], columns[going]
                points[:], differences[:] = [p[going] for p in points], [d[going] for d in differences]
            visit(x)
    return found


def _bracket(
    height: Height, start: Array, columns: NDArray[np.intp], limits: tuple[float, float], tolerance: float
) -> Array:
    """Slower, but sure on corners, plateaus and limits."""

    def depth(x: Array, picked: NDArray[np.intp], scale: Array) -> Array:
        inside = np.clip(x, *limits)
        # The slope outside turns a peak on a limit, or on a plateau, into one that can be bracketed.
        return scale * np.abs(x - inside) - height(inside, picked)

    size = np.abs(height(start, columns))
    args = (columns, np.where(size == 0, 1, size))
    bracket = bracket_minimum(depth, start, xl0=start - FIRST_STEP, xr0=start + FIRST_STEP, args=args).bracket
    found = find_minimum(depth, bracket, args=args, tolerances={"xatol": tolerance, "xrtol": 0, "frtol": 1e-13})
    return np.clip(np.where(np.isfinite(found.x), found.x, start), *limits)


def falling_root(curve: Curve, starts: tuple[float, float], limits: tuple[float, float], count: int) -> Array:
    """The positive rate within `limits` at which each falling curve is zero, or NaN. Quickest on straight curves."""
    found, columns = np.full(count, np.nan), np.arange(count)

    def height(rate: Array, picked: NDArray[np.intp]) -> Array:
        return curve(rate, slice(None) if len(picked) == count else picked)

    before, rate = (np.full(count, start) for start in starts)
    was = height(before, columns)
    for _ in range(MOST_STEPS):  # of the secant method
        now = height(rate, columns)
        with np.errstate(divide="ignore", invalid="ignore"):
            after = np.clip(rate - now * (rate - before) / (now - was), rate / 4, 4 * rate)
        sound = (after > limits[0]) & (after < limits[1])
        done = sound & (np.abs(now) < NEARLY_ZERO) & (np.abs(now) < np.abs(was) / 30)
        found[columns[done]] = after[done]
        before, was, rate, columns = (each[sound & ~done] for each in (rate, now, after, columns))
        if not len(columns):
            break
    if len(hard := np.flatnonzero(np.isnan(found))):
        ends, tolerances = tuple(np.log(limits)), {"fatol": 1e-7}
        root = find_root(lambda x, picked: height(np.exp(x), picked), ends, args=(hard,), tolerances=tolerances)
        found[hard] = np.where(root.success, np.exp(root.x), np.nan)
    return found
