"""The simplex basis as a sparse LU factorisation, with threshold pivoting and product-form updates.

It is the matrix of the constraints that are tight at a vertex.
"""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Doubles, Ints, ints
from biconpart.exact.cuts.pool import RowPool

MOST_UPDATES = 40
THRESHOLD = 0.1  # of the largest entry in its row, for a pivot
SINGULAR = 1e-9
CANCELLED = 1e-40  # stands for a 0 that is still in the lists


class Basis:
    """A constraint is the bound of variable v, with the index v, or row r of `rows`, with `size` + r.

    Step k pivots on `pivot_row[k]` and `pivot_column[k]`. Its entries lie in `index` and `entry`: those of U
    from `first[2k]`, and those of L from `first[2k + 1]`. Most of the square arrays is never touched.
    """

    def __init__(self, rows: RowPool, size: int) -> None:
        self.rows = rows
        self.size = size
        self.table = np.zeros((size, size))
        self.in_row = np.zeros((size, size), np.int32)
        self.in_column = np.zeros((size, size), np.int32)
        self.row_length = ints(size)
        self.column_length = ints(size)
        self.row_count = ints(size)
        self.column_count = ints(size)
        self.pivot_row = ints(size)
        self.pivot_column = ints(size)
        self.pivot = np.zeros(size)
        self.first = ints(2 * size + 1)
        self.index = ints(size * size)
        self.entry = np.zeros(size * size)
        self.update_slot = ints(MOST_UPDATES)
        self.update = np.zeros((MOST_UPDATES, size))
        self.by_slot = np.zeros(size)
        self.by_variable = np.zeros(size)
        self.filled = IndexSet(size)
        self.updates = 0

    def factor(self, active: Ints) -> bool:
        """Gaussian elimination, shortest row first. False if the matrix is singular."""
        self.updates = 0
        for slot in range(self.size):
            self.row_length[slot] = 0
            self.column_length[slot] = 0
            self.row_count[slot] = 0
            self.column_count[slot] = 0
        for slot in range(self.size):
            row = active[slot] - self.size
            if row < 0:
                self.add(slot, active[slot], 1)
                continue
            for entry in range(self.rows.first[row], self.rows.first[row + 1]):
                self.add(slot, self.rows.variable[entry], self.rows.factor[entry])
        row, shortest, regular = 0, 1, 1
        for step in range(self.size):
            # No row is much shorter than the last one, so the search can stop at one as short.
            best = -1
            for _ in range(self.size):
                row = row + 1 if row + 1 < self.size else 0
                if self.row_count[row] >= 0 and (best < 0 or self.row_count[row] < self.row_count[best]):
                    best = row
                    if self.row_count[row] <= shortest:
                        break
            shortest = max(self.row_count[best], 1)
            regular &= self.eliminate(step, best)
        return regular == 1

    def add(self, row: int, column: int, amount: float) -> None:
        if self.table[row, column] == 0:
            self.in_row[row, self.row_length[row]] = column
            self.in_column[column, self.column_length[column]] = row
            self.row_length[row] += 1
            self.column_length[column] += 1
            self.row_count[row] += 1
            self.column_count[column] += 1
        amount += self.table[row, column]
        self.table[row, column] = amount if amount else CANCELLED

    def eliminate(self, step: int, row: int) -> int:
        """Leaves the row's entries of `table` at 0. Returns 0 if it has no pivot."""
        largest = 0.0
        column = -1
        end = self.first[2 * step]
        for position in range(self.row_length[row]):
            largest = max(largest, fabs(self.table[row, self.in_row[row, position]]))
        if largest > SINGULAR:
            for position in range(self.row_length[row]):
                other = self.in_row[row, position]
                if fabs(self.table[row, other]) < THRESHOLD * largest:
                    continue
                if column < 0 or self.column_count[other] < self.column_count[column]:
                    column = other
        self.pivot_row[step] = row
        self.pivot_column[step] = column
        self.row_count[row] = -1
        for position in range(self.row_length[row]):
            other = self.in_row[row, position]
            if other == column:
                self.pivot[step] = self.table[row, other]
            elif fabs(self.table[row, other]) > 1e-14:
                self.index[end] = other
                self.entry[end] = self.table[row, other]
                end += 1
            self.table[row, other] = 0
            self.column_count[other] -= 1
        self.first[2 * step + 1] = end
        if column < 0:
            self.first[2 * step + 2] = end
            return 0
        for position in range(self.column_length[column]):
            below = self.in_column[column, position]
            if self.row_count[below] < 0:
                continue
            multiple = self.table[below, column] / self.pivot[step]
            self.table[below, column] = 0
            self.row_count[below] -= 1
            if fabs(multiple) > 1e-14:
                self.index[end] = below
                self.entry[end] = multiple
                end += 1
                for entry in range(self.first[2 * step], self.first[2 * step + 1]):
                    self.add(below, self.index[entry], -multiple * self.entry[entry])
        self.first[2 * step + 2] = end
        return 1

    def replace(self, slot: int, multiples: Doubles) -> None:
        """The constraint that is these multiples of ours takes the place of that in `slot`."""
        self.update_slot[self.updates] = slot
        for other in range(self.size):
            self.update[self.updates, other] = multiples[other]
        self.updates += 1

    def is_stale(self) -> bool:
        return self.updates == MOST_UPDATES

    def column(self) -> None:
        """As `solve`, where `by_slot` is 0 but for the few slots that are `filled`."""
        for number in range(self.updates - 1, -1, -1):
            total = 0.0
            slot = self.update_slot[number]
            for position in range(self.filled.size):
                total += (
                    self.update[number, self.filled.items[position]]
                    * self.by_slot[self.filled.items[position]]
                )
            self.by_slot[slot] += (self.by_slot[slot] - total) / self.update[number, slot]
            self.filled.add(slot)
        self.substitute()

    def solve(self) -> None:
        """Put in `by_variable` the point at which the constraints have the values `by_slot`."""
        self.filled.size = 0
        for slot in range(self.size):
            self.filled.put(slot, self.by_slot[slot] != 0)
        self.column()

    def substitute(self) -> None:
        values, point = cython.address(self.by_slot[0]), cython.address(self.by_variable[0])
        index, entry = cython.address(self.index[0]), cython.address(self.entry[0])
        for step in range(self.size):
            value = values[self.pivot_row[step]]
            if value:
                for position in range(self.first[2 * step + 1], self.first[2 * step + 2]):
                    values[index[position]] -= entry[position] * value
        for step in range(self.size - 1, -1, -1):
            value = values[self.pivot_row[step]]
            for position in range(self.first[2 * step], self.first[2 * step + 1]):
                value -= entry[position] * point[index[position]]
            point[self.pivot_column[step]] = value / self.pivot[step]

    def express(self) -> None:
        """Put in `by_slot` the multiples of the constraints that add up to the row `by_variable`."""
        row, multiples = cython.address(self.by_variable[0]), cython.address(self.by_slot[0])
        index, entry = cython.address(self.index[0]), cython.address(self.entry[0])
        for step in range(self.size):
            value = row[self.pivot_column[step]] / self.pivot[step]
            multiples[self.pivot_row[step]] = value
            if value:
                for position in range(self.first[2 * step], self.first[2 * step + 1]):
                    row[index[position]] -= entry[position] * value
        for step in range(self.size - 1, -1, -1):
            value = multiples[self.pivot_row[step]]
            for position in range(self.first[2 * step + 1], self.first[2 * step + 2]):
                value -= entry[position] * multiples[index[position]]
            multiples[self.pivot_row[step]] = value
        for number in range(self.updates):
            alpha = cython.address(self.update[number, 0])
            slot = self.update_slot[number]
            value = multiples[slot] / alpha[slot]
            if value:
                for other in range(self.size):
                    multiples[other] -= alpha[other] * value
            multiples[slot] = value
