"""How a programme's controls settle all its other variables, worked out from its rows."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from solvers.functions import IDENTITY, SQUARE, Array, Indices
from solvers.programme import Programme, Terms, sum_at


class Definitions:
    """Every variable but the controls must be one of three kinds.

    - An equality, in which it is linear, gives it from variables that are known before it.
    - It is the positive or the negative part of what is left of an equality, as a rise and a fall are of a change.
    - It is linear in inequalities alone, and takes the largest value that those which hold it down allow.
    """

    def __init__(self, programme: Programme, controls: Indices) -> None:
        self.programme, self.controls = programme, controls
        terms, width = programme.terms, programme.width
        level, self.row_of = _order(programme, controls)
        self.explicit = np.argsort(level, kind="stable")[(level <= 0).sum() :]
        """The columns of the first kind, each after those that it depends on. `row_of` has their rows."""
        defines = np.full(programme.height + 1, -1)
        defines[self.row_of[self.explicit]] = self.explicit
        self.is_pivot = terms.first == defines[terms.row]
        """By term: whether it is the variable that its row defines."""
        self._levels = self._in_levels(level, defines)

        unknown = np.append(level < 0, False)
        loose = terms[(unknown[terms.first] | unknown[terms.second]) & (terms.row < programme.height)]
        count = sum_at(loose.row, 1.0 + (loose.second != width) + (loose.function.kind != IDENTITY), programme.height)
        balance = sum_at(loose.row, np.sign(loose.coefficient) * (programme.lower[loose.first] == 0), programme.height)
        self._parts = loose[(programme.is_equality & (count == 2) & (balance == 0))[loose.row]]
        unknown[self._parts.first] = False
        ceiling = (~programme.is_equality & (count == 1))[loose.row] & (loose.coefficient > 0)
        self._ceilings = loose[ceiling & unknown[loose.first]]
        unknown[self._ceilings.first] = False
        self._rest = terms[np.isin(terms.row, np.append(self._parts.row, self._ceilings.row))]
        if unknown.any():
            names = [name for name, own in programme.columns.items() if unknown[list(own.values())].any()]
            raise ValueError(f"no row of the model settles {', '.join(names)}: define it by an equality")

    def _in_levels(self, level: Indices, defines: Indices) -> list[tuple[Indices, Terms, Array]]:
        """Columns that are worked out together, with their terms and constants. A term's row is its column's place."""
        programme, terms, columns = self.programme, self.programme.terms, self.explicit
        pivot, place = np.ones(programme.height + 1), np.zeros(programme.height + 1, np.intp)
        pivot[terms.row[self.is_pivot]] = -terms.coefficient[self.is_pivot]
        starts = np.searchsorted(level[columns], np.arange(1, level.max() + 2))
        place[self.row_of[columns]] = np.arange(len(columns))
        own = terms[(defines[terms.row] >= 0) & ~self.is_pivot]
        own = own[np.argsort(place[own.row], kind="stable")]
        # As a product, a square needs no function, and that is most of the time of a small level.
        square = own.function.kind == SQUARE
        own = Terms(
            place[own.row],
            own.coefficient / pivot[own.row],
            own.first,
            np.where(square, own.first, own.second),
            replace(own.function, kind=np.where(square, IDENTITY, own.function.kind)),
        )
        constant, cuts = (programme.constant / pivot)[self.row_of[columns]], own.row.searchsorted(starts)
        own = replace(own, row=own.row - starts[level[columns] - 1][own.row])
        return [
            (columns[first:last], own[begin:end], constant[first:last])
            for (first, last), (begin, end) in zip(pairwise(starts.tolist()), pairwise(cuts.tolist()), strict=True)
        ]

    def complete(self, controls: Array, programme: Programme, *, clip: bool = False) -> Array:
        """The whole point. `programme` may differ from ours in its inequalities and its objective.

        With `clip`, a variable that would fall under its lower bound stays just above it, and breaks its definition.
        """
        extended = np.zeros(programme.width + 1)
        extended[-1], extended[self.controls] = 1.0, controls
        x, parts, ceilings = extended[:-1], self._parts, self._ceilings
        with np.errstate(all="ignore"):  # a point far outside the bounds is the caller's to notice
            for columns, terms, constant in self._levels:
                x[columns] = np.bincount(terms.row, terms.values(extended), len(columns)) + constant
                if clip:
                    x[columns] = np.maximum(x[columns], programme.lower[columns] + 1e-30)
            rest = sum_at(self._rest.row, self._rest.values(extended), programme.height + 1) + programme.constant
            x[parts.first] = np.maximum(-rest[parts.row] / parts.coefficient, 0)
            x[ceilings.first] = programme.upper[ceilings.first]
            np.minimum.at(x, ceilings.first, -rest[ceilings.row] / ceilings.coefficient)
        return x


def _order(programme: Programme, controls: Indices) -> tuple[Indices, Indices]:
    """By column: how many definitions lie between it and the controls, and its row. Both are -1 where there is none."""
    terms, pattern = programme.terms, programme.pattern
    is_linear = sum_at(pattern.slot, np.append(~programme.is_linear, np.ones(len(programme.products))), 0) == 0
    level, row_of = np.full(programme.width, -1), np.full(programme.width, -1)
    level[controls] = 0
    entries = np.flatnonzero(np.append(programme.is_equality, False)[pattern.major] & (level[pattern.minor] < 0))
    entries = entries[np.argsort(pattern.minor[entries], kind="stable")]
    starts = pattern.minor[entries].searchsorted(np.arange(programme.width + 1)).tolist()
    rows, columns, linear = pattern.major[entries].tolist(), pattern.minor[entries].tolist(), is_linear[entries]
    size = terms.row.max(initial=0) + 1
    # Once a row has one unknown left, the sum of its unknown entries' places is that entry's place.
    unknowns = np.bincount(rows, minlength=size).tolist()
    places = np.bincount(rows, np.arange(len(rows)), size).astype(int).tolist()
    ready, depth = [row for row, count in enumerate(unknowns) if count == 1], 0
    while ready:
        depth, now, ready = depth + 1, ready, []
        for row in now:
            if unknowns[row] == 1 and linear[places[row]]:
                column = columns[places[row]]
                level[column], row_of[column] = depth, row
                for entry in range(starts[column], starts[column + 1]):
                    other = rows[entry]
                    unknowns[other] -= 1
                    places[other] -= entry
                    if unknowns[other] == 1:
                        ready.append(other)
    return level, row_of
