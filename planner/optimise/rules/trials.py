"""A rule tried on a few futures, the same at each trial: its mean score, and how far it is within the limits."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from planner.fishery.control_rule import Levels
from planner.fishery.equations import Path
from planner.fishery.model import Array, Replicates
from planner.fishery.projection import managed
from planner.fishery.streams import Stream
from planner.fishery.uncertainty import draw_replicates
from planner.optimise.limits.breaches import TOLERANCE, breaches, is_waived
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.model.score import score
from planner.optimise.model.task import Task
from planner.optimise.risk.ensemble import Ensemble
from planner.optimise.risk.quantiles import Lowest, ranks_of
from planner.optimise.risk.safety import Judge
from planner.optimise.rules.manager import RuleManager
from planner.optimise.solve.fixed import following
from solvers.cancelling import stop_if_cancelled

#: The limits on outcomes. No manager can obey them, so they are met on the expected path, as in a fixed plan.
ON_OUTCOMES = ("min_biomass", "min_profit", "min_jobs", "catch_share", "min_effort")
#: A rule keeps its quotas within these, but a catch that is under its quota can still change faster.
ON_CATCH_CHANGE = ("max_catch_increase", "max_catch_decrease")

_LEAST_FUTURES, _MOST_FUTURES = 100, 1000
_NUMBERS = 80_000  # in one trial: futures x years x (stocks + fleets)
# Within each span of years only the worst counts. Early years differ, and later ones are much alike.
_SPANS = np.array([0, 2, 3, 4, 6, 9, 14, 22, 35])
_REMNANT = 0.05


@dataclass(frozen=True, eq=False)
class Trial:
    score: float
    room: Array
    """For each limit, name and span of years. It is negative where the limit is broken."""

    @property
    def shortfall(self) -> float:
        return max(-float(self.room.min(initial=0)) - TOLERANCE / 2, 0)

    @property
    def merit(self) -> tuple[float, float]:
        return -self.shortfall, self.score

    def with_cushion(self, cushion: float) -> "Trial":
        return replace(self, room=self.room - cushion)


class Trials:
    """With a judge, the limit on risk counts: the low quantile of biomass must be above the floor."""

    def __init__(self, task: Task, judge: Judge | None, roughly: bool = False) -> None:
        assert task.unknowns is not None
        self.task, self.judge, fishery, settings = task, judge, task.fishery, task.unknowns.settings
        count = 0 if roughly else _NUMBERS // (fishery.years * (len(fishery.stocks) + len(fishery.fleets)))
        stream = Stream.of(settings.seed, "tuning", range(int(np.clip(count, _LEAST_FUTURES, _MOST_FUTURES))))
        self.futures = _after_the_expected(draw_replicates(fishery, settings, task.unknowns.draws, stream))
        self.keys: tuple[str, ...] = ON_OUTCOMES
        self._many = judge and Ensemble(fishery, task.unknowns, "tuning", judge.replicates)
        self._correction: Array | float = 0.0

    def __call__(self, levels: Levels) -> Trial:
        paths = self._paths(self.futures, levels)
        expected = Path(self.task.fishery.expected, *(getattr(paths, own.name)[0] for own in fields(Path)[1:]))
        rooms = [
            -np.where(is_waived(self.task, LIMITS[key], rows), np.nan, rows.excess)
            for key in self.keys
            for rows in LIMITS[key].rows(expected, self.task)
            if not rows.long_run
        ]
        if self.judge:
            rooms.append(self._rough_safety(paths) + self._correction)
        spans = [np.fmin.reduceat(own, _SPANS[len(own) > _SPANS]).ravel() for own in rooms]
        room = np.concatenate([np.zeros(0), *spans])
        return Trial(float(score(self.task.goal, paths)[1:].mean()), room[~np.isnan(room)])

    def changes_catch_too_fast(self, levels: Levels) -> bool:
        expected = self._paths(self.task.fishery.expected, levels)
        return any(own.key in ON_CATCH_CHANGE for own in breaches(self.task, expected, waive_decided=True))

    def score_of(self, plan: Path) -> float:
        return float(score(self.task.goal, managed(self.futures, following(self.task, plan.effort)))[1:].mean())

    def _paths(self, futures: Replicates, levels: Levels) -> Path:
        stop_if_cancelled()
        return managed(futures, RuleManager(levels, self.task.decided_years))

    def calibrate(self, levels: Levels) -> None:
        """So few futures show how risk changes, but not how high it is. This makes trials of this rule exact."""
        if not (self.judge and self._many):
            return
        ranks = self._ranks(self.judge.replicates)
        lowest = Lowest(ranks.shape, int(ranks.max()) + 1)
        for futures in self._many:
            lowest.add(self.judge.floor.margins(self._paths(futures, levels)))
        exact = self._safety(np.take_along_axis(lowest.in_order(), ranks[..., None], axis=2))
        self._correction = exact - self._rough_safety(self._paths(self.futures, levels))

    def _ranks(self, count: int) -> np.ndarray:
        assert self.judge is not None
        return ranks_of(np.nan_to_num(np.fmax(self.judge.aim, self.judge.least)) * self.judge.counted, count)

    def _rough_safety(self, paths: Path) -> Array:
        """From the futures about the quantile, so that it changes smoothly with the rule."""
        assert self.judge is not None
        margins = np.sort(self.judge.floor.margins(paths)[..., 1:])
        count = margins.shape[2]
        band = np.minimum(np.linspace(0.5, 1.5, 21) * np.maximum(self._ranks(count), 3)[..., None], count - 1)
        return self._safety(np.take_along_axis(margins, band.astype(int), axis=2))

    def _safety(self, margins: Array) -> Array:
        """(N + 1, S) The mean of ln(B / floor), in the years that count."""
        assert self.judge is not None
        # The remnant keeps the logarithm finite in a future that has collapsed.
        return np.where(self.judge.counted, np.log((1 + margins + _REMNANT) / (1 + _REMNANT)).mean(axis=2), np.nan)


def _after_the_expected(futures: Replicates) -> Replicates:
    """With the expected future first. The futures lie side by side in memory, which is quicker with few stocks."""

    def joined(name: str) -> Any:
        own = getattr(futures, name)
        first = getattr(futures.fishery.expected, name)
        first = np.broadcast_to(first[:, None] if own.ndim == 3 else first, own[..., :1, :].shape)
        return np.concatenate([first, own], axis=-2).swapaxes(-1, -2).copy().swapaxes(-1, -2)

    return replace(futures, **{own.name: joined(own.name) for own in fields(futures)[1:]})
