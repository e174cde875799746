"""The nonlinear programme, in Pyomo: the fishery's own equations, limits and score, with variables in place of numbers.

The variables are scaled to be near 1: biomass is a share of the first year's K, the nominal pressure a multiple of that
at FMSY, and effort a multiple of the fleet's `solo_effort`. Each is indexed by stock or fleet, then by year from 0.
"""

from typing import Any

import numpy as np
import pyomo.core as pyo

from planner.fishery.catch_curve import MOST_PRESSURE
from planner.fishery.equations import Path, nominal_pressure
from planner.fishery.equilibrium import Equilibrium
from planner.fishery.model import Array
from planner.optimise.limits.breaches import is_waived
from planner.optimise.limits.declarations import LIMITS
from planner.optimise.model.score import score
from planner.optimise.model.task import Task

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_exp, _log = np.frompyfunc(pyo.exp, 1, 1), np.frompyfunc(pyo.log, 1, 1)


def _mean_survival(pressure: Any) -> Any:
    """The mean of exp(-Z t) over the year, by Gauss's rule, since the closed form is 0/0 in a closure.

    It is right to 1e-12 up to Z = 2, and to 1e-8 at the most that is allowed.
    """
    return (_WEIGHTS / 2 * _exp(-(_NODES + 1) / 2 * pressure[..., None])).sum(axis=-1)


class Model(Path):
    """A path whose numbers are the expressions of a Pyomo model."""

    def __init__(self, task: Task) -> None:
        self.task, self.pyomo = task, pyo.ConcreteModel()
        fishery, free = task.fishery, task.free_years
        curve, unit = fishery.catch_curve, fishery.solo_effort
        # In a year a stock grows by at most MSY, which is less than K.
        most_biomass = np.maximum(fishery.biomass, 2 * fishery.carrying_capacity.max(axis=0))
        self.most_total_pressure = np.where(curve.is_exponential, MOST_PRESSURE, 1.0)
        most_pressure = self.most_total_pressure / curve.crowding(most_biomass)
        # That implies a bound on effort. Stating it keeps rise and fall finite where turnover costs nothing.
        most_effort = 1 / (fishery.catchability / most_pressure).max(axis=1) / fishery.fishing_power.min(axis=0)
        most_effort = 2 * np.maximum(most_effort, fishery.effort)
        effort, rise, fall = (self._variable(name, free, unit, most_effort) for name in ("effort", "rise", "fall"))
        # With creep taken out, a steady effort is a steady variable.
        usual = nominal_pressure(fishery, np.tile(fishery.reference_effort, (free, 1)), slice(free))
        creep = np.divide(usual, usual[0], out=np.ones_like(usual), where=usual > 0)
        self.pressure_unit = fishery.msy_pressure * creep
        pressure = self._variable("pressure", free, self.pressure_unit, most_pressure, None)[task.held]
        biomass = self._variable("biomass", fishery.years + 1, fishery.carrying_capacity[0], most_biomass)

        self.per_pressure = per_rate, per_catch = curve.per_pressure(pressure, biomass[:-1], _mean_survival)
        self.harvest_rate = pressure * per_rate
        tail = np.zeros((fishery.years - free, len(unit)))
        self.effort_change = np.vstack([rise, tail]), np.vstack([fall, tail])
        super().__init__(
            fishery.expected, effort[task.held], pressure, self.harvest_rate, pressure * per_catch, biomass
        )

    def _variable(self, name: str, years: int, unit: Array, most: Array, least: float | None = 0) -> Any:
        """(years, names) In the user's units."""
        upper = np.broadcast_to(most / unit, (years, unit.shape[-1])).tolist()
        variable = pyo.Var(range(unit.shape[-1]), range(years), bounds=lambda _, own, year: (least, upper[year][own]))
        self.pyomo.add_component(name, variable)
        return unit * np.fromiter(variable.values(), object).reshape(-1, years).T

    def least_of_fleets(self, efforts: Any) -> Any:
        """A variable that is at most each of them. It serves where more of it makes a limit easier to meet."""
        name, free = f"least_{len(self.pyomo.component_map(pyo.Var))}", self.task.free_years
        least = self._variable(name, free, np.ones(1), np.array([1e6]))
        self.add(f"{name}_of_fleets", least - efforts[:free])
        return least[self.task.held]

    def add(self, name: str, excess: Any, where: Any = True, *, equal: bool = False) -> None:
        """Rows  excess <= 0,  or  excess = 0,  indexed by column and then by year."""
        rows, nothing = {}, 0 * self.pyomo.effort[0, 0]
        for column, year in np.argwhere(np.broadcast_to(where, excess.shape).T).tolist():
            own = excess[year, column]
            if pyo.is_potentially_variable(own):
                rows[column, year] = own == 0 if equal else own <= 0
            elif own > 0:  # a row without a variable, such as the jobs of a fleet that has none, can still be false
                rows[column, year] = nothing + float(own) <= 0
        self.pyomo.add_component(name, pyo.Constraint(list(rows), rule=rows))


def formulate(task: Task) -> Model:
    model = Model(task)
    for family in (define_pressure, define_change, define_growth, keep_within_the_stocks, keep_decided, impose_limits):
        family(model)
    model.pyomo.score = pyo.Objective(expr=score(task.goal, model), sense=pyo.maximize)
    return model


def define_pressure(m: Model) -> None:
    """P[t] = sum over the fleets of q E[t]"""
    free = slice(m.task.free_years)
    excess = m.pressure[free] - nominal_pressure(m.fishery, m.effort[free], free)
    m.add("nominal_pressure", excess / m.fishery.msy_pressure, equal=True)


def define_change(m: Model) -> None:
    """E[t] - E[t-1] = rise[t] - fall[t]"""
    free, (rise, fall) = slice(m.task.free_years), m.effort_change
    change = np.diff(np.vstack([m.fishery.effort, m.effort[free]]), axis=0)
    m.add("effort_change", (change - rise[free] + fall[free]) / m.fishery.solo_effort, equal=True)


def define_growth(m: Model) -> None:
    """B[0] is given, and  B[t+1] = B[t] + G(B[t]) - C[t]"""
    fishery, now, capacity = m.fishery, m.opening_biomass, m.fishery.carrying_capacity
    growth = fishery.growth_rate * capacity * fishery.each_curve(lambda own, b: own.production(b, _log), now / capacity)
    m.add("start", (now[:1] - fishery.biomass) / capacity[0], equal=True)
    m.add("dynamics", (m.biomass[1:] - now - growth + m.catch) / capacity[0], equal=True)


def keep_within_the_stocks(m: Model) -> None:
    """No year takes more than the whole stock. Where there is no floor, the held effort does not empty it."""
    fishery, curve = m.fishery, m.fishery.catch_curve
    if (is_schooling := curve.elasticity < 1).any():
        m.add("whole_stock", m.pressure * curve.crowding(m.opening_biomass) - m.most_total_pressure, is_schooling)
    if m.task.has_tail and (has_no_floor := ~(m.task.level("min_biomass")[-1] > 0)).any():
        most = Equilibrium(fishery, -1).most_pressure
        m.add("lasting", (m.pressure[-1:] - most) / fishery.msy_pressure, has_no_floor)


def keep_decided(m: Model) -> None:
    """E[t] = the decided effort"""
    if (decided := m.task.decided_years).years:
        excess = (m.effort - decided.least_fishing.effort) / m.fishery.solo_effort
        m.add("decided_at_most", excess, decided.fleets)
        m.add("decided_at_least", -excess, decided.fleets & (decided.least_fishing.effort > 0))


def impose_limits(m: Model) -> None:
    """A trial with numbers shows where each limit applies, and which of the tail's rows repeat the year before."""
    task, fishery, random = m.task, m.fishery, np.random.default_rng(0)
    effort = (random.uniform(0.5, 1, (task.free_years, len(fishery.fleets))) * fishery.solo_effort)[task.held]
    effort /= 4 * len(fishery.fleets) * fishery.fishing_power.max()
    biomass = random.uniform(0.5, 1, (fishery.years + 1, len(fishery.stocks))) * fishery.biomass
    pressure = nominal_pressure(fishery, effort, slice(None))
    rate = fishery.catch_curve.rate(pressure, biomass[:-1])
    trial = Path(fishery.expected, effort, pressure, rate, rate * biomass[:-1], biomass)
    for key, limit in LIMITS.items():
        for part, (rows, tried) in enumerate(zip(limit.rows(m, task), limit.rows(trial, task), strict=True)):
            applies = ~np.isnan(tried.excess) & ~is_waived(task, limit, tried)
            tail = tried.excess[task.free_years - 1 :]
            applies[task.free_years :] &= ~np.isclose(tail[1:], tail[:-1], rtol=1e-14, atol=0)
            m.add(row_name(key, part), rows.excess, applies)


def row_name(key: str, part: int) -> str:
    return f"{key}_{part}" if part else key
