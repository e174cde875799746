"""The pieces of the bound, each against a plain loop."""

import numpy as np
import pyomo.environ as pyo
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import highs
from solvers.bounds.chain import Chain, ChangeGain, Link
from solvers.bounds.dynamic_programming import reachable, sweep
from solvers.bounds.intervals import Interval, tightened
from solvers.bounds.mesh import FIRST_DEFINED, INPUT, ONE, RATE, STATE, Basis, Envelope, Mesh, Monomial, Remainder
from solvers.bounds.range_maxima import range_max, spread_max
from solvers.bounds.relaxation import Relaxation
from solvers.functions import EXP, IDENTITY, POWER, SQUARE, X_LOG_X, Functions
from solvers.reading import read_model

RANDOM = st.integers(0, 10**6).map(np.random.default_rng)
CURVES = {
    (SQUARE, 1.0): lambda x: x**2,
    (POWER, 1.3): lambda x: x**1.3,
    (POWER, 3.5): lambda x: x**3.5,
    (POWER, 0.6): lambda x: x**0.6,
    (EXP, -2.0): lambda x: np.exp(-2 * x),
    (X_LOG_X, 1.0): lambda x: x * np.log(x),
}
KINDS = st.sampled_from(sorted(CURVES))


def monomial(first, second=ONE, kind=IDENTITY, parameter=1.0, shift=0.0, stages=1):
    return Monomial(first, second, Functions(kind, np.full(stages, parameter), np.full(stages, shift)))


def simple_basis(curve, stages):
    monomials = [monomial(ONE), monomial(STATE), monomial(RATE), monomial(STATE, RATE)]
    return Basis([*monomials, monomial(STATE, ONE, *curve, stages=stages)], np.zeros((stages, 0, 5)), None)


def at(form, curve, state, rate):
    return form[0] + form[1] * state + form[2] * rate + form[3] * state * rate + form[4] * CURVES[curve](state)


def change_of(random):
    return ChangeGain.of_pieces(-0.3, 0.1, random.normal(0, 0.5, 6), random.uniform(0.06, 0.15, 6))


@given(RANDOM)
def test_maxima_over_ranges_are_those_of_a_loop(random):
    values, (first, last) = random.normal(size=37), np.sort(random.integers(37, size=(2, 37)), axis=0)
    assert range_max(values, first, last).tolist() == [
        values[a : b + 1].max() for a, b in zip(first, last, strict=True)
    ]
    covering = [values[(first <= place) & (place <= last)].max(initial=-np.inf) for place in range(37)]
    assert spread_max(values, first, last, 37).tolist() == covering


@given(RANDOM)
def test_a_simplified_gain_lies_above_its_pieces(random):
    slopes, lengths = np.sort(random.normal(size=9))[::-1], random.random(9)
    change, changes = ChangeGain.of_pieces(-2, 0.5, slopes, lengths), -2 + np.cumsum(lengths)
    assert (change.best(changes, changes) >= 0.5 + np.cumsum(slopes * lengths) - 1e-12).all()


@given(RANDOM)
def test_carrying_values_between_stages_is_the_best_over_all_pairs_of_cells(random):
    change, values = change_of(random), random.normal(size=(12, 3))
    edges, before = (np.linspace(*np.sort(random.random(2)), 13) for _ in range(2))
    gains = change.best(edges[:-1] - before[1:, None], edges[1:] - before[:-1, None])
    assert change.carry(values, edges, before) == pytest.approx((gains[..., None] + values).max(axis=1), abs=1e-8)


@given(RANDOM, KINDS)
def test_no_point_of_a_cell_gives_more_than_the_cell(random, curve):
    form, states, rates = random.normal(size=(1, 5)), np.linspace(0, 1.4, 5), np.linspace(0, 2, 5)
    state, rate = random.uniform(0, 1.4, 2000), random.uniform(0, 2, 2000)
    cells = Mesh(simple_basis(curve, 1), slice(1), states[None], rates[None]).most(form)[0, 0]
    own = cells[rates.searchsorted(rate) - 1, states.searchsorted(state) - 1]
    assert (at(form[0], curve, state, rate) <= own + 1e-12).all()


@given(RANDOM, st.sampled_from([0.0, 0.3]), st.sampled_from([3, 12]))
def test_cells_also_cover_nested_functions_poles_and_any_mix_of_controls(random, least_state, count):
    mix, weights, others = random.uniform(0.2, 1, (3, 1, 4))
    controls = Interval(np.zeros((1, 4)), np.ones((1, 4)))
    crowding, pressure, landed = range(FIRST_DEFINED, FIRST_DEFINED + 3)
    monomials = [
        monomial(ONE),
        monomial(STATE, ONE, POWER, -0.3),
        monomial(crowding, RATE),
        monomial(STATE, INPUT),
        monomial(pressure, ONE, EXP, -1.0),
        monomial(landed, ONE, POWER, 0.5, 0.01),
        monomial(landed, RATE),
    ]
    basis = Basis(monomials, np.eye(7)[None, 1:4], Envelope.of(weights, mix, controls))
    form = random.normal(size=(1, 7)) * [1, 0, 0, 1, 1, 1, 1]
    remainder = Remainder(landed, np.array([0.4]), Envelope.of(others - 0.6, mix, controls))
    states, rates = np.linspace(least_state, 1.4, count + 1), np.linspace(0, mix.sum(), count + 1)
    cells = Mesh(basis, slice(1), states[None], rates[None], 3).most(form, [remainder])[0].max(axis=0)

    state, x = random.uniform(least_state, 1.4, 4000), random.beta(0.3, 0.3, (4, 4000))
    rate, amount = mix[0] @ x, state * (weights[0] @ x)
    values = form[0, 3:] @ [amount, np.exp(-rate * state**-0.3), np.sqrt(amount + 0.01), amount * rate] + form[0, 0]
    values += (amount - 0.4) * ((others[0] - 0.6) @ x)
    places = (rates.searchsorted(rate) - 1).clip(0, count - 1), states.searchsorted(state) - 1
    assert (values <= cells[places] + 1e-12).all()
    assert cells.max() < 100


@given(RANDOM, KINDS.filter(lambda curve: curve[0] != EXP), st.sampled_from([None, 0.0, 0.7]))
def test_no_path_of_a_chain_earns_more_than_the_bound_and_finer_cells_come_close(random, curve, price):
    move = np.array([0, 1, 0, -1, -0.3] if curve[0] == X_LOG_X else [0, 1.3, 0, -1, -0.3])
    rewards, changes = random.normal(size=(4, 5)), [change_of(random) for _ in range(2)]
    # With a price, the product of state and rate may rise by at most 10% a stage.
    after = np.outer([1, 1, 1, 0], np.eye(5)[3])
    links = [] if price is None else [Link(-1.1 * after, after, np.full(4, price))]
    priced = rewards + (price or 0) * (1.1 * after - np.roll(after, 1, axis=0))
    chain = Chain(
        basis=simple_basis(curve, 4),
        rewards=priced,
        priced_rewards=priced,
        moves=np.array([move] * 3 + [0 * move]),
        remainders=[],
        limits=np.zeros((4, 0, 5)),
        links=links,
        changes=changes,
        rate_before=0.3,
        states=np.array([[0.6, 0.6], *[[0, 2]] * 3]),
        rates=np.array([[0, 0.6]] * 2),
    )
    first, second = np.meshgrid(*[np.linspace(0, 0.6, 300)] * 2)
    total = changes[0].best(first - 0.3, first - 0.3) + changes[1].best(second - first, second - first)
    state, before = 0.6, np.inf
    for reward, rate in zip(rewards, (first, second, second, second), strict=True):
        is_barred = (state <= 0) | (bool(links) & (state * rate > 1.1 * before))
        state = np.maximum(state, 1e-300)
        total = np.where(is_barred, -np.inf, total + at(reward, curve, state, rate))
        state, before = at(move, curve, state, rate), state * rate
    coarse, fine = (sweep(chain, reachable(chain), cells, -np.inf).bound for cells in (8, 120))
    assert total.max() <= min(coarse, fine)
    assert fine < total.max() + 0.25


@given(RANDOM)
def test_the_linear_relaxation_and_its_tightened_ranges_cover_every_point_of_a_grid(random):
    a, b, c, d = random.normal(size=4).tolist()

    def goal(x, y, exp, log):
        return a * x * y + b * (x + 0.1) ** 0.5 + c * y * log(y) + d * exp(-x * y)

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(2), bounds=(0.01, 2))
    model.cap = pyo.Constraint(expr=model.x[0] * model.x[1] + model.x[0] ** 2 <= 1.5)
    model.goal = pyo.Objective(expr=goal(*model.x.values(), pyo.exp, pyo.log), sense=pyo.maximize)
    programme, (x, y) = read_model(model), np.meshgrid(*[np.linspace(0.01, 2, 200)] * 2)
    values = np.where(x * y + x**2 <= 1.5, goal(x, y, np.exp, np.log), -np.inf)
    relaxation = Relaxation(programme)
    assert relaxation.load(tightened(programme, np.ones(programme.height, bool), 5), np.ones((1, programme.width)))
    assert values.max() <= relaxation.bound() < values.max() + 3
    ranges, good = relaxation.tightened(values.max() - 0.05), values >= values.max() - 0.05
    assert (ranges.low[:2] <= [x[good].min(), y[good].min()]).all()
    assert (ranges.high[:2] >= [x[good].max(), y[good].max()]).all()


def test_a_solve_that_left_no_count_of_iterations_costs_none():
    assert highs.iterations(highs.linear_solver()) == 0
