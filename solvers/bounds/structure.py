"""Finds the chains in a programme: which chain and stage each variable, term and row belongs to."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.bounds.mesh import FIRST_DEFINED, INPUT, ONE, RATE, STATE, Monomial
from solvers.functions import EXP, IDENTITY, POWER, SQUARE, Array, Functions, Indices, Mask
from solvers.problem import Problem
from solvers.programme import Terms, sum_at


class NotSeparable(Exception):
    """The objective or the dynamics do not fall apart into chains."""


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns of C chains of N steps, steered by D controls for M steps. All else is read from the rows."""

    states: Indices  # (C, N + 1)
    rates: Indices  # (C, M): each is a sum of multiples of that step's controls, and the last is held to the end
    controls: Indices  # (D, M)
    rises: Indices  # (D, M): rise - fall is a control's change from the step before
    falls: Indices  # (D, M)


@dataclass(frozen=True, eq=False)
class Steering:
    """How a chain's rate follows from the controls."""

    controls: Indices  # (d,)
    mix: Array  # (M, d), above zero


@dataclass(frozen=True, eq=False)
class Placed:
    """Terms as multiples of the monomials of one stage of one chain."""

    row: Indices
    coefficient: Array
    chain: Indices
    stage: Indices
    monomial: Indices


class Structure:
    """A term is inside one stage of a chain; or outside all, in one variable; or a control times a stage's variable.

    Any other term is not separable, and its row is left out, which keeps a bound true.
    """

    def __init__(self, problem: Problem, layout: Layout) -> None:
        self.programme, self.layout, self.row_of = problem.programme, layout, problem.definitions.row_of
        width = self.programme.width
        self.held = np.minimum(np.arange(layout.states.shape[1]), layout.rates.shape[1] - 1)
        self.chain_of, self.stage_of, self.variable_of, self.control_of = np.full((4, width + 1), -1)
        self.variable_of[width] = ONE
        for columns, variable in ((layout.states, STATE), (layout.rates, RATE)):
            self.chain_of[columns], self.stage_of[columns] = np.indices(columns.shape)
            self.variable_of[columns] = variable
        self.control_of[layout.controls], self.stage_of[layout.controls] = np.indices(layout.controls.shape)
        self._read_steering(problem)
        self.defined = self._assign_defined(problem.definitions.explicit)
        self.terms = terms = self._with_rates_for_lone_controls(self._leading(self.programme.terms))
        self.chain, self.stage = self.chain_of[terms.first], self.stage_of[terms.first]
        self._sort_terms()
        self._sort_rows()
        self._place()

    def _read_steering(self, problem: Problem) -> None:
        layout, terms = self.layout, self.programme.terms
        x = problem.definitions.complete(np.random.default_rng(0).random(len(problem.controls)), self.programme)
        earlier = x[layout.controls] - x[layout.rises] + x[layout.falls]
        self.before = earlier[:, 0]
        """(D,) The controls before the first step."""
        rate_of, pivot = np.full(self.programme.height + 1, -1), np.ones(self.programme.height + 1)
        rate_of[self.row_of[layout.rates]] = layout.rates
        pivot[terms.row[terms.first == rate_of[terms.row]]] = -terms.coefficient[terms.first == rate_of[terms.row]]
        own = terms[(rate_of[terms.row] >= 0) & (self.control_of[terms.first] >= 0)]
        pairs, pair = np.unique(
            self.chain_of[rate_of[own.row]] * len(layout.controls) + self.control_of[own.first], return_inverse=True
        )
        mix = np.zeros((layout.rates.shape[1], len(pairs)))
        mix[self.stage_of[own.first], pair] = own.coefficient / pivot[own.row]
        chains, controls = np.divmod(pairs, len(layout.controls))
        self._pairs = pairs
        self.steering = [Steering(controls[chains == c], mix[:, chains == c]) for c in range(len(layout.rates))]
        rates = [(each.mix * x[layout.controls[each.controls]].T).sum(axis=1) for each in self.steering]
        follows = np.allclose(earlier[:, 1:], x[layout.controls][:, :-1], rtol=0, atol=1e-12)
        if not (follows and (mix > 0).all() and np.allclose(rates, x[layout.rates], rtol=1e-12, atol=0)):
            raise NotSeparable

    def _assign_defined(self, explicit: Indices) -> Indices:
        """A variable that is defined from a stage's state belongs to that stage."""
        terms, count = self.programme.terms, np.full(self.layout.states.shape, FIRST_DEFINED)
        starts = terms.row.searchsorted(np.arange(self.programme.height + 1))
        for column in explicit[self.chain_of[explicit] < 0]:
            own = slice(starts[self.row_of[column]], starts[self.row_of[column] + 1])
            factors = np.append(terms.first[own], terms.second[own])
            if len(anchors := factors[self._is_of_a_stage(factors)]):
                place = self.chain_of[anchors[0]], self.stage_of[anchors[0]]
                (self.chain_of[column], self.stage_of[column]), self.variable_of[column] = place, count[place]
                count[place] += 1
        return np.flatnonzero(self.variable_of >= FIRST_DEFINED)

    def _is_of_a_stage(self, columns: Indices) -> Mask:
        """A held rate is of many."""
        return (self.variable_of[columns] == STATE) | (self.variable_of[columns] >= FIRST_DEFINED)

    def _leading(self, terms: Terms) -> Terms:
        """With the factor that fixes the stage first."""
        swap = self._is_of_a_stage(terms.second) & ~self._is_of_a_stage(terms.first)
        return replace(
            terms, first=np.where(swap, terms.second, terms.first), second=np.where(swap, terms.first, terms.second)
        )

    def _with_rates_for_lone_controls(self, terms: Terms) -> Terms:
        """A control that alone sets some chain's rate is a multiple of that rate, and so can belong to the chain."""
        layout = self.layout
        lone, owner = np.full(len(layout.rates) + 1, -2), np.full(len(layout.controls) + 1, -1)
        multiple = np.ones(layout.rates.shape)
        for chain, steering in enumerate(self.steering):
            if len(steering.controls) == 1:
                lone[chain], owner[steering.controls], multiple[chain] = steering.controls[0], chain, steering.mix[:, 0]

        def replaced(columns: Indices, chains: Indices, allowed: Mask) -> tuple[Indices, Array]:
            hit = allowed & (self.control_of[columns] == lone[chains])
            place = np.where(hit, chains, 0), np.where(hit, self.stage_of[columns], 0)
            return np.where(hit, layout.rates[place], columns), np.where(hit, multiple[place], 1.0)

        kind, parameter = terms.function.kind, terms.function.parameter
        alone = (terms.second == self.programme.width) & (kind <= POWER)
        first, scale = replaced(terms.first, owner[self.control_of[terms.first]], alone)
        second, other_scale = replaced(terms.second, self.chain_of[terms.first], self._is_of_a_stage(terms.first))
        degree = np.select([kind == SQUARE, kind == EXP, kind == POWER], [2, 0, parameter], 1)
        function = Functions(kind, np.where(kind == EXP, parameter / scale, parameter), terms.function.shift * scale)
        return Terms(terms.row, terms.coefficient / scale**degree / other_scale, first, second, function)

    def _sort_terms(self) -> None:
        terms, other, layout = self.terms, self.terms.second, self.layout
        alone, anchored = other == self.programme.width, self._is_of_a_stage(terms.first)
        step = self.held[self.stage]
        same_stage = np.where(self.variable_of[other] == RATE, step, self.stage) == self.stage_of[other]
        self.inside = (self.chain >= 0) & (alone | (anchored & same_stage & (self.chain_of[other] == self.chain)))
        self.outside = (self.chain < 0) & alone
        steers = np.isin(self.chain * len(layout.controls) + self.control_of[other], self._pairs)
        self.by_control = anchored & (self.control_of[other] >= 0) & steers & (self.stage_of[other] == step)
        self.non_separable = np.unique(terms.row[~(self.inside | self.outside | self.by_control)])
        if self.programme.height in self.non_separable:
            raise NotSeparable

    def _sort_rows(self) -> None:
        """A held rate is in many stages, so a row that a stage enforces takes its terms in the rate with it."""
        programme, row, size = self.programme, self.terms.row, self.programme.height + 1
        self.row_chain, self.row_stage = chain, stage = np.full((2, size), -1)
        np.maximum.at(chain, row, self.chain)
        np.maximum.at(stage, row, self.stage)
        is_rate = self.variable_of[self.terms.first] == RATE
        at, before = (
            (self.chain == chain[row]) & (self.stage == np.where(is_rate, self.held[own], own)) & (own >= 0)
            for own in (stage[row], stage[row] - 1)
        )

        def throughout(holds: Mask) -> Mask:
            return (sum_at(row, ~holds, size) == 0) & (chain >= 0)

        is_inequality = np.append(~programme.is_equality, False)
        self.is_local = is_inequality & throughout(self.inside & at)
        """By row: an inequality within one stage, which the chain can enforce itself; as it can a link of two."""
        self.is_link = is_inequality & throughout(self.inside & (at | before)) & ~self.is_local
        self.moves = self.row_of[self.layout.states[:, 1:]]
        self.is_definition, is_move = np.isin(np.arange(size), self.row_of[self.defined]), np.isin(row, self.moves)
        self.is_pivot = (self.row_of[self.terms.first] == row) & (self.chain >= 0)
        if (self.is_definition[row] & ~((self.inside | self.by_control) & at)).any() or (self.moves < 0).any():
            raise NotSeparable
        if (is_move & ~(self.is_pivot | (self.inside & before))).any():
            raise NotSeparable
        at &= ~is_move | self.is_pivot
        enforced = (self.is_local | self.is_link | self.is_definition)[row] | is_move
        self.stage = np.where(enforced, stage[row] - ~at, self.stage)

    def _read_inputs(self) -> Terms:
        """The controls in a stage's definitions must all be multiples of one linear function of them, its input."""
        self.inputs: dict[int, Array] = {}
        """By chain, (N + 1, d)."""
        terms = self.terms[self.by_control & self.is_definition[self.terms.row]]
        _, firsts, sums = np.unique([terms.row, terms.first], axis=1, return_index=True, return_inverse=True)
        sizes = np.zeros(len(firsts))
        for index, lead in enumerate(terms.first[firsts]):
            chain, own = self.chain_of[lead], terms[sums == index]
            controls = self.steering[chain].controls
            weights = sum_at(controls.searchsorted(self.control_of[own.second]), own.coefficient, len(controls))
            sizes[index] = weights[np.abs(weights).argmax()]
            known = self.inputs.setdefault(chain, np.zeros((len(self.held), len(controls))))[self.stage_of[lead]]
            if known.any() and not np.allclose(known, weights / sizes[index], rtol=0, atol=1e-12):
                raise NotSeparable
            known[:] = weights / sizes[index]
        return replace(terms[firsts], coefficient=sizes)

    def _place(self) -> None:
        """Monomials of one kind in one variable are told apart by their order, as their parameters vary by stage."""
        self.with_input = inputs = self._read_inputs()
        terms = self.terms[self.inside]
        function, plain = terms.function, np.zeros(len(inputs.row), np.intp)
        chain, stage = self.chain[self.inside], self.stage[self.inside]
        variable = self.variable_of[terms.first]
        order, curved = np.zeros(len(chain), np.intp), terms.curved
        if (function.kind[curved] != SQUARE).any():
            keys = np.array([chain, stage, variable, function.kind, function.parameter, function.shift])[:, curved]
            distinct, which = np.unique(keys, axis=1, return_inverse=True)
            _, starts, group = np.unique(distinct[:4], axis=1, return_index=True, return_inverse=True)
            order[curved] = which - starts[group[which]]
        keys = np.hstack(
            [
                [[ONE], [ONE], [IDENTITY], [0]],
                [[INPUT], [ONE], [IDENTITY], [0]],
                [variable, self.variable_of[terms.second], function.kind, order],
                [self.variable_of[inputs.first], plain + INPUT, plain, plain],
            ]
        )
        codes, monomial = np.unique(np.ravel_multi_index(tuple(keys), keys.max(axis=1) + 1), return_inverse=True)
        self._keys = np.array(np.unravel_index(codes, keys.max(axis=1) + 1)).T.tolist()
        self.input_monomial, monomial = monomial[1], monomial[2:]
        self._parameters = np.ones((2, *self.layout.states.shape, len(codes)))
        self._parameters[:, chain, stage, monomial[: len(chain)]] = function.parameter, function.shift
        self.placed = Placed(
            row=np.append(terms.row, inputs.row),
            coefficient=np.append(terms.coefficient, inputs.coefficient),
            chain=np.append(chain, self.chain_of[inputs.first]),
            stage=np.append(stage, self.stage_of[inputs.first]),
            monomial=monomial,
        )
        self.placed_is_pivot = np.append(self.is_pivot[self.inside], plain > 0)

    @property
    def monomial_count(self) -> int:
        return len(self._keys)

    def monomial(self, chain: int, index: int) -> Monomial:
        first, second, kind, _ = self._keys[index]
        return Monomial(first, second, Functions(kind, *self._parameters[:, chain, :, index]))
