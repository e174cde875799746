"""Low quantiles of many futures, which come in chunks."""

import numpy as np

from planner.fishery.model import Array

_BATCH = 3000


def ranks_of(shares: Array, count: int) -> np.ndarray:
    return np.clip(shares * count, 0, count - 1).astype(int)


class Lowest:
    """The lowest `count` of many values along the last axis, in bounded memory, to seven digits."""

    def __init__(self, shape: tuple[int, ...], count: int) -> None:
        self.count, self.used, self.room = count, 0, np.empty((*shape, count + _BATCH), np.float32)

    def add(self, values: Array) -> None:
        for first in range(0, values.shape[-1], _BATCH):
            part = values[..., first : first + _BATCH]
            if self.used + part.shape[-1] > self.room.shape[-1]:
                self.room[..., : self.used].partition(self.count - 1)
                self.used = self.count
            self.room[..., self.used : self.used + part.shape[-1]] = part
            self.used += part.shape[-1]

    def share_under_zero(self, seen: int) -> Array:
        """Of all the values `seen`; an underestimate if more than `count` are."""
        return (self.room[..., : self.used] < 0).sum(axis=-1) / seen

    def in_order(self) -> Array:
        return np.sort(self.room[..., : self.used])[..., : self.count].astype(float)
