"""Our solver beside SCIP and Ipopt, on the same Pyomo model, on one core.

python benchmarks/optimiser.py [scip] [ipopt] [gaps] [scaling] [frontier] [SCENARIO.yaml ...]

Scenario files, such as the North Sea's, join the bundled cases in `ipopt` and `gaps`.
"""

import sys
import time
from pathlib import Path

import numpy as np
from measuring import alone, peak_megabytes, timed

import planner
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.solve.frontier import trace
from planner.optimise.solve.starts import starts
from planner.optimise.study import Study
from planner.workers import InlineExecutor
from scenarios.source import read
from solvers import functions
from solvers.bounds.budget import Stop
from solvers.bounds.proof import prove
from solvers.external import find_solver
from solvers.local.search import search

CASES = Path(__file__).parents[1] / "tests" / "cases"
GAP, SCIP_SECONDS = 1e-4, 10
FILES = [Path(name) for name in sys.argv[1:] if name.endswith(".yaml")]


def with_optimised_policies(file):
    data = dict(read(file).data)
    return data | {"policies": {name: own for name, own in data["policies"].items() if "weights" in own}}


def optimised(file):
    study = Study(with_optimised_policies(file))
    return {name: study.task(name) for name in study.scenario.policies}


def local_search(task):
    compiled = CompiledProblem(task)
    return compiled, search(compiled.problem, starts(compiled))


def ours_proved(task):
    start = time.process_time()
    compiled, point = local_search(task)
    proof = prove(compiled.problem, compiled.layout, point, Stop(GAP))
    return time.process_time() - start, proof.point.objective, proof.bound


def scip_proved(task):
    model, options = CompiledProblem(task).model.pyomo, {"solver_options": {"display/verblevel": 0}, "rel_gap": GAP}
    options |= {"time_limit": SCIP_SECONDS, "load_solutions": False, "raise_exception_on_nonoptimal_result": False}
    seconds, found = timed(find_solver("scip").solve, model, **options)
    return seconds, found.incumbent_objective, found.objective_bound


def scip():
    totals = np.zeros(2)
    for name, task in optimised(CASES / "mackerel.yaml").items():
        runs = (
            alone(ours_proved, task),
            alone(scip_proved, task, seconds=3 * SCIP_SECONDS) or (SCIP_SECONDS, np.nan, np.nan),
        )
        totals += [seconds for seconds, _, _ in runs]
        ours, theirs = (f"{s:5.2f} s, score {x:.6f}, gap {(bound - x) / abs(x):.4%}" for s, x, bound in runs)
        print(f"{name:18} ours {ours} | SCIP {theirs}")
    print(f"All nine: {totals[0]:.2f} s against {totals[1]:.1f} s, a ratio of {totals[0] / totals[1]:.3f}")


def ours_local(task):
    """Like Ipopt's, this time leaves out building the model."""
    compiled = CompiledProblem(task)
    seconds, point = timed(search, compiled.problem, starts(compiled))
    return seconds, point.objective


def ipopt_local(task):
    import casadi

    compiled = CompiledProblem(task)
    programme, terms = compiled.programme, compiled.programme.terms
    x = casadi.SX.sym("x", programme.width)
    extended = casadi.vertcat(x, 1)
    firsts, curves = extended[terms.first.tolist()], terms.curves
    for term, kind, parameter, shift in zip(
        terms.curved.tolist(), curves.kind, curves.parameter, curves.shift, strict=True
    ):
        own = firsts[term] + shift
        firsts[term] = {
            functions.SQUARE: own**2,
            functions.POWER: own**parameter,
            functions.EXP: casadi.exp(parameter * own),
            functions.X_LOG_X: own * casadi.log(own),
        }[kind]
    products = firsts * extended[terms.second.tolist()]
    weights = casadi.DM.triplet(
        terms.row.tolist(), range(len(terms.row)), terms.coefficient, programme.height + 1, len(terms.row)
    )
    rows = casadi.mtimes(weights, products) + programme.constant
    options = {"ipopt.print_level": 0, "ipopt.sb": "yes", "print_time": False}
    solver = casadi.nlpsol("peer", "ipopt", {"x": x, "f": -rows[-1], "g": rows[:-1]}, options)
    start, least = compiled.problem.complete(starts(compiled)[0]), np.where(programme.is_equality, 0, -np.inf)
    seconds, found = timed(solver, x0=start, lbx=programme.lower, ubx=programme.upper, lbg=least, ubg=0)
    return seconds, -float(found["f"])


def ipopt():
    for file in (CASES / "mixed-10x30.yaml", CASES / "mixed-40x100.yaml", *FILES):
        for name, task in optimised(file).items():
            (ours, score), (theirs, peer) = alone(ours_local, task), alone(ipopt_local, task)
            times = f"ours {ours:.2f} s, {score:.6f} | Ipopt {theirs:.2f} s, {peer:.6f} | ratio {ours / theirs:.2f}"
            print(f"{file.stem}, {name}: {times}")


def planned(file):
    planner.plan(simulated_fishery(5, 1))
    seconds, results = timed(planner.plan, with_optimised_policies(file))
    return seconds, max(policy.gap for policy in results.policies.values()), peak_megabytes()


def gaps():
    for file in (*sorted(set(CASES.glob("*.yaml")) - {CASES / "impossible.yaml"}), *FILES):
        seconds, widest, megabytes = alone(planned, file)
        print(f"{file.stem:13} {seconds:5.2f} s, widest gap {widest:.3%}, {megabytes:.0f} MB")


def simulated_fishery(stocks, years):
    """Two fleets for every five stocks. Each fleet catches five neighbouring stocks, so all are connected."""
    random, fleets = np.random.default_rng(1), stocks * 2 // 5
    rates = random.uniform(0.25, 0.7, stocks)
    caught = [(5 * fleet // 2 + np.arange(5)) % stocks for fleet in range(fleets)]
    return {
        "horizons": {"all": years},
        "objective": {"tail_years": years},
        "stocks": {
            f"s{s}": {"growth_rate": r, "carrying_capacity": 1e5, "biomass": random.uniform(3e4, 6e4), "price": 3000}
            for s, r in enumerate(rates)
        },
        "fleets": {
            f"f{f}": {
                "effort": 5000,
                "cost": random.uniform(4000, 9000),
                "catchability": {f"s{s}": rates[s] * random.uniform(3e-5, 7e-5) for s in own},
            }
            for f, own in enumerate(caught)
        },
        "policies": {"balanced": {"weights": {"biological": 1, "economic": 1, "employment": 1}}},
    }


def scaling():
    planner.plan(simulated_fishery(5, 5))
    base = None
    for stocks, years in ((10, 20), (100, 20), (10, 200)):
        seconds, results = timed(planner.plan, simulated_fishery(stocks, years))
        base, gap = base or seconds, results.policies["balanced"].gap
        print(f"{stocks} stocks, {years} + {years} years: {seconds:.2f} s, {seconds / base:.1f} x, gap {gap:.3%}")


def frontier():
    tasks = optimised(CASES / "mackerel.yaml")
    local_search(tasks["balanced"])
    cold = np.mean([timed(local_search, task)[0] for task in tasks.values()])
    seconds, points = timed(trace, tasks["balanced"], ["catch", "profit", "jobs"], 30, InlineExecutor(), None)
    print(f"{len(points)} points in {seconds:.2f} s: {seconds / cold:.1f} cold searches of {cold:.3f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (scip, ipopt, gaps, scaling, frontier)}
    for name in [name for name in sys.argv[1:] if name in parts] or parts:
        print(f"\n{name}")
        parts[name]()
