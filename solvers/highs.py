"""Linear programmes on HiGHS, which leave a caller's own use of it as they found it."""

import highspy
import numpy as np
from scipy import sparse

from solvers.functions import Array

OPTIMAL = highspy.HighsModelStatus.kOptimal
INFEASIBLE = highspy.HighsModelStatus.kInfeasible


def linear_solver(**options: float | str) -> highspy.Highs:
    highs = highspy.Highs()
    usual = {
        "output_flag": False,
        "primal_feasibility_tolerance": 1e-9,
        "dual_feasibility_tolerance": 1e-9,
        "small_matrix_value": 1e-12,
        # Devex. The matrix changes all the time, and steepest-edge weights would have to be rebuilt each time.
        "simplex_dual_edge_weight_strategy": 1,
    }
    for name, value in (usual | options).items():
        highs.setOptionValue(name, value)
    return highs


def load(
    highs: highspy.Highs,
    cost: Array,
    matrix: sparse.csr_array | sparse.csc_array,
    columns: tuple[Array, Array],
    rows: tuple[Array, Array],
) -> bool:
    """Maximise  cost x,  with x and  matrix x  between their lower and upper bounds. Says whether HiGHS took it."""
    # The simplex method can stall for ever on a degenerate programme. One that ends takes far fewer steps than this.
    highs.setOptionValue("simplex_iteration_limit", 1000 + 5 * sum(matrix.shape))
    layout = highspy.MatrixFormat.kRowwise if matrix.format == "csr" else highspy.MatrixFormat.kColwise
    header = (*matrix.shape[::-1], matrix.nnz, layout, highspy.ObjSense.kMaximize, 0.0)
    entries = matrix.indptr, matrix.indices, matrix.data
    status = highs.passModel(*header, cost, *columns, *rows, *entries, np.zeros(len(cost), np.int32))
    return status != highspy.HighsStatus.kError


def run(highs: highspy.Highs) -> highspy.HighsModelStatus:
    """The first solve on a thread fixes HiGHS's number of threads there, and one that asks for another number fails.

    So where the caller has fixed it we use theirs, and otherwise we use one and then forget that.
    """
    callers = highspy.Highs.getThreadSchedulerNumThreads()
    highs.setOptionValue("threads", callers or 1)
    try:
        highs.run()
    finally:
        if not callers:
            highspy.Highs.resetThreadScheduler(True)
    return highs.getModelStatus()


def iterations(highs: highspy.Highs) -> int:
    """Of the last solve. After one that failed, HiGHS has no count, and hands back whatever was in memory."""
    status, count = highs.getInfoValue("simplex_iteration_count")
    return int(count) if status == highspy.HighsStatus.kOk else 0
