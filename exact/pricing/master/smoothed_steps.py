"""Gradient steps with momentum on the Lagrangian, smoothed by a soft maximum over each root's known columns.

Smoothing keeps the prices away from the edge of what is known, where unknown parts would profit most.
"""

import cython
import numpy as np
from cython.cimports.libc.math import exp

from biconpart.core.problem import Doubles, Ints

MOMENTUM = 0.85
NEGLIGIBLE = 7  # a column this many times the softness below the best gets no share


class SmoothedSteps:
    """A row is a node or a cut. It has a value, and `pace` scales the steps of its price."""

    def __init__(self, values: Doubles, pace: Doubles) -> None:
        self.values = values
        self.pace = pace
        self.direction = np.zeros(len(values))
        self.demand = np.zeros(len(values))
        self.row_profit = np.zeros(len(values))

    def set_columns(self, rows: Ints, first_row: Ints, first_column: Ints) -> None:
        """Column c has the `rows` from `first_row[c]`, and root r the columns from `first_column[r]`."""
        self.rows = rows
        self.first_row = first_row
        self.first_column = first_column
        self.score = np.zeros(len(first_row))
        self.shares = np.zeros(len(first_row))  # of each column, summed over the steps

    def advance(self, prices: Doubles, steps: int, length: float, softness: float) -> None:
        with cython.nogil:
            for _ in range(steps):
                for row in range(len(prices)):
                    self.row_profit[row] = self.values[row] - prices[row]
                    self.demand[row] = 0
                for root in range(len(self.first_column) - 1):
                    self.add_demand(root, softness)
                for row in range(len(prices)):
                    self.direction[row] += (1 - MOMENTUM) * (self.demand[row] - 1 - self.direction[row])
                    prices[row] = max(prices[row] + length * self.pace[row] * self.direction[row], 0.0)

    def add_demand(self, root: int, softness: float) -> None:
        first, end = self.first_column[root], self.first_column[root + 1]
        best = 0.0
        for column in range(first, end):
            profit = 0.0
            for entry in range(self.first_row[column], self.first_row[column + 1]):
                profit += self.row_profit[self.rows[entry]]
            self.score[column] = profit
            best = max(best, profit)
        total = exp(-best / softness)  # the root alone
        for column in range(first, end):
            lag = (best - self.score[column]) / softness
            self.score[column] = exp(-lag) if lag < NEGLIGIBLE else 0
            total += self.score[column]
        for column in range(first, end):
            if self.score[column]:
                share = self.score[column] / total
                self.shares[column] += share
                for entry in range(self.first_row[column], self.first_row[column + 1]):
                    self.demand[self.rows[entry]] += share
