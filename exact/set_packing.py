"""Chooses disjoint sets with a MIP solver. Its search is cut short, so it finds solutions and proves none."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

SETTINGS = "limits/nodes = 200\nmisc/catchctrlc = FALSE"


def best_packing(
    sets: Sequence[Sequence[int] | NDArray[np.integer]], gains: ArrayLike, size: int, seconds: float
) -> NDArray[np.intp]:
    """The disjoint `sets`, of numbers below `size`, with the most gain that SCIP finds in time."""
    # Unlike pywraplp, this interface lets other threads run while it solves.
    from ortools.linear_solver.python.model_builder_helper import ModelBuilderHelper, ModelSolverHelper
    from scipy.sparse import csr_matrix

    count = len(sets)
    if not count:
        return np.zeros(0, np.intp)
    rows = np.concatenate(sets).astype(np.int32)
    columns = np.repeat(np.arange(count), [len(members) for members in sets])
    matrix = csr_matrix((np.ones(len(rows)), (rows, columns)), shape=(size, count))
    model = ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        np.zeros(count),
        np.ones(count),
        np.asarray(gains, float),
        np.full(size, -np.inf),
        np.ones(size),
        matrix,
    )
    model.set_maximize(True)
    for column in range(count):
        model.set_var_integrality(column, True)
    solver = ModelSolverHelper("scip")
    solver.set_solver_specific_parameters(SETTINGS)
    solver.set_time_limit_in_seconds(min(max(seconds, 0.001), 1e6))
    solver.solve(model)
    return np.flatnonzero(solver.variable_values() > 0.5) if solver.has_solution() else np.zeros(0, np.intp)
