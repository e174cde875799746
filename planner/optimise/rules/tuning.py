"""The search for the rule with the best expected score.

Every trial is on the same futures, so the mean score is a smooth enough function of the rule for sequential quadratic
programming. Under `max_risk`, the trials' risks are corrected on many futures, and the rule is confirmed on fresh ones.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planner.fishery.model import Array
from planner.fishery.projection import managed
from planner.optimise.model.task import Task
from planner.optimise.risk.ensemble import Ensemble
from planner.optimise.risk.safety import Judge
from planner.optimise.rules.family import RAMP, Candidate, Family
from planner.optimise.rules.manager import RuleManager, levels_of
from planner.optimise.rules.trials import ON_CATCH_CHANGE, ON_OUTCOMES, Trial, Trials
from scenarios.policies import Rule

#: So many stocks, the hardest fished, are tuned each by itself. The others are tuned together.
MOST_TUNED = 10

_STEP = 0.004
# The search takes the curvature to be 1 at first, and that of the score is far less.
_SCALE = 30
_REACH, _FAR_OUT = 0.25, 0.01
_ITERATIONS = 30
_PATIENCE = 3
_RESTARTS = 3
_MUCH = 0.002  # in score, as is the next
_SLIGHT = 5e-5
#: A ceiling on effort makes a rule harder to state, so it must gain this share of the score, or beat the fixed plan.
_WORTH_A_CEILING = 0.01
_PROMISING = 0.01  # in score
_LOW_RAMP = 0.15  # of the trigger
_WORTH_A_RAMP = 2e-4  # in score
_CEILINGS = (0.25, 4.0)
_CORRECTIONS = 6
_CUSHION = 0.002
_ATTEMPTS = 4


@dataclass(frozen=True, eq=False)
class Tuned:
    candidate: Candidate
    rule: Rule
    chances: Array | None
    """(N + 1, S) Under a limit on risk: of being under the floor, on fresh futures."""


def tune(
    task: Task, family: Family, judge: Judge | None, near: Candidate | None = None, *, roughly: bool = False
) -> Tuned | None:
    """None if no rule is found within the limit on risk. `task` may differ from the family's in its uncertainty.

    `roughly` is for a first look: the futures are fewer, and the risk is not confirmed.
    """
    assert task.unknowns is not None
    trials = Trials(task, judge, roughly)
    best, trial = _best(trials, family, near)
    if trial.shortfall:
        trials.keys = ("min_biomass",)
        best, trial = _best(trials, family, near)
    elif trials.changes_catch_too_fast(family.levels(best)):
        trials.keys = ON_OUTCOMES + ON_CATCH_CHANGE
        if (steadier := _best(trials, family, near))[1].shortfall:
            trials.keys = ON_OUTCOMES
        else:
            best = steadier[0]
    if judge is None or roughly:
        return Tuned(best, family.written(best), None)
    for attempt in range(_ATTEMPTS):
        best = _safe(trials, family, best)
        rule = family.written(best)
        manager = RuleManager(levels_of(task.units, rule), task.decided_years)
        fresh = Ensemble(task.fishery, task.unknowns, f"confirming {attempt}", judge.replicates)
        chances = judge.floor.chances(fresh, partial(managed, manager=manager))
        if not (excess := judge.excess(chances)).any():
            return Tuned(best, rule, chances)
        judge.aim = judge.aim - np.where(excess > 0, excess + judge.error / 2, 0)
    return None


def _best(trials: Trials, family: Family, near: Candidate | None) -> tuple[Candidate, Trial]:
    starts = [near] if near else list(family.starts())
    tried = [(start, trials(family.levels(start))) for start in starts]
    if trials.judge:
        trials.calibrate(family.levels(max(tried, key=_promise)[0]))
        tried = [(start, trials(family.levels(start))) for start in starts]
    if near:
        return _climb(trials, family, near)
    plain, capped = (
        max((pair for pair in tried if (pair[0].effort_ceiling is None) == is_plain), key=_promise)
        for is_plain in (True, False)
    )
    best = _climb(trials, family, plain[0])
    if best[1].shortfall:
        best = max(best, _climb(trials, family, max(tried, key=lambda pair: pair[1].merit)[0]), key=_merit)
    if best[1].shortfall or _promise(capped) > best[1].score - _PROMISING:
        other = _climb(trials, family, capped[0])
        margin = _MUCH if best[1].score < trials.score_of(family.plan) < other[1].score else np.inf
        if (-other[1].shortfall, other[1].score - min(margin, _WORTH_A_CEILING * abs(best[1].score))) > best[1].merit:
            return other
    return best


def _promise(tried: tuple[Candidate, Trial]) -> float:
    """Of a start, which need not be within the limits."""
    return tried[1].score - tried[1].shortfall / 2


def _merit(tried: tuple[Candidate, Trial]) -> tuple[float, float]:
    return tried[1].merit


def _safe(trials: Trials, family: Family, candidate: Candidate) -> Candidate:
    """The best rule met that is within the limits on the many futures, or else the nearest to it."""
    met: list[tuple[Candidate, Trial]] = []
    for turn in range(_CORRECTIONS):
        trials.calibrate(levels := family.levels(candidate))
        met.append((candidate, exact := trials(levels)))
        if not exact.shortfall and (turn > 1 or exact.room.min(initial=1) < 2 * _CUSHION):
            break
        candidate, trial = _climb(trials, family, candidate, _CUSHION * (turn + 1) / 2)
        if not exact.shortfall and trial.score < exact.score + 10 * _SLIGHT:
            break
    return max(met, key=_merit)[0]


def _climb(trials: Trials, family: Family, start: Candidate, cushion: float = 0.0) -> tuple[Candidate, Trial]:
    """It aims to have `cushion` to spare in each limit.

    A steep ramp misleads the search about the curvature, so it starts afresh for as long as that changes much.
    """
    best, change = _ascent(trials, family, start, cushion)
    for _ in range(_RESTARTS):
        if change > _MUCH:
            best, change = _ascent(trials, family, best[0], cushion)
    return _plainer(trials, family, best, cushion)


def _plainer(trials: Trials, family: Family, best: tuple[Candidate, Trial], cushion: float) -> tuple[Candidate, Trial]:
    """A ramp that ends near zero is made to end at zero, if that costs next to nothing."""
    shape = best[0].shape.copy()
    shape[shape[:, RAMP] < _LOW_RAMP, RAMP] = 0
    if (shape == best[0].shape).all():
        return best
    trial = trials(family.levels(plain := replace(best[0], shape=shape))).with_cushion(cushion)
    return (plain, trial) if (-trial.shortfall, trial.score + _WORTH_A_RAMP) > best[1].merit else best


def _ascent(trials: Trials, family: Family, start: Candidate, cushion: float) -> tuple[tuple[Candidate, Trial], float]:
    """The best rule met on the way from the start, and by how much its score differs."""
    from scipy.optimize import minimize

    space = _Space(family, start)
    met: dict[bytes, tuple[Candidate, Trial]] = {}
    progress: list[tuple[float, float]] = []

    def at(x: Array) -> Array:
        if (key := x.tobytes()) not in met:
            candidate = space.candidate(x)
            met[key] = candidate, trials(family.levels(candidate)).with_cushion(cushion)
        return np.append(-_SCALE * met[key][1].score, met[key][1].room)

    def slopes(x: Array) -> Array:
        steps = np.where(x + _STEP > space.upper, -_STEP, _STEP)
        return np.column_stack([at(x + move) - at(x) for move in np.diag(steps)]) / steps

    def stop_if_settled(_: Array) -> None:
        progress.append(now := max(map(_merit, met.values())))
        then = progress[-1 - _PATIENCE] if len(progress) > _PATIENCE else (-np.inf, -np.inf)
        if now[0] == then[0] == 0 and now[1] < then[1] + _SLIGHT * _PATIENCE:
            raise StopIteration

    origin = np.zeros(len(space.upper))
    # From outside the limits, a long first step can land among rules that hardly fish, and stay there.
    reach = _REACH if at(origin)[1:].min(initial=0) < -_FAR_OUT else np.inf
    # The search settles on a limit from outside as often as from inside, so it aims a little further in.
    within = {"type": "ineq", "fun": lambda x: at(x)[1:] - 2e-4, "jac": lambda x: slopes(x)[1:]}
    with suppress(StopIteration):  # older versions of scipy pass it on
        minimize(
            lambda x: at(x)[0],
            origin,
            jac=lambda x: slopes(x)[0],
            method="SLSQP",
            bounds=np.column_stack([space.lower, space.upper]).clip(-reach, reach),
            constraints=[within] if len(at(origin)) > 1 else [],
            callback=stop_if_settled,
            options={"maxiter": _ITERATIONS, "ftol": _SLIGHT},
        )
    best = max(met.values(), key=_merit)
    return best, abs(best[1].score - met[origin.tobytes()][1].score)


class _Space:
    """Moves from a start: three for each group of stocks, and one for the ceiling on effort if it has one."""

    def __init__(self, family: Family, start: Candidate) -> None:
        self.family, self.start = family, start
        ranks = np.argsort(np.argsort(-family.plan.f_fmsy.mean(axis=0), kind="stable"))
        self.group = np.minimum(ranks, MOST_TUNED)
        groups = range(self.group.max() + 1)
        lower = [(family.lower - start.shape)[self.group == group].min(axis=0) for group in groups]
        upper = [(family.upper - start.shape)[self.group == group].max(axis=0) for group in groups]
        ends = np.subtract(_CEILINGS, start.effort_ceiling)[:, None] if start.effort_ceiling else np.zeros((2, 0))
        self.lower, self.upper = np.concatenate([*lower, ends[0]]), np.concatenate([*upper, ends[1]])

    def candidate(self, x: Array) -> Candidate:
        moves = x[: len(x) // 3 * 3].reshape(-1, 3)[self.group]
        shape = np.clip(np.round(self.start.shape + moves, 9), self.family.lower, self.family.upper)
        return Candidate(shape, self.start.effort_ceiling and self.start.effort_ceiling + float(x[-1]))
