"""Maxima over many ranges of one array at once, by doubling."""

import numpy as np

from solvers.functions import Array, Indices


def _levels(first: Indices, last: Indices) -> tuple[Indices, Indices]:
    """Two blocks of 2^level cover each range: one starts at `first`, and one where this says."""
    level = np.frexp((last - first + 1).astype(np.float32))[1] - 1
    return level, last + 1 - (1 << level)


def range_max(values: Array, first: Indices, last: Indices) -> Array:
    """For each pair, the largest of values[first : last + 1] along the first axis. No range may be empty."""
    level, second = _levels(first, last)
    size = len(values)
    table = np.empty((level.max() + 1, *values.shape))
    table[0] = values
    for up in range(1, len(table)):
        half, count = 1 << (up - 1), size + 1 - (1 << up)
        np.maximum(table[up - 1, :count], table[up - 1, half : half + count], out=table[up, :count])
    table, offset = table.reshape(-1, *values.shape[1:]), level * size
    return np.maximum(table.take(offset + first, axis=0), table.take(offset + second, axis=0))


def spread_max(values: Array, first: Indices, last: Indices, size: int) -> Array:
    """The transpose of `range_max`: at each of `size` places, the largest value whose range covers it."""
    level, second = _levels(first, last)
    table = np.full((level.max(initial=0) + 1, size), -np.inf)
    for start in (first, second):
        np.maximum.at(table.ravel(), level * size + start, values)
    for up in range(len(table) - 1, 0, -1):
        half, below = 1 << (up - 1), table[up - 1]
        np.maximum(below, table[up], out=below)
        np.maximum(below[half:], table[up, :-half], out=below[half:])
    return table[0]
