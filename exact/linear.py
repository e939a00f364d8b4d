"""A linear program that grows by rows and columns and restarts from its last basis."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from biconpart.core.problem import Doubles

Coefficients = Iterable[tuple[int, float]]


class LinearProgram:
    """Maximise over non-negative variables, with every row an upper limit.

    Nothing here is a proof: callers work their bounds out from the duals themselves.
    """

    def __init__(self) -> None:
        # CLP is no faster than GLOP here, and it swallows Ctrl-C.
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._gained_columns = False
        self._objective = self._solver.Objective()
        self._objective.SetMaximization()
        self._rows: list[Any] = []
        self._columns: list[Any] = []
        self.values: Doubles = np.zeros(0)
        self.duals: Doubles = np.zeros(0)
        self.objective = 0.0

    def add_row(self, terms: Coefficients, limit: float) -> None:
        row = self._solver.Constraint(-math.inf, limit)
        for column, coefficient in terms:
            row.SetCoefficient(self._columns[column], coefficient)
        self._rows.append(row)

    def add_column(
        self, gain: float, rows: Iterable[int] = (), upper: float = math.inf, factor: float = 1
    ) -> None:
        """A variable with the coefficient `factor` in each of `rows`."""
        column = self._solver.NumVar(0, upper, "")
        self._objective.SetCoefficient(column, gain)
        for row in rows:
            self._rows[row].SetCoefficient(column, factor)
        self._columns.append(column)
        self._gained_columns = True

    def set_gains(self, gains: Iterable[float]) -> None:
        """Of the first columns."""
        for column, gain in zip(self._columns, gains, strict=False):
            self._objective.SetCoefficient(column, gain)
        self._gained_columns = True

    def set_upper(self, column: int, upper: float) -> None:
        self._columns[column].SetUb(upper)

    def solve(self, seconds: float) -> bool:
        """False if no solution came back; the attributes then keep their old values."""
        # New columns leave the last basis primal feasible; new rows and bounds leave it dual feasible.
        restart = (
            f"use_preprocessing:false use_scaling:false use_dual_simplex:{int(not self._gained_columns)}"
        )
        self._gained_columns = False
        self._solver.SetSolverSpecificParametersAsString(restart)
        self._solver.SetTimeLimit(max(1, int(1000 * min(seconds, 1e6))))
        if self._solver.Solve() not in (self._solver.OPTIMAL, self._solver.FEASIBLE):
            return False
        answer = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(answer)
        self.values = np.array(answer.variable_value)
        self.duals = np.maximum(answer.dual_value, 0)
        self.objective = answer.objective_value
        return True


def whole_bound(bound: float, terms: float = 0.0) -> int:
    """Round a bound that was summed in floating point down to a whole number, leaving room for its error.

    Where terms cancel, `terms` is the sum of their sizes.
    """
    return math.floor(bound + 1e-6 + 1e-12 * max(abs(bound), terms))
