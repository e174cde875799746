"""The closed loop: observe, advise, fish, and again. Every operating model and procedure goes through it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from planner.evaluate.control_rule import ControlRule
from planner.evaluate.observations import Errors, Observations
from planner.evaluate.operating_model import OperatingModel
from planner.evaluate.procedures import Adviser, Lever
from planner.fishery.model import Array


@dataclass(frozen=True)
class Projection:
    """What truly happened under one procedure. Series are (projection years, replicates)."""

    b_bmsy: Array
    f_fmsy: Array
    catch: Array
    effort: Array
    failures: NDArray[np.int64]
    """By replicate: how often the procedure gave no advice."""


class Monitoring:
    """The series that a procedure sees, which grow by a year at a time."""

    def __init__(self, model: OperatingModel, errors: Errors, start_year: int) -> None:
        self._model, self._errors, self._start_year = model, errors, start_year
        n = self._past = len(model.past.catch)
        self._catch, self._index = errors.catch.copy(), errors.index.copy()
        signal = model.past.biomass**errors.index_exponent
        self._catch[:n] *= model.past.catch
        self._index[:n] *= signal
        self._scale = 1 / self._index[:n].mean(axis=0)
        self._index[:n] *= self._scale
        self._target = model.index_target(errors.index_exponent) / signal.mean(axis=0) * errors.index_target
        self._length = None if model.past_mean_length is None else np.resize(model.past_mean_length, self._catch.shape)

    def record(self, year: int, state: Array, catch: Array, biomass: Array) -> None:
        t = self._past + year
        self._catch[t] *= catch
        self._index[t] *= self._scale * biomass**self._errors.index_exponent
        if self._length is not None:
            self._length[t] = self._model.mean_length(year, state)

    def before(self, year: int, state: Array, last_effort: Array, last_tac: Array) -> Observations:
        t = self._past + year
        return Observations(
            year=self._start_year + year,
            history_years=self._past,
            catch=self._catch[:t],
            index=self._index[:t],
            mean_length=None if self._length is None else self._length[:t],
            index_target=self._target,
            last_effort=last_effort,
            last_tac=last_tac,
            life_history=self._model.life_history(year, self._errors),
            survey=self._index[t] * self._scale * self._model.biomass(year, state) ** self._errors.index_exponent,
        )


def project(model: OperatingModel, errors: Errors, adviser: Adviser, interval: int, start_year: int) -> Projection:
    """Advice is set in the first year and every `interval` years after. Where there is none, the last one holds."""
    years, count = model.fmsy.shape
    monitoring, state = Monitoring(model, errors, start_year), model.start
    effort, last_tac = np.ones(count), model.past.catch[-1]
    lever = np.full(count, adviser.lever)
    advice = np.where(lever == Lever.TAC, last_tac, effort)
    failures, paths = np.zeros(count, dtype=np.int64), np.empty((4, years, count))
    for year in range(years):
        if year % interval == 0:
            with np.errstate(all="ignore"):  # what is not a number is counted as a failure
                new_lever, new = adviser(monitoring.before(year, state, effort, last_tac), model.truth(year, state))
            given = np.isfinite(new) & (new >= 0)
            failures += ~given
            lever, advice = np.where(given, new_lever, lever), np.where(given, new, advice)
            last_tac = np.where(lever == Lever.TAC, advice, last_tac)
        f = _carry_out(model, errors, year, state, lever, advice)
        if isinstance(adviser, ControlRule) and np.isfinite(most := adviser.most_effort(year, effort)).all():
            f = np.minimum(f, model.f_for_effort(year, state, most))
        effort = model.effort_for_f(year, state, f)
        after, record = model.advance(year, state, f, capped=adviser.lever != Lever.FMSY)
        monitoring.record(year, state, record.catch, record.biomass)
        paths[:, year] = record.b_bmsy, record.f_fmsy, record.catch, effort
        state = after
    return Projection(paths[0], paths[1], paths[2], paths[3], failures)


def _carry_out(
    model: OperatingModel, errors: Errors, year: int, state: Array, lever: NDArray[np.int64], advice: Array
) -> Array:
    f = advice * model.fmsy[year]
    if (by_effort := lever == Lever.EFFORT).any():
        f = np.where(by_effort, model.f_for_effort(year, state, by_effort * advice * errors.effort_done[year]), f)
    if (by_tac := lever == Lever.TAC).any():
        f = np.where(by_tac, model.f_for_catch(year, state, by_tac * advice * errors.tac_taken[year]), f)
    return f
