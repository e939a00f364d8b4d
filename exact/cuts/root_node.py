"""What comes before a back end: rounds of cuts on the linear relaxation, and roundings of its points."""

import time

import numpy as np
from scipy import sparse

from biconpart.core.problem import Doubles
from biconpart.core.run import Run
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.separation import Separation
from biconpart.exact.linear import LinearProgram, whole_bound
from biconpart.exact.rounding import Rounding

MOST_ROUNDS = 50
TIME_SHARE = 0.3
LAST_ROUNDS, LEAST_PROGRESS = 3, 0.02  # cutting ends when so many rounds close less of the gap
SHORT_ROUNDING, LONG_ROUNDING = 500, 2000  # work for each variable
IDLE_ROUNDINGS = 3  # long ones in a row that find nothing better
SLACK = 1e-4  # a row with less is tight


def solve_root_node(run: Run, model: CutModel, separation: Separation) -> None:
    """Leaves in the model only the cuts that are tight at the last point."""
    model_rows = len(model.rows)
    relaxation = Relaxation(model)
    rounding = Rounding(model.problem, model.first, model.node, run.seed)
    _cut_in_rounds(run, relaxation, separation, rounding)
    model.tight_rows = relaxation.tight_rows()
    tight_cuts = [row for row in model.rows[model_rows:] if row in model.tight_rows]
    model.keep_only(model.rows[:model_rows] + tight_cuts)
    with run.monitor.phase("rounding"):
        _round_at_length(run, rounding, relaxation.point)


def _round_at_length(run: Run, rounding: Rounding, point: Doubles) -> None:
    """A proof is far shorter once the optimum is known, so this goes on while it finds better solutions."""
    idle = 0
    while idle < IDLE_ROUNDINGS and not run.finished:
        before = run.value
        rounding.offer_to(run, point, LONG_ROUNDING)
        idle = 0 if run.value > before else idle + 1


def _cut_in_rounds(run: Run, relaxation: "Relaxation", separation: Separation, rounding: Rounding) -> None:
    deadline = time.perf_counter() + TIME_SHARE * run.seconds_left
    bounds: list[float] = []
    while len(bounds) < MOST_ROUNDS and relaxation.solve(deadline - time.perf_counter()):
        bound, terms = relaxation.bound()
        run.tighten(whole_bound(bound, terms))
        bounds.append(bound)
        with run.monitor.phase("rounding"):
            rounding.offer_to(run, relaxation.point, SHORT_ROUNDING)
        progress = bounds[-1 - LAST_ROUNDS] - bound if len(bounds) > LAST_ROUNDS else np.inf
        if progress < LEAST_PROGRESS * (bound - run.value) or run.finished or time.perf_counter() > deadline:
            return
        added = relaxation.model.add(separation.cuts(relaxation.point, run))
        run.monitor.add("cuts", added)
        if not added:
            return


class Relaxation:
    """The model with its variables between 0 and 1. `point` is the last solution, and at first is 0."""

    def __init__(self, model: CutModel) -> None:
        self.model = model
        self.point = np.zeros(len(model.gain))
        self._scale = max(1.0, model.gain.max() / 100)
        self._program = LinearProgram()
        for gain in model.gain.tolist():
            self._program.add_column(gain / self._scale, upper=1)
        # The rows so far, each divided by its largest coefficient.
        self._matrix = sparse.csr_array((0, len(model.gain)))
        self._limits = np.zeros(0)

    def solve(self, seconds: float) -> bool:
        """With the rows that the model has gained. False if no solution came back."""
        self._add_rows(self.model.rows[len(self._limits) :])
        if not self._program.solve(seconds):
            return False
        self.point = np.clip(self._program.values, 0, 1)
        return True

    def bound(self) -> tuple[float, float]:
        """By weak duality, which holds for any duals that are not negative; and the size of its terms."""
        model, matrix, limits = self.model, self._matrix, self._limits
        duals = self._program.duals * self._scale
        bound = model.root_value + duals @ limits + np.maximum(model.gain - matrix.T @ duals, 0).sum()
        terms = model.root_value + duals @ abs(limits) + (abs(matrix).T @ duals).sum() + abs(model.gain).sum()
        return bound, terms

    def tight_rows(self) -> set[Row]:
        slack = self._limits - self._matrix @ self.point
        return {self.model.rows[row] for row in np.flatnonzero(slack < SLACK).tolist()}

    def _add_rows(self, rows: list[Row]) -> None:
        variables: list[int] = []
        factors: list[float] = []
        starts, limits = [0], []
        for row in rows:
            largest = max([1, *map(abs, row.coefficients)])
            scaled = [coefficient / largest for coefficient in row.coefficients]
            limits.append(row.limit / largest)
            self._program.add_row(zip(row.variables, scaled, strict=True), limits[-1])
            variables += row.variables
            factors += scaled
            starts.append(len(variables))
        new = sparse.csr_array((factors, variables, starts), (len(rows), len(self.point)))
        self._matrix = sparse.vstack([self._matrix, new], format="csr")
        self._limits = np.append(self._limits, limits)
