"""An upper bound on a chain, by dynamic programming over cells.

Each stage's ranges are cut into cells. A cell earns the most that any of its points does, and leads to every cell
that any of its points leads to, so no true path earns more than the best path of cells. Cells on no path above a
threshold are then cut away, and the next pass spends its cells on what is left.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from solvers.bounds.chain import Chain
from solvers.bounds.intervals import GIVE, Interval
from solvers.bounds.mesh import Mesh, at_corners
from solvers.bounds.range_maxima import range_max, spread_max
from solvers.functions import Array, Indices

_BLOCK = 30_000  # cells worked on at once, to stay in the processor's cache
_COARSE = (48, 4)  # cells of the state and of the rate, to find what can be reached


@dataclass(frozen=True, eq=False)
class Box:
    """The least and the most of each stage's state, and of each free stage's rate."""

    states: Array
    rates: Array


@dataclass(frozen=True, eq=False)
class Pass:
    bound: float
    """On all paths within the box."""
    box: Box | None = None
    """What is left; None if nothing is."""
    best_rates: Callable[[], Array] | None = None
    """Finds those of a true path that follows the best cells."""


@dataclass(frozen=True, eq=False)
class _Stage:
    reward: Array  # (rate cells, state cells), minus infinity where a limit is broken throughout
    first: Indices  # the next stage's cells that each reaches, as places in its flattened array
    last: Indices
    before: list[Interval]  # for each link, its part in this stage of the row that leads on
    after: list[Interval]  # and of the row that leads here


def input_cells(chain: Chain, cells: int) -> int:
    return max(2, cells // 24) if chain.basis.input else 1


def _edges(ranges: Array, cells: int) -> Array:
    return np.linspace(ranges[..., 0], ranges[..., 1], cells + 1, axis=-1)


def reachable(chain: Chain) -> Box | None:
    """The ranges that the chain can reach from its start; None if it cannot get through."""
    states, rates = chain.states.tolist(), chain.rates.tolist()
    rate = [chain.rate_before] * 2
    for stage, change in enumerate(chain.changes):
        rate = rates[stage] = _meet(rates[stage], rate[0] + change.changes[0], rate[1] + change.changes[-1])
    if any(low > high for low, high in states + rates):
        return None
    edges = _edges(chain.states, _COARSE[0])
    move = Mesh(chain.basis, slice(None), edges, _edges(np.array(rates)[chain.held()], _COARSE[1]))
    nodes, error = (moved := move.interpolant(chain.moves)).nodes, np.zeros((len(edges), 1, 1, _COARSE[0]))
    error = at_corners((error if moved.error is None else error + moved.error).max(axis=(1, 2)))
    lowest, highest = nodes.min(axis=(1, 2)) - error, nodes.max(axis=(1, 2)) + error
    for stage, own in enumerate(edges[:-1]):
        points = own.clip(*states[stage])
        low, high = np.interp(points, own, lowest[stage]).min(), np.interp(points, own, highest[stage]).max()
        states[stage + 1] = low, high = _meet(states[stage + 1], low, high)
        if low > high:
            return None
    return Box(np.array(states), np.array(rates))


def _meet(own: list[float], low: float, high: float) -> list[float]:
    return [max(own[0], low - GIVE), min(own[1], high + GIVE)]


def sweep(chain: Chain, box: Box, cells: int, threshold: float) -> Pass:
    """One pass backward for the bound, and one forward to cut away what cannot beat `threshold`."""
    states, rates = _edges(box.states, cells), _edges(box.rates, cells)
    stages = list(_stages(chain, states, rates[chain.held()]))
    opening = chain.changes[0].best(rates[0, :-1] - chain.rate_before, rates[0, 1:] - chain.rate_before)[:, None]
    carry = partial(_carry, chain, stages, rates)
    onward = [stages[-1].reward]  # for each stage and cell, the most that can be earned from there on
    for index in range(len(stages) - 2, -1, -1):
        stage = stages[index]
        onward.append(stage.reward + range_max(carry(index, onward[-1], False).ravel(), stage.first, stage.last))
    onward.reverse()
    bound = float((opening + onward[0]).max())
    if bound <= threshold:
        return Pass(bound)
    left = Box(np.empty_like(box.states), np.empty_like(box.rates))
    so_far = np.broadcast_to(opening, (cells, cells))
    for index, stage in enumerate(stages):
        alive = so_far + onward[index] > threshold - GIVE
        if not alive.any():
            return Pass(bound)
        left.states[index] = _span(states[index], alive.any(axis=0))
        if index < len(rates):
            left.rates[index] = _span(rates[index], alive.any(axis=1))
        if index + 1 < len(stages):
            earned = so_far[alive] + stage.reward[alive]
            so_far = spread_max(earned, stage.first[alive], stage.last[alive], cells * cells).reshape(cells, cells)
            so_far = carry(index, so_far, True)
    return Pass(bound, left, partial(_follow, chain, onward, states, rates))


def _span(edges: Array, alive: ArrayLike) -> tuple[float, float]:
    kept = np.flatnonzero(alive)
    return edges[kept[0]], edges[kept[-1] + 1]


def _stages(chain: Chain, states: Array, rates: Array) -> Iterator[_Stage]:
    count, cells = len(states), states.shape[1] - 1
    # The last stage leads nowhere: its move, to zero, gets a range of its own.
    after = np.vstack([states[1:, [0, -1]], [-1, 1]])
    per_cell = cells / np.maximum(after[:, 1] - after[:, 0], GIVE)
    in_cells, give = chain.moves * per_cell[:, None], np.zeros_like(chain.moves)
    in_cells[:, 0] -= after[:, 0] * per_cell
    give[:, 0] = GIVE * 1e-3 * per_cell
    row_starts = np.arange(cells, dtype=np.int32)[:, None] * cells
    inputs = input_cells(chain, cells)
    step = max(1, _BLOCK // (cells**2 * inputs))
    for block in (slice(start, start + step) for start in range(0, count, step)):
        mesh = Mesh(chain.basis, block, states[block], rates[block], inputs)
        reward = mesh.most(chain.priced_rewards[block], chain.remainders)
        if np.abs(chain.rewards[block] - chain.priced_rewards[block]).max() > GIVE:
            np.minimum(reward, mesh.most(chain.rewards[block], chain.remainders), out=reward)
        for limit in chain.limits[block].swapaxes(0, 1):
            if limit.any() and mesh.interpolant(limit).nodes.max() > GIVE:
                reward[mesh.most(-limit) < -GIVE] = -np.inf
        reward, reached = _any_input(reward), _range(mesh, in_cells[block], give[block])
        reward[(reached.high < 0) | (reached.low > cells)] = -np.inf
        first, last = (end.clip(0, cells - 1).astype(np.int32) + row_starts for end in (reached.low, reached.high))
        before = [_range(mesh, link.before[block]) for link in chain.links]
        later = [_range(mesh, np.roll(link.after, 1, axis=0)[block]) for link in chain.links]
        for own in range(len(reward)):
            yield _Stage(reward[own], first[own], last[own], [e[own] for e in before], [e[own] for e in later])


def _any_input(values: Array) -> Array:
    return values[:, 0] if values.shape[1] == 1 else values.max(axis=1)


def _range(mesh: Mesh, forms: Array, give: Array | float = 0.0) -> Interval:
    return Interval(-_any_input(mesh.most(give - forms)), _any_input(mesh.most(forms + give)))


def _carry(chain: Chain, stages: list[_Stage], rates: Array, index: int, values: Array, forward: bool) -> Array:
    """Values by the next stage's state: from this stage's rate to the next one's, or backward the other way."""
    is_held = index + 1 >= len(rates)
    if not chain.links:
        if is_held:
            return values
        change = chain.changes[index + 1]
        if forward:
            return change.reversed.carry(values, rates[index], rates[index + 1])
        return change.carry(values, rates[index + 1], rates[index])
    gains = _link_gains(chain, stages, index, is_held)
    if is_held:
        return values + gains
    now, later = rates[index, :, None], rates[index + 1]
    gains += chain.changes[index + 1].best(later[:-1] - now[1:], later[1:] - now[:-1])[:, :, None]
    gains += values[:, None] if forward else values
    return gains.max(axis=0 if forward else 1)


def _link_gains(chain: Chain, stages: list[_Stage], index: int, is_held: bool) -> Array:
    """By this stage's rate, the next one's unless it is held, and the next state: minus infinity where a link is
    broken throughout, and otherwise the price of the slack that is sure to be left."""
    stage, cells = stages[index], len(stages[index].reward)
    gains, is_open = np.zeros((cells,) * (3 - is_held)), np.isfinite(stage.reward)

    def by_next_state(values: Array) -> Array:
        spread = spread_max(values[is_open], stage.first[is_open], stage.last[is_open], cells * cells)
        return spread.reshape((cells, cells) if is_held else (cells, 1, cells))

    for link, before, after in zip(chain.links, stage.before, stages[index + 1].after, strict=True):
        if link.price[index]:
            gains += np.minimum(link.price[index] * by_next_state(before.high) + link.price[index] * after.high, 0)
        gains[after.low - GIVE > by_next_state(-before.low)] = -np.inf
    return gains


def _follow(chain: Chain, onward: list[Array], states: Array, rates: Array) -> Array:
    state, rate, path = states[0, 0], chain.rate_before, []
    for index, (change, edges) in enumerate(zip(chain.changes, rates, strict=True)):
        prospects = onward[index][:, int(np.clip(states[index].searchsorted(state) - 1, 0, len(edges) - 2))]
        totals = prospects + change.best(edges[:-1] - rate, edges[1:] - rate)
        best = totals.argmax() if np.isfinite(totals.max()) else onward[index].max(axis=1).argmax()
        rate, stage = (edges[best] + edges[best + 1]) / 2, slice(index, index + 1)
        point = Mesh(chain.basis, stage, np.array([[state]]), np.array([[rate]]))
        state = max(float(point.interpolant(chain.moves[stage]).nodes.mean()), 0.0)
        path.append(rate)
    return np.array(path)
