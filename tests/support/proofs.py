"""A trial of the bound against plans that it has not seen."""

from dataclasses import dataclass

import numpy as np

from planner.fishery.catch_curve import MOST_PRESSURE
from planner.fishery.equilibrium import Equilibrium
from planner.fishery.projection import replay
from planner.optimise.limits.breaches import breaches
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.model.score import score
from planner.optimise.solve.starts import starts
from planner.optimise.study import Study
from scenarios.errors import InputError
from solvers.bounds.proof import disprove, prove
from solvers.local.search import search


@dataclass
class Trial:
    score: float | None
    bound: float
    """Infinite if nothing was proved, and minus infinity if it was proved that there is no plan."""
    rivals: list[float]


def trial(scenario, seed, stop, rivals=3):
    try:
        task = Study(scenario).task("it")
    except InputError:  # no effort covers its cost, so profit and jobs cannot be weighed
        task = Study(scenario | {"policies": {"it": {"weights": {"biological": 1}}}}).task("it")
    compiled = CompiledProblem(task)
    point, others = search(compiled.problem, starts(compiled)), list(_rivals(compiled, seed, rivals))
    if not point.feasible:
        return Trial(None, -np.inf if disprove(compiled.problem, compiled.layout, point, stop) else np.inf, others)
    proof = prove(compiled.problem, compiled.layout, point, stop)
    compiled.confirm(proof.point)
    assert not breaches(task, compiled.path(proof.point))
    return Trial(proof.point.objective, np.inf if proof.bound is None else proof.bound, others)


def _rivals(compiled, seed, count):
    """Local optima from wild starts, and paths near them, that keep the limits by the check that uses no solver."""
    task, random = compiled.task, np.random.default_rng(seed)
    shape = task.free_years, len(task.fishery.fleets)
    for _ in range(count):
        point = search(compiled.problem, [(random.uniform(0, 1.5, shape) * (random.random(shape) < 0.7)).ravel()])
        effort = compiled.path(point).effort[: task.free_years]
        for noise in (0, 1e-3, 0.03, 0.3):
            path = replay(task.fishery, effort * np.exp(random.normal(0, noise, shape)))
            if not breaches(task, path) and _is_within_the_model(task, path):
                yield score(task.goal, path)


def _is_within_the_model(task, path):
    """No year takes a whole stock, and the held effort does not empty one."""
    curve = task.fishery.catch_curve
    most_rate = np.where(curve.is_exponential, -np.expm1(-MOST_PRESSURE), 1)
    lasts = not task.has_tail or (path.pressure[-1] <= Equilibrium(task.fishery, -1).most_pressure * (1 + 1e-6)).all()
    return (path.asked_rate <= most_rate).all() and path.biomass.all() and lasts
