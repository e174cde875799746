"""Reads a Pyomo model's rows into sparse arrays, once."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
import pyomo.core as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.core.expr import numeric_expr as nodes

from solvers.functions import EXP, IDENTITY, LOG, POWER, SQUARE, X_LOG_X, Functions
from solvers.programme import Programme, Terms, sum_at

# The coefficient, two columns, and the function of the first as a place in `_Expander.functions`.
Term = tuple[float, int, int, int]
#: The column of an absent factor.
ONE = -1


def read_model(model: pyo.ConcreteModel) -> Programme:
    """The model may use sums, products, quotients, powers, exp and log, to any depth.

    Whatever is not a product of two variables, or a function of one, gets an auxiliary variable and a row that defines
    it. The base of any power but a square must not be negative.
    """
    variables: list[Any] = []
    columns = {}
    for family in model.component_objects(pyo.Var):
        columns[family.name] = {index: len(variables) + place for place, index in enumerate(family)}
        variables += family.values()
    expander = _Expander({id(variable): column for column, variable in enumerate(variables)})
    sums: list[list[Term]] = []
    is_equality: list[bool] = []
    rows: dict[str, dict[Any, int]] = {}
    with PauseGC():
        for family in model.component_objects(pyo.Constraint, active=True):
            rows[family.name] = {index: len(sums) + place for place, index in enumerate(family)}
            for constraint in family.values():
                left, right = constraint.expr.args
                sums.append(expander.terms(left))
                expander.add(right, -1.0, sums[-1])
                is_equality.append(constraint.equality)
        (objective,) = model.component_data_objects(pyo.Objective, active=True)
        score = expander.terms(objective.expr, 1.0 if objective.sense == pyo.maximize else -1.0)
        sums += [*expander.definitions, score]
        table = np.array([term for terms in sums for term in terms], float).reshape(-1, 4)
    bounds = np.array([variable.bounds for variable in variables] + [(None, None)] * len(expander.definitions), float)
    row = np.repeat(np.arange(len(sums)), list(map(len, sums)))
    is_constant = table[:, 1] == ONE
    return Programme(
        terms=_collected(row[~is_constant], table[~is_constant], len(bounds), np.array(list(expander.functions))),
        constant=sum_at(row[is_constant], table[is_constant, 0], len(sums)),
        is_equality=np.array(is_equality + [True] * len(expander.definitions), bool),
        lower=np.nan_to_num(bounds[:, 0], nan=-np.inf),
        upper=np.nan_to_num(bounds[:, 1], nan=np.inf),
        columns=columns,
        rows=rows,
    )


def _collected(row: Any, table: Any, width: int, functions: Any) -> Terms:
    """With like terms added up."""
    first, second = np.sort(table[:, 1:3].astype(np.intp) % (width + 1), axis=1).T
    keys = np.array([table[:, 3].astype(np.intp), second, first, row])
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
    function, second, first, row = keys[:, order[starts]]
    kind, parameter, shift = functions[function].T
    coefficient = np.add.reduceat(table[order, 0], starts)
    return Terms(row, coefficient, first, second, Functions(kind.astype(np.intp), parameter, shift))[coefficient != 0]


class _Expander:
    """Multiplies an expression out. Pyomo's own `generate_standard_repn` stops at quadratics, and is slower."""

    def __init__(self, column_of: dict[int, int]) -> None:
        self.column_of = column_of
        self.functions: dict[tuple[int, float, float], int] = {(IDENTITY, 1.0, 0.0): 0}
        self.definitions: list[list[Term]] = []
        self._auxiliary: dict[Any, int] = {}
        self._factors: dict[int, list[Term]] = {}

    def terms(self, node: Any, scale: float = 1.0) -> list[Term]:
        out: list[Term] = []
        self.add(node, scale, out)
        return out

    def add(self, node: Any, scale: float, out: list[Term]) -> None:
        if (column := self.column_of.get(id(node))) is not None:
            out.append((scale, column, ONE, 0))
        elif isinstance(node, float | int):
            out.append((scale * node, ONE, ONE, 0))
        elif isinstance(node, nodes.ProductExpression):
            left, right = node.args
            if isinstance(left, float | int):
                self.add(right, scale * left, out)
            elif isinstance(right, float | int):
                self.add(left, scale * right, out)
            else:
                out += self._product(self._factor(left), self._factor(right), scale)
        elif isinstance(node, nodes.SumExpression):
            for part in node.args:
                self.add(part, scale, out)
        elif isinstance(node, nodes.NegationExpression):
            self.add(node.args[0], -scale, out)
        elif isinstance(node, nodes.DivisionExpression):
            top, bottom = node.args
            if isinstance(bottom, float | int):
                self.add(top, scale / bottom, out)
            else:
                out += self._product(self._factor(top), self._function(POWER, bottom, -1.0), scale)
        elif not node.is_potentially_variable():
            out.append((scale * pyo.value(node), ONE, ONE, 0))
        elif node.is_named_expression_type():
            self.add(node.expr, scale, out)
        elif isinstance(node, nodes.PowExpression) and not pyo.is_potentially_variable(node.args[1]):
            base, power = node.args[0], float(pyo.value(node.args[1]))
            if power == 2:
                out += self._product(self._factor(base), self._factor(base), scale)
            else:
                out += _scaled(self._function(POWER, base, power), scale)
        elif node.getname() in ("exp", "log"):
            out += _scaled(self._function(EXP if node.getname() == "exp" else LOG, node.args[0]), scale)
        else:
            raise ValueError(f"write {node} with sums, products, quotients, constant powers, exp and log")

    def _factor(self, node: Any) -> list[Term]:
        """Factors are often shared, so each is expanded once."""
        if id(node) not in self._factors:
            self._factors[id(node)] = self.terms(node)
        return self._factors[id(node)]

    def _number(self, kind: int, parameter: float = 1.0, shift: float = 0.0) -> int:
        return self.functions.setdefault((kind, parameter, shift), len(self.functions))

    def _function(self, kind: int, argument: Any, power: float = 1.0) -> list[Term]:
        """The function of  factor x + constant,  where x is a variable of the model or an auxiliary one."""
        terms = self._factor(argument)
        constant = sum(term[0] for term in terms if term[1] == ONE)
        factor, column = self._as_column([term for term in terms if term[1] != ONE])
        if kind == EXP:
            return [(math.exp(constant), column, ONE, self._number(EXP, factor))]
        if factor < 0:
            (factor, column), constant = self._as_column(terms), 0.0
        function = self._number(kind, power, constant / factor)
        if kind == LOG:
            return [(1.0, column, ONE, function), (math.log(factor), ONE, ONE, 0)]
        return [(factor**power, column, ONE, function)]

    def _as_column(self, terms: list[Term]) -> tuple[float, int]:
        """A sum as a multiple of one column. Sums that are positive multiples of each other share an auxiliary one."""
        like = defaultdict[tuple[int, int, int], float](float)
        for coefficient, first, second, function in terms:
            like[max(first, second), min(first, second), function] += coefficient
        if len(like) == 1 and (only := next(iter(like)))[1:] == (ONE, 0):
            return like[only], only[0]
        size = max(map(abs, like.values())) or 1.0
        key = frozenset((monomial, float(f"{value / size:.12g}")) for monomial, value in like.items())
        if key not in self._auxiliary:
            self._auxiliary[key] = column = len(self.column_of) + len(self.definitions)
            self.definitions.append([(1.0, column, ONE, 0), *((-value / size, *each) for each, value in like.items())])
        return size, self._auxiliary[key]

    def _product(self, left: list[Term], right: list[Term], scale: float) -> list[Term]:
        for plain, other in ((left, right), (right, left)):
            if len(plain) == 1 and plain[0][2:] == (ONE, 0) and (merged := self._times(plain[0][1], other)):
                return _scaled(merged, scale * plain[0][0])
        return [
            self._monomial(scale * one[0] * other[0], one[1], other[1])
            for one in self._linear(left)
            for other in self._linear(right)
        ]

    def _times(self, column: int, terms: list[Term]) -> list[Term] | None:
        """x times the sum, if that needs no auxiliary variable:  x x^p  is a power, and  x ln x  a function."""
        if column == ONE:
            return terms
        out = []
        for coefficient, first, second, function in terms:
            if second != ONE or (function and first != column):
                return None
            if not function:
                out.append(self._monomial(coefficient, column, first))
                continue
            kind, power, shift = next(key for key, number in self.functions.items() if number == function)
            if shift or kind not in (POWER, LOG) or power == -1:
                return None
            out.append((coefficient, column, ONE, self._number(*((X_LOG_X,) if kind == LOG else (POWER, power + 1)))))
        return out

    def _linear(self, terms: list[Term]) -> list[Term]:
        if all(term[2:] == (ONE, 0) for term in terms):
            return terms
        return [(*self._as_column(terms), ONE, 0)]

    def _monomial(self, coefficient: float, one: int, other: int) -> Term:
        if one == other != ONE:
            return coefficient, one, ONE, self._number(SQUARE)
        return coefficient, max(one, other), min(one, other), 0


def _scaled(terms: list[Term], scale: float) -> list[Term]:
    return [(scale * coefficient, first, second, function) for coefficient, first, second, function in terms]
