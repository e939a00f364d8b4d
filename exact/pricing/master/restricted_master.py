"""Column generation on the restricted master LP, with box stabilisation.

The duals are held in a box around the best prices so far. Without it they swing from one extreme to another,
and thousands of rounds bring no progress.
"""

import math

import numpy as np

from biconpart.core.problem import Doubles
from biconpart.exact.linear import LinearProgram
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.subproblem.pricer import Column, Support

TOLERANCE = 1e-7
MOST_ROUNDS = 1_000
NEW_PER_ROOT = 5
NARROWEST = 0.05  # half the box
WIDEST = 20.0
IDLE_ROUNDS = 3  # in a row in which heuristic pricing finds nothing


class RestrictedMaster:
    """A row for each price. Columns 2r and 2r + 1 are the walls of row r's box, and then come the parts."""

    def __init__(self, lagrangian: Lagrangian) -> None:
        self._lagrangian = lagrangian
        self._run = lagrangian.run
        self._rebuild([])

    def solve(self, enough: float) -> None:
        """Set the best prices for what heuristic pricing finds, or any whose estimate is below `enough`."""
        lagrangian, run = self._lagrangian, self._run
        self._admit_allowed()
        centre = lagrangian.prices
        lowest_estimate = lagrangian.estimate
        width = NARROWEST
        idle = 0
        self._place_box(centre, width)
        for _ in range(MOST_ROUNDS):
            if run.finished or not self._program.solve(run.seconds_left):
                break
            on_walls, self._shares = np.split(self._program.values, [2 * self._rows])
            is_at_a_wall = (on_walls * self._walls).any()
            has_entered = self._price(self._program.duals, walks=2 if is_at_a_wall else 4)
            if not has_entered or lagrangian.estimate < lowest_estimate - TOLERANCE:
                centre = lagrangian.prices
                lowest_estimate = lagrangian.estimate
                if has_entered:
                    width = max(0.7 * width, NARROWEST)
                elif is_at_a_wall:
                    width = min(2 * width, WIDEST)
                self._place_box(centre, width)
                if lowest_estimate < enough:
                    break
            idle = 0 if has_entered or is_at_a_wall else idle + 1
            if idle == (1 if lagrangian.is_listed else IDLE_ROUNDS):
                break
        lagrangian.set_prices(centre)

    def support(self) -> Support:
        """The last LP solution."""
        return [
            (self._columns[number], self._shares[number]) for number in np.flatnonzero(self._shares > 1e-9)
        ]

    def _price(self, duals: Doubles, walks: int) -> bool:
        """From the pools, and failing that by heuristics. Returns whether a column entered."""
        prices = np.where(self._is_root, 0, duals)
        self._lagrangian.set_prices(prices)
        if self._enter(duals):
            return True
        if self._lagrangian.is_listed:
            return False
        self._lagrangian.set_prices(prices, walks)
        return self._enter(duals)

    def _enter(self, duals: Doubles) -> bool:
        """Add the known columns that would raise the LP most."""
        before = len(self._columns)
        for pricer in self._lagrangian.pricers:
            root = pricer.nodes[0]
            if pricer.best_profit > duals[root] + TOLERANCE:
                nodes, sizes, profits = pricer.parts(duals[root] + TOLERANCE)
                ends = np.cumsum(sizes)
                for number in np.argsort(-profits, kind="stable")[:NEW_PER_ROOT]:
                    members = nodes[ends[number] - sizes[number] : ends[number]]
                    self._add(Column(pricer, np.append(root, members)))
        return len(self._columns) > before

    def _add(self, column: Column) -> None:
        key = np.sort(column.nodes).tobytes()
        if key not in self._known:
            self._known.add(key)
            self._columns.append(column)
            value = float(self._lagrangian.values[column.nodes].sum())
            self._program.add_column(value, self._lagrangian.rows_of(column).tolist())

    def _admit_allowed(self) -> None:
        if len(self._columns) > 3 * self._rows + 500 or self._cuts_key != self._lagrangian.cuts_key:
            used = [self._columns[number] for number in np.flatnonzero(self._shares > 0)]
            self._rebuild(used + self._columns[-self._rows :])
        for number, column in enumerate(self._columns, 2 * self._rows):
            self._program.set_upper(number, math.inf if column.is_allowed else 0)

    def _place_box(self, centre: Doubles, width: float) -> None:
        lowest = np.maximum(centre - width, 0)
        highest = np.where(self._is_root, self._lagrangian.values.clip(0).sum() + 1, centre + width)
        self._walls = np.column_stack([lowest, -highest]).ravel()
        self._program.set_gains(self._walls.tolist())

    def _rebuild(self, columns: list[Column]) -> None:
        self._program = LinearProgram()
        self._cuts_key = self._lagrangian.cuts_key
        self._rows = len(self._lagrangian.prices)
        # A root's dual is its best profit, and has no box.
        self._is_root = np.isin(np.arange(self._rows), self._run.problem.roots)
        for row in range(self._rows):
            self._program.add_row((), 1)
            self._program.add_column(0, [row])
            self._program.add_column(0, [row], factor=-1)
        self._columns: list[Column] = []
        self._known: set[bytes] = set()
        self._shares = np.zeros(0)
        for column in columns:
            self._add(column)
