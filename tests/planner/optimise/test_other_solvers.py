"""SCIP, Ipopt and Gurobi get the same Pyomo model. Gurobi's own licence for small models is enough here."""

import os
import shutil
import signal
import subprocess
import sys
import time

import highspy
import pytest
from fisheries import CASES, case, one_stock

import planner
from planner.optimise.model.compiled import CompiledProblem
from planner.optimise.solve.starts import starts
from planner.optimise.study import Study
from solvers import external
from solvers.bounds.budget import Stop

IPOPT = pytest.param("ipopt", marks=pytest.mark.skipif(not shutil.which("ipopt"), reason="ipopt is not on the PATH"))
SOLVERS = ["scip", "gurobi", IPOPT]
STOCKS = {"schaefer": {}, "fox": {"model": "fox"}, "market": {"price_flexibility": 0.3, "stock_elasticity": 0.8}}


@pytest.mark.parametrize("stock", STOCKS)
@pytest.mark.parametrize("solver", SOLVERS)
def test_another_solver_finds_our_score_by_itself(solver, stock):
    scenario = one_stock(
        stock=STOCKS[stock], horizons={"all": 3}, objective={"tail_years": 2}, limits={"max_catch": 125}
    )
    ours, compiled = planner.plan(scenario).policies["it"], CompiledProblem(Study(scenario).task("it"))
    start = compiled.problem.complete(starts(compiled)[0])
    assert external.solve(solver, compiled.model.pyomo, start, Stop(1e-6, 20)) is not None
    assert compiled.model.pyomo.score() == pytest.approx(ours.score, abs=1e-5)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_time_limit_stops_another_solver_and_a_plan_is_still_given(solver):
    scenario = case("pulses", "free") | {"horizons": {"all": 12}, "objective": {"tail_years": 10}}
    results = planner.plan(scenario, solver=solver, time_limit=1e-6 if solver == "ipopt" else 0.3, gap=0)
    assert (results.solver, results.policies["free"].status) == (solver, "optimised")
    assert not results.policies["free"].breaches


def test_ctrl_c_under_scip_stops_the_run_and_writes_nothing(tmp_path):
    announced = (
        "import pyscipopt\n"
        "class Model(pyscipopt.Model):\n"
        "    def optimize(self):\n"
        "        print('solving', flush=True, file=open('started', 'w'))\n"
        "        super().optimize()\n"
        "pyscipopt.Model = Model\n"
        "from planner.cli.app import main; main()"
    )
    command = [sys.executable, "-c", announced, "plan", CASES / "pulses.yaml", "--solver", "scip", "-o", "results"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
        while not (tmp_path / "started").exists():
            assert run.poll() is None
            time.sleep(0.05)
        time.sleep(0.5)
        os.kill(run.pid, signal.SIGINT)
        assert "Traceback" not in run.communicate(timeout=50)[1]
    assert run.returncode == 130
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize("order", ["before", "after"])
def test_a_callers_own_use_of_highs_with_other_threads_is_undisturbed(order):
    def own_solve():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 3)
        highs.maximize(highs.addVariable(ub=2))
        return highs.getObjectiveValue()

    highspy.Highs.resetThreadScheduler(True)
    try:
        assert order == "after" or own_solve() == 2
        assert planner.plan(one_stock()).policies["it"].gap <= 1e-3
        assert own_solve() == 2
    finally:
        highspy.Highs.resetThreadScheduler(True)


@pytest.mark.parametrize(("solver", "message"), [("glpk", "no nonlinear"), ("nonesuch", "is not installed")])
def test_a_solver_that_cannot_be_used_is_refused(solver, message):
    with pytest.raises(planner.InputError, match=message):
        planner.plan(one_stock(), solver=solver)
