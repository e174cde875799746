"""Hands a Pyomo model, unchanged, to another nonlinear solver. Pyomo's interfaces are loaded only when one is named."""

import logging
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.opt import SolverStatus, TerminationCondition

from solvers.bounds.budget import Stop
from solvers.functions import Array

#: A global solver seldom closes the gap on these models, so it is not left to run for ever.
DEFAULT_SECONDS = 60.0

_LINEAR_ONLY = ("glpk", "cbc", "appsi_highs", "appsi_cbc", "cplex", "cplex_direct")
# Of Pyomo's interfaces to each, the one that takes any nonlinear row and passes a time limit on.
_INTERFACES = {"scip": "scip_direct", "gurobi": "gurobi_direct_minlp", "ipopt": "ipopt"}
_REMEDIES = {"scip": 'in the project folder run pip install ".[scip]"', "gurobi": "run pip install gurobipy"}


class SolverError(RuntimeError):
    """The solver is absent or cannot take the model."""


@contextmanager
def _quietly() -> Iterator[None]:
    log = logging.getLogger("pyomo")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        log.setLevel(level)


def find_solver(name: str) -> Any:
    from pyomo import environ
    from pyomo.contrib.solver.common.factory import SolverFactory

    if name in _LINEAR_ONLY:
        raise SolverError(f"{name} takes no nonlinear constraints: choose highs, scip, ipopt or gurobi")
    with _quietly():
        interface = _INTERFACES.get(name, name)
        if interface in _INTERFACES.values() and (solver := SolverFactory(interface)).available():
            return solver
        if (solver := environ.SolverFactory(name)).available(exception_flag=False):
            return solver
    raise SolverError(
        f"the solver '{name}' is not installed: {_REMEDIES.get(name, 'put it on the PATH, or use highs')}"
    )


def solve(name: str, model: pyo.ConcreteModel, start: Array, stop: Stop) -> Array | None:
    """The solver's values of the model's variables, in `read_model`'s order; None if it found no point in time."""
    from pyomo.contrib.solver.common.base import SolverBase

    variables = [variable for family in model.component_objects(pyo.Var) for variable in family.values()]
    for variable, value in zip(variables, start[: len(variables)], strict=True):
        variable.set_value(float(value), skip_validation=True)
    solver, seconds = find_solver(name), stop.seconds or DEFAULT_SECONDS
    try:
        with _quietly():
            if isinstance(solver, SolverBase) and (name in _INTERFACES or name in _INTERFACES.values()):
                found = _solve(solver, model, stop.gap, seconds)
            else:
                found = _solve_by_older_interface(solver, model, seconds)
    except subprocess.TimeoutExpired:
        return None
    except Exception as error:  # each solver's interface has exceptions of its own
        raise SolverError(f"the solver '{name}' could not solve this nonlinear model: {error}") from error
    return np.array([variable.value or 0.0 for variable in variables]) if found else None


def _solve(solver: Any, model: pyo.ConcreteModel, gap: float, seconds: float) -> bool:
    from pyomo.contrib.solver.common import results as states

    options: dict[str, Any] = {"rel_gap": gap} if "rel_gap" in solver.config else {}
    options["solver_options"] = {"display/verblevel": 0} if "scip" in solver.name else {}
    results = solver.solve(
        model, time_limit=seconds, load_solutions=False, raise_exception_on_nonoptimal_result=False, **options
    )
    if results.termination_condition == states.TerminationCondition.interrupted:
        raise KeyboardInterrupt  # SCIP and Gurobi catch Ctrl-C themselves, and return as if all were well
    if results.solution_status not in (states.SolutionStatus.feasible, states.SolutionStatus.optimal):
        return False
    results.solution_loader.load_vars()
    return True


def _solve_by_older_interface(solver: Any, model: pyo.ConcreteModel, seconds: float) -> bool:
    results = solver.solve(model, load_solutions=False, timelimit=seconds)
    if results.solver.termination_condition == TerminationCondition.userInterrupt:
        raise KeyboardInterrupt
    if not len(results.solution):
        return False
    results.solver.status = SolverStatus.ok  # stopping at the time limit with a point is no fault
    model.solutions.load_from(results)
    return True
