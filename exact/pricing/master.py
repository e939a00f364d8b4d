"""Column generation, with the duals held in a box around the best prices so far.

Without the box they swing from one extreme to another, and thousands of rounds bring no progress.
"""

import math

import numpy as np

from biconpart.core.problem import Doubles
from biconpart.exact.linear import LinearProgram
from biconpart.exact.pricing.lagrangian import Lagrangian
from biconpart.exact.pricing.root_pricer import Column

TOLERANCE = 1e-7
NEW_PER_ROOT = 5
NARROWEST, WIDEST = 0.05, 20.0  # half the box, in typical nodes
PATIENCE = 3  # rounds of local search that must fail in a row


class Master:
    """A row for each price. Columns 2v and 2v + 1 are the walls of price v's box, and then come `columns`."""

    def __init__(self, lagrangian: Lagrangian) -> None:
        self.lagrangian, self.run = lagrangian, lagrangian.run
        self.values: Doubles = np.zeros(0)
        self._rebuild([])

    def solve(self, rounds: int, enough: float) -> None:
        """Set the best prices for the parts that walks find, or any with an estimate below `enough`."""
        lagrangian = self.lagrangian
        self._admit_allowed()
        centre, least, width, failures = lagrangian.prices, lagrangian.estimate, NARROWEST, 0
        self._place_box(centre, width)
        for _ in range(rounds):
            if self.run.finished or not self._program.solve(self.run.seconds_left):
                break
            duals, self.values = self._program.duals, self._program.values[2 * self.size :]
            prices = np.where(self._is_root, 0, duals)
            at_a_wall = (self._program.values[: 2 * self.size] * self._walls).any()
            lagrangian.set_prices(prices)
            entered = self._enter(duals)
            if not entered and not lagrangian.is_listed:
                lagrangian.set_prices(prices, 2 if at_a_wall else 4)
                entered = self._enter(duals)
            if not entered or lagrangian.estimate < least - TOLERANCE:
                centre, least = prices, lagrangian.estimate
                width = np.clip(width * (0.7 if entered else 2 if at_a_wall else 1), NARROWEST, WIDEST)
                self._place_box(centre, width)
                if least < enough:
                    break
            failures = 0 if entered or at_a_wall else failures + 1
            if failures == (1 if lagrangian.is_listed else PATIENCE):
                break
        lagrangian.set_prices(centre)

    def support(self) -> list[tuple[Column, float]]:
        """The parts of the last LP solution, each with its share."""
        return [(self.columns[number], self.values[number]) for number in np.flatnonzero(self.values > 1e-9)]

    def _enter(self, duals: Doubles) -> int:
        """Add the known parts that would raise the LP most."""
        before = len(self.columns)
        for pricer in self.lagrangian.pricers:
            root = pricer.nodes[0]
            if pricer.best_profit > duals[root] + TOLERANCE:
                nodes, sizes, profits = pricer.parts(duals[root] + TOLERANCE)
                ends = np.cumsum(sizes)
                for number in np.argsort(-profits, kind="stable")[:NEW_PER_ROOT]:
                    self._add(
                        Column(pricer, np.append(root, nodes[ends[number] - sizes[number] : ends[number]]))
                    )
        return len(self.columns) - before

    def _add(self, column: Column) -> None:
        key = np.sort(column.nodes).tobytes()
        if key not in self._known:
            self._known.add(key)
            self.columns.append(column)
            value = float(self.lagrangian.values[column.nodes].sum())
            self._program.add_column(value, self.lagrangian.paid_by(column).tolist())

    def _admit_allowed(self) -> None:
        if len(self.columns) > 3 * self.size + 500 or self._cuts != self.lagrangian.cuts:
            used = np.flatnonzero(self.values > 0)
            self._rebuild([self.columns[number] for number in used] + self.columns[-self.size :])
        for number, column in enumerate(self.columns, 2 * self.size):
            self._program.set_upper(number, math.inf if column.is_allowed else 0)

    def _place_box(self, centre: Doubles, width: float) -> None:
        lowest = np.maximum(centre - width, 0)
        highest = np.where(self._is_root, self.lagrangian.values.clip(0).sum() + 1, centre + width)
        self._walls = np.column_stack([lowest, -highest]).ravel()
        self._program.set_gains(self._walls.tolist())

    def _rebuild(self, columns: list[Column]) -> None:
        self._program = LinearProgram()
        self._cuts, self.size = self.lagrangian.cuts, len(self.lagrangian.prices)
        # A root's dual is its best profit, and has no box.
        self._is_root = np.isin(np.arange(self.size), self.run.problem.roots)
        for node in range(self.size):
            self._program.add_row((), 1)
            self._program.add_column(0, [node])
            self._program.add_column(0, [node], factor=-1)
        self.columns: list[Column] = []
        self._known: set[bytes] = set()
        self.values = np.zeros(0)
        for column in columns:
            self._add(column)
