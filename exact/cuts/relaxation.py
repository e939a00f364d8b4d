"""Strengthens the model before a back end sees it, with cuts from its linear relaxation."""

import time

import numpy as np
from scipy import sparse

from biconpart.core.run import Run
from biconpart.exact.cuts.model import CutModel
from biconpart.exact.cuts.separation import Separation
from biconpart.exact.linear import LinearProgram, whole_bound

MOST_ROUNDS = 30
TIME_SHARE = 0.3
IDLE_ROUNDS = 5  # in a row without a better bound


def add_relaxation_cuts(run: Run, model: CutModel, separation: Separation) -> None:
    """Solve, cut and solve again, recording each bound. Cuts that end up slack are left out."""
    deadline = time.perf_counter() + TIME_SHARE * run.seconds_left
    scale = max(1.0, model.gain.max() / 100)
    program = LinearProgram()
    for gain in model.gain.tolist():
        program.add_column(gain / scale, upper=1)
    fixed = len(model.rows)
    added = 0
    needed = np.ones(fixed, bool)
    bounds: list[float] = []
    for _ in range(MOST_ROUNDS):
        for row in model.rows[added:]:
            program.add_row(zip(row.variables, row.coefficients, strict=True), row.limit)
        added = len(model.rows)
        if not program.solve(deadline - time.perf_counter()):
            break
        matrix = _matrix(model)
        limits = np.array([row.limit for row in model.rows])
        # Weak duality makes this a bound for any duals that are not negative.
        duals = program.duals * scale
        bound = model.root_value + duals @ limits + np.maximum(model.gain - matrix.T @ duals, 0).sum()
        terms = (
            duals @ np.abs(limits) + (abs(matrix).T @ duals).sum() + abs(model.gain).sum() + model.root_value
        )
        run.tighten(whole_bound(bound, terms))
        needed = np.pad(needed, (0, added - len(needed))) | (duals > 0)
        bounds.append(bound)
        if len(bounds) > IDLE_ROUNDS and bounds[-1 - IDLE_ROUNDS] - bound < 0.01 * scale:
            break
        if run.finished or time.perf_counter() > deadline:
            break
        new = model.add(separation.cuts(program.values, run))
        run.monitor.add("cuts", new)
        if not new:
            break
    model.keep_only(np.pad(needed, (0, len(model.rows) - len(needed))))


def _matrix(model: CutModel) -> sparse.csr_array:
    variables = [variable for row in model.rows for variable in row.variables]
    coefficients = [coefficient for row in model.rows for coefficient in row.coefficients]
    starts = np.cumsum([0] + [len(row.variables) for row in model.rows])
    return sparse.csr_array(
        (coefficients, variables, starts), (len(model.rows), len(model.gain)), dtype=float
    )
