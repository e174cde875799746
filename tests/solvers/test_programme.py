"""The arrays read from a Pyomo model, against Pyomo's own arithmetic; and the search, against SciPy."""

import numpy as np
import pyomo.environ as pyo
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyomo.core.expr.calculus.derivatives import differentiate
from scipy.optimize import minimize

from solvers.definitions import Definitions
from solvers.local.search import find_feasible, search
from solvers.problem import Problem
from solvers.reading import read_model

POINTS = st.lists(st.floats(0.1, 2), min_size=3, max_size=3).map(np.array)


def model_of(*, cap=2.0):
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var(range(3), bounds=(0.01, 3))
    model.tie = pyo.Constraint(expr=x[2] == x[0] * (x[1] + 1) / 2 - 0.2 * (2 * x[0]) ** 1.5 + 0.5)
    model.cap = pyo.Constraint(expr=x[0] + 2 * x[1] <= cap)
    model.floor = pyo.Constraint(expr=x[2] >= 0.55)
    model.goal = pyo.Objective(expr=x[2] - (x[0] / 3) * pyo.log(x[0] / 3) - (x[1] * x[1] - x[1]), sense=pyo.maximize)
    return model


def expressions(model):
    rows = [row.expr.args for row in (model.tie, model.cap, model.floor)]
    return [*(left - right for left, right in rows), model.goal.expr]


@given(POINTS)
def test_values_and_slopes_are_pyomos(point):
    programme = read_model(model := model_of())
    model.x.set_values(dict(enumerate(point)))
    slopes = [differentiate(row, wrt_list=list(model.x.values())) for row in expressions(model)]
    assert programme.values(point) == pytest.approx([pyo.value(row) for row in expressions(model)], abs=1e-12)
    assert programme.pattern.matrix(programme.slopes(point)).toarray() == pytest.approx(np.array(slopes), abs=1e-12)


@given(POINTS)
def test_curvatures_are_the_differences_of_slopes(point):
    programme, weights = read_model(model_of()), np.array([0.3, -1, 2, 1.5])
    hessian = np.zeros((3, 3))
    np.add.at(hessian, programme.hessian_places, programme.curvatures(point, weights))
    hessian += np.triu(hessian, 1).T

    def gradient(x):
        return weights @ programme.pattern.matrix(programme.slopes(x)).toarray()

    differences = [(gradient(point + step) - gradient(point - step)) / 2e-6 for step in 1e-6 * np.eye(3)]
    assert hessian == pytest.approx(np.array(differences), abs=1e-6)


NESTED = {
    "a product of three": lambda x, y: x * y * (x + 2 * y),
    "a power of a product": lambda x, y: y * (3 * x * y + 0.01) ** -0.3,
    "a power times its base": lambda x, y: (2 * x) ** -0.3 * x * y + (x + 0.5) ** 0.5 * x,
    "a quotient": lambda x, y: (1 - pyo.exp(-x * y)) / (x + y),
    "a falling base": lambda x, y: (5 - x) ** 1.5 + pyo.log(7 - x - y) * y,
    "a square of either sign": lambda x, y: (x - y) ** 2 + pyo.exp(1 - 2 * x) ** 3,
}


@pytest.mark.parametrize("name", NESTED)
@given(POINTS)
def test_nested_expressions_get_auxiliary_variables_that_keep_their_values(name, point):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(2), bounds=(0.01, 3), initialize=dict(enumerate(point[:2])))
    model.goal = pyo.Objective(expr=NESTED[name](*model.x.values()), sense=pyo.maximize)
    programme = read_model(model)
    found = Problem(programme, Definitions(programme, np.arange(2))).point(point[:2])
    assert found.objective == pytest.approx(pyo.value(model.goal), rel=1e-11, abs=1e-12)
    assert found.feasible


def test_a_new_variable_is_worked_out_from_its_rows_and_never_left_at_zero():
    model = model_of()
    model.more, model.less, model.least, model.loose = (pyo.Var(bounds=(0, 9)) for _ in range(4))
    model.parts = pyo.Constraint(expr=model.x[0] - model.x[1] == model.more - model.less)
    model.under = pyo.Constraint(range(2), rule=lambda m, i: 2 * m.least <= m.x[i])
    with pytest.raises(ValueError, match="no row of the model settles loose"):
        Definitions(read_model(model), np.arange(2))
    model.settled = pyo.Constraint(expr=model.loose == model.x[2] * model.x[2])
    programme = read_model(model)
    x = Problem(programme, Definitions(programme, np.arange(2))).complete(np.array([0.5, 0.8]))
    assert x[2:] == pytest.approx([0.75, 0, 0.3, 0.25, 0.75**2])


def problem_of(cap):
    programme = read_model(model_of(cap=cap))
    return Problem(programme, Definitions(programme, np.arange(2)))


def test_the_search_finds_scipys_optimum_and_a_multiplier_is_the_gain_from_easing_its_row():
    problem = problem_of(1.5)
    found = search(problem, [np.array([0.1, 0.1])])

    def values(x):
        return problem.programme.values(problem.complete(x))

    rows = {"type": "ineq", "fun": lambda x: -values(x)[1:3]}
    peer = minimize(lambda x: -values(x)[-1], [0.5, 0.4], bounds=[(0.01, 3)] * 2, constraints=rows, tol=1e-12)
    assert found.objective == pytest.approx(-peer.fun, abs=1e-8)
    eased = search(problem_of(1.5001), [found.x[:2]])
    assert found.multipliers[1] > 0.01
    assert found.multipliers[1] == pytest.approx((eased.objective - found.objective) / 1e-4, rel=1e-3)


def test_rows_in_conflict_leave_a_point_that_is_not_feasible():
    assert not find_feasible(problem_of(0.1), [np.array([1.0, 1.0])]).feasible
