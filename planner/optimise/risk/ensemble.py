"""The replicates of a risk analysis."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from planner.fishery.model import Array, Fishery, Replicates
from planner.fishery.streams import Stream
from planner.fishery.uncertainty import Unknowns, draw_replicates
from scenarios.uncertainty import Noise, Uncertainty
from solvers.cancelling import stop_if_cancelled

# In numbers held at once.
_CHUNK = 500_000
_KEPT = 50_000_000
_SAMPLED = 10_000_000
_MOST_SAMPLED = 50_000


class Ensemble:
    """Replicates in chunks of bounded memory. If they are too many to keep, they are drawn again at each use.

    The same name gives the same replicates, whatever the policy and the number of years.
    """

    def __init__(self, fishery: Fishery, unknowns: Unknowns, name: str = "plan", replicates: int | None = None) -> None:
        self.fishery, self.unknowns, self.name = fishery, unknowns, name
        self.replicates = replicates or unknowns.settings.replicates
        self._shape = len(fishery.stocks), len(fishery.fleets), fishery.years
        self._kept: list[Replicates] = []

    def __iter__(self) -> Iterator[Replicates]:
        if self.replicates * _noise_size(self.unknowns.settings, *self._shape) <= _KEPT:
            self._kept = self._kept or list(self._draw(self.unknowns.shared))
        for chunk in self._kept or self.once():
            stop_if_cancelled()
            yield chunk

    def once(self) -> Iterator[Replicates]:
        """Keeps nothing."""
        return self._draw(None)

    def _draw(self, shared: dict[Any, dict[str, Array]] | None) -> Iterator[Replicates]:
        settings, size = self.unknowns.settings, _chunk_size(*self._shape)
        for first in range(0, self.replicates, size):
            stop_if_cancelled()
            stream = Stream.of(settings.seed, self.name, range(first, min(first + size, self.replicates)))
            key = self.name, first, len(stream), *(bool(own.cv) for _, own in settings if isinstance(own, Noise))
            noise = None if shared is None else shared.setdefault(key, {})
            yield draw_replicates(self.fishery, settings, self.unknowns.draws, stream, noise)


def for_stocks_alone(unknowns: Unknowns) -> Unknowns:
    """Without the noise that cannot reach a stock under fixed efforts or catches, which need not be drawn."""
    quiet = {"price_noise": Noise(), "estimate_noise": Noise()}
    return replace(unknowns, settings=unknowns.settings.model_copy(update=quiet))


def sample_size(fishery: Fishery, unknowns: Unknowns, years: int) -> int:
    """How many of the replicates can have their paths of so many years kept, or be run again and again."""
    return _sample_size(unknowns.settings, len(fishery.stocks), years)


def numbers_held(settings: Uncertainty, stocks: int, fleets: int, years: int, horizon: int) -> tuple[int, int]:
    """The replicates in a chunk; and the numbers that outlast one, which are the noise and the sample's paths."""
    noise = min(settings.replicates * _noise_size(settings, stocks, fleets, years), _KEPT)
    sample = _sample_size(settings, stocks, horizon) * horizon * (3 * stocks + 4)
    return min(_chunk_size(stocks, fleets, years), settings.replicates), noise + sample


def _chunk_size(stocks: int, fleets: int, years: int) -> int:
    return max(_CHUNK // (years * max(stocks, fleets)), 50)


def _noise_size(settings: Uncertainty, stocks: int, fleets: int, years: int) -> int:
    noisy = [key for key, value in settings if isinstance(value, Noise) and value.cv]
    return years * sum(fleets if key == "effort_noise" else stocks for key in noisy)


def _sample_size(settings: Uncertainty, stocks: int, years: int) -> int:
    return min(settings.replicates, _MOST_SAMPLED, max(_SAMPLED // (years * (3 * stocks + 4)), 200))
