"""Rows and columns of the simplex tableau, each worked out when it is needed."""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import ints
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.pricing.lp.basis import Basis

TINY = 1e-11


class Tableau:
    """Variable v has the index v, and row r the index `size` + r.

    A vertex is `size` indices that are at a bound, the `active` ones. `slot` has each index's place there, or
    -1.
    """

    def __init__(self, size: int, rows: RowPool) -> None:
        self.size = size
        self.rows = rows
        self.basis = Basis(rows, size)
        self.active = ints(size)
        self.slot = ints(size + len(rows.limit))
        self.column_first = ints(size + 2)
        self.column_row = ints(len(rows.factor))
        self.column_factor = np.zeros(len(rows.factor))
        self.change = np.zeros(size + len(rows.limit))
        self.work = 0

    def take_corner(self) -> None:
        for index in range(len(self.slot)):
            self.slot[index] = index if index < self.size else -1
        for node in range(self.size):
            self.active[node] = node

    def factor(self) -> None:
        while not self.basis.factor(self.active):
            self.take_corner()
        self.work += 10 * self.basis.first[2 * self.size]

    def index_columns(self) -> None:
        """After the rows have changed."""
        first = cython.address(self.column_first[0])
        variable = cython.address(self.rows.variable[0])
        for node in range(self.size + 2):
            first[node] = 0
        for entry in range(self.rows.end):
            first[variable[entry] + 2] += 1
        for node in range(self.size):
            first[node + 2] += first[node + 1]
        for row in range(self.rows.count):
            for entry in range(self.rows.first[row], self.rows.first[row + 1]):
                place = first[variable[entry] + 1]
                first[variable[entry] + 1] += 1
                self.column_row[place] = self.size + row
                self.column_factor[place] = self.rows.factor[entry]
        self.work += 2 * self.rows.end

    def express(self, index: int) -> None:
        """Put in the basis's `by_slot` what the index gains from each active one."""
        terms = cython.address(self.basis.by_variable[0])
        for node in range(self.size):
            terms[node] = 0
        if index < self.size:
            terms[index] = 1
        else:
            self.rows.add_to(index - self.size, 1, terms)
        self.basis.express()
        self.work += 4 * self.size + self.basis.first[2 * self.size]

    def begin_move(self) -> None:
        """Call `nudge` for the active indices that move, and then `finish_move`."""
        amounts = cython.address(self.basis.by_slot[0])
        for slot in range(self.size):
            amounts[slot] = 0
        self.basis.filled.size = 0

    def nudge(self, slot: int, amount: float) -> None:
        self.basis.by_slot[slot] = amount
        self.basis.filled.add(slot)

    def finish_move(self) -> None:
        self.basis.column()
        self.spread()

    def spread(self) -> None:
        """Put in `change` the basis's `by_variable`, and what that makes of each row."""
        change = cython.address(self.change[0])
        direction = cython.address(self.basis.by_variable[0])
        rows = cython.address(self.column_row[0])
        factors = cython.address(self.column_factor[0])
        for index in range(self.size + self.rows.count):
            change[index] = 0
        for node in range(self.size):
            amount = direction[node]
            if fabs(amount) > TINY:
                change[node] = amount
                for entry in range(self.column_first[node], self.column_first[node + 1]):
                    change[rows[entry]] += amount * factors[entry]
        self.work += 4 * self.size + self.basis.first[2 * self.size] + self.rows.end // 2
