"""Lagrangian relaxation: splits a programme into chains by pricing the rows that join them.

For any multipliers, those of the inequalities not negative, the objective minus the priced rows is at least the
objective at every feasible point. That sum falls apart into one part for each chain and a linear part in the
controls, and the parts' maxima add up to an upper bound. Inexact multipliers make it looser, never false.
"""

from dataclasses import dataclass

import numpy as np

from solvers.bounds.chain import Chain, ChangeGain, Link
from solvers.bounds.intervals import GIVE, Interval, tightened
from solvers.bounds.mesh import FIRST_DEFINED, ONE, RATE, Basis, Envelope, Remainder
from solvers.bounds.structure import Layout, Structure
from solvers.functions import Array, Indices, Mask
from solvers.problem import Point, Problem
from solvers.programme import sum_at


@dataclass(frozen=True, eq=False)
class Split:
    """No feasible point scores more than `constant` plus the sum of the chains' maxima."""

    constant: float
    chains: list[Chain]
    values: list[float]
    """The chains', at the point whose multipliers were used."""


class Decomposition(Structure):
    def __init__(self, problem: Problem, layout: Layout) -> None:
        super().__init__(problem, layout)
        programme, terms, size = self.programme, self.programme.terms, self.programme.height + 1
        is_linear = sum_at(terms.row, ~programme.is_linear, size) == 0
        self.is_bound = is_linear & (np.bincount(terms.row, minlength=size) == 1)
        """By row: a bound on one variable, which becomes an end of its range."""
        self.is_bound[-1] = False
        stateless = sum_at(terms.row, self._is_of_a_stage(terms.first) | self._is_of_a_stage(terms.second), size) == 0
        self.ranges = tightened(programme, (self.is_bound | stateless)[:-1], layout.rates.shape[1] + 3)
        self._used = np.zeros((len(layout.states), self.monomial_count), bool)
        self._used[self.placed.chain, self.placed.monomial] = self._used[:, ONE] = True
        self._used[list(self.inputs), self.input_monomial] = True
        self._rate = next(i for i, key in enumerate(self._keys) if key[:3] == [RATE, ONE, 0])

    @property
    def joint(self) -> Indices:
        """The inequalities that no chain enforces, and so can only be priced."""
        return np.flatnonzero(~(self.programme.is_equality | (self.is_local | self.is_link | self.is_bound)[:-1]))

    def split(self, point: Point) -> Split:
        programme, layout, terms, ranges = self.programme, self.layout, self.terms, self.ranges
        x = np.append(point.x, 1.0)
        multipliers = np.where(programme.is_equality, point.multipliers, np.maximum(point.multipliers, 0))
        weights = np.append(-multipliers, 1.0)
        weights[self.non_separable] = 0
        weights[terms.row[self.outside & self.is_bound[terms.row]]] = 0
        weighted = terms.coefficient * weights[terms.row]

        # The chains work their definitions out exactly, so those need no price.
        exact = self.is_local | self.is_definition
        rewards, priced = (self._forms(np.where(rows, 0, weights)) for rows in (exact, self.is_definition))
        local, constants = np.flatnonzero(self.is_local), weights * programme.constant
        np.add.at(priced[..., ONE], (self.row_chain[local], self.row_stage[local]), constants[local])
        constant, linear = self._outside(weighted, x)
        constant += constants[~exact].sum()
        shares = self._shares(point)
        push = self._common_push(linear[layout.controls], shares)
        for steering, own in zip(self.steering, push, strict=True):
            linear[layout.controls[steering.controls]] -= steering.mix.T * own
        shift = self._flattening(weighted, x)
        shift[:, : push.shape[1]] += push
        inputs = self.with_input
        for forms in (rewards, priced):
            forms[..., self._rate] += shift
            places = self.chain_of[inputs.first], self.stage_of[inputs.first], self.input_monomial
            np.subtract.at(forms, places, weights[inputs.row] * inputs.coefficient * x[inputs.first])

        changes = [self._changes(chain, linear, share) for chain, share in enumerate(shares)]
        for steering in self.steering:
            linear[layout.rises[steering.controls]] = linear[layout.falls[steering.controls]] = 0
        constant = -np.inf if ranges.is_empty else constant + ranges.scaled(linear).high.sum()
        moves, definitions = self._moves_and_definitions()
        limits, links = self._limits(), self._links(multipliers)
        chains, values = [], []
        for index, (used, steering) in enumerate(zip(self._used, self.steering, strict=True)):
            own, count = self.inputs.get(index), (self.variable_of[self.chain_of == index].max() + 1) - FIRST_DEFINED
            monomials = [self.monomial(index, each) for each in np.flatnonzero(used).tolist()]
            envelope = None if own is None else self._envelope(index, own)
            states, rates = ranges[layout.states[index]], ranges[layout.rates[index]]
            chain = Chain(
                basis=Basis(monomials, definitions[index, :, : max(count, 0)][..., used], envelope),
                rewards=rewards[index][:, used],
                priced_rewards=priced[index][:, used],
                moves=moves[index][:, used],
                remainders=self._remainders(index, weighted, x),
                limits=limits[index][..., used],
                links=[Link(now[:, used], then[:, used], price) for now, then, price in links.get(index, [])],
                changes=changes[index],
                rate_before=float(steering.mix[0] @ self.before[steering.controls]),
                states=np.column_stack([states.low, states.high]),
                rates=np.column_stack([rates.low, rates.high]),
            )
            at_point = np.zeros(1) if own is None else (own * x[self._controls(index)]).sum(axis=1)
            chains.append(chain)
            values.append(chain.value(x[layout.states[index]], x[layout.rates[index]], at_point))
        return Split(float(constant), chains, values)

    def _forms(self, weights: Array) -> Array:
        """(C, N + 1, monomials) The weighted sum of the rows' terms in the chains."""
        placed, shape = self.placed, (*self.layout.states.shape, self.monomial_count)
        places = np.ravel_multi_index((placed.chain, placed.stage, placed.monomial), shape)
        return sum_at(places, placed.coefficient * weights[placed.row], int(np.prod(shape))).reshape(shape)

    def _row_forms(self, rows: Indices, keep: Mask | bool = True, constant: bool = True) -> Array:
        """(rows, monomials) Each row's constant and those of its placed terms that are kept."""
        placed, place = self.placed, np.full(self.programme.height + 1, -1)
        place[rows] = np.arange(len(rows))
        keep = keep & (place[placed.row] >= 0)
        forms = np.zeros((len(rows), self.monomial_count))
        np.add.at(forms, (place[placed.row[keep]], placed.monomial[keep]), placed.coefficient[keep])
        forms[:, ONE] = self.programme.constant[rows] * constant
        return forms

    def _outside(self, weighted: Array, x: Array) -> tuple[float, Array]:
        """A constant and slopes that lie above the terms outside the chains: tangents if concave, or else chords.

        A control times a stage's variable counts here as at the point; the rest of it is the chain's remainder.
        """
        terms, own, weight = self.terms, self.terms[self.outside], weighted[self.outside]
        slope, curved, curves = np.ones(len(weight)), own.curved, own.curves
        ends = self.ranges[own.first[curved]]
        is_concave = curves.is_convex == (weight[curved] < 0)
        at = np.where(is_concave, x[own.first[curved]], ends.low)
        with np.errstate(over="ignore", invalid="ignore"):
            chord = (curves.value(ends.high) - curves.value(ends.low)) / np.maximum(ends.high - ends.low, 1e-300)
        slope[curved] = np.where(is_concave, curves.slope(at), chord)
        linear = sum_at(own.first, weight * slope, self.programme.width)
        mixed = self.by_control
        linear += sum_at(terms.second[mixed], weighted[mixed] * x[terms.first[mixed]], self.programme.width)
        return float(weight[curved] @ (curves.value(at) - slope[curved] * at)), linear

    def _flattening(self, weighted: Array, x: Array) -> Array:
        """(C, N + 1) A held rate is one number, so its slope may be moved between stages: make each of them flat."""
        terms, last = self.terms, self.layout.rates.shape[1] - 1
        leads, follows = (self.inside & (self.variable_of[own] == RATE) for own in (terms.first, terms.second))
        slopes = np.zeros(self.layout.states.shape)
        np.add.at(slopes, (self.chain[leads], self.stage[leads]), weighted[leads])
        np.add.at(slopes, (self.chain[follows], self.stage[follows]), (weighted * x[terms.first])[follows])
        slopes[:, : last + 1] = 0
        slopes[:, last] = -slopes.sum(axis=1)
        return -slopes

    def _moves_and_definitions(self) -> tuple[Array, Array]:
        """(C, N + 1, monomials) and (C, N + 1, defined variables, monomials)"""

        def solved(columns: Indices) -> Array:
            rows, pivots = self.row_of[columns], self.placed_is_pivot
            return -self._row_forms(rows, ~pivots) / self._row_forms(rows, pivots, False).sum(axis=1, keepdims=True)

        states, defined = self.layout.states, self.defined
        moves = np.zeros((*states.shape, self.monomial_count))
        moves[:, :-1] = solved(states[:, 1:].ravel()).reshape(len(states), -1, self.monomial_count)
        which = self.variable_of[defined] - FIRST_DEFINED
        definitions = np.zeros((*states.shape, which.max(initial=-1) + 1, self.monomial_count))
        definitions[self.chain_of[defined], self.stage_of[defined], which] = solved(defined)
        return moves, definitions

    def _by_stage(self, rows: Indices, values: Array, back: int = 0) -> Array:
        """(C, N + 1, any number, ...) The rows' values, at their stages or so many before."""
        shape = self.layout.states.shape
        stage = np.ravel_multi_index((self.row_chain[rows], self.row_stage[rows] - back), shape)
        order = np.argsort(stage, kind="stable")
        place = np.arange(len(rows)) - stage[order].searchsorted(stage[order])
        table = np.zeros((shape[0] * shape[1], place.max(initial=-1) + 1, *values.shape[1:]))
        table[stage[order], place] = values[order]
        return table.reshape(*shape, *table.shape[1:])

    def _limits(self) -> Array:
        """The local rows, but for those that the ranges already hold."""
        rows = np.flatnonzero(self.is_local & ~self.is_bound)
        return self._by_stage(rows, self._row_forms(rows))

    def _links(self, multipliers: Array) -> dict[int, list[tuple[Array, Array, Array]]]:
        """By chain, the fields of its links."""
        rows, is_after = np.flatnonzero(self.is_link), self.placed.stage == self.row_stage[self.placed.row]
        parts = self._row_forms(rows, ~is_after), self._row_forms(rows, is_after, False), multipliers[rows]
        before, after, price = (self._by_stage(rows, part, back=1).swapaxes(1, 2) for part in parts)
        return {
            chain: [link for link in zip(before[chain], after[chain], price[chain], strict=True) if link[1].any()]
            for chain in set(self.row_chain[rows].tolist())
        }

    def _controls(self, chain: int) -> Indices:
        """(N + 1, d) The columns of the controls that steer each of a chain's stages."""
        return self.layout.controls[self.steering[chain].controls].T[self.held]

    def _envelope(self, chain: int, weights: Array) -> Envelope:
        return Envelope.of(weights, self.steering[chain].mix[self.held], self.ranges[self._controls(chain)])

    def _remainders(self, chain: int, weighted: Array, x: Array) -> list[Remainder]:
        terms, controls, found = self.terms, self.steering[chain].controls, []
        mixed = np.flatnonzero(self.by_control & (self.chain == chain))
        mixed = mixed[~self.is_definition[terms.row[mixed]] & (weighted[mixed] != 0)]
        variables = self.variable_of[terms.first[mixed]]
        for variable in np.unique(variables):
            own = mixed[variables == variable]
            weights, centre = np.zeros((len(self.held), len(controls))), np.zeros(len(self.held))
            places = self.stage[own], controls.searchsorted(self.control_of[terms.second[own]])
            np.add.at(weights, places, weighted[own])
            centre[self.stage[own]] = x[terms.first[own]]
            found.append(Remainder(int(variable), centre, self._envelope(chain, weights)))
        return found

    def _shares(self, point: Point) -> list[Array]:
        """By chain, (d,): how each control's gain from changing is shared among its chains, by what it earns there."""
        terms, layout = self.terms, self.layout
        is_mere_state = (terms.second == self.programme.width) & (self.variable_of[terms.first] < FIRST_DEFINED)
        earning = (terms.row == self.programme.height) & (self.chain >= 0) & ~is_mere_state
        worth = sum_at(self.chain[earning], np.abs(terms.coefficient[earning]), len(layout.states))
        worth = (worth + 1e-3 * worth.max() + 1e-12) * (point.x[layout.states].mean(axis=1) + 1e-3)
        stakes = [steering.mix[0] * own for steering, own in zip(self.steering, worth, strict=True)]
        total = sum_at(np.concatenate([s.controls for s in self.steering]), np.concatenate(stakes), len(self.before))
        return [stake / total[steering.controls] for stake, steering in zip(stakes, self.steering, strict=True)]

    def _common_push(self, slopes: Array, shares: list[Array]) -> Array:
        """(C, M) Where a chain's controls all press on their bounds one way, the slope that its rate takes on."""
        push = np.zeros(self.layout.rates.shape)
        for chain, steering in enumerate(self.steering):
            if len(steering.controls):
                offered = slopes[steering.controls].T * shares[chain] / steering.mix
                push[chain] = np.minimum(offered.max(axis=1), 0) + np.maximum(offered.min(axis=1), 0)
        return push

    def _changes(self, chain: int, linear: Array, share: Array) -> list[ChangeGain]:
        """The most that the chain's share of its controls' changes can gain, for each change in its rate."""
        layout, own, mix = self.layout, self.steering[chain].controls, self.steering[chain].mix
        rises, falls = layout.rises[own].T, layout.falls[own].T
        most_rise, most_fall = (np.maximum(self.ranges.high[columns], 0) for columns in (rises, falls))
        # Where the mix changes, the rate drifts by itself, for nothing.
        drift = self.ranges[np.roll(layout.controls[own].T, 1, axis=0)].scaled(np.diff(mix, axis=0, prepend=mix[:1]))
        drift = Interval(drift.low.sum(axis=1, keepdims=True), drift.high.sum(axis=1, keepdims=True))
        slopes = np.hstack([linear[rises] * share / mix, -linear[falls] * share / mix, 0 * drift.low])
        lengths = np.hstack([most_rise * mix, most_fall * mix, (span := drift.high - drift.low) * (span > GIVE / 10)])
        starts, gains = drift.low[:, 0] - (mix * most_fall).sum(axis=1), (linear[falls] * most_fall) @ share
        return list(map(ChangeGain.of_pieces, starts, gains, slopes, lengths))
