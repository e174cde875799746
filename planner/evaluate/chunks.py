"""The work of an evaluation, cut into chunks of replicates that any worker can run, in any order, or twice."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from planner.evaluate.ages.model import AgeModel
from planner.evaluate.control_rule import ControlRule
from planner.evaluate.loop import project
from planner.evaluate.metrics import performance, states
from planner.evaluate.observations import Errors, draw_errors
from planner.evaluate.operating_model import OperatingModel
from planner.evaluate.own_procedure import OwnFunction, OwnProcedure
from planner.evaluate.procedures import Adviser, BuiltIn
from planner.evaluate.production import FittedStock, ProductionModel
from planner.evaluate.tally import Moments, Tally
from planner.fishery.model import Array
from planner.fishery.streams import Stream
from scenarios.evaluation import AgeEvaluation, Evaluation
from scenarios.procedures import NEED_LENGTHS, Procedure

MOST_IN_CHUNK = 1000
MOST_WITH_OWN = 500
"""A user's procedure runs a replicate at a time, so it gains more from other workers than from a large chunk."""
MOST_CELLS = 1_500_000
"""Years x ages x replicates in one chunk, which bounds its memory at about 200 MB."""
KEPT_REPLICATES = 5000


@dataclass(frozen=True)
class Outcome:
    history: Tally
    procedures: dict[str, Tally]

    def __add__(self, later: "Outcome") -> "Outcome":
        procedures = {name: tally + later.procedures[name] for name, tally in self.procedures.items()}
        return Outcome(self.history + later.history, procedures)


@dataclass(frozen=True)
class Study:
    """All that a worker needs. Calling it runs one chunk."""

    evaluation: Evaluation
    own: Mapping[str, OwnFunction]
    fitted: FittedStock | None = None
    """The stock of a `ProductionEvaluation`."""
    warnings: tuple[str, ...] = ()
    """About the file that was read."""

    @property
    def start_year(self) -> int:
        if isinstance(self.evaluation, AgeEvaluation):
            return max(self.evaluation.fleet.effort) + 1
        assert self.fitted is not None
        return self.fitted.fishery.start_year

    def interval(self, name: str) -> int:
        procedure = self.evaluation.procedures.get(name)
        return (procedure and procedure.interval) or self.evaluation.interval

    def chunks(self) -> list[range]:
        """They depend on the problem alone, never on the workers."""
        e, size = self.evaluation, min(MOST_IN_CHUNK, MOST_WITH_OWN) if self.own else MOST_IN_CHUNK
        if isinstance(e, AgeEvaluation):
            size = min(size, MOST_CELLS // ((e.fleet.history_years + e.years) * e.stock.max_age))
        return [range(first, min(first + size, e.replicates)) for first in range(0, e.replicates, size)]

    def __call__(self, chunk: range) -> Outcome:
        e, stream = self.evaluation, Stream.of(self.evaluation.seed, "evaluate", chunk)
        model = self._model(stream)
        errors = draw_errors(e.observation, e.implementation, len(model.past.catch), e.years, stream.branch("errors"))
        past = {"b_bmsy": model.past.b_bmsy, "f_fmsy": model.past.f_fmsy}
        return Outcome(
            Tally(_kept(past, chunk), Counter(model.counts)),
            {name: self._test(name, model, errors, chunk) for name in (*e.procedures, *self.own)},
        )

    def _model(self, stream: Stream) -> OperatingModel:
        e = self.evaluation
        if isinstance(e, AgeEvaluation):
            measured = self.own or any(procedure.family in NEED_LENGTHS for procedure in e.procedures.values())
            return AgeModel(e.stock, e.fleet, e.years, stream, e.observation if measured else None)
        assert self.fitted is not None
        return ProductionModel(self.fitted, e.scenario.life_history, stream)

    def _test(self, name: str, model: OperatingModel, errors: Errors, chunk: range) -> Tally:
        own = OwnProcedure(name, self.own[name]) if name in self.own else None
        adviser = own or self._built_in(self.evaluation.procedures[name], model)
        run = project(model, errors, adviser, self.interval(name), self.start_year)
        paths = {
            "b_bmsy": run.b_bmsy,
            "f_fmsy": run.f_fmsy,
            "catch": run.catch,
            "relative_yield": run.catch / model.reference_yield,
            "effort": run.effort,
        }
        return Tally(
            _kept(paths, chunk),
            Counter(failures=int(run.failures.sum())),
            {metric: Moments.of(values) for metric, values in performance(run, model.reference_yield).items()},
            states(run),
            own.first_error if own else "",
        )

    def _built_in(self, procedure: Procedure, model: OperatingModel) -> Adviser:
        if isinstance(procedure.rule, str):
            return BuiltIn(procedure)
        fishery = self.fitted.fishery if self.fitted else None
        return ControlRule(procedure.rule, model.reference_points(), fishery, self.start_year, self.evaluation.years)


def _kept(paths: Mapping[str, Array], chunk: range) -> dict[str, Array]:
    return {name: np.array(path[:, : max(0, KEPT_REPLICATES - chunk.start)]) for name, path in paths.items()}
