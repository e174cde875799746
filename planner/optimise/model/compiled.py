"""The bridge to `solvers`: a model as a problem in arrays, and its points as paths."""

import numpy as np
from pyomo.common.gc_manager import PauseGC
from scipy import sparse

from planner.fishery.equations import Path
from planner.fishery.model import Array
from planner.fishery.projection import cut_to_rates, growth, project, replay
from planner.optimise.model.errors import ModelError
from planner.optimise.model.formulation import Model, formulate
from planner.optimise.model.score import score
from planner.optimise.model.task import Tangent, Task
from solvers.bounds.structure import Layout
from solvers.cancelling import stop_if_cancelled
from solvers.definitions import Definitions
from solvers.problem import Point, Problem
from solvers.programme import Programme
from solvers.reading import read_model

#: How far a score from the exact projection may lie from the model's, or above its bound.
AGREEMENT = 1e-6


class CompiledProblem:
    def __init__(self, task: Task, model: Model | None = None) -> None:
        stop_if_cancelled()
        self.task = task
        with PauseGC():
            self.model = model or formulate(task)
            self.programme = programme = read_model(self.model.pyomo)
        # Each stock is a chain, steered by the fleets' efforts.
        self.layout = Layout(*map(programme.table, ("biomass", "pressure", "effort", "rise", "fall")))
        self.problem = self._problem(programme)

    def within(self, tangent: Tangent) -> Problem:
        """The problem with the rows of `max_risk` added, in a fraction of the time that it takes to build it again."""
        stop_if_cancelled()
        stock, year = np.nonzero(~np.isnan(tangent.room.T))
        slopes = sparse.coo_array(tangent.slopes[year, stock] * self.model.pressure_unit.T[stock])
        places = slopes.row, self.programme.table("pressure")[stock[slopes.row], slopes.col]
        rows = sparse.coo_array((slopes.data, places), (len(stock), self.programme.width))
        return self._problem(self.programme.with_rows(rows, -tangent.room[year, stock]))

    def _problem(self, programme: Programme) -> Problem:
        return Problem(programme, Definitions(programme, self.layout.controls.ravel()), self._within_the_stocks)

    def controls(self, effort: Array) -> Array:
        """Efforts in the user's units, (any number of years, F), as the problem's controls."""
        years = np.minimum(np.arange(self.task.free_years), len(effort) - 1)
        return (self.task.decided_years.imposed(effort[years]) / self.task.fishery.solo_effort).T.ravel()

    def effort(self, controls: Array) -> Array:
        return controls.reshape(self.layout.controls.shape).T * self.task.fishery.solo_effort

    def path(self, point: Point) -> Path:
        """The point's efforts, replayed through the exact dynamics."""
        return replay(self.task.fishery, self.effort(point.x[self.problem.controls]))

    def confirm(self, point: Point) -> None:
        """Raises ModelError unless the replay of a feasible point has the score that the model gives it."""
        replayed = score(self.task.goal, self.path(point))
        if not abs(replayed - point.objective) <= AGREEMENT * max(1, abs(replayed)):
            raise ModelError(f"the model scores its plan {point.objective:.9g}, and the projection {replayed:.9g}")

    def _within_the_stocks(self, controls: Array) -> Array:
        """With effort cut where it asks for more than a stock holds, since the model's C = H B fails there."""
        fishery, effort, held = self.task.fishery, self.effort(controls), self.task.held

        def control(year: int, biomass: Array) -> Array:
            left = 1 + growth(fishery.expected, year, biomass) / np.maximum(biomass, 1e-300)
            return cut_to_rates(fishery, year, biomass, effort[held[year]], np.clip(0.999 * left, 0, 1))

        return self.controls(project(fishery.expected, control, len(effort)).effort)
